import json
import math
import subprocess
import sys

import pytest

import kingpost
from builders import strut_joint, written
from kingpost.cli import main


def run(capsys, *arguments):
    code = main([str(argument) for argument in arguments])
    return code, *capsys.readouterr()


@pytest.mark.parametrize(
    ("force", "code", "status"), [(40, 0, "pass"), (57.9, 1, "fail"), (0, 3, "incomplete")]
)
def test_exit_status_and_result_file(tmp_path, capsys, force, code, status):
    path = written(strut_joint(force), tmp_path / "model.json")
    found, out, _ = run(capsys, "check", path, "--json", tmp_path / "result.json")
    result = json.loads((tmp_path / "result.json").read_text())
    assert (found, result["status"]) == (code, status)
    assert status.upper() in out
    fixed = {
        "rule",
        "clause",
        "part",
        "group",
        "combination",
        "demand",
        "capacity",
        "unit",
        "utilisation",
        "status",
        "values",
    }
    assert all(fixed <= check.keys() for check in result["checks"])
    assert len({(c["rule"], c["part"], c["group"]) for c in result["checks"]}) == len(result["checks"])


def test_the_table_shows_overrides_and_failures(tmp_path, capsys):
    path = written(strut_joint(57.9, settings={"overrides": {"k_cr": 0.8}}), tmp_path / "model.json")
    brief, full = (run(capsys, "check", path, *flags)[1] for flags in ([], ["--all"]))
    assert "Override: k_cr = 0.8" in brief
    assert any(
        line.split()[:3] == ["strut", "bolts", "fastener.lateral"] and "1.065  FAIL" in line
        for line in brief.splitlines()
    )
    assert ("timber.a3t" in brief, "timber.a3t" in full) == (False, True)


@pytest.mark.parametrize("name", ["frame", "frame-as-published", "truss-node"])
def test_an_example_survives_its_file(tmp_path, capsys, name):
    assert run(capsys, "example", name, tmp_path / "model.json")[0] == 0
    assert kingpost.load(tmp_path / "model.json") == kingpost.example(name)


@pytest.mark.parametrize(
    ("section", "changes", "words"),
    [
        ("members", {"width": -215}, ['members "strut"', "width", "-215"]),
        ("members", {"depth": math.nan}, ["depth", "NaN"]),
        ("members", {"depth": "225"}, ["depth", "number"]),
        ("members", {"depth": True}, ["depth", "number"]),
        ("members", {"material": "GL33c"}, ["material", "GL33c", "did you mean"]),
        ("members", {"widht": 1}, ['unknown key "widht"', '"width"']),
        ("members", {"end": [-135, 0, 0]}, ["zero length"]),
        ("members", {"up": [1, 0, 0]}, ["up", "parallel"]),
        ("members", {"shape": {"type": "curved"}}, ["shape", "inner_radius", "missing"]),
        ("members", {"forces": [{"combination": "SLS"}]}, ["forces no. 1", '"SLS"']),
        ("members", {"forces": [{"combination": "ULS", "x": 9000}]}, ["beyond the length"]),
        ("members", {"cuts": [{"point": [-500, 0, 0], "normal": [1, 0, 0]}]}, ["cuts", "nothing is left"]),
        ("members", {"id": "front"}, ['"front" occurs twice']),
        ("plates", {"outline": [[0, 0], [9, 9], [9, 0], [0, 9]]}, ['plates "front"', "crosses itself"]),
        ("plates", {"normal": [0, 0, 0]}, ["normal", "zero"]),
        ("fastener_groups", {"through": ["front", "strut", "bakc"]}, ['"bakc"', '"back"']),
        ("fastener_groups", {"grade": "9.9"}, ["grade", "9.9"]),
        ("fastener_groups", {"points": []}, ["points"]),
        ("fastener_groups", {"plate_hole": 11}, ["plate_hole"]),
        ("combinations", {"duration": "brief"}, ["duration", "brief"]),
    ],
)
@pytest.mark.parametrize("command", [["check", "--json"], ["export"]])
def test_bad_input_names_place_and_cause_and_keeps_files(tmp_path, capsys, section, changes, words, command):
    data = strut_joint()
    data[section][0] |= changes
    (tmp_path / "out").write_text("earlier work")
    code, out, error = run(
        capsys, command[0], written(data, tmp_path / "model.json"), *command[1:], tmp_path / "out"
    )
    assert (code, out, (tmp_path / "out").read_text()) == (2, "", "earlier work")
    assert all(word in error for word in ["model.json", *words]), error


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"format": "kingpost", "version": 1, "members": [{"id": "a', "truncated"),
        (b"", "empty"),
        (b"[]", "object"),
        (b"\x89PNG\xff", "UTF-8"),
        (b'{"format": "kingpost", "version": 2}', "version"),
        (b'{"format": "kingpost", "version": 1, "members": [], "members": []}', "twice"),
        (b"[" * 100_000, "nested"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_files(tmp_path, capsys, content, cause):
    (tmp_path / "model.json").write_bytes(content)
    code, _, error = run(capsys, "check", tmp_path / "model.json")
    assert code == 2
    assert cause in error


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    text = json.dumps({"format": "kingpost", "version": 1, "name": "Brücke"}, ensure_ascii=False)
    (tmp_path / "model.json").write_text(text, encoding)
    assert kingpost.load(tmp_path / "model.json").name == "Brücke"


def test_places_that_cannot_be_read_or_written(tmp_path, capsys):
    path = written(strut_joint(), tmp_path / "model.json")
    for arguments in (
        ["check", tmp_path / "none.json"],
        ["check", path, "--json", tmp_path / "no" / "out.json"],
        ["export", path, path],
        ["example", "fram", path],
    ):
        assert run(capsys, *arguments)[0] == 2
    assert kingpost.load(path).members


def test_a_write_that_runs_out_of_room_keeps_the_old_file(tmp_path):
    resource = pytest.importorskip("resource")
    (tmp_path / "model.json").write_text("earlier work")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "kingpost", "example", "frame", tmp_path / "model.json"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "cannot be written" in done.stderr) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier work"]


@pytest.mark.parametrize(
    "table",
    ["id,diameter,design_force\nmine,12.5,80\n", "\ufeffID;Diameter;Design force\r\nmine;12,5;80\r\n;;\r\n"],
)
def test_a_catalogue_of_ones_own(tmp_path, table):
    (tmp_path / "own.csv").write_text(table, "utf-8")
    model = kingpost.load(written({"catalogues": ["own.csv"]}, tmp_path / "model.json"))
    assert model.cable_types == (kingpost.CableType(id="mine", diameter=12.5, design_force=80),)


@pytest.mark.parametrize(
    ("row", "cause"), [("mine;12;1.073", "thousands"), ("mine;12;", "design_force"), ("mine;x;8", "number")]
)
def test_a_bad_catalogue_names_its_line(tmp_path, row, cause):
    (tmp_path / "own.csv").write_text(f"id;diameter;design_force\n{row}\n")
    with pytest.raises(kingpost.InputError, match=f"own.csv: line 2: .*{cause}"):
        kingpost.load(written({"catalogues": ["own.csv"]}, tmp_path / "model.json"))


def test_a_read_only_file_is_not_replaced(tmp_path, capsys):
    target = tmp_path / "issued.json"
    target.write_text("issued")
    target.chmod(0o444)
    assert main(["example", "frame", str(target)]) == 2
    assert "issued.json: cannot be written: it is read-only" in capsys.readouterr().err
    assert target.read_text() == "issued"
