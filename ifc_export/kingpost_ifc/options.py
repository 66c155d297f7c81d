"""What a user may choose about an export."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from kingpost.errors import InputError, located, unknown
from kingpost.files.text import FilePath
from kingpost_ifc.architect import setting_of
from kingpost_ifc.project import SCHEMAS
from kingpost_ifc.setting import Georeference, Place, Setting, conversion_to, own_places

COLOURINGS = ("material", "utilisation")


@dataclass(frozen=True)
class Options:
    """As the arguments of `kingpost_ifc.export`."""

    colours: str = "material"
    schema: str = "IFC4"
    architect: FilePath | None = None
    storey: str | None = None
    georeference: Georeference | None = None
    bcf: FilePath | None = None

    def validate_for(self, path: FilePath) -> None:
        if self.colours not in COLOURINGS:
            raise unknown("choice of colours", self.colours, COLOURINGS)
        if self.schema not in SCHEMAS:
            raise unknown("schema", self.schema, SCHEMAS)
        if self.storey and not self.architect and not self.storey.isprintable():
            raise InputError("storey: must be one line of text")
        for output, other, what in (
            (path, self.architect, "the architect's file"),
            (self.bcf, self.architect, "the architect's file"),
            (self.bcf, path, "the IFC file"),
        ):
            if output and other and _is_same(Path(output), Path(other)):
                raise InputError(f"{output}: is {what} itself; choose another name for the output")

    def setting(self, project: str) -> tuple[Setting, list[Place]]:
        """With the places that may hold elements."""
        setting = setting_of(self.architect) if self.architect else Setting()
        if self.georeference and setting.conversion:
            raise InputError(f"{self.architect}: has a place on the map already; give no CRS beside it")
        if self.georeference:
            setting = replace(setting, conversion=conversion_to(self.georeference))
        if not setting.places:
            places = own_places(project, self.storey)
            return replace(setting, places=places), [places[-1]]
        with located(str(self.architect)):
            return setting, setting.containers(self.storey)


def _is_same(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
