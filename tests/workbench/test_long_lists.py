"""Long lists of forces and loads, which a document keeps packed."""

import FreeCAD
import pytest

import kingpost
from builders import assert_same_results, strut_joint
from documents import many_combinations, named, opened, result_of
from freecad.kingpost.document.force_editing import write_forces
from freecad.kingpost.document.reading import read_model
from freecad.kingpost.document.results import outcome_of
from freecad.kingpost.objects.basis import basis_of
from freecad.kingpost.objects.connector import LOADS


@pytest.fixture
def document():
    return opened(many_combinations())


def test_they_are_read_saved_and_opened_whole(document, tmp_path):
    model = kingpost.Model(**many_combinations())
    assert len(named(document, "strut").PropertiesList) < 200
    document.saveAs(path := str(tmp_path / "long.FCStd"))
    FreeCAD.closeDocument(document.Name)
    read = read_model(reopened := FreeCAD.openDocument(path))
    assert read.members[0].forces == model.members[0].forces
    assert read.fastener_groups[0].loads == model.fastener_groups[0].loads
    assert_same_results(kingpost.check(model), result_of(reopened))
    assert [obj.FormatVersion for obj in named(reopened, "strut", "bolts", "front")] == [3, 3, 2]


def test_they_follow_renamed_parts_and_combinations(document):
    named(document, "strut").Label, basis_of(document).Combination60_Id = "tie", "Storm"
    governing = result_of(document).verdict("bolts").governing
    assert (governing.combination, governing.part, governing.status) == ("Storm", "tie", "fail")


def test_the_count_hides_rows_and_adds_rows(document):
    bolts = named(document, "bolts")
    bolts.LoadCount = 59
    (lacking, *_) = (check for check in result_of(document).checks if check.rule == "connection.loads")
    assert (lacking.status, "ULS 60" in lacking.message) == ("not_checked", True)
    basis_of(document).CombinationCount = bolts.LoadCount = 61
    bolts.Load61_Combination, bolts.Load61_Fx = "Combination 61", "-99 kN"
    result_of(document)
    loads = read_model(document).fastener_groups[0].loads
    assert [(load.force[0], load.on) for load in loads[-2:]] == [(-59, ("strut",)), (-99, ("strut",))]
    LOADS.unpack(bolts)
    result_of(document)
    assert (read_model(document).fastener_groups[0].loads, bolts.Load60_Fx.Value) == (loads, -59e6)


def test_shorter_and_longer_lists_replace_them_and_are_undone(document):
    strut = named(document, "strut")
    long = read_model(document).members[0].forces
    for forces in (long[:3], long[:200], long[:2]):
        document.openTransaction("Forces")
        write_forces(strut, forces)
        document.commitTransaction()
        assert strut.Proxy.record(strut).forces == forces
    for forces in (long[:200], long[:3], long):
        document.undo()
        assert strut.Proxy.record(strut).forces == forces


@pytest.mark.parametrize("text", ["", "[1]", '{"N": [1]}', '{"N": 3}'])
def test_a_damaged_list_passes_nothing(document, text):
    named(document, "strut").ForcePacked = text
    document.recompute()
    assert '"strut": ForcePacked: is damaged' in outcome_of(document).reason


def stations(count, N):
    return [kingpost.Forces(combination="ULS", x=1635 * n / (count - 1), N=N) for n in range(count)]


def test_rows_that_an_expression_uses_are_never_left_behind():
    document = opened(strut_joint(30))
    strut, bolts = named(document, "strut", "bolts")
    bolts.setExpression("Load1_Fx", f"-{strut.Name}.Force1_N")
    write_forces(strut, stations(51, 300))
    assert (result_of(document).verdict("bolts").status, bolts.Load1_Fx.Value) == ("fail", -300e6)
    with pytest.raises(kingpost.InputError, match='"bolts" may use the rows'):
        write_forces(strut, stations(501, 30))
    assert strut.Proxy.record(strut).forces == tuple(stations(51, 300))


def test_packing_takes_the_old_rows_away_and_undoing_brings_them_back():
    document = opened(strut_joint(30))
    strut, document.UndoMode = named(document, "strut"), 1
    before = strut.Proxy.record(strut).forces
    document.openTransaction("Forces")
    write_forces(strut, stations(501, 300))
    document.commitTransaction()
    assert (hasattr(strut, "Force1_N"), len(strut.Proxy.record(strut).forces)) == (False, 501)
    document.undo()
    assert strut.Proxy.record(strut).forces == before


def test_unpacking_keeps_the_rows_that_the_count_hides(document):
    bolts = named(document, "bolts")
    before, bolts.LoadCount = bolts.Proxy.record(bolts).loads, 6
    LOADS.unpack(bolts)
    assert bolts.Proxy.record(bolts).loads == before[:6]
    bolts.LoadCount = len(before)
    assert bolts.Proxy.record(bolts).loads == before


def test_a_result_expires_through_a_chain_of_linked_documents(tmp_path):
    first = opened(strut_joint(30) | {"plates": [], "fastener_groups": []})
    first.saveAs(str(tmp_path / "first.FCStd"))
    target = strut = named(first, "strut")
    for number in (1, 2):
        last = opened(strut_joint(30))
        last.saveAs(str(tmp_path / f"{number}.FCStd"))
        link = last.addObject("App::Link", "Link")
        link.LinkedObject, link.Placement.Base, target = target, FreeCAD.Vector(0, 3000 * number, 0), link
        assert result_of(last).checks
    strut.Force1_N = "3000 kN"
    assert outcome_of(last).result is None
