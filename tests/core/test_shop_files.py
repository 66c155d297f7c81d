"""The bill, the plates as dxfgrabber reads them, the folder and the command."""

import subprocess
import sys
from math import atan, pi
from pathlib import Path
from xml.etree import ElementTree

import dxfgrabber
import numpy as np
import openpyxl
import pytest

import kingpost
from builders import (
    SQUARE,
    box_mesh,
    girder,
    group,
    model,
    random_rotation,
    rectangle,
    steel,
    strut_joint,
    transformed,
    written,
)
from kingpost.cli import main
from kingpost.progress import reported_to
from shop_files import bill_lines, csv_rows, exported, together

STEEL = 7850e-9
LUG = [[0, -60], [200, -60, 180], [200, 60], [0, 60, -40]]
NAMES = ["=1+1", "+A1", "-2", "@SUM(A1)", 'Träger <b>"1"</b>, & \\ /', "CON", "../x:y?*|", "\uffff"]


def lug(**bolts):
    holes = group(["lug"], [], [[60, -20], [200, 10]]) | bolts
    return model(steel("lug", 12, LUG), fastener_groups=[holes])


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def visible(folder):
    return sorted(name for name in contents(folder) if not name.startswith("."))


def test_the_bill_of_a_bolted_strut_by_hand(tmp_path):
    exported(strut_joint(), tmp_path, "csv")
    holes = 4 * pi * 13**2 / 4
    # Grip 231, two washers of 2.4, a nut of 10.8 and 3.6 of thread make 250.2.
    bolt = (pi * 36 * 255 + 18**2 * 3**0.5 / 2 * 7.5) * STEEL
    expected = [
        ("1", "1", "timber", "215 x 225", "GL32c EN 1194", (1635 * 225 - holes) * 215 * 1.1 * 410e-9),
        ("2", "2", "plate", "395 x 190 x 8", "S235", (395 * 190 - holes) * 8 * STEEL),
        ("3", "4", "bolt", "M12 x 255", "4.8", bolt),
        ("4", "4", "nut", "M12", "for 4.8", (18**2 * 3**0.5 / 2 - pi * 36) * 10.8 * STEEL),
        ("5", "8", "washer", "M12, d 24 x 2.4", "Steel", pi * (144 - 36) * 2.4 * STEEL),
    ]
    lines = bill_lines(tmp_path)
    assert [tuple(line.values())[:5] for line in lines[:5]] == [row[:5] for row in expected]
    assert [float(line["Weight each [kg]"]) for line in lines[:5]] == pytest.approx(
        [row[5] for row in expected], abs=6e-4
    )
    weights = [int(row[1]) * row[5] for row in expected]
    totals = {
        "Timber": weights[0],
        "Steel parts": weights[1],
        "Fasteners": sum(weights[2:]),
        "All": sum(weights),
    }
    assert {line["Kind"]: float(line["Total weight [kg]"]) for line in lines[5:]} == pytest.approx(
        totals, abs=6e-3
    )


def test_hardware_and_fittings_are_all_counted(tmp_path):
    def total(kind, column="Count"):
        return sum(float(line[column]) for line in bill_lines(tmp_path, kind))

    frame = kingpost.example("frame")
    exported(frame, tmp_path, "csv")
    bolts = sum(len(bolts.points) for bolts in frame.fastener_groups)
    assert [total(kind) for kind in ("bolt", "nut", "washer", "pin")] == [bolts, bolts, 2 * bolts, 8]
    welded = sum(weld.sides * np.linalg.norm(np.subtract(weld.end, weld.start)) for weld in frame.welds)
    assert (
        total("weld", "Total length [m]")
        == total("Welds", "Total length [m]")
        == pytest.approx(welded / 1000)
    )
    assert total("rod", "Total weight [kg]") == pytest.approx(6 * 700 * pi * 18**2 * STEEL, abs=0.01)

    exported(kingpost.example("bridge-members"), tmp_path, "csv", "dxf")
    assert total("anchor plate") == total("nut") == 2 * total("bar") > 0
    # EN 10365 gives 93.0 kg/m.
    assert total("steel member", "Total weight [kg]") == pytest.approx(2.5 * 93.0, rel=2e-3)
    assert [entity.dxftype for entity in cut_layer(tmp_path / "position-003.dxf")] == ["LWPOLYLINE", "CIRCLE"]


def test_a_sagging_cable_has_the_length_of_its_parabola(tmp_path):
    cable = {"id": "c", "product": "strand 20.1", "start": [0, 0, 0], "end": [40_000, 0, 0], "sag": 5000}
    exported({"cables": [cable]}, tmp_path, "csv")
    (line,), length = bill_lines(tmp_path, "cable"), 20_000 * (1.25**0.5 + 2 * np.arcsinh(0.5))
    assert float(line["Length [mm]"]) == round(length)
    assert float(line["Weight each [kg]"]) == pytest.approx(length * 237 * STEEL, rel=1e-4)


def test_what_is_unknown_stays_empty_and_the_totals_say_so(tmp_path):
    exported(strut_joint(points=[*SQUARE, [600, 0]]), tmp_path, "csv")
    (line,) = (line for line in bill_lines(tmp_path, "bolt") if line["Size"] == "M12")
    assert (line["Count"], line["Length [mm]"], line["Total weight [kg]"]) == ("1", "", "")
    assert bill_lines(tmp_path, "All")[0]["Note"] == f"Without the weight of position {line['Position']}."


def test_solids_that_cannot_be_cut_flat_or_measured_are_named(tmp_path):
    block = box_mesh((0, 0, 0), (300, 200, 20))
    wedge = block | {"vertices": [[x, y, z * (1 + x / 300)] for x, y, z in block["vertices"]]}
    meshes = {"a": block, "b": wedge, "c": block | {"triangles": block["triangles"][1:]}}
    solids = [{"id": name, "material": "S235", "mesh": mesh} for name, mesh in meshes.items()]
    delivery = exported(model(steel_solids=solids), tmp_path, "csv", "dxf", "svg")
    weights = [line["Weight each [kg]"] for line in bill_lines(tmp_path)[:3]]
    assert weights == ["9.42", "14.13", ""]
    assert [text[:10] for text in delivery.left_out if "No DXF" in text] == ["Position 2", "Position 3"]
    assert [name for name in visible(tmp_path) if "dxf" in name] == ["position-001.dxf"]
    assert "position-003.svg" not in visible(tmp_path)


def test_a_position_passes_only_if_each_of_its_parts_does(tmp_path):
    loaded = girder(2000, 100, 200, forces=[{"combination": "ULS", "N": 5}])
    for others, status in (((), "pass"), ((girder(2000, 100, 200, id="z"),), "not checked")):
        data = together(model(loaded), transformed(model(*others), np.eye(3), (0, 900, 0)))
        kingpost.export_shop(kingpost.Model(**data), tmp_path, "csv")
        assert bill_lines(tmp_path)[0]["Check"] == status


def test_names_stay_text(tmp_path):
    members = [girder(1000 + 100 * index, 100, 200, id=name) for index, name in enumerate(NAMES)]
    exported(model(*members, name="=cmd|\n<&>"), tmp_path, "csv", "xlsx", "btlx", "svg")
    assert {line["Elements"] for line in bill_lines(tmp_path, "timber")} == {f"'{n}" for n in NAMES[:4]} | {
        *NAMES[4:]
    }
    sheet = openpyxl.load_workbook(tmp_path / "bill-of-materials.xlsx").active
    assert {cell.data_type for row in sheet for cell in row} == {"s", "n"}
    in_xml = {*NAMES[:-1], "\ufffd"}
    assert {cell.value for cell in sheet["O"][5:]} - {None} == in_xml
    project = ElementTree.parse(tmp_path / "members.btlx").find("{*}Project")
    assert project.get("Name") == "=cmd|\n<&>"
    assert {part.get("Annotation") for part in project.findall(".//{*}Part")} == in_xml
    assert visible(tmp_path)[3:] == [f"position-00{number}.svg" for number in range(1, 9)]


def test_the_workbook_has_the_figures_of_the_csv_as_numbers(tmp_path):
    exported(strut_joint(), tmp_path, "csv", "xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "bill-of-materials.xlsx").active.values)
    assert [["" if cell is None else str(cell) for cell in row] for row in rows] == csv_rows(tmp_path)
    assert (rows[7][:2], rows[7][4]) == ((3, 4), "4.8")


def cut_layer(path):
    drawing = dxfgrabber.readfile(str(path))
    assert drawing.header["$INSUNITS"] == 4
    assert all((entity.layer == "CUT") == (entity.dxftype != "TEXT") for entity in drawing.entities)
    return [entity for entity in drawing.entities if entity.layer == "CUT"]


@pytest.mark.parametrize("seed", range(3))
def test_a_plate_has_true_arcs_and_circles_wherever_it_lies(tmp_path, seed):
    exported(transformed(lug(), random_rotation(np.random.default_rng(seed)), (5e3, 0, -70)), tmp_path, "dxf")
    outline, *holes = cut_layer(tmp_path / "position-001.dxf")
    assert outline.is_closed
    shift = np.array(outline.points[0][:2]) - LUG[0]
    assert shift == pytest.approx([0, 60], abs=0.05)
    assert np.array(outline.points)[:, :2] - shift == pytest.approx(np.array([corner[:2] for corner in LUG]))
    assert [4 * atan(bulge) * 180 / pi for bulge in outline.bulge] == pytest.approx([0, 180, 0, -40])
    found = [(*(hole.center[:2] - shift), hole.radius) for hole in holes]
    assert np.array(found) == pytest.approx(np.array([(60, -20, 6.5), (200, 10, 6.5)]), abs=1e-6)


def test_a_disc_is_a_circle_and_plywood_has_its_opening(tmp_path):
    hole = {"x": 1000, "diameter": 100, "plywood": {"thickness": 18, "overlap": 80, "margin": 50}}
    data = model(girder(2000, 100, 400, holes=[hole]), steel("disc", 8, [[90, 0, 180], [-90, 0, 180]], y=900))
    exported(data, tmp_path, "dxf")
    outline, opening = cut_layer(tmp_path / "position-002.dxf")
    assert np.ptp(outline.points, axis=0)[:2].tolist() == [260, 200]
    assert (opening.center[:2], opening.radius) == ((130, 100), 50)
    assert [circle.radius for circle in cut_layer(tmp_path / "position-003.dxf")] == [90]


def test_a_plate_with_an_oblique_hole_gets_no_dxf(tmp_path):
    delivery = exported(lug(normal=[0, -1, 0.2]), tmp_path, "dxf")
    assert delivery.left_out == ('Position 1 ("lug"). No DXF: a hole is oblique to its faces.',)
    assert visible(tmp_path) == []


@pytest.mark.parametrize(("force", "status"), [(40, "PASS"), (57.9, "FAIL"), (0, "INCOMPLETE")])
def test_every_file_and_the_command_state_the_check(tmp_path, capsys, force, status):
    path, out = written(strut_joint(force), tmp_path / "model.json"), tmp_path / "new" / "shop"
    assert main(["shop", path, str(out)]) == 0
    assert visible(out) == [
        "bill-of-materials.csv",
        "members.btlx",
        "position-001.svg",
        "position-002.dxf",
        "position-002.svg",
    ]
    texts = {name: (out / name).read_text("utf-8") for name in visible(out)}
    for text in (capsys.readouterr().out, *texts.values()):
        assert f"Check of the model: {status}" in text
        assert ("NOT FOR PRODUCTION" in text) == (status != "PASS")
    assert "Position 2, 2 pieces" in texts["position-002.dxf"]
    assert "Position 2, 2 pieces" in texts["position-002.svg"]


def plates(count):
    return model(*(steel(f"plate {n}", 8, rectangle(0, 100 + 10 * n, 0, 50), y=20 * n) for n in range(count)))


def test_a_new_export_removes_old_positions_and_loses_nothing_of_the_users(tmp_path):
    exported(plates(4), tmp_path, "csv", "dxf")
    own = {
        "notes.txt": b"1",
        "position-004.dxf": b"2",
        "bill-of-materials.csv": b"3",
        "Position-077.SVG": b"4",
    }
    for round_ in (1, 2):
        for name, data in own.items():
            (tmp_path / name).write_bytes(data)
        delivery = exported(plates(3 - round_), tmp_path, "csv", "dxf")
        assert sorted(path.read_bytes() for path in delivery.set_aside) == [b"2", b"3", b"4"]
    assert [name for name in visible(tmp_path) if "superseded" not in name] == [
        "bill-of-materials.csv",
        "notes.txt",
        "position-001.dxf",
    ]
    assert len(list((tmp_path / "superseded").iterdir())) == 6


def test_other_outputs_stay_only_while_the_model_is_the_same(tmp_path):
    for outputs in ("dxf", "csv", "xlsx"):
        exported(plates(1), tmp_path, outputs)
    assert visible(tmp_path) == ["bill-of-materials.csv", "bill-of-materials.xlsx", "position-001.dxf"]
    exported(plates(2), tmp_path, "csv")
    assert visible(tmp_path) == ["bill-of-materials.csv"]


@pytest.mark.parametrize("record", [b"", b"[]", b"\xff\x00", b'{"source": [], "position-002.dxf": {}}'])
def test_with_a_damaged_record_nothing_is_deleted(tmp_path, record):
    exported(plates(2), tmp_path, "dxf")
    before = (tmp_path / "position-002.dxf").read_bytes()
    (tmp_path / ".kingpost-shop.json").write_bytes(record)
    assert exported(plates(1), tmp_path, "dxf").set_aside[-1].read_bytes() == before


def cancel_at_drawings(stage, done, total):
    if stage == "Drawing the parts":
        raise KeyboardInterrupt


def test_the_earlier_export_survives_whatever_stops_a_new_one(tmp_path, monkeypatch):
    exported(plates(2), tmp_path, "csv", "dxf")
    (tmp_path / "position-009.dxf").write_text("mine")

    def refused(error, match, *outputs):
        before = contents(tmp_path)
        with pytest.raises(error, match=match):
            exported(plates(3), tmp_path, "csv", *outputs)
        assert contents(tmp_path) == before

    with reported_to(cancel_at_drawings):
        refused(KeyboardInterrupt, None, "dxf", "svg")
    (tmp_path / "position-002.dxf").chmod(0o444)
    refused(kingpost.InputError, r"position-002\.dxf: cannot be written: it is read-only", "dxf")
    (tmp_path / "position-002.dxf").chmod(0o644)
    # The record is moved last, so all before it must be undone.
    (tmp_path / ".kingpost-shop.json").unlink()
    (tmp_path / ".kingpost-shop.json").mkdir()
    refused(kingpost.InputError, "cannot be written", "dxf")
    for package, output in (("ezdxf", "dxf"), ("openpyxl", "xlsx")):
        monkeypatch.setitem(sys.modules, package, None)
        refused(kingpost.InputError, f"needs the Python package {package}, which", output)


@pytest.mark.parametrize(
    ("data", "arguments", "message"),
    [
        (plates(1), ["out", "--outputs", "csv,btl"], '--outputs: unknown output "btl"; did you mean "btlx"?'),
        (plates(1), ["out", "--outputs", ","], "choose at least one output"),
        (plates(1), ["model.json"], "model.json: cannot be written: it is not a folder"),
        (plates(1), ["model.json/out"], "cannot be written: Not a directory"),
        (plates(1), [""], "is no folder name"),
        (plates(1), ["a\0b"], "is no folder name"),
        (model(), ["out"], "the model has no parts"),
    ],
)
def test_bad_input(tmp_path, capsys, monkeypatch, data, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert main(["shop", written(data, Path("model.json")), *arguments]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["model.json"]


def test_the_writers_are_not_loaded_with_the_package():
    script = "import sys, kingpost.cli; print([m for m in sys.modules if 'shop.' in m or 'dxf' in m])"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.strip() == "['kingpost.shop.delivery']"
