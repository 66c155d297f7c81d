"""A drawing that fills its widget, and is sharp at any size."""

from PySide import QtCore, QtGui

from freecad.kingpost.gui.pdf import QtSvg


class SvgView(QtGui.QWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._renderer = QtSvg.QSvgRenderer(self)

    def draw(self, svg: str) -> None:
        self._renderer.load(QtCore.QByteArray(svg.encode()))
        self.update()

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        painter, room = QtGui.QPainter(self), QtCore.QRectF(self.rect())
        painter.fillRect(room, QtCore.Qt.white)
        size = self._renderer.viewBoxF().size().scaled(room.size(), QtCore.Qt.KeepAspectRatio)
        place = QtCore.QRectF(QtCore.QPointF(), size)
        place.moveCenter(room.center())
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        self._renderer.render(painter, place)
        painter.end()
