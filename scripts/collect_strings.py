"""Writes the workbench's strings as a Qt .ts file. Run it with scripts/in-freecad. Translations stay."""

import ast
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).parents[1]


def main(path: str) -> None:
    from freecad.kingpost.gui.words import CONTEXT

    known = (
        {m.findtext("source"): m for m in ElementTree.parse(path).iter("message")}
        if Path(path).exists()
        else {}
    )
    root = ElementTree.Element("TS", version="2.1")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = CONTEXT
    for text in sorted({*in_calls(), *declared()} - {""}):
        message = ElementTree.Element("message")
        ElementTree.SubElement(message, "source").text = text
        ElementTree.SubElement(message, "translation", type="unfinished")
        context.append(known.get(text, message))
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


def in_calls() -> Iterator[str]:
    for file in (
        *ROOT.glob("freecad_workbench/**/*.py"),
        *ROOT.glob("core/**/*.py"),
        *ROOT.glob("ifc_export/**/*.py"),
    ):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "steps"):
                yield from (first.value for first in node.args[:1] if isinstance(first, ast.Constant))


def declared() -> Iterator[str]:
    from freecad.kingpost import preferences
    from freecad.kingpost.document.building import NATIVE
    from freecad.kingpost.document.loading import KINDS
    from freecad.kingpost.document.outcome import OUT_OF_DATE
    from freecad.kingpost.gui import commands, form
    from freecad.kingpost.gui.diagrams import SHAPES
    from freecad.kingpost.gui.words import caption
    from freecad.kingpost.objects.analysis import Analysis
    from freecad.kingpost.objects.basis import Basis
    from freecad.kingpost.objects.connection import Connection
    from freecad.kingpost.objects.solids import TimberSolid
    from kingpost.advice.durability.findings import ADVICE
    from kingpost.advice.durability.findings import KINDS as FINDINGS
    from kingpost.bridge.plan import Footbridge
    from kingpost.checks.rules import RULES
    from kingpost.connect.template import templates
    from kingpost.files.forces.rows import DOUBTS
    from kingpost.reports.colours import LEGEND
    from kingpost.reports.wording import DISCLAIMER, STATUS_WORDS

    for kind in (*NATIVE, Basis, Connection, TimberSolid, Analysis, *KINDS):
        yield from (text for rows in kind.lists for text in (rows.group, rows.title))
        for field in (form.NAME, *kind.fields, *(column for rows in kind.lists for column in rows.columns)):
            yield from (caption(field), field.tip, field.group)
            yield from (
                c.replace("_", " ")
                for c in (() if callable(field.choices) else field.choices)
                if not any(map(str.isdigit, c))
            )
    yield from (text for command in commands.ALL for text in (command.title, command.tip))
    yield from (text for template in templates().values() for text in (template.title, template.description))
    yield from (
        text for title, listed in preferences.PAGES.items() for text in (title, *(p.label for p in listed))
    )
    yield from (*(rule.title for rule in RULES.values()), *(text for text, _ in LEGEND))
    yield from (*STATUS_WORDS.values(), DISCLAIMER, OUT_OF_DATE, "No diagram", *SHAPES, *DOUBTS.values())
    yield from (ADVICE, *FINDINGS.values())
    yield from (name.replace("_", " ").capitalize() for name in vars(Footbridge()))
