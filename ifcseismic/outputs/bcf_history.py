"""What an earlier topic was about, which of today's it is, and what has become of its components."""

import hashlib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ifcseismic.archives import Node, legal
from ifcseismic.model.results import STATUSES, Assessment
from ifcseismic.model.text import Quantity, Text, listing, text
from ifcseismic.outputs.bcf_file import AUTHOR, MARKUP, Archive, Markup, guid_of, is_bare
from ifcseismic.outputs.bcf_lists import TYPE
from ifcseismic.outputs.bcf_viewpoints import is_guid, listed_id
from ifcseismic.outputs.bcf_views import selections, untouched_files
from ifcseismic.outputs.topics import Topic, elements_of, shown_with

OPEN, SOLVED, UNCONFIRMED = "open", "solved", "unconfirmed"
GROWTH = 1.05  # of the design force or the utilisation, beyond which a closed finding is no longer the same

_ELEMENTS, _UTILISATION = "s", "u"  # begin the marks that are not of a text
_MOST_UTILISATION = 999.0  # stands for no capacity at all
_STAMP = re.compile(r"\s*\[ifcseismic 1\s+(\w+)\s+(\w+)\s+(\w+)\s+(\d{1,15})\s+([\w.]+)\]")
_CLOSED = re.compile(
    r"closed|resolved|solved|done|fixed|finished|completed?|approved|accepted|rejected|cancell?ed|void|ignored"
    r"|(cerrad|resuelt|solucionad|hech|terminad|finalizad|completad|aprobad|aceptad|rechazad|cancelad|anulad)[oa]"
)
_SHORT_OF = re.compile("not?|non|un|be|partly|partially|almost|nearly|sin|ser|casi|parcial(mente)?")
_ROOT_FILES = re.compile(r"bcf\.version|project\.bcfp|extensions\.x\w+")
_FATES = {
    "pass": text("pass"),
    "exempt": text("are exempt"),
    "excluded": text("are excluded from the checks"),
    "gone": text("are no longer in the models"),
    "elsewhere": text("are now in another topic"),
}


class Stamp(NamedTuple):
    """The last line of a description. Servers keep that, where they may drop a file or an element of ours."""

    state: str
    key: str  # of the topic's group, which outlasts a GUID taken over from another
    finding: str
    force: int  # the greatest, in N
    marks: tuple[str, ...]  # of its GUID and of each text as we wrote it, to tell what a reviewer changed

    def tagged(self, letter: str) -> str:
        """Empty if the stamp has no such mark, as those of release 0.1."""
        return next((each[1:] for each in self.marks if each.startswith(letter)), "")

    def __str__(self) -> str:
        return f"[ifcseismic 1 {self.state} {self.key} {self.finding} {self.force} {'.'.join(self.marks)}]"


class Known(NamedTuple):
    """An earlier topic of ours."""

    markup: Markup
    stamp: Stamp | None  # None if someone has deleted it
    elements: set[str]  # empty if its viewpoints no longer tell
    solved: bool  # as we last left it


def mark(words: str) -> str:
    return hashlib.sha256("".join(legal(words).casefold().split()).encode()).hexdigest()[:5]


def _digest(elements: Iterable[str]) -> str:
    return hashlib.sha256(" ".join(sorted(elements)).encode()).hexdigest()[:8]


def _utilisation(topic: Topic) -> float:
    checks = (check for result in topic.results if (check := result.verdict.governing))
    return min(max((check.severity for check in checks), default=0), _MOST_UTILISATION)


def stamp_of(topic: Topic, guid: str, texts: Sequence[str], pending: Iterable[str] = ()) -> Stamp:
    forces = (demand.horizontal.value for result in topic.results if (demand := result.verdict.demand))
    finding = mark(f"{topic.key.finding}/{topic.key.category}/{topic.key.problem}")
    marks = (
        *map(mark, (guid, *texts)),
        _ELEMENTS + _digest(shown_ids(topic).union(pending)),
        f"{_UTILISATION}{100 * _utilisation(topic):.0f}",
    )
    return Stamp(OPEN, _key(topic), finding, round(max(forces, default=0)), marks)


def _key(topic: Topic) -> str:
    return topic.guid.hex[:12]


def split_description(markup: Markup) -> tuple[str, Stamp | None]:
    """Its words, and its stamp. That of a copied topic does not fit the new GUID."""
    description = markup.get("Description")
    for match in _STAMP.finditer(description):
        stamp = Stamp(match[1], match[2], match[3], int(match[4]), tuple(match[5].split(".")))
        if stamp.marks[0] == mark(markup.guid):
            return description.replace(match[0], ""), stamp
    return description, None


def is_closed(status: str) -> bool:
    bare = unicodedata.normalize("NFKD", status.casefold()).encode("ascii", "ignore").decode()
    words = re.findall("[a-z]+", bare)
    return any(map(_CLOSED.fullmatch, words)) and not any(map(_SHORT_OF.fullmatch, words))


def ids_of(topic: Topic) -> set[str]:
    return {listed_id(element) for result in topic.results for element in elements_of(result.component)}


def shown_ids(topic: Topic) -> set[str]:
    """With the columns and exits that its components endanger."""
    return {listed_id(element) for result in topic.results for element in shown_with(result)}


def known_topics(archive: Archive, topics: Sequence[Topic]) -> list[Known]:
    current = {str(topic.guid) for topic in topics}
    found = []
    for markup in archive.markups:
        description, stamp = split_description(markup)
        bare = markup.get("CreationAuthor") == AUTHOR and not _STAMP.search(description)
        if is_guid(markup.guid) and (stamp or bare or markup.guid in current):
            found.append(Known(markup, stamp, _elements(archive, markup, stamp), _was_solved(markup, stamp)))
    return found


def _elements(archive: Archive, markup: Markup, stamp: Stamp | None) -> set[str]:
    digest = stamp.tagged(_ELEMENTS) if stamp else ""
    return next((ids for ids in selections(archive, markup) if not digest or _digest(ids) == digest), set())


def _was_solved(markup: Markup, stamp: Stamp | None) -> bool:
    """Without a stamp, the GUID of our last comment tells."""
    if stamp:
        return stamp.state == SOLVED
    ours = [
        (comment.findtext("Date", ""), number, state)
        for number, comment in enumerate(markup.comments)
        for state in (OPEN, SOLVED, UNCONFIRMED)
        if markup.is_signed(comment, state)
    ]
    return bool(ours) and max(ours)[2] == SOLVED


def continued(topics: Sequence[Topic], known: Sequence[Known]) -> dict[int, Known]:
    """By the index of today's topic: that of the same group, else the ended one that shares most elements."""
    by_key = {
        each.stamp.key if each.stamp else each.markup.guid.replace("-", "")[:12]: each for each in known
    }
    pairs = {index: by_key.pop(_key(topic)) for index, topic in enumerate(topics) if _key(topic) in by_key}
    ended = list(by_key.values())
    holders = defaultdict(list)
    for number, each in enumerate(ended):
        for global_id in each.elements:
            holders[global_id].append(number)
    shared = Counter(
        (index, number)
        for index, topic in enumerate(topics)
        if holders and index not in pairs
        for global_id in ids_of(topic)
        for number in holders.get(global_id, ())
    )
    taken = set()
    for index, number in sorted(shared, key=lambda pair: (ended[pair[1]].solved, -shared[pair], pair)):
        if index not in pairs and number not in taken:
            pairs[index] = ended[number]
            taken.add(number)
    return pairs


def worsening(known: Known, topic: Topic, now: Stamp) -> Text | None:
    """Why a closed topic does not cover today's finding; None if it does."""
    was = known.stamp
    if known.solved:
        return text("Reopened: the finding has come back.")
    if was and was.finding != now.finding:
        return text("Reopened: the finding is no longer the one that was closed.")
    if known.elements and (added := shown_ids(topic) - known.elements):
        return text(
            "Reopened: it has elements that it lacked when it was closed ({count}).", count=len(added)
        )
    if was and not known.elements and was.tagged(_ELEMENTS) not in ("", now.tagged(_ELEMENTS)):
        return text("Reopened: its elements are no longer those that it had when it was closed.")
    return _growth(was, now) if was else None


def _growth(was: Stamp, now: Stamp) -> Text | None:
    if now.force > GROWTH * was.force + 1:
        return text(
            "Reopened: the design force has grown from {old} to {new}.",
            old=Quantity(was.force, "force"),
            new=Quantity(now.force, "force"),
        )
    old, new = was.tagged(_UTILISATION), now.tagged(_UTILISATION)
    if old.isdecimal() and float(new) > max(GROWTH * float(old) + 1, 100):
        return text("Reopened: the utilisation has grown from {old} % to {new} %.", old=old, new=new)
    return None


def fates_of(assessment: Assessment, topics: Sequence[Topic]) -> dict[str, str]:
    """By GlobalId; the worst, where files repeat one."""
    fates = {
        listed_id(item.element): "beside" if item.reason in ("structure", "door") else "excluded"
        for item in assessment.excluded
    }
    for component, verdict in sorted(assessment.results, key=lambda r: -STATUSES.index(r.verdict.status)):
        fates |= dict.fromkeys(map(listed_id, elements_of(component)), verdict.status)
    return fates | {global_id: "elsewhere" for topic in topics for global_id in ids_of(topic)}


def awaited(markup: Markup, files: set[str]) -> set[str]:
    """The models of a topic that this run was not given. As many new names are taken for a renaming."""
    absent = markup.files - files
    return absent if len(absent) > len(files - markup.files) else set()


def pending_ids(known: Known, fates: Mapping[str, str], files: set[str]) -> set[str]:
    """Its elements of which this run cannot tell whether they still have the finding."""
    unknown = ("not_checked", "gone") if awaited(known.markup, files) else ("not_checked",)
    return {global_id for global_id in known.elements if fates.get(global_id, "gone") in unknown}


def ending(known: Known, fates: Mapping[str, str], files: set[str], code: Text) -> tuple[str, Text]:
    """The state of a topic that has no finding today, and the comment. Not checked is not solved."""
    counts = Counter(fates.get(global_id, "gone") for global_id in known.elements)
    if set(counts) == {"beside"}:  # else those are only what the components endangered
        counts = Counter(excluded=counts["beside"])
    absent = sorted(known.markup.files - files)
    if counts["not_checked"]:
        return UNCONFIRMED, text(
            "Left open: some of its elements ({count}) could not be checked in this run. The results say "
            "why.",
            count=counts["not_checked"],
        )
    if not counts or (counts["gone"] and (absent or not known.markup.files)):
        return UNCONFIRMED, text(
            "Left open: its elements were not found, but they may be in a model that this run was not given. "
            "Close it if they were removed."
        )
    parts = listing(
        (text("{count} {fate}", count=counts[f], fate=words) for f, words in _FATES.items() if counts[f]),
        "; ",
    )
    return SOLVED, text(
        "Under {code} this finding has ended. Of its elements: {fates}.", code=code, fates=parts
    )


def contributions(archive: Archive) -> set[tuple[str, ...]]:
    """All that people, and not this program, have put into an archive."""
    found: set[tuple[str, ...]] = set()
    ours = set()
    states = {
        markup.guid: stamp.state for markup in archive.markups if (stamp := split_description(markup)[1])
    }
    for markup in archive.markups:
        found |= {(markup.guid, " ".join(words.split())) for words in _said(markup) if words}
        for other in map(guid_of, markup.topic.iter("RelatedTopic")):
            ends = states.get(markup.guid), states.get(other)
            if None in ends or SOLVED not in ends:  # else we linked a topic to its successor
                found.add((markup.guid, other))
        ours |= {
            f"{markup.folder}/{MARKUP}",
            *(untouched_files(archive, markup) if is_guid(markup.guid) else ()),
        }
    for name, content in archive.members.items():
        if not (name in ours or name.endswith("/") or _ROOT_FILES.fullmatch(name)):
            found.add((name.rpartition("/")[0].lower(), hashlib.sha256(content).hexdigest()))
    return found


def _said(markup: Markup) -> Iterator[str]:
    description, stamp = split_description(markup)
    texts = (markup.get("Title"), markup.get("Priority"), description, *markup.labels)
    yield from (words for words in texts if not stamp or mark(words) not in stamp.marks)
    yield from map(markup.get, ("AssignedTo", "DueDate", "Stage"))
    for comment in markup.comments:
        if comment.findtext("Author") != AUTHOR or comment.find("ModifiedAuthor") is not None:
            yield f"{guid_of(comment)} {comment.findtext('Comment', '')}"
    yield from map(_words, markup.topic.iter("ReferenceLink", "BimSnippet", "DocumentReference"))
    yield from (_words(file) for file in markup.root.iterfind("Header//File") if not is_bare(file))
    if (kind := markup.topic.get("TopicType", "")) != TYPE:
        yield kind
    usual = ("closed",) if stamp and stamp.state == SOLVED else ("open", "reopened")
    if not stamp or markup.status.casefold() not in usual:
        yield markup.status or "?"


def _words(node: Node) -> str:
    return " ".join(map(str, (node.tag, *node.itertext())))
