"""The viewpoints and the snapshot of a topic, beside those that reviewers added."""

import math
import re
from collections.abc import Iterable
from functools import cached_property
from io import BytesIO
from itertools import count
from uuid import UUID, uuid5

from lxml import etree
from PIL import Image

from ifcseismic.archives import Node, add, legal, xml_bytes, xml_tree
from ifcseismic.model.element import Element
from ifcseismic.model.results import Assessment
from ifcseismic.outputs.bcf_file import Archive, Markup
from ifcseismic.outputs.camera import FIELD_OF_VIEW, FOCAL, HEIGHT, WIDTH
from ifcseismic.outputs.keyplan import Plans, add_key_plan
from ifcseismic.outputs.render import Colour, render
from ifcseismic.outputs.scene import Scene, scene_of
from ifcseismic.outputs.topics import MOST_ELEMENTS, Finding, Topic, shown_with
from ifcseismic.outputs.viewpoint import View, view_of

# Vermilion, orange and blue of Okabe and Ito's palette for colour-blind readers.
COLOURS: dict[Finding, Colour] = {
    "fail": (0xD5, 0x5E, 0x00),
    "needs_restraint": (0xE6, 0x9F, 0x00),
    "advice": (0x00, 0x72, 0xB2),
}
GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


def is_guid(written: str) -> bool:
    return bool(_UUID.fullmatch(written))


def listed_id(element: Element) -> str:
    """As a viewpoint gives it back."""
    return legal(element.global_id).strip()


def selection_of(archive: Archive, markup: Markup) -> set[str]:
    """What our viewpoints select; if a server has given them other GUIDs, what the first one does."""
    ids = set()
    for entry in list(_own(markup).values()) or markup.viewpoints[:1]:
        if (name := f"{markup.folder}/{entry.findtext('Viewpoint')}") in archive.members:
            for node in xml_tree(archive.members, name).iterfind("Components/Selection/Component"):
                ids.add(node.get("IfcGuid") or node.findtext("AuthoringToolId") or "")
    return ids - {""}


def _name(number: int) -> str:
    return f"viewpoint{number}" if number > 1 else "viewpoint"


def _guid(markup: Markup, number: int) -> str:
    return str(uuid5(UUID(markup.guid), _name(number)))


def _own(markup: Markup) -> dict[int, Node]:
    entries = {entry.get("Guid", "").lower(): entry for entry in markup.viewpoints}
    numbers = range(1, len(entries) + 2)
    return {number: entries[guid] for number in numbers if (guid := _guid(markup, number)) in entries}


class Painter:
    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._plans: Plans = {}

    @cached_property
    def _scene(self) -> Scene:
        return scene_of(self._assessment.files)

    def paint(self, archive: Archive, markup: Markup, topic: Topic) -> None:
        """Our viewpoints keep their GUIDs, since comments may refer to them."""
        components, shown = (
            [result.component for result in topic.results],
            list(map(shown_with, topic.results)),
        )
        view = view_of(self._scene, self._assessment.building, components, shown)
        elements = [element for each in shown for element in each]
        own, picture = _own(markup), self._snapshot(topic, view)
        cited = {node.get("Guid", "").lower() for c in markup.comments for node in c.iterfind("Viewpoint")}
        needed = -(-len(elements) // MOST_ELEMENTS)  # viewers slow down on longer lists
        ours = {node.text for entry in own.values() for node in entry}
        theirs = {node.text for entry in markup.viewpoints if entry not in own.values() for node in entry}
        for name in ours - theirs:
            archive.members.pop(f"{markup.folder}/{name}", None)

        def stored(stem: str, suffix: str, content: bytes) -> str:
            names = (f"{stem}-{n}{suffix}" if n else stem + suffix for n in count())
            name = next(n for n in names if f"{markup.folder}/{n}" not in archive.members)
            archive.members[f"{markup.folder}/{name}"] = content
            return name

        snapshot = stored("snapshot", ".png", picture)
        for number in sorted({*range(1, needed + 1), *own}):
            guid = _guid(markup, number)
            entry = own[number] if number in own else markup.add_viewpoint(guid)
            if number > needed and guid not in cited and (parent := entry.getparent()) is not None:
                parent.remove(entry)
                continue
            selection = elements[(number - 1) * MOST_ELEMENTS : number * MOST_ELEMENTS]
            content = xml_bytes(self._viewpoint(guid, archive.version, topic, selection, view))
            others = [node for node in entry if node.tag not in ("Viewpoint", "Snapshot")]
            entry[:] = []
            add(entry, "Viewpoint", stored(_name(number), ".bcfv", content))
            add(entry, "Snapshot", snapshot)
            entry.extend(others)

    def _viewpoint(
        self, guid: str, version: str, topic: Topic, selection: list[Element], view: View | None
    ) -> Node:
        root = etree.Element("VisualizationInfo", Guid=guid)
        components = add(root, "Components")
        hints = dict.fromkeys(("SpacesVisible", "SpaceBoundariesVisible", "OpeningsVisible"), "false")
        if version == "2.1":
            add(components, "ViewSetupHints", **hints)
        if selection:
            _list(add(components, "Selection"), selection)
        visibility = add(components, "Visibility", DefaultVisibility="true")
        if version == "3.0":
            add(visibility, "ViewSetupHints", **hints)
        if view and len(view.hidden):
            _list(add(visibility, "Exceptions"), (self._scene.elements[position] for position in view.hidden))
        if version == "2.1" and selection:  # several viewers fail on the colouring of 3.0
            colour = bytes(COLOURS[topic.key.finding]).hex().upper()
            _list(add(add(components, "Coloring"), "Color", Color=colour), selection)
        if view:
            _camera(root, version, view.camera.eye, view.camera.axes[2], view.camera.axes[1])
            planes = add(root, "ClippingPlanes")
            x, y, _ = view.places[0]
            for elevation, side in ((view.top, 1), (view.bottom, -1)):
                plane = add(planes, "ClippingPlane")
                _vector(plane, "Location", (x, y, elevation))
                _vector(plane, "Direction", (0, 0, side))  # towards what is cut away
        elif version == "3.0":  # which requires a camera
            _camera(root, version, (0, 0, 100), (0, 0, -1), (0, 1, 0))
        return root

    def _snapshot(self, topic: Topic, view: View | None) -> bytes:
        if view:
            picture = render(self._scene, view, COLOURS[topic.key.finding])
            boxes = [box for result in topic.results if (box := result.component.box)]
            add_key_plan(picture, self._scene, view, boxes, self._plans)
        else:  # some viewers refuse a topic without an image
            picture = Image.new("L", (WIDTH, HEIGHT), "white")
        stream = BytesIO()
        picture.save(stream, "PNG", compress_level=3)
        return stream.getvalue()


def _camera(root: Node, version: str, *vectors: Iterable[float]) -> None:
    camera = add(root, "PerspectiveCamera")
    for tag, vector in zip(("CameraViewPoint", "CameraDirection", "CameraUpVector"), vectors, strict=True):
        _vector(camera, tag, vector)
    if version == "2.1":  # where the angle is horizontal, and from 45 to 60 degrees
        add(camera, "FieldOfView", f"{2 * math.degrees(math.atan(WIDTH / 2 / FOCAL)):g}")
    else:
        add(camera, "FieldOfView", f"{FIELD_OF_VIEW:g}")
        add(camera, "AspectRatio", f"{WIDTH / HEIGHT:.6f}")


def _list(parent: Node, elements: Iterable[Element]) -> None:
    for global_id in dict.fromkeys(map(listed_id, elements)):
        if GLOBAL_ID.fullmatch(global_id):
            etree.SubElement(parent, "Component", IfcGuid=global_id)
        else:  # as IfcGuid it would make the whole viewpoint invalid
            add(add(parent, "Component"), "AuthoringToolId", global_id or "?")


def _vector(parent: Node, tag: str, values: Iterable[float]) -> None:
    node = add(parent, tag)
    for axis, value in zip("XYZ", values, strict=True):
        add(node, axis, f"{value:z.6f}")
