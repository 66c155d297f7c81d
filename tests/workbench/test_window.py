"""The workbench in FreeCAD's own window, on a virtual screen."""

import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ifc_reading import by_tag, verdict

SCRIPTS = Path(__file__).parents[2] / "scripts"
STEPS = [
    "stored_documents",
    "cancelling_and_undoing",
    "one_document_after_another",
    "dragging",
    "plain_messages",
    "modelling",
    "every_panel",
    "pasting",
    "mistyping",
    "typing",
    "examples",
    "analysing",
    "whole_bridge",
    "cancelling_long_work",
    "preferences_and_translation",
]


def run(*command, **variables):
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | variables)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def take(step, folder, **variables):
    run(SCRIPTS / "in-freecad", Path(__file__).with_name("window_steps.py"), step, folder, **variables)
    assert (folder / f"{step}.png").exists()


def test_from_nothing_to_a_passing_joint_in_ifc_in_ten_actions(tmp_path):
    run(SCRIPTS / "in-freecad", SCRIPTS / "tutorial_steps.py", tmp_path)
    _, elements = by_tag(tmp_path / "joint.ifc")
    assert int((tmp_path / "actions.txt").read_text()) <= 10
    assert [verdict(element)["Status"] for element in elements.values()] == ["pass"] * 12


def test_a_dragged_group_fails_and_stays_so_in_ifc_and_after_reopening(tmp_path):
    take("turning_red", tmp_path)
    _, elements = by_tag(tmp_path / "moved.ifc")
    assert [verdict(elements[tag])["Status"] for tag in ("Right strut", "Left strut")] == ["fail", "pass"]
    take("reopening", tmp_path)
    take("without_kingpost", tmp_path, WITHOUT_KINGPOST="1")


@pytest.mark.parametrize("step", STEPS)
def test_commands(tmp_path, step):
    take(step, tmp_path)


@pytest.mark.parametrize("step", ["edits_show_what_a_whole_refresh_shows", "editing_a_long_list"])
def test_live_results(tmp_path, step):
    run(SCRIPTS / "in-freecad", Path(__file__).with_name("live_steps.py"), step, tmp_path)


def test_a_traceback_in_the_log_fails_a_run(tmp_path):
    (tmp_path / "broken.py").write_text(
        "from window import *\ndef main():\n    QtCore.QTimer.singleShot(0, lambda: 1 / 0)\n    settle()\n"
    )
    assert (
        subprocess.run([SCRIPTS / "in-freecad", tmp_path / "broken.py"], capture_output=True).returncode == 1
    )


def test_the_strings_to_translate_are_collected(tmp_path):
    run(SCRIPTS / "in-freecad", SCRIPTS / "collect_strings.py", tmp_path / "de.ts")
    sources = {source.text for source in ElementTree.parse(tmp_path / "de.ts").iter("source")}
    assert {
        "Copy to like nodes",
        "Plate thickness",
        "Outer plates",
        "Any part",
        "Splitting",
        "too weak",
    } <= sources


def test_the_demo(tmp_path):
    assert "PASS" in run(SCRIPTS / "demo", tmp_path)
    assert {"frame.FCStd", "frame.ifc", "frame.png"} <= {path.name for path in tmp_path.iterdir()}
