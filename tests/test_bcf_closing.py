"""Ways in which a topic could end closed over a finding, or a reviewer's work be dropped."""

from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree
from test_bcf import assessment, finding, updated_archive
from test_bcf_standard import both_versions, cabinets, member, updated, views
from test_bcf_update import ANCHORED, GUID, OUT, boilers, members, review, run  # noqa: F401

from ifcseismic.archives import add, pack, xml_bytes
from ifcseismic.model.element import ModelFile
from ifcseismic.model.priority import Priority
from ifcseismic.model.text import Wording
from ifcseismic.outputs.bcf_file import read_archive
from ifcseismic.outputs.bcf_history import contributions, is_closed


def now(status, result):
    return result._replace(verdict=replace(result.verdict, status=status))


def status(archive):
    (markup,) = archive.markups
    return markup.status


def closed(archive):
    archive.markups[0].topic.set("TopicStatus", "Closed")
    return archive


def cut_short(archive):
    archive.markups[0].put("Description", archive.markups[0].get("Description")[:40])
    return archive


def test_a_finding_that_is_back_reopens_a_topic_whose_description_was_cut_short():
    (cabinet,) = cabinets(1)
    archive = updated("2.1", [cabinet])
    for _ in range(2):
        archive = cut_short(updated(archive, [now("pass", cabinet)]))
        assert (status(archive), len(archive.markups[0].comments)) == ("Closed", 1)
    archive = cut_short(updated(archive, [cabinet]))
    assert status(archive) == "ReOpened"
    assert status(updated(closed(archive), [cabinet])) == "Closed"


@pytest.mark.parametrize(("count", "expected"), [(1, "Closed"), (2, "ReOpened")])
def test_a_new_element_reopens_a_topic_that_was_exported_without_viewpoints(count, expected):
    results = cabinets(2)
    archive = closed(updated("2.1", results[:1]))
    archive.markups[0].root.remove(archive.markups[0].viewpoints[0])
    assert status(updated(archive, results[:count])) == expected


def test_a_selection_that_a_reviewer_changed_closes_nothing():
    first, second = cabinets(2)
    archive = updated("2.1", [first, second])
    root = etree.fromstring(archive.members[name := member(archive, "viewpoint.bcfv")])
    (node,) = root.iterfind(f"Components/Selection/*[@IfcGuid='{second.component.element.global_id}']")
    node.getparent().remove(node)
    archive.members[name] = xml_bytes(root)
    assert status(updated(archive, [now("pass", first), now("not_checked", second)])) == "Open"


def test_our_viewpoint_is_found_behind_a_reviewers_when_a_server_gave_it_another_guid():
    results = cabinets(2)
    archive = closed(updated("2.1", results))
    (ours,) = archive.markups[0].viewpoints
    ours.set("Guid", f"{GUID}1")
    ours.addprevious(theirs := etree.Element("Viewpoints", Guid=f"{GUID}2"))
    add(theirs, "Viewpoint", "theirs.bcfv")
    ((archive.members[member(archive, "theirs.bcfv")], _),) = views(updated("2.1", results[:1])).values()
    assert status(updated(archive, results)) == "Closed"
    assert status(updated(archive, results[1:])) == "Closed"


@both_versions
def test_an_element_that_could_not_be_checked_stays_in_its_topic(version):
    first, second = cabinets(2)
    archive = updated(version, [first, second])
    for _ in range(2):
        archive = updated(archive, [first, now("not_checked", second)])
        assert "could not check them: 1." in archive.markups[0].get("Description")
    archive = updated(archive, [now("pass", first), now("not_checked", second)])
    assert status(archive) == "Open"
    assert status(updated(archive, [now("pass", first), now("pass", second)])) == "Closed"


def test_an_element_without_a_global_id_is_not_taken_for_removed():
    (cabinet,) = cabinets(1)
    cabinet.component.element.global_id = ""
    assert status(updated(updated("2.1", [cabinet]), [now("not_checked", cabinet)])) == "Open"


def of_models(**results):
    for name, result in results.items():
        result.component.element.file = name
    files = [ModelFile(name, elements=[result.component.element]) for name, result in results.items()]
    return replace(assessment(list(results.values())), files=files)


def test_runs_on_one_model_do_not_close_the_findings_of_another():
    first, second = cabinets(2)
    archive = updated("2.1", of_models(a=first, b=second))
    for result in (first, first, now("pass", first)):
        archive = updated(archive, of_models(a=result))
    assert (status(archive), archive.markups[0].files) == ("Open", {"a", "b"})
    assert status(updated(archive, of_models(a=now("pass", first), b=now("pass", second)))) == "Closed"


def test_a_renamed_model_is_not_waited_for():
    first, second, other = cabinets(3)
    archive = updated(
        updated("2.1", of_models(a=first, b=second)), of_models(a2=first, b2=now("pass", other))
    )
    assert archive.markups[0].files == {"a2", "b2"}
    assert "could not check" not in archive.markups[0].get("Description")


@both_versions
def test_a_topic_whose_elements_moved_is_not_called_solved_and_points_to_them(version):
    first, second = finding(type_name="A"), finding(type_name="B")
    archive = updated(version, [first, second])
    merged = assessment([first, second._replace(component=replace(second.component, type_name="A"))])
    data, summary = updated_archive(archive, merged, Wording())
    assert "solved" not in str(summary)
    markups = {markup.status: markup for markup in updated(read_archive(data), merged).markups}
    for one, other in (("Closed", "Open"), ("Open", "Closed")):
        assert markups[one].topic.xpath(".//RelatedTopic/@Guid") == [markups[other].guid]
    assert contributions(read_archive(data)) == set()


def test_a_weaker_detail_reopens_a_closed_topic(run):  # noqa: F811
    run(after=ANCHORED.format("screw-6x49", 6))
    review(topic_status="Closed")
    run(after=ANCHORED.format("screw-6x49", 4))
    topic, comments = boilers()
    assert (topic.topic_status, "utilisation has grown" in comments[-1]) == ("ReOpened", True)


def test_a_reviewers_priority_outlasts_a_run_that_agrees_with_it():
    (cabinet,) = cabinets(1)
    archive = updated("2.1", [cabinet])
    archive.markups[0].put("Priority", "Critical")
    urgent = {cabinet.component.element: Priority("critical", "high", "high", "high", "simple", None, ())}
    archive = updated(archive, replace(assessment([cabinet]), priorities=urgent))
    assert updated(archive, [cabinet]).markups[0].get("Priority") == "Critical"


@pytest.mark.parametrize(
    "words", ["Parcialmente resuelto", "Casi terminado", "Almost done", "Un-resolved", "Sin ser aprobado"]
)
def test_a_status_that_is_short_of_closed(words):
    assert not is_closed(words)


NOTE = "<Date>2026-01-01T00:00:00Z</Date><Author>{}</Author><Comment>No</Comment>"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<Title>", "<ReferenceLink>https://example.org/rfi/7</ReferenceLink><Title>"),
        ("</Topic>", f'<RelatedTopic Guid="{GUID}1"/></Topic>'),
        ("</Topic>", "<DocumentReference><Description>Plan</Description></DocumentReference></Topic>"),
        ("</Filename>", "</Filename><Reference>https://example.org/a.ifc</Reference>"),
        ('TopicType="Issue"', 'TopicType="Request"'),
        (
            "</Topic>",
            f'</Topic><Comment Guid="{GUID}1">{NOTE.format("ifcseismic")}'
            "<ModifiedAuthor>ana</ModifiedAuthor></Comment>",
        ),
        ("IEND", "IEND, and an arrow"),
    ],
    ids=["link", "related topic", "document", "header", "type", "edited comment", "snapshot"],
)
def test_no_kind_of_work_is_dropped_for_another_archive_or_version(run, old, new):  # noqa: F811
    run()
    Path("team.bcf").write_bytes(OUT.read_bytes())
    OUT.write_bytes(saved := pack({n: d.replace(old.encode(), new.encode()) for n, d in members().items()}))
    assert "cannot be converted" in run("--bcf-version", "3.0", code=2).err
    run("--bcf", "team.bcf")
    assert Path("out/earlier/issues-1.bcf").read_bytes() == saved


def test_a_comment_in_the_words_of_an_earlier_one_is_not_dropped(run):  # noqa: F811
    run()
    review()
    Path("team.bcf").write_bytes(OUT.read_bytes())
    review()
    assert "issues-1.bcf" in run("--bcf", "team.bcf").out
