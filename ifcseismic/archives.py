"""Reads and writes ZIP archives of XML, as BCF and XLSX are. Nothing is ever unpacked to disk."""

import re
import zlib
from collections.abc import Iterator, Mapping
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from lxml import etree

from ifcseismic.model.text import Text, text

Node = etree._Element

MOST_BYTES = 1_000_000_000  # of an archive, unpacked
MOST_MEMBERS = 200_000
MOST_TREE_BYTES = 20_000_000  # of XML that is held as a tree, which takes some thirty times as much
_UTF8 = 0x800  # among the flags of a member
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPING = re.compile(r"^/|^[A-Za-z]:|(^|/)\.\.[. ]*(/|$)")
_INERT: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False}
_ZIP_FAULTS = (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError, OverflowError)


class DamageError(Exception):
    """What is wrong with an archive. The caller names the file and the cure."""

    def __init__(self, cause: Text) -> None:
        super().__init__(str(cause))
        self.cause = cause


def unpack(data: bytes) -> dict[str, bytes]:
    """Every member, checked against its checksum, by its name with forward slashes."""
    try:
        with ZipFile(BytesIO(data)) as archive:
            entries = archive.infolist()
            if len(entries) > MOST_MEMBERS or sum(entry.file_size for entry in entries) > MOST_BYTES:
                raise DamageError(
                    text(
                        "it unpacks to over {size} MB or {count} files",
                        size=MOST_BYTES // 10**6,
                        count=MOST_MEMBERS,
                    )
                )
            members: dict[str, bytes] = {}
            for entry in entries:
                name = _name(entry).replace("\\", "/")
                if not name or _ESCAPING.search(name):
                    raise DamageError(text("{member} would lie outside its folder", member=name))
                if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                    raise DamageError(text("{member} is packed in an unusual way", member=name))
                with archive.open(entry) as stream:
                    content = stream.read(entry.file_size + 1)  # no more, whatever it really holds
                if members.setdefault(name, content) != content:
                    raise DamageError(text("it holds {member} twice", member=name))
            return members
    except _ZIP_FAULTS:
        raise DamageError(text("it is cut short, damaged, encrypted or no ZIP archive")) from None


def pack(members: Mapping[str, bytes], level: int = 6) -> bytes:
    """The bytes do not depend on when and where they were written."""
    stream = BytesIO()
    with ZipFile(stream, "w") as archive:
        for name, content in members.items():
            member = ZipInfo(name)
            member.create_system = 3
            member.external_attr = 0o40755 << 16 | 0x10 if member.is_dir() else 0o100644 << 16
            packed = name.lower().endswith(("/", ".png", ".jpg"))
            archive.writestr(member, content, ZIP_STORED if packed else ZIP_DEFLATED, level)
    return stream.getvalue()


def xml_tree(members: Mapping[str, bytes], name: str) -> Node:
    content = _member(members, name)
    if len(content) > MOST_TREE_BYTES:
        raise DamageError(text("{member} is over {size} MB", member=name, size=MOST_TREE_BYTES // 10**6))
    try:
        root = etree.fromstring(content, etree.XMLParser(remove_blank_text=True, **_INERT))
    except etree.XMLSyntaxError:
        raise _malformed(name) from None
    _refuse_doctype(root, name)
    return root


def xml_stream(members: Mapping[str, bytes], name: str, tag: str) -> Iterator[Node]:
    """Each element with this local name, which is emptied once it has been used."""
    try:
        events = etree.iterparse(BytesIO(_member(members, name)), tag=f"{{*}}{tag}", **_INERT)
        for number, (_, node) in enumerate(events):
            if not number:
                _refuse_doctype(node, name)
            yield node
            node.clear()
    except etree.XMLSyntaxError:
        raise _malformed(name) from None


def xml_bytes(root: Node) -> bytes:
    return etree.tostring(root.getroottree(), encoding="UTF-8", xml_declaration=True, pretty_print=True)


def legal(value: str) -> str:
    """Without the characters that XML cannot hold."""
    return _NOT_XML.sub("\ufffd", value)


def add(parent: Node, tag: str, content: str | None = None, /, **attributes: str) -> Node:
    node = etree.SubElement(parent, tag, {name: legal(value) for name, value in attributes.items()})
    if content is not None:
        node.text = legal(content)
    return node


def _name(entry: ZipInfo) -> str:
    """Some programs write UTF-8 without the flag that says so, and zipfile then assumes code page 437."""
    try:
        return entry.filename if entry.flag_bits & _UTF8 else entry.filename.encode("cp437").decode()
    except UnicodeError:
        return entry.filename


def _member(members: Mapping[str, bytes], name: str) -> bytes:
    if name not in members:
        raise DamageError(text("{member} is missing", member=name))
    return members[name]


def _malformed(name: str) -> DamageError:
    return DamageError(text("{member} is not well-formed XML", member=name))


def _refuse_doctype(node: Node, name: str) -> None:
    if node.getroottree().docinfo.internalDTD is not None:
        raise DamageError(text("{member} declares a document type, which is not allowed", member=name))
