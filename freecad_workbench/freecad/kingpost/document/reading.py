"""A document as a model."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

from freecad.kingpost.document.instances import elements_of, finished, is_link
from freecad.kingpost.document.loading import read_analysis
from freecad.kingpost.document.unfollowed import refuse_unfollowed
from freecad.kingpost.objects.basis import basis_model, basis_of
from freecad.kingpost.objects.loading import Loading
from freecad.kingpost.objects.packing import PACKED_VERSION
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.roster import roster
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError, Model
from kingpost.errors import newer_format
from kingpost.model.loading import Analysis
from kingpost.model.structure import in_lists, with_changed
from kingpost.model.values import Element

SETTLED = ["Up-to-date"], ["Expanded"]


def read_model(document: Any) -> Model:
    """Raises InputError, with the label of the object at fault."""
    return Reader().read(document)


class Reader:
    """It validates again only what has changed. `ids` are the elements of each object, by its Name."""

    def __init__(self) -> None:
        self.ids: dict[str, list[str]] = {}
        self._elements: dict[DocumentObject, tuple[Element, ...]] = {}
        self._basis = self._model = Model()

    def read(self, document: Any, is_settled: bool = False) -> Model:
        """`is_settled` vouches that every object is recomputed and without error. Raises InputError."""
        elements = _elements_by_object(document)
        if not is_settled:
            _require_recomputed(document, elements)
        analysis, basis = _analysis(document, elements), basis_model(document)
        changed = self._changed(elements)
        if changed is None or basis is not self._basis or analysis or self._model.analysis:
            model = replace(basis, analysis=analysis, **in_lists(chain.from_iterable(elements.values())))
        else:
            model = with_changed(self._model, changed)
        if changed is None:
            self.ids = {obj.Name: [element.id for element in own] for obj, own in elements.items()}
        self._elements, self._basis, self._model = elements, basis, model
        return model

    def _changed(self, elements: Mapping[DocumentObject, tuple[Element, ...]]) -> list[Element] | None:
        """None unless the same objects stand for elements of the same ids and kinds."""
        if list(elements) != list(self._elements):
            return None
        changed: list[Element] = []
        for new, old in zip(elements.values(), self._elements.values(), strict=True):
            if new is not old:
                if [(e.id, type(e)) for e in new] != [(e.id, type(e)) for e in old]:
                    return None
                changed += new
        return changed


def _elements_by_object(document: Any) -> dict[DocumentObject, tuple[Element, ...]]:
    everything = roster(document)
    for obj in everything.foreign:
        _refuse_newer(obj)
        if (
            obj.TypeId.endswith("FeaturePython")
            and "FormatVersion" in obj.PropertiesList
            and {"BuiltFrom", "Place", "CaseCount"} & {*obj.PropertiesList}
        ):
            raise InputError(
                f'"{obj.Label}" has lost its Kingpost code; it may have been saved without the workbench'
            )
    found = {obj: elements for obj in everything.objects if (elements := elements_of(obj, as_cut=True))}
    refuse_unfollowed(document, found)
    return found


def _require_recomputed(document: Any, found: Collection[DocumentObject]) -> None:
    if not document.OutList and all(obj.State in SETTLED for obj in roster(document).objects):
        return
    # A link whose file is missing has no elements, but what it stood for must not go unnoticed.
    roots = [*map(finished, found), *filter(is_link, document.Objects), *filter(None, [basis_of(document)])]
    needed = dict.fromkeys(other for root in roots for other in (root, *root.OutListRecursive))
    for obj in needed:
        if "Invalid" in obj.State:
            raise InputError(f'"{obj.Label}" has an error: {obj.getStatusString()}')
    for obj in needed:
        if "Touched" in obj.State:
            raise InputError(f'"{obj.Label}" has changed; recompute the whole document')


def _refuse_newer(obj: DocumentObject) -> None:
    """A newer kind of object has no class here, and would be left out without a word."""
    version = getattr(obj, "FormatVersion", None)
    is_newer = (
        isinstance(version, int) and version > PACKED_VERSION and not obj.TypeId.startswith("App::Link")
    )
    if is_newer and "Kingpost" in obj.getDocumentationOfProperty("FormatVersion"):
        raise InputError(f'"{obj.Label}" {newer_format(obj.FormatVersion, PACKED_VERSION)}')


def _analysis(document: Any, elements: Collection[DocumentObject]) -> Analysis | None:
    analysis = read_analysis(document)
    links = (obj for obj in roster(document).foreign if analysis and obj.TypeId.startswith("App::Link"))
    for link in (
        obj for obj in links if obj in elements or any(is_a(o, Loading) for o in obj.OutListRecursive)
    ):
        raise InputError(f'"{link.Label}" is a link, whose copies the analysis would miss; use real copies')
    return analysis
