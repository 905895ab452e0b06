"""The walls of the model: which one backs a component, and the openings near it."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ifcseismic.inventory.edges import Border, Edges, segments_of
from ifcseismic.inventory.items import Item
from ifcseismic.inventory.shape import SLACK, axes, local_points, outlines, plan_of, snapped
from ifcseismic.inventory.solids import index_of
from ifcseismic.model.component import Box
from ifcseismic.model.element import Mesh

WALL_REACH = 0.15
STRAIGHT = 0.6  # a wall with a deeper box is curved or folded
_BACKED = 0.45 + SLACK  # the share of a face that a wall must cover
_NO_WALLS = ("partition.cubicle", "appendage.fence")
_NO_EDGES = (None, None, None, None)
_FACES_OF_A_BOX = 12
_DECIMALS = 5  # hides the noise of meshing, so that like walls are outlined once


class Beside(NamedTuple):
    wall: Item
    along_width: bool


class _Elevation(NamedTuple):
    """A straight wall seen from the front, from the middle of its foot."""

    box: Box
    outline: Any
    openings: Border

    def place(self, box: Box) -> float:
        return float(np.array([box.x - self.box.x, box.y - self.box.y]) @ axes(self.box.heading)[:, 0])


class Walls:
    def __init__(self, items: Sequence[Item]) -> None:
        self._index = index_of([item for item in items if _is_wall(item)], STRAIGHT)
        self._elevations: dict[Item, _Elevation | None] = {}
        self._fronts: dict[tuple[bytes, bytes], tuple[Any, Border]] = {}

    def __len__(self) -> int:
        return len(self._index)

    def beside(self, boxes: Sequence[Box], standing: Sequence[bool]) -> dict[int, Beside]:
        """A wall must reach the upper part of a box and back a good share of a face, the wide one first."""
        fixings = [box.top - min(0.25 * box.size.height, 0.3) for box in boxes]
        plans = outlines(boxes)
        asked, hit = self._index.pairs(plans, [(z, z) for z in fixings], WALL_REACH)
        if not len(asked):
            return {}
        walls = self._index.plans(hit)
        distances = shapely.distance(plans[asked], walls)
        headings = np.array([box.heading for box in boxes])[asked]
        sizes = np.array([box.size for box in boxes])[asked]
        behind = shapely.intersection(outlines(boxes, deeper=WALL_REACH + SLACK)[asked], walls)
        aside = shapely.intersection(outlines(boxes, wider=WALL_REACH + SLACK)[asked], walls)
        wide = _extents(behind, headings) / sizes[:, 0]
        narrow = _extents(aside, headings + np.pi / 2) / sizes[:, 1]
        ranked = sorted(
            (
                index,
                along < _BACKED,
                snapped(gap, 2),
                -snapped(along if along >= _BACKED else across, 2),
                wall,
            )
            for index, wall, gap, along, across in zip(
                *(column.tolist() for column in (asked, hit, distances, wide, narrow)), strict=True
            )
            if max(along, across) >= _BACKED
        )
        found: dict[int, Beside] = {}
        for index, by_depth, _, _, wall in ranked:
            beside = Beside(self._index.things[wall], not by_depth)
            # What hangs over an opening is set into it; what stands before one has a window behind it.
            if index not in found and (
                not standing[index] or self._is_solid(beside, boxes[index], fixings[index])
            ):
                found[index] = beside
        return found

    def edges(self, beside: Beside, box: Box) -> Edges:
        """To the doors and windows around something that hangs on the wall; y is up."""
        elevation = self._elevation(beside.wall)
        if elevation is None:
            return _NO_EDGES
        centre = elevation.place(box), box.bottom + box.size.height / 2 - elevation.box.bottom
        if not shapely.dwithin(elevation.outline, shapely.Point(centre), SLACK):
            return _NO_EDGES
        left, right, low, high = elevation.openings.edges(centre, 0.0, (_face(beside, box), box.size.height))
        heading = box.heading + (0.0 if beside.along_width else math.pi / 2)
        return (
            (left, right, low, high)
            if math.cos(heading - elevation.box.heading) > 0
            else (right, left, low, high)
        )

    def outline(self, wall: Item) -> Any:
        """Seen from the front, from the middle of its foot. None if it is a plain box or is not straight."""
        elevation = self._elevation(wall)
        return elevation and elevation.outline

    def crossed(self, lines: Any, heights: Any) -> set[int]:
        """The indices of the lines in plan that meet a wall, each at its own height."""
        return set(self._index.pairs(lines, [(z, z) for z in heights])[0].tolist())

    def _is_solid(self, beside: Beside, box: Box, fixing: float) -> bool:
        elevation = self._elevation(beside.wall)
        if elevation is None:
            return True
        x, z, face = elevation.place(box), fixing - elevation.box.bottom - SLACK, _face(beside, box)
        line = shapely.LineString([(x - face / 2, z), (x + face / 2, z)])
        return bool(shapely.intersection(line, elevation.outline).length >= _BACKED * face)

    def _elevation(self, wall: Item) -> _Elevation | None:
        """None for a wall that is a plain box or is not straight."""
        if wall not in self._elevations:
            self._elevations[wall] = None
            mesh, box = wall.mesh, wall.drawn
            if mesh and box and box.size.depth <= STRAIGHT and not _is_plain(mesh, box):
                front = local_points(mesh, box)[:, (0, 2, 1)].round(_DECIMALS) + 0.0
                shape = front.tobytes(), mesh.faces.tobytes()
                if shape not in self._fronts:
                    self._fronts[shape] = _front(Mesh(front, mesh.faces))
                self._elevations[wall] = _Elevation(box, *self._fronts[shape])
        return self._elevations[wall]


def _front(mesh: Mesh) -> tuple[Any, Border]:
    """Its outline, and the edges of its openings. Its own ends, head and foot meet other walls and floors."""
    outline = plan_of(mesh)
    segments = segments_of(outline)
    on_rim = shapely.dwithin(outline.convex_hull.boundary, shapely.points(segments.mean(axis=1)), 0.01)
    return outline, Border(segments[~np.asarray(on_rim)])


def _is_plain(mesh: Mesh, box: Box) -> bool:
    """A rectangle from the front. Its ends may be mitred."""
    if len(mesh.faces) != _FACES_OF_A_BOX:
        return False
    width, depth, height = box.size
    inset = (width / 2, height / 2) - abs(local_points(mesh, box)[:, ::2] - (0.0, height / 2))
    return bool((inset <= (2 * depth, 0.01)).all())


def _face(beside: Beside, box: Box) -> float:
    return box.size.width if beside.along_width else box.size.depth


def _is_wall(item: Item) -> bool:
    if item.kind.excluded:
        return item.element.is_a("IfcWall") and item.kind.excluded in ("structure", "user")
    glazed = item.category_id in ("glazing.curtain_wall", "glazing.partition")
    return glazed or (item.category.family == "wall" and item.category_id not in _NO_WALLS)


def _extents(shapes: Any, headings: Any) -> Any:
    """The length of each shape's shadow on its own direction."""
    points, owner = shapely.get_coordinates(shapes, return_index=True)
    along = points[:, 0] * np.cos(headings[owner]) + points[:, 1] * np.sin(headings[owner])
    low, high = np.full(len(shapes), np.inf), np.full(len(shapes), -np.inf)
    np.minimum.at(low, owner, along)
    np.maximum.at(high, owner, along)
    return np.maximum(high - low, 0.0)
