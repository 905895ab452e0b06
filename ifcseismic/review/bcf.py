"""Chooses the BCF archive that a run updates."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ifcseismic.archives import DamageError
from ifcseismic.model.text import InputError, Wording, listing, text
from ifcseismic.outputs.bcf import updated_archive
from ifcseismic.outputs.bcf_file import VERSIONS, Archive, read_archive
from ifcseismic.outputs.bcf_history import contributions
from ifcseismic.outputs.bcf_viewpoints import Painter
from ifcseismic.outputs.files import is_among
from ifcseismic.project.schema import read_bytes
from ifcseismic.review.earlier import Update, content_of, copy_name


class Start(NamedTuple):
    archive: Archive
    source: Path  # of that archive
    found: bytes | None  # in the output folder
    displaced: set[tuple[str, ...]]  # what people put there that `archive` lacks


def starting_archive(path: Path, named: Path | None, version: str | None) -> Start:
    """`path` is the output file. Refuses whatever would stop its update."""
    if version not in (None, *VERSIONS):
        raise InputError(
            "BCF version '{version}' is unknown; use {known}",
            version=str(version),
            known=listing(VERSIONS, " or "),
        )
    found, source = content_of(path), named or path
    archive = Archive(version or VERSIONS[0]) if found is None else _read(found, path)
    displaced: set[tuple[str, ...]] = set()
    if named and not is_among(named, [path]):
        displaced, archive = contributions(archive), _read(read_bytes(named), named)
        displaced -= contributions(archive)
    if version and version != archive.version:
        if named or contributions(archive):
            raise InputError(
                "{file}: it is BCF {found} and holds the team's work, which cannot be converted to {asked}; "
                "leave out the version, or export it as {asked} from your viewer",
                file=str(source),
                found=archive.version,
                asked=version,
            )
        archive = Archive(version)
    return Start(archive, source, found, displaced)


def updated_bcf(
    painter: Painter, wording: Wording, path: Path, start: Start, progress: Callable[[int, int], None]
) -> Update:
    updating = bool(start.archive.members)
    try:
        content, summary = updated_archive(start.archive, painter, wording, progress)
    except DamageError as error:
        raise _refusal(start.source, error) from None
    if not (start.found and start.displaced):
        return Update(path, start.found, {path.name: content}, summary=summary if updating else None)
    name = copy_name(path, start.found)
    warning = text(
        "{file} held comments or changes that {named} lacks. It is kept as {copy}",
        file=str(path),
        named=str(start.source),
        copy=str(path.parent / name),
    )
    return Update(path, start.found, {name: start.found, path.name: content}, warning, summary)


def _read(data: bytes, path: Path) -> Archive:
    try:
        return read_archive(data)
    except DamageError as error:
        raise _refusal(path, error) from None


def _refusal(path: Path, error: DamageError) -> InputError:
    return InputError(
        "{file}: cannot be updated as BCF ({cause}), and was left as it is; export it again, or move it away "
        "to start afresh",
        file=str(path),
        cause=error.cause,
    )
