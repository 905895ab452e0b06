"""Reading IFC files into plain data, and appending to their text."""

import codecs
import zipfile

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest
from conftest import build_clinic

from ifcseismic import InputError
from ifcseismic.ifc import meshing
from ifcseismic.ifc.read import read_model
from ifcseismic.ifc.write import with_result_sets
from ifcseismic.model.element import Measure


def boiler_of(model):
    return next(element for element in model.elements if element.name.endswith(" 1"))


def boiler_in(path):
    return boiler_of(read_model(path).model)


@pytest.mark.parametrize("mesher", ["fast", "slow"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"schema": "IFC2X3", "length_unit": "mm", "mass_unit": "g"},
        {"schema": "IFC4X3", "length_unit": "ft"},
    ],
)
def test_everything_is_read_in_si(tmp_path, monkeypatch, options, mesher):
    if mesher == "slow":
        monkeypatch.setattr(
            meshing, "_SERVE", meshing._SERVE.replace("m.serve", "m.MESHERS['fast'] = None; m.serve")
        )
    boiler = boiler_in(build_clinic(origin=(6e6, 0, 100), **options).write(tmp_path / "a.ifc"))
    assert (boiler.type_class, boiler.type_name) == ("IfcBoilerType", "CV 90")
    assert boiler.inputs["Mass"] == Measure(pytest.approx(900), "mass")
    assert (boiler.container.name, boiler.container.elevation) == ("Piso 2 ñ", pytest.approx(104))
    assert list(boiler.mesh.vertices.min(axis=0)) == pytest.approx([6e6 + 2.2, 4.55, 104], abs=1e-3)
    assert list(np.ptp(boiler.mesh.vertices, axis=0)) == pytest.approx([1.6, 0.9, 1.8], abs=1e-3)


@pytest.mark.parametrize(("mark", "encoding"), [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (b"", "cp1252")])
def test_raw_letters_are_read_and_kept(tmp_path, mark, encoding):
    text = build_clinic().file.to_string().replace("Caldera 1", "Baño 1").replace("\n", "\r\n")
    (tmp_path / "a.ifc").write_bytes(mark + text.encode(encoding))
    source, model = read_model(tmp_path / "a.ifc")
    assert boiler_of(model).name == "Baño 1"
    written = with_result_sets(source, {boiler_of(model): {"Status": "pass"}})
    assert written.startswith(text[: text.rindex("ENDSEC")].encode(encoding))
    assert b"\n" not in written.replace(b"\r\n", b"")


@pytest.mark.parametrize("words", ["it's \\ ; #1=(", "4 × Ø12 医 😀", "long " * 100])
def test_any_text_can_be_written(tmp_path, words):
    source, model = read_model(build_clinic().file)
    (tmp_path / "a.ifc").write_bytes(with_result_sets(source, {boiler_of(model): {"Reason": words}}))
    written = ifcopenshell.open(tmp_path / "a.ifc")
    boiler = written.by_guid(boiler_of(model).global_id)
    assert ifcopenshell.util.element.get_pset(boiler, "Seismic_Result", "Reason") == words
    assert with_result_sets(read_model(tmp_path / "a.ifc").source, {}) == source.data


def test_an_archive_must_hold_one_model(tmp_path):
    path = tmp_path / "a.ifczip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("folder/A.IFC", build_clinic().file.to_string())
    assert boiler_in(path).file == "a.ifczip"
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("b.ifc", "")
    with pytest.raises(InputError, match="holds 2"):
        read_model(path)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("'IFC4'", "'IFC2X_FINAL'", "its schema is"), ("IFCPROJECT(", "IFCACTOR(", "a.ifc")],
)
def test_what_is_no_model_is_refused(tmp_path, old, new, words):
    (tmp_path / "a.ifc").write_text(build_clinic().file.to_string().replace(old, new))
    with pytest.raises(InputError, match=words):
        read_model(tmp_path / "a.ifc")


def test_an_open_file_without_a_project_is_refused():
    with pytest.raises(InputError, match="no IfcProject"):
        read_model(ifcopenshell.file())
