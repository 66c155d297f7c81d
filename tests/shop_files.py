"""Small models for the shop, and reading what it gets."""

import csv
import io

import kingpost
from kingpost.geometry.scene import Scene
from kingpost.shop.export import write
from kingpost.shop.positions import positions

UNCHECKED = kingpost.Result(())


def exported(data, folder, *outputs):
    """Without the check, which takes longer."""
    model = data if isinstance(data, kingpost.Model) else kingpost.Model(**data)
    return write(model, UNCHECKED, folder, outputs)


def numbered(data):
    """The ids in each position of parts."""
    model = kingpost.Model(**data)
    return [p.owners for p in positions(model, Scene(model.elements, model.cable_types)) if p.first.piece]


def csv_rows(folder):
    return list(csv.reader(io.StringIO((folder / "bill-of-materials.csv").read_bytes().decode("utf-8-sig"))))


def bill_lines(folder, kind=None):
    """By column. The totals are among them."""
    rows = csv_rows(folder)
    lines = (dict(zip(rows[4], row, strict=True)) for row in rows[5:] if any(row))
    return [line for line in lines if kind in (None, line["Kind"])]


def renamed(value, suffix, key=None):
    if isinstance(value, dict):
        return {name: renamed(item, suffix, name) for name, item in value.items()}
    if isinstance(value, list):
        return [renamed(item, suffix, key) for item in value]
    return value + suffix if key in ("id", "through", "on", "between") else value


def together(first, second):
    """One model with the elements of both. The second's ids end in 2."""
    lists = ("members", "plates", "steel_members", "steel_solids", "fastener_groups")
    return first | {name: first.get(name, []) + renamed(second.get(name, []), "2") for name in lists}
