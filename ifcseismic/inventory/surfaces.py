"""Gives each wall, pane and ceiling its measurements, and the weight of what it carries."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np
import shapely

from ifcseismic.inventory.constructions import Constructions
from ifcseismic.inventory.hosts import Hosts, with_facts
from ifcseismic.inventory.items import Item
from ifcseismic.inventory.panels import Panels
from ifcseismic.inventory.shape import SLACK, axes, plan_of, snapped
from ifcseismic.inventory.solids import index_of
from ifcseismic.inventory.supports import HEAD_ASSUMED
from ifcseismic.inventory.surroundings import Fabric, Surroundings
from ifcseismic.inventory.walls import STRAIGHT
from ifcseismic.model.building import Building
from ifcseismic.model.component import Component, Subject
from ifcseismic.model.element import Element
from ifcseismic.model.surfaces import MASONRY, Expanse, Exposed, Hung, Panel
from ifcseismic.project.categories import Catalogue
from ifcseismic.project.facts import sourced

_NARROWEST_LOAD = 0.6  # a narrower one still loads a whole stud
_TIED_FROM = 1.2 + SLACK  # lower furniture is not tied to the wall
_WALL_REACH = 0.15
_ENCLOSED = 0.9  # the share of a ceiling's rim that walls must meet

Load = tuple[Item, Subject]


class Surfaces:
    def __init__(
        self,
        everything: Sequence[Item],
        found: Mapping[Item, Surroundings],
        fabric: Fabric,
        building: Building,
        catalogue: Catalogue,
        hosts: Hosts,
    ) -> None:
        self._found = found
        self._hosts = hosts
        self._panels = Panels(everything, found, Constructions(catalogue, hosts), fabric, building)
        structure = [i for i in everything if i.kind.excluded and i.element.is_a("IfcWall", "IfcColumn")]
        held = [i for i in found if i.category.family == "wall" and self._panels.reaches_structure(i)]
        self._enclosing = index_of(
            [*(i for i in structure if i.kind.excluded == "structure"), *held], STRAIGHT
        )

    def describe(self, items: Sequence[Item], components: Sequence[Component]) -> None:
        by_item = dict(zip(items, components, strict=True))
        loads = self._loads(by_item)
        lined: list[tuple[Component, Item]] = []
        for item, component in by_item.items():
            subject, around = component.subject, self._found.get(item)
            if subject.family not in ("wall", "glazing", "ceiling", "stair"):
                continue
            carried = loads.get(item.element, [])
            subject = replace(
                subject,
                gap=sourced(item.facts, "Gap"),
                drift_capacity=sourced(item.facts, "DriftCapacity"),
                carried=snapped(sum(_share(load) for _, load in carried)),
            )
            if subject.family == "ceiling":
                known = "Drop" in item.facts or (around is not None and around.upper is not None)
                expanse = self._expanse(item)
                subject = replace(subject, surface=expanse and expanse._replace(drop_known=known))
            elif subject.family != "stair" and (measured := self._panels.of(item, subject, around)):
                panel = measured.panel._replace(backed=measured.backing is not None)
                if carried and around:
                    panel = panel._replace(hung=self._hung(around, carried))
                above = around.above.host if around and around.above else self._hosts.missing_slab
                host = subject.host or self._hosts.missing_slab
                if subject.category == "facade.veneer" and panel.construction == "cladding":
                    host = (
                        self._hosts.wall(measured.backing) if measured.backing else self._hosts.missing_wall
                    )
                subject = replace(
                    subject,
                    surface=panel,
                    host=with_facts(host, item.facts, None),
                    head_host=with_facts(above, item.facts, None),
                )
                if panel.construction in (*MASONRY, "studs") and (panel.stated or not panel.held):
                    component.assumptions = tuple(a for a in component.assumptions if a is not HEAD_ASSUMED)
                component.exposed = tuple(
                    Exposed("captive_column", column.element.name, column.element)
                    for column in measured.columns
                )
                lined += [(component, measured.backing)] if measured.backing else []
            component.subject = subject
        _load_backings(lined, by_item)

    def _loads(self, by_item: Mapping[Item, Component]) -> dict[Element, list[Load]]:
        """What lies in each ceiling, and what hangs on each wall or would be tied to it."""
        loads: dict[Element, list[Load]] = defaultdict(list)
        for item, component in by_item.items():
            subject, around = component.subject, self._found.get(item)
            weighed = subject.family == "discrete" or (subject.family == "unknown" and subject.mass)
            if not weighed or around is None:
                continue
            tied = item.category.holds in ("wall_tie", "strap") and around.box.size.height > _TIED_FROM
            if subject.mounting == "ceiling" and around.ceiling:
                loads[around.ceiling.element].append((item, subject))
            elif around.beside and (subject.mounting == "wall" or (tied and subject.mounting == "floor")):
                loads[around.beside.wall.element].append((item, subject))
        return loads

    def _hung(self, wall: Surroundings, loads: Sequence[Load]) -> Hung:
        """Loads that overlap along the wall add up, on whichever face they are."""
        steps, arm = [], 0.0
        for item, subject in loads:
            around = self._found[item]
            box, wide = around.box, around.beside is None or around.beside.along_width
            face, depth = box.size[:2] if wide else box.size[1::-1]
            width = max(face, _NARROWEST_LOAD)
            x = float(np.array([box.x - wall.box.x, box.y - wall.box.y]) @ axes(wall.box.heading)[:, 0])
            line_mass = _share(subject) / width
            steps += [(x - width / 2 + 0.013, line_mass), (x + width / 2 - 0.013, -line_mass)]
            arm = max(arm, depth / 2 if subject.mounting == "wall" else 0.0)
        return Hung(snapped(max(accumulate(change for _, change in sorted(steps))), 1), snapped(arm, 2))

    def _expanse(self, item: Item) -> Expanse | None:
        size, box = item.size, item.drawn
        if size is None:
            return None
        if item.resized or item.mesh is None or box is None:
            return Expanse(size.width * size.depth, 2 * (size.width + size.depth), enclosed=False)
        plan = plan_of(item.mesh)
        if plan.area < 0.01:
            return Expanse(size.width * size.depth, 2 * (size.width + size.depth), enclosed=False)
        rim: Any = shapely.multilinestrings(shapely.get_exterior_ring(shapely.get_parts(plan)))
        hit = self._enclosing.pairs(np.array([rim]), [(box.bottom, box.bottom)], _WALL_REACH)[1]
        near: Any = shapely.geometrycollections(self._enclosing.plans(hit))
        walls = near.buffer(_WALL_REACH + SLACK, quad_segs=2)
        enclosed = rim.intersection(walls).length >= (_ENCLOSED + SLACK) * rim.length
        return Expanse(snapped(plan.area, 2), snapped(rim.length, 2), bool(enclosed))


def _share(load: Subject) -> float:
    """The floor takes half the force of what stands on it."""
    mass = (load.mass.value if load.mass else 0.0) + load.carried
    return mass / 2 if load.mounting == "floor" else mass


def _load_backings(lined: Sequence[tuple[Component, Item]], by_item: Mapping[Item, Component]) -> None:
    """A wall may be lined on both faces, but not more."""
    linings: dict[Item, list[float]] = defaultdict(list)
    for component, backing in lined:
        mass, panel = component.subject.mass, component.subject.surface
        if mass and isinstance(panel, Panel) and backing in by_item:
            linings[backing].append(mass.value / panel.area)
    for backing, masses in linings.items():
        wall = by_item[backing]
        if isinstance(panel := wall.subject.surface, Panel):
            loaded = panel._replace(linings=snapped(sum(sorted(masses)[-2:]), 1))
            wall.subject = replace(wall.subject, surface=loaded)
