"""A dock that gives advice on one timber member, and takes it back as soon as the document changes."""

from collections.abc import Callable, Iterable
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from freecad.kingpost.document import results
from freecad.kingpost.document.instances import owner
from freecad.kingpost.gui.files import checked
from freecad.kingpost.gui.waiting import CancelledError, progress
from freecad.kingpost.gui.words import plain_label, tr
from kingpost import InputError, Member, Model
from kingpost.advice.members import combinations_of, loaded_member
from kingpost.drawing.canvas import Canvas
from kingpost.drawing.plot import side_by_side
from kingpost.reports.calculation.blocks import Block
from kingpost.reports.calculation.page import TEXT_STYLE

WIDTH, PICTURE_WIDTH = 460, 410


class MemberAdvice(QtGui.QDockWidget):  # type: ignore[misc]
    """A subclass adds its inputs to `form`, and has `suits` and `advise`."""

    def __init__(self, title: str, name: str) -> None:
        super().__init__(title, objectName=name)
        self.document: Any = None
        self.member, self.combination = self.chooser("AdviceMember"), self.chooser("AdviceCombination")
        self.form, body, self.notice = QtGui.QFormLayout(), QtGui.QWidget(), plain_label()
        self.form.addRow(tr("Member"), self.member)
        self.form.addRow(tr("Combination"), self.combination)
        self.notice.setObjectName("AdviceNotice")
        self.page, again = QtGui.QTextBrowser(objectName="AdvicePage"), QtGui.QPushButton(tr("Calculate"))
        self.page.setStyleSheet("QTextBrowser { background: white; color: #111 }")
        self.page.document().setDefaultStyleSheet(TEXT_STYLE + "td, th, p { font-size: 8.5pt; }")
        again.clicked.connect(lambda: self.refresh())
        label = plain_label(tr("This is advice. It changes no Eurocode verdict."))
        label.setStyleSheet("font-weight: bold")
        layout = QtGui.QVBoxLayout(body)
        layout.addWidget(label)
        layout.addLayout(self.form)
        for part in (again, self.notice, self.page):
            layout.addWidget(part)
        self.setWidget(body)
        results.listeners.append(self._expire)
        FreeCAD.addDocumentObserver(_Closing(self._expire))
        FreeCADGui.getMainWindow().addDockWidget(QtCore.Qt.RightDockWidgetArea, self)

    def suits(self, member: Member) -> bool:
        """Whether it is a good one to begin with, where none is selected."""
        raise NotImplementedError

    def advise(self, model: Model, member: str, combination: str | None) -> None:
        raise NotImplementedError

    def chooser(self, name: str) -> Any:
        box = QtGui.QComboBox(objectName=name)
        box.setSizePolicy(QtGui.QSizePolicy.Ignored, QtGui.QSizePolicy.Fixed)
        box.activated.connect(lambda _: self.refresh())
        return box

    def open(self) -> None:
        """On the selected member. Raises InputError."""
        members = self._current().members
        if not members:
            raise InputError("The document has no timber member.")
        ids = results.outcome_of(self.document).ids
        selected = {
            name for obj in FreeCADGui.Selection.getSelection() for name in ids.get(owner(obj).Name, ())
        }
        first = max(members, key=lambda member: (member.id in selected, self.suits(member)))
        offer(self.member, [first.id])
        window = FreeCADGui.getMainWindow()
        for dock in window.findChildren(QtGui.QDockWidget):
            if dock is not self and dock.objectName().startswith("Kingpost") and dock.isVisible():
                window.tabifyDockWidget(dock, self)
        self.show()
        self.raise_()
        window.resizeDocks([self], [WIDTH], QtCore.Qt.Horizontal)
        self.refresh()

    def refresh(self) -> None:
        self.withdraw("")
        try:
            with progress(self.windowTitle()):
                model = self._current()
                offer(self.member, [member.id for member in model.members])
                name = self.member.currentData() or ""
                offer(self.combination, combinations_of(loaded_member(model, name)), tr("The worst"))
                self.notice.hide()
                self.advise(model, name, self.combination.currentData())
        except CancelledError:
            self.withdraw(tr("Cancelled."))
        except InputError as error:
            self.withdraw(str(error))

    def withdraw(self, reason: str) -> None:
        self.page.clear()
        self.notice.setText(reason)
        self.notice.show()

    def present(self, pictures: Iterable[Canvas], blocks: Iterable[Block]) -> None:
        self.page.clear()
        html = ""
        for number, canvas in enumerate(pictures):
            image = _image(side_by_side([canvas]), self.devicePixelRatioF())
            self.page.document().addResource(
                QtGui.QTextDocument.ImageResource, QtCore.QUrl(f"plot{number}"), image
            )
            html += f'<p><img src="plot{number}" width="{PICTURE_WIDTH}"></p>'
        self.page.setHtml(html + "".join(block.html() for block in blocks))

    def closeEvent(self, event: Any) -> None:
        self.withdraw(tr("Press Calculate."))
        super().closeEvent(event)

    def _current(self) -> Model:
        """The active document's, with its forces."""
        document = FreeCAD.ActiveDocument
        if document is None:
            raise InputError("No document is open.")
        if results.outcome_of(document).model is None:
            checked()
        outcome = results.outcome_of(document)
        assert outcome.model
        self.document = document
        return outcome.analysed.model if outcome.analysed else outcome.model

    def _expire(self, document: Any) -> None:
        if document is self.document:
            self.document = None
            self.withdraw(tr("The document has changed. Press Calculate."))


class _Closing:
    def __init__(self, listener: Callable[[Any], None]) -> None:
        self.slotDeletedDocument = listener


def offer(box: Any, names: list[str], none: str = "") -> None:
    """What was chosen stays so. `none` is the title of a first entry that stands for None."""
    chosen = box.currentData()
    box.clear()
    for title, name in [(none, None)] * bool(none) + [(name, name) for name in names]:
        box.addItem(title, name)
    box.setCurrentIndex(max(box.findData(chosen), 0) if chosen else 0)


def _image(svg: str, ratio: float) -> Any:
    from freecad.kingpost.gui.pdf import QtSvg

    renderer = QtSvg.QSvgRenderer(QtCore.QByteArray(svg.encode()))
    box, width = renderer.viewBoxF(), PICTURE_WIDTH * ratio
    image = QtGui.QImage(round(width), round(width * box.height() / box.width()), QtGui.QImage.Format_RGB32)
    image.fill(QtCore.Qt.white)
    painter = QtGui.QPainter(image)
    renderer.render(painter)
    painter.end()
    return image
