import kingpost
from kingpost.model.assemblies import assemblies


def test_what_shares_a_plate_is_one_joint():
    model = kingpost.example("frame")
    found = {assembly.name: assembly for assembly in assemblies(model)}
    assert found.keys() == {
        "Joint of Left strut, Right strut",
        "Joint of Beam, Left strut",
        "Joint of Beam, Right strut",
        "Left seat",
    }
    head = found["Joint of Beam, Left strut"]
    assert head.own_ids == (
        "Left plate, back",
        "Left plate, front",
        "Left bolts at head",
        "Left bolts in beam",
    )
    assert "Hanger, back" in found["Joint of Left strut, Right strut"].joined


def test_every_connector_of_the_bridge_is_in_one_joint():
    model = kingpost.example("bridge")
    found = assemblies(model)
    connectors = (*model.fastener_groups, *model.pins, *model.welds, *model.bearings)
    assert sorted(c.id for a in found for c in a.connectors) == sorted(c.id for c in connectors)
    assert len(found) == 3 * 22
    assert found[0].name == "Frame 10: far strut head"
