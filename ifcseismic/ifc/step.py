"""The little of ISO 10303-21 text that is needed to add entities without rewriting a file."""

import base64
import hashlib
import re
from collections.abc import Set

_LETTERS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
_IFC_DIGITS = bytes.maketrans(_LETTERS + b"0123456789+/", b"0123456789" + _LETTERS + b"_$")
_RAW = re.compile(rb"[\x80-\xff]+")
_UNPRINTABLE = re.compile(r"[^\x20-\x7e]+")
_DEFINITION = re.compile(rb"#(\d+)\s*=")
_COMMENT = re.compile(rb"/\*[^']*?\*/")
_KEYWORD = re.compile(rb"/\*.*?\*/|'[^'\n]*+'|#(\d+)\s*(?:=\s*|(?=IFC))(\w+)", re.DOTALL)
_STATEMENT = re.compile(
    rb"/\*.*?\*/|'[^']*+'|#(\d+)\s*=(?:[^;'/]++|'[^']*+'|/\*.*?\*/|/)*+;[ \t]*\r?\n?", re.DOTALL
)


def _escaped(characters: str) -> str:
    if max(characters) > "\uffff":
        return f"\\X4\\{characters.encode('utf-32-be', 'replace').hex().upper()}\\X0\\"
    return f"\\X2\\{characters.encode('utf-16-be', 'replace').hex().upper()}\\X0\\"


def escape_raw_text(data: bytes) -> bytes:
    """Escape the raw UTF-8 or Windows-1252 letters that some exporters write."""
    if data.isascii():
        return data

    def escape(match: re.Match[bytes]) -> bytes:
        try:
            return _escaped(match[0].decode("utf-8")).encode()
        except UnicodeDecodeError:
            return _escaped(match[0].decode("cp1252", "replace")).encode()

    return _RAW.sub(escape, data)


def string(value: str) -> str:
    quoted = value.replace("\\", "\\\\").replace("'", "''")
    return "'" + _UNPRINTABLE.sub(lambda match: _escaped(match[0]), quoted) + "'"


def guid(key: str) -> str:
    """A quoted GlobalId that depends on the key alone: 128 bits, in IFC's own base 64."""
    digest = hashlib.blake2b(key.encode("utf-8", "replace"), digest_size=16, person=b"ifcseismic").digest()
    return f"'{base64.b64encode(bytes(2) + digest)[2:].translate(_IFC_DIGITS).decode()}'"


def real(value: float) -> str:
    mantissa, _, exponent = f"{value:.6g}".partition("e")
    return mantissa + ("" if "." in mantissa else ".") + (f"E{exponent}" if exponent else "")


def definitions(data: bytes) -> list[tuple[int, str]]:
    """The id and keyword of each statement, in order, even of one that has lost its `=`."""
    found = _KEYWORD.findall(data)
    return [(int(step_id), keyword.decode()) for step_id, keyword in found if step_id]


def highest_id(data: bytes) -> int:
    """Ids mostly ascend, so only those that could be above one near the end are read."""
    last = str(max(map(int, _DEFINITION.findall(data[-65536:])), default=0))
    rivals = rf"#(\d{{{len(last) + 1},}}|[{last[0]}-9]\d{{{len(last) - 1}}})\s*=".encode()
    return max(map(int, re.findall(rivals, data)), default=0)


def without(data: bytes, ids: Set[int]) -> bytes:
    if not ids:
        return data
    return _STATEMENT.sub(lambda match: b"" if match[1] and int(match[1]) in ids else match[0], data)


def appended(data: bytes, lines: list[str]) -> bytes:
    """Add statements at the end of the data section, with the file's own line ending."""
    start = max(len(data) - 4096, 0)
    tail = _COMMENT.sub(lambda comment: b" " * len(comment[0]), data[start:])
    end = start + tail.rindex(b"ENDSEC", 0, tail.rindex(b"END-ISO-10303-21"))
    newline = "\r\n" if b"\r\n" in data[:4096] else "\n"
    return data[:end] + "".join(line + newline for line in lines).encode("ascii") + data[end:]
