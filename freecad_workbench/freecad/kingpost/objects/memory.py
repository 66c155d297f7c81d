"""What has been read from documents, kept until something changes that it was read from.

A stale record would be a false pass. So remembered work changes nothing, and reaches other objects only
through other remembered work or after one of the `depend_on` functions. Its values must not be changed.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, TypeVar, cast

from freecad.kingpost.placements import DocumentObject
from kingpost.memo import Memo

Work = TypeVar("Work", bound=Callable[..., Any])
OF_RESULTS = {"Status", "Utilisation", "Governing"}
OF_SHAPE = {"Shape", "BuiltFrom"}
WITHOUT_EFFECT = {*OF_RESULTS, "Visibility", "Label2", "ColourByUtilisation", "_GroupTouched"}
ANYTHING, CONTAINERS, ROSTER = ("anything", None), ("containers", None), ("roster", None)


class _Memory:
    def __init__(self) -> None:
        self.memo = Memo()
        self.earlier: dict[Any, dict[Any, Any]] = {}
        """Each object's last values. An equal one takes over their identity, which is quick to compare."""
        self.edited: set[DocumentObject] = set()
        self.stale: set[Any] = set()
        self.leaving: dict[DocumentObject, tuple[Any, str, set[Any]]] = {}
        """FreeCAD tells of a deletion beforehand, so what is read meanwhile must be forgotten once more."""

    def settle(self) -> None:
        """Put off until something is read, since one edit sets many properties."""
        stale, edited, self.stale, self.edited = self.stale, self.edited, set(), set()
        for obj, (document, name, keys) in list(self.leaving.items()):
            stale |= keys
            if not _is_in(document, name, obj):
                del self.leaving[obj]
                self.earlier.pop(obj, None)
        for obj in edited:
            # It may have been deleted since.
            with suppress(ReferenceError):
                stale |= _keys_of(obj)
                if obj.Document.Transacting:
                    self.edited.add(obj)
        self.memo.forget([*stale, ANYTHING])


def _is_in(document: Any, name: str, obj: DocumentObject) -> bool:
    try:
        return document.getObject(name) is obj
    except ReferenceError:
        return False


def _keys_of(obj: DocumentObject) -> set[Any]:
    return {("values", obj), ("shape", obj), *(("users", other) for other in obj.OutList)}


_memory = _Memory()


def remembered(work: Work) -> Work:
    """For a function or method whose one argument is an object or a document. Errors are not kept."""

    def worked_out(arguments: tuple[Any, ...]) -> Any:
        subject = arguments[-1]
        depend_on(subject)
        value, earlier = work(*arguments), _memory.earlier.setdefault(subject, {})
        earlier[work] = _as_before(value, earlier.get(work))
        return earlier[work]

    @wraps(work)
    def recall(*arguments: Any) -> Any:
        if (_memory.edited or _memory.stale or _memory.leaving) and not _memory.memo.working:
            _memory.settle()
        return _memory.memo.get((recall, arguments[-1]), lambda: worked_out(arguments))

    return cast(Work, recall)


def _as_before(value: Any, earlier: Any) -> Any:
    if value == earlier:
        return earlier
    if type(value) is type(earlier) is tuple and len(value) == len(earlier):
        return tuple(old if old == new else new for new, old in zip(value, earlier, strict=True))
    return value


def depend_on(*objects: DocumentObject) -> None:
    """On their properties, but for the shapes that Kingpost gives them."""
    for obj in objects:
        _memory.memo.read(("values", obj))


def depend_on_links(obj: DocumentObject) -> None:
    """On what it links to and the containers round them; on shapes only where it can take values from any."""
    _memory.memo.read(CONTAINERS)
    depend_on(*obj.OutList)
    if obj.ExpressionEngine or getattr(obj, "Source", None) or getattr(obj, "Sketch", None):
        found, waiting = {obj}, [obj]
        while waiting:
            for other in {*waiting.pop().OutList} - found:
                _memory.memo.read(("shape", other))
                found.add(other)
                waiting.append(other)


def depend_on_users(obj: DocumentObject) -> list[DocumentObject]:
    """On which objects link to it, and on their properties. Returns them."""
    _memory.memo.read(("users", obj))
    depend_on(*(users := list(dict.fromkeys(obj.InList))))
    return users


def depend_on_anything() -> None:
    _memory.memo.read(ANYTHING)


def depend_on_roster() -> None:
    """On which objects there are, and what kind each is."""
    _memory.memo.read(ROSTER)


def note_change(obj: DocumentObject, name: str) -> None:
    # A container's shape leaves out what is hidden.
    if name == "Visibility" or (name in OF_SHAPE and hasattr(obj, "FormatVersion")):
        _memory.stale.add(("shape", obj))
        return
    if name in WITHOUT_EFFECT:
        return
    _memory.edited.add(obj)
    if name == "Proxy":
        _memory.stale.add(ROSTER)
    elif name in ("Placement", "Group") and obj.hasExtension("App::GeoFeatureGroupExtension"):
        _memory.stale.add(CONTAINERS)


def forget_all() -> None:
    _memory.__init__()  # type: ignore[misc]


class Observer:
    """It listens while a document is opened or a step undone, too."""

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        note_change(obj, name)

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        _memory.stale |= {ROSTER, *(_memory.leaving.pop(obj)[2] if obj in _memory.leaving else ())}
        note_change(obj, "Placement")

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        is_container = obj.hasExtension("App::GeoFeatureGroupExtension")
        _memory.leaving[obj] = obj.Document, obj.Name, {*_keys_of(obj), ROSTER, *[CONTAINERS] * is_container}

    def slotDeletedDocument(self, document: Any) -> None:
        forget_all()
