"""A wall of masonry or studs: its checks as it stands, its fixings, and the details that may remedy it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from ifcseismic.checks import members
from ifcseismic.checks.surfaces import fixings, masonry, strips, studs
from ifcseismic.checks.surfaces.case import NO_GAP, RULE, Case, Stage, chosen, lacking
from ifcseismic.checks.surfaces.fixings import NO_PULL, Seat
from ifcseismic.model.component import Host
from ifcseismic.model.results import Check
from ifcseismic.model.terms import greatest, measured
from ifcseismic.model.text import text
from ifcseismic.project.surface_details import SurfaceDetail, SurfaceKind

FENCE = "appendage.fence"
_SHORTEST_BRACE = 0.3
_FOOT, _HEAD = text("at its foot"), text("at its top")
_WHOLE = text("the height that loads its foot")
_MEMBERS = {
    "plain": masonry.plain_checks,
    "confined": masonry.confined_checks,
    "reinforced": masonry.reinforced_checks,
    "studs": studs.stud_checks,
}


def kinds_of(case: Case) -> tuple[SurfaceKind, ...]:
    return ("studs",) if case.panel.construction == "studs" else ("plain", "confined", "reinforced", "studs")


def standing_checks(case: Case) -> Iterator[Check]:
    """With no detail declared."""
    panel, loading = case.panel, case.loading()
    required = loading.demand.requirements.get("minimum_anchorage")
    if required == "X" and (ban := case.site.code.anchorage_check(loading.subject, case.fastening(None))):
        yield replace(ban, id="not_permitted", title=text("Element that the code permits"), detailing=True)
    if panel.construction == "studs":
        yield from studs.stud_checks(case, None)
    else:
        yield from masonry.plain_checks(case, None)
        if required in ("N", "D", "E") and not (panel.held or panel.stated):
            needed = text("bars or anchors at its foot")
            yield lacking("mortar_only", text("Anchorage other than mortar"), needed, "NSR-10 A.9.4.5")
    if not panel.footed:
        yield lacking("foot_support", text("Support at its foot"), text("a floor, or stated Supports"), RULE)
    yield from strips.movement_checks(case, None)


def foot_host(case: Case) -> Host:
    return case.site.slab(case.subject.host)


def head_host(case: Case) -> Host:
    """A wall with nothing over it is braced back to what it stands on."""
    return foot_host(case) if braces_down(case) else case.site.slab(case.subject.head_host)


def braces_down(case: Case) -> bool:
    return not case.panel.held and case.panel.headroom is None


def is_on_footing(case: Case, detail: SurfaceDetail) -> bool:
    """The bars of a fence are cast into a footing of its own."""
    return (
        case.subject.category == FENCE and detail.kind in ("confined", "reinforced") and not detail.fastener
    )


def _foot_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    """Its top slides, so its foot takes all the force in its plane."""
    loading, pitch, host = case.loading(detail), chosen("sf", detail.fastener_spacing), foot_host(case)
    outward, tension = strips.reaction(case, detail, pitch), NO_PULL
    along = (
        loading.pressure * pitch * measured("Hw", case.panel.height + case.panel.overhang, "length", _WHOLE)
    )
    if hung := strips.hung_weight(case, pitch):
        along += loading.coefficient * hung
    crowding = 1.0 if detail.kind == "studs" else max(bay.crowding for bay in case.panel.bays)
    if crowding > 1 and detail.kind != "confined":
        outward = (outward * measured("ko", crowding, "number", text("beside its openings"))).named(
            "Ro", "force"
        )
    force = greatest(along, outward).named("Vf", "force", note=text("on one fastener at its foot"))
    if not case.is_held(detail) and detail.kind == "reinforced":
        dowel = masonry.dowel_tension(case, detail) * greatest(pitch / chosen("s", detail.spacing), 1)
        tension = (loading.anchors * dowel).named("Ta", "force", note=text("in the dowel of each bar"))
    seat, shear = (
        Seat(host, pitch.value, fixings.edge_of(case, host)),
        (loading.anchors * force).named("Va", "force"),
    )
    yield from fixings.anchor_checks(case, detail, seat, tension, shear, outward=loading.anchors * outward)
    if detail.kind == "studs":
        fastener = case.site.hardware.fasteners[detail.fastener or ""]
        bearing = members.plate_bearing(
            fastener, studs.stud_of(case, detail).thickness, force, case.site.steel
        )
        yield replace(bearing, id="track_bearing", title=text("Bearing on the track"))


def _head_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    pitch, host = chosen("sf", detail.fastener_spacing), head_host(case)
    force = strips.reaction(case, detail, pitch)
    shear = (case.loading(detail).anchors * force).named("Va", "force")
    clipped = detail.kind != "studs"
    tension = fixings.pried(case, detail, NO_PULL, shear) if clipped else NO_PULL
    seat = Seat(host, pitch.value, fixings.edge_of(case, host))
    yield from fixings.anchor_checks(case, detail, seat, tension, shear)
    if clipped:
        yield from fixings.bracket_checks(case, detail, NO_PULL, force, bolted=False)


def _fixing_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    if is_on_footing(case, detail):
        return
    held = case.is_held(detail)
    if detail.fastener is None or (not held and detail.kind in ("plain", "confined")):
        needed = text("a fastener, and for a cantilever that is not reinforced, clips or braces at its top")
        yield lacking("fixing", text("Fixing to the structure"), needed, "NSR-10 A.9.4.5; E.070 33.3")
        return
    yield from fixings.placed(_foot_checks(case, detail), "foot", _FOOT)
    if held and not detail.brace:
        yield from fixings.placed(_head_checks(case, detail), "top", _HEAD)


def _brace_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    if detail.brace:
        panel = case.panel
        rise = panel.height if braces_down(case) else max(panel.headroom or 0.0, _SHORTEST_BRACE)
        thrust = strips.reaction(case, detail, chosen("sb", detail.brace_spacing))
        height = measured("hb", rise, "length", text("from its top to the slab that takes the brace"))
        yield from fixings.brace_checks(case, detail, head_host(case), thrust, height)


def _separation_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    """NSR-10 lists a masonry facade only if it is separated, at the grades that forbid a plain one."""
    yield from strips.movement_checks(case, detail)
    banned = case.loading().demand.requirements.get("minimum_anchorage") == "X"
    if banned and not detail.replaces:
        title, clause = text("Separation from the structure"), "NSR-10 Table A.9.5-1"
        yield Check("separation", title, case.movement[0], case.gap(detail) or NO_GAP, clause, detailing=True)


def stages(case: Case, detail: SurfaceDetail) -> list[Stage]:
    offered, hardware = case.tables.walls.proposals, case.site.hardware.proposals
    panel, held = case.panel, case.is_held(detail)
    choices: list[dict[str, object]] = [{}]
    if detail.kind == "studs":
        depth = panel.thickness.value
        pairs = product(offered.studs, offered.stud_spacings)
        # Those that fit the modelled wall come first, the deepest of them ahead.
        ranked = sorted(pairs, key=lambda pair: _misfit(case.tables.walls.studs[pair[0]].depth, depth))
        choices = [{"stud": stud, "spacing": spacing} for stud, spacing in ranked]
    elif detail.kind != "plain":
        spacings = offered.column_spacings if detail.kind == "confined" else offered.bar_spacings
        choices = [{"spacing": spacing, "bar": bar} for spacing, bar in product(spacings, offered.bars)]
    gaps = [{}, *({"gap": gap} for gap in case.tables.movement.gaps)]
    brackets = hardware.brackets if held and not detail.brace and detail.kind != "studs" else [detail.bracket]
    pitches = [{"fastener_spacing": s, "bracket": b} for s, b in product(offered.fastener_spacings, brackets)]
    braces = product(offered.brace_spacings, hardware.braces, hardware.brackets)
    found = [Stage(fixings.permitted, [{}]), Stage(_separation_checks, gaps)]
    if not held and detail.kind == "reinforced" and not is_on_footing(case, detail):
        doweled = [choice | {"fastener_spacing": choice["spacing"]} for choice in choices]
        return [*found, Stage(_cantilever_checks, doweled, True)]
    return [
        *found,
        Stage(_MEMBERS[detail.kind], choices),
        Stage(_fixing_checks, [{}] if is_on_footing(case, detail) else pitches, True),
        Stage(
            _brace_checks,
            [{"brace_spacing": s, "brace": brace, "bracket": b} for s, brace, b in braces]
            if detail.brace
            else [{}],
            True,
        ),
    ]


def _cantilever_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    yield from masonry.reinforced_checks(case, detail)
    yield from _fixing_checks(case, detail)


def _misfit(stud: float, cavity: float) -> tuple[bool, float]:
    return stud > cavity + studs.FIT, abs(stud - cavity)


def schemes(case: Case) -> Iterator[SurfaceDetail]:
    """The ways to remedy it, those that keep most of the modelled wall first."""
    offered, hardware, panel = case.tables.walls.proposals, case.site.hardware.proposals, case.panel
    clips = {"bracket": hardware.brackets[0]}
    braced = clips | {"brace": hardware.braces[0]}
    fence = case.subject.category == FENCE
    heads = [clips] if case.reaches else [{}] if fence else [{}, braced]

    def made(kind: SurfaceKind, head: dict[str, str], **keys: object) -> SurfaceDetail:
        return SurfaceDetail.model_construct(kind=kind).having(**head, **keys)

    framed = {} if case.reaches else braced
    if panel.construction == "studs":
        yield made("studs", framed)
        return
    thicker = [t for t in offered.thicknesses if t > panel.thickness.value or panel.construction == "weak"]
    if panel.construction != "weak":
        yield from (made("plain", head) for head in heads if head)
    for thickness in [None] * (panel.construction != "weak") + thicker:
        for head in heads:
            if head or fence:
                yield made("confined", head, thickness=thickness)
            yield made("reinforced", head, thickness=thickness, strength=offered.strength)
    if offered.replace and not fence:
        yield made("studs", framed, replaces=True)
