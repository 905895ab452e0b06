"""The forces in an upright strip of wall, and what the drift and the columns ask of it."""

from collections.abc import Iterator

from ifcseismic.checks.surfaces.case import NO_GAP, SLACK, Case
from ifcseismic.model.results import Check
from ifcseismic.model.terms import G, Step, Term, given, greatest, measured, tabulated
from ifcseismic.model.text import text
from ifcseismic.project.surface_details import SurfaceDetail

CAPTIVE = "NSR-10 A.9.5.2 (h); E.070 32.2"
_MOVEMENT = "Relative displacement of its supports"


def hung_weight(case: Case, width: Term) -> Step | None:
    if not case.panel.hung.line_mass:
        return None
    note = text("what hangs on it or is tied to it, where there is most")
    return (measured("m_h", case.panel.hung.line_mass, "line_mass", note) * G * width).named("Wh", "force")


def hung_moment(case: Case, detail: SurfaceDetail | None, width: Term, share: Term | float) -> Term | None:
    """Its force at the worst height, and its weight off the face. `share` scales the earthquake."""
    weight = hung_weight(case, width)
    if weight is None:
        return None
    loading, span = case.loading(detail), case.span(detail)
    arm = measured("e", case.panel.hung.arm, "length", text("from the wall to its weight"))
    lever = span / 4 if case.is_held(detail) else span
    force = loading.coefficient * lever
    return weight * ((force if share == 1 else share * force) + loading.demand.combination.dead_high * arm)


def strip_moment(case: Case, detail: SurfaceDetail | None, width: Term, share: Term | float = 1) -> Term:
    """Spanning from foot to head, or as a cantilever."""
    table, panel, held = case.tables.walls.moments, case.panel, case.is_held(detail)
    m = tabulated("m_c", table.two_edges if held else table.cantilever, table.clause)
    scaled = width if share == 1 else share * width
    moment = m * case.loading(detail).pressure * scaled * case.span(detail) ** 2
    if hung := hung_moment(case, detail, width, share):
        moment += hung
    if held and panel.overhang:
        return greatest(moment, overhang_moment(case, detail) * scaled)
    return moment


def overhang_moment(case: Case, detail: SurfaceDetail | None) -> Term:
    """Per width."""
    overhang = measured("Ho", case.panel.overhang, "length", text("above its top support"))
    return case.overhang_pressure(detail) * overhang**2 / 2


def reaction(case: Case, detail: SurfaceDetail | None, width: Term) -> Step:
    """The largest at any line of supports. A floor that it passes holds the spans on both sides."""
    loading, panel, span = case.loading(detail), case.panel, case.span(detail)
    halved = case.is_held(detail) and not panel.floors
    force = loading.pressure * width * (span / 2 if halved else span)
    if weight := hung_weight(case, width):
        force += loading.coefficient * weight
    if case.is_held(detail) and panel.overhang:
        overhang = measured("Ho", panel.overhang, "length", text("above its top support"))
        force += case.overhang_pressure(detail) * width * overhang * (1 + overhang / (2 * span))
    return force.named("R", "force", note=text("at a support, out of its plane"))


def movement_checks(case: Case, detail: SurfaceDetail | None) -> Iterator[Check]:
    """A wall follows the storey's drift unless a gap frees it."""
    panel, gap = case.panel, case.gap(detail)
    framed = panel.construction == "studs" or (detail is not None and detail.replaces)
    if case.is_held(detail) or any(bay.sides for bay in panel.bays) or case.subject.crosses_joint:
        moved, drift = case.movement
        row, stated = (
            case.tables.movement.studs if framed else case.tables.movement.masonry,
            case.subject.drift_capacity,
        )
        if stated and not (detail and (detail.replaces or detail.thickness)):
            tolerated = given("drift_max", stated._replace(value=stated.value * SLACK))
        else:
            tolerated = tabulated("drift_max", row.drift * SLACK, row.clause)
        racked = Check(
            "drift", text("Drift that it tolerates"), drift, tolerated, tolerated.clause or _MOVEMENT
        )
        parted = Check("gap", text("Gap to the structure"), moved, gap or NO_GAP, _MOVEMENT, detailing=True)
        if case.subject.crosses_joint:  # a joint opens and closes, which no tolerance of drift allows for
            yield parted
        else:
            yield min((racked, parted), key=lambda check: check.severity) if gap else racked
    if panel.captive and not framed:
        drawn = measured("gap", panel.captive.gap * SLACK, "detail", text("to the column, as drawn"))
        yield Check("captive_column", text("Gap to a column"), case.movement[0], gap or drawn, CAPTIVE, True)
