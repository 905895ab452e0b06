"""Plain, confined and reinforced masonry out of its plane."""

from collections.abc import Iterator

from ifcseismic.checks.members import listed
from ifcseismic.checks.surfaces import strips
from ifcseismic.checks.surfaces.case import RULE, STRIP, Case, chosen, limit
from ifcseismic.mechanics import panels
from ifcseismic.mechanics.steel import MODULUS
from ifcseismic.model.results import Check
from ifcseismic.model.surfaces import Bay
from ifcseismic.model.terms import Step, Term, greatest, least, measured, tabulated
from ifcseismic.model.text import Text, text
from ifcseismic.project.surface_details import Mortar, SurfaceDetail
from ifcseismic.project.surface_tables import MasonryStandard, Moments

WEAKEST_MORTAR: Mortar = "masonry_n"
_CONCRETE = "ACI 318-19 22.2 and 22.5"
_CROWDING = text("load beside its openings, over that on a blind wall")


def standard_of(case: Case) -> MasonryStandard:
    usual = "e070" if case.site.code.id.startswith("e030") else "nsr10"
    return case.tables.walls.masonry[case.site.settings.masonry.standard or usual]


def _increased(case: Case, allowable: Term) -> Term:
    standard = standard_of(case)
    increase = standard.increase.get(case.site.code.id)
    note = text("with earthquake")
    return tabulated("fi", increase, standard.clause, note=note) * allowable if increase else allowable


def _allowable_tension(case: Case, detail: SurfaceDetail | None) -> Step:
    standard, units = standard_of(case), case.panel.construction
    if units == "weak" and not (detail and detail.thickness):
        return Step("Ft", 0.0, "stress", "assumed", note=text("none is counted in adobe or aerated block"))
    mortar = case.site.settings.masonry.mortar or WEAKEST_MORTAR
    solid = units == "solid" and not (detail and detail.thickness)
    note = text("solid units, mortar {m}", m=mortar) if solid else text("hollow units, mortar {m}", m=mortar)
    value = (standard.solid if solid else standard.hollow)[mortar]
    stress: Term = tabulated("Ft0", value, standard.clause, "stress", note)
    if mortar.startswith("masonry") and standard.masonry_cement != 1:
        stress *= tabulated("fm", standard.masonry_cement, standard.clause, note=text("masonry cement"))
    return _increased(case, stress).named("Ft", "stress")


def coefficient_of(table: Moments, bay: Bay, height: float, held: bool) -> tuple[float, float, Text]:
    """m, the dimension a that it multiplies, and the edges counted: the case that gives the least moment."""
    length = bay.length
    if held:
        cases = [(table.two_edges, height, text("held at its foot and top"))]
    else:
        cases = [(table.cantilever, height, text("a cantilever"))]
    if held and bay.sides == 2:
        short, long = sorted((length, height))
        m = panels.moment_coefficient(table.four_edges, table.four_edges_long, long / short)
        cases.append((m, short, text("held on four edges")))
    elif bay.sides + held == 2:
        free, other = (height, length) if held else (length, height)
        m = panels.moment_coefficient(table.three_edges, table.three_edges_long, other / free)
        cases.append((m, free, text("held on three edges")))
    return min(cases, key=lambda case: case[0] * case[1] ** 2)


def _bending(case: Case, detail: SurfaceDetail | None, bays: tuple[Bay, ...], held: bool) -> Check:
    """The worst bay. The wall's own weight, which would relieve the tension, is not counted."""
    table, standard, panel = case.tables.walls.moments, standard_of(case), case.panel
    loading, height = case.loading(detail), case.span(detail).value
    found = [(coefficient_of(table, bay, height, held), bay.crowding) for bay in bays]
    (m, a, edges), crowding = max(found, key=lambda pair: pair[0][0] * pair[0][1] ** 2 * pair[1])
    share = loading.demand.combination.allowable
    side = measured("a", a, "length", text("critical dimension of the worst bay"))
    moment = tabulated("m_c", m, table.clause, note=edges) * share * loading.pressure * STRIP * side**2
    if crowding > 1:
        moment *= measured("ko", crowding, "number", _CROWDING)
    confined = detail is not None and detail.kind == "confined"
    if hung := strips.hung_weight(case, STRIP):
        arm = measured("e", panel.hung.arm, "length", text("from the wall to its weight"))
        lever = least(case.span(detail), chosen("s", detail.spacing)) / 4 if detail and confined else None
        whole = strips.hung_moment(case, detail, STRIP, share)
        moment += hung * (share * loading.coefficient * lever + arm) if lever else whole or 0.0
    if case.is_held(detail) and panel.overhang and not confined:
        moment = greatest(moment, share * strips.overhang_moment(case, detail) * STRIP)
    elif case.is_held(detail) and panel.overhang:
        m, a, edges = coefficient_of(table, bays[0], panel.overhang, held=True)
        side = measured("a_o", a, "length", text("above its top support"))
        pressure = share * case.overhang_pressure(detail)
        moment = greatest(moment, tabulated("m_o", m, table.clause, note=edges) * pressure * STRIP * side**2)
    modulus = STRIP * case.thickness(detail) ** 2 / 6
    if standard.net_section and (panel.construction != "solid" or (detail and detail.thickness)):
        net = case.tables.walls.judgements.hollow_section
        modulus *= Step("kn", net, "number", "assumed", note=text("what the cells leave of the section"))
    stress = moment.named("Ms", "moment", table.clause) / modulus.named("S", "modulus")
    title = text("Bending out of its plane")
    return Check(
        "bending", title, stress.named("ft", "stress"), _allowable_tension(case, detail), standard.clause
    )


def plain_checks(case: Case, detail: SurfaceDetail | None) -> Iterator[Check]:
    panel = case.panel
    bays = panel.bays
    if detail and detail.gap:  # the gap parts it from what held its sides
        bays = tuple(bay._replace(sides=0) for bay in bays)
    # With nothing known under it, it can only hang from its top.
    yield _bending(case, detail, bays, case.is_held(detail) and panel.footed)
    most = tabulated("Ht_max", case.tables.walls.judgements.slenderness, RULE)
    slenderness = (case.span(detail) / case.thickness(detail)).named("Ht")
    yield limit("slenderness", text("Slenderness of plain masonry"), slenderness, most)


def _thick_enough(case: Case, detail: SurfaceDetail) -> Check:
    thinnest = tabulated("t_min", case.tables.walls.judgements.thinnest_reinforced, RULE, "detail")
    return limit("wall_thickness", text("Thickness that takes bars"), thinnest, case.thickness(detail))


def confined_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    """Plain panels between columns, under a beam. Each opening has a column at either jamb."""
    row, panel, loading = case.tables.walls.confined, case.panel, case.loading(detail)
    spacing, width = chosen("s", detail.spacing), listed(row, "bc", row.width, "detail")
    thickness, span = case.thickness(detail), case.span(detail)
    yield _thick_enough(case, detail)
    yield limit(
        "column_spacing", text("Spacing of the columns"), spacing, listed(row, "s_max", row.widest, "length")
    )
    clear = greatest(spacing - width, width).named("Lp", "length", note=text("between two columns"))
    yield _bending(case, detail, (Bay(clear.value, 2),), held=True)

    opening = measured("Lo", panel.opening, "length", text("its widest opening"))
    carried = greatest(spacing, (spacing + opening) / 2).named(
        "bt", "length", note=text("that a column carries")
    )
    beam = loading.pressure * span / 2 * greatest(spacing, opening) ** 2 / 8
    moment = greatest(strips.strip_moment(case, detail, carried), beam).named("Mu", "moment")
    bar = case.tables.walls.bars[detail.bar or ""]
    steel = (2 * listed(bar, "Ab", bar.area, "section")).named("As", "section")
    depth = (thickness - listed(row, "cover", row.cover, "detail")).named("d", "detail")
    fc = listed(row, "fc_c", row.concrete, "stress")
    fy = listed(case.tables.walls.reinforced, "fy", case.tables.walls.reinforced.fy, "stress")
    strength = (0.9 * panels.concrete_moment(steel, fy, fc, width, depth)).named("phiMn", "moment")
    yield Check("column_bending", text("Bending of a confining column or beam"), moment, strength, _CONCRETE)
    shear = (0.75 * panels.concrete_shear(fc, width, depth)).named("phiVc", "force")
    title = text("Shear in a confining column")
    yield Check("column_shear", title, strips.reaction(case, detail, carried), shear, _CONCRETE)

    em = (listed(row, "kE", row.modulus, "number") * listed(row, "fm_c", row.masonry, "stress")).named(
        "Em", "stress"
    )
    stiffness = panels.confined_stiffness(clear, width, thickness, span, fc, em)
    force = (loading.pressure * span * (clear + 2 * width)).named("F_in", "force", note=text("in its plane"))
    most = case.tables.movement.masonry
    yield Check(
        "own_drift",
        text("Drift of a confined panel under its own force"),
        (force / (stiffness * span)).named("drift_w"),
        listed(most, "drift_max", most.drift, "number"),
        f"PAHO (2017); {most.clause}",
    )


def _section(case: Case, detail: SurfaceDetail) -> panels.Cracked:
    """One bar at mid-thickness, with no more masonry than six thicknesses."""
    row, bar = case.tables.walls.reinforced, case.tables.walls.bars[detail.bar or ""]
    thickness = case.thickness(detail)
    width = least(chosen("s", detail.spacing), 6 * thickness).named("be", "length")
    modulus = listed(row, "kE", row.modulus, "number") * chosen("fm", detail.strength, "stress")
    depth = (thickness / 2).named("d", "detail")
    return panels.cracked(width, depth, listed(bar, "As", bar.area, "section"), MODULUS / modulus)


def _loaded_width(case: Case, detail: SurfaceDetail) -> Step:
    spacing, crowding = chosen("s", detail.spacing), max(bay.crowding for bay in case.panel.bays)
    return (
        spacing
        if crowding == 1
        else (spacing * measured("ko", crowding, "number", _CROWDING)).named("bt", "length")
    )


def dowel_tension(case: Case, detail: SurfaceDetail) -> Term:
    """Factored, in each bar at the foot of a cantilever."""
    section = _section(case, detail)
    moment = strips.strip_moment(case, detail, _loaded_width(case, detail)).named("Mu", "moment")
    return moment / (section.j * section.depth)


def reinforced_checks(case: Case, detail: SurfaceDetail) -> Iterator[Check]:
    row, standard, loading = case.tables.walls.reinforced, standard_of(case), case.loading(detail)
    spacing, thickness, span = chosen("s", detail.spacing), case.thickness(detail), case.span(detail)
    section, width = _section(case, detail), _loaded_width(case, detail)
    yield _thick_enough(case, detail)
    yield limit(
        "bar_spacing", text("Spacing of the bars"), spacing, listed(row, "s_max", row.widest, "length")
    )
    ratio = (section.steel / (spacing * thickness)).named("rho")
    yield limit(
        "steel_ratio", text("Least steel"), tabulated("rho_min", row.least_ratio, "E.070 31.4"), ratio
    )

    share, strength = loading.demand.combination.allowable, chosen("fm", detail.strength, "stress")
    weight = (loading.weight * width * span).named("P", "force", note=text("the weight on one bar"))
    bending = strips.strip_moment(case, detail, width, share)
    if case.is_held(detail):
        bending += panels.drift_moment(weight, case.movement[0])
    moment = bending.named("Ms", "moment")
    allowed = _increased(case, listed(row, "Fs0", row.steel, "stress")).named("Fs", "stress")
    yield Check("bar_tension", text("Tension in the bars"), section.steel_stress(moment), allowed, row.clause)

    net = Step("kn", 0.5, "number", "assumed", note=text("net over gross area"))
    axial = (weight / (net * spacing * thickness)).named("fa", "stress")
    height = span if case.is_held(detail) else 2 * span
    most_axial = (
        listed(row, "kFa", row.axial, "number") * strength * panels.slenderness_factor(height, thickness)
    )
    most_bending = (listed(row, "kFb", row.flexure, "number") * strength).named("Fb", "stress")
    used = axial / most_axial.named("Fa", "stress") + section.masonry_stress(moment) / most_bending
    unity = _increased(case, Term(1.0, "1")).named("U_max")
    yield Check("compression", text("Compression of the masonry"), used.named("U"), unity, row.clause)
    shear = section.shear_stress((share * strips.reaction(case, detail, width)).named("Vs", "force"))
    allowed = _increased(case, panels.masonry_shear(strength)).named("Fv_m", "stress")
    yield Check("masonry_shear", text("Shear in the masonry"), shear, allowed, row.clause)
    if standard.reinforced_tension:
        stress = (6 * moment / (spacing * thickness**2)).named("ft", "stress")
        most = tabulated("Ft", standard.reinforced_tension, standard.reinforced_clause, "stress")
        yield Check("cracking", text("Tension of the uncracked masonry"), stress, most, most.clause)
