"""Reads a drawing back: its texts with the room they take in a real font, its paths and its circles."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
import shapely
from lxml import etree
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from shapely import affinity

ALLOWED = {
    "svg": {"version", "baseProfile", "width", "height", "viewBox"},
    "g": {"transform", "font-family", "stroke-linejoin"},
    "path": {"d", "fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray"},
    "circle": {"cx", "cy", "r", "fill", "stroke", "stroke-width"},
    "text": {"x", "y", "font-size", "font-weight", "fill", "text-anchor", "transform"},
}


def numbers(text):
    return [float(number) for number in re.findall(r"-?[\d.]+", text or "")]


@cache
def _width(text, weight):
    font = FontProperties(family="DejaVu Sans", weight=weight, size=100)
    return text_to_path.get_text_width_height_descent(text, font, False)[0] / 100


@dataclass
class Part:
    """A drawing, or a group in one. Places are on the paper, with y upwards."""

    element: etree._Element

    def _all(self, tag):
        for node in self.element.iter(f"{{*}}{tag}"):
            shifts = [numbers(group.get("transform")) or [0, 0] for group in node.iterancestors()]
            yield node, np.sum(shifts, axis=0)

    @property
    def words(self):
        return [node.text for node, _ in self._all("text")]

    @property
    def prose(self):
        return " ".join(self.words)

    @property
    def texts(self):
        """Each with its outline and its colour."""
        found = []
        for node, shift in self._all("text"):
            size, x, y = (float(node.get(key)) for key in ("font-size", "x", "y"))
            width = size * _width(node.text, node.get("font-weight", "normal"))
            left = x - width * {"start": 0, "middle": 0.5, "end": 1}[node.get("text-anchor")]
            box = shapely.box(left, -y - 0.2 * size, left + width, -y + 0.76 * size)
            box = affinity.rotate(box, -(numbers(node.get("transform")) or [0])[0], origin=(x, -y))
            found.append((node.text, affinity.translate(box, shift[0], -shift[1]), node.get("fill")))
        return found

    @property
    def circles(self):
        """x, y and the diameter."""
        found = [
            ((float(n.get("cx")) + shift[0]), -float(n.get("cy")) - shift[1], 2 * float(n.get("r")))
            for n, shift in self._all("circle")
        ]
        return np.reshape(found, (-1, 3))

    def runs(self, width, colour="#000"):
        """The lines of one pen, with their arcs followed as the SVG standard says."""
        found = []
        for node, shift in self._all("path"):
            if (node.get("stroke"), node.get("stroke-width")) == (colour, str(width)):
                found += [(_points(run) + shift) * (1, -1) for run in node.get("d").split("M")[1:]]
        return found

    def block(self, caption):
        """The innermost group with a text that begins so."""
        return self.blocks(caption)[0]

    def blocks(self, caption):
        return [Part(node.getparent()) for node, _ in self._all("text") if node.text.startswith(caption)]

    @property
    def scale(self):
        return float(next(filter(None, (re.search(r", 1:([\d.]+)$", word) for word in self.words)))[1])

    def table(self, title):
        """Its rows, as the cells under each heading."""
        found = []
        for block in (block for block in self.blocks(title) if block.words[-1] == title):
            rows = {}
            for node, _ in list(block._all("text"))[:-1]:
                rows.setdefault(node.get("y"), {})[node.get("x")] = node.text
            head, *body = rows.values()
            found += [{head.get(x, "name"): cell for x, cell in row.items()} for row in body]
        return found


def _points(run):
    points = []
    for command, values in re.findall(r"([LAZ])([^LAZ]*)", f"L{run}"):
        if command == "A":
            radius, _, _, is_large, is_positive, *end = numbers(values)
            start, end = points[-1], complex(*end)
            half, way = (end - start) / 2, 1 if is_positive else -1
            rise = max(radius**2 / abs(half) ** 2 - 1, 0) ** 0.5
            centre = start + half + 1j * half * rise * (-way if is_large else way)
            sweep = way * (way * np.angle((end - centre) / (start - centre)) % (2 * np.pi))
            points += list(centre + (start - centre) * np.exp(1j * sweep * np.linspace(0, 1, 65)[1:]))
        else:
            points.append(points[0] if command == "Z" else complex(*numbers(values)))
    return np.column_stack([np.real(points), np.imag(points)])


def segments(runs):
    return np.array([pair for run in runs for pair in pairwise(run)])


class Drawing(Part):
    def __init__(self, text):
        super().__init__(etree.fromstring(text.encode()))
        self.size = numbers(self.element.get("viewBox"))[2:]

    def assert_sound(self):
        """Plain SVG in true mm, with everything on the paper and no text on another or on a hole."""
        assert [self.element.get(key) for key in ("width", "height")] == [f"{v:g}mm" for v in self.size]
        for node in self.element.iter():
            assert set(node.attrib) <= ALLOWED[etree.QName(node).localname]
            assert not re.search("nan|inf", "".join(node.attrib.values()))
        words, boxes, _ = zip(*self.texts, strict=True)
        paper = shapely.box(0, -self.size[1], self.size[0], 0)
        assert [word for word, box in zip(words, boxes, strict=True) if not paper.contains(box)] == []
        assert all(paper.contains(shapely.MultiPoint(run)) for run in self.runs(0.35))
        tree = shapely.STRtree(boxes)
        assert [(words[a], words[b]) for a, b in tree.query(boxes, "intersects").T if a < b] == []
        for x, y, diameter in self.circles:
            assert [
                words[a] for a in tree.query(shapely.Point(x, y).buffer(diameter / 2), "intersects")
            ] == []
