"""The result file."""

import json
from dataclasses import asdict

from kingpost.checks.result import Result
from kingpost.files.text import FilePath, write_text


def save_result(result: Result, path: FilePath) -> None:
    """Write a result file. An existing file is replaced only by a complete one."""
    data = {
        "status": result.status,
        "utilisation": result.utilisation,
        "basis": result.basis,
        "checks": [asdict(check) for check in result.checks],
    }
    write_text(path, json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n")
