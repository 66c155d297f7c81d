"""Changing what a zip archive holds."""

from zipfile import ZIP_DEFLATED, ZipFile


def rewritten(path, entry, change):
    """`change` takes the entry's text and gives its new text."""
    with ZipFile(path) as archive:
        contents = {name: archive.read(name) for name in archive.namelist()}
    changed = change(contents[entry].decode())
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, data in (contents | {entry: changed}).items():
            archive.writestr(name, data)
    return str(path)


def replaced(path, entry, old, new):
    def change(text):
        assert old in text
        return text.replace(old, new, 1)

    return rewritten(path, entry, change)
