"""What every code edition shares. An edition supplies its formulas; its mapping file supplies the tables."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from ifcseismic.codes import profiles
from ifcseismic.codes.component import (
    attachment,
    component_period,
    support_heights,
    total_mass,
    with_flexibility,
)
from ifcseismic.codes.displacement import relative_displacement
from ifcseismic.codes.lookup import Lookup
from ifcseismic.codes.mapping import CodeMapping, Row, T, V
from ifcseismic.codes.structure import Structure
from ifcseismic.model.component import Subject
from ifcseismic.model.results import Check, Citation, Combination, Demand
from ifcseismic.model.terms import (
    METRE,
    SECOND,
    G,
    Sourced,
    Step,
    Term,
    given,
    greatest,
    least,
    measured,
    tabulated,
)
from ifcseismic.model.text import InputError, Text, text
from ifcseismic.model.units import Kind
from ifcseismic.project.analysis import Method
from ifcseismic.project.rules import Exemption
from ifcseismic.project.schema import Table

S = TypeVar("S", bound=Table)
AT_BASE = 0.05  # a support no higher than this stands on the base
FLEXIBLE_AP = 2.5
ARCHITECTURAL = ("furniture", "ceiling", "partition", "facade", "glazing", "appendage")
_FREE_AT_TOP = text("No support is known at its top, so it is taken as a cantilever.")


class Fastening(NamedTuple):
    """What a code may want to know of the anchors."""

    kind: str
    slenderness: float  # embedment over diameter


class Support(NamedTuple):
    z: Step
    acceleration: Step
    at_base: bool


@dataclass(slots=True)
class Load(Generic[V]):
    """One component at its place in the building."""

    subject: Subject
    values: V  # of its table row
    table: str  # that row's clause
    weight: Step
    z: Step
    acceleration: Step  # of its support
    at_base: bool
    period: Step | None
    fastening: Fastening | None
    spectral: Step | None = None  # its amplification in the spectrum of the floor's records

    def tabulated(self, symbol: str, value: float) -> Step:
        return tabulated(symbol, value, self.table)

    def amplification(self, ap: float) -> Step:
        """The row's ap, unless it is for a rigid component and the period shows that this one is not."""
        if self.period is not None and self.subject.flexible and ap < FLEXIBLE_AP:
            note = text("that of a flexible component, since its period is over 0.06 s")
            return self.resonant(Step("ap", FLEXIBLE_AP, "number", "assumed", self.table, note))
        return self.resonant(self.tabulated("ap", ap))

    def resonant(self, factor: Step) -> Step:
        """The code's amplification, or the spectrum's if that is more. What it takes as rigid stays so."""
        if self.spectral is None or (self.period is None and factor.value <= 1):
            return factor
        return greatest(factor, self.spectral).named(f"{factor.symbol}_r", clause=self.spectral.clause)


@dataclass(slots=True)
class Force:
    horizontal: Step
    vertical: Step
    overstrength: Step
    coefficients: dict[str, float]
    requirements: dict[str, str] = field(default_factory=dict)
    notes: tuple[Text, ...] = ()
    citations: tuple[Citation, ...] = ()


def stated(symbol: str, value: float, kind: Kind = "number") -> Step:
    return Step(symbol, value, kind, "authored", note=text("project file"))


def no_vertical_force() -> Step:
    return Step("Fv", 0.0, "force", "table", note=text("the code gives this component no vertical force"))


def borrowed_overstrength(value: float) -> Step:
    note = text("the code gives none, and ACI 318 asks for one on anchors")
    return Step("Omega", value, "number", "assumed", note=note)


class Code(ABC, Generic[S, V, T]):
    site_schema: ClassVar[type[Table]]  # its [codes.<id>] table in the project file
    values_schema: ClassVar[type[Table]]
    tables_schema: ClassVar[type[Table]]

    def __init__(self, code_id: str, site: S, mapping: CodeMapping[V, T], structure: Structure) -> None:
        self.id = code_id
        self.site = site
        self.mapping = mapping
        self.tables = mapping.tables
        self.structure = structure
        self._rows = Lookup(mapping.rows.values())
        self._exemptions = Lookup(rule for rule in mapping.exemptions.values() if rule.enabled)
        self._supports: dict[tuple[Sourced, float | None], Support] = {}
        # Set if floors have records. Gives the support's acceleration and the force, neither any less.
        self.with_records: Callable[[Load[V], Force], tuple[Step, Force]] | None = None
        self._row_citations: dict[tuple[int, str], Citation] = {}

    # What an edition must or may define.

    @abstractmethod
    def ground_acceleration(self) -> Step:
        """At and below the base."""

    @abstractmethod
    def formula_acceleration(self, z: Step) -> Term:
        """Above the base, without an analysis."""

    @abstractmethod
    def force(self, load: Load[V]) -> Force:
        """The design forces, within the code's bounds."""

    def traits(self, subject: Subject | None = None) -> dict[str, str]:
        """What the conditions of its mapping rows may ask about."""
        return {}

    def code_spectrum(self, period: Step) -> Step:
        raise self.refusal(
            text("the code's spectrum is not built in; give analysis.spectrum or each mode's acceleration")
        )

    def lateral_force(self) -> tuple[Step, Step]:
        """Base shear over weight, and the exponent of its distribution over the height."""
        raise self.refusal(text("the lateral force method is not built in; give each storey's force"))

    def modal_profile(self, clause: str) -> profiles.Profile:
        return profiles.modal_profile(self.structure, self.spectrum, self.ground_acceleration(), clause)

    def amplified_displacement(self, displacement: Term) -> Term:
        return displacement

    def combination(self, overstrength: Step) -> Combination:
        return Combination(**self._factors, overstrength=overstrength)

    def anchorage_class(self, fastening: Fastening) -> str | None:
        """Fastenings of one class get the same force."""
        return None

    def anchorage_check(self, subject: Subject, fastening: Fastening) -> Check | None:
        """Whether the code permits this kind of anchor here."""
        return None

    def connector_factor(self, subject: Subject) -> Step | None:
        """On the force, for the piece between a facade and its anchors."""
        return None

    def reads_spectrum(self) -> bool:
        """Whether a site-specific spectrum enters the floor accelerations."""
        analysis = self.structure.analysis
        if self.method == "modal":
            return any(mode.acceleration is None for mode in analysis.modes)
        return self.method == "forces" and not analysis.has("force")

    def warnings(self) -> list[Text]:
        analysis, title, found = self.structure.analysis, Text(self.mapping.title), []
        if self.method != analysis.chosen_method:
            found.append(
                text(
                    "{code} does not allow floor accelerations by the method '{method}', so its own "
                    "formula is used.",
                    code=title,
                    method=analysis.chosen_method,
                )
            )
        if analysis.spectrum and not self.reads_spectrum():
            found.append(
                text(
                    "Under {code} the method '{method}' does not use analysis.spectrum.",
                    code=title,
                    method=self.method,
                )
            )
        return found

    # The building.

    def refusal(self, problem: Text) -> InputError:
        return InputError(
            "{place}: {problem}", place=f"{self.structure.file}: codes.{self.id}", problem=problem
        )

    def height_ratio(self, z: Step) -> Step:
        return least(greatest(z / self.structure.height, 0), 1).named("zh", note=text("z/h, between 0 and 1"))

    def approximate_period(self, symbol: str) -> Step | None:
        system, rule = self.structure.settings.system, self.mapping.periods
        if system is None or rule is None or system not in rule.systems:
            return None
        ct, x = (tabulated(s, v, rule.clause) for s, v in zip(("Ct", "x"), rule.systems[system], strict=True))
        return (ct * (self.structure.height / METRE) ** x * SECOND).named(symbol, "time", rule.clause)

    def limited_period(self, period: Step) -> Step:
        """A code may cap the period that an analysis gives."""
        return period

    @cached_property
    def period(self) -> Step | None:
        period = self.structure.settings.period
        if period is None:
            return self.approximate_period("T")
        return self.limited_period(stated("T", period, "time"))

    def spectrum(self, period: Step) -> Step:
        if self.structure.analysis.spectrum:
            return profiles.site_ordinate(self.structure, period, "Sa")
        return self.code_spectrum(period)

    def drift_limit(self) -> Step:
        rule = self.mapping.drift
        traits = self.traits() | {"system": self.structure.settings.system or "other"}
        for limit in rule.limits if rule else ():
            if rule and all(traits.get(name) in allowed for name, allowed in limit.when.items()):
                return tabulated("drift", limit.ratio, rule.clause, note=text("the code's limit"))
        raise self.refusal(text("the code has no drift limit; give building.drift_ratio"))

    @cached_property
    def drift(self) -> Step:
        ratio = self.structure.settings.drift_ratio
        return self.drift_limit() if ratio is None else stated("drift", ratio)

    @cached_property
    def method(self) -> Method:
        chosen = self.structure.analysis.chosen_method
        allowed = chosen in self.mapping.analyses
        if self.structure.settings.isolated and "accelerations" not in self.mapping.analyses:
            raise self.refusal(
                text(
                    "this code takes no analysed accelerations, which a base-isolated building needs; "
                    "choose another"
                )
            )
        if self.structure.settings.isolated and chosen != "accelerations":
            raise self.refusal(
                text(
                    "a base-isolated building needs each floor's acceleration and vertical_acceleration "
                    "from its analysis"
                )
            )
        return chosen if allowed else "formula"

    @cached_property
    def _profile(self) -> profiles.Profile | None:
        if self.method == "formula":
            return None
        clause = self.mapping.analyses[self.method].clause
        if self.method == "accelerations":
            profile = profiles.given_profile(self.structure, "acceleration", "a")
        elif self.method == "modal":
            profile = self.modal_profile(clause)
        elif self.structure.analysis.has("force"):
            profile = profiles.force_profile(self.structure, clause)
        else:
            profile = profiles.lateral_force_profile(self.structure, *self.lateral_force(), clause)
        ground = self.ground_acceleration()
        if not self.structure.settings.isolated:  # the base and the basements move with the ground
            profile = [
                (height, ground if height <= AT_BASE and step.value < ground.value else step)
                for height, step in profile
            ]
        if not any(abs(height) <= AT_BASE for height, _ in profile):
            profile.append((0.0, ground))
        return sorted(profile, key=lambda point: point[0])

    @cached_property
    def _vertical_profile(self) -> profiles.Profile | None:
        if self.structure.settings.isolated or self.structure.analysis.has("vertical_acceleration"):
            return profiles.given_profile(self.structure, "vertical_acceleration", "av")
        return None

    def floor_acceleration(self, z: Step) -> Step:
        if self._profile:
            return profiles.interpolated(self._profile, z, "a")
        if z.value <= AT_BASE:
            return self.ground_acceleration()
        found = self.formula_acceleration(z)
        return (
            found if isinstance(found, Step) else found.named("a", "acceleration", self.mapping.force.clause)
        )

    def acceleration_step(self, height: float) -> Step:
        return self.floor_acceleration(measured("z", height, "length", text("height above the base")))

    def acceleration_at(self, height: float) -> float:
        return self.acceleration_step(height).value

    def prepare(self) -> None:
        """Evaluate all that depends on the site alone, so that bad values are refused before any work."""
        for height in (0.0, self.structure.height.value):
            self.acceleration_at(height)
        _ = self.ground_acceleration(), self.drift, self._vertical_profile

    # A component.

    def row(self, subject: Subject) -> Row[V]:
        return self._row(with_flexibility(subject, component_period(subject)))

    def _row(self, subject: Subject) -> Row[V]:
        row = self._rows.best(subject, self.traits(subject))
        if row is None:
            raise self.refusal(
                text(
                    "no mapping row covers {category}; add one under [codes.{code}.rows], with covers = "
                    '["*"] for all',
                    category=subject.category,
                    code=self.id,
                )
            )
        return row

    def exemption(self, subject: Subject) -> Exemption | None:
        subject = with_flexibility(subject, component_period(subject))
        return self._exemptions.best(subject, self.traits(subject) | attachment(subject))

    def _support(self, z: Sourced, z_top: float | None) -> Support:
        """Held at two levels: the mean of their accelerations, or that at mid-height if it is larger."""
        if z_top is None:
            height = top = given("z", z, "length")
            acceleration = self.floor_acceleration(height)
        else:
            foot, top, height = support_heights(z, z_top)
            acceleration = self.floor_acceleration(height)
            below = self.floor_acceleration(foot).named("a_foot", "acceleration")
            above = self.floor_acceleration(top).named("a_top", "acceleration")
            mean = ((below + above) / 2).named("a", "acceleration", note=text("mean of its supports"))
            if mean.value > acceleration.value + 1e-12:
                acceleration = mean
        at_base = max(z.value, top.value) <= AT_BASE and not self.structure.settings.isolated
        return Support(height, acceleration, at_base)

    def demand(self, subject: Subject, fastening: Fastening | None = None) -> Demand | None:
        """None if the mass or the height is unknown."""
        if subject.mass is None or subject.z is None:
            return None
        weight = (total_mass(subject.mass, subject.carried) * G).named("Wp", "force")
        place = (subject.z, subject.z_top)
        if (support := self._supports.get(place)) is None:
            support = self._supports[place] = self._support(*place)
        period = component_period(subject)
        subject = with_flexibility(subject, period)
        row = self._row(subject)
        load = Load(subject, row.values, row.clause, weight, *support, period, fastening)
        acceleration, force = support.acceleration, self.force(load)
        if self.with_records:
            acceleration, force = self.with_records(load, force)
        vertical = force.vertical
        if self._vertical_profile:
            analysed = profiles.interpolated(self._vertical_profile, support.z, "av")
            vertical = greatest(vertical, analysed * weight).named("Ev", "force")
        moved = relative_displacement(self.structure, subject, self.drift)
        notes = (Text(row.note), *force.notes) if row.note else force.notes
        return Demand(
            weight=weight,
            floor_acceleration=acceleration,
            horizontal=force.horizontal,
            vertical=vertical,
            coefficients=force.coefficients | {"omega": force.overstrength.value},
            combination=self.combination(force.overstrength),
            row=self._row_citation(row, subject.category),
            friction_ban=self.mapping.factors.friction_ban or None,
            displacement=self.amplified_displacement(moved).named("Dp", "detail") if moved else None,
            requirements=force.requirements,
            notes=(_FREE_AT_TOP, *notes) if row.when.two_levels is False else notes,
            citations=(*self._citations, *(self._drift_citations if moved else ()), *force.citations),
        )

    def _row_citation(self, row: Row[V], category: str) -> Citation:
        key = (id(row), category)
        if key not in self._row_citations:
            self._row_citations[key] = row.citation(category)
        return self._row_citations[key]

    @cached_property
    def _factors(self) -> dict[str, Any]:
        factors = self.mapping.factors
        symbols = {"dead_low": "fD", "dead_high": "fD", "earthquake": "fE", "allowable": "fA"}
        return {
            name: tabulated(symbol, getattr(factors, name), factors.clause, note=text("load factor"))
            for name, symbol in symbols.items()
        }

    @cached_property
    def _citations(self) -> tuple[Citation, ...]:
        mapping = self.mapping
        estimated = self.period is not None and self.period.source != "authored"
        used = [
            mapping.force,
            mapping.factors,
            mapping.analyses.get(self.method),
            mapping.periods if estimated else None,
        ]
        return tuple(cited.citation for cited in used if cited)

    @cached_property
    def _drift_citations(self) -> tuple[Citation, ...]:
        rule = self.mapping.drift
        return (rule.citation,) if rule and self.structure.settings.drift_ratio is None else ()
