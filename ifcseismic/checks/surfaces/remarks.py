"""What a verdict on a wall, ceiling or pane assumes, leaves unchecked and rests on."""

from collections.abc import Iterator

from ifcseismic.checks.surfaces import cladding, masonry, strips, studs, walls
from ifcseismic.checks.surfaces.case import STRIP, Case
from ifcseismic.checks.surfaces.ceilings import USUAL_DROP
from ifcseismic.checks.surfaces.design import hosts_of
from ifcseismic.model.results import Citation
from ifcseismic.model.text import Quantity, Text, text
from ifcseismic.project.hardware import Part
from ifcseismic.project.surface_details import SurfaceDetail


def standing_assumptions(case: Case, passes: bool) -> Iterator[Text]:
    """Of a wall for which no detail is declared."""
    panel, site = case.panel, case.site
    if panel.construction == "studs" and panel.held:
        yield text(
            "The model shows no studs; the lightest usual ones are assumed: one {stud} every {spacing}. If "
            "they "
            "are others, declare a detail of kind studs.",
            stud=Text(studs.stud_of(case, None).title),
            spacing=Quantity(case.tables.walls.framing.assumed_spacing, "detail"),
        )
    elif panel.construction != "studs":
        yield text(
            "It is taken as plain masonry. If it has bars or confining columns, declare them as a detail."
        )
        if site.settings.masonry.mortar is None and len(set(masonry.standard_of(case).solid.values())) > 1:
            yield text("The weakest mortar is assumed; state masonry.mortar.")
    if panel.thickness.source == "assumed":
        yield text(
            "No layer shows its core, which is taken as {core}.",
            core=Quantity(panel.thickness.value, "detail"),
        )
    if not panel.footed:
        yield text("It does not stand on a floor, and what carries its foot is not known. State Supports.")
    if panel.held_in_part:
        yield text(
            "No slab or beam is modelled over a long stretch of its top. If it is held, state Supports."
        )
    if passes and not panel.stated:
        loading = case.loading()
        force = loading.anchors.value * strips.reaction(case, None, STRIP).value
        yield text(
            "Touching is not fixing: it passes only if each edge that meets the structure is tied to it, for "
            "{force} on each {length}. The model cannot show that; confirm it and state Supports.",
            force=Quantity(force, "force"),
            length=Quantity(STRIP.value, "length"),
        )
    if passes and case.loading().demand.requirements.get("minimum_anchorage") in ("D", "E"):
        yield text("NSR-10 asks for ductile anchors on this element.")


def detail_assumptions(case: Case, detail: SurfaceDetail) -> Iterator[Text]:
    hosts, site = hosts_of(case, detail) if detail.fastener else [], case.site
    if detail.kind == "suspended" and not case.expanse.drop_known:
        yield text(
            "It is taken to hang {drop} under the slab; state Drop.", drop=Quantity(USUAL_DROP, "length")
        )
    for host in hosts:
        if host.note:
            yield host.note
        if host.thickness and host.thickness.source == "assumed" and host.kind != "stud":
            thickness = Quantity(host.thickness.value, "detail")
            yield text(
                "Its host is assumed to be {thickness} thick; state HostThickness.", thickness=thickness
            )
    if any(host.kind == "concrete" for host in hosts) and site.concrete_strength.source == "assumed":
        strength = Quantity(site.concrete_strength.value, "stress")
        yield text("The concrete is assumed to be of {strength}; state concrete.strength.", strength=strength)


def unchecked(case: Case, detail: SurfaceDetail | None) -> Iterator[Text]:
    subject = case.subject
    if subject.exterior:
        yield text("Wind, which may govern")
    if subject.family == "ceiling":
        yield text(
            "The grid's own members and splices, the fixing of its tiles, and the walls that it bears on"
        )
    elif case.is_framed_or_laid:
        yield from _of_wall(case, detail)
    elif subject.family == "stair":
        yield text("The stair's own strength, its seat and its fixed end, for the connection force given")
    else:
        yield text("The glass or panel itself and its frame, out of their plane")
        if detail is None or detail.kind == "joint":
            force = Quantity(cladding.connection_force(case, detail).value, "force")
            yield text("Its fixings, which must hold {force} in all", force=force)


def _of_wall(case: Case, detail: SurfaceDetail | None) -> Iterator[Text]:
    panel = case.panel
    framed = detail.kind == "studs" if detail else panel.construction == "studs"
    if detail is None:
        yield text("Its connections to the structure")
    elif walls.is_on_footing(case, detail):
        yield text("The anchorage of the bars in the footing")
    else:
        yield text(
            "Rocking in its plane, and the laps of the anchors with its bars or the flanges of its tracks"
        )
    if case.subject.category == walls.FENCE:
        yield text("Overturning and sliding of its footing, for which E.070 31.6 asks factors of 2 and 1.5")
    if detail and detail.brace:
        yield text("The rail along its top, between the braces")
    if detail and panel.held_in_part:
        yield text("The member that takes its top fixings where no slab or beam is modelled")
    if panel.opening:
        yield (
            text("The jamb studs and headers of its openings")
            if framed
            else text("The lintels of its openings")
        )
    if not panel.footed:
        yield text("The lintel or wall that carries its foot")
    if framed and panel.hung.line_mass:
        yield text("The backing that spreads hung loads over the studs")
    if framed and case.subject.category == cladding.VENEER:
        yield text("The ties between the veneer and the studs")
    if not framed and not case.gap(detail) and (panel.held or any(bay.sides for bay in panel.bays)):
        yield text("Its effect on the frame, which it stiffens")


def citations(case: Case, *details: SurfaceDetail | None) -> tuple[Citation, ...]:
    """None stands for the component as it is."""
    rows = (row for detail in details for row in _rows(case, detail))
    return tuple(dict.fromkeys(row.citation for row in rows))


def _rows(case: Case, detail: SurfaceDetail | None) -> list[Part]:
    tables, family = case.tables, case.subject.family
    movement, kind = tables.movement, detail.kind if detail else None
    if family == "ceiling":
        return [tables.ceilings.bracing, tables.ceilings.grid]
    if not case.is_framed_or_laid:
        row = (
            movement.stair
            if family == "stair"
            else movement.glass
            if family == "glazing"
            else movement.cladding
        )
        return [row] if cladding.moves(case) else []
    wall = tables.walls
    if kind == "studs" or case.panel.construction == "studs":
        return [wall.framing, wall.boards, studs.stud_of(case, detail), movement.studs]
    own: list[Part] = (
        [wall.confined] if kind == "confined" else [wall.reinforced] if kind == "reinforced" else []
    )
    return [wall.moments, masonry.standard_of(case), wall.judgements, movement.masonry, *own]
