"""Deflections, typed or worked out from the loads on a span."""

from collections.abc import Iterator

from kingpost.checks.design import Design
from kingpost.checks.result import Check
from kingpost.checks.subject import Subject, Worst
from kingpost.checks.workings import service
from kingpost.eurocode import factors
from kingpost.eurocode import members as ec5
from kingpost.model.members import Member
from kingpost.model.span import Deflection


def check_deflection(design: Design, member: Member) -> Iterator[Check]:
    subject, k_def = design.subject(member.id), factors.k_def(design.model.settings.service_class)
    if member.deflection:
        yield from _typed(subject, member.deflection, member.length, k_def)
    if span := member.span:
        length = member.length - 2 * span.inset
        for rule, creep, span_ratio in (
            ("member.deflection", k_def, span.span_ratio),
            ("member.deflection_inst", 0, span.instantaneous_ratio),
        ):
            stations, movements = design.span(member)[0].deflections(creep)
            x = float(stations[movements.argmax()])
            working = (
                f"By virtual work with bending, shear and axial force, against {length:g} / {span_ratio:g}"
            )
            values = {"x": x, "k_def": creep}
            source = f"at x = {x:.0f} mm, integrated by virtual work with bending, shear and axial force"
            steps = service.deflection("w_fin" if creep else "w_inst", source, length, span_ratio, creep)
            worst = Worst(movements.max(), length / span_ratio)
            yield subject.resistance(rule, worst, "mm", working, values, steps=steps)


def _typed(subject: Subject, given: Deflection, length: float, k_def: float) -> Iterator[Check]:
    terms = given.w_G, given.w_Q, given.psi_2, k_def
    worst = Worst(ec5.final_deflection(*terms), length / given.span_ratio)
    working = f"w_fin = {given.w_G:g} (1 + {k_def:g}) + {given.w_Q:g} (1 + {given.psi_2:g} x {k_def:g})"
    values = {"k_def": k_def, "w_quasi_permanent": ec5.quasi_permanent_deflection(*terms)}
    steps = service.typed_deflection(given, length, given.span_ratio, k_def)
    yield subject.resistance("member.deflection", worst, "mm", working, values, steps=steps)
    if given.instantaneous_ratio:
        worst = Worst(given.w_G + given.w_Q, length / given.instantaneous_ratio)
        steps = service.typed_deflection(given, length, given.instantaneous_ratio, 0)
        yield subject.resistance(
            "member.deflection_inst", worst, "mm", f"w_inst = {given.w_G:g} + {given.w_Q:g}", steps=steps
        )
