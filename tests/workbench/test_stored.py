"""Files that earlier releases wrote. They are never rewritten."""

from pathlib import Path

import FreeCAD
import pytest
from pytest import approx

import kingpost
from documents import hole_centres, named, result_of
from freecad.kingpost.document.reading import read_model

STORED = Path(__file__).with_name("stored")
FRAME = 42, {"Right strut": 1.065}
SHAPES = 11, {"Strut": 0.378, "Pitched cambered": 0.838, "Layered": 0.845}
GALLOWS = 3, {"Post": 0.152, "Arm": 0.239, "Tie": 0.128}
EXPECTED = {
    "version-1-analysis.json": GALLOWS,
    "version-2-analysis.FCStd": GALLOWS,
    "version-1.json": FRAME,
    "version-1.FCStd": FRAME,
    "version-1-shapes.json": SHAPES,
    "version-2.FCStd": SHAPES,
    # The joint that reaches 1.065 with 57.9 kN, under 60 combinations of up to 59 kN.
    "version-3.FCStd": (4, {"bolts": 1.065 * 59 / 57.9}),
}


def rebuilt(document):
    for obj in document.Objects:
        obj.touch()
    result_of(document)
    return document


@pytest.mark.parametrize("path", sorted(STORED.iterdir()), ids=lambda path: path.name)
def test_files_of_every_format_version_open_whole(path):
    is_model = path.suffix == ".json"
    model = kingpost.load(path) if is_model else read_model(rebuilt(FreeCAD.openDocument(str(path))))
    result, (count, utilisations) = kingpost.check(model), EXPECTED[path.name]
    assert len(model.elements) == count
    assert {name: result.verdict(name).utilisation for name in utilisations} == approx(utilisations, abs=1e-3)


def test_a_stored_connection_keeps_its_holes_where_they_were():
    document = FreeCAD.openDocument(str(STORED / "version-2.FCStd"))
    stored = [hole_centres(part) for part in named(document, "Chord", "Strut")]
    assert [len(holes) for holes in stored] == [4, 4]
    assert [hole_centres(part) for part in named(rebuilt(document), "Chord", "Strut")] == stored
