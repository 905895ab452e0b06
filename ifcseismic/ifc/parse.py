"""Hands a model's text to ifcopenshell, and finds what its parser left out."""

from dataclasses import replace
from typing import Any

import ifcopenshell

from ifcseismic.ifc.source import Source
from ifcseismic.ifc.step import definitions, escape_raw_text
from ifcseismic.model.text import InputError

_UNNAMED = "model.ifc"


def is_open_model(model: object) -> bool:
    return isinstance(model, ifcopenshell.file)


def source_of_open(model: Any) -> Source:
    """The model is not changed."""
    if not model.by_type("IfcProject"):
        raise InputError("{file}: the open model holds no IfcProject; load or create one", file=_UNNAMED)
    data = model.to_string().encode()
    return Source(_UNNAMED, data, escape_raw_text(data), model, on_disk=False)


def parsed(source: Source, path: Any) -> Source:
    try:
        ifcopenshell.get_log()  # reading it clears it
        file = ifcopenshell.file.from_string(source.escaped.decode("ascii"))
        has_project, log = bool(file.by_type("IfcProject")), ifcopenshell.get_log()
    except Exception as error:  # ifcopenshell's error classes change between versions
        raise InputError(
            "{file}: cannot be read as IFC ({cause}); export it again", file=str(path), cause=str(error)
        ) from None
    if not has_project:
        raise InputError(
            "{file}: holds no IfcProject, so it is empty or damaged; export it again", file=str(path)
        )
    complaints = (line for line in log.lower().splitlines() if "error" in line and "enumeration" not in line)
    is_sound = file.good() and not any(complaints)
    return replace(source, file=file, log=log, unread=() if is_sound else _unread(source, file, path))


def _unread(source: Source, file: Any, path: Any) -> tuple[str, ...]:
    """After some errors the parser skips a statement. After others it stops, and links nothing it read."""
    read, written = {entity.id() for entity in file}, definitions(source.escaped)
    unread = [f"#{step_id}={keyword}" for step_id, keyword in written if step_id not in read]
    if not file.good() or (len(unread) > 1 and all(step_id not in read for step_id, _ in written[-2:])):
        raise InputError(
            "{file}: it is damaged at or just before {statement}, and what follows cannot be read; export "
            "it again",
            file=str(path),
            statement=unread[0] if unread else "ENDSEC",
        )
    return tuple(unread)
