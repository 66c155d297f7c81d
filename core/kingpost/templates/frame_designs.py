"""Two designs for the middle frame of a curved suspension footbridge.

Sizes and forces are those of M. Kleinhenz, Analyzing a curved suspension timber bridge, TVBK-5217, Lund 2012.
"""

from dataclasses import dataclass

from kingpost.templates.patterns import grid


@dataclass(frozen=True)
class FrameForces:
    """Design values in kN and kNm. A half of the beam has N, V and M at the deck's axis."""

    name: str
    left_strut: float
    right_strut: float
    left_half: tuple[float, float, float]
    right_half: tuple[float, float, float]
    hangers: float
    arch: float = 992.0


@dataclass(frozen=True)
class StrutJoints:
    """The bolts at both ends of a strut. Patterns lie about their centroids, along each timber's grain."""

    diameter: float
    grade: str
    in_strut: tuple[complex, ...]
    in_beam: tuple[complex, ...]
    from_head: float
    from_foot: float
    from_soffit: float
    plate_width: float
    plate_thickness: float


@dataclass(frozen=True)
class FrameDesign:
    name: str
    description: str
    left: StrutJoints
    right: StrutJoints
    forces: tuple[FrameForces, ...]
    bolts_take_compression: bool
    overhang: float
    beam_depth: float = 720.0


FRAME_11 = FrameForces("frame 11", -182.6, 57.9, (44.3, 176.8, 220.3), (-52.9, 25.0, -31.3), hangers=208.0)
FRAME_1 = FrameForces("frame 1", 24.9, -43.4, (39.5, 24.6, 30.4), (39.5, 17.7, -22.1), hangers=0.0)
SQUARE = grid(2, 2, 90, 90)
SOURCE = (
    "The middle frame of the footbridge in M. Kleinhenz, Analyzing a curved suspension timber bridge, "
    "TVBK-5217, Lund 2012. Its drawings were not available, so the outlines of the plates, the beam's "
    "overhang, the hangers' angle and the pins are chosen here. "
)


def _parallelogram(pair: complex) -> tuple[complex, ...]:
    """Two pairs of bolts, as far apart along the beam's grain as each pair is across it."""
    return tuple(end * pair + side * pair.imag for end in (-0.5, 0.5) for side in (-0.5, 0.5))


AS_PUBLISHED = FrameDesign(
    name="Footbridge frame, as published",
    description=SOURCE
    + "The bolts in the beam are set to give the printed edge distances and h_e. As in the thesis, the "
    "joints take the forces of frames 1 and 11, and compression passes by contact, which leaves the forces "
    "along the contact faces without a path. The right strut's joint and the splitting of the beam fail.",
    left=StrutJoints(12, "4.8", SQUARE, _parallelogram(-21.8 + 87.3j), 90, 180, 48.5, 190, 8),
    right=StrutJoints(12, "4.8", SQUARE, _parallelogram(-36.6 + 82.2j), 90, 180, 36.6, 190, 8),
    forces=(FRAME_11, FRAME_1),
    bolts_take_compression=False,
    overhang=100,
)

REVISED = FrameDesign(
    name="Footbridge frame",
    description=SOURCE
    + "Revised so that every check passes: the right strut has bolts of grade 8.8 that reach deeper into the "
    "beam, and the left strut's bolts and plates can carry its whole compression. The contact faces are "
    "checked for that compression as well, since they take it first.",
    left=StrutJoints(16, "8.8", grid(2, 3, 100, 64), grid(3, 2, 70, 70), 112, 112, 63.5, 210, 18),
    right=StrutJoints(12, "8.8", SQUARE, SQUARE, 100, 180, 70, 190, 8),
    forces=(FRAME_11,),
    bolts_take_compression=True,
    overhang=200,
)
