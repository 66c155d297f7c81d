"""Exports a checked model with whichever ifcopenshell is on the path, and prints what is wrong as JSON.

python ifc_conformity.py CHECKED.pickle
"""

import ast
import json
import pickle
import sys
from pathlib import Path
from unittest.mock import patch

import ifcopenshell
import ifcopenshell.validate
import ifctester.ids

from ifc_rules import broken_rules
from kingpost_ifc import Georeference
from kingpost_ifc.exporter import IDS, write
from kingpost_ifc.options import Options

ON_A_MAP = Georeference(crs="EPSG:25832", eastings=691_000, northings=5_335_000, height=520, rotation=30)


def _give_messages(mod, source):
    """The validator needs a message on each assertion of the schema, which pytest words slowly."""
    for node in ast.walk(mod):
        if isinstance(node, ast.Assert):
            node.msg = ast.copy_location(ast.Constant("the rule"), node)


def schema_errors(file):
    log = ifcopenshell.validate.json_logger()
    with patch("_pytest.assertion.rewrite.rewrite_asserts", _give_messages):
        ifcopenshell.validate.validate(file, log, express_rules=True)
    return [str(statement) for statement in log.statements[:3]]


def unmet_specifications(file):
    ids = ifctester.ids.open(str(IDS), validate=True)
    ids.validate(file)
    return [specification.name for specification in ids.specifications if not specification.status]


def faults(file):
    found = {"schema": schema_errors(file), "IDS": unmet_specifications(file), **broken_rules(file)}
    return {name: entries for name, entries in found.items() if entries}


def main(checked):
    model, result = pickle.loads(Path(checked).read_bytes())
    found, path = {}, Path(checked).with_suffix(".ifc")
    for schema, colours in (("IFC4", "material"), ("IFC4X3", "utilisation")):
        write(model, result, path, Options(colours, schema, georeference=ON_A_MAP))
        file = ifcopenshell.open(str(path))
        found[file.schema_identifier] = faults(file)
    print(json.dumps({"version": ifcopenshell.version, "faults": found}))


if __name__ == "__main__":
    main(*sys.argv[1:])
