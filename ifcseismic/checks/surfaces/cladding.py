"""Glazing, facade panels, veneer and stairs: the movement that they must allow, and their fixings."""

from collections.abc import Iterator
from itertools import product

from ifcseismic.checks.members import listed
from ifcseismic.checks.surfaces import fixings, strips
from ifcseismic.checks.surfaces.case import NO_GAP, RULE, SLACK, Case, Stage, chosen, lacking
from ifcseismic.checks.surfaces.fixings import Seat
from ifcseismic.mechanics.panels import glass_contact
from ifcseismic.model.component import Host
from ifcseismic.model.results import Check
from ifcseismic.model.terms import Step, given, greatest, least, measured, sqrt
from ifcseismic.model.text import text
from ifcseismic.project.surface_details import SurfaceDetail, SurfaceKind

VENEER = "facade.veneer"


def kinds_of(case: Case) -> tuple[SurfaceKind, ...]:
    """The first is proposed. A window is fixed as its maker specifies, to a wall that is checked itself."""
    subject = case.subject
    if subject.family == "stair":
        return ("joint",)
    if subject.family != "glazing" or case.panel.pane is None:
        return ("cladding",)
    return ("joint", "cladding") if subject.category == "glazing.window" else ("cladding", "joint")


def host_of(case: Case) -> Host:
    subject = case.subject
    return case.site.wall(subject.host) if subject.category == VENEER else case.site.slab(subject.host)


def connection_force(case: Case, detail: SurfaceDetail | None) -> Step:
    loading = case.loading(detail)
    force = loading.anchors * loading.coefficient * loading.demand.weight
    return force.named("F_con", "force", note=text("on all the fasteners of its connections together"))


def moves(case: Case) -> bool:
    """A skylight lies at one level."""
    return case.subject.family != "glazing" or case.panel.pane is not None or case.subject.crosses_joint


def movement_checks(case: Case, detail: SurfaceDetail | None) -> Iterator[Check]:
    """A gap or a tested drift may show it; the better of the two counts."""
    if not moves(case):
        return
    subject, tables, gap = case.subject, case.tables.movement, case.gap(detail)
    moved, drift = case.movement
    pane = case.panel.pane if subject.family == "glazing" else None
    if pane and subject.crosses_joint:
        wanted = text("glazing that stops at the building's joint; divide it there")
        yield lacking("joint", text("Break at the seismic joint"), wanted, RULE)
        return
    row = tables.glass if pane else tables.stair if subject.family == "stair" else tables.cladding
    factor, floor = listed(row, "kD", row.factor, "number"), listed(row, "D_min", row.least, "detail")
    if pane:
        sides = zip(("bp", "hp"), pane, strict=True)
        width, height = (measured(symbol, side, "length", text("of the pane")) for symbol, side in sides)
        racked = (factor * drift * height).named("D_req", "detail")
        contact = glass_contact(gap or NO_GAP, width, height).named("D_clear", "detail")
        ways = [Check("glass_clearance", text("Clearance around the glass"), racked, contact, row.clause)]
    else:
        height, racked = (moved / drift).named("hd", "length"), (factor * moved).named("D0", "detail")
        needed = greatest(racked, floor).named("D_req", "detail")
        ways = [Check("gap", text("Movement that its joint allows"), needed, gap or NO_GAP, row.clause)]
    if (stated := subject.drift_capacity) and not subject.crosses_joint:
        tolerated = (given("drift_max", stated._replace(value=stated.value * SLACK)) * height).named(
            "D_max", "detail"
        )
        title = text("Drift at which the glass falls out") if pane else text("Drift that it tolerates")
        needed = greatest(racked, floor).named("D_req", "detail")
        ways.insert(0, Check("fallout" if pane else "drift", title, needed, tolerated, row.clause))
    yield min(ways, key=lambda check: check.severity)


def _fixing_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    """In two rows, the slotted one leaves all the weight and the force in its plane to the other."""
    if detail.kind != "cladding":
        return
    loading, host, pitch = case.loading(detail), host_of(case), chosen("sf", detail.fastener_spacing)
    height = measured("H", case.panel.height + case.panel.overhang, "length", text("between its supports"))
    rows = (
        least(chosen("s", detail.spacing), height)
        if detail.spacing and case.subject.category == VENEER
        else height
    )
    own, hung = loading.weight * pitch * rows, strips.hung_weight(case, pitch)
    dead = (own + hung if hung else own).named("Wf", "force", note=text("the weight on one fixing"))
    demand = loading.demand
    shaken = demand.combination.dead_high + demand.combination.earthquake * demand.vertical / demand.weight
    heavy = (dead * greatest(shaken, 1.4)).named("W_max", "force")
    force = (loading.coefficient * dead).named("Ff", "force")
    amplified = (loading.anchors * force).named("Fa", "force")
    if case.subject.category == VENEER:  # anchored into the wall behind it
        pull, shear = amplified, sqrt(amplified**2 + heavy**2).named("Va", "force")
        plain = force, sqrt(force**2 + heavy**2).named("Vb", "force")
        seat = Seat(host, min(pitch.value, rows.value), host.edge_distance)
    else:  # anchored into the slab, from which it may hang
        pull, shear, plain = heavy, amplified, (heavy, force)
        seat = Seat(host, pitch.value, fixings.edge_of(case, host))
    tension = fixings.pried(case, detail, pull, shear)
    at_rest = fixings.pried(case, detail, (1.4 * dead).named("W_s", "force"), fixings.NO_PULL, "T_s")
    yield from fixings.anchor_checks(case, detail, seat, tension, shear, sustained=at_rest)
    yield from fixings.bracket_checks(case, detail, *plain, bolted=True)


def stages(case: Case, detail: SurfaceDetail) -> list[Stage]:
    subject, offered = case.subject, case.tables.walls.proposals
    glazed = subject.family == "glazing" and case.panel.pane is not None
    gaps = case.tables.movement.clearances if glazed else case.tables.movement.gaps
    if subject.category == VENEER:
        pitches: list[tuple[float, float | None]] = [(s, s) for s in offered.tie_spacings]
    else:
        pitches = [(s, None) for s in offered.fastener_spacings]
    patterns = product(pitches, case.site.hardware.proposals.brackets)
    choices = [{"fastener_spacing": s, "spacing": row, "bracket": bracket} for (s, row), bracket in patterns]
    return [
        Stage(fixings.permitted, [{}]),
        Stage(movement_checks, [{"gap": gap} for gap in gaps] if moves(case) else [{}]),
        Stage(_fixing_checks, choices if detail.kind == "cladding" else [{}], detail.kind == "cladding"),
    ]


def schemes(case: Case) -> Iterator[SurfaceDetail]:
    yield SurfaceDetail.model_construct(kind=kinds_of(case)[0])
