"""A document as a model."""

from dataclasses import replace
from typing import Any

from freecad.kingpost.document.instances import elements_of, finished
from freecad.kingpost.objects.basis import basis_model
from freecad.kingpost.objects.proxy import Proxy, is_a
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError, Model
from kingpost.model.structure import in_lists
from kingpost.model.values import Element


def read_model(document: Any) -> Model:
    """Raises InputError, with the label of the object at fault."""
    return model_of(document, elements_by_object(document))


def elements_by_object(document: Any) -> dict[DocumentObject, list[Element]]:
    found = {}
    for obj in document.Objects:
        if (
            obj.TypeId.endswith("FeaturePython")
            and {"FormatVersion", "BuiltFrom"} <= {*obj.PropertiesList}
            and not is_a(obj, Proxy)
        ):
            raise InputError(
                f'"{obj.Label}" has lost its Kingpost code; it may have been saved without the workbench'
            )
        if elements := elements_of(obj, as_cut=True):
            found[obj] = elements
    needed = dict.fromkeys(other for last in map(finished, found) for other in (last, *last.OutListRecursive))
    for obj in needed:
        if "Invalid" in obj.State:
            raise InputError(f'"{obj.Label}" has an error: {obj.getStatusString()}')
    for obj in needed:
        if "Touched" in obj.State:
            raise InputError(f'"{obj.Label}" has changed; recompute the whole document')
    return found


def model_of(document: Any, elements: dict[DocumentObject, list[Element]]) -> Model:
    return replace(basis_model(document), **in_lists(e for listed in elements.values() for e in listed))
