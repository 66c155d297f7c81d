"""A fastener group in its layers: the forces on each fastener, and what each can carry."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.checks.design import Design, Loading
from kingpost.checks.planes import Plane, Ply, mirrored, shear_planes
from kingpost.checks.sharing import Shares, share_out
from kingpost.checks.subject import KILO
from kingpost.eurocode import fasteners as ec5
from kingpost.eurocode.steel import bolt_tension
from kingpost.geometry.boundary import Surroundings, surroundings
from kingpost.geometry.grain import GrainPlane, grain_plane
from kingpost.geometry.tolerances import SQUARE
from kingpost.materials.steel import bolt_size
from kingpost.maths.vectors import Array, cross, norms
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member


@dataclass(frozen=True, eq=False)
class Washer:
    """The timber under the heads or the nuts. Arrays run over the bolts."""

    member: Member
    plate: float | None
    """The thickness of a plate that serves as the washer."""
    to_edge: Array
    capacity: Array


class Joint:
    """Arrays are shaped (combinations, fasteners). A force is a fastener's whole, over all its planes."""

    def __init__(self, design: Design, group: FastenerGroup) -> None:
        self.design, self.group = design, group
        self.stack = design.scene.stack(group)
        self.layers = self.stack.layers
        self.plane_count = len(self.layers) - 1
        self.members = [piece.part for piece in self.stack.pieces if isinstance(piece.part, Member)]
        self.has_steel = len(self.members) < len(group.through)
        self.loadings, self.shares = {}, {}
        sides: dict[tuple[bool, ...], tuple[Loading, Shares]] = {}
        loaded_sets = {load.on for load in group.loads}
        for part in group.through:
            if (side := tuple(part in on for on in loaded_sets)) not in sides:
                if other := sides.get(tuple(not is_on for is_on in side)):
                    sides[side] = Loading(-other[0].force, -other[0].moment), -other[1]
                else:
                    loading = design.loading(group, part)
                    sides[side] = loading, share_out(group.frame, self.stack.points, loading)
            self.loadings[part], self.shares[part] = sides[side]
        self._any_side = self.shares[min(group.through)]
        self.lateral = norms(self._any_side.lateral)
        self.tension = np.abs(self._any_side.axial)
        self.polar_moment = self._any_side.polar_moment
        self.is_loaded = bool(self.lateral.any() or self.tension.any())
        self._surroundings: dict[str, Surroundings] = {}
        self._angles: dict[str, Array] = {}

    def name(self, fastener: int) -> str:
        return f'{self.group.kind.capitalize()} {fastener + 1} of "{self.group.id}"'

    def forces_on(self, part: str) -> Array:
        """Global lateral forces (combinations, fasteners, 3) on the side that `part` belongs to."""
        forces = self.shares[part].lateral.reshape(-1, 2) @ self.group.frame.axes[:2]
        return forces.reshape(*self.lateral.shape, 3)

    def surroundings(self, part: str) -> Surroundings:
        """In timber, x is the grain; in steel, it is the group's own."""
        if part not in self._surroundings:
            whole, frame = self.design.scene.parts[part], self.group.frame
            plane = (
                grain_plane(whole, frame, self.stack.centres_in(whole))
                if isinstance(whole, Member)
                else GrainPlane(frame)
            )
            self._surroundings[part] = surroundings(plane, self.stack.centres, self.stack.layers_of(part))
        return self._surroundings[part]

    @cached_property
    def obstacle(self) -> str | None:
        """Why no resistance can be worked out."""
        if reason := self.stack.irregularity:
            return reason
        if self.plane_count < 1:
            return "the fasteners pass through only one part"
        for member in filter(self._is_in_pieces, self.members):
            return f'"{member.id}" is made of pieces, and the rules are for one solid rectangle'
        if not self._any_side.is_complete:
            return "this pattern of fasteners cannot take the moment that is given"
        if not self.is_loaded:
            return "the group has no loads"
        if self.members and not ec5.SMALLEST_DIAMETER <= self.group.diameter <= ec5.LARGEST_DIAMETER:
            return f"the rules hold for diameters of 6 to 30 mm, not {self.group.diameter:g} mm"
        sides = self.layers[::2], self.layers[1::2]
        firsts = {load.on: load.combination for load in reversed(self.group.loads)}
        for on in dict.fromkeys([load.on for load in self.group.loads]):
            if sorted(tuple({layer.part in on for layer in side}) for side in sides) != [(False,), (True,)]:
                return f'in "{firsts[on]}", the loaded layers do not alternate with the others'
        if any(len({layer.piece.is_steel for layer in side}) > 1 for side in sides):
            return "timber and steel share the load of one side"
        if self.plane_count > 1 and self.plane_count % 2:
            return f"a stack of {len(self.layers)} layers is not symmetric"
        return None

    def nominal_share(self, part: str) -> float:
        """How much of its side's force a part takes, if all planes carry alike."""
        planes = [
            1 if index in (0, self.plane_count) else 2
            for index, layer in enumerate(self.layers)
            if layer.part == part
        ]
        return sum(planes) / max(self.plane_count, 1)

    def share(self, part: str) -> float:
        """The most that it takes."""
        return min(1.0, self.nominal_share(part) * self.concentration)

    @cached_property
    def concentration(self) -> float:
        """How much more than the mean the strongest plane carries."""
        if self.obstacle or not self.members or self.plane_count <= 2:
            return 1.0
        capacities = mirrored(self.planes)
        return float((capacities.max(0) / capacities.sum(0)).max()) * len(capacities)

    @cached_property
    def reversal(self) -> Array:
        """The factor on each force for lasting loads that change direction. EN 1995-1-1 8.1.5."""
        factor, lasting = np.ones(self.lateral.shape), np.flatnonzero(self.design.is_lasting)
        forces = self._any_side.lateral
        own = forces[lasting].swapaxes(0, 1)
        if len(lasting):
            opposed = np.maximum(-(own @ own.swapaxes(1, 2)).min(-1), 0).T
            factor[lasting] += 0.5 * opposed / np.maximum(self.lateral[lasting] ** 2, 1e-12)
        return factor

    @cached_property
    def planes(self) -> list[Plane]:
        return self._planes_at({member.id: self.angle_to_grain(member) for member in self.members})

    def planes_along(self, member: Member) -> list[Plane]:
        """For forces along its grain. Without tension, arrays have one row for all combinations."""
        force = self.grain(member)
        grains = {other.id: self.grain(other) for other in self.members if other is not member}
        angles = {
            name: np.arctan2(norms(cross(force, grain)), np.abs((force * grain).sum(-1)))[None]
            for name, grain in grains.items()
        }
        return self._planes_at(angles | {member.id: np.zeros((1, len(force)))})

    def _planes_at(self, angles: dict[str, Array]) -> list[Plane]:
        d, plies = self.group.diameter, []
        strengths = {member.id: self.embedment(member, angles[member.id]) for member in self.members}
        for index, layer in enumerate(self.layers):
            t = layer.thickness
            if layer.part in angles:
                plies.append(Ply(index, t, strengths[layer.part], angles[layer.part]))
            elif 0 < index < self.plane_count:
                plies.append(Ply(index, t))
            else:
                plies.append(Ply(index, t, clamping=ec5.plate_thickness_share(t, d, self.hole(layer.part))))
        return shear_planes(plies, d, self.yield_moment, self.rope_capacity)

    @property
    def yield_moment(self) -> float:
        return ec5.yield_moment(self.group.diameter, self.group.tensile_strength)

    def embedment(self, member: Member, alpha: Array | float) -> Array:
        timber = self.design.timber(member)
        return ec5.embedment_strength(self.group.diameter, timber.rho_k, timber.family, alpha)

    @cached_property
    def rope_capacity(self) -> Array:
        """F_ax,Rk, less what tension in the bolt uses up."""
        group = self.group
        is_on_round = any(member.is_round for member in self.members)
        if group.kind == "dowel" or is_on_round or self.design.overrides.rope_effect is False:
            return np.zeros((1, 1))
        if group.F_axRk is None:
            bolt = bolt_tension(group.tensile_strength, bolt_size(group.diameter).stress_area)
            whole = np.minimum(bolt, np.min([washer.capacity for washer in self.washers], axis=0))
        else:
            whole = np.array(group.F_axRk * KILO)
        used = self.tension / self.design.connection_factor if self.tension.any() else np.zeros((1, 1))
        return np.maximum(whole - used, 0)

    @cached_property
    def washers(self) -> list[Washer]:
        found = []
        for outer, inner in (self.layers[:2], self.layers[:-3:-1]):
            pressed = inner if outer.piece.is_steel else outer
            member = pressed.piece.part
            if isinstance(member, Member):
                plate, width = None, self.group.timber_washer[0]
                if outer.piece.is_steel:
                    plate = float(outer.thickness.min())
                    width = ec5.plate_washer_diameter(plate, self.group.diameter)
                to_edge = np.minimum(
                    *(norms(self.surroundings(layer.part).nearest) for layer in (outer, pressed))
                )
                diameter = np.minimum(width, 2 * to_edge)
                area = np.pi / 4 * np.maximum(diameter**2 - self.hole(pressed.part) ** 2, 0)
                capacity = ec5.washer_bearing(area, self.design.timber(member).f_c90k)
                found.append(Washer(member, plate, to_edge, capacity))
        return found

    def hole(self, part: str) -> float:
        return self.design.scene.piece(part).hole_diameters[self.group.id]

    def angle_to_grain(self, member: Member) -> Array:
        """Of the forces, from 0 to 90 degrees, in radians."""
        if member.id not in self._angles:
            (x, y, z), forces = self.group.frame.axes @ self.grain(member).T, self._any_side.lateral
            across = np.hypot(forces[..., 0] * y - forces[..., 1] * x, self.lateral * z)
            self._angles[member.id] = np.arctan2(across, np.abs(forces[..., 0] * x + forces[..., 1] * y))
        return self._angles[member.id]

    def grain(self, member: Member) -> Array:
        """At each fastener."""
        return member.grain_at(self.stack.centres_in(member))

    def _is_in_pieces(self, member: Member) -> bool:
        """Whether the rules for solid rectangles fail. They hold for glued layers and for single shafts."""
        built_up = member.built_up
        if built_up and built_up.has_shafts:
            return abs(float(member.frame.y @ self.group.frame.z)) < 1 - SQUARE
        return bool(member.deck or (built_up and (built_up.type, built_up.seam.kind) != ("layered", "glue")))
