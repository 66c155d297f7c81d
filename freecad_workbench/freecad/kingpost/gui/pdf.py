"""A report as A4 pages. FreeCAD has no browser that could print it, so Qt's rich text lays out each piece."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from PySide import QtCore, QtGui

from kingpost.progress import steps
from kingpost.reports.calculation.blocks import Block, Drawing, Heading, Paragraph, Report, Table
from kingpost.reports.calculation.page import TEXT_STYLE

# FreeCAD's wrapper has QtSvg only from 1.0.
QtSvg: Any = import_module(f"{QtCore.QObject.__module__.partition('.')[0]}.QtSvg")
DPI = 96
MM = DPI / 25.4
LEFT, TOP, WIDTH, HEIGHT, FOOT = (size * MM for size in (18, 15, 180, 265, 6))
SPACE_ABOVE = {1: 0, 2: 16, 3: 16, 4: 9}
GAP = 3


@dataclass(frozen=True)
class _Piece:
    """What stays on one page. `header` goes above it, should it begin one."""

    content: Any
    height: float
    above: float = 0
    leads: bool = False
    starts_page: bool = False
    header: "_Piece | None" = None


def as_pdf(report: Report) -> bytes:
    buffer = QtCore.QBuffer()
    buffer.open(QtCore.QIODevice.WriteOnly)
    writer = QtGui.QPdfWriter(buffer)
    writer.setPageMargins(QtCore.QMarginsF())  # its pages are A4 to begin with
    writer.setResolution(DPI)
    writer.setTitle(report.title)
    pieces = [
        piece for block in steps("Laying out the report", report.blocks) for piece in _pieces(block, writer)
    ]
    pages, painter = _pages(pieces), QtGui.QPainter(writer)
    try:
        for number, page in enumerate(steps("Writing the pages", pages), 1):
            if number > 1:
                writer.newPage()
            for y, piece in page:
                _paint(painter, y, piece)
            _paint_footer(painter, report.footer, f"Page {number} of {len(pages)}")
    finally:
        painter.end()
    return bytes(buffer.data().data())


def _pieces(block: Block, device: Any) -> Iterator[_Piece]:
    def text(html: str, **placing: Any) -> _Piece:
        document = QtGui.QTextDocument()
        document.documentLayout().setPaintDevice(device)
        document.setUseDesignMetrics(True)
        document.setDocumentMargin(0)
        document.setDefaultStyleSheet(TEXT_STYLE + "h1, h2, h3, h4, p { margin: 0; }")
        # Qt sizes headings by its own rule.
        document.setHtml("<body>" + re.sub(r"<h(\d)", r'<p class="h\1"', html) + "</body>")
        document.setTextWidth(WIDTH)
        return _Piece(document, document.size().height(), **placing)

    match block:
        case Heading():
            yield text(
                block.html(), above=SPACE_ABOVE[block.level], leads=True, starts_page=block.starts_page
            )
        case Paragraph():
            yield text(block.html(), above=GAP, leads=block.style == "lead")
        case Table():
            header = text(block.around(block.header), above=GAP, leads=True) if block.header else None
            yield from filter(None, [header])
            for number, row in enumerate(block.rows):
                yield text(
                    block.around(block.row(row)), above=GAP * (not number and not header), header=header
                )
        case Drawing():
            renderer = QtSvg.QSvgRenderer(QtCore.QByteArray(block.svg.encode()))
            yield _Piece(renderer, renderer.viewBoxF().height() * MM, 2 * GAP)


def _pages(pieces: Sequence[_Piece]) -> list[list[tuple[float, _Piece]]]:
    """A piece that is taller than a page is shown a page's height at a time."""
    pages: list[list[tuple[float, _Piece]]] = [[]]
    y = 0.0
    for index, piece in enumerate(pieces):
        last = index
        while pieces[last].leads and last + 1 < len(pieces):
            last += 1
        needed = sum(own.above + own.height for own in pieces[index : last + 1])
        if pages[-1] and (piece.starts_page or y + (needed if needed < HEIGHT else 0) + 1 > HEIGHT):
            pages.append([(0, piece.header)] if piece.header else [])
            y = piece.header.height if piece.header else -piece.above
        y += piece.above
        pages[-1].append((y, piece))
        while y + piece.height > HEIGHT:
            y -= HEIGHT - 4 * GAP
            pages.append([(y, piece)])
        y += piece.height
    return pages


def _paint(painter: Any, y: float, piece: _Piece) -> None:
    painter.save()
    painter.setClipRect(QtCore.QRectF(0, TOP, 2 * WIDTH, HEIGHT))
    painter.translate(LEFT, TOP + y)
    if isinstance(piece.content, QtGui.QTextDocument):
        context = QtGui.QAbstractTextDocumentLayout.PaintContext()
        # A dark theme's palette would print white text.
        context.palette = QtGui.QPalette(QtGui.QColor("white"))
        piece.content.documentLayout().draw(painter, context)
    else:
        box = piece.content.viewBoxF()
        width = piece.height * box.width() / box.height()
        piece.content.render(painter, QtCore.QRectF((WIDTH - width) / 2, 0, width, piece.height))
    painter.restore()


def _paint_footer(painter: Any, left: str, right: str) -> None:
    painter.setFont(QtGui.QFont("DejaVu Sans", 7))
    painter.setPen(QtGui.QColor("#555"))
    line = QtCore.QRectF(LEFT, TOP + HEIGHT + FOOT, WIDTH, FOOT)
    for text, side in ((left, QtCore.Qt.AlignLeft), (right, QtCore.Qt.AlignRight)):
        painter.drawText(line, text, QtGui.QTextOption(side))
