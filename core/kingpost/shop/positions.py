"""Position numbers: one for all pieces that are the same to make."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from kingpost.checks.result import Result, Status
from kingpost.errors import InputError, located
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Frame
from kingpost.model.members import Member
from kingpost.model.structure import Model, timber_named
from kingpost.progress import steps
from kingpost.shop.articles import KINDS, Article, Item
from kingpost.shop.hardware import hardware_items
from kingpost.shop.likeness import motion_between
from kingpost.shop.parts import steel_item, timber_items

UNMOVED = Frame(np.zeros(3), np.eye(3))
Copies = list[tuple[Item, Frame]]


@dataclass(frozen=True, eq=False)
class Position:
    """Its files show the `first` item. `copies` are all items, each with the motion from that one."""

    number: int
    copies: Copies

    @property
    def first(self) -> Item:
        return self.copies[0][0]

    @property
    def article(self) -> Article:
        return self.first.article

    @property
    def count(self) -> int:
        return len(self.copies)

    @property
    def owners(self) -> list[str]:
        return list(dict.fromkeys(item.owner for item, _ in self.copies))

    def status(self, result: Result) -> Status:
        """The worst among its elements. Each is asked alone, as one without a check does not pass."""
        statuses = (result.verdict(owner).status for owner in self.owners)
        return max(statuses, key=("pass", "not_checked", "fail").index)


def positions(model: Model, scene: Scene) -> list[Position]:
    """By kind; then parts by their first id, and hardware by its size."""
    shelves: dict[Hashable, list[Copies]] = defaultdict(list)
    for item in _items(model, scene):
        shelf = shelves[item.likeness.key if item.likeness else item.piece or item.article]
        for copies in shelf:
            first = copies[0][0].likeness
            if motion := motion_between(first, item.likeness) if first and item.likeness else UNMOVED:
                copies.append((item, motion))
                break
        else:
            shelf.append([(item, UNMOVED)])
    found = sorted((copies for shelf in shelves.values() for copies in shelf), key=lambda c: _rank(c[0][0]))
    return [Position(number, copies) for number, copies in enumerate(found, 1)]


def _items(model: Model, scene: Scene) -> Iterator[Item]:
    for name in steps("Numbering the parts", sorted(scene.elements, key=_natural)):
        element = scene.elements[name]
        with located(f'"{name}"'):
            if isinstance(element, Member):
                if not element.material:
                    raise InputError("has no grade, so it cannot be ordered; give it a material")
                yield from timber_items(scene.piece(name), timber_named(element.material, model.materials))
            elif name in scene.parts:
                yield steel_item(scene.piece(name))
            else:
                yield from hardware_items(scene, element)


def _rank(item: Item) -> tuple[int, list[str]]:
    article = item.article
    return list(KINDS).index(article.kind), _natural(
        item.owner if item.piece else f"{article.size} {article.material}"
    )


def _natural(text: str) -> list[str]:
    """Sorts "Frame 2" before "Frame 10"."""
    return [re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), text), text]
