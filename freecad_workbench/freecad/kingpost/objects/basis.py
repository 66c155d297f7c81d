"""The one object that holds a document's settings, combinations, own timber classes and cable products."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, get_args

from freecad.kingpost import preferences
from freecad.kingpost.objects.fields import (
    AREA,
    CHOICE,
    DENSITY,
    FORCE,
    LENGTH,
    NUMBER,
    STRESS,
    SWITCH,
    TEXT,
    Field,
    Rows,
    only,
    when,
)
from freecad.kingpost.objects.memory import depend_on_links, depend_on_roster, remembered
from freecad.kingpost.objects.naming import Naming
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError, Model, OwnAnnex
from kingpost.errors import located
from kingpost.eurocode.annex import annexes
from kingpost.eurocode.factors import Duration
from kingpost.materials.cables import cable_products
from kingpost.materials.timber import timber_classes
from kingpost.model.record import from_data

NO_GRADE = "(no grade)"
OVERRIDES = ("gamma_M_timber", "gamma_M_connection", "k_cr", "k_h", "rope_effect")
STRESSES = (
    "f_mk",
    "f_t0k",
    "f_t90k",
    "f_c0k",
    "f_c90k",
    "f_vk",
    "E_0mean",
    "E_005",
    "E_90mean",
    "G_mean",
    "G_005",
)
OWN_ANNEX = (
    Field("OwnAnnex", None, SWITCH, "Own annex", "National choices of your own, in place of the annex's"),
    *only(
        when("OwnAnnex"),
        Field("AnnexTitle", "own_annex.title", TEXT, "Own annex", "Its name in the results", "Own annex"),
        *(
            Field(
                f"Annex_{key}",
                f"own_annex.{key}",
                NUMBER,
                "Own annex",
                f"{key}; 0 keeps the annex's",
                optional=True,
            )
            for key in (field.name for field in fields(OwnAnnex)[1:])
        ),
    ),
)
COMBINATIONS = Rows(
    "Combination",
    "combinations",
    "Combinations",
    "How many load combinations there are",
    (
        Field("Id", "id", TEXT, "", "The combination's name"),
        Field(
            "Duration",
            "duration",
            CHOICE,
            "",
            "Duration of its shortest action",
            "medium",
            choices=get_args(Duration),
        ),
    ),
)
MATERIALS = Rows(
    "Material",
    "materials",
    "Own materials",
    "How many timber classes of your own there are",
    (
        Field("Id", "id", TEXT, "", "The name of your class"),
        Field(
            "Base",
            "base",
            CHOICE,
            "",
            "The class that it differs from",
            "GL24h EN 14080",
            choices=list(timber_classes()),
        ),
        *(
            Field(key, key, STRESS, "", f"{key}; 0 keeps that of the base class", optional=True)
            for key in STRESSES
        ),
        *(
            Field(key, key, DENSITY, "", f"{key}; 0 keeps that of the base class", optional=True)
            for key in ("rho_k", "rho_mean")
        ),
    ),
)
CABLE_TYPES = Rows(
    "CableType",
    "cable_types",
    "Own cable types",
    "How many cable and rod products of your own there are",
    (
        Field("Id", "id", TEXT, "", "The product's name"),
        Field("Kind", "kind", CHOICE, "", "A cable or a solid rod", choices=("cable", "rod")),
        Field("Diameter", "diameter", LENGTH, "", "Outer diameter", 20),
        Field("Area", "area", AREA, "", "Metal area; 0 if not known", optional=True),
        Field(
            "BreakingForce",
            "breaking_force",
            FORCE,
            "",
            "Characteristic breaking force; 0 if not known",
            optional=True,
        ),
        Field(
            "DesignForce",
            "design_force",
            FORCE,
            "",
            "The maker's design resistance; 0 if not known",
            optional=True,
        ),
        Field(
            "PinDiameter", "pin_diameter", LENGTH, "", "The pin of its fork; 0 if not known", optional=True
        ),
    ),
)


def _own(document: Any, rows: Rows) -> list[str]:
    basis = basis_of(document)
    return rows.names(basis) if basis else []


def combination_names(document: Any) -> list[str]:
    return _own(document, COMBINATIONS)


def timber_names(document: Any) -> list[str]:
    return [*_own(document, MATERIALS), *timber_classes(), NO_GRADE]


def product_names(document: Any) -> list[str]:
    return [*_own(document, CABLE_TYPES), *cable_products()]


class Basis(Naming):
    icon = "basis"
    main_groups = ("Structure", "Combinations")
    object_type = "App::FeaturePython"
    fields = (
        Field("StructureName", "name", TEXT, "Structure", "The name of the IFC project"),
        Field("Description", "description", TEXT, "Structure", "Free text, carried into IFC"),
        Field(
            "Annex",
            "annex",
            CHOICE,
            "Structure",
            "National annex; EN is the recommended values",
            "EN",
            choices=list(annexes()),
        ),
        Field(
            "ServiceClass",
            "service_class",
            CHOICE,
            "Structure",
            "EN 1995-1-1 2.3.1.3",
            "2",
            choices=("1", "2", "3"),
        ),
        Field(
            "GammaTimber",
            "gamma_M_timber",
            NUMBER,
            "Overrides",
            "gamma_M of timber; 0 takes the annex's",
            optional=True,
        ),
        Field(
            "GammaConnection",
            "gamma_M_connection",
            NUMBER,
            "Overrides",
            "gamma_M of joints; 0 takes the annex's",
            optional=True,
        ),
        Field("CrackFactor", "k_cr", NUMBER, "Overrides", "k_cr; 0 takes the annex's", optional=True),
        Field("SizeFactor", "k_h", SWITCH, "Overrides", "Whether k_h is used", True),
        Field("RopeEffect", "rope_effect", SWITCH, "Overrides", "Whether bolts get the rope effect", True),
        *OWN_ANNEX,
        Field("CheckOnRecompute", None, SWITCH, "Results", "Check the structure after every recompute", True),
        Field("ColourByUtilisation", None, SWITCH, "Results", "Colour the parts by their results"),
    )
    lists = (COMBINATIONS, MATERIALS, CABLE_TYPES)
    named = ((COMBINATIONS, combination_names), (MATERIALS, timber_names), (CABLE_TYPES, product_names))

    @remembered
    def model(self, obj: DocumentObject) -> Model:
        """A model without elements."""
        depend_on_links(obj)
        with located(f'"{obj.Label}"'):
            data = self.read(obj)
            overrides = {key: value for key in OVERRIDES if (value := data.pop(key)) is not True}
            settings = {
                "annex": data.pop("annex"),
                "own_annex": data.pop("own_annex", None),
                "service_class": int(data.pop("service_class")),
                "overrides": overrides,
            }
            return from_data(Model, data | {"settings": settings})

    def write(self, obj: DocumentObject, data: Mapping[str, Any]) -> None:
        settings = data.get("settings", {})
        super().write(obj, {**data, **settings, **settings.get("overrides", {})})

    def validate(self, obj: DocumentObject) -> None:
        self.model(obj)

    execute = validate


def basis_of(document: Any) -> DocumentObject | None:
    return next(iter(_all_bases(document)), None)


def ensure_basis(document: Any) -> DocumentObject:
    basis = basis_of(document)
    if basis is None:
        basis = Basis.create(document, "Design basis")
        basis.Proxy.write(basis, {"name": document.Label, "combinations": [{"id": "ULS"}]})
        basis.Annex, basis.ServiceClass = preferences.ANNEX.get(), preferences.SERVICE_CLASS.get()
        basis.CheckOnRecompute, basis.ColourByUtilisation = preferences.CHECK.get(), preferences.COLOUR.get()
    return basis


@remembered
def basis_model(document: Any) -> Model:
    bases = _all_bases(document)
    if len(bases) > 1:
        raise InputError(f'"{bases[0].Label}" and "{bases[1].Label}" are both a design basis; delete one')
    return bases[0].Proxy.model(bases[0]) if bases else Model()


@remembered
def _all_bases(document: Any) -> list[DocumentObject]:
    depend_on_roster()
    return [obj for obj in document.findObjects(Basis.object_type) if is_a(obj, Basis)]
