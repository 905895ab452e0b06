"""Ceilings, glazing, cladding, stairs and railings. Expected values are statics, worked in each test."""

import math

import pytest
from checks_support import declaration
from inventory_support import says
from surfaces_support import DRYWALL, check, failed, frame, judged, wall

from ifcseismic.model.units import FOOT, GRAVITY, POUND

G = GRAVITY
HUNG = {"kind": "suspended", "tie": "wire-12", "spacing": "1.2 m", "fastener": "wedge-10x51", "gap": "19 mm"}
BRACED = HUNG | {"brace": "L50", "brace_spacing": "2.4 m", "bracket": "L75"}
PANEL = {"kind": "cladding", "fastener": "adhesive-M16x140", "fastener_spacing": "400 mm", "bracket": "L100"}


def room(side, walls=3.8, category="ceiling.suspended", supports="", **inputs):
    model = frame()
    for x, y, turn in ((0, 1, 0), (0, -1, 0), (1, 0, 90), (-1, 0, 90)) if walls else ():
        reach = side / 2 + 0.06
        wall(model, DRYWALL, side, walls, (x * reach, y * reach, 4), heading=turn, Supports=supports)
    return model, model.thing(category, (0, 0, 6.8), (side, side, 0.02), **inputs)


def ceiling(side, detail=None, code="asce7-16", **keys):
    model, element = room(side, **keys, **({"Restraint": "D"} if detail else {}))
    return judged(model, code, declaration(**detail) if detail else "")[element].verdict


@pytest.mark.parametrize(
    ("side", "keys", "status"),
    [
        (3.6, {}, "exempt"),  # 144 ft2 is 3.658 m square
        (3.7, {}, "needs_restraint"),
        (3.6, {"walls": 2.9}, "needs_restraint"),
        (3.6, {"supports": "base"}, "needs_restraint"),
        (3.6, {"Mass": 900}, "needs_restraint"),
        (8.0, {"category": "ceiling.board"}, "exempt"),
        (8.0, {"category": "ceiling.board", "walls": 0}, "needs_restraint"),
    ],
)
def test_the_exemptions_of_astm_e580(side, keys, status):
    assert ceiling(side, **keys).status == status


def test_braces_are_needed_over_1000_square_feet_or_without_walls():
    assert ceiling(9.6, HUNG).status == "pass"
    assert failed(ceiling(9.7, HUNG)) == {"unbraced_area"}
    assert failed(ceiling(6.0, HUNG, walls=0)) == {"enclosure"}
    assert failed(ceiling(6.0, HUNG | {"gap": "10 mm"})) == {"perimeter"}


def test_the_forces_in_hangers_and_braces_and_their_number():
    verdict = ceiling(12.0, BRACED, Mass=25 * 144)
    share = 0.6 * (1 + 2 * 8 / 12) / 2.5
    assert check(verdict, "tie").demand.value == pytest.approx((1.2 + 0.2) * 25 * G * 1.2**2)
    assert check(verdict, "brace_buckling").demand.value == pytest.approx(
        share * 25 * G * 2.4**2 * math.sqrt(2)
    )
    assert verdict.restraint.count == 10 * 10 + 3 * 5 * 5
    assert verdict.status == "pass"


def test_the_weight_includes_the_fixtures_and_is_at_least_four_psf():
    model, element = room(6.0, Mass=900)
    model.thing("electrical.light", (0, 0, 6.8), (1.2, 0.6, 0.1), Mass=12)
    assert judged(model)[element].verdict.demand.weight.value == pytest.approx(912 * G)
    assert ceiling(6.0, Mass=100).demand.weight.value == pytest.approx(4 * POUND / FOOT**2 * 36 * G)


def test_wires_do_not_hold_a_ceiling_that_e030_lifts():
    assert "uplift" in failed(ceiling(6.0, BRACED, "e030-2018"))
    assert "rod" in ceiling(6.0, code="e030-2018").restraint.detail


def thing(category, size, code="asce7-16", detail=None, at=(0, 0, 5), **inputs):
    model = frame()
    element = model.thing(category, at, size, **inputs, **({"Restraint": "D"} if detail else {}))
    return judged(model, code, declaration(**detail) if detail else "", drift=0.01)[element].verdict


def test_a_window_needs_a_clearance_or_a_fallout_drift():
    size, racking = (1.2, 0.06, 1.8), 1.25 * 1.5 * 0.01 * 1.8
    needed = racking / (2 * (1 + 1.8 / 1.2))
    bare = thing("glazing.window", size)
    assert (bare.status, bare.restraint.detail["gap"]) == ("needs_restraint", "10 mm")
    assert thing("glazing.window", size, Gap=f"{1.01 * needed} m").status == "pass"
    assert thing("glazing.window", size, Gap=f"{0.99 * needed} m").status == "fail"
    assert check(thing("glazing.window", size, DriftCapacity="2 %"), "fallout").ratio == pytest.approx(
        racking / 0.036
    )


def test_a_fallout_drift_is_at_least_13_mm():
    assert check(
        thing("glazing.window", (1, 0.06, 0.5), DriftCapacity=0.02), "fallout"
    ).ratio == pytest.approx(1.3)


def test_a_gap_alone_does_not_fix_a_curtain_wall():
    assert thing("glazing.curtain_wall", (4, 0.1, 3.8), at=(0, 0, 4), Gap="25 mm").status == "needs_restraint"


def test_nsr10_takes_three_times_the_force_on_fasteners_and_a_third_more_on_connectors():
    verdict = thing("facade.panel", (4, 0.05, 3.8), "nsr10", PANEL | {"gap": "40 mm"}, (0, 0, 4), Mass=1000)
    force, weight = verdict.demand.horizontal.value / 10, 1.4 * 1000 * G / 10
    assert check(verdict, "steel_shear").demand.value == pytest.approx(3 * force)
    assert check(verdict, "bracket_bending").demand.value == pytest.approx(1.33 * (force + weight) * 0.04)
    shallow = PANEL | {"fastener": "wedge-16x102"}
    assert {"anchorage_class", "gap"} <= failed(
        thing("facade.panel", (4, 0.05, 3.8), "nsr10", shallow, (0, 0, 4))
    )


def test_asce_takes_its_row_for_the_fasteners_of_a_facade():
    verdict = thing("glazing.window", (1.2, 0.06, 2.0), Mass=100)
    assert verdict.restraint.shear.value == pytest.approx(0.6 * (1 + 2 * 6 / 12) * 1.25 / 1.0 * 100 * G)


@pytest.mark.parametrize(("foot", "height"), [(4, 2.0), (4, 2.2), (6, 2.0), (4, 4.0)])
def test_a_stair_or_one_of_its_flights_slides_half_as_much_again_as_the_storey(foot, height):
    keys = {"category": "appendage.stair", "size": (4, 1.2, height), "at": (0, 0, foot)}
    assert check(thing(**keys), "gap").demand.value == pytest.approx(1.5 * 1.5 * 0.01 * 4)
    assert [thing(**keys, **more).status for more in ({}, {"Gap": "80 mm"}, {"Gap": "90 mm"})] == [
        "needs_restraint", "fail", "pass",
    ]  # fmt: skip


def test_a_railing_is_exempt_unless_it_is_heavy():
    keys = {"category": "appendage.railing", "size": (5, 0.05, 1), "at": (0, 0, 12)}
    assert thing(**keys).status == "exempt"
    heavy = thing(**keys, Mass=1500)
    assert heavy.status == "not_checked"
    assert says([heavy.reason], "design its posts")


def test_a_roof_drawn_as_a_ceiling_is_structure():
    model = frame()
    keys = {"predefined_type": "CEILING", "materials": ("Hormigón Armado",)}
    assert model.add("IfcCovering", "Cub-001", (0, 0, 7), (5, 5, 0.2), **keys) not in judged(model)


def test_a_folded_curtain_wall_still_racks():
    assert thing("glazing.curtain_wall", (20, 10, 3.8), at=(0, 0, 4), Gap="5 mm").problem == "glass_clearance"


def test_a_tall_curtain_wall_takes_the_worst_storeys_drift():
    model = frame()
    element = model.thing("glazing.curtain_wall", (0, 0, 0), (2, 0.1, 12))
    rows = ", ".join(
        f'{{ elevation = "{z} m", drift = {d} }}' for z, d in ((4, 0.008), (8, 0.002), (12, 0.002))
    )
    verdict = judged(model, extra=f"[analysis]\nstoreys = [{rows}]\n")[element].verdict
    assert check(verdict, "glass_clearance").demand.value == pytest.approx(1.25 * 1.5 * 0.008 * 12)


def test_a_ceiling_whose_drop_is_unknown_is_not_taken_as_fixed_to_the_slab():
    model = frame()
    sizes = {"Width": "12 m", "Depth": "12 m", "Height": "20 mm"}
    element = model.thing("ceiling.suspended", None, container=model.levels[1], Restraint="D", **sizes)
    assert "unbraced_area" in failed(judged(model, extra=declaration(**HUNG))[element].verdict)


@pytest.mark.parametrize(("foot", "height"), [(4, 3.0), (6, 1.8)])
def test_a_panel_lower_than_its_storey_moves_with_the_slabs_that_hold_it(foot, height):
    verdict = thing("facade.panel", (4, 0.05, height), at=(0, 0, foot), Gap="50 mm")
    assert check(verdict, "gap").demand.value == pytest.approx(1.5 * 0.01 * 4)


def test_a_panels_fixings_carry_what_hangs_on_it():
    model = frame()
    element = model.thing("facade.panel", (0, 0, 4), (4, 0.1, 3.8), Mass=500, Restraint="D")
    model.thing("furniture.cabinet", (0, 0.25, 5.5), (1, 0.4, 0.7), Mass=200, Mounting="wall")
    verdict = judged(model, extra=declaration(**PANEL))[element].verdict
    force = 0.6 * (1 + 2 * 6 / 12) * 1.25 / 1.0 * (500 / 4 + 200 / 1) * 0.4 * G
    assert check(verdict, "steel_shear").demand.value == pytest.approx(force)


def test_a_stated_mass_is_not_spread_over_more_railing_than_there_may_be():
    straight, corner = (
        thing("appendage.railing", size, at=(0, 0, 12), Mass=1500) for size in ((10, 0.05, 1), (5, 5, 1))
    )
    assert straight.status == corner.status == "not_checked"


def test_the_upright_face_of_a_bulkhead_is_not_a_small_ceiling():
    model = frame()
    wall(model, DRYWALL, 6, at=(0, 0.08, 4))
    element = model.thing("ceiling.board", (0, 0, 6.5), (6, 0.025, 1.2))
    assert judged(model)[element].verdict.status == "not_checked"


@pytest.mark.parametrize(("category", "problem"), [("glazing.window", "joint"), ("facade.panel", "gap")])
def test_neither_clearance_nor_drift_capacity_bridges_a_seismic_joint(category, problem):
    model = frame()
    element = model.thing(category, (0, 0, 1), (1.2, 0.06, 1.8), Gap="10 mm", DriftCapacity=0.05)
    joint = '[[building.joints]]\nstart = ["0 m", "-5 m"]\nend = ["0 m", "5 m"]\n'
    verdict = judged(model, extra=joint, drift=0.002)[element].verdict
    assert (verdict.status, verdict.problem) == ("fail", problem)
