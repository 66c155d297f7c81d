from functools import cache
from zipfile import ZipFile

import numpy as np
import pytest
from bcf.bcfxml import load
from pytest import approx

import kingpost
from builders import example_data, forces, girder, model, strut_joint, timber, written
from ifc_reading import by_tag, triangles
from kingpost.cli import main
from kingpost.geometry.solid import Solid

ODD = "=Träger 'A' \\ <b>&\"梁\"\uffff"


def topics(data, folder):
    """Each topic with its viewpoint, and the elements by their tags."""
    source, ifc, bcf = written(data, folder / "model.json"), folder / "model.ifc", folder / "model.bcf"
    assert main(["export", source, str(ifc), "--bcf", str(bcf)]) == 0
    with load(bcf) as archive:
        assert archive.version.version_id == "2.1"
        found = [
            (handler.topic, next(iter(handler.viewpoints.values())).visualization_info)
            for handler in archive.topics.values()
        ]
    return sorted(found, key=lambda pair: pair[0].index), *by_tag(ifc)


def vector(found):
    return np.array([found.x, found.y, found.z])


def camera(view):
    """Its place in mm, and its direction."""
    found = view.perspective_camera
    direction, up = vector(found.camera_direction), vector(found.camera_up_vector)
    assert (direction @ direction, up @ up, direction @ up) == approx((1, 1, 0), abs=1e-6)
    assert up[2] > -1e-6 and 45 <= found.field_of_view <= 60
    return vector(found.camera_view_point) * 1000, direction


def degrees_off(view, points):
    position, direction = camera(view)
    rays = np.reshape(points, (-1, 3)) - position
    return np.degrees(np.arccos(np.clip(rays @ direction / np.linalg.norm(rays, axis=1), -1, 1))).max()


def tags(file, components):
    return {file.by_guid(component.ifc_guid).Tag for component in components.component}


def test_each_failure_is_a_topic_that_looks_at_its_bolts(tmp_path):
    data = example_data("frame-as-published")
    failures = [check for check in kingpost.check(kingpost.Model(**data)).checks if check.status == "fail"]
    found, file, elements = topics(data, tmp_path)
    mesh = cache(lambda tag: triangles(elements[tag]))
    assert len(found) == len(failures) == 4
    for check, (topic, view) in zip(failures, found, strict=True):
        bolts = {tag for tag in elements if tag.startswith(f"{check.group}/")}
        assert (topic.labels, topic.description.splitlines()[0]) == ([check.rule], check.message)
        assert tags(file, view.components.selection) == {check.part, *bolts}
        assert degrees_off(view, np.concatenate([mesh(tag) for tag in bolts])) < 30
        position, direction = camera(view)
        assert np.linalg.norm(mesh(min(bolts))[0, 0] - position) < 1500
        assert not view.components.visibility.default_visibility
        for tag in tags(file, view.components.visibility.exceptions):
            spans = Solid.of(mesh(tag)).spans(position[None], direction)
            assert (spans.start > 0).all(), f"the camera is in or beyond {tag}"


def test_a_distance_is_drawn(tmp_path):
    """The bolts are moved to 70 mm from the end, which is at x = -135."""
    found, file, _ = topics(strut_joint(20, origin=(-20, 0, 0)), tmp_path)
    (view,) = (view for topic, view in found if topic.labels == ["timber.a3t"])
    assert not {"front", "back"} & tags(file, view.components.visibility.exceptions)
    (line,) = view.lines.line
    ends = np.array([vector(line.start_point), vector(line.end_point)]) * 1000
    assert sorted(ends[:, 0]) == approx([-135, -65])
    assert degrees_off(view, ends.mean(0)) < 0.01


@pytest.mark.parametrize("seed", range(4))
def test_a_member_is_seen_at_its_section_however_it_lies(tmp_path, seed):
    start, along, up = np.random.default_rng(seed).normal(size=(3, 3)) * 20_000
    along, up = (along / np.linalg.norm(along), up) if seed else (np.array([0, 0, 1]), np.array([1, 0, 0]))
    rows = [row for x, moment in ((0, 0), (7000, 90), (9000, 0)) for row in forces(x=x, My=moment)]
    place = {"start": start.tolist(), "end": (start + 9000 * along).tolist(), "up": up.tolist()}
    ((_, view), *_), *_ = topics(model(girder(9000, 100, 300, forces=rows) | place), tmp_path)
    position, direction = camera(view)
    assert degrees_off(view, start + 7000 * along) < 0.01
    assert abs(direction @ along) < 0.4 and 400 < np.linalg.norm(start + 7000 * along - position) < 2000


def test_a_clash_selects_both_parts_and_text_stays_text(tmp_path):
    data = model(timber(ODD, 100), timber("post", 100, angle=90)) | {"name": ODD}
    found, file, _ = topics(data, tmp_path)
    assert [tags(file, view.components.selection) for _, view in found] == [{ODD, "post"}] * 2
    assert found[0][0].title.endswith(ODD[:-1] + "\N{REPLACEMENT CHARACTER}")


def test_a_fault_keeps_its_topic_until_it_is_mended(tmp_path):
    first, second = (
        {topic.labels[0]: topic.guid for topic, _ in topics(strut_joint(force), tmp_path)[0]}
        for force in (57.9, 60)
    )
    assert first and first.items() <= second.items()
    assert topics(strut_joint(20), tmp_path)[0] == []
    with ZipFile(tmp_path / "model.bcf") as archive:
        assert archive.namelist() == ["bcf.version", "project.bcfp"]
