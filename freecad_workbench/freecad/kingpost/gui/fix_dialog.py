"""The command that designs a joint, and offers the best few."""

from collections.abc import Callable
from functools import cache
from html import escape
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

import kingpost
from freecad.kingpost.document import results
from freecad.kingpost.document.instances import owner
from freecad.kingpost.document.proposals import apply_proposal, requests_of
from freecad.kingpost.gui.files import checked
from freecad.kingpost.gui.svg_view import SvgView
from freecad.kingpost.gui.waiting import CancelledError, progress
from freecad.kingpost.gui.words import plain_label, tr
from kingpost.checks.result import STATUSES
from kingpost.designing.case import groups_of, own_ids
from kingpost.designing.joints import Designer, named
from kingpost.designing.limits import Limits, Lock
from kingpost.model.assemblies import Assembly, assemblies
from kingpost.reports.advice.proposals import drawing_of, proposal_drawing
from kingpost.reports.calculation.likeness import Likeness
from kingpost.reports.proposals import weight_text
from kingpost.reports.wording import STATUS_WORDS, utilisation_text

SIZE = 1400, 700


def selected_ids(document: Any) -> set[str]:
    ids = results.outcome_of(document).ids
    return {name for obj in FreeCADGui.Selection.getSelection() for name in ids.get(owner(obj).Name, ())}


def listing(name: str, *titles: str) -> QtGui.QTreeWidget:
    table = QtGui.QTreeWidget(objectName=name, rootIsDecorated=False)
    table.setStyleSheet("QTreeView::item { padding: 2px 12px 2px 0 }")
    table.setHeaderLabels(list(titles))
    table.header().setSectionResizeMode(QtGui.QHeaderView.ResizeToContents)
    return table


def try_applying(document: Any, title: str, apply: Callable[[], None], hint: str = "") -> str:
    """Returns why nothing was changed, or nothing. The hint follows a refusal."""
    try:
        with progress(title):
            # A cancelled attempt leaves the results out of date.
            results.check_document(document)
            apply()
    except CancelledError:
        return tr("Cancelled. Nothing was changed.")
    except kingpost.InputError as error:
        return f"{error}{hint}"
    return ""


def say(label: QtGui.QLabel, text: str, is_bold: bool = False) -> None:
    label.setText(text)
    label.setStyleSheet("font-weight: bold" * is_bold)


def fix() -> None:
    model, result = checked()
    chosen, joints = selected_ids(FreeCAD.ActiveDocument), [j for j in assemblies(model) if groups_of(j)]
    if not joints:
        raise kingpost.InputError(tr("There are no bolts or dowels to design. Connect some members first."))

    order = {group.id: number for number, group in enumerate(model.fastener_groups)}

    def urgency(joint: Assembly) -> tuple[bool, bool, int, int]:
        rank, place = -STATUSES.index(result.verdict(*joint.own_ids).status), order[groups_of(joint)[0].id]
        return chosen.isdisjoint(joint.own_ids), chosen.isdisjoint(joint.joined), rank, place

    dialog = FixDialog(FreeCAD.ActiveDocument, model, result, sorted(joints, key=urgency))
    dialog.open()
    # After the command has ended, so that its progress bar is not inside another.
    QtCore.QTimer.singleShot(0, dialog.search)


class FixDialog(QtGui.QDialog):  # type: ignore[misc]
    def __init__(
        self, document: Any, model: kingpost.Model, result: kingpost.Result, joints: list[Assembly]
    ) -> None:
        super().__init__(FreeCADGui.getMainWindow(), windowTitle=tr("Fix"), objectName="KingpostFix")
        self.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        self._document, self._model, self._result, self._joints = document, model, result, joints
        self._design = kingpost.JointDesign(())
        self._as_it_is = cache(lambda index: drawing_of(model, joints[index].name, result.checks))
        self._joint = QtGui.QComboBox(objectName="Joint")
        self._joint.addItems(
            [f"{j.name} ({STATUS_WORDS[result.verdict(*j.own_ids).status]})" for j in joints]
        )
        self._common = QtGui.QCheckBox(tr("Give like joints the same design"), objectName="Common")
        titles: dict[Lock, str] = {
            "diameter": tr("Diameter"),
            "grade": tr("Grade"),
            "pattern": tr("Pattern"),
            "position": tr("Position"),
            "plate": tr("Plate"),
        }
        self._locks = {lock: QtGui.QCheckBox(title, objectName=lock) for lock, title in titles.items()}
        self._table = listing("Proposals", tr("Proposal"), tr("Steel"), tr("Utilisation"))
        self._table.setFixedHeight(7 * self.fontMetrics().height())
        self._table.setMinimumWidth(30 * self.fontMetrics().height())
        self._remark, self._details = plain_label(), plain_label()
        self._remark.setObjectName("Remark")
        self._picture, self._caption = SvgView(), QtGui.QLabel(objectName="Caption")
        self._buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        self._buttons.button(QtGui.QDialogButtonBox.Ok).setText(tr("Apply"))
        self._arrange()
        self._joint.currentIndexChanged.connect(self._clear)
        for box in (self._common, *self._locks.values()):
            box.toggled.connect(self._clear)
        self._table.currentItemChanged.connect(self._show)
        self._buttons.accepted.connect(self._apply)
        self._buttons.rejected.connect(self.reject)
        self._clear()

    def _arrange(self) -> None:
        locks, form, left = QtGui.QHBoxLayout(), QtGui.QFormLayout(), QtGui.QVBoxLayout()
        for box in self._locks.values():
            locks.addWidget(box)
        search = QtGui.QPushButton(tr("Search"), autoDefault=False)
        search.clicked.connect(self.search)
        for title, part in (
            (tr("Joint"), self._joint),
            (tr("Lock"), locks),
            ("", self._common),
            ("", search),
        ):
            form.addRow(title, part)
        left.addLayout(form)
        for part in (self._remark, self._table, self._details):
            left.addWidget(part)
        left.addStretch()
        left.addWidget(self._buttons)
        whole, right = QtGui.QHBoxLayout(self), QtGui.QVBoxLayout()
        right.addWidget(self._caption)
        right.addWidget(self._picture, 1)
        whole.addLayout(left)
        whole.addLayout(right, 1)
        self.resize(QtCore.QSize(*SIZE).boundedTo(self.parentWidget().size() * 0.9))

    def search(self) -> None:
        self._clear()
        say(self._remark, tr("Searching..."))
        limits = Limits(locks=tuple(lock for lock, box in self._locks.items() if box.isChecked()))
        kind = Likeness(self._model).of_joint if self._common.isChecked() else None
        try:
            with progress(self.windowTitle()):
                designer = Designer(self._model, self._result, limits, kind, requests_of(self._document))
                self._list(designer.proposed(self._joints[self._joint.currentIndex()]))
        except CancelledError:
            say(self._remark, tr("Cancelled. Nothing was changed."))
        except kingpost.InputError as error:
            say(self._remark, str(error), is_bold=True)

    def _list(self, design: kingpost.JointDesign) -> None:
        self._design = design
        weight = tr("Its fasteners and plates now weigh {}.").format(weight_text(design.weight or 0))
        others = design.joints[1:]
        like = f" {tr('It stands for {} like joints.').format(len(design.joints))}" * bool(others)
        say(self._remark, (design.reason or weight) + like)
        self._remark.setToolTip(f"<p>{escape('; '.join(others))}</p>" * bool(others))
        for proposal in design.proposals:
            cells = proposal.summary, weight_text(proposal.weight), utilisation_text(proposal.utilisation)
            self._table.addTopLevelItem(QtGui.QTreeWidgetItem(list(cells)))
        self._table.setCurrentItem(self._table.topLevelItem(0))

    def _clear(self) -> None:
        self._design = kingpost.JointDesign(())
        self._table.clear()
        say(self._remark, tr("Press Search. Loads, design basis and timber stay as they are."))
        self._remark.setToolTip("")
        self._show()

    def _chosen(self) -> kingpost.Proposal | None:
        return dict(enumerate(self._design.proposals)).get(self._table.currentIndex().row())

    def _show(self) -> None:
        proposal = self._chosen()
        self._buttons.button(QtGui.QDialogButtonBox.Ok).setEnabled(bool(proposal))
        self._details.setText("\n\n".join(proposal.details) if proposal else "")
        self._caption.setText(tr("With this proposal") if proposal else tr("As it is now"))
        if proposal:
            self._picture.draw(proposal_drawing(self._model, self._design.joints[0], proposal))
        else:
            self._picture.draw(self._as_it_is(self._joint.currentIndex()))

    def _apply(self) -> None:
        proposal = self._chosen()
        assert proposal
        own = {name for joint in named(self._model, self._design.joints) for name in own_ids(joint)}
        document, title = self._document, self.windowTitle()
        may_move = bool(self._model.analysis) and not self._locks["position"].isChecked()
        hint = " " + tr("Fasteners that move change the forces, so locking Position may help.")
        why = try_applying(
            document, title, lambda: apply_proposal(document, proposal, own, title), hint * may_move
        )
        say(self._remark, why, is_bold=True)
        if not why:
            self.accept()
