"""What a report is made of. The page in a browser and the PDF are both laid out from these."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape


class Markup(str):
    """Text that is HTML already. Any other text is escaped."""


def markup(*pieces: str, between: str = "") -> Markup:
    return Markup(between.join(piece if isinstance(piece, Markup) else escape(piece) for piece in pieces))


def tagged(tag: str, text: str, **attributes: str) -> Markup:
    listed = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items() if value)
    return Markup(f"<{tag}{listed}>{markup(text)}</{tag}>")


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    anchor: str = ""
    starts_page: bool = False

    def html(self) -> Markup:
        return tagged(f"h{self.level}", self.text, id=self.anchor, class_="page" * self.starts_page)


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""

    def html(self) -> Markup:
        return tagged("p", self.text, class_=self.style)


@dataclass(frozen=True)
class Column:
    title: str
    percent: int
    align: str = "left"


@dataclass(frozen=True)
class Table:
    """A row of one cell spans all columns. Columns without titles give no header."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    style: str = "list"

    @property
    def header(self) -> Markup | None:
        titles = [column.title for column in self.columns]
        return self.row(titles, "th") if any(titles) else None

    def row(self, cells: Sequence[str], tag: str = "td") -> Markup:
        if len(cells) == 1:
            return tagged("tr", tagged(tag, cells[0], colspan=str(len(self.columns)), class_=self.style))
        made = (
            tagged(tag, cell, width=f"{column.percent}%", align=column.align, class_=self.style)
            for cell, column in zip(cells, self.columns, strict=True)
        )
        return tagged("tr", markup(*made))

    def around(self, content: str) -> Markup:
        return tagged("table", content, width="100%", cellspacing="0", class_=self.style)

    def html(self) -> Markup:
        head = tagged("thead", self.header) if self.header else ""
        return self.around(markup(head, *map(self.row, self.rows), between="\n"))


@dataclass(frozen=True)
class Drawing:
    """Its viewBox is in mm."""

    svg: str

    def html(self) -> Markup:
        return tagged("figure", Markup(self.svg))


Block = Heading | Paragraph | Table | Drawing


@dataclass(frozen=True)
class Report:
    """`footer` stands on every page."""

    title: str
    footer: str
    blocks: Sequence[Block]


def table(title: str, columns: Sequence[Column], rows: Iterable[Sequence[str]]) -> list[Block]:
    """Under a small heading; or nothing, where there are no rows."""
    listed = list(rows)
    return [Heading(4, title), Table(columns, listed)] if listed else []
