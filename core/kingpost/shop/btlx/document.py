"""The XML of a BTLx file."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array
from kingpost.model.identity import global_id_of, uuid_of
from kingpost.model.members import Member
from kingpost.shop.btlx.blank import Processing
from kingpost.shop.btlx.processings import machined_blank
from kingpost.shop.positions import Position
from kingpost.shop.wording import xml_text
from kingpost.version import __version__

ROOT = {"xmlns": "https://www.design2machine.com", "Version": "2.0.0", "Language": "en"}
FACES = ("Start", "End", "Front", "Back", "Top", "Bottom")


def btlx_file(name: str, comment: str, parts: Sequence[Element]) -> bytes:
    root = Element("BTLx", ROOT)
    history = SubElement(root, "FileHistory")
    SubElement(history, "InitialExportProgram", ProgramName="Kingpost", ProgramVersion=__version__)
    project = SubElement(root, "Project", Name=name or "Kingpost model", Comment=comment)
    SubElement(project, "Parts").extend(parts)
    indent(root)
    return xml_text(f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, "unicode")}\n').encode()


def btlx_part(position: Position, model_name: str, comment: str) -> Element:
    """Raises UnwritableError."""
    piece, article = position.first.piece, position.article
    assert piece and isinstance(piece.part, Member)
    blank, processings = machined_blank(piece)
    part = Element(
        "Part",
        SingleMemberNumber=str(position.number),
        Count=str(position.count),
        Designation=piece.part.role,
        Annotation="; ".join(position.owners),
        Material=article.material,
        Weight=_text(article.weight or 0),
        Comment=comment,
    )
    part.attrib |= zip(("Length", "Height", "Width"), map(_text, blank.sizes), strict=True)
    transformations = SubElement(part, "Transformations")
    for item, motion in position.copies:
        assert item.piece
        guid = uuid_of(global_id_of(item.piece.part, model_name))
        place = SubElement(SubElement(transformations, "Transformation", GUID=f"{{{guid}}}"), "Position")
        _add_point(place, "ReferencePoint", motion.to_global(blank.frame.origin))
        _add_point(place, "XVector", blank.frame.x @ motion.axes, 9)
        _add_point(place, "YVector", blank.frame.y @ motion.axes, 9)
    SubElement(part, "Processings").extend(
        [_processing(p, number) for number, p in enumerate(processings, 1)]
    )
    return part


def _text(value: float | str, digits: int = 4) -> str:
    return (
        value
        if isinstance(value, str)
        else f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".")
    )


def _add_point(parent: Element, tag: str, point: Array, digits: int = 4) -> None:
    """A point in a plane gets a Z of 0."""
    SubElement(
        parent, tag, {axis: _text(value, digits) for axis, value in zip("XYZ", [*point, 0], strict=False)}
    )


def _processing(processing: Processing, number: int) -> Element:
    element = Element(
        processing.kind,
        Name=processing.name,
        Process="yes",
        ProcessID=str(number),
        ReferencePlaneID=str(processing.side.number),
    )
    for name, value in processing.values.items():
        SubElement(element, name).text = _text(value, 6 if "Angle" in name or name == "Inclination" else 4)
    if processing.open_faces:
        limits = {f"FaceLimited{face}": "no" if face in processing.open_faces else "yes" for face in FACES}
        SubElement(element, "MachiningLimits", limits)
    if processing.contour:
        # The tool stays inside the contour, and clears all of it.
        element.attrib |= {
            "CounterSink": "yes",
            "ToolPosition": "left" if processing.contour.is_anticlockwise else "right",
        }
        element.append(_contour(processing.contour, processing.side.sizes[2]))
    return element


def _contour(outline: Outline, depth: float) -> Element:
    contour = Element("Contour", DepthBounded="no", Depth=_text(depth), Inclination="0")
    _add_point(contour, "StartPoint", outline.corners[0])
    for _, middle, end in outline.edges():
        segment = SubElement(contour, "Line" if middle is None else "Arc")
        _add_point(segment, "EndPoint", end)
        if middle is not None:
            _add_point(segment, "PointOnArc", middle)
    return contour
