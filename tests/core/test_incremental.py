"""After any edits, a checker that remembers gives what a fresh one does."""

from dataclasses import replace

import numpy as np
import pytest

import kingpost
from frames import acting, bar, framed, held
from kingpost.checks.incremental import Checker
from kingpost.checks.result import changed_ids
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Frame
from kingpost.model.connectors import Connector
from kingpost.model.copies import moved
from kingpost.model.structure import in_lists, with_changed
from kingpost.progress import reported_to


def with_elements(model, elements):
    return replace(model, **in_lists(elements))


def shifted(element, random, size):
    shift = random.normal(size=3) * size * (1, random.random() < 0.3, 1)
    return moved(element, Frame(shift.round(), np.eye(3)))


def altered(element, random):
    scale = float(random.choice([0, 0.5, 3]))
    rows = {"forces": "N", "loads": "force"}
    options = [
        {key: getattr(element, key) + int(random.choice([-2, 2, 8]))}
        for key in ("diameter", "thickness", "depth", "width", "throat", "plate_hole")
        if key in element.__dataclass_fields__ and getattr(element, key)
    ]
    options += [
        {key: [replace(row, **{name: np.multiply(getattr(row, name), scale).tolist()}) for row in listed]}
        for key, name in rows.items()
        if (listed := getattr(element, key, None))
    ]
    if isinstance(element, kingpost.Member):
        options += [
            {"material": "" if element.material else "GL24h"},
            {"doubt": None if element.doubt else "moved"},
        ]
    if isinstance(element, kingpost.FastenerGroup):
        options += [
            {"points": element.points[1:]},
            {"loads": ()},
            {"through": element.through[1:], "loads": ()},
        ]
    return replace(element, **options[random.integers(len(options))]) if options else element


def edited(model, history, random):
    elements = list(model.elements)
    index = random.integers(len(elements))
    chosen, other = elements[index], elements[random.integers(len(elements))]
    match random.choice(["nudge", "nudge", "alter", "alter", "remove", "copy", "intrude", "undo", "basis"]):
        case "nudge":
            elements[index] = shifted(chosen, random, 15)
        case "alter":
            elements[index] = altered(chosen, random)
        case "remove":
            elements = [
                e
                for e in elements
                if e is not chosen
                and not (isinstance(e, Connector) and chosen.id in (*e.joins, getattr(e, "cable", None)))
            ]
        case "copy":
            elements.append(replace(shifted(chosen, random, 60), id=f"copy {len(history)}", global_id=None))
        case "intrude":
            where = np.array(getattr(other, "origin", None) or getattr(other, "start", (0, 0, 0)))
            ends = {"start": where + random.normal(size=3) * 300, "end": where + random.normal(size=3) * 300}
            kinds = (
                kingpost.Cable(id="intruder", product="strand 20.1", **ends),
                kingpost.Member(id="intruder", material="C24", width=60, depth=60, **ends),
            )
            elements = [e for e in elements if e.id != "intruder"] + [kinds[random.integers(2)]]
        case "undo":
            return history[-min(int(random.integers(2, 5)), len(history))]
        case "basis":
            return replace(model, settings=replace(model.settings, service_class=int(random.integers(1, 4))))
    return with_elements(model, elements)


def outcome(check, model):
    try:
        return check(model)
    except kingpost.InputError:
        return None


def follow_edits(name, seed, count):
    random, history, checker = np.random.default_rng(seed), [kingpost.example(name)], Checker()
    before = checker.check(history[0])
    while len(history) <= count:
        if (
            not (model := outcome(lambda last: edited(last, history, random), history[-1]))
            or not model.elements
        ):
            continue
        history.append(model)
        found, expected = outcome(checker.check, model), outcome(kingpost.check, model)
        assert found == expected
        if found:
            plain = kingpost.Result(found.checks)
            assert (found.status, found.utilisation) == (plain.status, plain.utilisation)
            ids = {element.id for earlier in history for element in earlier.elements}
            assert {id_ for id_ in ids if found.checks_of(id_) != before.checks_of(id_)} <= changed_ids(
                before, found
            )
            before = found


@pytest.mark.parametrize(
    ("name", "seed", "count"), [("frame", 0, 20), ("truss-node", 1, 30), ("bridge-members", 2, 5)]
)
def test_any_edits_give_the_result_of_a_full_check(name, seed, count):
    follow_edits(name, seed, count)


def test_a_model_with_changed_elements_is_validated_like_a_new_one():
    model = kingpost.example("frame")
    group, (member, other, *_) = model.fastener_groups[0], model.members
    for changed, is_sound in (
        (replace(member, depth=900), True),
        (replace(group, points=group.points[1:]), True),
        (replace(member, material="GL99"), False),
        (replace(member, forces=[replace(member.forces[0], combination="other")]), False),
        (replace(group, through=(group.through[0], "nothing"), loads=()), False),
    ):
        elements = [changed if e.id == changed.id else e for e in model.elements]
        found = outcome(lambda given: with_changed(given, [changed]), model)  # noqa: B023
        assert found == outcome(lambda given: with_elements(given, elements), model)  # noqa: B023
        assert bool(found) == is_sound
    twins = [replace(one, global_id="0" * 22) for one in (member, other)]
    with pytest.raises(kingpost.InputError, match="occurs twice"):
        with_changed(with_changed(model, twins[:1]), twins[1:])


def test_moving_bolts_leaves_the_far_side_alone():
    model, checker = kingpost.example("frame"), Checker()
    before = checker.check(model)
    step = Frame(np.array([3.0, 0, 0]), np.eye(3))
    elements = [moved(e, step) if e.id == "Left bolts at head" else e for e in model.elements]
    after = checker.check(with_elements(model, elements))
    assert after.checks_of("Left bolts at head") != before.checks_of("Left bolts at head")
    kept = zip(after.checks_of("Right plate, back"), before.checks_of("Right plate, back"), strict=True)
    assert all(new is old for new, old in kept)


def test_holes_follow_their_bolts():
    model = kingpost.example("truss-node")
    scene, step = Scene(model.elements), Frame(np.array([3.0, 0, 0]), np.eye(3))
    before = [bore[:2] for bore in scene.piece("Plate, back").bodies[0].blank.bores]
    scene.update(moved(e, step) if isinstance(e, Connector) else e for e in model.elements)
    after = [bore[:2] for bore in scene.piece("Plate, back").bodies[0].blank.bores]
    assert np.linalg.norm(np.subtract(after, before), axis=1) == pytest.approx(3)


@pytest.mark.parametrize("steps_allowed", [0, 3, 20])
def test_a_cancelled_check_leaves_nothing_stale(steps_allowed):
    checker, seen = Checker(), []
    checker.check(kingpost.example("frame"))
    failing = kingpost.example("frame-as-published")

    def cancel(*stage):
        seen.append(stage)
        if len(seen) > steps_allowed:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), reported_to(cancel):
        checker.check(failing)
    assert checker.check(failing) == kingpost.check(failing)


def test_an_analysis_follows_its_loads():
    def cantilever(load):
        return framed([bar("b", (0, 0, 0), (2000, 0, 0))], [held((0, 0, 0))], [acting("b", "line", load)])

    checker = Checker()
    for model in (cantilever(5), cantilever(50), cantilever(50), replace(cantilever(5), analysis=None)):
        assert checker.check(model) == kingpost.check(model)
        assert bool(checker.analysed) == bool(model.analysis)


def test_a_cable_that_misses_its_pin_does_not_pass_beside_a_member_without_a_grade():
    model = kingpost.example("frame")
    rod = next(cable for cable in model.cables if cable.id == "Rod 1, back")
    elements = [
        moved(e, Frame(np.array([0, 0, 100.0]), np.eye(3))) if e is rod else e for e in model.elements
    ]
    graded = with_elements(model, elements)
    ungraded = replace(graded, members=[replace(member, material="") for member in model.members])
    checker = Checker()
    for own in (ungraded, graded):
        assert checker.check(own).verdict(rod.id).status != "pass"
    assert checker.check(graded) == kingpost.check(graded)
