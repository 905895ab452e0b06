"""Keeps the meshes of the models last read, in the folder that IFCSEISMIC_CACHE names.

An entry is named by the hash of the whole model and of the meshers' versions, and ends in the hash of its
own content, so it can be neither stale nor damaged. Any failure here only costs the time of meshing.
"""

import contextlib
import hashlib
import os
from functools import cache
from importlib import metadata
from pathlib import Path

from ifcseismic.version import __version__

VARIABLE = "IFCSEISMIC_CACHE"
_SUFFIX = ".meshes"
_REVISION = "3"  # raise it with any change to the meshes that a model gives
_MOST_ENTRIES = 40
_MOST_BYTES = 4 * 1024**3


@cache
def _versions() -> bytes:
    versions = [__version__, _REVISION]
    for package in ("ifclite-geom", "ifcopenshell"):
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions.append(metadata.version(package))
    return " ".join(versions).encode()


def entry_for(model: bytes) -> Path | None:
    folder = os.environ.get(VARIABLE, "")
    if folder.lower() in ("", "off"):
        return None
    return Path(folder) / (hashlib.sha256(_versions() + hashlib.sha256(model).digest()).hexdigest() + _SUFFIX)


def _seal(entry: Path, content: bytes) -> bytes:
    return hashlib.sha256(entry.name.encode() + content).digest()


def load(entry: Path) -> bytes | None:
    try:
        stored = entry.read_bytes()
        entry.touch()
    except OSError:
        return None
    content = stored[:-32]
    return content if stored[-32:] == _seal(entry, content) else None


def store(entry: Path, content: bytes) -> None:
    with contextlib.suppress(OSError):
        entry.parent.mkdir(parents=True, exist_ok=True)
        entry.write_bytes(content + _seal(entry, content))
        newest_first = sorted(entry.parent.glob(f"*{_SUFFIX}"), key=lambda path: -path.stat().st_mtime)
        total = 0
        for number, path in enumerate(newest_first):
            total += path.stat().st_size
            if number and (number >= _MOST_ENTRIES or total > _MOST_BYTES):
                path.unlink()
