"""The rules of durability, applied to a model in the rain."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import radians, tan

import numpy as np

from kingpost.advice.durability import zones
from kingpost.advice.durability.findings import KINDS, USUAL_ANGLE, Durability, Finding
from kingpost.advice.durability.overhang import Roofs, is_slab
from kingpost.advice.durability.shelter import LIFT, Obstacle, Shelter
from kingpost.advice.durability.wetting import Cells, wet_cells
from kingpost.errors import InputError
from kingpost.geometry import meshes
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import boxes_meet
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.vectors import Array, norms
from kingpost.model.assemblies import Assembly, assemblies
from kingpost.model.members import Member
from kingpost.model.mesh import Mesh
from kingpost.model.structure import Model
from kingpost.progress import steps

CLEARANCE = 300.0
LEAST_SLOPE, END_GRAIN = 5.0, 20.0
"""In degrees: a face drains from this slope, and is end grain from this angle to the grain."""
RESOLUTIONS, MOST_SQUARES = (5.0, 10.0, 20.0, 40.0), 2e5
MOST_SQUARES_ASKED = 5e7
MOST_NAMED = 3


class Survey:
    def __init__(
        self, model: Model, covers: Mapping[str, Mesh], angle: float, resolution: float | None
    ) -> None:
        self.model, self.angle, self.scene = model, angle, Scene(model.elements, model.cable_types)
        pieces = [self.scene.piece(name) for name in steps("Shaping the parts", self.scene.parts)]
        self.parts = {
            p.part.id: Obstacle(p.part.id, p.solid, p.is_closed) for p in pieces if len(p.solid.triangles)
        }
        self.covers = [_cover(name, mesh) for name, mesh in covers.items()]
        self.timber = {m.id: m for m in model.members if m.id in self.parts and self.parts[m.id].is_closed}
        if not self.timber:
            raise InputError("there is no timber to review")
        self.steel = [self.parts[p.part.id] for p in pieces if p.is_steel and p.is_closed]
        self.steel_bounds = np.reshape([part.solid.bounds for part in self.steel], (-1, 2, 3))
        self.joints = [joint for joint in assemblies(model) if self.timber.keys() & joint.joined]
        self.resolution = self._resolution(resolution)
        spread, obstacles = tan(radians(angle)), [*self.parts.values(), *self.covers]
        plates = {part for joint in self.joints for part in joint.plates}
        self.shelter = Shelter(obstacles, spread)
        cells = wet_cells(
            self.shelter, np.flatnonzero([name in self.timber for name in self.parts]), self.resolution
        )
        self.wet = {obstacles[body].name: cells[cells.body == body] for body in np.unique(cells.body)}
        roofs = [*(p for p in self.parts.values() if p.name not in plates and is_slab(p.solid)), *self.covers]
        self.roofs = Roofs(roofs, spread) if roofs else None

    def _resolution(self, asked: float | None) -> float:
        area = sum(self.parts[name].solid.areas.sum() for name in self.timber)
        size = asked or next((size for size in RESOLUTIONS if area / size**2 < MOST_SQUARES), RESOLUTIONS[-1])
        if area / size**2 > MOST_SQUARES_ASKED:
            least = np.ceil(np.sqrt(area / MOST_SQUARES_ASKED))
            raise InputError(f"resolution: must be at least {least:g} mm for {area / 1e6:.0f} m2 of timber")
        return size

    def review(self, ground: float | None) -> Durability:
        wet = {name: self.wet[name].corners for name in self.timber if name in self.wet}
        found = [*self._near(ground)] if ground is not None else []
        buried = [f.place for f in found if f.point and ground is not None and f.point[2] <= ground]
        found += self._service_class(list(dict.fromkeys([*wet, *buried])))
        for name in steps("Reviewing the members", wet):
            found += [*self._faces(self.timber[name], self.wet[name]), *self._traps(self.timber[name])]
        wet_ears = []
        for joint in steps("Reviewing the joints", self.joints):
            if finding := self._joint(joint):
                found.append(finding)
            elif self._has_wet_steel(joint):
                wet_ears.append(joint.name)
        found.sort(key=lambda finding: list(KINDS).index(finding.kind))
        notes = list(self._notes(ground, bool(found)))
        if wet_ears:
            notes.append(
                f"Dry where the timber is, but with steel that stands out into the rain: {_listed(wet_ears)}."
            )
        return Durability(tuple(found), tuple(notes), self.angle, self.resolution, wet)

    def _near(self, ground: float) -> Iterator[Finding]:
        for name in self.timber:
            points = self.parts[name].solid.vertices
            lowest = points[points[:, 2].argmin()]
            if (height := float(lowest[2]) - ground) < CLEARANCE - DISTANCE:
                shown = np.floor(height + DISTANCE / 2) + 0.0
                where = f"{shown:g} mm above" if shown >= 0 else f"{-shown:g} mm below"
                message = f"Its lowest point is {where} the ground; keep timber {CLEARANCE:g} mm clear of it."
                yield Finding("ground", name, (name,), message, tuple(lowest.tolist()))

    def _service_class(self, exposed: list[str]) -> Iterator[Finding]:
        if exposed and (chosen := self.model.settings.service_class) < 3:
            message = (
                f"The checks assume service class {chosen}, but rain or the ground reaches"
                f" {_listed(exposed)}. Such timber belongs in class 3: shelter it, or check it in that class."
            )
            yield Finding("service_class", "The whole structure", tuple(exposed), message)

    def _faces(self, member: Member, cells: Cells) -> Iterator[Finding]:
        along = np.abs((member.grain_at(cells.corners.mean(1)) * cells.normals).sum(-1))
        for kind, chosen, words in (
            ("face", cells, "Rain reaches {} of its surface."),
            (
                "end_grain",
                cells[along >= np.sin(radians(END_GRAIN))],
                "Rain reaches {} of end grain, which soaks it up; cover it.",
            ),
            (
                "level_face",
                cells[cells.normals[:, 2] > np.cos(radians(LEAST_SLOPE)) + 1e-9],
                "Water stands on {} of level face; cover it or slope it.",
            ),
        ):
            if len(chosen):
                area = float(chosen.areas.sum())
                points = (chosen.corners + LIFT * chosen.normals[:, None]).reshape(-1, 3)
                yield self._reached(kind, member.id, [member.id], words.format(_area(area)), points, area)

    def _traps(self, member: Member) -> Iterator[Finding]:
        solid = self.parts[member.id].solid
        slots = () if self.parts[member.id].is_convex else zones.slot_zones(member, solid)
        if len(points := self._wet_within([member.id], slots)):
            words = "Rain reaches a slot, where it cannot dry; cover the slot."
            yield self._reached("slot", member.id, [member.id], words, points)
        near = np.flatnonzero(boxes_meet(self.steel_bounds, solid.bounds, zones.SHOE_CLEARANCE))
        for zone, steel in zones.shoes(member, solid, [self.steel[index] for index in near]):
            if len(points := self._wet_within([member.id], [zone])):
                words = "Steel closes round an end that rain reaches; open it, so that it drains and dries."
                yield self._reached("shoe", member.id, [member.id, *steel], words, points)

    def _joint(self, joint: Assembly) -> Finding | None:
        """A joint is where timber is fastened or bears. The ears of its plates may stand far from that."""
        members = [name for name in joint.joined if name in self.timber]
        around = [
            zone
            for connector in joint.connectors
            for name in members
            if name in connector.joins
            for zone in zones.joint_zones(self.scene, connector, name)
        ]
        crevices = [zones.crevice_zone(self.scene.piece(name)) for name in joint.plates if name in self.parts]
        timber = self._wet_within(members, [*around, *crevices])
        ends = np.reshape(
            [end for c in joint.connectors for end in zones.fastener_ends(self.scene, c)], (-1, 2, 3)
        )
        heads = (ends[:, 0] + LIFT * ends[:, 1])[self.shelter.reaches(ends[:, 0], ends[:, 1])]
        if what := " and ".join(word for word, at in (("timber", timber), ("fasteners", heads)) if len(at)):
            points = np.concatenate([timber, heads])
            return self._reached("joint", joint.name, joint.own_ids, f"Rain reaches its {what}.", points)
        return None

    def _has_wet_steel(self, joint: Assembly) -> bool:
        solids = (self.parts[name].solid for name in joint.plates if name in self.parts)
        return any(self.shelter.reaches(solid.triangles.mean(1), solid.normals).any() for solid in solids)

    def _wet_within(self, parts: Iterable[str], listed: Iterable[zones.Zone]) -> Array:
        cells = np.concatenate(
            [np.zeros((0, 4, 3)), *(self.wet[name].corners for name in parts if name in self.wet)]
        )
        return np.concatenate([np.zeros((0, 3)), *(zone.corners_within(cells) for zone in listed)])

    def _reached(
        self,
        kind: str,
        place: str,
        parts: Sequence[str],
        words: str,
        points: Array,
        area: float | None = None,
    ) -> Finding:
        overhang = self.roofs.overhang(points, parts) if self.roofs else None
        if overhang:
            words += f" {overhang.length:g} mm more overhang of {_listed(overhang.covers)} would shelter it."
        point = tuple(points[norms(points - points.mean(0)).argmin()].tolist())
        return Finding(kind, place, tuple(parts), words, point, area, overhang.length if overhang else None)

    def _notes(self, ground: float | None, has_findings: bool) -> Iterator[str]:
        rain = (
            f"from any direction up to {self.angle:g} degrees from the vertical"
            if self.angle
            else "vertically"
        )
        yield f"Rain falls {rain}. Water that runs, drips or splashes is not followed."
        covers = f", and {_listed([cover.name for cover in self.covers])}" if self.covers else ""
        yield f"Only what is modelled shelters: the timber and steel parts{covers}. No other roof counts."
        if ground is None:
            yield "Ground clearance was not reviewed, since no ground level is given."
        else:
            yield f"The ground is level, at Z = {ground:.10g} mm."
        yield f"Wet zones are resolved to {self.resolution:g} mm. Gaps up to {LIFT:g} mm count as closed."
        if skipped := [member.id for member in self.model.members if member.id not in self.timber]:
            yield f"Not reviewed, since the mesh is open: {_listed(skipped, len(skipped))}."
        elif not has_findings and self.angle >= USUAL_ANGLE and self.model.settings.service_class == 3:
            yield "Rain reaches no timber. Unless the air or the ground keeps it wet, service class 2 may do."


def _cover(name: str, mesh: Mesh) -> Obstacle:
    solid = meshes.solid_of(mesh)
    if not len(solid.triangles):
        raise InputError(f'covers "{name}": its triangles have no area')
    return Obstacle(name, solid, meshes.is_closed(mesh))


def _listed(names: Sequence[str], most: int = MOST_NAMED) -> str:
    return ", ".join(f'"{name}"' for name in names[:most]) + f" and {len(names) - most} more" * (
        len(names) > most
    )


def _area(area: float) -> str:
    return f"{area / 1e6:.2f} m2" if area >= 1e5 else f"{np.ceil(area / 100):g} cm2"
