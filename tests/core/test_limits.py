"""Files past a limit are refused by a process whose memory and processor time are capped."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

import kingpost
from archives import replaced, rewritten
from builders import direction, girder, grid, model, strut_joint, written
from force_exports import beam, plain
from kingpost import limits

resource = pytest.importorskip("resource")
MEMORY, SECONDS = 1500 * 2**20, 20
SHEET, HEADER = "xl/worksheets/sheet1.xml", "member,combination,N\n"


def capped(folder, *arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))

    return subprocess.run(
        [sys.executable, "-m", "kingpost", "check", *arguments],
        cwd=folder,
        preexec_fn=cap,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )


def assert_refused(done, words):
    assert (done.returncode, done.stdout) == (2, ""), done.stderr[-500:]
    assert str(words) in done.stderr
    assert len(done.stderr) < 2100


def combinations(count):
    return [{"id": f"ULS{number or ''}", "duration": "short"} for number in range(count)]


def changed_joint(key, **changes):
    data = strut_joint()
    data[key][0] |= changes
    return data


LONG_ARC = {"type": "curved", "inner_radius": 4e5, "leg_slope": 60}
SCREWS = {"kind": "screw", "diameter": 6, "spacing": 50, "F_tensRk": 10}
MODELS = {
    "nesting": (lambda: {"name": json.loads("[" * 40 + "]" * 40)}, limits.NESTING),
    "parts": (lambda: {"members": [{}] * 100_001}, limits.ELEMENTS),
    "fasteners": (lambda: {"fastener_groups": [{"points": grid(40, 25, 50, 50)}] * 201}, limits.FASTENERS),
    "combinations": (lambda: {"combinations": combinations(2001)}, limits.COMBINATIONS),
    "rows": (lambda: {"members": [{"forces": [0] * 3_000_001}]}, limits.FORCE_ROWS),
    "product": (
        lambda: {"members": [{}] * 30_000, "combinations": combinations(2000)},
        limits.CASES_TO_CHECK,
    ),
    "catalogues": (lambda: {"catalogues": ["own.csv"] * 21}, limits.CATALOGUES),
    "holes": (lambda: changed_joint("members", holes=[{"x": 900, "diameter": 9}] * 201), limits.MACHININGS),
    "rods": (lambda: model(girder(1e6, 200, 1000, shape=LONG_ARC, reinforcement=SCREWS)), limits.APEX_RODS),
    "arcs": (
        lambda: changed_joint("plates", outline=[[*direction(n * 0.36, 1e5)[::2], 170] for n in range(1000)]),
        limits.OUTLINE_POINTS,
    ),
    "long name": (lambda: {"x" * 10**7: 1}, "unknown key"),
    "long text": (lambda: changed_joint("members", width="x" * 10**7), "must be a number"),
}


@pytest.mark.parametrize(("make", "words"), MODELS.values(), ids=MODELS)
def test_models(tmp_path, make, words):
    assert_refused(capped(tmp_path, written(make(), tmp_path / "model.json")), words)


def test_brackets_in_text_are_no_nesting(tmp_path):
    name = '\\"[{' * 40 + "\\"
    assert kingpost.load(written({"name": name, "description": "[" * 40}, tmp_path / "m.json")).name == name


def test_a_model_that_a_script_builds_has_the_same_limits():
    with pytest.raises(kingpost.InputError, match=str(limits.COMBINATIONS)):
        kingpost.Model(combinations=combinations(2001))


def test_a_file_of_very_many_values(tmp_path):
    (tmp_path / "model.json").write_text('{"members": [' + "[]," * 15_000_001 + "[]]}")
    assert_refused(capped(tmp_path, "model.json"), limits.JSON_VALUES)


@pytest.mark.parametrize(
    ("name", "arguments", "limit"),
    [
        ("big.json", ["big.json"], limits.FILE_SIZE),
        ("big.FCStd", ["big.FCStd"], limits.FILE_SIZE),
        ("big.csv", ["joint.json", "--forces", "big.csv"], limits.FILE_SIZE),
        ("own.json", ["own-annex.json"], limits.SMALL_FILE_SIZE),
        ("own.csv", ["own-catalogue.json"], limits.SMALL_FILE_SIZE),
    ],
)
def test_large_files(tmp_path, name, arguments, limit):
    written(strut_joint(), tmp_path / "joint.json")
    written({"settings": {"annex": "own.json"}}, tmp_path / "own-annex.json")
    written({"catalogues": ["own.csv"]}, tmp_path / "own-catalogue.json")
    with (tmp_path / name).open("wb") as sparse:
        sparse.truncate(limit.most * limits.MEGABYTE + 1)
    assert_refused(capped(tmp_path, *arguments), f"{name}: exceeds the limit of {limit}")


def test_a_catalogue_that_is_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "own.csv")
    with pytest.raises(kingpost.InputError, match="it is not a file"):
        kingpost.load(written({"catalogues": ["own.csv"]}, tmp_path / "model.json"))


def with_table(folder, name):
    kingpost.save(beam(), folder / "beam.json")
    return capped(folder, "beam.json", "--forces", name)


TABLES = {
    "rows": (lambda: HEADER + "7,CO1,1\n" * 2_000_000, limits.TABLE_ROWS),
    "cells": (lambda: HEADER + "," * 30_000_000, limits.TABLE_CELLS),
    "headers": (lambda: (HEADER + "7,CO1,1\n") * 10_000, "several rows"),
    "brackets": (lambda: HEADER + ("(" * 130_000 + ",CO1,1\n") * 5, "unknown member"),
    "digits": (lambda: HEADER + f"7,CO1,{'1' * 130_000}x\n", "not a plain number"),
}


@pytest.mark.parametrize(("make", "words"), TABLES.values(), ids=TABLES)
def test_tables(tmp_path, make, words):
    (tmp_path / "forces.csv").write_text(make())
    assert_refused(with_table(tmp_path, "forces.csv"), words)


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in plain():
        book.active.append(row)
    book.save(tmp_path / "forces.xlsx")
    return tmp_path / "forces.xlsx"


FAR_CELLS = "".join(f'<row r="{n}"><c r="XFD{n}"><v>1</v></c></row>' for n in range(10, 5000))
WORKBOOKS = {
    "sparse": (SHEET, "</sheetData>", f"{FAR_CELLS}</sheetData>", limits.TABLE_CELLS),
    "merged": (
        *(SHEET, "</sheetData>", '</sheetData><mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'),
        limits.TABLE_CELLS,
    ),
    "sheets": ("xl/workbook.xml", "<sheets>", "<sheets>" + '<sheet sheetId="1"/>' * 2000, limits.SHEETS),
}


@pytest.mark.parametrize(("entry", "old", "new", "limit"), WORKBOOKS.values(), ids=WORKBOOKS)
def test_small_workbooks_that_ask_for_enormous_work(workbook, entry, old, new, limit):
    assert_refused(with_table(workbook.parent, replaced(workbook, entry, old, new)), limit)


def test_a_link_over_a_whole_sheet_and_a_far_empty_cell_cost_nothing(workbook):
    far, link = (
        '<row r="1048576"><c r="XFD1048576" s="0"/></row>',
        '<hyperlink ref="A1:XFD1048576" location="A1"/>',
    )
    replaced(workbook, SHEET, "</sheetData>", f"{far}</sheetData><hyperlinks>{link}</hyperlinks>")
    assert "Highest utilisation 0.277" in with_table(workbook.parent, workbook).stdout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("entry", [SHEET, "xl/workbook.xml", "xl/styles.xml"])
def test_an_entity_is_not_followed(workbook, entry, encoding):
    (local := workbook.with_name("local.txt")).write_text("private")
    declaration = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{local.as_uri()}">]>'
    rewritten(workbook, entry, lambda text: (declaration + text.replace("</", "&e;</", 1)).encode(encoding))
    with pytest.raises(kingpost.InputError, match=f"{entry}: declares an XML document type"):
        kingpost.import_forces(beam(), workbook)


@pytest.mark.parametrize("name", ["packed.xlsx", "packed.FCStd"])
@pytest.mark.parametrize("limit", [limits.UNPACKED_SIZE, limits.INFLATION, limits.XML_TAGS], ids=str)
def test_archives(tmp_path, name, limit):
    with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Document.xml", b"<" * 50_000_001)
        if limit is not limits.INFLATION:
            archive.writestr("ballast", bytes(10**6), zipfile.ZIP_STORED)
        if limit is limits.UNPACKED_SIZE:
            archive.getinfo("ballast").file_size = 2 * 10**9
    assert_refused(with_table(tmp_path, name) if name.endswith("xlsx") else capped(tmp_path, name), limit)


def test_the_manual_states_every_limit():
    manual = (Path(__file__).parents[2] / "docs/limits.md").read_text()
    stated = [str(limit) for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert [limit for limit in stated if not re.search(rf"\| {limit}\b", manual)] == []
