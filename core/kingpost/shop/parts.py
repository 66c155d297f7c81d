"""Members, plates and solids as items, with the fittings that belong to members."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kingpost.geometry.fitting import fitted_axis
from kingpost.geometry.fittings import Fitting
from kingpost.geometry.piece import Piece
from kingpost.geometry.prism import Prism
from kingpost.materials.steel import steel_grade
from kingpost.materials.timber import Timber, mean_density
from kingpost.maths.polygons import convex_hull, following
from kingpost.maths.vectors import norms
from kingpost.model.members import Member
from kingpost.model.steel import SteelMember
from kingpost.shop.articles import CUBIC_METRE, Article, Item, size_text, steel_weight
from kingpost.shop.hardware import nut
from kingpost.shop.marks import prism_likeness, steel_likeness, timber_likeness

OPEN_MESH = "Its mesh is open, so it cannot be measured."


def timber_items(piece: Piece, timber: Timber) -> Iterator[Item]:
    member = piece.part
    assert isinstance(member, Member)
    form = member.form
    length = float(np.ptp(form.distance(member.stations(piece.solid.vertices))))
    depth = member.depth if member.lies_flat else form.depths[1]
    size = f"d {size_text(depth)}" if member.is_round else size_text(member.width, depth)
    article = Article("timber", size, timber.name, length, member.width, depth, note=_make_up(member))
    if piece.is_closed:
        article = _of_timber(article, piece.volume, timber)
        yield Item(member.id, article, timber_likeness(piece, timber), piece)
    else:
        yield Item(member.id, replace(article, note=OPEN_MESH), piece=piece)
    for fitting in piece.fittings:
        yield from _fitting_items(member, fitting, timber)


def steel_item(piece: Piece) -> Item:
    part = piece.part
    grade = steel_grade(part.material).name
    if isinstance(part, SteelMember):
        section = part.section
        note = "" if section.kind == "I" else "Hot-finished." if part.hot_finished else "Cold-formed."
        article = Article("steel member", section.name, grade, part.length, section.b, section.h, note=note)
    elif piece.flat:
        article = _sheet("plate", grade, piece.flat)
    elif piece.is_closed:
        box = fitted_axis(piece.solid, np.zeros(3), np.zeros(3))
        length, width, depth = float(norms(np.subtract(box["end"], box["start"]))), box["width"], box["depth"]
        article = Article("steel solid", size_text(length, width, depth), grade, length, width, depth)
    else:
        return Item(part.id, Article("steel solid", "", grade, note=OPEN_MESH), piece=piece)
    article = replace(article, weight=steel_weight(piece.volume))
    return Item(part.id, article, steel_likeness(piece, (grade, article.note)), piece, piece.flat)


def _of_timber(article: Article, volume: float, timber: Timber) -> Article:
    return replace(article, volume=volume / CUBIC_METRE, weight=volume / CUBIC_METRE * mean_density(timber))


def _make_up(member: Member) -> str:
    words = []
    if member.shape_type not in ("straight", "round"):
        words.append(f"{member.shape_type.replace('_', ' ').capitalize()}.")
    if member.form.is_curved:
        words.append(f"Inner radius {size_text(member.form.radius)}.")
    if member.lamella:
        words.append(f"Lamellas of {member.lamella:g}.")
    if member.deck:
        words.append(
            f"Stress-laminated deck of {member.deck.surface} laminations {member.deck.lamination:g} wide."
        )
    if built_up := member.built_up:
        plies = Counter(size_text(p.width, p.depth) for p in built_up.section(member.width, member.depth))
        seam, pieces = built_up.seam, " and ".join(f"{count} of {size}" for size, count in plies.items())
        joining = "glued"
        if seam.diameter and seam.length:
            joining = f"{seam.kind}s {size_text(seam.diameter, seam.length)} at {seam.spacing:g}, not counted"
        words.append(f"Built up, {built_up.type}: {pieces}; {joining}.")
    return " ".join(words)


def _sheet(kind: str, material: str, prism: Prism) -> Article:
    """Its length and width are those of the smallest rectangle round it."""
    hull = convex_hull(np.vstack([prism.outline.polygon(), prism.outline.landmarks(16)]))
    edges = (following(hull) - hull) @ [1, 1j]
    turned = (hull @ [1, 1j]) * (np.abs(edges) / edges)[:, None]
    boxes = np.sort(np.column_stack([np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1)]))
    width, length = min(boxes.tolist(), key=lambda box: (round(box[0] * box[1]), box))
    return Article(kind, size_text(length, width, prism.height), material, length, width, prism.height)


def _fitting_items(member: Member, fitting: Fitting, timber: Timber) -> Iterator[Item]:
    prism, *nuts = fitting.prisms
    if prism.outline.is_circle:
        diameter, length = 2 * float(norms(prism.outline.corners[0])), round(prism.height)
        size, weight = f"d {size_text(diameter, length)}", steel_weight(prism.outline.area * length)
        yield Item(member.id, Article(fitting.kind, size, fitting.material, length, weight=weight))
        yield from (Item(member.id, nut(diameter, fitting.material, shape)) for shape in nuts)
        return
    if fitting.is_steel:
        article = _sheet(fitting.kind, steel_grade(fitting.material).name, prism)
        article = replace(article, weight=steel_weight(prism.volume))
    elif fitting.kind == "plywood plate":
        article = _sheet(fitting.kind, fitting.material, prism)
        article = replace(article, volume=prism.volume / CUBIC_METRE, note="The model has no density for it.")
    else:
        article = _of_timber(_sheet(fitting.kind, timber.name, prism), prism.volume, timber)
    likeness = prism_likeness(prism, (article.kind, article.material))
    yield Item(member.id, article, likeness, flat=prism if fitting.kind.endswith("plate") else None)
