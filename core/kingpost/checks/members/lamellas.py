"""Whether glulam can be made of lamellas this thick."""

from collections.abc import Iterator

from kingpost.checks.design import Design
from kingpost.checks.members.strengths import bent_thickness
from kingpost.checks.result import Check
from kingpost.checks.workings.apex import curved_lamella
from kingpost.checks.workings.limits import maximum
from kingpost.eurocode import apex
from kingpost.model.members import Member


def check_lamellas(design: Design, member: Member) -> Iterator[Check]:
    subject, timber, form = design.subject(member.id), design.timber(member), member.form
    assumed, t = "" if member.lamella or member.deck else "assumed ", bent_thickness(member, timber)
    what = f'The {assumed}thickness of the lamellas of "{member.id}"'
    if form.is_curved:
        most = apex.thickest_curved_lamella(form.radius, timber.f_mk)
        steps = curved_lamella(form.radius, timber.f_mk)
        yield subject.at_most("member.lamella", f"{what}, bent to {form.radius:.0f} mm,", t, most, steps)
    if member.lamella and timber.family == "glulam":
        service_class = design.model.settings.service_class
        most = apex.thickest_lamella(service_class)
        steps = maximum("t", f"{most:g}", {}, f"service class {service_class}; EN 14080 Table I.2")
        yield subject.at_most("member.lamella", f"{what}, in service class {service_class},", t, most, steps)
