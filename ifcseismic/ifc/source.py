"""The text of an IFC file. It refuses the damaged ones that ifcopenshell would open in part."""

import codecs
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ifcseismic.ifc.step import escape_raw_text
from ifcseismic.model.text import InputError

MAX_BYTES = 2 * 1024**3
_DEEP = re.compile(rb"\((?:\s*\(){100}")
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_EARLY_4X3 = (b"IFC4X3", b"IFC4X3_TC1", b"IFC4X3_ADD1")
_END = re.compile(rb"ENDSEC\s*;(?:\s|/\*.*?\*/)*END-ISO-10303-21", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Source:
    name: str
    data: bytes  # the STEP text as the user saved it; the output model is this plus our sets
    escaped: bytes  # the same in pure ASCII, which the parsers read without losing letters
    file: Any  # ifcopenshell.file; its entities are only valid while it lives
    log: str = ""  # what the parser complained of
    unread: tuple[str, ...] = ()  # the statements that it skipped, such as "#12=IFCBOYLER"
    on_disk: bool = True


def text_of(path: Path) -> Source:
    """Not yet parsed."""
    data = _step_text(path)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # Notepad's "Unicode"
        data = data.decode("utf-16", "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    _refuse_damaged(data, str(path))
    return Source(path.name, data, _in_known_schema(escape_raw_text(data)), None)


def _in_known_schema(data: bytes) -> bytes:
    """Some builds of ifcopenshell hold only the last edition of IFC4X3."""
    schema = _SCHEMA.search(data)
    if schema and schema[1].upper() in _EARLY_4X3:
        return data[: schema.start(1)] + b"IFC4X3_ADD2" + data[schema.end(1) :]
    return data


def _step_text(path: Path) -> bytes:
    if path.is_dir():
        raise InputError("{file}: this is a folder; name a file", file=str(path))
    try:
        _refuse_oversized(path.stat().st_size, path)
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError("{file}: no such file; check the path", file=str(path)) from None
    except OSError as error:
        raise InputError(
            "{file}: cannot be read ({cause})", file=str(path), cause=str(error.strerror)
        ) from None
    return _unzipped(data, path) if data.startswith(b"PK") else data


def _unzipped(data: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(".ifc") and not member.filename.startswith("__MACOSX")
            ]
            if len(members) != 1:
                raise InputError(
                    "{file}: the archive holds {count} .ifc files and must hold one; unpack it and name them",
                    file=str(path),
                    count=len(members),
                )
            _refuse_oversized(members[0].file_size, path)
            return archive.read(members[0])
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError) as error:
        raise InputError(
            "{file}: the archive cannot be unpacked ({cause}); copy it again, or unpack it and name the .ifc",
            file=str(path),
            cause=str(error),
        ) from None


def _refuse_oversized(size: int, path: Path) -> None:
    if size > MAX_BYTES:
        raise InputError("{file}: the model is over 2 GB; export it by discipline", file=str(path))


def _refuse_damaged(data: bytes, file: str) -> None:
    if not data.strip():
        raise InputError("{file}: the file is empty; export it again", file=file)
    if b"ISO-10303-21" not in data[:4096]:
        raise InputError("{file}: not an IFC file; export the model as .ifc or .ifczip", file=file)
    if not _END.search(data[-4096:]):
        raise InputError(
            "{file}: the file is truncated (its end is missing); copy or export it again", file=file
        )
    if _DEEP.search(data):
        raise InputError(
            "{file}: its lists are nested over 100 deep, which no model needs; export it again", file=file
        )
    match = _SCHEMA.search(data)
    schema = match[1].decode("ascii", "replace").upper() if match else "?"
    if not schema.startswith(("IFC2X3", "IFC4")):
        raise InputError(
            "{file}: its schema is {schema}; export it as IFC2X3, IFC4 or IFC4X3", file=file, schema=schema
        )
