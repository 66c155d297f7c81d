"""kingpost import, and files that cannot be read."""

import re
import subprocess
import sys
import zipfile

import pytest

import kingpost
from architects_files import Drawing
from kingpost.cli import main
from kingpost_ifc import opening


@pytest.fixture
def source(tmp_path):
    drawing = Drawing()
    drawing.beam("Joist", material="Fichte")
    drawing.beam("Post", material="Solid", origin=(0, 900, 0))
    drawing.beam("Lintel", material="Steel")
    drawing.beam("Wall", kind="IfcWall")
    return drawing.saved(tmp_path / "house.ifc")


@pytest.fixture
def run(tmp_path, capsys):
    def command(source, *options):
        status = main(["import", str(source), str(tmp_path / "out.json"), *map(str, options)])
        return status, "".join(capsys.readouterr())

    return command


def grades(folder):
    return {member.id: member.material for member in kingpost.load(folder / "out.json").members}


def test_it_lists_what_it_takes_and_skips(source, run, tmp_path):
    status, said = run(source)
    assert (status, grades(tmp_path)) == (0, {"Joist": "", "Post": ""})
    for words in (
        '"Steel" is not timber',
        "1 IfcWall",
        "does not say that it is timber",
        "--grade",
        "2 added",
    ):
        assert words in said
    assert main(["check", str(tmp_path / "out.json")]) == 3


def test_grades_by_material_for_the_rest_and_skipping(source, run, tmp_path):
    run(source, "--grade", "Fichte=C24", "--grade", "GL24h")
    assert grades(tmp_path) == {"Joist": "C24 EN 338", "Post": "GL24h EN 14080"}
    run(source, "--overwrite", "--grade", "Solid=")
    assert grades(tmp_path) == {"Joist": ""}
    for grade, words in (("Fihcte=C24", 'did you mean "Fichte"'), ("C99", "unknown timber class")):
        status, said = run(source, "--overwrite", "--grade", grade)
        assert (status, words in said) == (2, True)


def test_an_existing_model_is_replaced_only_when_that_is_asked_for(source, run, tmp_path):
    out, other = tmp_path / "out.json", tmp_path / "other.json"
    for path in (out, other):
        kingpost.save(kingpost.example("truss-node"), path)
    before = out.read_bytes()
    assert [run(source)[0], run(source, "--update", other)[0]] == [2, 2]
    assert "Would write" in run(source, "--update", out, "--dry-run")[1]
    assert out.read_bytes() == before
    assert run(source, "--update", out)[0] == 0
    assert list(grades(tmp_path)) == ["Chord", "Tie", "Strut", "Joist", "Post"]
    out.chmod(0o444)
    assert "read-only" in run(source, "--overwrite")[1]


def packed(path, data, *names):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, data)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_raw_umlauts_and_a_stray_backslash_in_an_archive(encoding, source, run, tmp_path):
    text = source.read_text().replace("'Joist'", "'Träger\\b'").replace("\n", "\r\n")
    assert run(packed(tmp_path / "a.ifczip", text.encode(encoding), "in/a.IFC"))[0] == 0
    assert "Träger\\b" in grades(tmp_path)


DAMAGES = {
    "truncated": lambda text: text[: len(text) // 2],
    "no IFC file": lambda text: '{"format": "kingpost"}',
    'unknown schema "IFC9"': lambda text: text.replace("'IFC4'", "'IFC9'"),
    "#3 used by": lambda text: text.replace("\n#3=", "\n#99999="),
    "IFCBAEM": lambda text: text.replace("IFCBEAM", "IFCBAEM"),
    "line 8: is damaged": lambda text: text.replace(".METRE.)", ".METRE."),
    "defined by itself": lambda text: re.sub(
        r"(#\d+)=IFCLOCALPLACEMENT\(\$", r"\1=IFCLOCALPLACEMENT(\1", text
    ),
    "no unit of length": lambda text: text.replace(".LENGTHUNIT.", ".AREAUNIT."),
    "holds no timber": lambda text: text.replace("IFCBEAM", "IFCSLAB"),
}


@pytest.mark.parametrize("words", DAMAGES)
def test_a_bad_file_is_refused_and_the_output_survives(words, source, run, tmp_path):
    (tmp_path / "out.json").write_text("earlier")
    source.write_text(DAMAGES[words](source.read_text()))
    status, said = run(source, "--overwrite")
    assert (status, (tmp_path / "out.json").read_text()) == (2, "earlier")
    assert words in said
    assert "house.ifc: " in said


def test_missing_files_and_bad_archives(source, run, tmp_path, monkeypatch):
    path, data = tmp_path / "a.ifczip", source.read_bytes()
    assert "cannot be read" in run(path)[1]
    assert "2 .ifc files" in run(packed(path, data, "a.ifc", "b.ifc"))[1]
    path.write_bytes(packed(path, data, "a.ifc").read_bytes()[:-40])
    assert "truncated" in run(path)[1]
    monkeypatch.setattr(opening, "LARGEST_UNPACKED_MB", 1)
    assert "limit of 1 MB" in run(packed(path, data + b" " * 10**6, "a.ifc"))[1]


@pytest.mark.parametrize("package", ["ifcopenshell", "scipy"])
def test_a_missing_package_is_named(package, source, tmp_path):
    script = f"import sys; sys.modules['{package}'] = None; from kingpost.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "import", source, tmp_path / "out.json"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, f"needs the Python package {package}" in done.stderr) == (2, True)
