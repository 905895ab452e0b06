"""One wall, ceiling or pane under one code: its forces with any detail, and its movement."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from ifcseismic.checks.site import Site
from ifcseismic.checks.verify import fastening_of
from ifcseismic.codes.base import Fastening
from ifcseismic.model.building import LEVEL_TOLERANCE
from ifcseismic.model.component import Subject
from ifcseismic.model.results import Check, Demand
from ifcseismic.model.surfaces import MASONRY, Expanse, Panel
from ifcseismic.model.terms import G, Sourced, Step, given, greatest, measured
from ifcseismic.model.text import Quantity, Text, text
from ifcseismic.model.units import Kind
from ifcseismic.project.surface_details import SurfaceDetail
from ifcseismic.project.surface_tables import SurfaceTables

RULE = "ifcseismic rule"
REACH = 0.15  # a wall that stops this near the structure is fixed to it without braces
SLACK = 1 + 1e-9  # a value that equals its limit passes, whatever the rounding
STRIP = Step("b", 1.0, "length", "derived", note=text("a strip of the wall"))
NO_GAP = Step("gap", 0.0, "detail", "assumed", note=text("none is stated"))
_NOT_DUCTILE = Fastening("expansion", 0.0)
_OF_DETAIL = text("from the detail")
_BARE_MASONRY = 1850.0  # kg/m3, for the thickness that rebuilding adds


class Loading(NamedTuple):
    demand: Demand
    subject: Subject  # as the detail leaves it
    coefficient: Step  # horizontal force over weight, factored
    weight: Step  # per area
    pressure: Step
    anchors: Step  # the force on fasteners, over that on the element


class Stage(NamedTuple):
    """The checks of one part of a detail, and the keys that a proposal may give it, simplest first."""

    checks: Callable[["Case", SurfaceDetail], Iterable[Check]]
    choices: Sequence[dict[str, Any]]
    anchored: bool = False  # it depends on the fastener itself, and not only on its class


@dataclass(eq=False)
class Case:
    subject: Subject
    site: Site
    tables: SurfaceTables
    _loadings: dict[object, Loading] = field(default_factory=dict)
    _overhangs: dict[int, Step] = field(default_factory=dict)  # by the identity of a loading

    @property
    def panel(self) -> Panel:
        assert isinstance(self.subject.surface, Panel)
        return self.subject.surface

    @property
    def expanse(self) -> Expanse:
        assert isinstance(self.subject.surface, Expanse)
        return self.subject.surface

    @property
    def is_framed_or_laid(self) -> bool:
        """Whether it is a wall that spans by its own studs or masonry."""
        surface = self.subject.surface
        return isinstance(surface, Panel) and surface.construction in (*MASONRY, "studs")

    @property
    def area_mass(self) -> float:
        surface, mass = self.subject.surface, self.subject.mass
        assert surface and mass
        return mass.value / surface.area

    @property
    def reaches(self) -> bool:
        panel = self.panel
        return panel.held or (panel.headroom is not None and panel.headroom <= REACH)

    def is_held(self, detail: SurfaceDetail | None) -> bool:
        """At its top. Under a detail, only the detail's own clips, track or braces hold it."""
        if detail is None:
            return self.panel.held
        return bool(detail.brace or (self.reaches and (detail.bracket or detail.kind == "studs")))

    def span(self, detail: SurfaceDetail | None) -> Step:
        panel = self.panel
        if not self.is_held(detail):
            return measured("H", panel.height + panel.overhang, "length", text("height of the cantilever"))
        rest = (panel.headroom or 0.0) if detail and not detail.brace and not panel.held else 0.0
        return measured("H", panel.height + rest, "length", text("from its foot to its top support"))

    def thickness(self, detail: SurfaceDetail | None) -> Step:
        if detail and detail.thickness:
            return chosen("t", detail.thickness, "detail")
        return given("t", self.panel.thickness, "detail")

    def fastening(self, detail: SurfaceDetail | None) -> Fastening:
        if detail is None or detail.fastener is None:
            return _NOT_DUCTILE
        return fastening_of(self.site.hardware.fasteners[detail.fastener], None)

    def loading(self, detail: SurfaceDetail | None = None) -> Loading:
        # Ductile anchors lower the force only on an element that is ductile too.
        brittle = detail is not None and detail.kind in ("plain", "confined")
        fastening = _NOT_DUCTILE if brittle else self.fastening(detail)
        held = self.is_framed_or_laid and self.is_held(detail)
        made = detail and (detail.kind, detail.thickness, detail.replaces)
        key = (made, held, self.site.code.anchorage_class(fastening))
        if key not in self._loadings:
            self._loadings[key] = self._loading(self._built(detail, held), fastening, as_is=detail is None)
        return self._loadings[key]

    def _built(self, detail: SurfaceDetail | None, held: bool) -> Subject:
        subject = self.subject
        if subject.family == "ceiling" and subject.mass:
            least = self.tables.ceilings.grid.least_mass * self.expanse.area - subject.carried
            note = text("raised to the least seismic mass of a ceiling")
            return (
                subject
                if least <= subject.mass.value
                else replace(subject, mass=Sourced(least, "table", note))
            )
        if not self.is_framed_or_laid:
            return subject
        top = self._top if held and subject.group != "appendage" else None
        subject = replace(subject, z_top=top, reinforced=detail is not None and detail.kind == "reinforced")
        if detail is None or detail.kind == "plain" or (detail.kind == "studs" and not detail.replaces):
            return subject
        if detail.replaces:
            light = "facade.light" if subject.exterior else "partition.light"
            rule = self.site.catalogue.categories[light].mass
            rate = rule.per_face if rule and rule.per_face else self.area_mass
            note = text("{rate} of its face, as a stud wall", rate=Quantity(rate, "area_mass"))
            subject = subject if subject.group == "appendage" else replace(subject, category=light)
        else:
            rebuilt = detail.thickness or 0.0
            added = max(rebuilt - self.panel.thickness.value, 0.0) * _BARE_MASONRY
            if self.panel.construction == "weak":  # the new units may be heavier than the old
                added = max(added, rebuilt * _BARE_MASONRY - self.area_mass)
            rate = (self.area_mass + added) * self.tables.walls.judgements.added_weight
            note = text("{rate} of its face, with grout or concrete", rate=Quantity(rate, "area_mass"))
        return replace(subject, mass=Sourced(rate * self.panel.area, "assumed", note))

    def _demand(self, subject: Subject, fastening: Fastening | None) -> Demand:
        demand = self.site.code.demand(subject, fastening)
        assert demand
        return demand

    def _loading(self, subject: Subject, fastening: Fastening, *, as_is: bool) -> Loading:
        demand = self._demand(subject, fastening)
        if (
            as_is and demand.requirements.get("minimum_anchorage") == "H"
        ):  # mortar alone is allowed, at a price
            demand = self._demand(subject, None)
        surface, factors = subject.surface, demand.combination
        coefficient = (factors.earthquake * demand.horizontal / demand.weight).named(
            "C", note=text("horizontal force over weight")
        )
        if surface is None or subject.mass is None:
            weight = demand.weight
        elif isinstance(surface, Expanse):
            weight = (demand.weight / _area(surface)).named("w", "pressure", note=text("with its fixtures"))
        else:
            own = given("m", subject.mass, "mass") / _area(surface)
            lined = measured("m_l", surface.linings, "area_mass", text("of its linings"))
            weight = ((own + lined if surface.linings else own) * G).named("w", "pressure")
        anchors = factors.overstrength
        other = self._demand(replace(subject, fasteners=True), fastening)
        if other.row != demand.row:
            force = other.horizontal.named("Fp_f", "force", other.row.clause, other.row.title)
            amplified = force * other.combination.overstrength.named("Omega_f") / demand.horizontal
            anchors = greatest(anchors, amplified).named("ka", note=text("on the fasteners"))
        pressure = (coefficient * weight).named("p", "pressure", note=text("the force per area"))
        return Loading(demand, subject, coefficient, weight, pressure, anchors)

    def overhang_pressure(self, detail: SurfaceDetail | None) -> Step:
        """What rises past the top support is a cantilever at that level."""
        loading = self.loading(detail)
        if id(loading) not in self._overhangs:
            self._overhangs[id(loading)] = self._overhang_pressure(loading)
        return self._overhangs[id(loading)]

    def _overhang_pressure(self, loading: Loading) -> Step:
        subject = loading.subject
        z = Sourced(subject.z_top or 0.0, "derived", text("the floor that it rises past"))
        free = self._demand(replace(subject, z=z, z_top=None), _NOT_DUCTILE)
        force = free.combination.earthquake * free.horizontal.named("Fp_o", "force", free.row.clause)
        return (force / free.weight * loading.weight).named("p_o", "pressure", note=text("on the overhang"))

    @cached_property
    def _floor_over(self) -> float:
        """The next floor up, or its own top if there is none."""
        subject = self.subject
        foot = subject.z.value if subject.z else 0.0
        height = subject.size.height if subject.size else 0.0
        lowest = foot + max(height - LEVEL_TOLERANCE, LEVEL_TOLERANCE)
        return next((f.height for f in self.site.code.structure.floors if f.height > lowest), foot + height)

    @property
    def _top(self) -> float:
        """The level of its upper support. A wall that stops short is held from the floor over it."""
        top = self.subject.z_top
        if self.subject.family == "stair" and top is not None:  # a flight may end at a landing
            over = (f.height for f in self.site.code.structure.floors if f.height >= top - LEVEL_TOLERANCE)
            return max(top, next(over, top))
        if self.is_framed_or_laid:
            short = not self.panel.held or self.panel.headroom is not None
        else:  # a panel is anchored to the slabs, and a veneer to its wall
            short = self.subject.family == "wall" and self.subject.category != "facade.veneer"
        return self._floor_over if top is None else max(top, self._floor_over) if short else top

    def _foot(self, z: float) -> float:
        """What starts part of the way up a storey is carried by the floor under it, and moves with that."""
        subject, floors = self.subject, [floor.height for floor in self.site.code.structure.floors]
        on_wall = subject.family == "glazing" or (
            subject.category == "facade.veneer" and not self.is_framed_or_laid
        )
        if on_wall or any(z + REACH < floor < self._top - REACH for floor in floors):
            return z
        return min(z, max((floor for floor in floors if floor <= z + REACH), default=z))

    @cached_property
    def movement(self) -> tuple[Step, Step]:
        """The largest displacement between two of its supports, and the largest drift ratio."""
        subject = self.subject
        assert subject.z
        floors = subject.surface.floors if isinstance(subject.surface, Panel) else ()
        foot, top = self._foot(subject.z.value), self._top
        passed = [f.height for f in self.site.code.structure.floors if foot + REACH < f.height < top - REACH]
        moved = max((self._moved(*span) for span in pairwise((foot, *floors, top))), key=float)
        storeys = list(pairwise((foot, *passed, top)))
        drifts = [
            (self._moved(low, high) if passed else moved)
            / measured("hd", max(high - low, 0.01), "length", text("over which it moves"))
            for low, high in storeys
        ]
        return moved, max(drifts, key=float).named("drift_p", note=text("the drift that it is given"))

    def _moved(self, low: float, high: float) -> Step:
        assert self.subject.z
        moved = self._demand(
            replace(self.subject, z=self.subject.z._replace(value=low), z_top=high), None
        ).displacement
        assert moved
        return moved

    def gap(self, detail: SurfaceDetail | None) -> Step | None:
        if detail and detail.gap:
            return chosen("gap", detail.gap * SLACK, "detail")
        stated = self.subject.gap
        return stated and given("gap", stated._replace(value=stated.value * SLACK), "detail")


def _area(surface: Panel | Expanse) -> Step:
    return measured("A", surface.area, "area", text("of its face"))


def chosen(symbol: str, value: float | None, kind: Kind = "length") -> Step:
    """A dimension of the detail, which has been refused if it lacks what its kind needs."""
    return Step(symbol, value or 0.0, kind, "authored", note=_OF_DETAIL)


def lacking(key: str, title: Text, needed: Text, clause: str) -> Check:
    """Something that is needed and is not there."""
    wanted = Step("needed", 1.0, "number", "derived", note=needed)
    return Check(key, title, wanted, Step("present", 0.0, "number", "derived"), clause, detailing=True)


def limit(key: str, title: Text, value: Step, most: Step) -> Check:
    allowed = Step(
        most.symbol, most.value * SLACK, most.kind, most.source, most.clause, most.note, most.formula
    )
    return Check(key, title, value, allowed, most.clause or RULE, detailing=True)
