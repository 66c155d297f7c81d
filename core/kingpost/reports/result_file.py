"""The result file."""

import json
from dataclasses import asdict

from kingpost.checks.result import Result


def as_json(result: Result) -> str:
    data = {
        "status": result.status,
        "utilisation": result.utilisation,
        "basis": result.basis,
        "checks": [asdict(check) for check in result.checks],
    }
    return json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n"
