"""Whether the slabs and beams that meet a wall hold all of its length, and how high."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from ifcseismic.inventory import elevations
from ifcseismic.inventory.items import Item
from ifcseismic.inventory.shape import SLACK, axes, plan_of, snapped
from ifcseismic.inventory.slabs import Slabs, cuts_at
from ifcseismic.inventory.solids import Solids
from ifcseismic.inventory.surroundings import BEAM_AND_SLAB, Surroundings
from ifcseismic.inventory.walls import STRAIGHT
from ifcseismic.model.component import Box
from ifcseismic.model.element import Floats

_STEP = 0.25  # between the points that are tried along a wall
_REACH = 0.25  # from those to the slab or beam
_JOINT = 0.06  # between a wall and the structure over it
_DEEPEST_BEAM = 1.5
_ALWAYS_BRIDGED = 2.0


class Heads:
    """A wall bridges a stretch without support that is no longer than its span, or half that at an end."""

    def __init__(self, walls: Mapping[Item, Surroundings], slabs: Slabs, beams: Solids[Item]) -> None:
        self._slabs = slabs
        self._beams = beams
        self._walls = walls
        met = {item: s.head for item, s in walls.items() if s.head is not None and not s.head_assumed}
        lines = [_stations(item, walls[item].box) for item in met]
        spans = [_top_of(item.box or walls[item].box, head) for item, head in met.items()]
        self._bare = dict(zip(met, self._stretches(lines, spans), strict=True))

    def holds(self, item: Item) -> bool:
        """At its top, which a stated Height may have lowered."""
        around = self._walls[item]
        box = item.box or around.box
        if around.head is None:
            return False
        if around.head_assumed:
            return box.top >= around.head - BEAM_AND_SLAB
        return _bridges(self._bare[item], min(box.size.height, around.head - around.floor))

    def holds_in_part(self, item: Item) -> bool:
        return math.isfinite(self._bare.get(item, math.inf)) and not self.holds(item)

    def holds_at(self, item: Item, level: float, span: float) -> bool:
        """At a floor that it passes."""
        (bare,) = self._stretches([_stations(item, self._walls[item].box)], [(level - 0.3, level)])
        return _bridges(bare, span)

    def under_slope(self, item: Item, box: Box, outline: Any) -> tuple[float, float] | None:
        """The highest point at which a sloping roof holds it, and the most that it rises past the roof."""
        points = _stations(item, self._walls[item].box)
        spans = [(box.bottom, box.top + _JOINT)] * len(points)
        heads = []
        for index, slabs in self._slabs.index.near(shapely.points(points), spans, _REACH).items():
            along = float((points[index] - (box.x, box.y)) @ axes(box.heading)[:, 0])
            solid = elevations.solid_ranges(outline, along, box.size.height)
            top = box.bottom + (solid[-1][1] if solid else 0.0)
            cuts = cuts_at([slab for slab in slabs if not slab.finish], *points[index])
            met = [cut for cut in cuts if cut.bottom <= top + _JOINT + SLACK]
            if met and not (roof := max(met, key=lambda cut: cut.top)).slab.level:
                heads.append((min(roof.top, top), max(top - roof.top, 0.0)))
        return (max(head for head, _ in heads), max(rise for _, rise in heads)) if heads else None

    def _stretches(self, lines: Sequence[Floats], spans: Sequence[tuple[float, float]]) -> list[float]:
        """For each line of points, the longest stretch that no slab or beam meets in its span of heights."""
        if not lines:
            return []
        counts = [len(line) for line in lines]
        points: Any = shapely.points(np.concatenate(lines))
        heights: Any = np.repeat(spans, counts, axis=0)
        met, slabs = np.zeros(len(points), bool), self._slabs.index
        asked, hit = slabs.pairs(points, heights, _REACH)
        met[asked[np.array([not slab.finish for slab in slabs.things], bool)[hit]]] = True
        met[np.flatnonzero(~met)[self._beams.pairs(points[~met], heights[~met], _REACH)[0]]] = True
        return list(map(_longest_stretch, lines, np.split(met, np.cumsum(counts)[:-1])))


def _stations(item: Item, box: Box) -> Floats:
    """Along the axis of a straight wall, or around the plan of another."""
    if item.mesh and box.size.depth > STRAIGHT:
        rim: Floats = shapely.get_coordinates(shapely.segmentize(plan_of(item.mesh).boundary, _STEP))
        return rim
    count = math.ceil(box.size.width / _STEP - SLACK)
    along = ((np.arange(count) + 0.5) / count - 0.5) * box.size.width
    axis: Floats = np.outer(along, axes(box.heading)[:, 0]) + np.array((box.x, box.y))
    return axis


def _top_of(box: Box, head: float) -> tuple[float, float]:
    """The heights in which a slab or beam holds its top."""
    low = max(box.bottom + min(1.0, box.size.height / 2), min(box.top, head) - _DEEPEST_BEAM)
    return low, box.top + _JOINT


def _longest_stretch(line: Floats, met: Any) -> float:
    """One at an end counts twice, as the wall is a cantilever there."""
    if met.all() or not met.any():
        return 0.0 if met.all() else math.inf
    along = np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])
    held = along[met]
    return snapped(max(2 * held[0], 2 * (along[-1] - held[-1]), np.diff(held).max(initial=0.0)), 2)


def _bridges(stretch: float, span: float) -> bool:
    return stretch <= max(span, _ALWAYS_BRIDGED) + SLACK
