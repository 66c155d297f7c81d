"""The Kingpost workbench. FreeCAD imports this at every start, so it only makes the core importable."""

import sys
from pathlib import Path

_HERE = Path(__file__).resolve().parent
_CLONE = _HERE.parents[2]
_IS_CLONE = (_CLONE / "core" / "kingpost").is_dir()
ICONS = (_CLONE if _IS_CLONE else _HERE) / "icons"

for _folder in (_CLONE / "core", _CLONE / "ifc_export") if _IS_CLONE else (_HERE.parents[1],):
    if str(_folder) not in sys.path:
        sys.path.append(str(_folder))
