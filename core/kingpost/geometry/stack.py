"""The layers that fasteners pass through."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kingpost.geometry.piece import Piece
from kingpost.geometry.tolerances import DEEPEST_OVERLAP, SQUARE, WIDEST_GAP
from kingpost.maths.vectors import Array, Frame, clamp
from kingpost.model.members import Member


class Crossing(NamedTuple):
    start: float
    end: float
    piece: Piece
    is_oblique: bool


@dataclass(frozen=True, eq=False)
class Layer:
    """Where each fastener enters and leaves one piece, measured along the axis from the group's plane."""

    piece: Piece
    start: Array
    end: Array

    @property
    def part(self) -> str:
        return self.piece.part.id

    @property
    def thickness(self) -> Array:
        return self.end - self.start


class Stack:
    """`layers` is empty unless every fastener meets every part, and all in the same order."""

    def __init__(self, frame: Frame, points: Array, pieces: Sequence[Piece]) -> None:
        self.frame, self.points, self.pieces = frame, points, pieces
        self.centres = frame.to_global(points)
        self.crossings: list[list[Crossing]] = [[] for _ in points]
        self.missed: dict[str, int] = {}
        """The first fastener that misses each part."""
        for piece in pieces:
            if piece.is_closed:
                self._cross(piece)
        for crossings in self.crossings:
            crossings.sort(key=lambda crossing: crossing.start + crossing.end)
        orders = {tuple(crossing.piece for crossing in crossings) for crossings in self.crossings}
        self.layers: list[Layer] = []
        if len(orders) == 1 and not self.missed and all(piece.is_closed for piece in pieces):
            for alike in zip(*self.crossings, strict=True):
                piece, ends = alike[0].piece, np.array([crossing[:2] for crossing in alike]).T
                self.layers.append(Layer(piece, *clamp(ends, *self._core(piece))))

    def _core(self, piece: Piece) -> tuple[float, float]:
        """The levels between which a part counts: of round timber, only the square inside it."""
        if (
            not isinstance(piece.part, Member)
            or not piece.part.is_round
            or not self.is_across_grain(piece.part)
        ):
            return -np.inf, np.inf
        middle, half = self.frame.to_local(piece.part.start)[2], piece.part.width / 8**0.5
        return round(middle - half, 4), round(middle + half, 4)

    def _cross(self, piece: Piece) -> None:
        spans = piece.solid.spans(self.centres, self.frame.z)
        bottom, top = self._core(piece)
        is_slanted = np.abs(spans.normals @ self.frame.z) < (1 - SQUARE**2) ** 0.5
        oblique = (is_slanted[:, 0] & (spans.start > bottom)) | (is_slanted[:, 1] & (spans.end < top))
        # Rounding takes out the nudge, so that a plate of exactly d is thick.
        starts, lines = spans.start.round(4), spans.line.tolist()
        ends = starts + (spans.end - spans.start).round(4)
        for line, start, end, is_oblique in zip(
            lines, starts.tolist(), ends.tolist(), oblique.tolist(), strict=True
        ):
            self.crossings[line].append(Crossing(start, end, piece, is_oblique))
        if misses := set(range(len(self.points))) - set(lines):
            self.missed[piece.part.id] = min(misses)

    def layers_of(self, part: str) -> list[Layer]:
        return [layer for layer in self.layers if layer.part == part]

    def centres_in(self, member: Member) -> Array:
        """Where the fasteners lie in a member. Only a curved grain makes their level matter."""
        if not member.form.is_curved:
            return self.centres
        levels = [
            np.mean([crossing[:2] for crossing in crossings if crossing.piece.part is member] or 0)
            for crossings in self.crossings
        ]
        return self.centres + np.outer(levels, self.frame.z)

    def _along_grain(self, member: Member) -> float:
        if not member.form.is_curved:
            return abs(float(member.frame.x @ self.frame.z))
        return float(np.abs(member.grain_at(self.centres_in(member)) @ self.frame.z).max())

    def is_across_grain(self, member: Member) -> bool:
        return self._along_grain(member) <= SQUARE

    @cached_property
    def irregularity(self) -> str | None:
        """Why these layers are not flat parts that lie on one another, square to the fasteners."""
        for piece in self.pieces:
            if not piece.is_closed:
                return f'the mesh of "{piece.part.id}" is open, so it cannot be measured'
            if piece.part.id in self.missed:
                return f'a fastener misses "{piece.part.id}"'
            if isinstance(piece.part, Member) and not self.is_across_grain(piece.part):
                end_grain = self._along_grain(piece.part) > 0.9
                how = "in the end grain" if end_grain else "oblique to the grain"
                return f'the fasteners are {how} of "{piece.part.id}"'
        if not self.layers:
            return "the fasteners do not all pass through the same layers"
        for crossing in (crossing for crossings in self.crossings for crossing in crossings):
            if crossing.is_oblique:
                return f'the fasteners are oblique to a face of "{crossing.piece.part.id}"'
        for first, second in pairwise(self.layers):
            gaps = second.start - first.end
            if gaps.max() > WIDEST_GAP:
                return f'there is a gap of {gaps.max():.1f} mm between "{first.part}" and "{second.part}"'
            if gaps.min() < -DEEPEST_OVERLAP:
                return f'"{first.part}" and "{second.part}" overlap by {-gaps.min():.1f} mm'
        return None
