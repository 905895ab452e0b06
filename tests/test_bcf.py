"""The BCF archive, read back with bcf-client and checked against buildingSMART's schemas."""

import math
from contextlib import closing
from dataclasses import replace
from io import BytesIO
from itertools import count
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
from bcf.v2.bcfxml import BcfXml
from lxml import etree
from PIL import Image
from test_render import FOCAL, block

from ifcseismic.model.building import Building, Storey
from ifcseismic.model.component import Component, Size, Subject
from ifcseismic.model.element import ModelFile
from ifcseismic.model.priority import Priority
from ifcseismic.model.results import Assessment, Restraint, Result, Verdict
from ifcseismic.model.terms import Sourced, tabulated
from ifcseismic.model.text import Wording, text
from ifcseismic.outputs import bcf as bcf_writer
from ifcseismic.outputs.bcf_file import Archive
from ifcseismic.outputs.bcf_viewpoints import Painter

SCHEMAS = Path(__file__).resolve().parents[2] / "shared" / "bcf" / "xsd" / "2.1"
NOTE = text("For the test.")
STOREYS = (Storey("Level 1", 0.0), Storey("Level 2", 3.0), Storey("Roof", 6.0))
BUILDING = Building(STOREYS, Sourced(0.0, "derived", NOTE), Sourced(6.0, "derived", NOTE))


def finding(low=(1, 1, 0), high=(2, 1.5, 1), *, verdict=None, mass=50.0, subject=None, **fields):
    size = Size(*np.subtract(high, low))
    facts = Subject("furniture.cabinet", "discrete", "floor", None, Sourced(mass, "assumed", NOTE), size)
    component = Component(
        block(low, high),
        replace(facts, **subject or {}),
        text("Cabinet"),
        "",
        "C1",
        None,
        "Level 1",
        None,
        None,
    )
    outcome = Verdict("needs_restraint", "overturning", text("It would topple."))
    return Result(replace(component, **fields), replace(outcome, **verdict or {}))


def detail(description, origin="proposed"):
    force = tabulated("T", 1.0, "")
    return Restraint(origin, "A1", "anchors", text(description), "", 4, None, None, (), force, force, ())


def part(ifc_class, low, high):
    return replace(block(low, high), ifc_class=ifc_class, lineage=frozenset([ifc_class]))


def assessment(results, surroundings=()):
    elements = [e for r in results for e in (r.component.element, *r.component.parts)]
    file = ModelFile("a.ifc", "0" * 22, "Hospital", elements=[*elements, *surroundings])
    return Assessment("nsr10", text("NSR-10"), BUILDING, [file], list(results), [], [])


def updated_archive(archive, run, wording, progress=None):
    with closing(Painter(run)) as painter:
        return bcf_writer.updated_archive(archive, painter, wording, progress)


def bcf_archive(run, wording, progress=None):
    return updated_archive(Archive("2.1"), run, wording, progress)[0]


@pytest.fixture
def read(tmp_path):
    """The topics of an archive as bcf-client sees them, in order."""
    numbers, opened = count(), []

    def topics(results, surroundings=(), wording=None):
        path = tmp_path / f"{next(numbers)}.bcf"
        path.write_bytes(bcf_archive(assessment(results, surroundings), wording or Wording()))
        opened.append(BcfXml.load(path))
        return sorted(opened[-1].topics.values(), key=lambda handler: handler.topic.index)

    yield topics
    for archive in opened:
        archive.close()


def viewpoint(topic):
    return topic.viewpoints["viewpoint.bcfv"].visualization_info


def ids(components):
    return {component.ifc_guid for component in components.component} if components else set()


def selected(topic):
    return ids(viewpoint(topic).components.selection)


def coloured(topic):
    """Which pixels of the snapshot are not grey."""
    image = Image.open(BytesIO(topic.viewpoints["viewpoint.bcfv"].snapshot))
    return np.ptp(np.asarray(image.convert("RGB")), axis=2) > 80


def pixel_of(topic, point):
    """Where a viewer that reads the camera would draw a point: (row, column)."""
    camera = viewpoint(topic).perspective_camera
    vectors = camera.camera_view_point, camera.camera_direction, camera.camera_up_vector
    eye, forward, up = (np.array([v.x, v.y, v.z]) for v in vectors)
    assert 400 / math.tan(math.radians(camera.field_of_view / 2)) == pytest.approx(FOCAL, rel=1e-5)
    ray = (point - eye) / ((point - eye) @ forward)
    return int(300 - FOCAL * ray @ up), int(400 + FOCAL * ray @ np.cross(forward, up))


def awkward():
    shapeless, misnamed = finding(type_name="No shape"), finding(type_name="a\x00b\x1b <&> {x} \ud800 Baño")
    shapeless.component.element.mesh = None
    misnamed.component.element.global_id = "too short"
    broken = finding(type_name="Not a number", storey=None)
    broken.component.element.mesh.vertices[0] = np.nan
    point = finding((1, 1, 1), (1, 1, 1), type_name="", storey="\x0c")
    return [finding(), shapeless, misnamed, broken, point]


@pytest.mark.skipif(not SCHEMAS.is_dir(), reason="the BCF 2.1 schemas are not beside the checkout")
@pytest.mark.parametrize("results", [[], awkward()], ids=["no findings", "awkward"])
def test_every_member_is_valid(results):
    schemas = {".bcf": "markup", ".bcfv": "visinfo", ".version": "version", ".bcfp": "project"}
    archive = ZipFile(BytesIO(bcf_archive(assessment(results), Wording())))
    # The archive's own schema narrows markup.xsd to the priorities and labels that it lists.
    extended = etree.fromstring(archive.read("extensions.xsd"), base_url=str(SCHEMAS / "listed.xsd"))
    listed = etree.XMLSchema(extended)
    for name in archive.namelist():
        if schema := schemas.get(Path(name).suffix):
            document = etree.fromstring(archive.read(name))
            etree.XMLSchema(etree.parse(SCHEMAS / f"{schema}.xsd")).assertValid(document)
            if schema == "markup":
                listed.assertValid(document)


def test_awkward_elements_keep_their_topics(read):
    topics = read(awkward())
    assert len(topics) == 5
    assert any("<&> {x} \ufffd Baño" in topic.topic.title for topic in topics)
    assert all(coloured(topic).shape == (600, 800) for topic in topics)


def test_like_findings_share_a_topic(read):
    groups = [
        [finding(), finding(mass=80)],
        [finding(type_name="C2")],
        [finding(storey="Level 2")],
        [finding(subject={"category": "furniture.shelving"})],
        [finding(verdict={"problem": "sliding"})],
        [finding(verdict={"status": "fail"})],
        [finding(verdict={"status": "exempt", "advice": NOTE})],
    ]
    topics = read([result for group in groups for result in group])
    expected = [sorted(result.component.element.global_id for result in group) for group in groups]
    assert sorted(sorted(selected(topic)) for topic in topics) == sorted(expected)


def test_other_statuses_raise_no_topic(read):
    assert read([finding(verdict={"status": status}) for status in ("pass", "exempt", "not_checked")]) == []


def test_large_groups_are_split_and_parts_are_selected(read):
    results = [finding(parts=(block((1, 1, 1), (2, 2, 2)),)) for _ in range(501)]
    selections = [selected(topic) for topic in read(results)]
    assert sorted(map(len, selections)) == [2, 1000]
    assert set.union(*selections) == {e.global_id for e in assessment(results).files[0].elements}


def test_a_topic_says_what_where_why_and_how(read):
    results = [
        finding(room="Pharmacy", verdict={"restraint": detail("2 anchors.")}),
        finding(room="Pharmacy", verdict={"restraint": detail("2 anchors.")}),
        finding(room="Store", mass=90, verdict={"restraint": detail("4 anchors.")}),
    ]
    topic = read(results)[0].topic
    assert topic.title == "Restrain 3 × Cabinet (C1), Level 1"
    assert topic.labels == ["Needs restraint", "Furniture", "Level 1", "nsr10"]
    for words in (
        "Pharmacy (2), Store (1)",
        "It would topple.",
        "For 2: Install",
        "2 anchors.",
        "For 1: Install",
        "4 anchors.",
    ):
        assert words in topic.description
    assert "50 kg to 90 kg, assumed" in topic.description
    assert "NSR-10" in topic.description


def test_a_topic_takes_the_priority_of_its_most_urgent_component(tmp_path):
    results = [finding((x, 0, 0), (x + 1, 1, 1)) for x in range(3)]
    rated = (
        Priority(level, "high", "low", "low", "simple", None, ()) for level in ("low", "critical", "high")
    )
    priorities = {result.component.element: each for result, each in zip(results, rated, strict=True)}
    path = tmp_path / "issues.bcf"
    path.write_bytes(bcf_archive(replace(assessment(results), priorities=priorities), Wording()))
    with BcfXml.load(path) as archive:
        assert [handler.topic.priority for handler in archive.topics.values()] == ["Critical"]


def test_identity_survives_other_counts_masses_and_languages(read):
    spanish = Wording("us", {"Restrain {items}": "Anclar {items}", "Cabinet": "Armario"})
    (before,), (after,) = read([finding()]), read([finding(mass=500), finding()], wording=spanish)
    assert after.topic.title.startswith("Anclar 2 × Armario")
    assert before.guid == after.guid


def test_the_same_input_in_any_order_gives_the_same_bytes(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    results = [finding((x, 0, 0), (x + 1, 1, 1), type_name=f"C{x % 2}") for x in range(5)]
    calls = []
    first = bcf_archive(assessment(results), Wording(), lambda *call: calls.append(call))
    assert first == bcf_archive(assessment(results[::-1]), Wording())
    assert calls == [(1, 2), (2, 2)]
    archive = ZipFile(BytesIO(first))
    assert b"1970-01-02T00:00:00+00:00" in archive.read(archive.namelist()[4])


def room():
    """A closed room of 4 m by 3 m with a ceiling, between two slabs."""
    walls = [((-0.2, -0.2), (4.2, 0)), ((-0.2, 3), (4.2, 3.2)), ((-0.2, 0), (0, 3)), ((4, 0), (4.2, 3))]
    return [
        *(part("IfcWall", (*low, 0), (*high, 2.8)) for low, high in walls),
        *(part("IfcSlab", (-9, -9, z - 0.2), (9, 9, z)) for z in (0, 3, 6)),
        part("IfcCovering", (0, 0, 2.4), (4, 3, 2.42)),
    ]


@pytest.mark.parametrize("offset", [0.0, 6e6])
@pytest.mark.parametrize(
    ("low", "high", "mounting", "storey"),
    [
        ((0, 0, 0), (1, 0.5, 2), "floor", "Level 1"),
        ((1, 2.8, 1.2), (1.6, 3, 1.9), "wall", "Level 1"),
        ((1, 1, 2.5), (1.6, 1.6, 2.8), "overhead", "Level 1"),
        ((1, 3.05, 1), (1.6, 3.15, 1.6), "wall", "Level 1"),
        ((1, 1, 6), (3, 2, 7.5), "floor", "Roof"),
    ],
    ids=["in a corner", "on a wall", "over a ceiling", "inside a wall", "on the roof"],
)
def test_the_snapshot_shows_the_finding_where_the_camera_says(read, low, high, mounting, storey, offset):
    result, surroundings = finding(low, high, storey=storey, subject={"mounting": mounting}), room()
    for element in (result.component.element, *surroundings):
        element.mesh.vertices[:, :2] += offset
    (topic,) = read([result], surroundings)
    vertices = result.component.element.mesh.vertices
    centre = vertices.mean(axis=0)
    mask = coloured(topic)
    assert mask[pixel_of(topic, centre)]
    assert sum(mask[pixel_of(topic, centre + 0.8 * (corner - centre))] for corner in vertices) >= 6
    assert 0.005 < mask.mean() < 0.3
    above, below = viewpoint(topic).clipping_planes.clipping_plane
    assert (above.direction.z, below.direction.z) == (1, -1)
    assert below.location.z < low[2] < high[2] < above.location.z


def test_a_wall_that_holds_the_finding_is_hidden_in_the_viewpoint(read):
    surroundings = room()
    (topic,) = read([finding((1, 3.05, 1), (1.6, 3.15, 1.6))], surroundings)
    assert ids(viewpoint(topic).components.visibility.exceptions) == {surroundings[1].global_id}


def test_a_finding_deep_in_a_thick_wall_is_seen(read):
    wall = part("IfcWall", (0, 3, 0), (6, 3.8, 3))
    (topic,) = read([finding((2, 3.3, 1.3), (2.5, 3.45, 1.7))], [wall])
    assert coloured(topic).mean() > 0.002


def test_a_scattered_group_is_framed_on_its_worst(read):
    results = [finding((x, y, 0), (x + 1, y + 0.5, 1), mass=50 + x + y) for x in (0, 40, 80) for y in (0, 50)]
    (topic,) = read(results)
    mask = coloured(topic)
    assert mask[pixel_of(topic, np.array([80.5, 50.25, 0.5]))]
    assert mask.mean() > 0.01
    assert len(selected(topic)) == 6
