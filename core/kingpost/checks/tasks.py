"""The checks of each kind of element, as tasks that can be done again one by one."""

from collections.abc import Callable, Iterable
from typing import Any

from kingpost.checks import clashes
from kingpost.checks.bearings import check_bearing
from kingpost.checks.cables import check_cable
from kingpost.checks.groups import check_group, check_seats
from kingpost.checks.hardware_clashes import check_hardware_clashes
from kingpost.checks.members.steel import check_steel_member
from kingpost.checks.members.timber import check_member
from kingpost.checks.pins import check_pin
from kingpost.checks.plates import check_plate
from kingpost.checks.result import Check
from kingpost.checks.site import Site
from kingpost.checks.welds import check_weld
from kingpost.model.connectors import Bearing, FastenerGroup, Pin, Weld
from kingpost.model.members import Member
from kingpost.model.steel import Cable, Plate, SteelMember, SteelSolid
from kingpost.model.structure import Part
from kingpost.model.values import Element

Task = Callable[[Site, Any], Iterable[Check]]


def _member(site: Site, member: Member) -> Iterable[Check]:
    return check_member(site.design, member, site.seatings_on(member.id))


def _plate(site: Site, plate: Element) -> Iterable[Check]:
    return check_plate(site.design, plate.id, site.joints_in(plate.id), site.seatings_on(plate.id))


def _seats(site: Site, member: Member) -> Iterable[Check]:
    return check_seats(member, site.joints_in(member.id).values())


def _bearing(site: Site, bearing: Bearing) -> Iterable[Check]:
    nearby = {name: own for part in bearing.between for name, own in site.seatings_on(part).items()}
    return check_bearing(site.design, nearby[bearing.id], nearby.values())


TASKS: tuple[tuple[Any, Task], ...] = (
    (Member, _member),
    (SteelMember, lambda site, member: check_steel_member(site.design, member)),
    (Plate | SteelSolid, _plate),
    (FastenerGroup, lambda site, group: check_group(site.joint(group.id))),
    (Member, _seats),
    (Bearing, _bearing),
    (Cable, lambda site, cable: check_cable(site.design, cable)),
    (Pin, lambda site, pin: check_pin(site.design, pin)),
    (Weld, lambda site, weld: check_weld(site.design, weld)),
    (Part, clashes.of_part),
    (FastenerGroup, clashes.of_group),
    (Pin, clashes.of_pin),
    (Cable, clashes.of_cable),
    (FastenerGroup | Cable, check_hardware_clashes),
)
"""Where records tie, that of the earlier task is kept."""
