"""Measures walls and glazing: their spans, the edges that are supported, and the columns that they hold."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from ifcseismic.inventory import elevations
from ifcseismic.inventory.constructions import Constructions, whole_thickness
from ifcseismic.inventory.elevations import Span
from ifcseismic.inventory.items import DIMENSIONS, Item
from ifcseismic.inventory.shape import SLACK, axes, outlines, plan_of, snapped
from ifcseismic.inventory.solids import index_of
from ifcseismic.inventory.surroundings import Fabric, Surroundings
from ifcseismic.inventory.wall_heads import Heads
from ifcseismic.inventory.walls import STRAIGHT
from ifcseismic.model.building import LEVEL_TOLERANCE, Building
from ifcseismic.model.component import Box, Size, Subject
from ifcseismic.model.element import Mesh
from ifcseismic.model.surfaces import MASONRY, Bay, Captive, Panel

_TOUCHING = 0.005
_WIDEST_JOINT = 0.15  # a column further off is clear of the wall at any drift
_PIER = 0.2 + SLACK  # a narrower one between a column and a window does not stiffen the column
_LOWEST_CAPTOR = 0.3 + SLACK
_SHORTEST_FREE = 0.15 + SLACK
_FINISHES = 0.15 + SLACK  # a wall that rises no further past its floor has no overhang
_CAVITY = 0.06
_FLAT = 0.3  # lower glazing that is deeper than it is high lies flat
_ASSUMED_SLAB = 0.2
_SOLID_EDGE = 0.75  # of its height; a beam's notch leaves more, and a door less
_SECTIONS = (0.31, 0.43, 0.57)  # shares of its height at which doors and windows are


class Contact(NamedTuple):
    """A column or wall on a wall's axis."""

    item: Item
    box: Box
    span: Span


class Measured(NamedTuple):
    panel: Panel
    columns: tuple[Item, ...] = ()  # that it makes captive
    backing: Item | None = None  # the wall that it lines


class Panels:
    def __init__(
        self,
        everything: Sequence[Item],
        found: Mapping[Item, Surroundings],
        constructions: Constructions,
        fabric: Fabric,
        building: Building,
    ) -> None:
        self._constructions = constructions
        self._fabric = fabric
        self._building = building
        walls = [item for item in found if item.category.family == "wall"]
        self._built = {item: constructions.of(item, item.size) for item in walls if item.size}
        structure = [item for item in everything if item.kind.excluded in ("structure", "user")]
        frame = [item for item in structure if item.element.is_a("IfcColumn", "IfcWall")]
        self._uprights = index_of([*walls, *frame], STRAIGHT)
        self._beams = index_of([item for item in structure if item.element.is_a("IfcBeam")], 1.0)
        self._heads = Heads({item: found[item] for item in walls}, fabric.slabs, self._beams)
        boxes = [found[item].box for item in walls]
        spans = [(box.bottom + 0.1, box.top + 0.1) for box in boxes]
        asked, hit = self._uprights.pairs(outlines(boxes, _WIDEST_JOINT, _CAVITY), spans)
        self._near: dict[Item, list[Item]] = defaultdict(list)
        self._contacts: dict[Item, list[Contact]] = defaultdict(list)
        other = np.array(
            [walls[a] is not self._uprights.things[h] for a, h in zip(asked, hit, strict=True)], bool
        )
        asked, hit = asked[other], hit[other]
        heavy = np.array([self._is_heavy(walls[a]) for a in asked], bool)
        met = np.full(len(asked), None)
        strips = outlines(boxes, _WIDEST_JOINT, _TOUCHING)
        met[heavy] = shapely.intersection(strips[asked[heavy]], self._uprights.plans(hit[heavy]))
        for a, h, shape in zip(asked.tolist(), hit.tolist(), met, strict=True):
            wall, box, neighbour = walls[a], boxes[a], self._uprights.things[h]
            self._near[wall].append(neighbour)
            if shape is not None and not shape.is_empty and neighbour.drawn:
                along = (shapely.get_coordinates(shape) - (box.x, box.y)) @ axes(box.heading)[:, 0]
                self._contacts[wall].append(Contact(neighbour, neighbour.drawn, (along.min(), along.max())))

    def of(self, item: Item, subject: Subject, around: Surroundings | None) -> Measured | None:
        size = item.size
        if size is None:
            return None
        construction, thickness = self._built.get(item) or self._constructions.of(item, size)
        length, height, held = size.width, size.height, subject.z_top is not None
        if subject.family == "glazing":
            if size.height < min(size.depth, _FLAT) or item.category_id == "glazing.skylight":
                return Measured(Panel("glass", length, size.depth, length * size.depth, thickness))
            return Measured(
                Panel("glass", length, height, length * height, thickness, True, pane=_pane(item, size))
            )
        panel = Panel(construction, length, height, length * height, thickness, held, (Bay(length, 0),))
        measured = Measured(panel._replace(board=self._constructions.board(item)))
        if around:
            measured = self._placed(item, subject, around, measured.panel)
        elif subject.z and not held and subject.group != "appendage":
            top = subject.z.value + height
            over = [z - _ASSUMED_SLAB - top for z in self._building.floor_heights if z > top]
            measured = Measured(
                measured.panel._replace(headroom=max(snapped(over[0], 2), 0.0) if over else None)
            )
        return measured._replace(panel=_as_stated(item, measured.panel, size))

    def _is_heavy(self, item: Item) -> bool:
        return item not in self._built or self._built[item][0] in MASONRY

    def reaches_structure(self, item: Item) -> bool:
        """Whether the structure meets its top, and the user does not deny it."""
        met = self._heads.holds(item) or self._heads.holds_in_part(item)
        return met and _stated_supports(item) not in ("base", "sides")

    def _placed(self, item: Item, subject: Subject, around: Surroundings, panel: Panel) -> Measured:
        """Stated dimensions correct its box. Its openings, and the columns beside it, stay as drawn."""
        box, drawn = item.box or around.box, around.box
        outline = self._fabric.walls.outline(item)
        panel, head = self._spanned(item, subject, around, panel, outline)
        if item.mesh is None:
            return Measured(panel)
        whole = whole_thickness(item, box.size)
        restated = (box.size.width, box.size.height) != (drawn.size.width, drawn.size.height)
        around = replace(around, box=drawn._replace(size=drawn.size._replace(height=box.size.height)))
        if drawn.size.depth > min(1.5 * whole + 0.02, STRAIGHT):  # curved, folded or leaning
            leaning = elevations.leans(item.mesh) and not item.facts.keys() >= set(DIMENSIONS)
            length = panel.length
            if not (leaning or restated):
                length = max(snapped(plan_of(item.mesh).length / 2, 2), length)
            panel = panel._replace(length=length, leaning=leaning)
            if leaning or drawn.size.depth > STRAIGHT:
                bay = Bay(length, 0, _crowding_of_sections(item.mesh, drawn))
                return self._with_columns(item, around, panel._replace(bays=(bay,)), None)
        openings = elevations.openings_of(outline)
        parted = restated or ("Gap" in item.facts and "Supports" not in item.facts)
        contacts = () if parted else self._contacts.get(item, ())
        supports = [c.span for c in contacts if self._supports(c, box, head, panel.height)]
        supports = [span for span in supports if _is_solid_at(outline, span, box, head)]
        bays = elevations.bays_of(drawn.size.width, panel.height, supports, openings)
        panel = panel._replace(
            bays=(bays[0]._replace(length=panel.length),) if restated else tuple(bays),
            opening=snapped(max((right - left for left, right in openings), default=0.0), 2),
        )
        if outline is not None and outline.area > 0 and subject.mass and subject.mass.source == "authored":
            solid = outline.area / (drawn.size.width * drawn.size.height)
            panel = panel._replace(area=snapped(solid * panel.area, 2) or panel.area)
        if panel.construction in MASONRY:
            return self._with_columns(item, around, panel, _lowered(outline, box.size.height))
        if restated:
            return Measured(panel)
        if self._is_boxed_in(item, box):
            panel = panel._replace(bays=(Bay(snapped(box.size.width, 2), 2),))
        return Measured(panel, backing=self._backing(item, box, whole))

    def _spanned(
        self, item: Item, subject: Subject, around: Surroundings, panel: Panel, outline: object
    ) -> tuple[Panel, float]:
        """With its spans and what holds them, and the elevation at which the last one ends."""
        box, free = item.box or around.box, subject.group == "appendage"
        held = not free and self._heads.holds(item)
        foot = max(box.bottom, around.floor) if box.top > around.floor + _LOWEST_CAPTOR else box.bottom
        head = min(box.top, around.head) if held and around.head is not None else box.top
        overhang = box.top - head
        if overhang > _FINISHES and (sloping := self._heads.under_slope(item, box, outline)):
            head, overhang = max(head, sloping[0]), sloping[1]
        floors = self._floors_passed(item, box, foot, head)
        spanned = panel._replace(
            held=held,
            held_in_part=not free and self._heads.holds_in_part(item),
            height=snapped(max(float(np.diff([foot, *floors, head]).max()), 0.01)),
            footed=around.gap <= LEVEL_TOLERANCE + SLACK,
            floors=tuple(snapped(z - self._building.base.value) for z in floors),
            overhang=snapped(overhang) if overhang > _FINISHES else 0.0,
            headroom=None if held or free else _headroom(around, box),
        )
        return spanned, head

    def _floors_passed(self, item: Item, box: Box, foot: float, head: float) -> list[float]:
        """Those whose slab comes to the middle of the wall, and holds the rest of it too."""
        levels = [
            s.elevation for s in self._building.storeys if foot + 1 + SLACK < s.elevation < head - 1 - SLACK
        ]
        if not levels:
            return []
        points = shapely.points([(box.x, box.y)] * len(levels))
        reach = min(box.size.depth, STRAIGHT) / 2 + _CAVITY
        near = self._fabric.slabs.index.near(points, [(z - 0.3, z) for z in levels], reach)
        met = [z for i, z in enumerate(levels) if any(not slab.finish for slab in near.get(i, ()))]
        span = float(np.diff([foot, *met, head]).max())
        return [z for z in met if self._heads.holds_at(item, z, span)]

    def _supports(self, contact: Contact, box: Box, head: float, height: float) -> bool:
        """A column, or a heavy wall across it, that touches it over nearly its whole height."""
        other, (left, right), half = contact.box, contact.span, box.size.width / 2
        touches = left <= half + _TOUCHING and right >= -half - _TOUCHING
        tall = (
            other.top >= head - 0.1 * height - SLACK and other.bottom <= box.bottom + LEVEL_TOLERANCE + SLACK
        )
        if contact.item.element.is_a("IfcColumn"):
            return touches and tall
        across = abs(math.sin(other.heading - box.heading)) > 0.71 and other.size.depth <= STRAIGHT
        returns = across and other.size.width >= height / 4 + SLACK and self._is_heavy(contact.item)
        return touches and tall and returns

    def _with_columns(self, item: Item, around: Surroundings, panel: Panel, outline: object) -> Measured:
        if panel.construction not in MASONRY:
            return Measured(panel)
        held = [
            (captive, contact.item)
            for contact in self._contacts.get(item, ())
            if contact.item.element.is_a("IfcColumn")
            for captive in self._captives(item, around, contact, outline)
        ]
        columns = sorted({column for _, column in held}, key=lambda column: column.element.global_id)
        return Measured(panel._replace(captive=min((c for c, _ in held), default=None)), tuple(columns))

    def _captives(
        self, item: Item, around: Surroundings, column: Contact, outline: object
    ) -> Iterator[Captive]:
        """On each side of the column that the wall lies on."""
        box, (left, right) = around.box, column.span
        half = box.size.width / 2
        for face, sign in ((left, -1), (right, 1)):
            start = max(face * sign, -half)  # where the wall begins, away from the column
            if start + _PIER >= half:
                continue
            x, gap = sign * (start + _PIER), snapped(start - face * sign)
            if box.size.depth > STRAIGHT and item.mesh and column.item.mesh:
                gap = snapped(plan_of(item.mesh).distance(plan_of(column.item.mesh)))
            solid = elevations.solid_ranges(outline, x, box.size.height)
            if (
                not solid
                or solid[0][0] > _LOWEST_CAPTOR
                or solid[0][1] < _LOWEST_CAPTOR
                or gap > _WIDEST_JOINT
            ):
                continue
            top = box.bottom + solid[0][1]
            if len(solid) > 1:
                free = solid[1][0] - solid[0][1]
            else:
                free = self._clear_over(item, around, x, top, column.box.top) - top
            if (
                free > _SHORTEST_FREE
                and column.box.top > top + _SHORTEST_FREE
                and column.box.bottom < top - 0.1
            ):
                yield Captive(0.0 if gap <= _TOUCHING else gap, snapped(free, 2))

    def _clear_over(self, item: Item, around: Surroundings, x: float, top: float, limit: float) -> float:
        """The underside of the first slab, beam or heavy wall over a point of the wall."""
        if limit - top <= _SHORTEST_FREE:
            return limit
        box = around.box
        point = shapely.points([(box.x, box.y) + x * axes(box.heading)[:, 0]])
        span, reach = [(top, limit)], min(box.size.depth, STRAIGHT) / 2
        over = [
            other
            for index in (self._beams, self._uprights)
            for other in index.near(point, span, reach).get(0, ())
            if other is not item and self._is_heavy(other) and not other.element.is_a("IfcColumn")
        ]
        bottoms = [o.drawn.bottom for o in over if o.drawn and o.drawn.bottom > box.bottom + _LOWEST_CAPTOR]
        slabs = self._fabric.slabs.index.near(point, span, reach).get(0, ())
        return min([limit, *bottoms, *(slab.bottom for slab in slabs if not slab.finish)])

    def _is_boxed_in(self, item: Item, box: Box) -> bool:
        """Whether a wall as tall crosses each of its ends."""
        ends = set()
        for other in filter(None, (near.drawn for near in self._near.get(item, ()))):
            across = abs(math.sin(other.heading - box.heading)) > 0.71 and other.size.depth <= STRAIGHT
            along = float(np.array([other.x - box.x, other.y - box.y]) @ axes(box.heading)[:, 0])
            at_end = abs(abs(along) - box.size.width / 2) <= other.size.depth / 2 + _CAVITY + SLACK
            if across and at_end and other.top >= box.top - _FINISHES and abs(along) > SLACK:
                ends.add(along > 0)
        return len(ends) == 2

    def _backing(self, item: Item, box: Box, whole: float) -> Item | None:
        """A thicker wall, or a column, that lies behind nearly all of it."""
        for other in sorted(self._near.get(item, ()), key=lambda other: other.element.global_id):
            behind = other.drawn
            if behind is None or abs(math.sin(behind.heading - box.heading)) > 0.02:
                continue
            along, across = np.array([behind.x - box.x, behind.y - box.y]) @ axes(box.heading)
            shared = min(along + behind.size.width / 2, box.size.width / 2) - max(
                along - behind.size.width / 2, -box.size.width / 2
            )
            covers = shared >= 0.8 * box.size.width + SLACK and behind.top >= box.top - 0.6 - SLACK
            beside = (
                abs(across) > behind.size.depth / 4 and behind.bottom <= box.bottom + LEVEL_TOLERANCE + SLACK
            )
            stouter = 1.5 * whole + SLACK < behind.size.depth <= STRAIGHT
            if covers and beside and stouter and (self._is_heavy(other) or self._built[other][0] == "studs"):
                return other
        return None


def _headroom(around: Surroundings, box: Box) -> float | None:
    if around.upper is None:
        return None
    soffit = around.above.bottom if around.above else around.upper - _ASSUMED_SLAB
    return max(snapped(soffit - box.top, 2), 0.0)


def _is_solid_at(outline: Any, support: Span, box: Box, head: float) -> bool:
    """Whether it meets a column or a return wall with masonry, and not with an opening."""
    end = box.size.width / 2 - 0.02
    solid = elevations.solid_ranges(outline, min(max(sum(support) / 2, -end), end), box.size.height)
    return sum(high - low for low, high in solid) >= _SOLID_EDGE * (head - box.bottom) - SLACK


def _lowered(outline: Any, height: float) -> Any:
    if outline is None or outline.is_empty or outline.bounds[3] <= height + 0.001:
        return outline
    return shapely.clip_by_rect(outline, outline.bounds[0] - 1, -1, outline.bounds[2] + 1, height)


def _crowding_of_sections(mesh: Mesh, box: Box) -> float:
    """For a wall that has no front view: its whole length over what its openings leave."""
    solid = min(_section_length(mesh, box.bottom + share * box.size.height) for share in _SECTIONS)
    return max(snapped(plan_of(mesh).length / solid, 1), 1.0) if solid > 0 else 1.0


def _section_length(mesh: Mesh, z: float) -> float:
    """Of the lines in which a level plane cuts the surface."""
    starts = mesh.vertices[mesh.faces] - (0.0, 0.0, z)
    ends = starts[:, (1, 2, 0)]
    crossing = (starts[:, :, 2] > 0) != (ends[:, :, 2] > 0)  # two sides of a triangle, or none
    starts, ends = starts[crossing], ends[crossing]
    points = starts + (ends - starts) * starts[:, 2:] / (starts[:, 2:] - ends[:, 2:])
    return float(np.linalg.norm(points[::2] - points[1::2], axis=1).sum())


def _stated_supports(item: Item) -> str | None:
    return str(item.facts["Supports"].value) if "Supports" in item.facts else None


def _as_stated(item: Item, panel: Panel, size: Size) -> Panel:
    supports = _stated_supports(item)
    if supports is None:
        return panel
    sides = 2 if supports in ("sides", "all") else 0
    held = supports in ("top", "all")
    if panel.floors and not held:  # nor do the floors that it passes hold it
        panel = panel._replace(height=size.height, floors=(), overhang=0.0)
    return panel._replace(
        held=held,
        held_in_part=False,
        bays=tuple(sorted({bay._replace(sides=sides) for bay in panel.bays})),
        stated=True,
        headroom=0.0 if panel.held else panel.headroom,
        footed=True,
        height=panel.height if held else snapped(panel.height + panel.overhang),
        overhang=panel.overhang if held else 0.0,
    )


def _pane(item: Item, size: Size) -> tuple[float, float]:
    """A larger pane meets its frame at a smaller drift, so the whole is a safe stand-in for its panes."""
    plates = [p.size for p in item.parts if p.element.is_a("IfcPlate", "IfcWindow") and p.size]
    panes = [(plate.width, plate.height) for plate in plates if not item.resized] or [
        (size.width, size.height)
    ]
    return min(panes, key=lambda pane: (snapped(1 / pane[0] + 1 / pane[1]), pane))
