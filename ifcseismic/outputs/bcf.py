"""Writes the topics of a run into a BCF archive: a new one, or one that the team has worked on."""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import cached_property
from uuid import uuid5

from lxml import etree

from ifcseismic.archives import legal, xml_bytes
from ifcseismic.model.text import Text, Wording, listing, text
from ifcseismic.outputs import bcf_history as history
from ifcseismic.outputs.bcf_file import AUTHOR, MARKUP, Archive, Markup
from ifcseismic.outputs.bcf_history import Known, mark
from ifcseismic.outputs.bcf_lists import CLOSED, OPEN, REOPENED, TYPE, add_root_files, extend_lists, spelling
from ifcseismic.outputs.bcf_viewpoints import GLOBAL_ID, Painter
from ifcseismic.outputs.topics import PRIORITIES, Topic

_OUTCOMES = {
    "new": text("new"),
    "kept": text("still open"),
    "reopened": text("reopened"),
    "closed": text("closed as solved"),
    "moved": text("closed, as their findings go on in other topics"),
    "respected": text("closed by a reviewer, though the finding stands"),
    "unconfirmed": text("left open, as this run could not check them"),
}


def updated_archive(
    archive: Archive, painter: Painter, wording: Wording, progress: Callable[[int, int], None] | None = None
) -> tuple[bytes, Text]:
    """The bytes of `issues.bcf`, and a tally. It edits `archive`, and raises DamageError if it cannot.

    `progress` is told how many topics are done, and of how many.
    """
    assessment, topics = painter.assessment, painter.topics
    add_root_files(archive, assessment.files)
    known = history.known_topics(archive, topics)
    pairs = history.continued(topics, known)
    tally: Counter[str] = Counter()
    editor = _Editor(archive, wording, painter)
    for index, topic in enumerate(topics):
        fate = editor.renew(pairs[index], topic, index) if index in pairs else editor.create(topic, index)
        tally[fate] += 1
        if progress:
            progress(index + 1, len(topics))
    paired = {each.markup for each in pairs.values()}
    tally.update(editor.end(each) for each in known if each.markup not in paired and not each.solved)
    extend_lists(archive, [wording.say(priority) for priority in PRIORITIES])
    counts = [
        text("{count} {fate}", count=tally[key], fate=words) for key, words in _OUTCOMES.items() if tally[key]
    ]
    summary = text("BCF topics: {counts}.", counts=listing(counts or [text("none")], "; "))
    return archive.packed(), summary


def _now() -> datetime:
    try:
        return datetime.fromtimestamp(int(os.environ["SOURCE_DATE_EPOCH"]), UTC)
    except (KeyError, ValueError, OverflowError, OSError):
        return datetime.now(UTC)


def _one_line(words: str) -> str:
    return " ".join(legal(words).split())


def _is_ours(found: str, value: str, ours: Sequence[str]) -> bool:
    """Without marks, only what we would write today is."""
    return not found.strip() or mark(found) in (ours or [mark(value)])


class _Editor:
    """Each public method returns a key of _OUTCOMES, or nothing if it left the topic as it was."""

    def __init__(self, archive: Archive, wording: Wording, painter: Painter) -> None:
        self._archive = archive
        self._assessment = assessment = painter.assessment
        self._topics = painter.topics
        self._holders: dict[str, Markup] = {}  # by GlobalId, today's topic
        self._say = wording.say
        self._painter = painter
        self._statuses = spelling(archive)
        self._date = _now().isoformat(timespec="seconds")
        self._taken = {markup.guid for markup in archive.markups}
        self._taken |= {name.partition("/")[0].lower() for name in archive.members}
        projects = {
            f.name: f.project_id if GLOBAL_ID.fullmatch(f.project_id) else None for f in assessment.files
        }
        self._models = dict(sorted(projects.items()))

    @cached_property
    def _fates(self) -> dict[str, str]:
        return history.fates_of(self._assessment, self._topics)

    @cached_property
    def _files(self) -> set[str]:
        """The models and the surveys."""
        names = {*self._models, *(result.component.element.file for result in self._assessment.results)}
        return set(map(legal, names))

    def create(self, topic: Topic, index: int) -> str:
        guid = topic.guid
        while str(guid) in self._taken:
            guid = uuid5(guid, "again")
        self._taken.add(str(guid))
        markup = self._archive.new_markup(str(guid))
        markup.topic.set("TopicType", TYPE)
        markup.topic.set("TopicStatus", self._statuses[OPEN])
        markup.put("CreationDate", self._date)
        markup.put("CreationAuthor", AUTHOR)
        self._holders |= dict.fromkeys(history.ids_of(topic), markup)
        self._fill(markup, topic, index, (), set())
        markup.put("Index", str(index + 1))
        self._store(markup)
        return "new"

    def renew(self, known: Known, topic: Topic, index: int) -> str:
        markup, outcome = known.markup, "kept"
        before = etree.tostring(markup.root)
        self._holders |= dict.fromkeys(history.ids_of(topic), markup)
        shown = history.shown_ids(topic)
        pending = set() if known.solved else history.pending_ids(known, self._fates, self._files) - shown
        if history.is_closed(markup.status):
            cause = history.worsening(known, topic, history.stamp_of(topic, markup.guid, ()))
            if cause is None:
                return "respected"  # left whole, as the record of what the reviewer accepted
            markup.topic.set("TopicStatus", self._statuses[REOPENED])
            self._comment(markup, cause)
            outcome = "reopened"
        elif known.elements and (now := shown | pending) != known.elements:
            change = text(
                "Elements that have joined this topic: {joined}. Elements that have left it: {left}.",
                joined=len(now - known.elements),
                left=len(known.elements - now),
            )
            self._comment(markup, change)
        elif known.solved or (known.stamp and known.stamp.state != history.OPEN):
            self._comment(markup, text("It was checked again, and the finding stands."))
        self._fill(markup, topic, index, known.stamp.marks if known.stamp else (), pending)
        changed = etree.tostring(markup.root) != before
        markup.put("Index", str(index + 1))
        self._store(markup, changed=changed)
        return outcome

    def end(self, known: Known) -> str:
        state, comment = history.ending(known, self._fates, self._files, self._assessment.code_title)
        markup, solved = known.markup, state == history.SOLVED
        closed = history.is_closed(markup.status)
        if closed and not solved:
            return ""
        description, stamp = history.split_description(markup)
        stamp = stamp or history.Stamp(
            history.OPEN, markup.guid.replace("-", "")[:12], "0", 0, (mark(markup.guid),)
        )
        heirs = {self._holders[each] for each in known.elements if solved and each in self._holders}
        if stamp.state != state:
            for heir in sorted(heirs, key=lambda each: each.guid):
                markup.relate(heir.guid)
                heir.relate(markup.guid)
                self._store(heir)
            if solved and not closed:
                markup.topic.set("TopicStatus", self._statuses[CLOSED])
            self._comment(markup, comment, state)
            markup.put("Description", f"{description}\n{stamp._replace(state=state)}")
            self._store(markup, changed=True)
        return "moved" if heirs else "closed" if solved else "unconfirmed"

    def _fill(self, markup: Markup, topic: Topic, index: int, ours: Sequence[str], pending: set[str]) -> None:
        """`ours` marks the texts that we wrote last time; any other is a reviewer's, and is kept."""
        fields = {
            "Title": _one_line(self._say(topic.title)),
            "Priority": self._say(PRIORITIES[topic.priority]),
        }
        labels = list(filter(None, (_one_line(self._say(label)) for label in topic.labels)))
        fields = {tag: value for tag, value in fields.items() if _is_ours(markup.get(tag), value, ours)}
        waiting = text(
            "Earlier elements that stay in this topic, as this run could not check them: {count}. They have "
            "a viewpoint of their own.",
            count=len(pending),
        )
        description = "\n".join(map(self._say, (*topic.description, *[waiting] * bool(pending))))
        stamp = history.stamp_of(topic, markup.guid, (*fields.values(), description, *labels), pending)
        for tag, value in fields.items():
            markup.put(tag, value)
        markup.put_labels(
            dict.fromkeys(labels + [label for label in markup.labels if mark(label) not in ours])
        )
        earlier, _ = history.split_description(markup)
        # A description that is merely cut short, as some servers do, holds nothing of a reviewer's.
        if mark(earlier) not in ours and not _one_line(f"{description} {stamp}").startswith(
            _one_line(earlier)
        ):
            self._comment(
                markup,
                text("The description was renewed. It had been edited to read:\n{words}", words=earlier),
            )
        markup.put("Description", f"{description}\n{stamp}")
        surveys = {result.component.element.file for result in topic.results} - self._models.keys()
        awaited = history.awaited(markup, self._files) if pending else set()
        markup.put_files(self._models | dict.fromkeys(sorted(surveys | awaited)))
        self._painter.paint(self._archive, markup, topic, index, sorted(pending))

    def _comment(self, markup: Markup, comment: Text, state: str = history.OPEN) -> None:
        markup.add_comment(self._say(comment), self._date, state)

    def _store(self, markup: Markup, *, changed: bool = False) -> None:
        if changed:
            markup.put("ModifiedDate", self._date)
            markup.put("ModifiedAuthor", AUTHOR)
        self._archive.members[f"{markup.folder}/{MARKUP}"] = xml_bytes(markup.root)
