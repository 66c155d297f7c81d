"""A user's own national annex, as JSON."""

from kingpost.errors import located
from kingpost.eurocode.annex import annex_named
from kingpost.files.json_text import parse_object
from kingpost.files.text import FilePath, read_text
from kingpost.limits import SMALL_FILE_SIZE
from kingpost.model.basis import OwnAnnex
from kingpost.model.record import from_data


def read_annex(path: FilePath) -> tuple[str, OwnAnnex]:
    """The bundled annex that it starts from, and what it changes. Raises InputError."""
    with located(str(path)):
        data = parse_object(read_text(path, SMALL_FILE_SIZE), "an annex file")
        with located("base"):
            base = annex_named(str(data.pop("base", None) or "EN"))
        return base.name, from_data(OwnAnnex, data)
