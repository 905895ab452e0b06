"""Files as people save them give the results of clean ones, or a message that names the cause."""

import codecs
import random
import re
import subprocess
import sys
import zipfile
from itertools import pairwise
from pathlib import Path

import ifcopenshell
import ifcopenshell.validate
import pytest
from conftest import PROJECT, build_clinic, named

import ifcseismic
from ifcseismic.ifc import meshing
from sample_models.author import Author
from sample_models.solids import cylinder

OLD_PARSER = ifcopenshell.version.startswith("0.8")


def furnish(author, parts):
    """Each part is a group of elements, so that they can be reordered or dealt into files."""
    storeys = [author.storey(f"Piso {n}", 4.0 * n) for n in range(3)]
    for part in parts:
        if part == "slabs":
            for storey in storeys:
                author.box("IfcSlab", "Losa", storey, (10, 6, -0.2), (20, 12, 0.2), material="Concreto")
        elif part == "wall":
            author.box("IfcWall", "Muro", storeys[1], (5, 1, 0), (6, 0.15, 3.8), layers=[("Ladrillo", 0.15)])
        elif part == "cabinet":
            author.box("IfcFurniture", "Armario del baño", storeys[1], (5, 1.32, 0), (1, 0.45, 2))
        elif part == "boiler":
            author.box("IfcBoiler", "Caldera", storeys[1], (12, 6, 0), (1.6, 0.9, 1.8), inputs={"Mass": 900})
        else:
            solid = cylinder((0, 0, 0), (6, 0, 0), 0.1143)
            author.element(
                "IfcPipeSegment", part, storeys[0], (6 * int(part[-1]), 3, 3), [solid], system="Agua"
            )
    return author


PARTS = ["slabs", "wall", "cabinet", "boiler", "Tubo 0", "Tubo 1"]


def clean_text(**options):
    return furnish(Author(**options), PARTS).file.to_string()


def outcome(results):
    return {
        row["name"]: (
            row["category"], row["status"], row["mounting"], row["z"], (row["restraint"] or {}).get("name"),
            pytest.approx(row["demand"]["horizontal"], rel=1e-3),
        )
        for row in results["components"]
    }  # fmt: skip


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    path = tmp_path_factory.mktemp("project") / "project.toml"
    path.write_text(PROJECT, "utf-8")
    return path


@pytest.fixture(scope="module")
def expected(project):
    return outcome(ifcseismic.check([furnish(Author(), PARTS).file], project))


@pytest.fixture
def run(tmp_path, project):
    def check(content, name="model.ifc"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return ifcseismic.check([path], project)

    return check


def raw(text):
    return text.replace(r"\X2\00F1\X0" + "\\", "ñ")


SAVED = {
    "utf-8": lambda text: raw(text).encode(),
    "windows-1252": lambda text: raw(text).encode("cp1252"),
    "byte-order mark": lambda text: codecs.BOM_UTF8 + raw(text).encode(),
    "utf-16": lambda text: raw(text).encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "one line": lambda text: text.replace("\n", "").encode(),
    "comments": lambda text: text.replace(";\n#", "; /* it's #99999=IFCWALL(); ENDSEC; */\n#").encode(),
    "trailing comment": lambda text: text.encode() + b"/* ENDSEC; END-ISO-10303-21; */\n\x1a",
}


@pytest.mark.parametrize("how", SAVED)
def test_however_it_is_saved(run, expected, tmp_path, how):
    results = run(SAVED[how](clean_text()), "Diseño final/Clínica 1.IFC")
    assert outcome(results) == expected
    (written,) = results.write(tmp_path / "out", ["ifc"])
    again = run(written.read_bytes())
    assert outcome(again) == expected
    assert again.write(tmp_path / "out", ["ifc"])[0].read_bytes().count(b"Seismic_Result") == len(expected)


@pytest.mark.parametrize("seed", range(4))
def test_order_a_rigid_move_and_a_split_into_files_change_nothing(project, expected, seed):
    chance = random.Random(seed)
    parts, cut = chance.sample(PARTS, len(PARTS)), chance.randrange(1, len(PARTS))
    place = {
        "turn": chance.uniform(0, 6.28),
        "origin": (chance.uniform(-6e6, 6e6), chance.uniform(-1e5, 1e5), 2600),
    }
    schemas = chance.choices(["IFC2X3", "IFC4", "IFC4X3"], k=2)
    files = [
        furnish(Author(f"File {n}", schemas[n], ("mm", "m")[n], **place), some).file
        for n, some in enumerate((parts[:cut], parts[cut:]))
    ]
    assert outcome(ifcseismic.check(files, project)) == expected


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_the_output_is_valid_and_can_be_exported_again(run, expected, tmp_path, schema):
    def errors(path):
        log = ifcopenshell.validate.json_logger()
        ifcopenshell.validate.validate(str(path), log)
        return len(log.statements)

    (written,) = run(clean_text(schema=schema)).write(tmp_path / "out", ["ifc"])
    assert errors(written) == errors(tmp_path / "model.ifc")
    results = run(ifcopenshell.open(written).to_string())
    assert outcome(results) == expected
    assert results.write(tmp_path / "out", ["ifc"])[0].read_bytes().count(b"Seismic_Result") == len(expected)


def damaged(how):
    """Only the boiler is hurt."""
    file = furnish(Author(), PARTS).file
    (boiler,) = file.by_type("IfcBoiler")
    solid = next(e for e in file.traverse(boiler.Representation) if e.is_a("IfcExtrudedAreaSolid"))
    mass = next(p for p in file.by_type("IfcPropertySingleValue") if p.Name == "Mass")
    if how == "cyclic placement":
        boiler.ObjectPlacement.PlacementRelTo = boiler.ObjectPlacement
    elif how == "endless shape":
        solid.Depth = 1e30
    elif how == "no shape":
        boiler.Representation = None
    gone = {"no placement": boiler.ObjectPlacement, "no profile": solid.SweptArea, "no property": mass}.get(
        how
    )
    return re.sub(rf"^#{gone.id()}=.*\n", "", file.to_string(), flags=re.M) if gone else file.to_string()


@pytest.mark.parametrize(
    "how", ["cyclic placement", "endless shape", "no shape", "no placement", "no profile", "no property"]
)
def test_one_bad_element_costs_only_itself(run, expected, how):
    results = run(damaged(how))
    assert named(results, "Caldera")["status"] == "not_checked"
    assert how == "no shape" or any("Caldera" in warning for warning in results["warnings"])
    others = {"components": [row for row in results["components"] if row["name"] != "Caldera"]}
    assert outcome(others) == {name: row for name, row in expected.items() if name != "Caldera"}


def test_a_statement_that_cannot_be_read_is_reported(run):
    results = run(clean_text().replace("IFCBOILER(", "IFCBOYLER("))
    assert any(
        "could not be read" in warning and "IFCBOYLER" in warning.upper() for warning in results["warnings"]
    )


@pytest.mark.skipif(OLD_PARSER, reason="IfcOpenShell 0.8 skips the statement")
def test_damage_that_stops_the_parser_is_refused(run):
    with pytest.raises(ifcseismic.InputError, match=r"IFCBOILER, and what follows cannot be read"):
        run(clean_text().replace("=IFCBOILER(", " IFCBOILER("))


@pytest.mark.skipif(not OLD_PARSER, reason="IfcOpenShell 0.9 stops at the statement")
def test_a_skipped_statement_without_its_equals_sign_is_named(run):
    warnings = run(clean_text().replace("=IFCBOILER(", " IFCBOILER("))["warnings"]
    assert any(re.search("IFCBOILER.*is missing from the results", warning) for warning in warnings)


def test_cyclic_assemblies_shared_ids_and_a_second_building(project):
    author = build_clinic()
    file = author.file
    first, second = file.by_type("IfcBoiler")
    for whole, part in ((first, second), (second, first)):
        file.create_entity(
            "IfcRelAggregates", ifcopenshell.guid.new(), RelatingObject=whole, RelatedObjects=[part]
        )
    file.by_type("IfcFurniture")[0].GlobalId = file.by_type("IfcElectricGenerator")[0].GlobalId
    annex, storey = (
        file.create_entity(kind, ifcopenshell.guid.new()) for kind in ("IfcBuilding", "IfcBuildingStorey")
    )
    file.create_entity(
        "IfcRelAggregates", ifcopenshell.guid.new(), RelatingObject=annex, RelatedObjects=[storey]
    )
    results = ifcseismic.check([file], project)
    assert len(results["components"]) + len(results["excluded"]) == len(file.by_type("IfcElement"))
    assert [
        any(words in warning for warning in results["warnings"]) for words in ("GlobalIds", "2 buildings")
    ] == [True] * 2


def test_without_storeys_the_slabs_give_the_floors(run, expected):
    text = re.sub(
        r"^#\d+=IFC(BUILDINGSTOREY|RELCONTAINEDINSPATIALSTRUCTURE)\(.*\n", "", clean_text(), flags=re.M
    )
    assert outcome(run(text)) == expected


def test_limits_are_refused(run, tmp_path):
    with pytest.raises(ifcseismic.InputError, match="nested over 100"):
        run(clean_text().replace("DATA;", "DATA;\n#99999=IFCWALL(" + "(" * 5000 + ")" * 5000 + ");"))
    file = Author().file
    chain = [file.create_entity("IfcElementAssembly", ifcopenshell.guid.new()) for _ in range(150)]
    for whole, part in pairwise(chain):
        file.create_entity(
            "IfcRelAggregates", ifcopenshell.guid.new(), RelatingObject=whole, RelatedObjects=[part]
        )
    with pytest.raises(ifcseismic.InputError, match="assemblies are nested"):
        run(file.to_string())
    with zipfile.ZipFile(tmp_path / "huge.zip", "w") as archive:
        archive.writestr("../model.ifc", clean_text())
        archive.infolist()[0].file_size = 3 * 1024**3
    with pytest.raises(ifcseismic.InputError, match="over 2 GB"):
        run((tmp_path / "huge.zip").read_bytes(), "huge.ifczip")


def in_the_mesher(monkeypatch, statement):
    monkeypatch.setattr(
        meshing, "_SERVE", meshing._SERVE.replace("m.serve", f"import os; {statement}; m.serve")
    )


def test_a_crash_of_the_fast_mesher_falls_back(run, expected, monkeypatch):
    in_the_mesher(monkeypatch, "m.MESHERS['fast'] = lambda *_: os._exit(139)")
    results = run(clean_text())
    assert outcome(results) == expected
    assert any("mesher failed" in warning for warning in results["warnings"])


def test_a_crash_of_both_meshers_costs_one_shape(run, monkeypatch):
    file = furnish(Author(), PARTS).file
    boiler = file.by_type("IfcBoiler")[0].id()
    slow = f"lambda *given: (os._exit(139) if r[0] == {boiler} else r for r in m.slow(*given))"
    in_the_mesher(monkeypatch, f"m.MESHERS.update(fast=None, slow={slow})")
    results = run(file.to_string())
    assert [row["name"] for row in results["components"] if row["size"] is None] == ["Caldera"]


def test_the_cache_skips_meshing_and_is_never_stale(run, expected, monkeypatch, tmp_path):
    monkeypatch.setenv("IFCSEISMIC_CACHE", str(tmp_path / "cache"))
    first = dict(run(clean_text()))
    (entry,) = (tmp_path / "cache").iterdir()
    with monkeypatch.context() as patch:
        patch.setattr(meshing, "run", None)
        assert dict(run(clean_text())) == first
    entry.write_bytes(entry.read_bytes().replace(b"\x40", b"\x41"))
    assert dict(run(clean_text())) == first
    taller = named(run(clean_text().replace(",1.8);", ",2.8);")), "Caldera")
    assert taller["size"]["height"] == pytest.approx(2.8)


@pytest.mark.parametrize("seed", range(12))
def test_random_damage_is_survived_or_refused(run, tmp_path, seed):
    chance, lines = random.Random(seed), clean_text(schema=("IFC4", "IFC2X3")[seed % 2]).split("\n")
    for index in chance.sample(range(8, len(lines) - 3), 6):
        value = chance.choice(list(re.finditer(r"#\d+|'[^']*'|-?\d+\.\d*|\.[A-Z_]+\.|\$", lines[index])))
        junk = chance.choice(["$", f"#{chance.randrange(1, len(lines))}", "'x'", "0.", "-1.", "1.E30", "()"])
        lines[index] = lines[index][: value.start()] + junk + lines[index][value.end() :]
    try:
        results = run("\n".join(lines))
    except ifcseismic.InputError as error:
        assert "model.ifc" in str(error)
    else:
        assert results.write(tmp_path / "out")
        assert len(results["components"]) + len(results["excluded"]) == 8 or results["warnings"]


def test_the_command_gives_the_files_of_the_library(tmp_path, monkeypatch):
    """It reads ahead in other threads, which the library does not."""
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    root = Path(__file__).parents[1]
    model, project = (
        root / "sample_models" / name for name in ("hospital_instalaciones.ifc", "hospital.toml")
    )
    options = ["--project", project, "--out", tmp_path / "command", "--formats", "json,bcf"]
    subprocess.run([sys.executable, "-m", "ifcseismic", "check", model, *options], check=True, cwd=root)
    for path in ifcseismic.check([model], project).write(tmp_path / "library", ["json", "bcf"]):
        assert path.read_bytes() == (tmp_path / "command" / path.name).read_bytes()


def test_damage_in_the_last_statement_is_refused(run):
    """The parser then links nothing, so that even the units would be lost."""
    head, end, tail = clean_text().rpartition("ENDSEC")
    with pytest.raises(ifcseismic.InputError, match="Syntax error" if OLD_PARSER else "#99999=IFCMATERIAL"):
        run(head + "#99999=IFCMATERIAL('A\\B',$,$);\n" + end + tail)


@pytest.mark.parametrize("edition", ["IFC4X3", "IFC4X3_ADD1", "IFC4X3_TC1"])
def test_every_edition_of_ifc4x3_is_read_and_keeps_its_name(run, expected, tmp_path, edition):
    results = run(clean_text(schema="IFC4X3").replace("'IFC4X3_ADD2'", f"'{edition}'"))
    assert outcome(results) == expected
    assert f"(('{edition}'))" in results.write(tmp_path / "out", ["ifc"])[0].read_text()
