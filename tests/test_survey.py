"""Surveys: tables that stand in for a model."""

import re
from pathlib import Path

import openpyxl
import pytest
from inventory_support import Model, catalogue, says, take

from ifcseismic.inventory.take import take_inventory
from ifcseismic.model.text import InputError
from ifcseismic.project.settings import load_project
from ifcseismic.project.survey import read_survey

SAMPLES = Path(__file__).parents[1] / "sample_models"
STOREYS = """[building]
storeys = [
    {name = "Sótano -1", elevation = "-3 m"}, {name = "Piso 1", elevation = "0 m"},
    {name = "Piso 2", elevation = "3 m"}, {name = "Cubierta", elevation = "6 m"},
]
"""


@pytest.fixture
def surveyed(tmp_path):
    def inventory(table, *models, settings=STOREYS):
        path = tmp_path / "survey.csv"
        path.write_text(table, encoding="utf-8")
        return take(*models, settings=settings, surveys=[read_survey(path)])

    return inventory


def test_the_sample():
    survey = read_survey(SAMPLES / "survey.csv")
    inventory = take_inventory([], load_project(SAMPLES / "survey.toml"), catalogue(), surveys=[survey])
    assert (inventory.building.height.value, inventory.warnings, inventory.excluded) == (9, [], [])
    assert len(inventory.components) == sum(row.quantity for row in survey.rows)
    found = {c.type_name: c.subject for c in inventory.components}
    assert all(s.category != "unknown" and s.mass and s.size and s.z for s in found.values())
    for name, category, mounting, z, mass in [
        ("Cilindro de oxígeno", "medical.gas_cylinder", "floor", 0, 58),
        ("Gabinete de pared", "furniture.wall_cabinet", "wall", 2, 72),
        ("Estantería", "furniture.shelving", "floor", 3, 48),
        ("Lámpara quirúrgica", "medical.surgical_light", "overhead", 6, 70),
        ("Tanque de agua", "mechanical.tank", "floor", 9, 5100),
    ]:
        subject = found[name]
        assert (subject.category, subject.mounting, subject.z.value, subject.mass.value) == (
            category,
            mounting,
            z,
            mass,
        )
    assert found["Tanque de agua"].on_roof


def test_spanish_headings_units_and_decimal_commas(surveyed):
    table = "Nombre;Piso;Cantidad;Ambiente;Peso kgf;Ancho_cm;Fondo (cm);Altura (m)\n"
    table += "Caldera;2;3;Sala;532,5;90;120;1,5"
    components = surveyed(table).components
    assert len({c.element.global_id for c in components}) == 3
    first = components[0]
    assert (first.storey, first.room, first.box, first.subject.z.value) == ("Piso 2", "Sala", None, 3)
    assert (first.subject.mass.value, first.subject.size) == (532.5, (1.2, 0.9, 1.5))
    assert (first.element.file, first.element.step_id, first.element.ifc_class) == ("survey.csv", 0, "")


@pytest.mark.parametrize(
    ("written", "mass"),
    [("5 100", 5100), ("5\u00a0100,5", 5100.5), ("12\u202f000 kg", 12000), ("1 1/2 t", 1500)],
)
def test_thousands_grouped_by_spaces(surveyed, written, mass):
    (tank,) = surveyed(f"Nombre;Piso;Masa\nTanque de agua;Cubierta;{written}\n").components
    assert tank.subject.mass.value == pytest.approx(mass)


@pytest.mark.parametrize("written", ["5 10", "5 1000", "1200 100", "0 500"])
def test_two_numbers_in_a_cell_are_refused(surveyed, written):
    with pytest.raises(InputError, match="row 2"):
        surveyed(f"Nombre;Piso;Masa\nTanque de agua;Cubierta;{written}\n")


@pytest.mark.parametrize("mass", ["5100,5", "5 100,5"])
def test_a_decimal_comma_anywhere_keeps_a_point_in_doubt(surveyed, mass):
    with pytest.raises(InputError, match="could be a decimal or thousands"):
        surveyed(f"Nombre;Piso;Masa;Ancho (m)\nCaldera;Piso 1;1.200;0.9\nTanque;Cubierta;{mass};2\n")


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Hospital survey"],
        [],
        ["Item", "Name", "Floor", "Qty", "Mass"],
        [1, "Boiler", -1, 2.0, 500],
    ):
        book.active.append(row)
    book.save(tmp_path / "survey.xlsx")
    components = take(settings=STOREYS, surveys=[read_survey(tmp_path / "survey.xlsx")]).components
    assert [(c.element.name, c.subject.z.value) for c in components] == [("Boiler", -3)] * 2


def test_global_ids_are_valid_and_survive_other_rows(surveyed):
    def ids(rows):
        return [c.element.global_id for c in surveyed(f"Name,Storey\n{rows}").components]

    one, other = ids("Boiler,1\nBoiler,1"), ids("Pump,1\nBoiler,2\nBoiler,1\nBoiler,1")
    assert one == other[2:]
    assert len(set(other)) == 4
    assert all(re.fullmatch(r"[0-3][\w$]{21}", global_id) for global_id in other)


def test_a_detail_can_be_assigned_to_a_row(surveyed):
    table = "Name,Storey,Restraint\nBoiler,1,none"
    global_id = surveyed(table).components[0].element.global_id
    detail = f'[restraints.A]\nkind = "floor"\nfastener = "any"\ncount = 4\nassign = ["{global_id}"]'
    assert surveyed(table, settings=STOREYS + detail).components[0].subject.restraint == "A"


@pytest.mark.parametrize(
    ("row", "z", "source", "storey"),
    [
        ("Boiler,Piso 2,,", 3, "derived", "Piso 2"),
        ("Boiler,,3,", 3, "authored", "Piso 2"),
        ("Surgical light,Piso 1,,", 3, "derived", "Piso 1"),
        ("Surgical light,,3,", 3, "authored", "Piso 1"),
        ("Cabinet,Piso 2,,wall", 6, "assumed", "Piso 2"),
        ("Cabinet,Piso 2,5,wall", 5, "authored", "Piso 2"),
    ],
)
def test_the_height_of_the_support(surveyed, row, z, source, storey):
    (found,) = surveyed(f"Name,Storey,z (m),Mounting\n{row}").components
    assert (found.subject.z[:2], found.storey) == ((z, source), storey)


def test_walls_are_assumed_for_what_is_tied_even_beside_a_model(surveyed):
    model = Model().slabs()
    model.wall()
    table = (
        "Name,Storey,Host,Width (m),Depth (m),Height (m)\n"
        "Shelving,Level 2,,1,0.4,2\nShelving,Level 2,stud,0.4,1,2\nBoiler,Level 2,,1,1,1"
    )
    usual, end_on, boiler = (c.subject for c in surveyed(table, model, settings="").components[1:])
    assert (usual.z.value, usual.wall.host.kind, usual.wall.along_width) == (4, "hollow_masonry", True)
    assert usual.wall.host.note
    assert (end_on.wall.host.kind, end_on.wall.host.note, end_on.wall.along_width) == ("stud", None, False)
    assert boiler.wall is None


def test_a_height_alone_describes_the_building(surveyed):
    settings = '[building]\nheight = "60 m"'
    inventory = surveyed("Name,Storey,Height above base\nBoiler,Piso 6,20 m", settings=settings)
    assert (inventory.building.height.value, inventory.components[0].subject.z.value) == (60, 20)
    assert inventory.components[0].storey == "Piso 6"
    with pytest.raises(InputError, match=r"\[\[building\.storeys\]\]"):
        surveyed("Name,Storey\nBoiler,Piso 6", settings=settings)


def test_no_building_is_refused(surveyed):
    with pytest.raises(InputError, match=r"project\.toml: without a model.*height"):
        surveyed("Name,Storey\nBoiler,1", settings="")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Name,Storey\nBoiler,7", "row 2: 7 is not a floor.*Piso 1"),
        ("Name,Storey\nPump,1\n,1", "row 3: it has no name"),
        ("Name,Mass\nBoiler,1", "row 2: say where it is"),
        ("Name,Storey,Quantity\nBoiler,1,1.5", "row 2, column Quantity: .*whole number"),
        ("Name,Storey,Mass\nBoiler,1,0", "row 2, column Mass: .*greater than zero"),
        ("Name,Storey,Width\nBoiler,1,120", "row 2, column Width: .*with its unit"),
        ("Name,Storey,Category\nBoiler,1,mechanical.boiller", "row 2: Category: .*'mechanical.boiler'"),
        ("Name,Storey,Restraint\nBoiler,1,A", "row 2: Restraint: .*not declared"),
        ("Name,Storey,Height (m)\nBoiler,1,2", "row 2: .*Width, Depth"),
        ("Name,Storey,z (m)\nCabinet,Piso 2,1.8", "row 2: .*not from the floor"),
        ("Name,z (m)\nBoiler,300", "row 2: .*outside the building"),
        ("Id,Name,Storey\nA,Boiler,1\nA,Pump,1", "row 3: the id A is also that of row 2"),
    ],
)
def test_mistakes_name_the_place_and_the_cure(surveyed, table, message):
    with pytest.raises(InputError, match=rf"survey\.csv, {message}"):
        surveyed(table)


def test_what_is_ignored_is_reported(surveyed):
    inventory = surveyed("Name,Storey,Colour\nBoiler,1,red\nDoor,1,")
    assert says(inventory.warnings, "Colour")
    assert says(inventory.warnings, "Door")
    assert [entry.reason for entry in inventory.excluded] == ["door"]
