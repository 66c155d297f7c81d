"""Proposals written into a document."""

import FreeCAD
import numpy as np
import pytest

import kingpost
from builders import strut_joint
from documents import named, opened, result_of
from freecad.kingpost.document import connecting
from freecad.kingpost.document.proposals import apply_proposal, requests_of
from freecad.kingpost.document.reading import read_model
from kingpost.designing.case import own_ids
from kingpost.designing.joints import Designer
from kingpost.designing.limits import Limits
from kingpost.model.assemblies import assemblies
from nodes import CHORD, ULS, arm


def proposed(document, **limits):
    result, model = result_of(document), read_model(document)
    (joint,) = assemblies(model)
    designer = Designer(model, result, Limits(thicknesses=(6,), **limits), None, requests_of(document))
    assert result.status == "fail"
    return designer.proposed(joint).proposals[0], own_ids(joint)


def assert_built(document, proposal):
    built = {element.id: element for element in read_model(document).elements}
    for element in proposal.elements:
        places = [
            e.centres if hasattr(e, "points") else e.frame.to_global(e.contour.corners)
            for e in (element, built[element.id])
        ]
        assert np.allclose(*places, atol=1e-4)
    assert result_of(document).status == "pass"


def test_a_connection_stays_one_and_gets_new_parameters():
    document = opened({"combinations": ULS, "members": [CHORD, arm("strut", -25, 95)]})
    connection = connecting.connection(document, named(document, "chord", "strut"))
    proposal, own = proposed(document, diameters=(16,))
    before, objects = read_model(document), len(document.Objects)
    apply_proposal(document, proposal, own, "Fix")
    assert_built(document, proposal)
    assert (connection.Diameter.Value, connection.PlateThickness.Value, len(document.Objects)) == (
        16,
        6,
        objects,
    )
    document.undo()
    assert (result_of(document).status, read_model(document)) == ("fail", before)


def test_loose_parts_in_a_turned_container_land_where_they_were_tried():
    document = opened(strut_joint(70, origin=(0, 0, 40)))
    container = document.addObject("App::Part", "Container")
    container.addObjects(named(document, "strut", "front", "back", "bolts"))
    container.Placement = FreeCAD.Placement(FreeCAD.Vector(100, 200, 300), FreeCAD.Rotation(30, 20, 10))
    proposal, own = proposed(document, diameters=(12,))
    apply_proposal(document, proposal, own, "Fix")
    assert_built(document, proposal)
    assert named(document, "bolts").Pattern == "Rectangular"


def test_where_an_expression_overrules_the_proposal_nothing_changes():
    document = opened(strut_joint(70))
    named(document, "bolts").setExpression("Diameter", "10 mm")
    proposal, own = proposed(document, diameters=(20,))
    before = read_model(document)
    with pytest.raises(kingpost.InputError, match="Nothing was changed"):
        apply_proposal(document, proposal, own, "Fix")
    assert (read_model(document), document.UndoCount) == (before, 0)
