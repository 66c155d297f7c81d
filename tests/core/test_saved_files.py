"""Files as other programs save them, files from later releases, and writing that is cut short."""

import json
import signal
import subprocess
import sys

import pytest

import kingpost
from builders import strut_joint, written
from kingpost.cli import main

ANNEX = {"base": "DE", "title": "Büro", "gamma_M_connection": 1.4}
CATALOGUE = "id;kind;diameter;design_force\nZugstab ø24;rod;24;120,5\n"


def loaded(folder, encoding="utf-8", newline="\n", spelt=str):
    data = strut_joint(strut={"material": spelt("GL24h")})
    data |= {"name": "Brücke", "settings": {"annex": "own.json"}, "catalogues": ["own.csv"]}
    data["plates"][0]["material"] = spelt("S235")
    data["combinations"][0]["duration"] = spelt("short")
    texts = {
        "model.json": json.dumps({"format": "kingpost", "version": 1} | data, indent=1, ensure_ascii=False),
        "own.json": json.dumps(ANNEX | {"base": spelt("DE")}, indent=1, ensure_ascii=False),
        "own.csv": CATALOGUE.replace("rod", spelt("rod")).replace("diameter", spelt("diameter")),
    }
    for name, text in texts.items():
        (folder / name).write_text(text, encoding, newline=newline)
    return kingpost.load(folder / "model.json")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"], ids=repr)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(tmp_path, encoding, newline):
    model = loaded(tmp_path, encoding, newline)
    assert (model.name, model.settings.own_annex.title) == ("Brücke", "Büro")
    assert (model.cable_types[0].id, model.cable_types[0].design_force) == ("Zugstab ø24", 120.5)
    assert model == loaded(tmp_path)


def test_capitals_change_no_result(tmp_path):
    usual, odd = loaded(tmp_path), loaded(tmp_path, spelt=str.swapcase)
    assert (odd.members[0].material, odd.cable_types) == ("gl24H", usual.cable_types)
    assert kingpost.check(odd) == kingpost.check(usual)


def test_a_newer_format_is_refused_by_its_version_before_its_keys(tmp_path):
    with pytest.raises(kingpost.InputError, match=r"format version 2, from a newer Kingpost; .* version 1$"):
        kingpost.load(written({"version": 2, "screws": []}, tmp_path / "model.json"))


KILLED = {
    "halfway": (
        "signal.signal(signal.SIGXFSZ, signal.SIG_DFL);resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))",
        "SIGXFSZ",
    ),
    "at the end": (
        "sys.addaudithook(lambda event, _: event == 'os.rename' and signal.raise_signal(signal.SIGKILL))",
        "SIGKILL",
    ),
}


@pytest.mark.parametrize(("setting", "killer"), KILLED.values(), ids=KILLED)
@pytest.mark.parametrize("command", ["example truss-node", "check model.json --json", "export model.json"])
def test_a_process_killed_while_writing_leaves_the_old_file(tmp_path, monkeypatch, setting, killer, command):
    pytest.importorskip("resource")
    monkeypatch.chdir(tmp_path)
    written(strut_joint(), tmp_path / "model.json")
    (tmp_path / "out").write_text("earlier work")
    script = f"import resource, signal, sys; from kingpost.cli import main; {setting}; main()"
    done = subprocess.run([sys.executable, "-B", "-c", script, *command.split(), "out"], capture_output=True)
    assert done.returncode == -getattr(signal, killer), done.stderr
    (begun,) = tmp_path.glob(".kingpost-*.tmp")
    assert begun.stat().st_size >= 500
    assert (tmp_path / "out").read_text() == "earlier work"
    assert main([*command.split(), "out"]) == 0
    assert (tmp_path / "out").read_text() != "earlier work"
