from dataclasses import replace
from math import pi

import numpy as np
import pytest
from ifcopenshell.util.element import (
    get_container,
    get_material,
    get_predefined_type,
    get_pset,
    get_psets,
    get_type,
)
from pytest import approx

import kingpost
from builders import example_data, rectangle, steel, strut_joint, written
from ifc_models import ODD_MODELS, exported
from ifc_reading import by_tag, triangles, verdict, volume
from kingpost.cli import main
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import Solid
from kingpost_ifc import export

MODELS = {
    **{
        name: example_data(name)
        for name in ("frame", "truss-node", "roof-beams", "built-up", "bridge-members")
    },
    **ODD_MODELS,
}


@pytest.mark.parametrize("name", MODELS)
def test_true_in_volume_and_place(tmp_path, name):
    file, elements = exported(MODELS[name], tmp_path)
    assert (file.schema, len(file.by_type("IfcBooleanResult"))) == ("IFC4", 0)
    assert file.header.file_description.description == ("ViewDefinition [ReferenceView_V1.2]",)
    scene = Scene(kingpost.Model(**MODELS[name]).elements)
    for part in scene.parts:
        piece, solid = scene.piece(part), Solid(triangles(elements[part]))
        assert solid.volume == approx(piece.volume, rel=0.002), part
        assert solid.bounds == approx(piece.solid.bounds, abs=1), part
        for kind in {fitting.kind for fitting in piece.fittings}:
            alike = [fitting for fitting in piece.fittings if fitting.kind == kind]
            last = Solid(triangles(elements[f"{part}/{kind} {len(alike)}"]))
            assert last.bounds == approx(alike[-1].bounds, abs=0.5), (part, kind)
    for element in elements.values():
        assert {"Status", "GoverningRule", "GoverningClause", "GoverningCombination"} <= verdict(
            element
        ).keys()
        assert get_material(element)
        assert get_container(element).Name == "Level 0"


def test_holes_quantities_and_places(tmp_path):
    _, elements = exported(strut_joint(), tmp_path)
    net = 215 * (1635 * 225 - 4 * pi * 6.5**2)
    assert volume(elements["strut"]) == approx(net, rel=1e-5)
    quantities = get_pset(elements["strut"], "Qto_BeamBaseQuantities")
    assert (quantities["Length"], quantities["NetVolume"]) == approx((1635, net / 1e9))
    corners = triangles(elements["front"]).reshape(-1, 3)
    assert [*corners.min(0), *corners.max(0)] == approx([-300, -115.5, -95, 95, -107.5, 95])
    bolt = triangles(elements["bolts/4"]).reshape(-1, 3)
    assert (bolt.min(0) + bolt.max(0))[::2] / 2 == approx([45, 45], abs=0.05)
    # 231 mm of layers, two washers of 2.4, a nut of 10.8 and two threads make 250.2.
    assert get_type(elements["bolts/4"]).NominalLength == 255


def kinds(elements, *tags):
    """A user-defined type is in brackets."""
    found = []
    for element in (elements[tag] for tag in tags):
        label, typed = get_predefined_type(element), get_type(element) or element
        found.append(
            f"{element.is_a()} " + (f"({label})" if typed.PredefinedType == "USERDEFINED" else label)
        )
    return found


@pytest.mark.parametrize(
    ("schema", "plate", "cable", "rod"),
    [
        ("IFC4", "SHEET", "(STRUCTURALCABLE)", "(TIEBAR)"),
        ("IFC4X3", "GUSSET_PLATE", "STRUCTURALCABLE", "TIEBAR"),
    ],
)
def test_entities(tmp_path, schema, plate, cable, rod):
    _, elements = exported(MODELS["frame"], tmp_path, schema=schema)
    expected = {
        "Beam": "IfcBeam BEAM",
        "Left strut": "IfcMember STRUT",
        "Mitre plate": f"IfcPlate {plate}",
        "Left bolts in beam/6": "IfcMechanicalFastener BOLT",
        MODELS["frame"]["pins"][0]["id"]: "IfcMechanicalFastener (PIN)",
        "Hanger, back": f"IfcMember {cable}",
        "Rod 1, back": f"IfcMember {rod}",
        "Lug weld, back": "IfcFastener WELD",
    }
    assert kinds(elements, *expected) == list(expected.values())


def test_roles_and_what_plates_do(tmp_path):
    _, elements = exported(ODD_MODELS["roles"], tmp_path, schema="IFC4X3")
    assert kinds(elements, "arch", "pylon", "odd", "base", "splice", "loose") == [
        "IfcMember ARCH_SEGMENT",
        "IfcColumn (PYLON)",
        "IfcMember (userdefined)",
        "IfcPlate BASE_PLATE",
        "IfcPlate SPLICE_PLATE",
        "IfcPlate SHEET",
    ]


def test_materials_in_the_files_units(tmp_path):
    """GL32c of EN 1194 has E = 13,700 MPa, and S235 yields at 235 MPa."""
    file, elements = exported(strut_joint(), tmp_path)
    timber, plate, bolt = (get_psets(get_material(elements[tag])) for tag in ("strut", "front", "bolts/1"))
    units = {unit.UnitType: unit for unit in file.by_type("IfcUnitAssignment")[0].Units}

    def in_si(unit):
        if unit.is_a("IfcDerivedUnit"):
            return np.prod([in_si(part.Unit) ** part.Exponent for part in unit.Elements])
        return {None: 1.0, "KILO": 1e3, "MEGA": 1e6}[unit.Prefix] / (1000 if unit.Name == "GRAM" else 1)

    assert timber["Pset_MaterialWood"]["StrengthGrade"] == "GL32c EN 1194"
    assert (
        timber["Pset_MaterialMechanical"]["YoungModulus"] * in_si(units["MODULUSOFELASTICITYUNIT"]) == 13.7e9
    )
    assert plate["Pset_MaterialSteel"]["YieldStress"] * in_si(units["PRESSUREUNIT"]) == 235e6
    assert plate["Pset_MaterialCommon"]["MassDensity"] * in_si(units["MASSDENSITYUNIT"]) == 7850
    assert bolt["Pset_MaterialSteel"]["UltimateStress"] == 400


def test_like_parts_share_their_geometry_and_unlike_ones_do_not(tmp_path):
    """Copies in seeded places and directions; the last has its hole a tenth of a mm further on."""
    random, members = np.random.default_rng(7), []
    for number, x in enumerate((600, 600, 600, 600.1)):
        start, along, up = random.normal(size=(3, 3)) * 9000
        end = start + 2000 * along / np.linalg.norm(along)
        members.append(
            {"id": f"m{number}", "material": "C24", "width": 100, "depth": 300}
            | {"start": start.tolist(), "end": end.tolist(), "up": up.tolist()}
            | {"notches": [{"x": 1200, "length": 200, "depth": 50}], "holes": [{"x": x, "diameter": 60}]}
        )
    _, elements = exported({"members": members}, tmp_path)
    items = [elements[member["id"]].Representation.Representations[0].Items[0].id() for member in members]
    assert items[0] == items[1] == items[2] != items[3]
    scene = Scene(kingpost.Model(members=members).elements)
    for tag, element in elements.items():
        assert Solid(triangles(element)).bounds == approx(scene.piece(tag).solid.bounds, abs=0.01)


def test_fasteners_share_a_type_and_their_verdict(tmp_path):
    file, elements = exported(strut_joint(), tmp_path)
    bolts = [elements[f"bolts/{number}"] for number in (1, 2, 3, 4)]
    (bolt_type,) = file.by_type("IfcMechanicalFastenerType")
    sources = {bolt.Representation.Representations[0].Items[0].MappingSource for bolt in bolts}
    assert sources == set(bolt_type.RepresentationMaps)
    assert len({verdict(bolt)["id"] for bolt in bolts}) == 1
    assert get_psets(bolts[0])["Pset_MechanicalFastenerBolt"]["WashersCount"] == 2


def test_colours(tmp_path):
    data = strut_joint(57.9)
    data["plates"] += [steel("loose", 10, rectangle(0, 99, 500, 599))]

    def styles(colours):
        _, elements = exported(data, tmp_path, colours=colours)
        items = (elements[tag].Representation.Representations[0].Items[0] for tag in ("strut", "loose"))
        return [item.StyledByItem[0].Styles[0].Name for item in items]

    assert (styles("material"), styles("utilisation")) == (["wood", "steel"], ["too weak", "not checked"])


def test_the_design_basis_is_on_every_element(tmp_path):
    file, _ = exported(strut_joint() | {"settings": {"annex": "DE", "overrides": {"k_cr": 0.5}}}, tmp_path)
    (basis,) = {verdict(element)["DesignBasis"] for element in file.by_type("IfcElement")}
    assert basis.startswith("Annex DE") and "k_cr = 0.5" in basis


def test_a_member_with_cuts_has_its_axis(tmp_path):
    _, elements = exported(ODD_MODELS["machined"], tmp_path)
    body, axis = elements["strut"].Representation.Representations
    assert (body.RepresentationIdentifier, axis.ContextOfItems.ContextIdentifier) == ("Body", "Axis")
    assert [point.Coordinates for point in axis.Items[0].Points] == [(0, 0, 0), (1635, 0, 0)]


def test_verdicts(tmp_path):
    data = strut_joint(57.9)
    data["plates"].append(steel("loose", 10, rectangle(0, 99, 500, 599)))
    assert main(["export", written(data, tmp_path / "model.json"), str(tmp_path / "model.ifc")]) == 0
    _, elements = by_tag(tmp_path / "model.ifc")
    for tag in ("strut", "bolts/1"):
        found = verdict(elements[tag])
        assert (found["Status"], found["Utilisation"], found["GoverningCombination"]) == (
            "fail",
            approx(1.065, abs=0.001),
            "ULS",
        )
        assert (found["GoverningRule"], found["GoverningClause"]) == ("fastener.lateral", "EN 1995-1-1 8.2")
    assert verdict(elements["front"])["Status"] == "pass"
    assert (verdict(elements["loose"])["Status"], "Utilisation" in verdict(elements["loose"])) == (
        "not_checked",
        False,
    )


def test_global_ids_survive_a_change(tmp_path):
    ids = []
    for force in (20, 57.9):
        _, elements = exported(strut_joint(force), tmp_path)
        ids.append({tag: element.GlobalId for tag, element in elements.items()})
    assert ids[0] == ids[1]


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
def test_global_ids_are_those_of_earlier_releases(tmp_path, schema):
    file, elements = exported(strut_joint(), tmp_path, schema=schema)
    found = (
        elements["strut"],
        elements["bolts/3"],
        get_type(elements["bolts/3"]),
        *file.by_type("IfcBuildingStorey"),
    )
    assert [entity.GlobalId for entity in found] == [
        "0BstIkwkTTHulSgf7sFy9W",
        "14ig8mi_1LawpGrFQs86Ho",
        "3CgnSgM49L4vZ0WBJOuwsd",
        "19$OchOQHVE8uRHxeDDTvD",
    ]


def test_text_stays_text(tmp_path):
    name = "Träger 'A' \\X2\\ <b>&\"梁\"; #1=$*"
    model = kingpost.Model(**strut_joint())
    export(
        kingpost.Model(
            name=name, combinations=model.combinations, members=[replace(model.members[0], id=name)]
        ),
        tmp_path / "model.ifc",
    )
    file, elements = by_tag(tmp_path / "model.ifc")
    assert (elements[name].Name, file.by_type("IfcProject")[0].Name) == (name, name)
