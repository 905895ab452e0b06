"""The rules that the schemas cannot state.

The source is Documentation/README.md of buildingSMART's BCF-XML, for 2.1 and 3.0. Tests name their section.
"""

import math
from io import BytesIO
from uuid import UUID, uuid5
from zipfile import ZipFile

import pytest
from lxml import etree
from test_bcf import assessment, finding, updated_archive
from test_bcf_update import GUID, SHARED, assert_valid, needs_shared

from ifcseismic.archives import add, pack, xml_bytes
from ifcseismic.model.text import Wording
from ifcseismic.outputs.bcf_file import Archive, read_archive

both_versions = pytest.mark.parametrize("version", ["2.1", "3.0"])


def cabinets(count):
    return [finding((2 * x, 1, 0), (2 * x + 1, 1.5, 1)) for x in range(count)]


def updated(archive, results):
    """`archive` is a version, or one that a reviewer saves with the edits made to its trees."""
    if isinstance(archive, str):
        archive = Archive(archive)
    else:
        edits = {f"{markup.folder}/markup.bcf": xml_bytes(markup.root) for markup in archive.markups}
        archive = read_archive(pack(archive.members | edits))
    run = assessment(results) if isinstance(results, list) else results
    archive = read_archive(updated_archive(archive, run, Wording())[0])
    assert_valid(archive.members)
    return archive


def views(archive):
    """By GUID, the viewpoint file and the snapshot of each viewpoint of the only topic."""
    (markup,) = archive.markups
    return {
        entry.get("Guid"): tuple(
            archive.members[f"{markup.folder}/{entry.findtext(tag)}"] for tag in ("Viewpoint", "Snapshot")
        )
        for entry in markup.viewpoints
    }


def member(archive, name):
    return f"{archive.markups[0].folder}/{name}"


@pytest.mark.parametrize(("version", "pixels"), [("2.1", 800), ("3.0", 600)])
def test_the_field_of_view_is_horizontal_in_2_1_and_vertical_in_3_0(version, pixels):
    """PerspectiveCamera. The snapshot is 800 by 600 pixels, and 45 degrees high."""
    ((viewpoint, _),) = views(updated(version, cabinets(1))).values()
    angle = math.radians(float(etree.fromstring(viewpoint).findtext("PerspectiveCamera/FieldOfView")))
    assert math.tan(angle / 2) == pytest.approx(pixels / 600 * math.tan(math.pi / 8), rel=1e-5)


def test_every_folder_has_an_entry():
    """Encoding guide, on directory entries. Most of buildingSMART's own cases lack them."""
    archive = updated("2.1", cabinets(1))
    archive.members = {name: data for name, data in archive.members.items() if not name.endswith("/")}
    archive.members["Documents/site/plan.pdf"] = b"%PDF"
    folders = {name for name in updated(archive, cabinets(1)).members if name.endswith("/")}
    assert folders == {member(archive, ""), "Documents/", "Documents/site/"}


@pytest.mark.parametrize("encoding", ["utf-8", "cp437"])
def test_a_document_keeps_the_name_that_its_reference_gives(encoding):
    """DocumentReference. Some programs write names in UTF-8 and leave the ZIP's flag for that unset."""
    name = "año.pdf".encode(encoding)
    blank = "#" * len(name)
    data = pack(updated("2.1", []).members | {blank: b"%PDF"}).replace(blank.encode(), name)
    assert ZipFile(BytesIO(updated_archive(read_archive(data), assessment([]), Wording())[0])).read("año.pdf")


@needs_shared
def test_we_join_the_authors_that_the_team_allows():
    """In markup.xsd of 2.1 an author is a UserIdType, which the case MaximumInformation restricts."""
    case = read_archive((SHARED / "cases" / "v21-maximum-information.bcf").read_bytes())
    lists = etree.fromstring(updated(case, cabinets(1)).members["extensions.xsd"])
    assert "ifcseismic" in lists.xpath("//*[@name='UserIdType']//@value")


@both_versions
def test_what_a_viewer_adds_to_the_header_is_kept(version):
    """Header: a file may have a date, a reference and a storey."""
    results = cabinets(1)
    archive = updated(version, results)
    (ours,) = archive.markups[0].root.iterfind("Header//File")
    add(ours, "Date", "2026-01-01T00:00:00Z")
    theirs = add(ours.getparent(), "File", IfcSpatialStructureElement="1" * 22)
    add(theirs, "Filename", "frame.ifc")
    add(theirs, "Reference", "https://example.org/frame.ifc")
    before = etree.tostring(archive.markups[0].root.find("Header"))
    assert etree.tostring(updated(archive, results).markups[0].root.find("Header")) == before


@both_versions
def test_another_view_has_another_guid(version):
    """Viewpoints: they are immutable."""
    results = cabinets(2)
    first = updated(version, results[:1])
    before, after = views(first), views(updated(first, results))
    assert (len(after), before.keys() & after.keys()) == (1, set())


@both_versions
def test_a_comment_keeps_the_view_that_it_was_made_on(version):
    """Viewpoints, and Topic folder structure: one is still named viewpoint.bcfv, and it is today's."""
    results = cabinets(2)
    archive = updated(version, results[:1])
    before, markup = views(archive), archive.markups[0]
    if version == "2.1":
        markup.topic.addnext(comment := etree.Element("Comment", Guid=f"{GUID}1"))
    else:
        markup.topic.find("Viewpoints").addprevious(comments := etree.Element("Comments"))
        comment = add(comments, "Comment", Guid=f"{GUID}1")
    for tag, value in (("Date", "2026-01-01T00:00:00Z"), ("Author", "ana"), ("Comment", "This one")):
        add(comment, tag, value)
    add(comment, "Viewpoint", Guid=next(iter(before)))
    for _ in range(2):
        archive = updated(archive, results)
        today, *earlier = views(archive).items()
        assert dict(earlier) == before
        assert today[1] == tuple(
            archive.members[member(archive, n)] for n in ("viewpoint.bcfv", "snapshot.png")
        )
        assert len(archive.markups[0].comments) == 2
    archive = updated(archive, results[:1])
    assert (views(archive), archive.markups[0].viewpoints[0].findtext("Viewpoint")) == (
        before,
        "viewpoint.bcfv",
    )


@pytest.mark.parametrize("count", [1, 2])
def test_a_snapshot_that_a_reviewer_drew_on_is_kept(count):
    results = cabinets(2)
    archive = updated("2.1", results[:1])
    archive.members[member(archive, "snapshot.png")] = b"with an arrow"
    assert b"with an arrow" in [snapshot for _, snapshot in views(updated(archive, results[:count])).values()]


def test_a_topic_stored_with_one_guid_for_every_view_is_followed():
    """As release 0.1 wrote it: the stamp has only marks, and the viewpoint's GUID comes from its name."""
    results = cabinets(2)
    archive = updated("2.1", results[:1])
    markup, name = archive.markups[0], member(archive, "viewpoint.bcfv")
    (entry,), guid = markup.viewpoints, str(uuid5(UUID(markup.guid), "viewpoint"))
    archive.members[name] = archive.members[name].replace(entry.get("Guid").encode(), guid.encode())
    entry.set("Guid", guid)
    words, _, marks = markup.get("Description").removesuffix("]").rpartition(" ")
    plain = [mark for mark in marks.split(".") if mark[0] in "0123456789abcdef"]
    markup.put("Description", f"{words} {'.'.join(plain)}]")
    markup.topic.set("TopicStatus", "Closed")
    assert updated(archive, results[:1]).markups[0].status == "Closed"
    assert updated(archive, results).markups[0].status == "ReOpened"
