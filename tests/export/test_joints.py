from dataclasses import replace

import pytest
from ifcopenshell.util.element import get_aggregate, get_parts

import kingpost
from builders import example_data, strut_joint
from ifc_models import exported
from ifc_reading import by_tag, verdict
from kingpost_ifc.exporter import write


def tags(entities):
    return sorted(entity.Tag for entity in entities)


def test_a_node_joins_its_members_and_holds_only_its_steel(tmp_path):
    data = example_data("truss-node")
    file, elements = exported(data, tmp_path)
    (joint,) = file.by_type("IfcElementAssembly")
    members = sorted(member["id"] for member in data["members"])
    chord = next(member["id"] for member in data["members"] if member["role"] == "chord")
    steel = sorted(elements.keys() - members)
    assert (tags(get_parts(joint)), joint.ObjectType, verdict(joint)["Status"]) == (
        steel,
        "CONNECTION",
        "pass",
    )
    assert verdict(joint)["Utilisation"] == max(verdict(elements[tag])["Utilisation"] for tag in steel)
    relations = file.by_type("IfcRelConnectsWithRealizingElements")
    assert [(found.RelatingElement.Tag, tags(found.RealizingElements)) for found in relations] == [
        (chord, steel)
    ] * 2
    assert tags(found.RelatedElement for found in relations) == [name for name in members if name != chord]


def test_a_single_member_is_joined_to_its_plates(tmp_path):
    file, _ = exported(strut_joint(), tmp_path)
    assert [
        (found.RelatingElement.Tag, found.RelatedElement.Tag, len(found.RealizingElements))
        for found in file.by_type("IfcRelConnectsWithRealizingElements")
    ] == [("strut", "back", 4), ("strut", "front", 4)]


def test_members_that_only_bear_on_each_other_have_no_assembly(tmp_path):
    file, elements = exported(example_data("frame"), tmp_path)
    seats = file.by_type("IfcRelConnectsElements", include_subtypes=False)
    assert [(seat.RelatingElement.Tag, seat.RelatedElement.Tag) for seat in seats] == [("Beam", "Left strut")]
    assert len(file.by_type("IfcElementAssembly")) == 3
    assert not any(get_aggregate(elements[tag]) for tag in ("Beam", "Left strut", "Hanger, back"))


@pytest.mark.parametrize("has_record", [True, False])
@pytest.mark.parametrize(("name", "tag"), [("front", "front"), ("bolts", "bolts/2")])
def test_what_is_not_checked_keeps_its_assembly_from_passing(tmp_path, name, tag, has_record):
    model = kingpost.Model(**strut_joint(20))
    result = kingpost.check(model)
    assert result.status == "pass"
    others = [check for check in result.checks if name not in (check.part, check.group)]
    own = next(check for check in result.checks if check not in others)
    checks = (*result.checks, replace(own, status="not_checked")) if has_record else tuple(others)
    write(model, replace(result, checks=checks), tmp_path / "model.ifc")
    _, elements = by_tag(tmp_path / "model.ifc")
    assert [verdict(e)["Status"] for e in (elements[tag], get_aggregate(elements[tag]))] == [
        "not_checked"
    ] * 2
