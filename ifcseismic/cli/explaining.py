"""`ifcseismic explain`."""

import json
from pathlib import Path
from typing import Any

from ifcseismic.cli import terminal
from ifcseismic.model.text import Field, InputError, Text, listing, text
from ifcseismic.outputs.document import SCHEMA
from ifcseismic.outputs.explanation import explanation_lines
from ifcseismic.outputs.labels import EXCLUSION_NAMES
from ifcseismic.project.encoding import decode
from ifcseismic.project.language import wording_in
from ifcseismic.project.schema import read_bytes


def run(results: Path, global_id: str) -> None:
    path = results / "results.json" if results.is_dir() else results
    try:
        lines = _lines(json.loads(decode(read_bytes(path))), global_id.strip().strip("'"), str(path))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            "{file}: not a complete results.json; write one with `ifcseismic check`", file=str(path)
        ) from None
    terminal.show(lines)


def _lines(document: dict[str, Any], global_id: str, file: str) -> list[str]:
    if document["schema"] != SCHEMA:
        raise InputError("{file}: another version of ifcseismic wrote it; run the check again", file=file)
    wording = wording_in(document["language"], document["display_units"])
    terminal.speak(wording)
    lines: list[str] = []
    for row in document["components"]:  # files of one building may repeat a GlobalId
        if row["global_id"] == global_id:
            lines += ["", *explanation_lines(document, row, wording)]
    for row in document["excluded"]:
        if row["global_id"] == global_id:
            reason = wording.id_or_title(
                row["reason"], EXCLUSION_NAMES.get(row["reason"], Text(row["reason"]))
            )
            sentence = text(
                "{name} ({id}) in {file} is excluded from the checks: {reason}",
                name=row["name"] or row["ifc_class"] or "",
                id=global_id,
                file=row["file"],
                reason=listing(filter(None, (reason, row["rule"])), "; "),
            )
            lines += ["", wording.say(sentence)]
    if not lines:
        raise _not_found(document, global_id, file)
    return lines[1:]


def _either(options: list[str]) -> Field:
    first, *others = options
    return text("{first} or {last}", first=first, last=_either(others)) if others else first


def _not_found(document: dict[str, Any], wanted: str, file: str) -> InputError:
    near = [
        f"{row['global_id']} ({row['name'] or row['category']})"
        for row in document["components"]
        if wanted.casefold() in f"{row['global_id']} {row['name']}".casefold()
    ]
    return InputError(
        "{file}: no element has the GlobalId {id}; {cure}",
        file=file,
        id=wanted,
        cure=text("did you mean {ids}?", ids=_either(near[:5]))
        if near
        else text("copy it exactly, in single quotes if it holds a $"),
    )
