"""IFC GlobalIds, made without ifcopenshell so that objects get theirs where it is not installed."""

from string import ascii_lowercase, ascii_uppercase, digits
from uuid import UUID, uuid4, uuid5

from kingpost.model.values import Element

ALPHABET = digits + ascii_uppercase + ascii_lowercase + "_$"
NAMESPACE = UUID("5c1f0a52-7a0e-4d0b-9c67-3b8f6d1e42a9")


def new_id() -> str:
    return _compressed(uuid4())


def derived_id(*names: str) -> str:
    """The same names always give the same GlobalId."""
    return _compressed(uuid5(NAMESPACE, "\n".join(names)))


def global_id_of(element: Element, model_name: str) -> str:
    return element.global_id or derived_id(model_name, element.id)


def uuid_of(global_id: str) -> UUID:
    return UUID(int=sum(ALPHABET.index(letter) << 6 * place for place, letter in enumerate(global_id[::-1])))


def _compressed(uuid: UUID) -> str:
    return "".join(ALPHABET[uuid.int >> shift & 63] for shift in range(126, -1, -6))
