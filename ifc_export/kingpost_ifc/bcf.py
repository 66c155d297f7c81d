"""Failing checks as the files of a BCF 2.1 archive: a topic each, with its elements and a viewpoint."""

import re
from datetime import datetime, timezone
from uuid import uuid5
from xml.etree import ElementTree
from xml.etree.ElementTree import Element as Node

import numpy as np

from kingpost.checks.result import Check
from kingpost.checks.rules import RULES
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Array
from kingpost.model.connectors import Bearing, Weld
from kingpost.model.identity import NAMESPACE, global_id_of
from kingpost.reports.wording import utilisation_text
from kingpost_ifc.products import Products
from kingpost_ifc.viewpoints import FIELD_OF_VIEW, camera_for

METRE = 1000.0
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def bcf_files(products: Products, scene: Scene, ifc_name: str) -> dict[str, bytes]:
    project, now = products.project, datetime.now(timezone.utc).isoformat(timespec="seconds")
    extension = _node(
        "ProjectExtension",
        _node("Project", _node("Name", project.name), ProjectId=str(uuid5(NAMESPACE, project.root.GlobalId))),
        _node("ExtensionSchema"),
    )
    files = {
        "bcf.version": _node("Version", _node("DetailedVersion", "2.1"), VersionId="2.1"),
        "project.bcfp": extension,
    }
    source = _node("File", _node("Filename", ifc_name), IfcProject=project.root.GlobalId, isExternal="true")
    for index, check in enumerate((check for check in products.result.checks if check.status == "fail"), 1):
        named = [
            scene.elements[name] for name in (check.part, check.group) if name and name in scene.elements
        ]
        # The same fault keeps its topic from one export to the next.
        key = " ".join([check.rule, *(global_id_of(element, products.model.name) for element in named)])
        guid = uuid5(NAMESPACE, key)
        view = str(uuid5(guid, "viewpoint"))
        files[f"{guid}/markup.bcf"] = _node(
            "Markup",
            _node("Header", source),
            _topic(check, str(guid), index, now),
            _node("Viewpoints", _node("Viewpoint", "viewpoint.bcfv"), Guid=view),
        )
        files[f"{guid}/viewpoint.bcfv"] = _viewpoint(check, view, products, scene)
    return {name: ElementTree.tostring(root, "UTF-8", xml_declaration=True) for name, root in files.items()}


def _topic(check: Check, guid: str, index: int, now: str) -> Node:
    rule = RULES[check.rule]
    lines = [check.message]
    if check.utilisation is not None and not rule.detailing:
        lines.append(f"Utilisation: {utilisation_text(check.utilisation)}")
    if check.combination:
        lines.append(f"Combination: {check.combination}")
    return _node(
        "Topic",
        _node("Title", f"{rule.title}: {check.part}" + (f" at {check.group}" if check.group else "")),
        _node("Index", str(index)),
        _node("Labels", check.rule),
        _node("CreationDate", now),
        _node("CreationAuthor", "Kingpost"),
        _node("Description", "\n".join(lines)),
        Guid=guid,
        TopicType="Clash" if check.rule.startswith("clash.") else "Error",
        TopicStatus="Open",
    )


def _viewpoint(check: Check, guid: str, products: Products, scene: Scene) -> Node:
    """Only what takes part is shown, so that nothing else stands in the way."""
    connector = scene.elements.get(check.group or "")
    # The parts of a bolted joint would hide each other; those of a weld or a bearing make no sense alone.
    joined = connector.joins if isinstance(connector, Bearing | Weld) else ()
    # A clash names the other party only in its message.
    others = [name for name in scene.elements if f'"{name}"' in check.message]
    selected = [check.part, check.group or "", *others]
    camera = camera_for(check, scene, [*selected, *joined])
    viewpoint = _node(
        "VisualizationInfo",
        _node(
            "Components",
            _node("Selection", *_components(selected, products)),
            _node(
                "Visibility",
                _node("Exceptions", *_components([*selected, *joined], products)),
                DefaultVisibility="false",
            ),
        ),
        _node(
            "PerspectiveCamera",
            _vector("CameraViewPoint", camera.position / METRE),
            _vector("CameraDirection", camera.direction),
            _vector("CameraUpVector", camera.up),
            _node("FieldOfView", f"{FIELD_OF_VIEW:g}"),
        ),
        Guid=guid,
    )
    if len(check.points) == 2:
        start, end = np.array(check.points) / METRE
        viewpoint.append(
            _node("Lines", _node("Line", _vector("StartPoint", start), _vector("EndPoint", end)))
        )
    return viewpoint


def _components(ids: list[str], products: Products) -> list[Node]:
    entities = (entity for name in dict.fromkeys(ids) for entity in products.written.get(name, ()))
    return [_node("Component", IfcGuid=entity.GlobalId) for entity in entities]


def _vector(tag: str, vector: Array) -> Node:
    return _node(tag, *(_node(axis, f"{value:.9f}") for axis, value in zip("XYZ", vector, strict=True)))


def _node(tag: str, *content: Node | str, **attributes: str) -> Node:
    node = Node(tag, attributes)
    for item in content:
        if isinstance(item, str):
            node.text = NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", item)
        else:
            node.append(item)
    return node
