"""`ifcseismic diff`, and `ifcseismic ids` proved with ifctester."""

from pathlib import Path

import ifcopenshell
import pytest
from ifctester import ids
from lxml import etree
from test_bcf_update import BOILERS, SOLVED

from ifcseismic.model.text import Wording
from ifcseismic.outputs.changes import change_lines
from ifcseismic.project.facts import FIELDS
from sample_models.author import Author


@pytest.fixture
def diff(check, cli):
    def run(old=None, new=None):
        check("--formats", "json", **old or {})
        Path("out").rename("old")
        check("--formats", "json", **new or {})
        outcome = cli("diff", "old", "out/results.json")
        assert outcome.code == 0, outcome.err
        return outcome.out

    return run


def test_units_and_file_names_are_no_change(diff):
    Path("v2.ifc").write_bytes(Path("clinic.ifc").read_bytes())
    assert diff(new={"before": 'units = "us"', "models": ["v2.ifc"]}) == "Nothing has changed.\n"


@pytest.mark.parametrize(
    ("old", "new", "heading", "words"),
    [
        ("", SOLVED, "Solved", "needs_restraint to pass"),
        (SOLVED, "", "New findings", "pass to needs_restraint"),
        ("", BOILERS + 'Mass = "950 kg"', "Changed", "needs_restraint; mass 900 kg to 950 kg"),
        ("", BOILERS + 'Category = "unknown"', "No longer checked", "needs_restraint to not_checked"),
        (
            "",
            BOILERS + "Exclude = true",
            "Findings whose element is gone or excluded",
            "needs_restraint to excluded",
        ),
    ],
)
def test_each_kind_of_change(diff, old, new, heading, words):
    tally, _, first, line = diff({"after": old}, {"after": new}).splitlines()
    assert (first, f"Solved: {2 * (heading == 'Solved')}" in tally) == (heading, True)
    assert line.startswith("- 2 × ")
    assert words in line


@pytest.mark.parametrize(
    ("origin", "name", "words"),
    [
        ("declared", "J1", "detail joint-gap6 to J1 ["),
        ("declared", "joint-gap6", "detail proposed to declared ["),
        ("proposed", "joint-gap10", "detail joint-gap6 to joint-gap10 ["),
        ("proposed", "joint-gap6-2", "Nothing has changed."),
    ],
)
def test_a_detail_without_a_fastener_goes_by_its_name(origin, name, words):
    def document(origin, name):
        detail = {"origin": origin, "name": name, "kind": "joint", "fastener": None}
        row = dict.fromkeys(("problem", "mass", "demand")) | {
            "file": "a.ifc",
            "global_id": "0" * 22,
            "name": "Stair",
            "category": "appendage.stair",
            "status": "needs_restraint",
            "restraint": detail | {"count": 0, "positions": []},
        }
        return {"code": "nsr10", "components": [row], "excluded": []}

    lines = change_lines(document("proposed", "joint-gap6"), document(origin, name), Wording())
    assert words in list(lines)[-1]


def test_an_edit_inside_a_declared_detail_is_a_change(diff):
    edited = SOLVED.replace("count = 8", 'count = 8\nembedment = "90 mm"')
    *_, heading, line = diff({"after": SOLVED}, {"after": edited}).splitlines()
    assert (heading, "pass; detail A, ratio of " in line) == ("Changed", True)


def test_an_edit_to_a_brace_shows_on_the_members_of_its_run():
    def document(ratio):
        worst, other = {"id": "spacing", "ratio": 0.9}, {"id": "buckling", "ratio": ratio}
        brace = dict.fromkeys(("kind", "fastener", "count", "positions")) | {
            "origin": "declared",
            "name": "B1",
        }
        row = dict.fromkeys(("file", "category", "problem", "mass", "demand"))
        row |= {"global_id": "0" * 22, "name": "Pipe", "status": "pass", "run": "R1"}
        return {
            "code": "nsr10",
            "components": [row | {"restraint": brace | {"checks": [worst]}}],
            "runs": [{"id": "R1", "restraint": brace | {"checks": [worst, other]}}],
            "excluded": [],
        }

    assert "ratio of buckling 0.2 to 0.6" in list(change_lines(document(0.2), document(0.6), Wording()))[-1]


@pytest.mark.parametrize(
    "content", ["", "[]", '{"schema": 1}', '{"schema": 1, "components": [1], "excluded": []}']
)
def test_diff_names_the_damaged_file(check, cli, content):
    check("--formats", "json")
    Path("bad.json").write_text(content)
    assert cli("diff", "bad.json", "out")[::2] == (
        2,
        "ifcseismic: bad.json: not a complete results.json; write one with `ifcseismic check`\n",
    )


def failures(cli, author, *options):
    assert cli("ids", *options).code == 0
    specifications = ids.open("seismic.ids", validate=True)
    model = ifcopenshell.open(author.write(Path("model.ifc")))
    specifications.validate(model)
    identifiers = etree.parse("seismic.ids").xpath("//@identifier")  # which ifctester does not keep
    assert {f"valid-{field}" for field in FIELDS} <= set(identifiers)
    return {
        (identifier.removesuffix("-ifc4"), entity.Name)
        for identifier, spec in zip(identifiers, specifications.specifications, strict=True)
        for entity in spec.failed_entities
    }


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_the_ids_finds_what_a_model_lacks(clinic, cli, schema):
    author = Author(schema=schema)
    storey = author.storey("Piso 1", 0)
    for ifc_class, name, inputs in (
        ("IfcBoiler", "weighed", {"Mass": 900, "Mounting": "floor", "Essential": True, "Restraint": "none"}),
        ("IfcBoiler", "bare", None),
        ("IfcFurniture", "zero", {"Mass": 0}),
        ("IfcFurniture", "misspelt", {"Mass": 9, "Mounting": "flor", "Restraint": "A9", "Friction": -1.0}),
        ("IfcBuildingElementProxy", "named", {"Category": "mechanical.tank"}),
        ("IfcBuildingElementProxy", "nameless", None),
        ("IfcWall", "wall", None),
        ("IfcPipeSegment", "loose", None),
    ):
        author.box(ifc_class, name, storey, (0, 0, 0), (1, 1, 1), inputs=inputs)
    author.box("IfcPipeSegment", "served", storey, (0, 0, 0), (1, 1, 1), system="Oxígeno")
    author.box("IfcFurniture", "typed", storey, (0, 0, 0), (1, 1, 1), type_name="T", type_inputs={"Mass": 5})
    assert failures(cli, author, "--project", "project.toml") == {
        ("mass", "bare"),
        ("mass", "zero"),
        ("valid-Mounting", "misspelt"),
        ("valid-Restraint", "misspelt"),
        ("valid-Friction", "misspelt"),
        ("category", "nameless"),
        ("walls", "wall"),
        ("system", "loose"),
    }


def test_ids_overwrites_no_other_kind_of_file(clinic, cli):
    assert cli("ids", "--out", "clinic.ifc").code == 2
