"""The viewpoints and the snapshot of a topic, beside those that reviewers added."""

import math
import re
from collections.abc import Iterable, Sequence

from lxml import etree

from ifcseismic.archives import Node, add, legal
from ifcseismic.model.building import Building
from ifcseismic.model.element import Element
from ifcseismic.model.results import Assessment
from ifcseismic.outputs.bcf_file import Archive, Markup
from ifcseismic.outputs.bcf_views import put_views
from ifcseismic.outputs.camera import FIELD_OF_VIEW, FOCAL, HEIGHT, WIDTH
from ifcseismic.outputs.render import Colour
from ifcseismic.outputs.scene import Scene, View, scene_of
from ifcseismic.outputs.snapshots import Shot, Snapshots
from ifcseismic.outputs.topics import MOST_ELEMENTS, Finding, Topic, shown_with, topics_of
from ifcseismic.outputs.viewpoint import view_of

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
    """The topics of a run. A second process may start on their snapshots at once, so close it when done."""

    def __init__(self, assessment: Assessment) -> None:
        self.assessment = assessment
        self.topics = topics = topics_of(assessment)
        self._snapshots = Snapshots(len(topics))
        self._scene = scene_of(assessment.files if topics else ())
        self._shots = [_shot(self._scene, assessment.building, topic) for topic in topics]
        self._snapshots.share(self._scene, self._shots)

    def close(self) -> None:
        self._snapshots.close()

    def paint(
        self, archive: Archive, markup: Markup, topic: Topic, index: int, pending: Sequence[str]
    ) -> None:
        """`pending` are the GlobalIds of earlier members, which get a viewpoint apart."""
        shot = self._shots[index]
        shown = [listed_id(element) for result in topic.results for element in shown_with(result)]
        viewpoints = [
            self._viewpoint(archive.version, topic, ids[start : start + MOST_ELEMENTS], shot.view)
            for ids in (shown, pending)
            for start in range(0, len(ids), MOST_ELEMENTS)  # viewers slow down on longer lists
        ]
        put_views(archive, markup, viewpoints, self._snapshots.png(index, self._scene, shot))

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


def _shot(scene: Scene, building: Building, topic: Topic) -> Shot:
    components = [result.component for result in topic.results]
    view = view_of(scene, building, components, list(map(shown_with, topic.results)))
    return Shot(view, COLOURS[topic.key.finding], [each.box for each in components if each.box])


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
