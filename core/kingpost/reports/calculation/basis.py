"""The report's design basis: factors, combinations, materials, and the analysis."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from kingpost.checks.result import Result
from kingpost.eurocode.factors import k_def, k_mod
from kingpost.materials.steel import fastener_grade
from kingpost.model.connectors import FastenerGroup, Pin
from kingpost.model.loading import Analysis
from kingpost.model.record import to_data
from kingpost.model.steel import Plate, SteelMember, SteelSolid
from kingpost.model.structure import Model, timber_named
from kingpost.reports.calculation.blocks import Block, Column, Paragraph, markup, table
from kingpost.reports.calculation.descriptions import in_words
from kingpost.reports.calculation.typesetting import EQUALS, formula, number, numbers
from kingpost.solution import Solution

TIMBER = {
    "f_mk": "f_m,k",
    "f_t0k": "f_t,0,k",
    "f_t90k": "f_t,90,k",
    "f_c0k": "f_c,0,k",
    "f_c90k": "f_c,90,k",
    "f_vk": "f_v,k",
    "E_0mean": "E_0,mean",
    "E_005": "E_0,05",
    "G_mean": "G_mean",
    "rho_k": "rho_k",
}


def basis(model: Model, result: Result) -> Iterator[Block]:
    yield from (Paragraph(f"{line}.") for line in result.basis)
    yield from _factors(model)
    service_class = model.settings.service_class
    yield from table(
        "Combinations",
        (Column("Combination", 64), Column("Load duration", 24), Column(formula("k_mod"), 12, "right")),
        ((c.id, c.duration, number(k_mod(service_class, c.duration))) for c in model.combinations),
    )
    timbers = {timber_named(member.material, model.materials) for member in model.members if member.material}
    yield from table(
        "Timber (MPa, kg/m\N{SUPERSCRIPT THREE})",
        (Column("Class", 20), *(Column(formula(symbol), 8, "right") for symbol in TIMBER.values())),
        sorted((timber.name, *(number(getattr(timber, key)) for key in TIMBER)) for timber in timbers),
    )
    names = {e.material for e in model.elements if isinstance(e, Plate | SteelMember | SteelSolid)}
    names |= {e.grade for e in model.elements if isinstance(e, FastenerGroup | Pin) and e.grade}
    yield from table(
        "Steel up to 40 mm thick, and fasteners (MPa)",
        (Column("Grade", 76), *(Column(formula(symbol), 12, "right") for symbol in ("f_y", "f_u"))),
        sorted({(grade.name, number(grade.f_y), number(grade.f_u)) for grade in map(fastener_grade, names)}),
    )
    own = ((product.id, in_words(to_data(product))) for product in model.cable_types)
    yield from table("Own cables and rods (mm, kN)", (Column("", 25), Column("", 75)), own)


def _factors(model: Model) -> list[Block]:
    annex, overrides = model.settings.choices, model.settings.overrides
    timber = {
        f"gamma_M,{family}": overrides.gamma_M_timber or gamma for family, gamma in annex.gamma_M.items()
    }
    factors = {
        **timber,
        "gamma_M,connection": overrides.gamma_M_connection or annex.gamma_M_connection,
        **{name: getattr(annex, name) for name in ("gamma_M0", "gamma_M1", "gamma_M2", "gamma_R")},
        "k_def": k_def(model.settings.service_class),
    }
    terms = (markup(formula(name), f"{EQUALS}{value:g}") for name, value in factors.items())
    return [Paragraph(markup("Factors in use: ", markup(*terms, between=", "), "."))]


def analysis(given: Analysis, solution: Solution) -> Iterator[Block]:
    yield from table(
        "Load cases",
        (
            Column("Case", 34),
            Column("Duration", 16),
            Column("Self-weight", 14),
            Column("Never with others of", 20),
            *(Column(formula(symbol), 8, "right") for symbol in ("psi_0", "psi_2")),
        ),
        (
            (
                case.id,
                case.duration,
                "yes" * case.self_weight,
                case.group or "",
                *(number(psi) * (case.duration != "permanent") for psi in (case.psi_0, case.psi_2)),
            )
            for case in given.cases
        ),
    )
    alike = defaultdict(list)
    for load in given.loads:
        rest = {
            key: value
            for key, value in to_data(load).items()
            if key not in ("id", "case", "on", "kind", "value")
        }
        unit = {"point": "kN", "line": "kN/m", "area": "kN/m\N{SUPERSCRIPT TWO}"}[load.kind]
        alike[load.case, f"{number(load.value)} {unit}", in_words(rest)].append(load.on)
    yield from table(
        "Characteristic loads",
        (Column("Case", 17), Column("Value", 13, "right"), Column("Where (mm)", 32), Column("On", 38)),
        ((*key, ", ".join(names)) for key, names in alike.items()),
    )
    yield from _reactions(given, solution)
    if solution.frequencies:
        yield Paragraph(f"Natural frequencies: {numbers(round(f, 2) for f in solution.frequencies)} Hz.")


def _reactions(given: Analysis, solution: Solution) -> list[Block]:
    ultimate, found = {c.id for c in solution.model.combinations}, defaultdict(list)
    for reaction in (r for r in solution.reactions if r.combination in ultimate):
        found[reaction.support].append(reaction.force + reaction.moment)
    rows = []
    for support in given.supports:
        ranges = np.round([np.min(found[support.id], 0), np.max(found[support.id], 0)], 1).T.tolist()
        cells = (" to ".join(dict.fromkeys(map(number, pair))) for pair in ranges)
        rows.append((support.id, " ".join(support.holds), *cells))
    columns = (Column(key, 12, "right") for key in ("Fx", "Fy", "Fz", "Mx", "My", "Mz"))
    return table(
        "Design reactions, least to greatest (global, kN, kNm)",
        (Column("Support", 18), Column("Holds", 10), *columns),
        rows,
    )
