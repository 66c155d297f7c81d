"""The benchmarks' hall is a real structure, and is really checked."""

import numpy as np
import pytest

import kingpost
from hall import hall
from kingpost.connect.actions import on_member, taken_from, together
from kingpost.connect.template import Request


@pytest.fixture(scope="module")
def model():
    return hall(bays=2, combinations=3)


def test_every_rule_is_checked_and_nearly_all_pass(model):
    statuses = [check.status for check in kingpost.check(model).checks]
    assert "not_checked" not in statuses
    assert statuses.count("pass") > 0.99 * len(statuses)


@pytest.mark.parametrize("node", [1, 2, 5, 9])
def test_the_members_forces_balance_at_a_node_and_give_its_loads(model, node):
    members = {member.id: member for member in model.members}
    groups = [group for group in model.fastener_groups if group.id.startswith(f"Frame 1 node {node}:")]
    request = Request("Node", "truss_node", tuple(members[group.through[0]] for group in groups))
    actions = [(taken_from if arm.overhang > 1 else on_member)(request, arm) for arm in request.node.arms]
    assert np.abs(list(together(actions).rows.values())).max() < 1e-3
    for group, action in zip(groups, actions, strict=True):
        for ours, theirs in zip(group.loads, action.loads("a", group.centres.mean(0)), strict=True):
            assert [*ours.force, *ours.moment] == pytest.approx([*theirs.force, *theirs.moment], abs=1e-3)
