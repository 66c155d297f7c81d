"""Bolts, dowels, pins, cables and welds as items."""

from collections.abc import Iterator
from math import dist, pi

import numpy as np

from kingpost.geometry.fasteners import fasteners
from kingpost.geometry.prism import Prism
from kingpost.geometry.rigging import pin_prisms
from kingpost.geometry.scene import Scene
from kingpost.materials.steel import fastener_grade
from kingpost.maths.vectors import norms
from kingpost.model.connectors import FastenerGroup, Pin, Weld
from kingpost.model.steel import Cable
from kingpost.model.values import Element
from kingpost.shop.articles import Article, Item, size_text, steel_weight

CABLE_PIECES = 500


def hardware_items(scene: Scene, element: Element) -> list[Item]:
    match element:
        case FastenerGroup():
            articles = list(_fasteners(scene, element))
        case Pin():
            articles = [_pin(scene, element)]
        case Cable():
            articles = [_cable(scene, element)]
        case Weld():
            articles = [_fillet(element)] * element.sides
        case _:
            articles = []
    return [Item(element.id, article) for article in articles]


def nut(diameter: float, grade: str, shape: Prism) -> Article:
    return Article("nut", f"M{diameter:g}", f"for {grade}", weight=steel_weight(shape.volume))


def _fasteners(scene: Scene, group: FastenerGroup) -> Iterator[Article]:
    grade = f"f_uk {group.f_uk:g}" if group.f_uk else fastener_grade(group.grade or "").name
    stack, d = scene.stack(group), group.diameter
    name = f"M{d:g}" if group.kind == "bolt" else f"d {d:g}"
    for (shape, frame), crossings in zip(fasteners(group, stack), stack.crossings, strict=True):
        shank, *others = shape.prisms(frame)
        if len({crossing.piece for crossing in crossings}) < len(stack.pieces):
            yield Article(group.kind, name, grade, note="It misses a part, so its length is unknown.")
        else:
            length = round(shape.length, 1)
            weight = steel_weight(shank.outline.area * length + (others[0].volume if others else 0))
            yield Article(group.kind, f"{name} x {size_text(length)}", grade, length, weight=weight)
        if others:
            yield nut(d, grade, others[-1])
        for outer, thickness in shape.washers:
            weight = steel_weight(pi / 4 * (outer**2 - d**2) * thickness)
            yield Article("washer", f"{name}, d {size_text(outer, thickness)}", "Steel", weight=weight)


def _pin(scene: Scene, pin: Pin) -> Article:
    diameter, shank = scene.pin_sizes(pin)[0], pin_prisms(scene, pin)[0]
    length, grade = round(shank.height, 1), fastener_grade(pin.grade).name
    note = "Its length follows an assumed fork; take the maker's." if pin.cable else "Between its retainers."
    weight = steel_weight(shank.outline.area * length)
    return Article("pin", f"d {size_text(diameter, length)}", grade, length, weight=weight, note=note)


def _cable(scene: Scene, cable: Cable) -> Article:
    product = scene.product(cable)
    length = round(float(norms(np.diff(cable.curve(CABLE_PIECES), axis=0)).sum()))
    area = product.area or (pi / 4 * product.diameter**2 if product.kind == "rod" else None)
    size, weight = f"d {size_text(product.diameter, length)}", area and steel_weight(area * length)
    note = "As drawn, between its points. The weight is without forks."
    return Article(product.kind, size, product.name, length, weight=weight, note=note)


def _fillet(weld: Weld) -> Article:
    length = round(dist(weld.start, weld.end), 1)
    size, weight = f"fillet a {size_text(weld.throat, length)}", steel_weight(weld.throat**2 * length)
    return Article("weld", size, "Weld metal", length, weight=weight)
