"""A BCF archive that can be edited in place. What is not edited keeps its bytes."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from uuid import UUID

from lxml import etree

from ifcseismic.archives import DamageError, Node, add, legal, pack, unpack, xml_tree
from ifcseismic.model.text import text

VERSIONS = ("2.1", "3.0")
AUTHOR = "ifcseismic"
MARKUP = "markup.bcf"
# The order that the schemas of both versions ask for, under Markup and under Topic.
_ORDER = (
    "Header", "Topic", "ReferenceLink", "ReferenceLinks", "Title", "Priority", "Index", "Labels",
    "CreationDate", "CreationAuthor", "ModifiedDate", "ModifiedAuthor", "DueDate", "AssignedTo", "Stage",
    "Description", "BimSnippet", "DocumentReference", "DocumentReferences", "RelatedTopic", "RelatedTopics",
    "Comment", "Comments", "Viewpoints",
)  # fmt: skip


@dataclass(eq=False)
class Markup:
    """One topic's markup.bcf, in either version."""

    folder: str
    root: Node
    topic: Node
    version: str

    @property
    def guid(self) -> str:
        return guid_of(self.topic)

    @property
    def status(self) -> str:
        return self.topic.get("TopicStatus", "")

    @property
    def labels(self) -> list[str]:
        nodes = self.topic.findall("Labels" if self.version == "2.1" else "Labels/Label")
        return [label for node in nodes if (label := (node.text or "").strip())]

    @property
    def comments(self) -> list[Node]:
        return self.root.findall("Comment") + self.topic.findall("Comments/Comment")

    @property
    def viewpoints(self) -> list[Node]:
        return self.root.findall("Viewpoints") + self.topic.findall("Viewpoints/ViewPoint")

    @property
    def files(self) -> set[str]:
        return {node.text for node in self.root.iterfind("Header//Filename") if node.text}

    def get(self, tag: str) -> str:
        return self.topic.findtext(tag) or ""

    def put(self, tag: str, value: str) -> None:
        _child(self.topic, tag).text = legal(value)

    def put_labels(self, labels: Iterable[str]) -> None:
        _remove(self.topic, "Labels")
        for label in labels:
            if self.version == "2.1":
                _inserted(self.topic, "Labels").text = legal(label)
            else:
                add(_child(self.topic, "Labels"), "Label", label)

    def put_files(self, files: Mapping[str, str | None]) -> None:
        """By the name of each model, the GlobalId of its project. Entries that a viewer filled in stay."""
        for entry in self.root.findall("Header//File"):
            if entry.findtext("Filename", "") not in map(legal, files) and is_bare(entry):
                detach(entry)
        present = self.files
        for name in files:
            if legal(name) not in present:
                header = _child(self.root, "Header")
                if self.version == "2.1":
                    entry = add(header, "File", isExternal="true")
                else:
                    entry = add(_child(header, "Files"), "File", IsExternal="true")
                add(entry, "Filename", name)
        for entry in self.root.iterfind("Header//File"):
            if project := files.get(entry.findtext("Filename", "")):
                entry.set("IfcProject", project)
        if self.root.find("Header//File") is None:
            _remove(self.root, "Header")

    def signed_guid(self, role: str, content: bytes, number: int = 0) -> str:
        """Its first digits tell that we made it, and what for. Its last four are `number`."""
        digits = hashlib.sha256(self.guid.encode() + content).hexdigest()[:20]
        return str(UUID(f"{self._signature(role)}{digits}{number:04x}", version=5))

    def is_signed(self, node: Node, role: str) -> bool:
        return guid_of(node).startswith(self._signature(role))

    def _signature(self, role: str) -> str:
        return hashlib.sha256(f"{self.guid} {role}".encode()).hexdigest()[:8]

    def add_comment(self, words: str, date: str, role: str) -> None:
        guid = self.signed_guid(role, ascii((len(self.comments), date, words)).encode())
        if self.version == "2.1":
            node = _inserted(self.root, "Comment")
        else:
            node = add(_child(self.topic, "Comments"), "Comment")
        node.set("Guid", guid)
        for tag, value in (("Date", date), ("Author", AUTHOR), ("Comment", words)):
            add(node, tag, value)

    def add_viewpoint(self, guid: str) -> Node:
        """Before the others, since viewers show the first."""
        others = self.viewpoints
        if self.version == "3.0":
            node = add(_child(self.topic, "Viewpoints"), "ViewPoint")
        else:
            node = _inserted(self.root, "Viewpoints")
        node.set("Guid", guid)
        if others:
            others[0].addprevious(node)
        return node

    def relate(self, guid: str) -> None:
        if guid not in map(guid_of, self.topic.iter("RelatedTopic")):
            parent = self.topic if self.version == "2.1" else _child(self.topic, "RelatedTopics")
            _inserted(parent, "RelatedTopic").set("Guid", guid)


@dataclass
class Archive:
    version: str
    members: dict[str, bytes] = field(default_factory=dict)
    markups: list[Markup] = field(default_factory=list)

    def new_markup(self, guid: str) -> Markup:
        root = etree.Element("Markup")
        self.markups.append(Markup(guid, root, add(root, "Topic", Guid=guid), self.version))
        return self.markups[-1]

    def packed(self) -> bytes:
        """With an entry for each folder, as BCF asks."""
        folders = {name[: at + 1]: b"" for name in self.members for at, c in enumerate(name) if c == "/"}
        return pack(
            dict(sorted((folders | self.members).items(), key=lambda item: ("/" in item[0], item[0])))
        )


def read_archive(data: bytes) -> Archive:
    """Raises DamageError, also for a version that cannot be updated."""
    members = unpack(data)
    version = xml_tree(members, "bcf.version").get("VersionId", "").strip()
    if version not in VERSIONS:
        raise DamageError(text("its version is '{version}', and not 2.1 or 3.0", version=version))
    archive = Archive(version, members)
    for name in members:
        folder, _, last = name.rpartition("/")
        if last == MARKUP and folder and "/" not in folder:
            root = xml_tree(members, name)
            topic = root.find("Topic")
            if topic is None or not topic.get("Guid"):
                raise DamageError(text("{member} holds no topic", member=name))
            archive.markups.append(Markup(folder, root, topic, version))
    return archive


def guid_of(node: Node) -> str:
    return node.get("Guid", "").strip().lower()


def is_bare(file: Node) -> bool:
    """Whether a file of a header says no more than we do of one."""
    return [node.tag for node in file] == ["Filename"] and "IfcSpatialStructureElement" not in file.attrib


def detach(node: Node) -> None:
    if (parent := node.getparent()) is not None:
        parent.remove(node)


def _inserted(parent: Node, tag: str) -> Node:
    later = _ORDER[_ORDER.index(tag) + 1 :] if tag in _ORDER else ()
    node = etree.Element(tag)
    parent.insert(next((i for i, child in enumerate(parent) if child.tag in later), len(parent)), node)
    return node


def _child(parent: Node, tag: str) -> Node:
    found = parent.find(tag)
    return _inserted(parent, tag) if found is None else found


def _remove(parent: Node, tag: str) -> None:
    for node in parent.findall(tag):
        parent.remove(node)
