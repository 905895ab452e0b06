"""A suspended ceiling: its hangers, braces and perimeter."""

import math
from collections.abc import Iterator
from itertools import product

from ifcseismic.checks import members
from ifcseismic.checks.fixing import NO_SHEAR
from ifcseismic.checks.members import listed
from ifcseismic.checks.surfaces import fixings
from ifcseismic.checks.surfaces.case import NO_GAP, RULE, Case, Stage, chosen, lacking, limit
from ifcseismic.checks.surfaces.fixings import ROOT_TWO, Seat
from ifcseismic.model.results import Check
from ifcseismic.model.terms import G, Step, least, measured, tabulated
from ifcseismic.model.text import text
from ifcseismic.project.surface_details import SurfaceDetail
from ifcseismic.project.surface_tables import Waiver

_FLUSH = 0.15  # a shorter drop leaves no room for braces, and the hangers' anchors take the force
USUAL_DROP = 1.2
_SHORTEST_HANGER = 0.3
_DEEPEST_STRIP = 0.3  # a lower upright piece is a trim
_RECTANGULAR = 0.8  # of its box


def waiver(case: Case) -> Waiver | None:
    tables, expanse, subject = case.tables.ceilings, case.expanse, case.subject
    mass = case.area_mass + subject.carried / expanse.area
    gentle = case.loading().coefficient.value <= tables.grid.strongest_unbraced
    for rule in (tables.small, *[tables.board] * (subject.category == "ceiling.board" and gentle)):
        fits = expanse.area <= (rule.largest or math.inf) and _depth(case) <= (rule.tallest or math.inf)
        if rule.enabled and fits and expanse.enclosed and mass <= rule.heaviest and not subject.crosses_joint:
            return rule
    return None


def _depth(case: Case) -> float:
    return case.subject.size.height if case.subject.size else 0.0


def is_upright(case: Case) -> bool:
    """Such as the face of a bulkhead. Its plan then tells neither its area nor its weight."""
    size = case.subject.size
    return size is not None and size.height > max(size.depth, _DEEPEST_STRIP)


def is_flush(case: Case) -> bool:
    return case.expanse.drop_known and case.subject.drop + _depth(case) <= _FLUSH


def points(case: Case, spacing: float) -> int:
    """On a square grid that starts half a spacing from the walls."""
    size, expanse = case.subject.size, case.expanse
    if size and expanse.area >= _RECTANGULAR * size.width * size.depth:
        return math.ceil(size.width / spacing - 1e-6) * math.ceil(size.depth / spacing - 1e-6)
    return math.ceil(expanse.area / spacing**2 + expanse.perimeter / (4 * spacing))


def _rise(case: Case) -> Step:
    if not case.expanse.drop_known:
        return Step("hb", USUAL_DROP, "length", "assumed", note=text("from the slab to its underside"))
    drop = max(case.subject.drop + _depth(case), _SHORTEST_HANGER)
    return measured("hb", drop, "length", text("from the slab to its underside"))


def _carried_area(case: Case, spacing: Step, symbol: str) -> Step:
    return least(spacing**2, measured("A", case.expanse.area, "area", text("of its face"))).named(
        symbol, "area"
    )


def _hanger_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    site, loading, grid = case.site, case.loading(detail), case.tables.ceilings.grid
    demand, spacing, host = loading.demand, chosen("s", detail.spacing), site.slab(case.subject.host)
    yield limit(
        "hanger_spacing",
        text("Spacing of the hangers"),
        spacing,
        listed(grid, "s_max", grid.widest, "length"),
    )
    weight = loading.weight * _carried_area(case, spacing, "Ah")
    if case.subject.carried:  # fixtures are not spread evenly
        heaviest = min(site.hardware.proposals.heaviest_on_grid, case.subject.carried)
        weight += measured("m_f", heaviest, "mass", text("one more fixture, beside this hanger")) * G
    dead, factors = weight.named("Wh", "force", note=text("on one hanger")), demand.combination
    shaken = factors.dead_high + factors.earthquake * demand.vertical / demand.weight
    tension = (dead * (shaken if shaken.value > 1.4 else 1.4)).named("T", "force")
    lifted = (factors.earthquake * demand.vertical / demand.weight * dead).named("Uh", "force")
    held_down = (factors.dead_low * dead).named("W_min", "force")
    if detail.rod:
        rod = site.hardware.rods[detail.rod]
        yield members.rod_tension(rod, tension, site.steel)
        if lifted.value > held_down.value:
            pushed = (lifted - held_down).named("Cr", "force")
            yield from (
                c for c in members.rod_checks(rod, None, _rise(case), pushed, site.steel) if not c.detailing
            )
    else:
        yield members.tie_check(site.hardware.ties[detail.tie or ""], tension)
        if lifted.value:
            yield Check("uplift", text("Uplift, which wires cannot take"), lifted, held_down, RULE, True)
    shear = (loading.anchors * loading.coefficient * dead).named("V", "force") if is_flush(case) else NO_SHEAR
    seat, at_rest = Seat(host, spacing.value, host.edge_distance), (1.4 * dead).named("T_s", "force")
    yield from fixings.anchor_checks(case, detail, seat, tension, shear, sustained=at_rest)


def _unbraced_checks(case: Case) -> Iterator[Check]:
    """The walls around it take its force."""
    tables, expanse = case.tables.ceilings, case.expanse
    area = measured("A", expanse.area, "area", text("of its face"))
    most = listed(tables.bracing, "A_max", tables.bracing.unbraced_area, "area")
    yield limit("unbraced_area", text("Area without braces"), area, most)
    mass = measured(
        "m_a", case.area_mass + case.subject.carried / expanse.area, "area_mass", text("with its fixtures")
    )
    heaviest = tabulated("m_max", tables.grid.heaviest_unbraced, RULE, "area_mass")
    yield limit("unbraced_mass", text("Mass without braces"), mass, heaviest)
    strongest = tabulated("C_max", tables.grid.strongest_unbraced, RULE)
    yield limit("unbraced_force", text("Force without braces"), case.loading().coefficient, strongest)
    if not expanse.enclosed:
        yield lacking(
            "enclosure", text("Walls around it"), text("walls that reach the structure, or braces"), RULE
        )


def _brace_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    """At each point, one diagonal in each direction takes all the force of its area, against a strut."""
    if not detail.brace:
        yield from () if is_flush(case) else _unbraced_checks(case)
        return
    site, loading, row = case.site, case.loading(detail), case.tables.ceilings.bracing
    spacing, host = chosen("sb", detail.brace_spacing), site.slab(case.subject.host)
    yield limit(
        "brace_spacing", text("Spacing of the braces"), spacing, listed(row, "sb_max", row.widest, "length")
    )
    thrust = (loading.pressure * _carried_area(case, spacing, "Ab")).named(
        "Hb", "force", note=text("at one brace")
    )
    rise = _rise(case)
    if not detail.splayed:
        yield from fixings.brace_checks(case, detail, host, thrust, rise)
        return
    wire = members.tie_check(site.hardware.ties[detail.tie or ""], (ROOT_TWO * thrust).named("Fb", "force"))
    amplified = (loading.anchors * thrust).named("Va", "force")
    seat = Seat(host, spacing.value, host.edge_distance)
    checks = (wire, *fixings.anchor_checks(case, detail, seat, amplified, amplified))
    yield from fixings.placed(checks, "brace", text("at a brace"))
    # A force along the diagonal of the grid pulls on two wires.
    strut = (ROOT_TWO * thrust).named("Cs", "force", note=text("in the strut"))
    yield from members.brace_checks(site.hardware.braces[detail.brace], rise, strut, site.steel)


def _perimeter_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    grid, gap = case.tables.ceilings.grid, case.gap(detail)
    if case.subject.crosses_joint:
        needed = text("a ceiling that stops at the building's joint; divide it there")
        yield lacking("joint", text("Break at the seismic joint"), needed, RULE)
    if not is_flush(case):
        title = text("Clearance at two adjacent walls")
        yield Check(
            "perimeter", title, listed(grid, "gap_min", grid.gap, "detail"), gap or NO_GAP, grid.clause, True
        )


def stages(case: Case, detail: SurfaceDetail) -> list[Stage]:
    offered, hardware = case.tables.ceilings.proposals, case.site.hardware.proposals
    brackets = [None] if detail.splayed else hardware.brackets
    braces = product(offered.brace_spacings[: 2 if detail.splayed else None], hardware.braces, brackets)
    choices = [{"brace_spacing": s, "brace": brace, "bracket": bracket} for s, brace, bracket in braces]
    rods = hardware.rods if detail.rod else [None]
    return [
        Stage(fixings.permitted, [{}]),
        Stage(_perimeter_checks, [{"gap": case.tables.ceilings.grid.gap}]),
        Stage(_brace_checks, choices if detail.brace else [{}], bool(detail.brace)),
        Stage(
            _hanger_checks, [{"spacing": s, "rod": rod} for s, rod in product(offered.spacings, rods)], True
        ),
    ]


def schemes(case: Case) -> Iterator[SurfaceDetail]:
    hardware = case.site.hardware.proposals
    hung = SurfaceDetail.model_construct(kind="suspended", tie=hardware.wire)
    yield hung
    yield hung.having(brace=hardware.braces[0], splayed=True)
    yield hung.having(brace=hardware.braces[0])
    rigid = hung.having(tie=None, rod=hardware.rods[0])
    yield rigid
    yield rigid.having(brace=hardware.braces[0])
