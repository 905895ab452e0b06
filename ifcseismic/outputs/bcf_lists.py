"""The files at the root of a BCF archive: its version, its project, and its lists of allowed values."""

from collections.abc import Sequence
from uuid import uuid5

from lxml import etree

from ifcseismic.archives import Node, add, xml_bytes, xml_tree
from ifcseismic.model.element import ModelFile
from ifcseismic.outputs.bcf_file import AUTHOR, Archive
from ifcseismic.outputs.topics import NAMESPACE

TYPE = "Issue"
OPEN, CLOSED, REOPENED = "Open", "Closed", "ReOpened"

_XS = "http://www.w3.org/2001/XMLSchema"
_PROJECT = "project.bcfp"
# Each list, and its name in 3.0, in that schema's order.
_PLURALS = {
    "TopicType": "TopicTypes",
    "TopicStatus": "TopicStatuses",
    "Priority": "Priorities",
    "TopicLabel": "TopicLabels",
}


def add_root_files(archive: Archive, files: Sequence[ModelFile]) -> None:
    """Those that it lacks."""
    old = archive.version == "2.1"
    version = etree.Element("Version", VersionId=archive.version)
    project = etree.Element("ProjectExtension" if old else "ProjectInfo")
    first = min(files, key=lambda file: file.name, default=ModelFile(""))
    entry = add(project, "Project", ProjectId=str(uuid5(NAMESPACE, ascii(first.project_id))))
    if name := first.project_name.strip() or first.name:
        add(entry, "Name", name)
    lists = etree.Element("Extensions")
    if old:
        add(version, "DetailedVersion", archive.version)
        add(project, "ExtensionSchema", "extensions.xsd")
        lists = etree.Element(f"{{{_XS}}}schema", nsmap={"xs": _XS})
        add(lists, f"{{{_XS}}}redefine", schemaLocation="markup.xsd")
    archive.members.setdefault("bcf.version", xml_bytes(version))
    archive.members.setdefault(_PROJECT, xml_bytes(project))
    if (name := _lists_name(archive)).startswith("extensions."):
        archive.members[name] = archive.members.get(name) or xml_bytes(lists)


def spelling(archive: Archive) -> dict[str, str]:
    """Our statuses as the archive's own list writes them, such as CLOSED."""
    name = _lists_name(archive)
    listed = _values(xml_tree(archive.members, name), "TopicStatus") if name in archive.members else []
    theirs = {value.casefold(): value for value in reversed(listed)}
    return {
        status: theirs.get(status.casefold(), status) for status in (OPEN, "In Progress", CLOSED, REOPENED)
    }


def extend_lists(archive: Archive, priorities: Sequence[str]) -> None:
    """So that they allow ours, and whatever a topic uses."""
    name, markups = _lists_name(archive), archive.markups
    if name not in archive.members:
        return
    wanted = {
        "TopicType": [TYPE, *(markup.topic.get("TopicType", "") for markup in markups)],
        "TopicStatus": [*spelling(archive).values(), *(markup.status for markup in markups)],
        "Priority": [*priorities, *(markup.get("Priority") for markup in markups)],
        "TopicLabel": sorted({label for markup in markups for label in markup.labels}),
    }
    root = xml_tree(archive.members, name)
    if _restriction(root, "UserIdType") is not None:  # 2.1 then allows no other author
        wanted["UserIdType"] = [AUTHOR]
    for kind, values in wanted.items():
        listed = set(_values(root, kind))
        missing = [value for value in dict.fromkeys(values) if value.strip() and value not in listed]
        if missing:
            (_extend_schema if archive.version == "2.1" else _extend_list)(root, kind, missing)
            archive.members[name] = xml_bytes(root)


def _lists_name(archive: Archive) -> str:
    if archive.version == "3.0":
        return "extensions.xml"
    return (xml_tree(archive.members, _PROJECT).findtext("ExtensionSchema") or "").strip()


def _restriction(root: Node, kind: str) -> Node | None:
    return root.find(f"{{*}}redefine/{{*}}simpleType[@name='{kind}']/{{*}}restriction")


def _values(root: Node, kind: str) -> list[str]:
    restriction = _restriction(root, kind)
    if restriction is not None:
        return [node.get("value", "") for node in restriction.iterfind("{*}enumeration")]
    return [node.text or "" for node in root.iterfind(f"{_PLURALS[kind]}/{kind}")]


def _extend_schema(root: Node, kind: str, values: Sequence[str]) -> None:
    redefine, restriction = root.find("{*}redefine"), _restriction(root, kind)
    if restriction is None:
        if redefine is None:
            return
        restriction = add(
            add(redefine, f"{{{_XS}}}simpleType", name=kind), f"{{{_XS}}}restriction", base=kind
        )
    for value in values:
        add(restriction, f"{{{_XS}}}enumeration", value=value)


def _extend_list(root: Node, kind: str, values: Sequence[str]) -> None:
    parent = root.find(_PLURALS[kind])
    if parent is None:
        earlier = list(_PLURALS.values())[: list(_PLURALS).index(kind)]
        parent = etree.Element(_PLURALS[kind])
        root.insert(max((i for i, child in enumerate(root, 1) if child.tag in earlier), default=0), parent)
    for value in values:
        add(parent, kind, value)
