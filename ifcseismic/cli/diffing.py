"""`ifcseismic diff`."""

import json
from pathlib import Path
from typing import Any

from ifcseismic.cli import terminal
from ifcseismic.model.memory import without_collector
from ifcseismic.model.text import InputError
from ifcseismic.outputs.changes import change_lines, changes_of
from ifcseismic.outputs.document import SCHEMA
from ifcseismic.project.encoding import decode
from ifcseismic.project.language import wording_in
from ifcseismic.project.schema import read_bytes

_FAULTS = (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError)


@without_collector()
def run(old: Path, new: Path) -> None:
    paths = [path / "results.json" if path.is_dir() else path for path in (old, new)]
    before, after = map(_document, paths)
    try:
        lines = list(change_lines(before, after, wording_in(after["language"], after["display_units"])))
    except _FAULTS:
        raise _refusal(" or ".join(map(str, paths))) from None
    terminal.show(lines)


def _document(path: Path) -> dict[str, Any]:
    try:
        document: dict[str, Any] = json.loads(decode(read_bytes(path)))
        if document["schema"] != SCHEMA:
            raise InputError(
                "{file}: another version of ifcseismic wrote it; run the check again", file=str(path)
            )
        changes_of(document, {"components": [], "excluded": []})  # so that a fault is laid to the right file
    except _FAULTS:
        raise _refusal(str(path)) from None
    return document


def _refusal(file: str) -> InputError:
    return InputError("{file}: not a complete results.json; write one with `ifcseismic check`", file=file)
