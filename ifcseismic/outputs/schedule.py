"""`schedule.xlsx`: the types and occurrences with their results, and the facts to correct."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

from ifcseismic.model.element import Element, Scalar
from ifcseismic.model.results import STATUSES, Assessment, Result
from ifcseismic.model.schedule import (
    FORCE_HEADING,
    FORMAT,
    NOTES,
    VERSION,
    By,
    FieldSpec,
    Schedule,
    key_of,
    record,
)
from ifcseismic.model.text import Field, Text, Wording, listing, text
from ifcseismic.model.units import FACTORS, Kind, show_number, shown_unit
from ifcseismic.outputs.bill import bill_rows
from ifcseismic.outputs.schedule_rows import (
    Group,
    Taken,
    groups_of,
    joined_remarks,
    likeness,
    merged,
    taken_facts,
)
from ifcseismic.outputs.schedule_words import CHOICE_NAMES, FIELD_NAMES, GUIDE, ROW_STATUSES, YES_NO
from ifcseismic.outputs.xlsx import Cell, Column, Sheet, Style, column_range, intact_note, workbook_bytes
from ifcseismic.version import __version__

_FIRST = ("Category", "Mass", "Mounting", "Restraint")  # the facts most often corrected
_WIDTHS = {"Category": 26, "Mass": 12, "Host": 21}
_MOST_NAMED = 3  # different values in one cell
_UNIT = re.compile(r"\s*[(\[].*[)\]]\s*$")
_LISTS = text("Lists")
_BLANK, _CORRECTED = "blank", "corrected"

Headings = dict[str, tuple[Text, float]]  # by id, with the column's width

_KEYS: dict[By, Headings] = {
    "type": {"type": (text("Type"), 38), "class": (text("IFC class"), 24)},
    "id": {"id": (text("GlobalId"), 26), "file": (text("File"), 16)},
}
_PLACES: dict[By, Headings] = {
    "type": {"count": (text("Count"), 8)},
    "id": {
        "name": (text("Name"), 28),
        "its_type": (text("Type"), 24),
        "storey": (text("Storey"), 11),
        "room": (text("Room"), 18),
    },
}


class _Facts(NamedTuple):
    cells: list[Cell]
    record: str  # of those that are not the engineer's


def schedule_xlsx(
    assessment: Assessment,
    schedule: Schedule,
    specs: Sequence[FieldSpec],
    titles: Mapping[str, Text],
    wording: Wording,
) -> bytes:
    """`titles` are those of the categories."""
    writer = _Writer(specs, wording)
    sheets = [
        writer.sheet(text("Types"), "type", groups_of(assessment, schedule, "type")),
        writer.sheet(text("Occurrences"), "id", groups_of(assessment, schedule, "id")),
        _materials(assessment, wording),
        _guide(assessment, wording),
        writer.lists(titles),
    ]
    return workbook_bytes(sheets, _CORRECTED if schedule.entries else _BLANK)


def is_as_written(data: bytes) -> tuple[bool, bool]:
    """Whether no other program has saved it since, and whether it then is without corrections too."""
    note = intact_note(data)
    return note is not None, note == _BLANK


def _materials(assessment: Assessment, wording: Wording) -> Sheet:
    headings, *rows = bill_rows(assessment, wording)
    columns = [Column(str(name), width) for name, width in zip(headings, (12, 70, 10, 13, 40), strict=False)]
    cells: list[list[Cell]] = [[(value or "", Style.PLAIN) for value in row] for row in rows]
    return Sheet(wording.say(text("Materials")), columns, cells)


def _guide(assessment: Assessment, wording: Wording) -> Sheet:
    origin = text(
        "Results under {code}, by ifcseismic {version}.", code=assessment.code_title, version=__version__
    )
    rows: list[list[Cell]] = [[(wording.say(line), style)] for line, style in (*GUIDE, (origin, Style.PROSE))]
    return Sheet(
        wording.say(text("Guide")), [Column(wording.say(text("How to correct this schedule")), 130)], rows
    )


def _distinct(added: Sequence[str], ours: Sequence[str]) -> Iterator[str]:
    """A heading that would be read as one of ours gets a number, which no other heading has."""
    taken, used = set(map(_spelt, ours)), set(added)
    for heading in added:
        if _spelt(heading) not in taken:
            yield heading
            continue
        name = _UNIT.sub("", heading)
        numbered = (f"{name} {number}{heading.removeprefix(name)}" for number in count(2))
        used.add(free := next(each for each in numbered if each not in used))
        yield free


def _spelt(heading: str) -> str:
    """What the reader goes by: not the unit, letter case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", _UNIT.sub("", heading).casefold())
    return "".join(filter(str.isalnum, letters))


class _Writer:
    def __init__(self, specs: Sequence[FieldSpec], wording: Wording) -> None:
        self._specs = sorted(specs, key=lambda s: _FIRST.index(s.name) if s.name in _FIRST else len(_FIRST))
        self._units = wording.units
        self._say = cache(wording.say)
        self._rounded = cache(self._round)
        self._words = {spec.name: self._choices(spec) for spec in self._specs if not spec.kind}
        self._taken: dict[tuple[object, ...], dict[str, Taken]] = {}
        self._by_element: dict[Element, dict[str, Taken]] = {}  # both sheets ask for each
        self._alone: dict[int, _Facts] = {}  # by the identity of the taken facts
        self._outcomes: dict[int, list[Cell]] = {}  # by that of the verdict

    def _choices(self, spec: FieldSpec) -> dict[str, str]:
        names = YES_NO if spec.boolean else CHOICE_NAMES.get(spec.name, {})
        return {choice: self._say(names.get(choice, choice)) for choice in spec.choices or names}

    def _name(self, field: str) -> str:
        return self._say(FIELD_NAMES.get(field, field))

    def _with_unit(self, name: str, kind: Kind | None) -> str:
        return f"{name} ({unit})" if kind and (unit := shown_unit(kind, self._units)) else name

    def _factor(self, kind: Kind) -> float:
        return FACTORS[kind][shown_unit(kind, self._units)]

    def lists(self, titles: Mapping[str, Text]) -> Sheet:
        lists = [[self._say(titles[category]) for category in self._words["Category"]]]
        lists += [list(words.values()) for words in self._words.values()]
        columns = [Column(self._say(text("Meaning")), 48)]
        columns += [Column(self._name(field), _WIDTHS.get(field, 12) + 4) for field in self._words]
        rows: list[list[Cell]] = [
            [(words[row], Style.NAME) if row < len(words) else None for words in lists]
            for row in range(max(map(len, lists)))
        ]
        return Sheet(self._say(_LISTS), columns, rows)

    def sheet(self, name: Text, by: By, groups: Sequence[Group]) -> Sheet:
        own = list(
            dict.fromkeys(h for g in groups for entry in g.entries for h in entry.remarks if h != NOTES)
        )
        columns = self._columns(by)
        headings = _distinct(own, [column.heading for column in columns.values()])
        added = [Column(heading, 18, Style.INPUT_HEADING) for heading in headings]
        first, second, *others = columns.values()
        hidden = Column(record([(FORMAT, VERSION), *self._meanings(columns)]), 0)
        rows = [self._row(group, own) for group in groups]
        return Sheet(self._say(name), [first, second, hidden, *others, *added], rows, frozen=1)

    def _columns(self, by: By) -> dict[str, Column]:
        def plain(headings: Headings, *, names: bool = False) -> dict[str, Column]:
            return {key: Column(self._say(h), width, names=names) for key, (h, width) in headings.items()}

        columns = plain(_KEYS[by], names=True) | plain(_PLACES[by] | {"status": (text("Status"), 20)})
        for spec in self._specs:
            words = self._words.get(spec.name)
            at = list(self._words).index(spec.name) + 1 if words else 0
            choices = column_range(self._say(_LISTS), at, len(words)) if words else ""
            heading = self._with_unit(self._name(spec.name), spec.kind)
            columns[spec.name] = Column(heading, _WIDTHS.get(spec.name, 11), Style.INPUT_HEADING, choices)
        columns["notes"] = Column(self._say(text("Notes")), 24, Style.INPUT_HEADING, names=True)
        columns["force"] = Column(self._with_unit(FORCE_HEADING, "force"), 10)
        return columns | plain(
            {
                "utilisation": (text("Utilisation"), 11),
                "detail": (text("Detail"), 40),
                "reason": (text("Finding"), 90),
            }
        )

    def _meanings(self, columns: Mapping[str, Column]) -> Iterator[tuple[str, str]]:
        for key, column in columns.items():
            yield column.heading.partition(" (")[0], key
        for field, words in self._words.items():
            yield from ((f"{field} {word}", choice) for choice, word in words.items() if word != choice)

    def _row(self, group: Group, headings: Sequence[str]) -> list[Cell]:
        key, elements = group.key, group.elements
        facts = self._facts(group)
        row = record([("row", key.name), ("in", key.within)] if elements else [("kept", 1)])
        place: list[str | float] = [len(elements)]
        if key.by == "id" and group.results:
            item = group.results[0].component
            place = [item.element.name, item.type_name, item.storey or "", item.room or ""]
        elif key.by == "id":
            place = [elements[0].name, key_of(elements[0], "type").name, "", ""] if elements else [""] * 4
        status, *outcome = self._outcome(group)
        remarks = joined_remarks(group.entries) if group.entries else {}
        notes, *added = ((remarks[h], Style.PLAIN) if h in remarks else None for h in (NOTES, *headings))
        return [
            (key.name, Style.NAME),
            (key.within, Style.NAME),
            (f"{row}&&{facts.record}", Style.PLAIN),  # older Excels save a long text cell to CSV as ####
            *((value, Style.RESULT) for value in place),
            status,
            *facts.cells,
            notes,
            *outcome,
            *added,
        ]

    def _outcome(self, group: Group) -> list[Cell]:
        if len(group.results) != 1 or group.excluded:
            return self._outcome_of(group)
        verdict = id(group.results[0].verdict)
        return self._outcomes.get(verdict) or self._outcomes.setdefault(verdict, self._outcome_of(group))

    def _outcome_of(self, group: Group) -> list[Cell]:
        """Status, force, utilisation, detail and reason: the worst of each."""
        verdicts = [result.verdict for result in group.results]
        counts: Counter[str] = Counter(verdict.status for verdict in verdicts)
        counts["excluded"] = len(group.excluded)
        present = {name: counts[status] for status, name in ROW_STATUSES.items() if counts[status]}
        several = (text("{status}: {count}", status=name, count=count) for name, count in present.items())
        status: Field = listing(several if len(present) > 1 else present, "; ")
        reason: Field = listing(dict.fromkeys(item.reason for item in group.excluded))
        ratio: str | float = ""
        if verdicts:
            worst = min(
                verdicts, key=lambda v: (STATUSES.index(v.status), -getattr(v.governing, "severity", 0))
            )
            reason, check = worst.reason, worst.governing
            ratio = round(check.ratio, 2) if check and check.ratio is not None else ""
        elif not present:
            status, reason = text("No match"), text("No element matches this row, so it has no effect.")
        forces = [verdict.demand.horizontal.value for verdict in verdicts if verdict.demand]
        details = {
            r.name if r.origin == "declared" else self._say(text("{name} (proposed)", name=r.name))
            for verdict in verdicts
            if (r := verdict.restraint)
        }
        urgent = counts["fail"] or counts["needs_restraint"] or not present
        force = self._rounded(max(forces), "force") if forces else ""
        values = (force, ratio, ", ".join(sorted(details)), self._say(reason))
        return [
            (self._say(status), Style.FINDING if urgent else Style.RESULT),
            *((v, Style.RESULT) for v in values),
        ]

    def _taken_by(self, result: Result) -> dict[str, Taken]:
        element = result.component.element
        if element not in self._by_element:
            key = likeness(result)
            self._by_element[element] = self._taken.get(key) or self._taken.setdefault(
                key, taken_facts(result)
            )
        return self._by_element[element]

    def _facts(self, group: Group) -> _Facts:
        taken = {id(facts): facts for facts in map(self._taken_by, group.results)}
        if len(taken) == 1 and not group.entries and not group.excluded:
            (only,) = taken
            return self._alone.get(only) or self._alone.setdefault(only, self._cells([taken[only]], {}))
        left_out = [{"Exclude": Taken(True)}] * any(item.reason == "user" for item in group.excluded)
        return self._cells([*taken.values(), *left_out], merged(entry.values for entry in group.entries))

    def _cells(self, taken: Sequence[Mapping[str, Taken]], edits: Mapping[str, Scalar]) -> _Facts:
        cells: list[Cell] = []
        guesses = []
        for spec in self._specs:
            if spec.name in edits:
                cells.append((self._exact(spec, edits[spec.name]), Style.EDITED))
            elif found := [facts[spec.name] for facts in taken if spec.name in facts]:
                value = self._summary(spec, {each.value for each in found}, partly=len(found) < len(taken))
                cells.append((value, Style.ASSUMED if any(each.assumed for each in found) else Style.PLAIN))
                guesses.append((spec.name, value if isinstance(value, str) else f"{value:.15g}"))
            else:
                cells.append(None)
        return _Facts(cells, record(guesses))

    def _word(self, spec: FieldSpec, value: Scalar) -> str:
        choice = ("yes" if value else "no") if spec.boolean else str(value)
        return self._words[spec.name].get(choice, choice)

    def _round(self, value: float, kind: Kind) -> float:
        """To three digits, so that no guess looks like 1.200."""
        return float(show_number(value / self._factor(kind), 3))

    def _exact(self, spec: FieldSpec, value: Scalar) -> str | float:
        """The shortest number that is read back as the same fact."""
        if not spec.kind:
            return self._word(spec, value)
        factor = self._factor(spec.kind)
        shorter = (float(f"{float(value) / factor:.{digits}g}") for digits in range(1, 13))
        return next((n for n in shorter if float(f"{n * factor:.7g}") == value), float(value) / factor)

    def _summary(self, spec: FieldSpec, values: set[Scalar], *, partly: bool) -> str | float:
        """Anything but one value for all is text that is no fact, so typing that value counts as an edit."""
        shown: str | float
        if spec.kind:
            low, high = (self._rounded(float(end(map(float, values))), spec.kind) for end in (min, max))
            shown = low if low == high else self._say(text("{low} to {high}", low=low, high=high))
        else:
            words = sorted(self._word(spec, value) for value in values)
            shown = " / ".join(words) if len(words) <= _MOST_NAMED else self._say(text("(several)"))
        return self._say(text("{value} (some)", value=shown)) if partly else shown
