"""Keeps the viewpoints of a topic. BCF forbids changing one, so another view gets another GUID."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, count
from operator import or_
from uuid import UUID, uuid5

from ifcseismic.archives import Node, add, xml_bytes, xml_tree
from ifcseismic.outputs.bcf_file import Archive, Markup, detach, guid_of

_ROLE = "viewpoint"
_UNSIGNED = ""  # the key of the set that release 0.1 wrote, whose GUIDs come from their names
_ASIDE = "earlier"  # begins the file names of a view that is no longer today's
_TAGS = ("Viewpoint", "Snapshot")


def put_views(archive: Archive, markup: Markup, viewpoints: Sequence[Node], picture: bytes) -> None:
    """Today's come first. Earlier ones go, unless a comment cites them or another program saved them."""
    for viewpoint in viewpoints:
        viewpoint.set("Guid", "")
    digest = _digest([content for viewpoint in viewpoints for content in (xml_bytes(viewpoint), picture)])
    guids = [markup.signed_guid(_ROLE, digest, number) for number in range(len(viewpoints))]
    today = [entry for entry in markup.viewpoints if guid_of(entry) in guids]
    paths = {(guid_of(entry), tag): _path(markup, entry, tag) for entry in today for tag in _TAGS}
    held = {key: content for key, path in paths.items() if (content := archive.members.get(path))}
    if len(held) == len(guids) * len(_TAGS) and not any(f"/{_ASIDE}" in path for path in paths.values()):
        return
    _drop(archive, markup, today)
    _retire(archive, markup)
    for number, guid in reversed(list(enumerate(guids))):
        viewpoints[number].set("Guid", guid)
        content = held.get((guid, "Viewpoint")) or xml_bytes(viewpoints[number])
        entry = markup.add_viewpoint(guid)
        add(entry, "Viewpoint", _stored(archive, markup, _stem(number), ".bcfv", content))
        add(
            entry,
            "Snapshot",
            _stored(archive, markup, "snapshot", ".png", held.get((guid, "Snapshot"), picture)),
        )


def selections(archive: Archive, markup: Markup) -> Iterator[set[str]]:
    """What we may have selected last time, the likeliest first. A server may have given it other GUIDs."""
    for entries in _sets(markup).values():
        yield {global_id for entry in entries for global_id in _selection(archive, markup, entry)}
    each = [_selection(archive, markup, entry) for entry in markup.viewpoints]
    for start in range(len(each)):
        yield from accumulate(each[start:], or_)


def untouched_files(archive: Archive, markup: Markup) -> set[str]:
    """The members that hold our viewpoints and snapshots, as far as one can tell that they are as written."""
    return {
        _path(markup, entry, tag)
        for key, entries in _sets(markup).items()
        if key == _UNSIGNED or _is_intact(archive, markup, entries)
        for entry in entries
        for tag in _TAGS
    }


def _stem(number: int) -> str:
    return f"viewpoint{number + 1}" if number else "viewpoint"


def _sets(markup: Markup) -> dict[str, list[Node]]:
    """Our viewpoints, by the run that wrote them."""
    sets = defaultdict(list)
    unsigned = {str(uuid5(UUID(markup.guid), _stem(n))) for n in range(len(markup.viewpoints) + 1)}
    for entry in markup.viewpoints:
        if markup.is_signed(entry, _ROLE):
            sets[guid_of(entry)[:-4]].append(entry)
        elif guid_of(entry) in unsigned:
            sets[_UNSIGNED].append(entry)
    return sets


def _path(markup: Markup, entry: Node, tag: str) -> str:
    return f"{markup.folder}/{entry.findtext(tag, '').strip()}"


def _selection(archive: Archive, markup: Markup, entry: Node) -> set[str]:
    if not archive.members.get(name := _path(markup, entry, "Viewpoint")):
        return set()
    nodes = xml_tree(archive.members, name).iterfind("Components/Selection/Component")
    return {node.get("IfcGuid") or node.findtext("AuthoringToolId") or "" for node in nodes} - {""}


def _digest(contents: Sequence[bytes]) -> bytes:
    return hashlib.sha256(b"".join(contents)).digest()


def _is_intact(archive: Archive, markup: Markup, entries: Sequence[Node]) -> bool:
    contents = [
        archive.members.get(_path(markup, entry, tag), b"").replace(guid_of(entry).encode(), b"")
        for entry in sorted(entries, key=guid_of)
        for tag in _TAGS
    ]
    return markup.signed_guid(_ROLE, _digest(contents)) in map(guid_of, entries)


def _retire(archive: Archive, markup: Markup) -> None:
    cited = {guid_of(node) for comment in markup.comments for node in comment.iterfind("Viewpoint")}
    for entries in _sets(markup).values():
        if _is_intact(archive, markup, entries) and cited.isdisjoint(map(guid_of, entries)):
            _drop(archive, markup, entries)
        else:
            _set_aside(archive, markup, entries)


def _drop(archive: Archive, markup: Markup, entries: Sequence[Node]) -> None:
    for entry in entries:
        detach(entry)
    _discard(archive, markup, {_path(markup, entry, tag) for entry in entries for tag in _TAGS})


def _set_aside(archive: Archive, markup: Markup, entries: Sequence[Node]) -> None:
    """Frees the names viewpoint.bcfv and snapshot.png, which viewers look for."""
    paths = set()
    for node in (
        node for entry in entries for node in entry if node.text in ("viewpoint.bcfv", "snapshot.png")
    ):
        if (path := f"{markup.folder}/{node.text}") in archive.members:
            node.text = _stored(archive, markup, _ASIDE, path[path.rindex(".") :], archive.members[path])
            paths.add(path)
    _discard(archive, markup, paths)


def _discard(archive: Archive, markup: Markup, paths: set[str]) -> None:
    for path in paths - {_path(markup, entry, tag) for entry in markup.viewpoints for tag in _TAGS}:
        archive.members.pop(path, None)


def _stored(archive: Archive, markup: Markup, stem: str, suffix: str, content: bytes) -> str:
    """Under the first name that is free, or that already holds this content."""
    names = (f"{stem}-{n}{suffix}" if n else stem + suffix for n in count())
    return next(n for n in names if archive.members.setdefault(f"{markup.folder}/{n}", content) == content)
