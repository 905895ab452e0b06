"""Verifies a detail, proposes the simplest that passes, and keeps a project's details few."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ifcseismic.checks.surfaces import ceilings, cladding, walls
from ifcseismic.checks.surfaces.case import Case, Stage
from ifcseismic.checks.surfaces.fixings import fits, permitted
from ifcseismic.model.component import Host
from ifcseismic.model.results import Check
from ifcseismic.model.surfaces import Expanse, Hung
from ifcseismic.project.surface_details import SurfaceDetail, SurfaceKind

_RARE_SHARE = 0.2  # of the components with that scheme
_RARE_COUNT = 2
_CLOSE = 0.3  # fixings closer than this are a last resort


def kinds_of(case: Case) -> tuple[SurfaceKind, ...]:
    if case.subject.family == "ceiling":
        return ("suspended",)
    return walls.kinds_of(case) if case.is_framed_or_laid else cladding.kinds_of(case)


def hosts_of(case: Case, detail: SurfaceDetail) -> list[Host]:
    """What its fasteners go into."""
    if detail.kind == "joint" or (case.is_framed_or_laid and walls.is_on_footing(case, detail)):
        return []
    if detail.kind == "suspended":
        return [case.site.slab(case.subject.host)]
    if detail.kind == "cladding":
        return [cladding.host_of(case)]
    return [walls.foot_host(case), *[walls.head_host(case)] * case.is_held(detail)]


def _stages(case: Case, detail: SurfaceDetail) -> list[Stage]:
    if detail.kind == "suspended":
        return ceilings.stages(case, detail)
    return walls.stages(case, detail) if case.is_framed_or_laid else cladding.stages(case, detail)


def _schemes(case: Case) -> Iterator[SurfaceDetail]:
    if case.subject.family == "ceiling":
        return ceilings.schemes(case)
    return walls.schemes(case) if case.is_framed_or_laid else cladding.schemes(case)


def checks_of(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    for stage in _stages(case, detail):
        yield from stage.checks(case, detail)


def passes(case: Case, detail: SurfaceDetail) -> bool:
    return all(check.passes for check in checks_of(case, detail))


def _settled(case: Case, detail: SurfaceDetail | None, stages: list[Stage]) -> SurfaceDetail | None:
    """With the first choice of each stage that passes."""
    for stage in stages:
        if detail is None:
            break
        tried = (detail.having(**choice) for choice in stage.choices)
        detail = next((d for d in tried if all(check.passes for check in stage.checks(case, d))), None)
    return detail


def fasteners_for(case: Case, scheme: SurfaceDetail) -> list[str]:
    hardware, hosts = case.site.hardware, hosts_of(case, scheme)
    offered = case.site.settings.anchorage.fasteners or hardware.proposals.fasteners
    rows = [(key, hardware.fasteners[key]) for key in offered]
    return [key for key, row in rows if row.kind != "bolt" and all(row.suits(host.kind) for host in hosts)]


def has_permitted_fastener(case: Case, scheme: SurfaceDetail) -> bool:
    fastened = (scheme.having(fastener=key) for key in fasteners_for(case, scheme))
    return any(all(check.passes for check in permitted(case, detail)) for detail in fastened)


def _completed(case: Case, scheme: SurfaceDetail) -> SurfaceDetail | None:
    """With the first fastener that needs no close spacing, or else the first that passes at all."""
    if not (hosts := hosts_of(case, scheme)):
        return _settled(case, scheme, _stages(case, scheme))
    stages = _stages(case, scheme.having(fastener="any"))
    by_class: dict[str | None, SurfaceDetail | None] = {}
    fallback = None
    for key in fasteners_for(case, scheme):
        if not all(fits(case, key, host) for host in hosts):
            continue
        fastened = scheme.having(fastener=key)
        name = case.site.code.anchorage_class(case.fastening(fastened))
        if name not in by_class:
            by_class[name] = _settled(case, fastened, [stage for stage in stages if not stage.anchored])
        members = by_class[name]
        found = members and _settled(case, members.having(fastener=key), [s for s in stages if s.anchored])
        if found and (found.fastener_spacing or 1) > _CLOSE and (found.brace_spacing or 1) >= 1:
            return found
        fallback = fallback or found
    return fallback


def propose(case: Case) -> SurfaceDetail | None:
    return next(filter(None, (_completed(case, scheme) for scheme in _schemes(case))), None)


def likeness(case: Case) -> object:
    """Equal for components that differ in little but their extent: one's detail may suit another."""
    subject, surface = case.subject, case.subject.surface
    bare = replace(subject, mass=None, size=None, carried=0.0, surface=None)
    if isinstance(surface, Expanse):
        small = surface.area <= case.tables.ceilings.bracing.unbraced_area
        load = round(case.area_mass + subject.carried / surface.area)
        return (
            bare,
            small and surface.enclosed,
            surface.drop_known,
            load,
            subject.size and subject.size.height,
        )
    if surface is None or not case.is_framed_or_laid:
        return subject
    crowding = math.ceil(4 * max(bay.crowding for bay in surface.bays))
    sides, hung = any(bay.sides for bay in surface.bays), math.ceil(surface.hung.line_mass / 10)
    section = surface._replace(length=0.0, area=0.0, bays=(), hung=Hung(), opening=0.0)
    return bare, section, crowding, sides, hung, round(case.area_mass)


def without_fixings(case: Case) -> SurfaceDetail | None:
    """The first scheme of which all but the fixings passes."""
    for scheme in _schemes(case):
        stages = _stages(case, scheme.having(fastener="any"))
        loose = [stage for stage in stages if not stage.anchored]
        complete = scheme.kind in ("suspended", "cladding") or len(loose) > 2
        if complete and (found := _settled(case, scheme, loose)):
            return found
    return None


def _scheme_of(detail: SurfaceDetail, case: Case) -> tuple[object, ...]:
    """Details of one scheme differ only in sizes and spacings."""
    fitted = detail.stud and case.tables.walls.studs[detail.stud].depth
    parts = (detail.brace, detail.fastener, detail.gap, detail.bracket, detail.rod)
    return (detail.kind, case.subject.group, detail.thickness, detail.replaces, fitted, *map(bool, parts))


def standardised(
    proposals: Mapping[Case, SurfaceDetail], uses: Mapping[Case, int]
) -> dict[Case, SurfaceDetail]:
    """Replaces a detail that few use by another of its scheme, the commonest that passes for all of them."""
    groups: dict[tuple[object, ...], dict[SurfaceDetail, list[Case]]] = defaultdict(lambda: defaultdict(list))
    for case, detail in proposals.items():
        groups[_scheme_of(detail, case)][detail].append(case)
    replaced: dict[Case, SurfaceDetail] = {}
    for users in groups.values():
        counts = Counter({detail: sum(uses[case] for case in cases) for detail, cases in users.items()})
        few = max(_RARE_COUNT, _RARE_SHARE * counts.total())
        for rare in sorted(users, key=lambda detail: (counts[detail], repr(detail))):
            others = sorted(counts.keys() - {rare}, key=lambda detail: (-counts[detail], repr(detail)))
            # A detail for a few heavy walls is not spread over many light ones.
            fit = (d for d in others if counts[rare] <= few and 2 * counts[d] >= counts[rare])
            if common := next((d for d in fit if all(passes(case, d) for case in users[rare])), None):
                replaced |= dict.fromkeys(users[rare], common)
                users[common] += users[rare]
                counts[common] += counts.pop(rare)
    return replaced
