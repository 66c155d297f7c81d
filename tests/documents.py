"""Working with FreeCAD documents in tests."""

import kingpost
from builders import strut_joint
from freecad.kingpost.document.building import new_document
from freecad.kingpost.document.results import outcome_of


def opened(data):
    document = new_document(kingpost.Model(**data))
    document.UndoMode = 1
    return document


def named(document, *labels):
    found = [document.getObjectsByLabel(label)[0] for label in labels]
    return found if len(found) > 1 else found[0]


def result_of(document):
    """After one recompute, which must leave nothing to do."""
    document.recompute()
    unsettled = [obj for obj in document.Objects if obj.State not in (["Up-to-date"], ["Expanded"])]
    assert not unsettled, [(obj.Label, obj.getStatusString()) for obj in unsettled]
    outcome = outcome_of(document)
    assert outcome.result, outcome.reason
    return outcome.result


def hole_centres(obj):
    """The x and z of its round holes."""
    centres = (face.Surface.Center for face in obj.Shape.Faces if type(face.Surface).__name__ == "Cylinder")
    return sorted({(round(centre.x, 4), round(centre.z, 4)) for centre in centres})


def many_combinations():
    data, names = strut_joint(), [f"ULS {number}" for number in range(1, 61)]
    (strut,), (bolts,) = data["members"], data["fastener_groups"]
    data["combinations"] = [{"id": name, "duration": "short"} for name in names]
    strut["forces"] = [
        {"combination": name, "x": 100 * station, "N": N}
        for N, name in enumerate(names)
        for station in range(10)
    ]
    bolts["loads"] = [
        {"combination": name, "on": ["strut"], "force": [-N, 0, 0]} for N, name in enumerate(names)
    ]
    return data
