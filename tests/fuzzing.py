"""Seeded damage to good files. A reader may refuse one with an InputError, and do nothing else but read it.

For a longer run: python tests/fuzzing.py READER FIRST_SEED LAST_SEED
"""

import copy
import io
import json
import re
import sys
import tempfile
import traceback
import warnings
import zipfile
from functools import cache
from pathlib import Path
from random import Random

import openpyxl

import kingpost
from builders import example_data, strut_joint
from force_exports import EXPORTS, as_text, beam
from kingpost.files.annex_file import read_annex
from kingpost.files.catalogue import read_catalogue
from kingpost.model.record import to_data
from kingpost.reports.result_file import as_json
from kingpost.reports.terminal import as_text as result_text

STORED = Path(__file__).with_name("workbench") / "stored"
NUMBERS = (0, 1, -1, 2, 3, 0.1, 0.5, 1e-3, 1e-9, 1e-300, 45, 90, 100, 500, 1e4, 1e6, -1e6, 1e8, 1e9, 1e300)
STRANGERS = (
    None,
    True,
    "",
    "x",
    "\0",
    "\ud800",
    "ü.json",
    [],
    [[]],
    [0],
    {},
    {"id": {}},
    10**400,
    float("nan"),
)
CELLS = (
    *(
        "",
        " ",
        "0",
        "-0",
        "7",
        "1e999",
        "1e308",
        "-1e308",
        "1e-320",
        "nan",
        "1,5",
        "1.234",
        "1 234",
        "9" * 400,
    ),
    *(
        '"',
        '""',
        "\0",
        "=1+1",
        "#N/A",
        "/",
        "7//",
        "//",
        "(",
        "[m]",
        "\N{SUPERSCRIPT TWO}",
        "\u0663",
        "Max",
        "TABLE:",
    ),
)
CATALOGUE = [
    ["id", "kind", "diameter", "area", "breaking_force", "design_force", "pin_diameter"],
    ["strand", "cable", 20.1, 240, 368, "", 40],
    ["bar", "rod", 24, 353, "", 120, 24],
]
ANNEX = {"base": "DE", "title": "Own", "gamma_M_glulam": 1.3, "k_cr_solid": 0.5, "gamma_R": 1.0}


@cache
def models():
    """Small ones, since each is checked. Together they have every kind of record."""
    found = [strut_joint(), example_data("truss-node"), example_data("frame")]
    found.append(to_data(kingpost.load(STORED / "version-1-analysis.json")))
    for name in ("roof-beams", "built-up", "bridge-members"):
        data = example_data(name)
        basis = {key: data[key] for key in ("settings", "materials", "combinations") if key in data}
        found += [basis | {key: [part]} for key in ("members", "steel_members") for part in data.get(key, ())]
    return [json.loads(json.dumps({"format": "kingpost", "version": 1} | data)) for data in found]


def places(value):
    """Each container, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


@cache
def known_records():
    return [holder[key] for data in models() for holder, key in places(data) if isinstance(holder[key], dict)]


def damaged_data(original, random):
    """Mostly such that it stays valid, and so gets as far as the checks."""
    data = copy.deepcopy(original)
    for _ in range(random.choice((1, 1, 2, 3))):
        holder, key = random.choice(list(places(data)))
        value, kind = holder[key], random.random()
        if kind < 0.08:
            holder[key] = copy.deepcopy(random.choice(STRANGERS))
        elif kind < 0.16:
            del holder[key]
        elif type(value) in (int, float) and abs(value) < 1e300:
            near = random.choice(NUMBERS), value * random.choice((-1, 0.001, 0.1, 0.5, 2, 10, 1000))
            holder[key] = random.choice((*near, value + random.choice((-100, -1e-3, 1e-6, 1, 100))))
        elif isinstance(value, list) and value:
            twin = copy.deepcopy(random.choice(value))
            value.append(twin | {"id": "twin"} if isinstance(twin, dict) and "id" in twin else twin)
        else:
            record = value if isinstance(value, dict) else holder
            alike = [
                r for r in known_records() if isinstance(record, dict) and len(r.keys() & record) > len(r) / 2
            ]
            if donor := alike and random.choice(alike):
                name = random.choice(list(donor))
                record[name] = copy.deepcopy(donor[name])
        if not data:
            break
    return data


def damaged_rows(original, random):
    rows = [list(row) for row in original]
    for _ in range(random.choice((1, 1, 2, 4))):
        row, other, kind = random.choice(rows), random.choice(rows), random.random()
        column = random.randrange(len(row))
        if kind < 0.5:
            row[column] = random.choice(CELLS)
        elif kind < 0.65:
            row[column] = random.choice(other)
        elif kind < 0.75:
            del row[column + 1 :]
        elif kind < 0.85:
            rows.insert(random.randrange(len(rows)), list(row))
        elif kind < 0.92 and len(rows) > 1:
            rows.remove(row)
        else:
            for each in (each for each in rows if len(each) > max(column, 1)):
                del each[column]
    return rows


def damaged_bytes(original, random):
    data = bytearray(original)
    for _ in range(random.choice((1, 2, 8))):
        start = random.randrange(len(data) + 1)
        data[start : start + random.choice((0, 1, 1, 4, 40, len(data)))] = random.randbytes(
            random.randrange(3)
        )
    return bytes(data)


def saved(text, path, random):
    data = text.encode(random.choice(("utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-be")), "replace")
    path.write_bytes(damaged_bytes(data, random) if random.random() < 0.1 else data)
    return path


def model_file(random, folder):
    data = damaged_data(random.choice(models()[: random.choice((4, None))]), random)
    model = kingpost.load(saved(json.dumps(data), folder / "model.json", random))
    result = kingpost.check(model)
    result_text(result, True)
    as_json(result)


def annex_file(random, folder):
    read_annex(saved(json.dumps(damaged_data(ANNEX, random)), folder / "annex.json", random))


def catalogue(random, folder):
    text = as_text(damaged_rows(CATALOGUE, random), random.choice(",;\t"))
    read_catalogue(saved(text, folder / "catalogue.csv", random))


def force_table(random, folder):
    text = as_text(damaged_rows(random.choice([*EXPORTS.values()])(), random), random.choice(",;\t"))
    kingpost.import_forces(beam(), saved(text, folder / "forces.csv", random))


def workbook(random, folder):
    book, whole, path = openpyxl.Workbook(), io.BytesIO(), folder / "forces.xlsx"
    rows = random.choice([*EXPORTS.values()])()
    for row in damaged_rows(rows, random) if random.random() < 0.3 else rows:
        book.active.append(["" if cell == "\0" else cell for cell in row])
    book.active.merge_cells(random.choice(("T1:U1", "T1:U1", "A1:B1", "A3:A5")))
    book.save(whole)
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
        victim = random.choice(("xl/worksheets/sheet1.xml", random.choice(source.namelist())))
        for name in source.namelist():
            pieces = re.split(r'((?<==")[^"]*|(?<=<v>)[^<]*)', source.read(name).decode())
            if name == victim:
                pieces[random.randrange(1, len(pieces), 2)] = random.choice(
                    (*CELLS, "b", "s", "d", "e", "A1")
                )
            target.writestr(zipfile.ZipInfo(name), "".join(pieces), zipfile.ZIP_DEFLATED)
    if random.random() < 0.3:
        path.write_bytes(damaged_bytes(path.read_bytes(), random))
    kingpost.import_forces(beam(), path)


READERS = {reader.__name__: reader for reader in (model_file, annex_file, catalogue, force_table, workbook)}


def outcome(reader, seed, folder):
    """Either "read", "refused", or the traceback of a crash."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            READERS[reader](Random(seed), folder)
    except kingpost.InputError:
        return "refused"
    except Exception:
        return f"{reader}, seed {seed}: {traceback.format_exc(-3)}"
    return "read"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(int(sys.argv[2]), int(sys.argv[3]) + 1):
            if (found := outcome(sys.argv[1], number, Path(scratch))) not in ("read", "refused"):
                print(found, flush=True)
