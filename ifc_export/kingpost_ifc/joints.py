"""A joint as an assembly of its plates and fasteners, and as relations between the members that it joins."""

from kingpost import Bearing, Result
from kingpost.checks.result import Verdict
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Frame
from kingpost.model.assemblies import Assembly
from kingpost.model.identity import global_id_of
from kingpost_ifc.entities import JOINT
from kingpost_ifc.products import Products
from kingpost_ifc.project import LONGEST_LABEL
from kingpost_ifc.spatial import Holder


def has_parts(joint: Assembly) -> bool:
    """Two members that only bear on each other have nothing to assemble."""
    return bool(joint.plates) or not all(isinstance(connector, Bearing) for connector in joint.connectors)


def add_assembly(products: Products, joint: Assembly, storey: Holder, frame: Frame) -> Holder:
    project = products.project
    entity = project.rooted(
        JOINT.entity,
        global_id_of(joint.connectors[0], products.model.name),
        Name=joint.name[:LONGEST_LABEL],
        Tag=f"joint/{joint.name}"[:LONGEST_LABEL],
        ObjectPlacement=storey.placement(project, frame),
        **JOINT.attributes(project),
    )
    storey.hold(project, entity)
    products.add_verdict(entity, _verdict(joint, products.result))
    return Holder(entity, frame)


def _verdict(joint: Assembly, result: Result) -> Verdict:
    """A part without any record adds none to the joint's, but must keep it from passing."""
    whole = result.verdict(*joint.own_ids)
    if whole.status == "pass" and any(result.verdict(name).status != "pass" for name in joint.own_ids):
        return Verdict("not_checked", whole.utilisation, None)
    return whole


def add_relations(products: Products, joint: Assembly, scene: Scene) -> None:
    """From the largest member to each of the others. A single member is joined to the plates."""
    ends = list(joint.joined if len(joint.joined) > 1 else joint.joined + joint.plates)
    main = max(ends, key=lambda name: round(scene.piece(name).volume) if name in scene.parts else 0)
    realizing = [entity for name in joint.own_ids if name not in ends for entity in products.written[name]]
    kind = "IfcRelConnectsWithRealizingElements" if realizing else "IfcRelConnectsElements"
    for name in (name for name in ends if name != main):
        related = products.written[name][0]
        products.project.rooted(
            kind,
            f"{global_id_of(joint.connectors[0], products.model.name)} {related.GlobalId}",
            Name=joint.name[:LONGEST_LABEL],
            RelatingElement=products.written[main][0],
            RelatedElement=related,
            **({"RealizingElements": realizing} if realizing else {}),
        )
