"""IFC export. `export` is the public API; modules inside the package are not."""

from kingpost import Model, Result, check
from kingpost.files.text import FilePath
from kingpost_ifc.exporter import write

__all__ = ["export"]


def export(model: Model, path: FilePath) -> Result:
    """Check the model and write it as IFC4, with each element's verdict. Raises InputError."""
    result = check(model)
    write(model, result, path)
    return result
