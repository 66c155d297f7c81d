"""`kingpost check` on documents from elsewhere. Whatever must not run would leave a marker file."""

import base64
import re
from pathlib import Path

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

from archives import replaced, rewritten
from builders import strut_joint
from documents import named, opened
from freecad.kingpost.document import making
from freecad.kingpost.document.reading import read_model
from kingpost import InputError
from kingpost.files.document import load_document, run_in_freecad

XML = "Document.xml"


def saved(document, path):
    document.recompute()
    document.saveAs(str(path))
    return path


class Foreign:
    pass


def foreign(document, name, kind="App::FeaturePython"):
    obj = document.addObject(kind, name)
    obj.Proxy = Foreign()
    return obj


def with_python(path, *attributes):
    """In place of the proxy of each foreign object."""

    def change(text):
        for new in attributes:
            text, count = re.subn(r'<Python [^>]*class="Foreign"/>', f"<Python {new}/>", text, count=1)
            assert count
        return text

    return rewritten(path, XML, change)


@pytest.fixture
def markers(tmp_path, monkeypatch):
    """Importing one of these modules makes a file."""
    modules, folder = tmp_path / "modules", tmp_path / "markers"
    modules.mkdir(), folder.mkdir()
    for name in ("by_proxy", "by_pickle", "by_type", "by_property", "by_link"):
        (modules / f"{name}.py").write_text(f"open({str(folder / name)!r}, 'w').close()\nclass Thing: pass\n")
    monkeypatch.setenv("PYTHONPATH", str(modules))
    return folder


def test_nothing_that_a_document_names_is_imported_or_written(tmp_path, markers):
    other = FreeCAD.newDocument()
    other.addObject("App::Part", "Retyped"), other.addObject("Part::Box", "Box")
    saved(other, tmp_path / "other.FCStd")
    document = opened(strut_joint())
    path = saved(document, tmp_path / "joint.FCStd")
    expected = read_model(document)
    foreign(document, "First"), foreign(document, "Second").addProperty("App::PropertyPercent", "Extra")
    document.addObject("App::Annotation", "Retyped")
    document.addObject("App::Link", "Link").LinkedObject = other.Box
    mesh, export = document.addObject("Mesh::Feature", "Mesh"), document.addObject("Mesh::Export", "Export")
    mesh.Mesh = type(mesh.Mesh)([[Vector(), Vector(1, 0, 0), Vector(0, 1, 0)]])
    export.Source, export.Format, export.FileName = mesh, "STL", str(markers / "by_export.stl")
    document.save()
    pickle = base64.b64encode(b"(iby_pickle\nThing\n").decode()
    with_python(
        path,
        'value="bnVsbA==" encoded="yes" module="by_proxy" class="Thing"',
        f'value="{pickle}" encoded="yes"',
    )
    replaced(path, XML, '"App::Annotation"', '"by_type::Thing"')
    replaced(path, XML, '"App::PropertyPercent"', '"by_property::Thing"')
    replaced(tmp_path / "other.FCStd", XML, '"App::Part"', '"by_link::Thing"')

    assert load_document(path).elements == expected.elements
    assert not [*markers.iterdir()]

    run_in_freecad("import FreeCAD\nFreeCAD.openDocument(arguments[0]).recompute()", tmp_path, str(path))
    assert [*markers.iterdir()], "FreeCAD by itself leaves no marker, so this test shows nothing"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('expression="215', 'expression="_py.exec + 215', "reaches into Python"),
        ('path="Width"', 'path="Proxy.read"', "reaches into Python"),
        ('content="=1', 'content="=Member._self.__class__ + 1', "reaches into Python"),
        ("<Map count", '<FileIncluded file="../marker"/><Map count', "outside its own folder"),
        ("<Map count", '<x:Python xmlns:x="y"/><Map count', "damaged"),
        ('<Map count="0"', '<Map count="2000000000"', "limit of 10,000,000 entries"),
        ('<Integer value="4321"', '<Integer value="2000000000"', "limit of 100,000 parts"),
        ("<Map count", "<a>" * 5000 + "</a>" * 5000 + "<Map count", "limit of 32 nested"),
        ("<Document ", '<!DOCTYPE Document [<!ENTITY e SYSTEM "LOCAL">]><Document ', "document type"),
        ('<ObjectData Count="', '<ObjectData Count="1', "damaged"),
        ("<Document ", f"<!--{' ' * 70_000}--><!DOCTYPE Document><Document ", "first XML element"),
    ],
    ids=lambda value: value[:25],
)
def test_what_cannot_be_left_out_is_refused(tmp_path, old, new, words):
    (tmp_path / "local.txt").write_text("private")
    document = opened(strut_joint())
    named(document, "strut").setExpression("Width", "215 mm")
    document.addObject("Spreadsheet::Sheet", "Sheet").set("A1", "=1 + 1")
    link = document.addObject("App::Link", "Array")
    link.ShowElement, link.ElementCount = False, 4321
    path = saved(document, tmp_path / "joint.FCStd")
    with pytest.raises(InputError, match=words):
        load_document(replaced(path, XML, old, new.replace("LOCAL", (tmp_path / "local.txt").as_uri())))


def test_another_workbenchs_shape_counts_as_stored_unless_it_is_out_of_date(tmp_path, document):
    sheet, block = (
        document.addObject("Spreadsheet::Sheet", "Sheet"),
        foreign(document, "Block", "Part::FeaturePython"),
    )
    sheet.set("A1", "=2000 mm")
    block.addProperty("App::PropertyDistance", "Length").setExpression("Length", "<<Sheet>>.A1")
    block.Shape = Part.makeBox(2000, 100, 200)
    document.recompute()
    making.timber_solid(document, [block])
    draft = 'value="IldpcmUi" encoded="yes" module="draftobjects.wire" class="Wire"'
    path = with_python(saved(document, tmp_path / "block.FCStd"), draft)
    assert load_document(path).members == read_model(document).members
    sheet.set("A1", "=3000 mm")
    document.save()
    with pytest.raises(InputError, match=r'"Block" has an error: .*out of date'):
        load_document(with_python(path, draft))


def test_documents_that_link_to_each_other_are_read(tmp_path, document):
    source = FreeCAD.newDocument()
    linked, own = making.beam(source), making.beam(document)
    own.Start, own.End = Vector(0, 900, 0), Vector(3000, 900, 0)
    (tmp_path / "Träger & Co").mkdir()
    saved(source, tmp_path / "Träger & Co/source.FCStd"), saved(document, tmp_path / "main.FCStd")
    document.addObject("App::Link", "Copy").LinkedObject = linked
    saved(document, document.FileName)
    assert load_document(document.FileName).members == read_model(document).members
    Path(source.FileName).write_text("spoilt")
    with pytest.raises(InputError, match=r"source\.FCStd: is not a FreeCAD document"):
        load_document(document.FileName)
    Path(source.FileName).unlink()
    with pytest.raises(InputError, match=r"(?s)Link broken.*File: source\.FCStd"):
        load_document(document.FileName)


def test_a_newer_kind_of_object_is_refused_by_its_version(tmp_path):
    document = opened(strut_joint())
    newer = foreign(document, "Screws")
    newer.addProperty("App::PropertyInteger", "FormatVersion", "Base", "The version of Kingpost's format")
    newer.FormatVersion = 4
    path = saved(document, tmp_path / "newer.FCStd")
    words = '"Screws" has format version 4, from a newer Kingpost; this one reads up to version 3'
    with pytest.raises(InputError, match=words):
        read_model(document)
    with pytest.raises(InputError, match=words):
        load_document(with_python(path, 'module="freecad.kingpost.objects.screws" class="Screws"'))


@pytest.mark.parametrize("name", ["version-1.FCStd", "version-2.FCStd", "version-2-analysis.FCStd"])
def test_stored_documents_read_as_they_do_in_freecad(name):
    document = FreeCAD.openDocument(str(path := Path(__file__).with_name("stored") / name))
    document.recompute()
    assert load_document(path) == read_model(document)
