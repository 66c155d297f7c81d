"""Stress fields. The closed forms are those of Lekhnitskii, Anisotropic Plates."""

from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import kingpost
from builders import checked, forces, girder, live, model, record, span
from frames import acting, bar, framed, held
from kingpost.advice.stress_field.field import stress_field
from kingpost.drawing.contours import Scale, merged
from kingpost.geometry.piece import Piece
from kingpost.maths.polygons import cross_2d, signed_area
from kingpost.model.record import from_data
from kingpost.progress import reported_to
from kingpost.reports.advice.stress_field import blocks, scale_of
from kingpost.reports.calculation.blocks import Report
from kingpost.reports.calculation.page import as_html
from printed_beams import FOURTEEN, PSI, loaded_test_beam, printed_beam

E_0, E_90, G = 11500, 300, 650
COARSE = (60, 10)
CURVED = {"type": "curved", "inner_radius": 9000, "leg_slope": 15}


def field_of(beam, mesh=COARSE, **options):
    return stress_field(from_data(kingpost.Model, model(beam)), "beam", mesh=mesh, **options)


def stations(*rows):
    return [{"combination": "ULS", "x": x, "N": N, "Vz": V, "My": M} for x, N, V, M in rows]


def peak(field, kind, cause=""):
    return next(peak for peak in field.peaks if (peak.kind, peak.cause) == (kind, cause))


def error(found, exact):
    return np.abs(found - exact).max() / np.abs(exact).max()


def carried(field, member, x):
    """N, V and M in kN and kNm, from the stresses in a section."""
    form = member.form
    s, t = form.place(field.points)
    table = np.column_stack([s - form.section(x) - 1e-3, t, field.along, field.shear])
    first, second = table[field.triangles], table[np.roll(field.triangles, 1, axis=1)]
    crosses = first[..., 0] * second[..., 0] < 0
    first, second = first[crosses], second[crosses]
    ends = (first + first[:, :1] / (first - second)[:, :1] * (second - first)).reshape(-1, 2, 4)
    areas = member.width * np.ptp(ends[..., 1], axis=1) / 2
    _, t, along, shear = np.moveaxis(np.array([[0.7887, 0.2113], [0.2113, 0.7887]]) @ ends, -1, 0)
    lever = form.depth(form.section(x)) / 2 - t
    return [(areas @ own).sum() for own in (along / 1e3, -shear / 1e3, along * lever / 1e6)]


@pytest.mark.parametrize("radius", [1000, 6000])
def test_it_converges_to_the_curved_bar_in_pure_bending(radius):
    b, h, k = 100, 500, sqrt(E_0 / E_90)
    powers, edges = np.array([0, k - 1, -k - 1]), np.array([1, 1 + h / radius])
    # sigma_r is a sum of these powers of r that vanishes at both edges, and sigma_theta = d(r sigma_r)/dr.
    moments = -b * radius**2 * (powers + 1) / (powers + 2) * np.diff(edges[:, None] ** (powers + 2), axis=0)
    constants = np.linalg.solve(np.vstack([edges[:, None] ** powers, moments]), [0, 0, 50e6])
    chord = sqrt(3) * (radius + h / 2)
    bar = girder(chord, b, h, shape={"type": "arch", "rise": (radius + h / 2) / 2}, forces=forces(My=50))
    errors = []
    for mesh in ((25, 4), (50, 8), (200, 25)):
        apex = field_of(bar, mesh).apex
        terms = constants * (1 + apex.heights[:, None] / radius) ** powers
        errors.append((error(apex.along, terms @ (powers + 1)), error(apex.across, terms.sum(1))))
    assert (np.diff(errors, axis=0) < 0).all()
    assert max(errors[-1]) < 0.01


def test_it_converges_to_the_cantilever():
    beam, inertia = (
        girder(2000, 100, 400, forces=stations((0, 0, 30, -60), (2000, 0, 30, 0))),
        100 * 400**3 / 12,
    )
    errors = []
    for mesh in ((20, 4), (40, 8), (200, 25)):
        field = field_of(beam, mesh)
        u, v = field.points.T
        along, shear = 30e3 * (2000 - u) * v / inertia, -30e3 * (200**2 - v**2) / (2 * inertia)
        errors.append((error(field.along, along), error(field.shear, shear)))
    assert (np.diff(errors, axis=0) < 0).all()
    assert max(errors[-1]) < 0.01
    assert np.abs(field.across).max() < 0.005
    assert scale_of(field, "shear").levels[[0, -1]] == approx([-1, 1])
    assert not field.notes


def test_a_deep_beam_departs_from_beam_theory_as_its_shear_modulus_has_it():
    field, pressure = field_of(girder(4000, 100, 1000, span=span(live(q=20))), (80, 20)), 0.3
    is_middle = np.abs(field.points[:, 0] - 2000) < 1
    y = -field.points[is_middle, 1] / 1000
    plain, warping = 1.5 * pressure * 4**2 * y, pressure * (E_0 / G - 0.8) / 2 * (4 * y**3 - 0.6 * y)
    assert error(field.along[is_middle], plain + warping) < 0.01 < 0.1 < error(plain, plain + warping)
    assert error(field.across[is_middle], -pressure / 2 * (1 - 3 * y + 4 * y**3)) < 0.01


def test_a_small_round_hole_has_the_stress_concentration_of_an_orthotropic_plate():
    plate = girder(6000, 100, 2000, holes=[{"x": 3000, "diameter": 100}], forces=forces(N=200))
    field = field_of(plate, (60, 25))
    assert peak(field, "tension along").stress == approx(
        1 + sqrt(2 * (sqrt(E_0 / E_90) - 0.4) + E_0 / G), rel=0.02
    )
    assert peak(field, "compression across").stress == approx(sqrt(E_90 / E_0), rel=0.02)


def test_stiffer_outer_lamellas_draw_stress_as_in_a_transformed_section():
    beam = girder(
        6000, 100, 600, lamella=40, shape={"type": "double_tapered", "apex_depth": 600}, forces=forces(My=60)
    )
    apex, ratio = field_of(beam, outer_grade="GL32h", outer_lamellas=3).apex, 14200 / E_0
    core = 60e6 * (300 - apex.heights) / (100 * (360**3 + ratio * (600**3 - 360**3)) / 12)
    is_outer = np.abs(apex.heights.reshape(-1, 2).mean(1) - 300).repeat(2) > 180
    assert error(apex.along, core * np.where(is_outer, ratio, 1)) < 0.002


def test_a_tie_takes_the_thrust_that_virtual_work_gives():
    beam = girder(12000, 140, 600, shape=CURVED, span=span(live(q=10)))
    form, x = kingpost.Member(**beam).form, np.linspace(0, 12000, 2001)
    rise, turn = form.centre_line(x)[:, 1], form.turn(form.section(x))
    cosine, sine, steps = np.cos(turn), np.sin(turn), 6 / np.cos(turn)
    M, V = 15 * x * (12000 - x) / 2, 15 * (6000 - x)
    flexibility = 1 / np.array([E_0 * 140 * 600**3 / 12, E_0 * 140 * 600, G * 140 * 600 / 1.2])
    loaded, pulled = np.array([M, V * sine, V * cosine]), np.array([-rise, -cosine, sine])
    parting, closing = (flexibility @ (own * pulled) @ steps for own in (loaded, pulled))
    thrust = -parting / (closing + 12000 / (210e3 * pi * 24**2 / 4))
    field = field_of(beam, tie_diameter=24)
    assert field.thrust == approx(thrust / 1e3, rel=0.01)
    assert approx(max(M - thrust * rise, key=abs) / 1e6, rel=0.03) == field.apex.M
    assert field.apex.across.max() < field_of(beam).apex.across.max() / 2
    held = field_of(beam | {"span": span(live(q=10), thrust=True)})
    assert held.thrust == approx(-parting / closing / 1e3, rel=0.01)
    lifted = field_of(beam | {"span": span(live(q=-10))}, tie_diameter=24)
    assert lifted.thrust == 0


def documented(name):
    page = (Path(__file__).parents[2] / "docs/stress-fields.md").read_text("utf-8")
    return next(line for line in page.splitlines() if line.startswith(f"| {name} |")).split("|")[2:-1]


@pytest.mark.parametrize("name", FOURTEEN)
def test_the_fourteen_beams_bear_out_the_printed_findings_and_the_manual(name):
    beam = printed_beam(name)
    field, result = field_of(beam, (100, 16)), checked(model(beam))
    apex, tension = field.apex, record(result, "member.apex_tension")
    assert apex.eurocode_across == approx(tension.demand, abs=1e-9)
    assert apex.eurocode_along == approx(record(result, "member.apex_bending").demand)
    assert apex.across.max() <= apex.eurocode_across + 0.001
    assert (apex.across.max() > tension.capacity) == (name[0] == "S")
    x = np.linspace(0, 16000, 401)
    simple = (21 * x * (16000 - x) / 2 / (200 * kingpost.Member(**beam).sizes_at(x)[1] ** 2 / 6)).max()
    assert field.along.max() == approx(simple, rel=0.1)
    along = apex.along[0], apex.eurocode_along
    found = [*along, apex.across.max(), apex.eurocode_across, tension.capacity, field.along.max(), simple]
    assert found == approx([*map(float, documented(name))], rel=0.01, abs=0.003)


@pytest.mark.parametrize(
    ("depth", "width", "P", "E_0", "E_90"),
    [
        (42, 5.125, 52, 2.03e6, 56e3),
        (39, 5, 54, 1.46e6, 78e3),
        (27, 5.125, 24.8, 2.04e6, 44e3),
        (27, 5, 33, 1.53e6, 60e3),
    ],
)
def test_the_four_test_beams_are_as_in_the_manual(depth, width, P, E_0, E_90):
    beam = from_data(kingpost.Model, loaded_test_beam(depth, width, P / 1.5, E_0, E_90))
    field = stress_field(beam, "beam", mesh=(100, 16))
    _, printed_along, along, printed_across, across, eurocode = documented(f"{depth} x {width}")
    found = (
        np.array([peak(field, "tension along").stress, field.apex.across.max(), field.apex.eurocode_across])
        / PSI
    )
    assert found == approx([float(along), float(across), float(eurocode)], rel=0.015)
    assert found[0] == approx(float(printed_along), rel=0.125)
    if printed_across.strip():
        assert found[1] == approx(float(printed_across), rel=0.17)


def test_computed_forces_load_it_too():
    beam, load = bar("beam", (0, 0, 0), (3000, 0, 0)), acting("beam", "point", 10, x=3000)
    cantilever = framed([beam], [held((0, 0, 0))], [load])
    field = stress_field(cantilever, "beam", mesh=COARSE)
    assert carried(field, cantilever.members[0], 1000) == approx([0, 13.5, -27], abs=0.3)


def test_the_bands_tile_the_member_between_their_levels():
    field = field_of(
        girder(4000, 100, 400, forces=forces(My=32), holes=[{"x": 2000, "diameter": 100}]), (40, 8)
    )
    stresses = -field.points[:, 1] * 0.06
    scale = Scale.of(stresses)
    assert scale.levels.tolist() == [-10, -8, -6, -4, -2, 2, 4, 6, 8, 10]
    bands = scale.bands(field.points, field.triangles, stresses)
    areas = np.array([sum(map(signed_area, merged(pieces, 0.01))) for pieces in bands])
    assert areas[[0, 3, 7, 10]] == approx(4000 * 2 / 0.06, rel=1e-4)
    assert areas.sum() == approx(4000 * 400 - pi * 50**2, rel=1e-4)


def test_the_report_has_shaped_members_once_and_no_plain_ones():
    shaped = girder(3000, 100, 300, shape={"type": "double_tapered", "apex_depth": 500}, forces=forces(My=20))
    others = [shaped | {"id": "<twin>", "forces": forces(My=30)}, shaped | {"id": "plain", "shape": None}]
    moved = [
        beam | {"start": [0, y, 0], "end": [3000, y, 0]} for y, beam in zip((500, 1000), others, strict=True)
    ]
    beams = from_data(kingpost.Model, model(shaped, *moved))
    html = as_html(Report("", "", list(blocks(beams, kingpost.check(beams)))))
    assert (html.count("<h4>"), html.count("<figure>")) == (1, 3)
    assert "Stress field: &lt;twin&gt;, the worst of 2 alike" in html
    assert f"Eurocode, from M alone: {0.2 * (200 / 1500) * 30e6 / (100 * 500**2 / 6):.3f}" in html


def random_beam(random):
    shapes = [
        {"type": "straight"},
        {"type": "single_tapered", "end_depth": random.uniform(400, 1100)},
        {"type": "double_tapered", "apex_depth": random.uniform(700, 1200)},
        {"type": "curved", "inner_radius": random.uniform(2000, 5000), "leg_slope": random.uniform(5, 30)},
        {
            "type": "pitched_cambered",
            "apex_depth": 1100,
            "inner_radius": random.uniform(3000, 8000),
            "leg_slope": 12,
        },
    ]
    hole = random.choice(
        [{"diameter": 150}, {"length": 300, "height": 120, "corner_radius": random.choice([0, 25])}]
    )
    notch = {"x": 0, "length": random.uniform(300, 600), "depth": 150, "ramp": random.choice([0, 500])}
    cut = {"point": [9900, 0, 0], "normal": [1, 0, random.uniform(-0.8, 0.8)]}
    extras = {
        "holes": [hole | {"x": random.uniform(1500, 8500), "offset": 40}],
        "notches": [notch],
        "cuts": [cut],
    }
    chosen = {key: value for key, value in extras.items() if random.random() < 0.7}
    return girder(10000, 120, 600, shape=shapes[random.integers(5)], **chosen)


@pytest.mark.parametrize("seed", range(9))
def test_any_outline_is_filled_and_carries_its_typed_forces(seed):
    random = np.random.default_rng(seed)
    N, V, M = random.uniform(-1, 1, (3, 3)) * [[200], [40], [100]]
    x = [0, 6000, 10000]
    beam = random_beam(random) | {"forces": stations(*zip(x, N, V, M, strict=True))}
    field, member = field_of(beam, (100, 16)), kingpost.Member(**beam)
    first, second, third = field.points[field.triangles.T]
    assert cross_2d(second - first, third - first).sum() / 2 * 120 == approx(
        Piece(member).solid.volume, rel=3e-4
    )
    for at in (1200, 4000, 8800):
        typed = [np.interp(at, x, own) for own in (N, V, M)]
        assert carried(field, member, at) == approx(typed, abs=2)
    assert "distributed couples" in field.notes[0]


@pytest.mark.parametrize("seed", range(12, 16))
def test_any_outline_carries_the_loads_of_its_span(seed):
    loads = span(live(q=4), live(P=20, x=7000), inset=250)
    beam = random_beam(np.random.default_rng(seed)) | {"span": loads}
    field, member = field_of(beam, (100, 16)), kingpost.Member(**beam)
    reaction = 1.5 * (20 + 20 * 2.75 / 9.5)
    for at in (1200, 5000):
        assert carried(field, member, at)[2] == approx(
            reaction * (at - 250) / 1e3 - 3 * (at / 1e3) ** 2, rel=0.01
        )
    assert {"support", "point load"} <= {spot.cause for spot in field.spots}


def test_the_sides_of_a_jump_may_come_in_either_order():
    rows = [(0, 0, 10, 0), (3000, 0, 10, 30), (3000, 0, -30, 30), (4000, 0, -30, 0)]
    beam = girder(4000, 100, 300)
    field, swapped = (field_of(beam | {"forces": stations(*own)}) for own in (rows, rows[::-1]))
    assert swapped.shear == approx(field.shear)
    assert carried(field, kingpost.Member(**beam), 2500) == approx([0, 10, 25], abs=0.3)
    assert peak(field, "tension along", "jump in the forces").stress == approx(20, rel=0.1)
    assert not field.notes


def test_a_members_place_changes_nothing():
    typed = girder(
        4000,
        100,
        300,
        forces=forces(N=50, My=10),
        notches=[{"x": 1500, "length": 500, "depth": 40, "side": "top"}],
    )
    moved = typed | {"start": [5, 6, 7], "end": [5, 2406, 3207], "up": [1, 0, 0]}
    assert field_of(moved).across == approx(field_of(typed).across, abs=1e-5)


def test_only_the_marked_peaks_depend_on_the_mesh():
    machinings = {"notches": [{"x": 0, "length": 400, "depth": 150}], "holes": [{"x": 2500, "diameter": 200}]}
    beam = girder(6000, 140, 600, span=span(live(q=10), inset=100), **machinings)
    coarse, fine = (field_of(beam, mesh) for mesh in ((60, 12), (150, 30)))
    at_corner = [peak(field, "tension across", "sharp corner") for field in (coarse, fine)]
    assert at_corner[1].stress > 1.3 * at_corner[0].stress
    assert at_corner[1].point == approx([400, -150], abs=0.1)
    assert peak(fine, "tension along").stress == approx(peak(coarse, "tension along").stress, rel=0.02)


@pytest.mark.parametrize(
    ("changes", "options", "reason"),
    [
        (
            {"shape": {"type": "round"}, "depth": 140},
            {},
            'members "beam": a plane stress field cannot describe round',
        ),
        ({"material": ""}, {}, "has no grade"),
        ({"forces": []}, {}, "neither forces nor a span"),
        ({"holes": [{"x": x, "diameter": 200} for x in (2000, 2100)]}, {}, "holes must not touch each other"),
        ({"cuts": [{"point": [-10, 0, 0], "normal": [1, 0, 0]}]}, {}, "nothing is left"),
        (
            {"notches": [{"x": 900, "length": 99, "depth": 300, "side": side} for side in ("top", "bottom")]},
            {},
            "sever",
        ),
        ({}, {"combination": "UL"}, 'did you mean "ULS"'),
        ({}, {"tie_diameter": 20}, "a tie needs a span"),
        (
            {"forces": [], "span": span(live(q=1))},
            {"tie_diameter": float("nan")},
            "tie_diameter: must be between",
        ),
        ({}, {"outer_grade": "GL33h"}, "outer_grade: unknown timber class"),
        (
            {},
            {"outer_grade": "GL32h", "outer_lamellas": 7},
            "outer_lamellas: must be a whole number from 1 to 6",
        ),
        ({}, {"mesh": (2000, 400)}, "may have 40000"),
        ({}, {"mesh": (20.5, 4)}, "mesh, along the grain: must be a whole number"),
        ({}, {"mesh": 20}, "mesh: must be two counts"),
    ],
)
def test_refusals(changes, options, reason):
    with pytest.raises(kingpost.InputError, match=reason):
        field_of(girder(6000, 140, 600, forces=forces(My=10)) | changes, **options)


def test_it_can_be_cancelled():
    def cancel(stage, done, total):
        if stage.startswith("Solving") and done:
            raise KeyboardInterrupt

    with reported_to(cancel), pytest.raises(KeyboardInterrupt):
        field_of(girder(6000, 140, 600, forces=forces(My=10)))
