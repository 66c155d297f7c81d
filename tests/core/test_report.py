"""The calculation report, as an HTML parser reads it."""

import re
from ast import literal_eval
from dataclasses import replace

import numpy as np
import pytest
from lxml import html

import kingpost
from builders import (
    dead,
    forces,
    girder,
    group,
    model,
    random_rotation,
    rectangle,
    span,
    steel,
    strut_joint,
    timber,
    transformed,
    written,
)
from frames import acting, bar, framed, held
from kingpost.checks.rules import RULES
from kingpost.cli import main
from kingpost.geometry.scene import Scene
from kingpost.reports.calculation.typesetting import formula, number
from kingpost.reports.wording import utilisation_text
from kingpost.shop.positions import positions

NASTY = '=Brücke "Süd" </style><script>x</script> &amp; \\'


def reported(model, folder):
    result = kingpost.report(model, folder / "report.html")
    return result, html.fromstring((folder / "report.html").read_bytes())


def rows(page):
    return [[cell.text_content() for cell in row] for row in page.iter("tr")]


def two_joints(first, second):
    """The second is turned and lies elsewhere."""
    other = transformed(second, random_rotation(np.random.default_rng(3)), (9000, 0, 0))
    text = re.sub(r"'(strut|front|back|bolts)'", r"'\1 B'", repr(other))
    other = literal_eval(text)
    lists = {key: [*first[key], *other[key]] for key in ("members", "plates", "fastener_groups")}
    return kingpost.Model(**{k: v for k, v in first.items() if k not in ("format", "version")} | lists)


@pytest.mark.parametrize("name", ["frame-as-published", "roof-beams", "built-up"])
def test_nothing_that_does_not_pass_is_missing_and_each_rule_is_worked_at_its_worst(name, tmp_path):
    result, page = reported(kingpost.example(name), tmp_path)
    text = page.text_content()
    summary = text[: text.index("3  Basis")]
    assert all(check.message in summary for check in result.checks if check.status != "pass")
    for rule in {check.rule for check in result.checks if check.utilisation is not None}:
        worst = max(check.utilisation or 0 for check in result.checks if check.rule == rule)
        titles = page.xpath("//h4[contains(text(), $title)]", title=f"  {RULES[rule].title}  ")
        conclusions = [title.getnext().getnext().findtext(".//b") for title in titles]
        assert utilisation_text(worst) in conclusions, rule
    anchors = {f"#{anchor}" for anchor in page.xpath("//@id")}
    assert set(page.xpath("//@href | //@src")) <= anchors


def test_a_step_reads_as_formula_numbers_and_clause(tmp_path):
    _, page = reported(kingpost.example("frame-as-published"), tmp_path)
    lines = [" | ".join(row).replace("\xa0", " ") for row in rows(page)]
    dot, gamma = "\N{MIDDLE DOT}", "\N{GREEK SMALL LETTER GAMMA}"
    assert f"fv,d = kmod {dot} fv,k / {gamma}M = 0.9 {dot} 3.2 / 1.3 = 2.215 MPa | (2.14)" in lines
    assert len(page.xpath("//figure")) == 1 + 5


def test_like_joints_share_a_section_that_shows_the_worse(tmp_path):
    result, page = reported(two_joints(strut_joint(force=20), strut_joint(force=90)), tmp_path)
    assert [title.text_content() for title in page.iter("h3")] == [
        "4.1  strut, and 1 like it",
        "5.1  Joint of strut, and 1 like it",
    ]
    statuses = {row[0]: row[-1] for row in rows(page)}
    assert [statuses[name] for name in ("Joint of strut", "Joint of strut B", "5.1")] == [
        "pass",
        "FAIL",
        "FAIL",
    ]
    lateral = [row for row in rows(page) if row[0].startswith("5.1.") and row[1] == "Lateral capacity"]
    assert [row[2:4] for row in lateral] == [["strut B at bolts B", f"{90 / 4 / 2:.2f} kN"]]
    assert (len(page.xpath("//figure")), result.status) == (1 + 1, "fail")


@pytest.mark.parametrize("change", [{"diameter": 16}, {"grade": "8.8"}, {"plate": 10}])
def test_unlike_joints_do_not(change, tmp_path):
    _, page = reported(two_joints(strut_joint(), strut_joint(**change)), tmp_path)
    assert [title.text_content()[:3] for title in page.iter("h3")] == ["4.1", "5.1", "5.2"]


def test_users_text_stays_text(tmp_path):
    data = strut_joint(force=90)
    for old in ("strut", "bolts", "ULS", "front"):
        data = literal_eval(repr(data).replace(f"'{old}'", repr(NASTY + old)))
    model = replace(kingpost.load(written(data, tmp_path / "m.json")), name=NASTY, description=NASTY)
    _, page = reported(model, tmp_path)
    assert (page.findtext(".//h1"), page.findtext(".//title")) == (NASTY, f"{NASTY}: calculation report")
    assert (len(page.xpath("//style")), page.xpath("//script")) == (1, [])
    assert [f"{NASTY}ULS", "short", "0.9"] in rows(page)


def test_every_override_and_the_analysis_show(tmp_path):
    model = framed(
        [bar("b", (0, 0, 0), (2000, 0, 0))], [held((0, 0, 0), name="wall")], [acting("b", "line", 5)]
    )
    overrides = {"gamma_M_timber": 1.1, "k_h": False}
    _, page = reported(replace(model, settings={"overrides": overrides}), tmp_path)
    for words in ("Override: gamma_M_timber = 1.1", "Override: k_h = false", 'Own class "stiff in shear"'):
        assert words in page.text_content()
    minus = "\N{MINUS SIGN}"
    assert ["wall", "x y z rx ry rz", "0", "0", "10 to 13.5", "0", f"{minus}13.5 to {minus}10", "0"] in rows(
        page
    )


def test_an_empty_model_does_not_pass(tmp_path):
    _, page = reported(kingpost.Model(), tmp_path)
    assert page.find_class("verdict")[0].text.startswith("INCOMPLETE")


def test_the_command_keeps_its_exit_status_and_its_inputs(tmp_path, capsys):
    model, out = written(strut_joint(force=90), tmp_path / "m.json"), tmp_path / "r.html"
    assert main(["check", str(model), "--report", str(out)]) == 1
    assert main(["check", str(model), "--report", str(model)]) == 2
    assert main(["check", str(model), "--report", str(out), "--json", str(out)]) == 2
    out.write_bytes(before := b"issued")
    assert main(["check", str(model), "--report", str(out), "--json", str(tmp_path / "no/r.json")]) == 2
    out.chmod(0o444)
    assert main(["check", str(model), "--report", str(out)]) == 2
    assert "read-only" in capsys.readouterr().err
    assert out.read_bytes() == before


def test_typesetting():
    assert formula("f_t,0,d^2 * 10^(-3)") == "f<sub>t,0,d</sub><sup>2</sup> \xb7 10<sup>\u22123</sup>"
    assert formula("min(beta_c, a<b)") == "min(\u03b2<sub>c</sub>, a&lt;b)"
    assert [number(value) for value in (0.69231, 123456.7, -1e-12, 1200.0)] == [
        "0.6923",
        "123457",
        "0",
        "1200",
    ]


def test_a_member_without_a_grade_shows_no_strength_and_cannot_be_ordered(tmp_path):
    model = kingpost.load(written(strut_joint(), tmp_path / "m.json"))
    model = replace(model, members=[replace(model.members[0], material="")])
    _, page = reported(model, tmp_path)
    assert "no grade, " in page.text_content()
    assert "GL24h" not in page.text_content()
    with pytest.raises(kingpost.InputError, match='"strut": has no grade'):
        kingpost.export_shop(model, tmp_path / "shop")


def test_like_joints_with_other_cuts_or_arcs_get_drawings_of_their_own(tmp_path):
    cut, rounded = (
        strut_joint(strut={"cuts": [{"point": [-100, 0, 0], "normal": [-1, 0, 0.5]}]}),
        strut_joint(),
    )
    for plate in rounded["plates"]:
        plate["outline"] = [[*corner, 60 * (number == 1)] for number, corner in enumerate(plate["outline"])]
    for other in (cut, rounded):
        _, page = reported(two_joints(strut_joint(), other), tmp_path)
        assert page.text_content().count("Drawn: ") == 2


def test_poles_with_other_slots_are_other_positions(tmp_path):
    def slotted(thickness):
        pole = timber("strut", 200, depth=200, shape={"type": "round"})
        dowels = group(["strut", "front"], [], [[0, -25], [0, 25]], kind="dowel")
        return model(pole, steel("front", thickness, rectangle(-300, 95, -70, 70)), fastener_groups=[dowels])

    for thickness, count in ((8, 1), (20, 2)):
        both = two_joints(slotted(8), slotted(thickness))
        assert sum(p.article.kind == "timber" for p in positions(both, Scene(both.elements))) == count


def test_advice_comes_last_on_request_and_changes_nothing_before_it(tmp_path):
    shape = {"type": "double_tapered", "apex_depth": 700}
    roof = girder(
        8000, 160, 400, id="roof", shape=shape, span=span(dead(q=4)), start=[0, 5000, 0], end=[8000, 5000, 0]
    )
    data = strut_joint(force=90, strut={"forces": forces(N=-90)})
    path = written(data | {"members": [*data["members"], roof]}, tmp_path / "m.json")
    plain, advised = tmp_path / "plain.html", tmp_path / "advised.html"
    assert main(["check", str(path), "--report", str(plain)]) == 1
    assert main(["check", str(path), "--report", str(advised), "--advice"]) == 1
    before, after = advised.read_text("utf-8").split('<h2 class="page">6  Advice</h2>')
    assert plain.read_text("utf-8") == before + "</body>\n</html>\n"
    for words in ("is advice", "Proposal", "Stress field: roof", "Column: strut", "Durability"):
        assert words in after
    assert main(["check", str(path), "--advice"]) == 2
