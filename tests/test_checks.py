"""Verdicts: statuses, declared details and proposals. Figures come from closed forms."""

from dataclasses import replace
from itertools import pairwise

import pytest
from checks_support import CATALOGUE, SLAB, Bench, component, declaration, ratios, subject, wall
from codes_support import CUSTOM, SITES, fact
from hypothesis import given, settings
from hypothesis import strategies as st
from surfaces_support import frame, judged

from ifcseismic.model.component import Host
from ifcseismic.model.text import InputError
from ifcseismic.model.units import GRAVITY

BOILER = ("mechanical.boiler", 900, (1.6, 0.9, 1.8))
SHELVING = ("furniture.shelving", 120, (1.5, 0.4, 2.0))
CABINET = ("furniture.wall_cabinet", 72, (0.6, 0.365, 0.7), "wall")
WEDGES = {"kind": "floor", "fastener": "wedge-13x83", "count": 4}
CALM_PERU = 'zone = 1\nsoil = "S0"\ncategory = "C"'
EACH_MOUNTING = {
    "floor": subject(*BOILER),
    "wall_tie": subject(*SHELVING, wall=wall(), legs=True),
    "strap": subject("medical.gas_cylinder", 58, (0.232, 0.232, 1.49), wall=wall(), hazardous=True),
    "wall": subject(*CABINET, wall=wall("stud")),
    "slab": subject("medical.surgical_light", 70, (1.2, 0.7, 0.9), "overhead", drop=0.5),
    "hung": subject("mechanical.fan", 150, (1.2, 0.8, 0.5), "overhead", drop=0.8),
    "ceiling": subject("electrical.light", 12, (1.2, 0.6, 0.1), "ceiling", drop=0.8),
    "component": subject("medical.lab_equipment", 80, (0.6, 0.5, 0.7), "component"),
}


def with_detail(folder, item, code="asce7-16", site=None, **keys):
    return Bench(folder, code, declaration(**keys), site).verdict(replace(item, restraint="D"))


def test_shelving_of_the_popayan_study(tmp_path):
    """Muñoz 2023 prints 392.1 against 94.2 N m and 282.5 N. Here the weight takes 0.9 - 0.2 SDS."""
    verdict = Bench(tmp_path).verdict(subject("furniture.shelving", 48, (1.5, 0.4, 2.0), friction=fact(0.6)))
    overturning, sliding = verdict.checks
    assert (overturning.capacity.value, sliding.capacity.value) == pytest.approx(
        (0.66 * 94.2, 0.66 * 282.5), rel=2e-3
    )
    floor = 0.4 * 1.2 * (1 + 2 * 8 / 12)  # above Fp / Wp, so it governs
    assert (overturning.demand.value, sliding.demand.value) == pytest.approx([floor * 48 * GRAVITY] * 2)
    assert (verdict.status, verdict.problem) == ("needs_restraint", "overturning")


def test_a_stable_item_passes_only_where_friction_counts(tmp_path):
    squat = subject("mechanical.boiler", 900, (2, 2, 0.6), z=0, friction=fact(1.0), hazardous=True)
    assert Bench(tmp_path, "e030-2018", site=CALM_PERU).verdict(squat).status == "pass"
    banned = Bench(tmp_path, site=SITES["asce7-16"].replace("1.2", "0.5")).verdict(squat)
    assert all(check.passes for check in banned.checks)
    assert (banned.status, banned.problem) == ("needs_restraint", "friction")


def test_a_free_block_feels_at_least_the_ground(tmp_path):
    forces = "".join(
        f'[[analysis.storeys]]\nstorey = "L{n}"\nforce = "1 kN"\nweight = "100 kN"\n' for n in (1, 2, 3)
    )
    verdict = Bench(tmp_path, "e030-2018", forces).verdict(subject(*BOILER))
    assert verdict.checks[1].demand.value == pytest.approx(0.45 * 1.5 * 1.05 * 900 * GRAVITY)


def test_an_overhanging_mass_has_no_resistance(tmp_path):
    verdict = Bench(tmp_path).verdict(subject(*BOILER, centre=(0.0, 0.5)))
    assert verdict.checks[0].ratio is None
    assert verdict.status == "needs_restraint"
    assert verdict.restraint.passes


@pytest.mark.parametrize("kind", EACH_MOUNTING)
@pytest.mark.parametrize("code", ["asce7-22", "nsr10"])
def test_each_mounting_gets_its_kind_of_proposal(tmp_path, code, kind):
    verdict = Bench(tmp_path, code).verdict(EACH_MOUNTING[kind])
    assert (verdict.status, verdict.restraint.kind) == ("needs_restraint", kind)
    assert verdict.unchecked


@pytest.mark.parametrize("code", SITES)
def test_saved_proposals_verify_with_the_same_ratios(tmp_path, code):
    mapping = CUSTOM if code == "custom" else ""
    items = [replace(item, essential=True) for item in EACH_MOUNTING.values()]
    items.append(subject("mechanical.air_handler", 600, (2.5, 1.3, 1.5), "isolators", essential=True))
    proposed = Bench(tmp_path, code, mapping=mapping).verdicts(*items)
    saved = "".join(
        {v.restraint.name: declaration(v.restraint.name, **v.restraint.detail) for v in proposed}.values()
    )
    built = [replace(item, restraint=v.restraint.name) for item, v in zip(items, proposed, strict=True)]
    verified = Bench(tmp_path, code, saved, mapping=mapping).verdicts(*built)
    assert {verdict.status for verdict in verified} == {"pass"}
    for before, after in zip(proposed, verified, strict=True):
        assert ratios(after) == pytest.approx(ratios(before))


def test_every_discrete_category_is_checked_in_every_mounting(tmp_path):
    items = [
        subject(key, 60, (0.8, 0.5, 0.9), mounting, wall=wall() if mounting == "wall" else None, drop=0.6)
        for key, category in CATALOGUE.categories.items()
        if category.family == "discrete"
        for mounting in category.mountings
    ]
    verdicts = Bench(tmp_path, "asce7-22").verdicts(*items)
    assert {verdict.status for verdict in verdicts} == {"exempt", "needs_restraint"}
    assert all(v.restraint.passes for v in verdicts if v.status == "needs_restraint")


def test_a_weak_detail_fails_with_its_governing_mode(tmp_path):
    verdict = with_detail(
        tmp_path, subject("mechanical.tank", 5100, (2, 2, 2)), **WEDGES | {"fastener": "screw-6x49"}
    )
    assert (verdict.status, verdict.problem) == ("fail", verdict.governing.id)
    assert ratios(verdict)["pullout"] > 1


@pytest.mark.parametrize("host", ["stud", "hollow_masonry", "solid_masonry"])
def test_concrete_anchors_are_neither_proposed_nor_accepted_in_other_walls(tmp_path, host):
    cabinet = subject(*CABINET, wall=wall(host))
    assert Bench(tmp_path).verdict(cabinet).restraint.fastener.startswith(("masonry", "stud", "backing"))
    verdict = with_detail(tmp_path, cabinet, **WEDGES | {"kind": "wall"})
    assert (verdict.status, verdict.problem) == ("fail", "host")


def test_an_unknown_host_is_a_stated_assumption(tmp_path):
    verdict = Bench(tmp_path).verdict(subject(*BOILER, host=None))
    assert "solid concrete" in str(verdict.assumptions[0])
    assert "150 mm" in str(verdict.assumptions[1])


@pytest.mark.parametrize(
    ("item", "words"),
    [
        (subject(*BOILER, host=Host("other")), "no fastener for its host"),
        (subject(*BOILER, host=Host("concrete", fact(0.05))), "Thickness of the host"),
        (subject("mechanical.tank", 90_000, (3, 3, 9)), "No catalogue detail passes"),
        (subject("electrical.panel", 300, (1, 0.3, 1), "wall", wall=wall("stud")), "too heavy for a stud"),
    ],
)
def test_without_a_proposal_the_reason_says_why(tmp_path, item, words):
    verdict = Bench(tmp_path).verdict(item)
    assert (verdict.status, verdict.restraint) == ("needs_restraint", None)
    assert words in str(verdict.reason)


def test_the_proposal_fits_a_thin_slab(tmp_path):
    verdict = Bench(tmp_path).verdict(subject(*BOILER, host=Host("concrete", fact(0.11))))
    assert verdict.restraint.embedment == pytest.approx(0.0508)


@pytest.mark.parametrize(
    ("item", "keys", "failing"),
    [
        (subject(*BOILER), {"edge_distance": "40 mm"}, "edge_distance"),
        (subject(*BOILER, host=SLAB._replace(edges=(None, 0.7, None, None))), {}, "edge_distance"),
        (subject(*BOILER), {"spacing": ["40 mm", "800 mm"]}, "spacing"),
        (subject(*BOILER), {"spacing": ["3 m", "2 m"]}, "fit"),
        (subject(*BOILER), {"plate_thickness": "0.3 mm"}, "plate_bearing"),
        (subject(*BOILER), {"bracket": "L50"}, "bracket_bending"),
        (subject(*SHELVING, wall=wall("concrete")), {"kind": "wall_tie", "count": 2}, "sliding"),
    ],
)
def test_each_limit_can_fail_a_detail(tmp_path, item, keys, failing):
    verdict = with_detail(tmp_path, item, **WEDGES | keys)
    assert verdict.status == "fail"
    assert failing in [check.id for check in verdict.restraint.checks if not check.passes]


@pytest.mark.parametrize(
    ("item", "keys", "problem"),
    [
        (subject(*BOILER, centre=(0.2, 0)), {"count": 1}, "unstable_detail"),
        (subject(*BOILER, "isolators"), {"count": 2}, "unstable_detail"),
        (subject(*CABINET, wall=wall()), {}, "wrong_detail"),
        (subject(*SHELVING), {"kind": "wall_tie"}, "no_wall"),
    ],
)
def test_what_has_no_answer_is_refused(tmp_path, item, keys, problem):
    verdict = with_detail(tmp_path, item, **WEDGES | keys)
    assert (verdict.status, verdict.problem) == ("not_checked", problem)


def test_nsr10_ties_the_force_to_the_class_of_anchor(tmp_path):
    """Rp is 3.0 for a deep adhesive anchor and 1.5 for an expansion anchor, which a boiler may not have."""
    boiler = subject(*BOILER, z=12)
    deep = with_detail(tmp_path, boiler, "nsr10", **WEDGES | {"fastener": "adhesive-16x140"})
    wedge = with_detail(tmp_path, boiler, "nsr10", **WEDGES)
    assert wedge.demand.horizontal.value == pytest.approx(2 * deep.demand.horizontal.value)
    assert (deep.status, wedge.status, ratios(wedge)["anchorage_class"]) == ("pass", "fail", 2)
    assert Bench(tmp_path, "nsr10").verdict(boiler).restraint.fastener.startswith("adhesive")


def test_adhesive_overhead_is_checked_for_sustained_tension(tmp_path):
    """17.5.2.2 by hand, for a quarter of 1.4 W on an M12 rod."""
    flush = subject("mechanical.fan", 200, (1, 1, 0.4), "overhead")
    verdict = with_detail(tmp_path, flush, kind="slab", fastener="adhesive-generic-M12x110", count=4)
    strength = 0.55 * 0.65 * 0.4 * 2.0684e6 * 3.14159 * 0.012 * 0.11
    assert ratios(verdict)["sustained_bond"] == pytest.approx(1.4 * 200 * GRAVITY / 4 / strength, rel=1e-4)


def test_a_product_of_the_users_own(tmp_path):
    mapping = """[anchors.fasteners.ours]\ntitle = "Ours"\nclause = "Tests"\nkind = "rated"\nhosts = ["other"]
diameter = "10 mm"\ntension = "20 kN"\nshear = "10 kN"\n"""
    bench = Bench(tmp_path, extra='[anchorage]\nfasteners = ["ours"]', mapping=mapping)
    verdict = bench.verdict(subject(*BOILER, host=Host("other")))
    assert ratios(verdict)["shear"] == pytest.approx(verdict.demand.horizontal.value / 4 / 10e3)
    assert not verdict.restraint.citations[0].verified


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"fastener": "wedge-13x38"}, "restraints.D: fastener"), ({"embedment": "90 mm"}, "only adhesive")],
)
def test_a_detail_that_the_catalogue_lacks_is_refused(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        Bench(tmp_path, extra=declaration(**WEDGES | keys))


def test_a_table_is_not_exempt_if_equipment_is_bolted_to_it(tmp_path):
    table = component(subject("furniture.table", 40, (1.2, 0.7, 0.9), legs=True, carried=30))
    analyser = component(subject("medical.lab_equipment", 30, (0.5, 0.4, 0.4), "component"), table)
    bench = Bench(tmp_path, "e030-2018")
    assert bench.verdict(table).status == "exempt"
    assert [verdict.status for verdict in bench.verdicts(table, analyser)] == ["needs_restraint"] * 2


def test_casters_get_advice_or_a_tether(tmp_path):
    shapes = [(40, (0.8, 0.6, 0.9)), (40, (0.5, 0.5, 1.7)), (400, (1.5, 0.9, 1.0))]
    low, tall, heavy = Bench(tmp_path, "nsr10").verdicts(
        *(subject("medical.mobile", *s, "casters") for s in shapes)
    )
    assert [(v.status, bool(v.advice)) for v in (low, tall, heavy)] == [
        ("exempt", False),
        *[("exempt", True)] * 2,
    ]
    essential = Bench(tmp_path).verdict(subject("medical.mobile", *shapes[1], "casters", essential=True))
    assert essential.restraint.kind == "strap"


def test_a_rare_detail_gives_way_to_a_common_one(tmp_path):
    items = [subject("mechanical.boiler", mass, BOILER[2]) for mass in (300, 1200, 1210, 1220)]
    names = [
        {verdict.restraint.name for verdict in Bench(tmp_path, extra=extra).verdicts(*items)}
        for extra in ("[anchorage]\nstandardise = false", "")
    ]
    assert [len(each) for each in names] == [2, 1]


def test_equal_components_are_computed_once(tmp_path):
    first, second = Bench(tmp_path).verdicts(subject(*BOILER), subject(*BOILER))
    assert first is second


@pytest.fixture(scope="module")
def benches(tmp_path_factory):
    """The same details at three intensities."""
    proposed = Bench(tmp_path_factory.mktemp("first")).verdicts(*EACH_MOUNTING.values())
    saved = "".join(declaration(v.restraint.kind, **v.restraint.detail) for v in proposed)
    sites = [SITES["asce7-16"].replace("1.2", sds) for sds in ("0.6", "1.2", "2.4")]
    return [Bench(tmp_path_factory.mktemp("site"), extra=saved, site=site) for site in sites]


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(st.sampled_from(list(EACH_MOUNTING)), st.floats(1, 3), st.floats(-0.3, 0.3), st.floats(0, 12))
def test_more_load_never_lowers_a_ratio(benches, kind, factor, offset, z):
    item = EACH_MOUNTING[kind]
    body = item.body._replace(centre=(offset * item.size.width, offset * item.size.depth))
    light = replace(item, restraint=kind, body=body, z=fact(z))
    heavy = replace(light, mass=fact(item.mass.value * factor))
    rising = [
        ratios(bench.verdict(each))
        for bench, each in zip((*benches, benches[2]), [light] * 3 + [heavy], strict=True)
    ]
    for less, more in pairwise(rising):
        assert [key for key, ratio in less.items() if more[key] < ratio * (1 - 1e-9)] == []


@pytest.mark.parametrize("code", ["asce7-22", "asce7-16"])
@pytest.mark.parametrize(
    ("category", "mass", "loose"),
    [
        ("D", 150, "needs_restraint"),
        ("D", 8, "needs_restraint"),
        ("C", 900, "needs_restraint"),
        ("C", 8, "exempt"),
    ],
)
def test_what_is_stated_to_be_unattached_is_not_exempt_as_positively_attached(code, category, mass, loose):
    """ASCE 7-22 Table 13.1-1: only in category C is an item of up to 20 lb exempt without attachment."""
    model = frame()
    pumps = [
        model.thing("mechanical.pump", (x, 0, 4), (0.6, 0.4, 0.9), Mass=mass, **stated)
        for x, stated in ((0, {}), (3, {"Restraint": "none"}))
    ]
    site = f'sds = 0.4\ndesign_category = "{category}"\nrisk_category = "II"'
    results = judged(model, code, site=site)
    assert [results[pump].verdict.status for pump in pumps] == ["exempt", loose]
