"""The few elements that decide one object's shape."""

from contextlib import suppress

from freecad.kingpost.document.instances import elements_of, is_link
from freecad.kingpost.objects.element import Joining, joinings
from freecad.kingpost.objects.memory import depend_on, depend_on_users, remembered
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError
from kingpost.model.values import Element


@remembered
def neighbourhood(obj: DocumentObject) -> list[Element]:
    """The object, its connectors and all that they connect. Raises InputError for the object's own faults."""
    if is_a(obj, Joining):
        found, parts = [*_with_parts(obj)], obj.Proxy.linked(obj)
    else:
        found, parts = [*elements_of(obj)], [obj]
    for connector in dict.fromkeys(joining for part in parts for joining in joinings(part)):
        # A connector's fault is marked on the connector; its parts do without it.
        with suppress(InputError):
            found += _with_parts(connector)
            found += [
                copy for link in filter(is_link, depend_on_users(connector)) for copy in elements_of(link)
            ]
    return list({element.id: element for element in found}.values())


@remembered
def _with_parts(connector: DocumentObject) -> list[Element]:
    found = [*elements_of(connector)]
    for part in connector.Proxy.linked(connector):
        depend_on(part)
        elements = elements_of(part)
        if [element.id for element in elements] != [part.Label]:
            raise InputError(
                f'"{connector.Label}": "{part.Label}" is not one Kingpost part; declare it timber or steel'
            )
        found += elements
    return found
