"""Updating an archive that a team has worked on. bcf-client plays the reviewer and reads the outcome."""

import errno
from pathlib import Path
from zipfile import ZipFile

import bcf.bcfxml
import pytest
from bcf.v2.model import Comment
from conftest import build_clinic
from lxml import etree
from test_bcf import assessment, awkward, finding, updated_archive
from xsdata.models.datatype import XmlDateTime

import ifcseismic
from ifcseismic.archives import pack
from ifcseismic.model.text import Wording
from ifcseismic.outputs.bcf_file import Archive, read_archive
from ifcseismic.outputs.bcf_history import is_closed

SHARED = Path(__file__).resolve().parents[2] / "shared" / "bcf"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the BCF cases are not beside the checkout")
OUT = Path("out/issues.bcf")
GUID = "0a1b2c3d-0000-4000-8000-00000000000"
BOILERS = '[[overrides]]\nselect = "IfcBoiler"\n'
ANCHORED = '[restraints.A]\nkind = "floor"\nfastener = "{}"\ncount = {}\n' + BOILERS + 'Restraint = "A"\n'
SOLVED, WEAK = ANCHORED.format("adhesive-13x114", 8) + 'Mass = "300 kg"', ANCHORED.format("screw-6x49", 4)


def members(path=OUT):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def topics(path=OUT):
    """By GUID: the topic, and the words of its comments."""
    archive = bcf.bcfxml.load(path)
    found = {
        guid: (h.topic, [comment.comment for comment in h.comments]) for guid, h in archive.topics.items()
    }
    archive.close()
    return found


def boilers(path=OUT):
    (found,) = (each for each in topics(path).values() if "Boiler" in each[0].description)
    return found


def review(target=OUT, **changes):
    archive = bcf.bcfxml.load(OUT)
    (handler,) = (h for h in archive.topics.values() if "Boiler" in h.topic.description)
    date = XmlDateTime.from_string("2026-01-01T00:00:00Z")
    note = Comment(
        guid=f"{GUID}{len(handler.comments)}", date=date, author="ana@example.org", comment="Mañana"
    )
    handler.comments = [*handler.comments, note]
    for name, value in changes.items():
        setattr(handler.topic, name, value(getattr(handler.topic, name)) if callable(value) else value)
    archive.save(Path("saved.bcf"))
    archive.close()
    Path("saved.bcf").replace(target)


def assert_valid(content):
    version = etree.fromstring(content["bcf.version"]).get("VersionId")
    schemas = {"bcf": "markup", "bcfv": "visinfo", "version": "version", "bcfp": "project"}
    for name, data in content.items():
        schema = "extensions" if name == "extensions.xml" else schemas.get(name.rpartition(".")[2])
        if schema and SHARED.is_dir():
            etree.XMLSchema(file=str(SHARED / "xsd" / version / f"{schema}.xsd")).assertValid(
                etree.fromstring(data)
            )


@pytest.fixture
def run(check):
    def act(*options, code=0, **settings):
        outcome = check("--formats", "bcf", *options, **settings)
        assert outcome.code == code, outcome.err
        if not code:
            assert_valid(members())
        return outcome

    return act


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_a_topic_is_closed_when_solved_and_reopened_when_back(run, version, monkeypatch):
    run("--bcf-version", version)
    guid, first = boilers()[0].guid, OUT.read_bytes()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "4000000000")
    run()
    assert OUT.read_bytes() == first
    for _ in range(2):
        run(after=SOLVED)
        topic, (comment,) = boilers()
        assert "ASCE 7-22" in comment
        assert (topic.topic_status, comment.partition(". ")[2]) == (
            "Closed",
            "Of its elements: 2 pass.",
        )
    assert "1 reopened" in run().out
    topic, comments = boilers()
    assert (topic.guid, topic.topic_status, len(comments)) == (guid, "ReOpened", 2)
    assert f'VersionId="{version}"'.encode() in members()["bcf.version"]


def test_the_work_of_reviewers_is_kept(run):
    run()
    review(
        assigned_to="luis@example.org",
        topic_status="In Progress",
        title="Calderas",
        priority="Low",
        labels=lambda labels: [*labels, "Fase 2"],
        description=lambda words: f"{words}\nSee drawing 7.",
    )
    foreign = (
        f'<Markup><Topic Guid="{GUID}f"><Title>Leak</Title><CreationDate>2026-01-01T00:00:00</CreationDate>'
        "<CreationAuthor>ana</CreationAuthor><Description>Pipe</Description></Topic></Markup>"
    )
    theirs = {f"{GUID}f/markup.bcf": foreign.encode(), "plans/año.pdf": b"%PDF"}
    OUT.write_bytes(pack(members() | theirs))
    for _ in range(2):
        run(after=WEAK, before='units = "us"')
        topic, comments = boilers()
        assert (topic.assigned_to, topic.topic_status) == ("luis@example.org", "In Progress")
        assert (topic.title, topic.priority) == ("Calderas", "Low")
        assert {"Fase 2", "Fails"} <= set(topic.labels)
        assert "Needs restraint" not in topic.labels
        assert "lbf" in topic.description
        assert (len(comments), comments[0]) == (2, "Mañana")
        assert "See drawing 7." in comments[1]
        assert theirs.items() <= members().items()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"before": 'units = "mks"'}, None),
        ({"after": BOILERS + 'Mass = "890 kg"'}, None),
        ({"after": '[[overrides]]\nselect = "Name=/Caldera.1/"\nExclude = true'}, None),
        ({"after": BOILERS + 'Mass = "1200 kg"'}, "force has grown"),
        ({"after": WEAK}, "no longer the one"),
    ],
)
def test_a_reviewers_closing_holds_while_the_finding_is_unchanged(run, change, cause):
    run()
    review(topic_status="Resuelto")
    run(**change)
    topic, comments = boilers()
    assert topic.topic_status == ("ReOpened" if cause else "Resuelto")
    assert cause in comments[-1] if cause else comments == ["Mañana"]


def test_a_new_element_reopens_a_closed_topic(run):
    run(after='[[overrides]]\nselect = "Name=/Caldera.1/"\nExclude = true')
    review(topic_status="Closed")
    run()
    assert boilers()[0].topic_status == "ReOpened"


def test_a_reviewer_may_reopen_what_was_solved(run):
    run()
    run(after=SOLVED)
    review(topic_status="Open")
    run(after=SOLVED)
    assert boilers()[0].topic_status == "Open"


def test_another_language_changes_no_status(run, monkeypatch):
    run()
    review(topic_status="Closed")
    before = {guid: (topic.topic_status, comments) for guid, (topic, comments) in topics().items()}
    spanish = Wording("mks", {"Restrain {items}": "Anclar {items}", "Needs restraint": "Requiere anclaje"})
    monkeypatch.setattr("ifcseismic.project.settings.Project.wording", spanish)
    run()
    assert {guid: (topic.topic_status, comments) for guid, (topic, comments) in topics().items()} == before
    (topic,) = (topic for topic, _ in topics().values() if "Diésel" in topic.title)
    assert (topic.title[:6], topic.labels[0]) == ("Anclar", "Requiere anclaje")


def test_a_topic_outlives_a_renamed_type_and_storey(run):
    run()
    review()
    guids, model = set(topics()), Path("clinic.ifc").read_text()
    for content in (model.replace("CV 90", "CV 91").replace("Piso", "Nivel"), model):
        Path("clinic.ifc").write_text(content)
        run()
        assert (set(topics()), boilers()[1]) == (guids, ["Mañana"])
        assert ("CV 91" in boilers()[0].title) == (content != model)


def test_what_was_not_checked_is_not_closed(run):
    run()
    for _ in range(2):
        run(after=BOILERS + 'Category = "unknown"')
        topic, (comment,) = boilers()
        assert (topic.topic_status, "could not be checked" in comment) == ("Open", True)


@pytest.mark.parametrize(("name", "status"), [("clinic.ifc", "Closed"), ("other.ifc", "Open")])
def test_missing_elements_are_solved_only_if_their_model_was_given(run, name, status):
    run()
    author = build_clinic()
    for boiler in author.file.by_type("IfcBoiler"):
        author.file.remove(boiler)
    author.write(Path(name))
    run(models=[name])
    assert boilers()[0].topic_status == status


def test_a_named_archive_is_read_and_the_displaced_one_kept(run):
    run()
    review(target=Path("team.bcf"), assigned_to="luis")
    named = Path("team.bcf").read_bytes()
    for _ in range(2):
        run("--bcf", "team.bcf")
    assert (boilers()[0].assigned_to, Path("team.bcf").read_bytes()) == ("luis", named)
    assert not Path("out/earlier").exists()
    review(assigned_to="ana")
    local = OUT.read_bytes()
    assert "issues-1.bcf" in run("--bcf", "team.bcf").out
    assert Path("out/earlier/issues-1.bcf").read_bytes() == local


def test_the_version_changes_only_where_nothing_is_lost(run):
    run("--bcf-version", "3.0")
    run("--bcf-version", "2.1")
    review()
    assert "cannot be converted" in run("--bcf-version", "3.0", code=2).err
    assert "is unknown" in run("--bcf-version", "4", code=2).err


@needs_shared
@pytest.mark.parametrize("case", sorted(SHARED.glob("cases/*.bcf")), ids=lambda path: path.stem)
def test_merging_into_the_cases_of_buildingsmart(run, case):
    run("--bcf", case)
    run(after=SOLVED)
    before, after = members(case), members()
    assert [
        name for name in before if before[name] != after[name] and not name.startswith("extensions.")
    ] == []
    added = [topic for guid, (topic, _) in topics().items() if guid not in topics(case)]
    assert {topic.topic_status.lower() for topic in added} == {"open", "closed"}
    lists = after.get("extensions.xml") or after["extensions.xsd"]
    assert all(
        f"{word}".encode() in lists for t in added for word in (t.topic_status, t.priority, t.topic_type)
    )


def test_awkward_and_large_topics_are_valid_and_settle_in_both_versions():
    crowd = [finding((x, 0, 0), (x + 1, 1, 1), type_name="Many") for x in range(1001)]
    for version in ("2.1", "3.0"):
        run = assessment([*awkward(), *crowd])
        first, _ = updated_archive(Archive(version), run, Wording())
        assert_valid(read_archive(first).members)
        assert updated_archive(read_archive(first), run, Wording())[0] == first


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda m: pack(m)[:-200], "cut short"),
        (lambda m: b"", "cut short"),
        (lambda m: pack(m | {"x/markup.bcf": b"<Markup><Topic"}), "not well-formed"),
        (lambda m: pack(m | {"x/markup.bcf": b"<Markup/>"}), "holds no topic"),
        (lambda m: pack(m | {"bcf.version": b'<Version VersionId="2.0"/>'}), "not 2.1 or 3.0"),
        (lambda m: pack({n: b"<" if n.endswith("bcfv") else d for n, d in m.items()}), "not well-formed"),
        (lambda m: pack(m | {"../x": b""}), "outside its folder"),
    ],
)
def test_a_damaged_archive_is_refused_and_left(run, damage, message):
    run()
    OUT.write_bytes(damaged := damage(members()))
    assert message in run(code=2).err
    assert (OUT.read_bytes(), list(Path("out").iterdir())) == (damaged, [OUT])


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "full"), KeyboardInterrupt()])
@pytest.mark.parametrize("method", ["write_bytes", "replace"])
def test_comments_survive_a_failure_at_any_step(run, monkeypatch, method, failure):
    run()
    review()
    saved, original = OUT.read_bytes(), getattr(Path, method)
    results = ifcseismic.check("clinic.ifc", "project.toml")
    for step in range(3):
        calls = iter(range(99))

        def act(path, argument, calls=calls, step=step):
            assert "Mañana" in boilers()[1]  # what a kill at this moment would leave
            if next(calls) == step:
                raise failure
            return original(path, argument)

        with monkeypatch.context() as patch:
            patch.setattr(Path, method, act)
            with pytest.raises((ifcseismic.InputError, KeyboardInterrupt)):
                results.write("out", ["json", "bcf", "xlsx"])
        assert (OUT.read_bytes(), list(Path("out").iterdir())) == (saved, [OUT])


def test_a_comment_saved_while_topics_are_drawn_is_not_overwritten(run, monkeypatch):
    run()
    monkeypatch.setattr("ifcseismic.cli.terminal.progress", lambda _, done, total: done == 1 and review())
    assert "was saved while" in run(code=2).err
    assert boilers()[1] == ["Mañana"]


def test_the_statuses_that_mean_closed():
    assert all(map(is_closed, ["CLOSED", "Resolved", "Cerrada", "Finished status", "Done"]))
    assert not any(
        map(is_closed, ["Open", "ReOpened", "Unresolved", "Not done", "No resuelto", "Active", ""])
    )
