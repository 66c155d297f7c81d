"""A copy of a FreeCAD document that makes FreeCAD run no code but its own modelling and Kingpost's.

On opening, FreeCAD imports the modules that a document names, opens the documents that it links to, and
recomputes features that can write files. It is only ever given XML that was parsed and written here.
"""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, tostring
from zipfile import ZipFile

import kingpost.limits as limits
from kingpost.errors import InputError, located
from kingpost.files.archive import opened_archive
from kingpost.files.text import named_in, read_bytes

CONTENTS = "Document.xml"
DAMAGED = "is not a FreeCAD document, or is damaged or truncated"
# FreeCAD imports the module that a type's name starts with.
MODELLING = re.compile(
    r"(App|Part|PartDesign|Sketcher|Spreadsheet|Surface|Assembly|Materials)::(?!Import|CurveNet|VRML)\w+"
)
OWN_MODULE = re.compile(r"freecad\.kingpost\.objects\.[a-z][a-z_]*")
NO_STATE = {"value": "bnVsbA==", "encoded": "yes"}
STAND_IN = {"module": "freecad.kingpost.headless", "class": "StoredShape"}
KEPT_OF_OTHER_TYPES = {
    "Label": "App::PropertyString",
    "Placement": "App::PropertyPlacement",
    "Shape": "Part::PropertyPartShape",
}
# Through these, an expression reads and sets the attributes of Python's own objects.
INTO_PYTHON = re.compile(r"\b(Proxy|__\w+__|_(app|part|re|py|math|coll|gui|cq))\b|\.\s*Document\b")
QUOTED = re.compile(r"<<[^<>\\]*>>")


def inert_copy(path: Path, folder: Path) -> Path:
    """With copies of the documents that it links to, each in a folder of its own. Raises InputError."""
    copies = _Copies(folder)
    first = copies.place_of(path)
    copies.write(path)
    for linked in copies.waiting():
        with located(str(linked)):
            copies.write(linked)
    return first


class _Copies:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.places: dict[Path, Path] = {}
        self.originals: list[Path] = []

    def place_of(self, path: Path) -> Path:
        if (key := path.resolve()) not in self.places:
            limits.LINKED_DOCUMENTS.require(len(self.places))
            self.places[key] = self.folder / str(len(self.places)) / path.name
            self.originals.append(path)
        return self.places[key]

    def waiting(self) -> Iterator[Path]:
        """The list grows meanwhile. FreeCAD reports a missing one, if it is needed."""
        return (path for number, path in enumerate(self.originals) if number and path.exists())

    def write(self, path: Path) -> None:
        archive, target = opened_archive(read_bytes(path), DAMAGED), self.place_of(path)
        try:
            # FreeCAD tells <a></a> from <a/>, and ElementTree would write both as the second.
            root = fromstring(archive.read(CONTENTS).replace(b"></", b"> </"))
        except (KeyError, ParseError, LookupError, ValueError):
            raise InputError(DAMAGED) from None
        _require_plain(root)
        _disarm(root)
        for link in (link for link in root.iter("XLink") if link.get("file")):
            link.set("file", self.place_of(named_in(path, link.attrib["file"])).as_posix())
        target.parent.mkdir()
        with ZipFile(target, "w") as copy:
            copy.writestr(CONTENTS, tostring(root, "utf-8"))
            for entry in archive.infolist():
                if not entry.filename.lower().endswith(".xml"):
                    with archive.open(entry) as source, copy.open(entry.filename, "w") as sink:
                        shutil.copyfileobj(source, sink)


def _require_plain(root: Element) -> None:
    level, depth = [root], 1
    while level:
        limits.NESTING.require(depth)
        for element in level:
            _require_plain_attributes(element)
        level, depth = [child for element in level for child in element], depth + 1
    for count in root.iterfind(".//Property[@name='ElementCount']/Integer"):
        limits.ELEMENTS.require(_whole(count.get("value", "0")))
    limits.ELEMENTS.require(len(root.findall("Objects/Object")))


def _require_plain_attributes(element: Element) -> None:
    # FreeCAD's parser ignores namespaces, so it would take such an element for one that is looked for here.
    if "{" in element.tag:
        raise InputError(DAMAGED)
    for key, value in element.items():
        if "{" in key:
            raise InputError(DAMAGED)
        if key in ("count", "Count"):
            limits.LIST_LENGTH.require(_whole(value))
        elif key in ("file", "data") and element.tag == "FileIncluded" and re.search(r"[/\\:]", value):
            raise InputError(f'would write the file "{value}" outside its own folder')
        elif _is_expression(element, key) and (found := INTO_PYTHON.search(QUOTED.sub("", value))):
            raise InputError(f'the expression "{value}" reaches into Python by "{found[0]}"; remove it')


def _is_expression(element: Element, key: str) -> bool:
    if element.tag == "Cell":
        return key == "content" and element.attrib[key].startswith("=")
    return element.tag == "Expression" and key in ("path", "expression")


def _whole(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise InputError(DAMAGED)
    return int(text)


def _disarm(root: Element) -> None:
    others = set()
    for listed in root.iter("Object"):
        if not MODELLING.fullmatch(listed.get("type", "App::none")):
            others.add(listed.get("name"))
            listed.set("type", "Part::FeaturePython")
    for data in (data for data in root.iterfind("ObjectData/Object") if data.get("name") in others):
        _keep_only_shape(data)
    for holder in list(root.iter()):
        if (
            holder.tag != "Object"
            and ":" in (kind := holder.get("type", ""))
            and not MODELLING.fullmatch(kind)
        ):
            holder[:] = [Element("String", value="")]
            holder.set("type", "App::PropertyString")
        for python in holder.findall("Python"):
            python.attrib = NO_STATE | _class_of(python, is_proxy=holder.get("name") == "Proxy")


def _class_of(python: Element, is_proxy: bool) -> dict[str, str]:
    module, name = python.get("module", ""), python.get("class", "")
    if not is_proxy or python.attrib == NO_STATE | {"json": "yes"}:
        return {"json": "yes"}
    return {"module": module, "class": name} if OWN_MODULE.fullmatch(module) else STAND_IN


def _keep_only_shape(data: Element) -> None:
    stored = data.iterfind("Properties/Property")
    kept = [entry for entry in stored if KEPT_OF_OTHER_TYPES.get(entry.get("name", "")) == entry.get("type")]
    kept.append(proxy := Element("Property", name="Proxy", type="App::PropertyPythonObject"))
    SubElement(proxy, "Python")
    data.attrib, data[:] = {"name": data.get("name", "")}, []
    SubElement(data, "Properties", Count=str(len(kept))).extend(kept)
