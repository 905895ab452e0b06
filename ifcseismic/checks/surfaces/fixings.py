"""The anchors, clips and braces that repeat along a wall or over a ceiling."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ifcseismic.checks import anchors, members
from ifcseismic.checks.clearances import clearance_checks
from ifcseismic.checks.fixing import uniform
from ifcseismic.checks.surfaces.case import Case, chosen
from ifcseismic.checks.verify import rated_checks, unsuited
from ifcseismic.mechanics.cones import Grid
from ifcseismic.mechanics.steel import pried_tension
from ifcseismic.model.component import Host
from ifcseismic.model.results import Check
from ifcseismic.model.terms import Step, Term, sqrt
from ifcseismic.model.text import Text, text
from ifcseismic.project.surface_details import SurfaceDetail

NO_PULL = Step("T", 0.0, "force", "derived", note=text("it takes no tension"))
ROOT_TWO = sqrt(Term(2.0, "2"))  # a brace at 45 degrees, over its rise
_LONG_ROW = 9  # anchors whose cones overlap are taken in a row this long
_BRACE = text("at a brace")


class Seat(NamedTuple):
    """Where a row of anchors is set."""

    host: Host
    pitch: float
    edge: float | None = None


def edge_of(case: Case, host: Host) -> float | None:
    """A facade stands at the edge of its slab."""
    outside = case.subject.exterior and case.subject.category != "appendage.fence"
    return host.edge_distance or (case.tables.walls.judgements.edge_distance if outside else None)


def placed(checks: Iterable[Check], prefix: str, place: Text) -> Iterator[Check]:
    for check in checks:
        yield replace(
            check, id=f"{prefix}_{check.id}", title=text("{check}, {place}", check=check.title, place=place)
        )


def permitted(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    """Whether the code allows this element with this class of anchor. Confinement counts as reinforcement."""
    subject = replace(case.loading(detail).subject, reinforced=detail.kind in ("reinforced", "confined"))
    if detail.fastener and (check := case.site.code.anchorage_check(subject, case.fastening(detail))):
        yield replace(check, detailing=True)


def fits(case: Case, key: str, host: Host) -> bool:
    """Whether the host is thick enough for one such anchor alone. If not, no spacing helps."""
    alone, site = Grid(1, 1, (0.0, 0.0), (math.inf,) * 4), case.site
    checks = clearance_checks(
        site.hardware.fasteners[key], None, alone, host.thickness, site.concrete_strength
    )
    return all(check.passes for check in checks)


def anchor_checks(
    case: Case,
    detail: SurfaceDetail,
    seat: Seat,
    tension: Step,
    shear: Step,
    *,
    outward: Term | None = None,
    sustained: Step | None = None,
) -> Iterator[Check]:
    """On one anchor of a row. `outward` is the part of the shear that may point at the edge."""
    site, host = case.site, seat.host
    fastener = site.hardware.fasteners[detail.fastener or ""]
    if not fastener.suits(host.kind):
        yield unsuited(fastener)
        return
    apart = max(3 * (fastener.embedment or 0.0), 30 * fastener.diameter, 3 * (seat.edge or 0.0))
    edges = (math.inf, math.inf, seat.edge or math.inf, math.inf)
    grid = (
        Grid(1, 1, (0.0, 0.0), edges) if seat.pitch >= apart else Grid(_LONG_ROW, 1, (seat.pitch, 0.0), edges)
    )
    yield from clearance_checks(fastener, None, grid, host.thickness, site.concrete_strength)
    fixing = uniform(grid, (0.0, 0.0), tension, shear)
    if outward is not None:
        fixing = fixing._replace(total_shear=(grid.total * outward).named("V_edge", "force"))
    if fastener.kind == "rated":
        yield from rated_checks(fastener, fixing)
    elif fastener.in_concrete and host.thickness:
        factors = case.loading(detail).demand.combination
        anchor = anchors.installed(
            fastener,
            None,
            False,
            site.concrete_strength,
            site.settings.concrete.lightweight,
            host.thickness,
            (factors.concrete_tension, factors.concrete_shear),
        )
        for check in anchors.anchor_checks(anchor, fixing):
            if check.demand.value > 0:
                yield check
        if sustained and fastener.kind == "adhesive":
            yield anchors.sustained_check(anchor, sustained)
    else:
        yield from members.bolt_checks(fastener, tension, shear, site.steel)


def pried(case: Case, detail: SurfaceDetail, pull: Step, shear: Step, symbol: str = "Ta") -> Step:
    shape = members.bracket_shape(case.site.hardware.brackets[detail.bracket or ""])
    return pried_tension(pull, shear, *shape).named(symbol, "force", note=text("with prying"))


def bracket_checks(
    case: Case, detail: SurfaceDetail, pull: Step, shear: Step, *, bolted: bool
) -> Iterator[Check]:
    """The angle takes the code's force for connectors, and its bolt that for a facade's fasteners."""
    site, loading = case.site, case.loading(detail)
    bracket = site.hardware.brackets[detail.bracket or ""]
    parts = bracket, site.hardware.fasteners[detail.fastener or ""], site.hardware.fasteners[bracket.bolt]
    connector = site.code.connector_factor(loading.subject)
    on_angle = (pull, shear) if connector is None else _scaled(connector, pull, shear, "c")
    for check in members.bracket_checks(*parts, *on_angle, site.steel):
        if check.id == "bracket_bending" or (bolted and check.id == "bracket_bearing"):
            yield check
    if bolted:
        on_bolt = _scaled(loading.anchors, pull, shear, "b") if case.subject.exterior else (pull, shear)
        yield from (c for c in members.bracket_checks(*parts, *on_bolt, site.steel) if "bolt" in c.id)


def _scaled(factor: Step, pull: Step, shear: Step, suffix: str) -> tuple[Step, Step]:
    return (factor * pull).named(f"T_{suffix}", "force"), (factor * shear).named(f"V_{suffix}", "force")


def brace_checks(case: Case, detail: SurfaceDetail, host: Host, thrust: Step, rise: Step) -> Iterator[Check]:
    """A rigid brace at 45 degrees, on one anchor through a bracket. `thrust` is its horizontal force."""
    site = case.site
    brace = site.hardware.braces[detail.brace or ""]
    force = (ROOT_TWO * thrust).named("Fb", "force", note=text("in a brace"))
    yield from members.brace_checks(brace, (ROOT_TWO * rise).named("Lb", "length"), force, site.steel)
    bolt = site.hardware.fasteners[site.hardware.brackets[detail.bracket or ""].bolt]
    yield members.brace_bearing(brace, bolt, force, site.steel)
    amplified = (case.loading(detail).anchors * thrust).named("Va", "force")
    seat = Seat(host, chosen("sb", detail.brace_spacing).value, host.edge_distance)
    tension = pried(case, detail, amplified, amplified)
    yield from placed(anchor_checks(case, detail, seat, tension, amplified), "brace", _BRACE)
    yield from placed(bracket_checks(case, detail, thrust, thrust, bolted=True), "brace", _BRACE)
