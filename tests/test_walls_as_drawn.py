"""Walls that are not plain boxes between two slabs. Expected values are the dimensions drawn, and statics."""

import numpy as np
import pytest
from checks_support import declaration
from inventory_support import PROXY, Model, block, blocks, says
from surfaces_support import DRYWALL, check, columns, failed, frame, judged, pierced, wall

from ifcseismic.model.element import Layer, Mesh
from ifcseismic.model.units import GRAVITY

STOUT = (Layer("Solid brick", 0.4),)
PORTLAND = '[masonry]\nmortar = "portland_s"\n'
GROUND = (0, 0, 0)
CLIPPED = {"fastener": "adhesive-M16x140", "fastener_spacing": "400 mm", "bracket": "L100"}


def found(model, element, extra=""):
    """Its panel and its verdict."""
    result = judged(model, extra=PORTLAND + extra, drift=0.001)[element]
    return result.component.subject.surface, result.verdict


def alone(*layers, extra="", **keys):
    model = frame()
    return found(model, wall(model, *layers, **keys), extra)


def sheared(mesh, along, by):
    return Mesh(mesh.vertices + np.outer(mesh.vertices[:, along], by), mesh.faces)


def sloping(size, slope):
    """A wall on the ground whose top rises along x."""
    mesh = block(GROUND, size)
    mesh.vertices[4:, 2] += slope * mesh.vertices[4:, 0]
    return mesh


@pytest.mark.parametrize("stated", [{"Depth": "130 mm"}, {"Width": "4.9 m"}, {"Height": "3.79 m"}])
def test_a_stated_dimension_does_not_fill_its_openings(stated):
    panel, _ = alone(mesh=pierced(3.0, 1.0, 2.2), **stated)
    assert [bay.crowding for bay in panel.bays] == [5 / 2]


@pytest.mark.parametrize(("height", "stated"), [(1.0, {"Depth": "400 mm"}), (3.8, {"Height": "1 m"})])
def test_a_stated_dimension_does_not_free_a_captive_column(height, stated):
    model = frame()
    columns(model, floor=0)
    panel, verdict = found(model, wall(model, STOUT, height=height, at=GROUND, **stated))
    assert (panel.captive.free, verdict.problem) == (2.8, "captive_column")


def test_a_wall_stated_to_be_lower_no_longer_reaches_the_slab():
    assert alone(DRYWALL, Height="2 m")[1].problem == "top_support"
    assert alone(DRYWALL, Height="3.78 m")[1].status == "pass"


def test_a_plinth_does_not_thicken_a_wall_without_layers():
    mesh = blocks((GROUND, (5, 0.45, 0.2)), ((0, 0, 0.2), (5, 0.12, 3.6)))
    assert alone((), mesh=mesh)[0].thickness.value == 0.09


def test_a_folded_sheet_is_not_as_thick_as_the_room_that_it_encloses():
    corners = [(x, y, z) for x, y in ((0, 3), (0, 0), (5, 0)) for z in (0.0, 3.8)]
    mesh = Mesh(np.array(corners), np.array([(0, 1, 2), (1, 3, 2), (2, 3, 4), (3, 5, 4)], np.uint32))
    assert alone((), mesh=mesh)[1].status == "fail"


def test_the_lean_of_a_wall_without_layers_is_not_its_thickness():
    mesh = sheared(block(GROUND, (5, 0.12, 3.8)), 2, (0, 0.11, 0))
    assert alone((), mesh=mesh)[1].problem == "leaning"
    assert alone((), mesh=mesh, Width="5 m", Depth="120 mm", Height="3.8 m")[1].status == "fail"


@pytest.mark.parametrize(("drawn", "core"), [(0.12, 0.12), (0.0, 0.4)])
def test_the_core_is_no_thicker_than_the_wall_is_drawn_unless_that_is_a_sheet(drawn, core):
    assert alone(STOUT, thickness=drawn)[0].thickness.value == core


@pytest.mark.parametrize("void", ["Air", "Insulation"])
def test_a_cavity_is_not_the_core_of_masonry(void):
    layers = (Layer("Xyz", 0.09), Layer(void, 0.35), Layer("Plaster", 0.02))
    assert alone(layers, Category="partition.masonry")[0].thickness.value == 0.09


def test_insulation_between_two_skins_is_a_wall_and_under_one_a_finish():
    model, skin, core = frame(), Layer("Mortar", 0.035), Layer("Insulation", 0.1)
    walls = wall(model, (skin, core, skin)), wall(model, (core, skin), at=(0, 5, 4))
    assert [element in judged(model) for element in walls] == [True, False]


def test_the_stated_mass_of_a_wedge_is_spread_over_the_wedge():
    panel, _ = alone(STOUT, mesh=sloping((5, 0.4, 0.8), 0.28), Mass=3000)
    assert panel.area == pytest.approx(5 * 0.8)


def test_the_openings_of_a_folded_wall_load_what_is_left():
    """Its plan is 8 m long and its window 5.2 m. Ends and jambs are measured too, hence the tolerance."""
    bands = [(GROUND, (6, 0.1, 1)), ((0, 0, 2.4), (6, 0.1, 1.4)), ((2.95, 1.05, 0), (0.1, 2, 3.8))]
    piers = [((x, 0, 1), (0.4, 0.1, 1.4)) for x in (-2.8, 2.8)]
    panel, _ = alone(mesh=blocks(*bands, *piers))
    assert panel.bays[0].crowding == pytest.approx(8 / 2.8, rel=0.1)


def test_a_column_beside_a_door_does_not_hold_the_wall():
    model = frame()
    columns(model)
    panel, _ = found(model, wall(model, mesh=pierced(1.0, 0.0, 2.6, centre=2.0)))
    assert [bay.sides for bay in panel.bays] == [1]


def hall(*mezzanines):
    """Eight metres high, with pieces of floor at 4 m, each given by its middle and its length along x."""
    model = Model()
    for level in (0, 8, 12):
        model.slab(level, side=40)
    for x, length in mezzanines:
        model.add("IfcSlab", "Slab", (x, 0, 3.8), (length, 10, 0.2), materials=("Concrete",))
    return model


@pytest.mark.parametrize(
    ("mezzanines", "span"), [([(0, 1.5)], 7.8), ([(0, 20)], 4.0), ([(-4, 12), (7, 6)], 4.0)]
)
def test_a_bridge_does_not_halve_the_span_and_a_shaft_does_not_double_it(mezzanines, span):
    model = hall(*mezzanines)
    assert found(model, wall(model, STOUT, 20, 7.8, GROUND))[0].height == span


@pytest.mark.parametrize(("covered", "status"), [(11, "fail"), (19, "pass")])
def test_a_top_is_not_held_by_a_slab_over_half_of_it(covered, status):
    model = hall((covered / 2 - 10, covered))
    _, verdict = found(model, wall(model, DRYWALL, 20, at=GROUND))
    assert verdict.status == status
    assert (
        says(verdict.assumptions, "a long stretch") == says(verdict.unchecked, "no slab") == (covered == 11)
    )


def test_under_a_sloping_roof_it_spans_to_its_highest_point():
    model = Model({"Ground": 0.0, "Roof": 6.2})
    model.slab(0)
    roof = sheared(block((0, 0, 4.5), (10, 10, 0.2)), 0, (0, 0, 0.3))
    model.add("IfcSlab", "Roof", mesh=roof, materials=("Concrete",), predefined_type="ROOF")
    panel, _ = found(model, wall(model, DRYWALL, mesh=sloping((10, 0.117, 4.5), 0.3)))
    assert (panel.height, panel.overhang) == (pytest.approx(6.0, abs=0.05), 0.0)


def test_a_stated_cantilever_is_as_high_as_the_whole_wall():
    assert alone(STOUT, height=7.8, at=GROUND, Supports="base")[0].height == 7.8


@pytest.mark.parametrize("foot", [1.5, 3.2])
def test_masonry_neither_floats_nor_hangs(foot):
    keys = {"height": 0.6, "at": (0, 0, foot)}
    assert failed(alone(STOUT, **keys)[1]) == {"foot_support"}
    assert alone(STOUT, **keys, Supports="base")[1].status == "pass"


def test_tolerating_drift_does_not_let_it_cross_a_seismic_joint():
    joint = '[[building.joints]]\nstart = ["0 m", "-5 m"]\nend = ["0 m", "5 m"]\n'
    _, verdict = alone(STOUT, at=GROUND, extra=joint)
    assert failed(verdict) == {"gap"}
    assert check(verdict, "gap").demand.value == pytest.approx(2 * 1.5 * 0.001 * 4)


def test_an_unrecognised_load_of_known_mass_hangs_on_it():
    model = frame()
    element = wall(model, DRYWALL)
    model.add(PROXY, "Xq", (0, 0.2585, 5.5), (1, 0.4, 0.7), inputs={"Mass": 300, "Mounting": "wall"})
    panel, verdict = found(model, element)
    assert (panel.hung.line_mass, verdict.status) == (300, "fail")


def test_a_low_partition_under_a_heavy_veneer_is_not_light():
    model = frame()
    element = wall(model, DRYWALL, height=1.7)
    model.thing("facade.veneer", (0, 0.08, 4), (5, 0.04, 1.7), Mass=900)
    assert found(model, element)[1].status == "fail"


def test_aerated_block_that_is_rebuilt_weighs_as_the_new_units():
    keys = {"kind": "reinforced", "bar": "No4", "spacing": "400 mm", "strength": "10 MPa"}
    detail = declaration(**keys, **CLIPPED, thickness="190 mm")
    _, verdict = alone((Layer("Aerated concrete block", 0.2),), extra=detail, Restraint="D")
    assert verdict.demand.weight.value == pytest.approx(1.1 * 1850 * 0.19 * 5 * 3.8 * GRAVITY)


def test_the_confined_panel_above_the_roof_takes_the_force_of_a_cantilever():
    """E.070 Table 12 gives 0.0862 for a panel of 1.8 m by 2.88 m; ASCE 7-16 gives 1.8 of the weight."""
    detail = declaration(kind="confined", bar="No5", spacing="2 m", **CLIPPED)
    _, verdict = alone((Layer("Solid brick", 0.24),), at=(0, 0, 8), height=6.88, extra=detail, Restraint="D")
    moment = 0.0862 * 0.7 * 1.8 * 1.1 * 1850 * 0.24 * GRAVITY * 1.8**2
    assert check(verdict, "bending").demand.value == pytest.approx(6 * moment / 0.24**2)
