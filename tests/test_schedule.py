"""The schedule, edited with openpyxl as an engineer would, and passed back."""

import csv
import io
import re
import shutil
import subprocess
import unicodedata
from datetime import date
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
from conftest import build_clinic, named, read_results

import ifcseismic
from ifcseismic.model.element import Element
from ifcseismic.model.naming import type_of
from ifcseismic.model.text import Wording
from ifcseismic.project.facts import FIELDS, field_named
from ifcseismic.project.schedule import read_schedule

OUT = "out/schedule.xlsx"
DIESEL = 'Diésel 3/4"'
TYPES, OCCURRENCES = 0, 1
SURVEY = "Name,Storey,Room,Quantity,Width (m),Depth (m),Height (m)\nEstantería,Piso 1,Farmacia,2,1,0.4,2\n"


def cell(book, name, heading, sheet=TYPES):
    headings, *rows = book.worksheets[sheet].iter_rows()
    (column,) = (i for i, c in enumerate(headings) if c.value.partition(" (")[0] == heading)
    (row,) = (row for row in rows if name in (row[0].value, row[3].value))
    return row[column]


def edit(*changes, source=OUT, target=OUT):
    book = openpyxl.load_workbook(source)
    for name, heading, value, *sheet in changes:
        cell(book, name, heading, *sheet).value = value
    book.save(target)


def shown(*where):
    return cell(openpyxl.load_workbook(OUT), *where).value


def stated(path=OUT):
    return {entry.key.name: entry.values for entry in read_schedule(Path(path)).entries}


def mass(name):
    found = named(read_results("out"), name)["mass"]
    return found["value"], found["source"]


def as_csv(delimiter=",", point="."):
    stream = io.StringIO()
    rows = openpyxl.load_workbook(OUT).worksheets[TYPES].iter_rows(values_only=True)
    csv.writer(stream, delimiter=delimiter).writerows(
        [str(value).replace(".", point) if isinstance(value, float) else value for value in row]
        for row in rows
    )
    return stream.getvalue()


@pytest.fixture
def run(check):
    def act(*options, code=0, **settings):
        outcome = check("--formats", "json,xlsx", *options, **settings)
        assert outcome.code == code, outcome.err
        return outcome

    return act


@pytest.fixture
def again(run):
    """After a first run, passes the schedule back from where it lies."""
    run()
    return lambda *options, **settings: run("--schedule", OUT, *options, **settings)


def test_the_sheets_show_counts_results_guesses_and_lists(run):
    run()
    book, planta = openpyxl.load_workbook(OUT), named(read_results("out"), "Planta")
    assert book.sheetnames == ["Types", "Occurrences", "Materials", "Guide", "Lists"]
    assert [cell(book, "CV 90", h).value for h in ("Count", "Status", "Mass")] == [2, "Needs restraint", 900]
    assert cell(book, DIESEL, "Fp").value == pytest.approx(planta["demand"]["horizontal"], rel=0.005)
    assert [cell(book, name, "Mass").fill.fgColor.rgb for name in (DIESEL, "CV 90")] == [
        "FFFFF2B3",
        "00000000",
    ]
    assert book["Occurrences"].max_row == 1 + len(read_results("out")["components"])
    assert book["Materials"].max_row > 1
    assert {field_named(c.value.partition(" (")[0]) for c in book["Types"][1]} >= set(FIELDS)
    mounting = cell(book, DIESEL, "Mounting").coordinate
    (offer,) = (v for v in book["Types"].data_validations.dataValidation if mounting in v.sqref)
    assert {"floor", "isolators"} <= {c.value for (c,) in book["Lists"][offer.formula1.partition("!")[2]]}


def test_an_untouched_guess_stays_assumed(again):
    before = read_results("out"), Path(OUT).read_bytes()
    edit()
    assert stated() == {}
    again()
    assert (read_results("out"), Path(OUT).read_bytes()) == before


def test_edits_stay_edits_run_after_run(again):
    edit(
        (DIESEL, "Mass", 1234.5),
        (DIESEL, "Notes", "weighed\non site"),
        ("CV 90", "Mass", "1.1 t"),
        ("Caldera 2", "Mass", 700, OCCURRENCES),
        ("Xq:77", "Category", "furniture.cabinet"),
        ("Silla", "Exclude", "sí"),
    )
    saved = Path(OUT).read_bytes()
    again()
    assert [mass(name) for name in ("Planta", "Caldera 1", "Caldera 2")] == [
        (m, "authored") for m in (1234.5, 1100, 700)
    ]
    assert mass("Xq:77:1001")[1] == "assumed"
    assert (shown("Silla", "Status"), shown("Silla", "Exclude")) == ("Excluded", "yes")
    assert shown(DIESEL, "Notes") == "weighed\non site"
    settled = read_results("out"), Path(OUT).read_bytes()
    for _ in range(2):
        again()
        assert (read_results("out"), Path(OUT).read_bytes()) == settled
    assert [path.read_bytes() for path in Path("out/earlier").iterdir()] == [saved]

    edit((DIESEL, "Mass", None), ("Silla", "Exclude", None))
    again()
    assert mass("Planta")[1] == mass("Silla")[1] == "assumed"


def test_a_guess_is_confirmed_by_a_mark(again):
    guess = shown(DIESEL, "Mass")
    edit((DIESEL, "Mass", f"{guess}!"), (DIESEL, "Mounting", "floor!"))
    again()
    assert stated() == {DIESEL: {"Mass": guess, "Mounting": "floor"}}


def test_a_type_that_its_occurrences_outrank_is_pointed_out(again):
    edit((DIESEL, "Mass", 800), ("Planta", "Mass", 700, OCCURRENCES))
    assert f"such as Mass of {DIESEL}" in again().out
    assert mass("Planta")[0] == 700


def test_a_schedule_outranks_overrides(again):
    edit((DIESEL, "Mass", 800))
    again(after='[[overrides]]\nselect = "IfcElectricGenerator"\nMass = "50 kg"\nFriction = 0.3')
    assert (mass("Planta")[0], shown(DIESEL, "Friction")) == (800, 0.3)
    assert stated() == {DIESEL: {"Mass": 800}}


def test_other_units_and_languages_read_the_same_facts(again, monkeypatch):
    class Foreign(dict):
        def get(self, template, default):
            return template if "{" in template else template[::-1] + "ñ"

    edit((DIESEL, "Mass", 900), (DIESEL, "Height", 1.234), (DIESEL, "Host", "solid masonry"))
    facts = stated()
    with monkeypatch.context() as patch:
        patch.setattr("ifcseismic.project.settings.Project.wording", Wording("us", Foreign()))
        again()
    assert shown(DIESEL, "ssaMñ") == pytest.approx(1984.16, abs=0.01)
    assert stated() == facts
    edit((DIESEL, "gnitnuoMñ", "srotalosiñ"), (DIESEL, "laitnessEñ", "seyñ"), ("CV 90", "ssaMñ", 1000))
    again()
    assert stated() == {
        DIESEL: facts[DIESEL] | {"Mounting": "isolators", "Essential": True},
        "CV 90": {"Mass": 453.5924},
    }


def test_a_row_that_matches_nothing_is_kept_until_it_does(again):
    edit((DIESEL, "Mass", 800))
    model = Path("clinic.ifc").read_text()
    Path("clinic.ifc").write_text(model.replace("sel 3/4", "sel 5/8"))
    for _ in range(2):
        assert "match no element" in again().out
        assert (shown(DIESEL, "Status"), mass("Planta")[1]) == ("No match", "assumed")
    edit((DIESEL, "Type", 'diésel  5/8"'))
    assert "match no element" not in again().out
    assert mass("Planta") == (800, "authored")


def test_an_occurrence_is_found_in_a_renamed_file(again):
    edit(("Caldera 2", "Mass", 700, OCCURRENCES))
    Path("clinic.ifc").rename("clinic v2.ifc")
    again(models=["clinic v2.ifc"])
    assert (mass("Caldera 2")[0], shown("Caldera 2", "File", OCCURRENCES)) == (700, "clinic v2.ifc")


def test_edits_that_are_not_passed_are_not_overwritten(run, again):
    edit((DIESEL, "Mass", 800))
    for _ in range(2):  # as the engineer saved it, and as we wrote it again
        saved = Path(OUT).read_bytes()
        assert "NOT USED" in run().out
        assert (Path(OUT).read_bytes(), mass("Planta")[1]) == (saved, "assumed")
        with pytest.warns(UserWarning, match="NOT USED"):
            ifcseismic.check("clinic.ifc", "project.toml").write("out", ["xlsx"])
        assert "NOT USED" not in again().out
    saved = Path(OUT).read_bytes()
    Path("other.csv").write_text("Type,Mass\nCV 90,950\n")
    assert "NOT USED" in run("--schedule", "other.csv").out
    assert Path("out/earlier/schedule-2.xlsx").read_bytes() == saved


def test_what_is_saved_during_a_run_is_kept(again):
    results = ifcseismic.check("clinic.ifc", "project.toml", schedule=OUT)
    edit((DIESEL, "Mass", 800))
    with pytest.warns(UserWarning, match="NOT USED"):
        results.write("out", ["xlsx"])
    assert stated("out/earlier/schedule-1.xlsx") == {DIESEL: {"Mass": 800}}


def test_sorted_rows_moved_columns_and_own_columns(again):
    edit((DIESEL, "Mass", 800))
    book = openpyxl.load_workbook(OUT)
    headings, *rows = book["Types"].iter_rows(values_only=True)
    del book["Types"]
    sheet = book.create_sheet("Mine", 0)
    for row in (
        ["Hospital"],
        [],
        ["Proveedor", *headings[::-1]],
        *(["ACME", *row[::-1]] for row in rows[::-1]),
    ):
        sheet.append(row)
    book.save(OUT)
    for _ in range(2):
        assert "only kept: Proveedor" in again().out
        assert (mass("Planta")[0], shown("Silla", "Proveedor")) == (800, "ACME")
    assert [facts for facts in stated().values() if facts] == [{"Mass": 800}]


@pytest.mark.parametrize(
    ("delimiter", "point", "encoding"),
    [(",", ".", "utf-8-sig"), (";", ",", "cp1252"), ("\t", ",", "utf-16"), (";", ",", "cp850")],
)
def test_a_sheet_saved_as_csv(again, delimiter, point, encoding):
    edit((DIESEL, "Mass", 812.5))
    Path("a.csv").write_bytes(as_csv(delimiter, point).encode(encoding))
    assert stated("a.csv") == {DIESEL: {"Mass": 812.5}}


def test_a_guess_in_another_format_is_still_a_guess(again):
    edit(
        (DIESEL, "Mass", f"{shown(DIESEL, 'Mass')},00"),
        (DIESEL, "Mounting", "FLOOR "),
        ("CV 90", "Mass", 950),
    )
    edit(("CV 90", "Depth", "0,90"), (DIESEL, "Height", 1.25))
    Path("a.csv").write_text(unicodedata.normalize("NFD", as_csv()), "utf-8")
    assert stated("a.csv") == {"CV 90": {"Mass": 950}, DIESEL: {"Height": 1.25}}


@pytest.mark.parametrize(
    "headings", [["Status (site)"], ["Detail [dwg]"], ["Count."], ["Status", "Status 2"], ["Lot", "Lot"]]
)
def test_a_column_named_like_one_of_ours_is_carried_over(run, headings):
    remarks = [f"remark {number}" for number in range(len(headings))]
    Path("a.csv").write_text(f"Type;Mass;{';'.join(headings)}\nCV 90;950;{';'.join(remarks)}\n")
    for schedule in ("a.csv", OUT):
        run("--schedule", schedule)
        (entry,) = read_schedule(Path(OUT)).entries
        assert list(entry.remarks.values()) == remarks


def test_a_table_of_the_engineers_own(clinic):
    guid = named(ifcseismic.check("clinic.ifc", "project.toml"), "Caldera 2")["global_id"]
    table = (
        f"Equipos;;\n\nTIPO;GlobalId;Peso kg;Alto (cm);Esencial\ncv 90;;950,5;190;Sí\n;;;;\n;{guid};0,7 t;;\n"
    )
    Path("a.csv").write_bytes(table.encode("cp1252"))
    results = ifcseismic.check("clinic.ifc", "project.toml", schedule="a.csv")
    assert [named(results, f"Caldera {n}")["mass"]["value"] for n in (1, 2)] == [950.5, 700]
    assert named(results, "Caldera 2")["size"]["height"] == 1.9
    results.write("out", ["xlsx"])
    assert dict(ifcseismic.check("clinic.ifc", "project.toml", schedule=OUT)) == dict(results)


@pytest.mark.parametrize(
    ("heading", "value", "message"),
    [
        ("Mass", "1.200", "write 1200 or 1.2000"),
        ("Mass", "1,200", "ambiguous"),
        ("Mass", 0, "greater than zero"),
        ("Mass", "=2*400", "write a number"),
        ("Mass", date(2026, 1, 2), "column Mass"),
        ("Mass", "#REF!", "write a number"),
        ("Category", "furniture.cabnet", "did you mean 'furniture.cabinet'"),
        ("Restraint", "A9", "not declared"),
        ("Essential", "maybe", "neither yes nor no"),
    ],
)
def test_a_bad_cell_is_refused_with_its_place(again, heading, value, message):
    edit((DIESEL, heading, value))
    saved, error = Path(OUT).read_bytes(), again(code=2).err
    assert re.search(r"schedule\.xlsx, sheet Types, row \d", error)
    assert message in error
    assert Path(OUT).read_bytes() == saved


def test_guesses_never_become_facts_when_the_record_is_lost(again):
    original = Path(OUT).read_bytes()

    def refusal(change):
        book = openpyxl.load_workbook(io.BytesIO(original))
        change(book["Types"])
        book.save(OUT)
        return again(code=2).err

    def swap(sheet):
        sheet["C2"], sheet["C3"] = sheet["C3"].value, sheet["C2"].value

    assert "hidden column is gone" in refusal(lambda sheet: sheet.delete_cols(3))
    assert "hidden cell is empty" in refusal(lambda sheet: sheet.cell(2, 3, ""))
    assert "sorted without" in refusal(swap)
    assert "later version" in refusal(lambda sheet: sheet.cell(1, 3, "ifcseismic-schedule=2"))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Type,Mass\nCV 90,900\ncv 90,950\n", "differs from that in a.csv, row 2"),
        ("Type,Mass\nCV 90,900,5\n", "more cells"),
        ("Type,Mass\n,900\n", "what it applies to"),
        ("Type,Mass,Peso\nCV 90,1,2\n", "two columns mean Mass"),
        ('Type,Mass,Notes\nCV 90,1,"open\nSilla,2,\n', "ends inside"),
        ("Type,Height\nCV 90,180\n", "with its unit"),
        ("Name,Mass\nx,1\n", "no heading row"),
    ],
)
def test_a_bad_table_is_refused(run, table, message):
    Path("a.csv").write_text(table)
    assert message in run("--schedule", "a.csv", code=2).err
    assert not Path("out").exists()


def test_a_schedule_is_not_taken_for_a_survey(run):
    run()
    shutil.copy(OUT, "mine.xlsx")
    assert "pass it with --schedule" in run(models=["clinic.ifc", "mine.xlsx"], code=2).err


def test_a_damaged_schedule_is_refused_and_left(run, again):
    half = Path(OUT).read_bytes()[:3000]
    Path(OUT).write_bytes(half)
    assert "cut short" in again(code=2).err
    assert "cut short" in run(code=2).err
    assert Path(OUT).read_bytes() == half


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "-5", "a\x01b <&>", "0915", "Baño; 100%&x=y"])
def test_a_name_from_a_model_stays_text(run, name):
    author = build_clinic()
    author.box("IfcBoiler", name, author.storey("Piso 9", 0), (9, 9, 0), (1, 1, 1), type_name=name)
    author.write(Path("clinic.ifc"))
    run()
    assert not any(
        b"<f" in ZipFile(OUT).read(f"xl/worksheets/sheet{n}.xml").replace(b"<formula1", b"") for n in (1, 2)
    )
    book = openpyxl.load_workbook(OUT)
    written = name.replace("\x01", "\ufffd")
    assert cell(book, written, "Type").data_type == "s"
    cell(book, written, "Mass").value = 77
    book.save(OUT)
    run("--schedule", OUT)
    assert mass(name) == (77, "authored")


def test_one_mass_for_unlike_sizes_is_pointed_out(run):
    author = build_clinic()
    storey = author.storey("Piso 9", 0)
    for length in (1, 3):
        author.box("IfcFurniture", "Mesón", storey, (4 * length, 9, 0), (length, 0.6, 0.9), type_name="M")
    author.write(Path("clinic.ifc"))
    run()
    assert " to " in shown("M", "Mass")
    edit(("M", "Mass", 80))
    assert "very different sizes" in run("--schedule", OUT).out


@pytest.mark.parametrize("selector", ['type="Estantería"', "Name=/Estant.*/", 'location="Farmacia"'])
def test_overrides_and_schedules_reach_a_survey(run, selector):
    Path("survey.csv").write_text(SURVEY, "utf-8")
    settings = {"models": ["clinic.ifc", "survey.csv"]}
    settings["after"] = f"[[overrides]]\nselect = '{selector}'\nMass = '60 kg'\n"
    settings["after"] += "[[overrides]]\nselect = 'IfcBuildingElementProxy'\nExclude = true"

    def surveyed():
        return [row for row in read_results("out")["components"] if row["file"] == "survey.csv"]

    run(**settings)
    assert [row["mass"]["value"] for row in surveyed()] == [60, 60]
    edit(("Estantería", "Mass", 70), (surveyed()[1]["global_id"], "Mass", 80, OCCURRENCES))
    run("--schedule", OUT, **settings)
    assert [row["mass"]["value"] for row in surveyed()] == [70, 80]


@pytest.mark.parametrize(
    ("name", "type_name", "object_type", "expected"),
    [
        ("M_Desk:800 mm:800 mm:123456", "800 mm", "800 mm", "M_Desk:800 mm"),
        ("M_Desk:800 mm:123456", "M_Desk:800 mm", "", "M_Desk:800 mm"),
        ("M_Panel:400 A:Unit A:123456", "", "400 A", "M_Panel:400 A"),
        ("Basic Wall:Brick:138062", "", "Basic Wall:Brick:130892", "Basic Wall:Brick"),
        ("Stair:Pan:151086:1", "", "stringer", "Stair:Pan"),
        ("D-12", "800 mm", "M_Desk:800 mm", "M_Desk:800 mm"),
        ("Muro-001", "Bloque 200", "", "Bloque 200"),
        ("Caldera 2", "", "", "Caldera"),
        ("", "", "", "IfcFurniture"),
    ],
)
def test_a_type_is_named_with_its_family(name, type_name, object_type, expected):
    element = Element("a.ifc", 1, "", "IfcFurniture", name=name, type_name=type_name, object_type=object_type)
    assert type_of(element) == expected


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_trip_through_libreoffice(again, tmp_path):
    edit((DIESEL, "Mass", "=2*406.25"), ("Caldera 2", "Essential", "no", OCCURRENCES))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", OUT], check=True, capture_output=True
    )
    assert list(stated("schedule.xlsx").values()) == [{"Mass": 812.5}, {"Essential": False}]
