"""What an element is made of, as far as its file says so."""

import re
from dataclasses import dataclass
from typing import Any, Literal

from kingpost.errors import InputError
from kingpost.materials.timber import timber_class, timber_classes

NO_MATERIAL = "(no material)"
TIMBER_WORDS = re.compile(
    r"wood|timber|lumber|glulam|gluelam|holz|bois|legno|madera|madeira|hout|limtr|virke|liimapuu|drewno"
    r"|\b(?:bsh|kvh|lvl|trä|tre|træ|puu|spruce|pine|fir|larch|oak|beech|fichte|kiefer|lärche|eiche)\b"
)
OTHER_WORDS = re.compile(
    r"steel|stahl|staal|stål|acier|acciaio|acero|metal|alumin|concrete|b[eé]ton|hormig|calcestruzzo|masonry|brick"
    r"|\b(?:iron|glass|stone|s ?(?:235|275|355|420|460)\w*|c ?\d\d/\d\d)\b"
)
CLASS = re.compile(r"\b(?:gl ?\d\d ?[hc]|[cd] ?\d\d)\b")
# A class says little of a product that is made from it, or beside a second one.
UNCLEAR = re.compile(
    r"\b(?:clt|bsp|x-?lam|lvl|kerto|osb|plywood|gl ?\d\d|or|oder)\b|cross.?lam|sperrholz|furnier"
    r"|\b(?:gl ?\d\d ?[hc]|[cd] ?\d\d) ?[-/] ?(?:\d\d|[hc])\b"
)
STANDARD = re.compile(r"\b(?:en|din|sia|bs) ?\d{3,5}\b")
# Concrete has classes such as C30 too, but none of these.
ONLY_TIMBER = re.compile(r"\b(?:gl ?\d\d\w*|c ?(?:14|18|22|24|27))\b")


@dataclass(frozen=True)
class Substance:
    """`grade` is empty unless the file names exactly one known class."""

    name: str
    kind: Literal["timber", "other", "unknown"]
    grade: str


def substance_of(element: Any, is_kingposts: bool) -> Substance:
    from ifcopenshell.util.element import get_materials

    materials = [material for material in get_materials(element) if material]
    names = list(dict.fromkeys(" ".join((material.Name or "").split()) for material in materials))
    name, stated = " + ".join(filter(None, names)), [grade for m in materials for grade in _stated_grades(m)]
    categories = _words(" ".join(getattr(material, "Category", None) or "" for material in materials))
    words = _words(" ".join([name, *stated]))
    # "Steel-grey wood" may be either, unless its category tells.
    text = categories if TIMBER_WORDS.search(categories) or OTHER_WORDS.search(categories) else words
    is_timber = bool(stated or TIMBER_WORDS.search(text) or ONLY_TIMBER.search(text))
    is_other = bool(OTHER_WORDS.search(text))
    if is_timber == is_other or is_other:
        return Substance(name or NO_MATERIAL, "unknown" if is_timber == is_other else "other", "")
    if is_kingposts:  # an own class may be called anything, such as "GL24h, weakened"
        return Substance(name, "timber", name if name in timber_classes() else "")
    return Substance(name or NO_MATERIAL, "timber", _grade(words, stated) if len(names) == 1 else "")


def _stated_grades(material: Any) -> list[str]:
    if material.is_a(True).startswith("IFC2X3"):
        return []
    return [
        str(entry.NominalValue.wrappedValue)
        for properties in material.HasProperties
        if properties.Name == "Pset_MaterialWood"
        for entry in properties.Properties
        if entry.Name == "StrengthGrade" and getattr(entry, "NominalValue", None)
    ]


def _grade(words: str, stated: list[str]) -> str:
    classes, standards = ({found.replace(" ", "") for found in p.findall(words)} for p in (CLASS, STANDARD))
    if UNCLEAR.search(re.sub(r"(gl ?\d\d) ([hc])\b", r"\1\2", words)):
        return ""
    if len(classes) != 1 or len(standards) > 1 or not all(CLASS.search(_words(text)) for text in stated):
        return ""
    try:
        return timber_class(" ".join([*classes, *standards])).name
    except InputError:
        return ""


def _words(text: str) -> str:
    return text.lower().replace("_", " ")
