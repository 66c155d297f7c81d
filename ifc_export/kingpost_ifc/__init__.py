"""IFC export. The names in `__all__` are the public API; modules inside the package are not."""

from kingpost import Model, Result, check
from kingpost.files.text import FilePath
from kingpost_ifc.exporter import write
from kingpost_ifc.options import Options
from kingpost_ifc.setting import Georeference

__all__ = ["Georeference", "export"]


def export(
    model: Model,
    path: FilePath,
    colours: str = "material",
    *,
    schema: str = "IFC4",
    architect: FilePath | None = None,
    storey: str | None = None,
    georeference: Georeference | None = None,
    bcf: FilePath | None = None,
) -> Result:
    """Check the model and write it as "IFC4" or "IFC4X3", with each element's verdict. Raises InputError.

    `colours` show the "material" or the "utilisation". The site, storeys and map conversion are those of
    the IFC file `architect`; `storey` names the one storey, or the building, to use. Without that file it
    is the name of the only storey. The failing checks go to `bcf`.
    """
    result = check(model)
    write(model, result, path, Options(colours, schema, architect, storey, georeference, bcf))
    return result
