"""The status of a wall, ceiling, pane, stair or railing, and the reason for it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

from ifcseismic.checks.describe import HOSTS
from ifcseismic.checks.members import listed
from ifcseismic.checks.site import Site
from ifcseismic.checks.surfaces import ceilings, cladding, describe, design, remarks, walls
from ifcseismic.checks.surfaces.case import STRIP, Case
from ifcseismic.checks.verdicts import not_checked
from ifcseismic.model.component import Family, Subject
from ifcseismic.model.results import Check, Demand, Verdict, governing_check
from ifcseismic.model.terms import measured
from ifcseismic.model.text import Quantity, Text, listing, text
from ifcseismic.project.hardware import Part
from ifcseismic.project.surface_details import SurfaceDetail
from ifcseismic.project.surface_tables import SurfaceTables

FAMILIES: tuple[Family, ...] = ("wall", "ceiling", "glazing", "stair", "railing")

# The gravest first: it names the problem.
_FAULTS = {
    "captive_column": text("It holds part of a column's height, which makes the column captive."),
    "not_permitted": text(
        "NSR-10 does not permit a facade of unreinforced masonry at this performance grade."
    ),
    "top_support": text("Nothing holds its top, and studs cannot stand as a cantilever."),
    "foot_support": text("It does not stand on a floor, and nothing is known to hold its foot."),
    "bending": text("It would break out of its plane."),
    "slenderness": text("It is too slender for plain masonry."),
    "mortar_only": text("It stands by its mortar alone, which NSR-10 A.9.4.5 does not allow."),
    "studs": text("The lightest usual studs, which are assumed, are too weak or flexible for it."),
    "drift": text("It does not tolerate the storey's drift, and no gap or sliding top is stated."),
    "gap": text("Its gap is too narrow for the storey's drift."),
}
_UNDECLARED = {
    "ceiling": ("ceiling_bracing", text("No hangers, braces or perimeter detail are declared for it.")),
    "glass": ("glass_drift", text("Neither the clearance around its glass nor a fallout drift is stated.")),
    "fixings": ("cladding_fixing", text("No fixing to the structure is declared for it.")),
    "stair": (
        "stair_movement",
        text(
            "It joins two levels, and no sliding seat is stated. If the structural analysis includes it, set "
            "Exclude."
        ),
    ),
}


class Surfaces:
    """Judges under one code, and remembers the proposals so that they can be made fewer."""

    def __init__(self, site: Site, tables: SurfaceTables) -> None:
        self._site = site
        self._tables = tables
        self._proposals: dict[Subject, tuple[Case, Verdict, SurfaceDetail]] = {}
        self._details: dict[object, list[SurfaceDetail]] = {}  # proposed for components that are alike

    def verdict(self, subject: Subject, demand: Demand) -> Verdict:
        case = Case(subject, self._site, self._tables)
        if refusal := _refusal(case, demand):
            return refusal
        if subject.restraint is not None:
            return _declared(case, subject.restraint, demand)
        if subject.family == "railing":
            return _railing(case, demand)
        if rule := _waiver(case):
            return _exempt(rule, demand)
        verdict = _wall(case) if case.is_framed_or_laid else _undeclared(case)
        if verdict.status == "pass":
            return verdict
        earlier = self._details.setdefault(design.likeness(case), [])
        for detail in chain(earlier, _searched(case)):
            remedied = _with_proposal(case, verdict, detail)
            if remedied.restraint and remedied.restraint.passes:
                earlier += [detail] * (detail not in earlier)
                self._proposals[subject] = case, verdict, detail
                return remedied
        return _without_proposal(case, verdict)

    def standardise(self, uses: Mapping[Subject, int]) -> dict[Subject, Verdict]:
        used = [entry for subject, entry in self._proposals.items() if subject in uses]
        replaced = design.standardised({c: d for c, _, d in used}, {c: uses[c.subject] for c, _, _ in used})
        return {c.subject: _with_proposal(c, verdict, replaced[c]) for c, verdict, _ in used if c in replaced}


def _searched(case: Case) -> Iterator[SurfaceDetail]:
    if detail := design.propose(case):
        yield detail


def _refusal(case: Case, demand: Demand) -> Verdict | None:
    subject = case.subject
    if subject.size is None or (subject.surface is None and subject.family not in ("stair", "railing")):
        return not_checked("no_size", text("It has no shape; state Width, Depth and Height."), demand)
    if subject.family == "ceiling" and ceilings.is_upright(case):
        reason = text("It is upright, so it is no ceiling. State its Category, such as partition.light.")
        return not_checked("construction", reason, demand)
    if subject.family != "wall":
        return None
    if case.panel.leaning:
        reason = text(
            "It leans, so its weight bends it too. Design it for the force given, or state Width, Depth and "
            "Height "
            "if it is upright."
        )
        return not_checked("leaning", reason, demand)
    if (
        case.panel.construction == "other"
        and not case.panel.held
        and subject.z_top is None
        and not _waiver(case)
    ):
        reason = text(
            "It stands free and is neither masonry nor studs. State its Category if it is either; otherwise "
            "design its posts for the force given."
        )
        return not_checked("construction", reason, demand)
    return None


def _waiver(case: Case) -> Part | None:
    subject, tables = case.subject, case.tables.walls
    if subject.family == "ceiling":
        return ceilings.waiver(case)
    if subject.family != "wall" or subject.group != "partition" or subject.essential or subject.carried:
        return None
    panel, low, lining = case.panel, tables.low_partitions, tables.linings
    if panel.construction not in ("studs", "other"):
        return None
    mass = case.area_mass + panel.linings
    if panel.backed and lining.enabled and mass <= lining.heaviest:
        return lining
    casing = tables.casings
    boxed = all(bay.sides == 2 for bay in panel.bays) and panel.length <= (casing.longest or math.inf)
    if boxed and casing.enabled and mass <= casing.heaviest:
        return casing
    stands_low = panel.footed and not panel.held and panel.height <= (low.tallest or math.inf)
    return low if stands_low and low.enabled and mass <= low.heaviest else None


def _exempt(rule: Part, demand: Demand, *checks: Check) -> Verdict:
    reason = text("{title} ({clause}).", title=Text(rule.title), clause=rule.clause)
    return Verdict("exempt", "exempt", reason, demand, checks, citations=(rule.citation,))


def _railing(case: Case, demand: Demand) -> Verdict:
    """The earthquake acts at half its height, and people at its top."""
    row, size, mass = case.tables.walls.railings, case.subject.size, case.subject.mass
    assert size
    if mass and mass.source == "authored":
        length = measured("L", size.width, "length", text("the least that it can be"))
    else:
        length = measured(
            "L", math.hypot(size.width + 2 * size.depth, size.height), "length", text("as for its mass")
        )
    force = demand.combination.earthquake * demand.horizontal * STRIP / length / 2
    live = listed(row, "fL", row.factor, "number") * listed(row, "PL", row.load, "force")
    title = text("Earthquake against live load, at the top rail")
    check = Check("live_load", title, force.named("F_top", "force"), live.named("P_top", "force"), row.clause)
    if row.enabled and check.passes:
        return _exempt(row, demand, check)
    reason = text(
        "Its live load is not shown to govern. State its Mass, or design its posts for the force given."
    )
    return not_checked("railing", reason, demand)


def _worst(checks: tuple[Check, ...]) -> Text:
    worst = governing_check(checks)
    if worst is None or worst.ratio is None:
        return text("{check} is missing or has no capacity", check=worst.title if worst else "")
    return text("{check} is at {ratio} of its limit", check=worst.title, ratio=worst.ratio)


def _wall(case: Case) -> Verdict:
    checks = tuple(walls.standing_checks(case))
    failed = {check.id if check.id in _FAULTS else "studs" for check in checks if not check.passes}
    faults = [key for key in _FAULTS if key in failed]
    if faults:
        reason = text("{faults}", faults=listing((_FAULTS[key] for key in faults), " "))
    elif case.panel.stated:
        reason = text("It is adequate with the supports stated: {worst}.", worst=_worst(checks))
    else:
        reason = text("It is adequate if its edges are tied to the structure: {worst}.", worst=_worst(checks))
    return Verdict(
        "fail" if faults else "pass",
        faults[0] if faults else "adequate",
        reason,
        case.loading().demand,
        checks,
        assumptions=tuple(remarks.standing_assumptions(case, not faults)),
        unchecked=tuple(remarks.unchecked(case, None)),
        citations=remarks.citations(case, None),
    )


def _undeclared(case: Case) -> Verdict:
    """A stated gap or drift settles a window or a stair. What hangs on fixings needs those declared too."""
    subject, demand = case.subject, case.loading().demand
    kind = design.kinds_of(case)[0]
    key = subject.family if subject.family in _UNDECLARED else "glass" if kind == "joint" else "fixings"
    verdict = Verdict("needs_restraint", *_UNDECLARED[key], demand, citations=remarks.citations(case, None))
    stated = subject.family != "ceiling" and (subject.gap or subject.drift_capacity)
    checks = tuple(cladding.movement_checks(case, None)) if stated else ()
    if checks and not checks[0].passes:
        reason = text("It does not allow the drift: {worst}.", worst=_worst(checks))
        return replace(verdict, status="fail", problem=checks[0].id, reason=reason, checks=checks)
    if checks and kind == "joint":
        reason = text("It allows the drift: {worst}.", worst=_worst(checks))
        unchecked = tuple(remarks.unchecked(case, None))
        return replace(
            verdict, status="pass", problem="adequate", reason=reason, checks=checks, unchecked=unchecked
        )
    return replace(verdict, checks=checks)


def _with_proposal(case: Case, verdict: Verdict, detail: SurfaceDetail) -> Verdict:
    checks = tuple(design.checks_of(case, detail))
    demand = case.loading(detail).demand
    return replace(
        verdict,
        demand=verdict.demand if verdict.status == "fail" else demand,
        restraint=describe.restraint_of(case, detail, checks, "proposed", describe.name_of(detail)),
        assumptions=tuple(dict.fromkeys((*verdict.assumptions, *remarks.detail_assumptions(case, detail)))),
        unchecked=tuple(remarks.unchecked(case, detail)),
        citations=tuple(dict.fromkeys((*remarks.citations(case, None, detail), demand.row))),
    )


def _without_proposal(case: Case, verdict: Verdict) -> Verdict:
    partial = design.without_fixings(case)
    if case.subject.crosses_joint:
        advice = text("It crosses a seismic joint: divide it there.")
    elif partial is None:
        advice = text("No catalogue detail passes, so it needs one of its own, for the demand given.")
    else:
        hosts = design.hosts_of(case, partial)
        odd = [host for host in hosts if host.kind != "concrete"]
        if odd and not design.fasteners_for(case, partial):
            why = text(
                "The catalogue has no fastener for its host, which is {host}: state Host if that is wrong, "
                "or add "
                "a rated product.",
                host=HOSTS[odd[0].kind],
            )
        elif not design.has_permitted_fastener(case, partial):
            why = text(
                "No catalogue fastener for its host is of the class that the code asks for; add a rated "
                "product."
            )
        else:
            thinnest = min((host.thickness.value for host in hosts if host.thickness), default=0.0)
            why = text(
                "No catalogue fixing or brace passes in its host, {thickness} thick, so those need a design "
                "of "
                "their own; state HostThickness if that is wrong.",
                thickness=Quantity(thinnest, "detail"),
            )
        rest = list(describe.member_sentences(case, partial))
        advice = (
            text("{why} The rest passes like this: {rest}", why=why, rest=listing(rest, " ")) if rest else why
        )
    return replace(verdict, advice=advice)


def _declared(case: Case, name: str, demand: Demand) -> Verdict:
    detail = case.site.settings.restraints[name].detail
    kinds = () if case.subject.family == "railing" else design.kinds_of(case)
    if not isinstance(detail, SurfaceDetail) or detail.kind not in kinds:
        reason = text(
            "The detail {name} is of kind {kind}, which does not suit it; correct Category, or give it "
            "{kinds}.",
            name=name,
            kind=detail.kind,
            kinds=text("a detail of kind {kinds}", kinds=listing(kinds)) if kinds else text("none"),
        )
        return not_checked("wrong_detail", reason, demand)
    if detail.kind == "studs" and case.panel.construction != "studs" and not detail.replaces:
        reason = text(
            "The detail {name} is for studs, but the wall is masonry; correct Category, or add replaces = "
            "true.",
            name=name,
        )
        return not_checked("wrong_detail", reason, demand)
    if (
        detail.replaces and case.panel.construction == "studs"
    ):  # nothing is replaced, so it keeps its own mass
        detail = detail.having(replaces=False)
    checks = tuple(design.checks_of(case, detail))
    failed = tuple(check for check in checks if not check.passes)
    worst = next((check for check in failed if check.id == "captive_column"), governing_check(failed))
    if worst:
        reason = text("The detail {name} is inadequate: {worst}.", name=name, worst=_worst((worst,)))
    else:
        reason = text("The detail {name} is adequate: {worst}.", name=name, worst=_worst(checks))
    better = design.propose(case) if worst else None
    return Verdict(
        "fail" if worst else "pass",
        worst.id if worst else "restrained",
        reason,
        case.loading(detail).demand,
        restraint=describe.restraint_of(case, detail, checks, "declared", name),
        advice=text("This would pass: {detail}", detail=describe.description(case, better))
        if better
        else None,
        assumptions=tuple(dict.fromkeys(remarks.detail_assumptions(case, detail))),
        unchecked=tuple(remarks.unchecked(case, detail)),
        citations=remarks.citations(case, detail),
    )
