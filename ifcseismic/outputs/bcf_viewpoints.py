"""The viewpoints and the snapshot of a topic, beside those that reviewers added."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from io import BytesIO

from lxml import etree
from PIL import Image

from ifcseismic.archives import Node, add, legal
from ifcseismic.model.element import Element
from ifcseismic.model.results import Assessment
from ifcseismic.outputs.bcf_file import Archive, Markup
from ifcseismic.outputs.bcf_views import put_views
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
    return legal(element.global_id).strip() or "?"


class Painter:
    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._plans: Plans = {}

    @cached_property
    def _scene(self) -> Scene:
        return scene_of(self._assessment.files)

    def paint(self, archive: Archive, markup: Markup, topic: Topic, pending: Sequence[str]) -> None:
        """`pending` are the GlobalIds of earlier members, which get a viewpoint apart."""
        components, shown = (
            [result.component for result in topic.results],
            list(map(shown_with, topic.results)),
        )
        view = view_of(self._scene, self._assessment.building, components, shown)
        picture = self._snapshot(topic, view)
        viewpoints = [
            self._viewpoint(archive.version, topic, ids[start : start + MOST_ELEMENTS], view)
            for ids in ([listed_id(element) for each in shown for element in each], pending)
            for start in range(0, len(ids), MOST_ELEMENTS)  # viewers slow down on longer lists
        ]
        put_views(archive, markup, viewpoints, picture)

    def _viewpoint(self, version: str, topic: Topic, selection: Sequence[str], view: View | None) -> Node:
        root = etree.Element("VisualizationInfo")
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
            _list(add(visibility, "Exceptions"), (listed_id(self._scene.elements[at]) for at in view.hidden))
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


def _list(parent: Node, global_ids: Iterable[str]) -> None:
    for global_id in dict.fromkeys(global_ids):
        if GLOBAL_ID.fullmatch(global_id):
            etree.SubElement(parent, "Component", IfcGuid=global_id)
        else:  # as IfcGuid it would make the whole viewpoint invalid
            add(add(parent, "Component"), "AuthoringToolId", global_id)


def _vector(parent: Node, tag: str, values: Iterable[float]) -> None:
    node = add(parent, tag)
    for axis, value in zip("XYZ", values, strict=True):
        add(node, axis, f"{value:z.6f}")
