"""Reads what the engineer wrote in a schedule: one of ours that was edited, or a table of their own."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ifcseismic.model.element import Scalar
from ifcseismic.model.schedule import (
    FORCE_HEADING,
    FORMAT,
    NOTES,
    VERSION,
    Entry,
    Key,
    Schedule,
    recorded,
)
from ifcseismic.model.text import Field, InputError, Text, listing, problem_of, text
from ifcseismic.project.facts import FIELDS, NUMBERS, field_named, parse_fact
from ifcseismic.project.schema import read_bytes
from ifcseismic.project.tables import BARE_UNITS, Cell, Row, grids_of, heading_of, refuse_ambiguous_points
from ifcseismic.project.words import plain
from ifcseismic.project.workbook import Grid

_SPELLINGS = {
    "type": "type, type name, family and type, tipo, nombre de tipo, nombre del tipo, familia y tipo",
    "class": "class, ifc class, ifcclass, clase, clase ifc",
    "id": "globalid, global id, guid, ifcguid, ifc guid, id global",
    "file": "file, archivo",
    "notes": "notes, note, comments, remarks, notas, nota, comentarios, observaciones",
}
_ROLES = {heading: role for role, headings in _SPELLINGS.items() for heading in headings.split(", ")}
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_NUMBER = re.compile(r"[\d.]+")
_RECORD, _RESULT = "record", "result"


class _Column(NamedTuple):
    position: int
    heading: str
    name: str  # the heading without its unit
    role: str | None  # a field, a key of _SPELLINGS, _RECORD or _RESULT; None for one of the user's own
    unit: str | None


class _Layout(NamedTuple):
    start: int  # index of the heading row
    columns: list[_Column]
    words: dict[str, str]  # of our own sheet: the id of each heading and of each word in a list

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns if column.role}

    @property
    def usable(self) -> bool:
        keyed = not self.roles.isdisjoint(("type", "id")) and not self.roles.isdisjoint(FIELDS)
        return keyed or _RECORD in self.roles


def read_schedule(path: Path) -> Schedule:
    data = read_bytes(path)
    sheets = [(grid, layout) for grid in grids_of(data, path) if (layout := _layout(grid))]
    sheets = [(grid, layout) for grid, layout in sheets if grid.visible or layout.words]
    if not sheets:
        raise InputError(
            "{file}: found no heading row; a schedule needs Type or GlobalId, and a fact such as Mass",
            file=str(path),
        )
    if not sheets[0][0].name:  # one CSV file, tried with each delimiter
        sheets = [max(sheets, key=lambda sheet: len(sheet[1].roles))]
    entries: list[Entry] = []
    warnings: list[Text] = []
    for grid, layout in sheets:
        place: Field = (
            text("{file}, sheet {name}", file=str(path), name=grid.name) if grid.name else str(path)
        )
        _refuse_unsound(layout, place)
        own = list(_entries(grid, layout, place))
        if unknown := dict.fromkeys(heading for entry in own for heading in entry.remarks if heading):
            warnings.append(
                text(
                    "Columns of the schedule that state no fact, and are only kept: {headings}.",
                    headings=listing(unknown),
                )
            )
        entries += own
    _refuse_conflicts(entries)
    return Schedule(entries, list(dict.fromkeys(warnings)), path, hashlib.sha256(data).digest())


def _label(value: object) -> str:
    """A workbook stores the type 800 as a number."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def _layout(grid: Grid) -> _Layout | None:
    layouts = (_headings(row, index) for index, row in enumerate(grid.rows[:30]))
    return max((each for each in layouts if each.usable), key=lambda each: len(each.roles), default=None)


def _headings(row: Sequence[object], start: int) -> _Layout:
    cells = [_label(cell) for cell in row]
    mark = next((cell for cell in cells if cell.lower().startswith(f"{FORMAT}=")), "")
    words = {plain(word): meaning for word, meaning in recorded(mark).items()}
    columns = []
    for index, cell in enumerate(cells):
        name, unit = heading_of(cell)
        spelt = plain(name)
        ours = words.get(spelt, "").lower()
        role = ours if ours in _SPELLINGS else field_named(ours) if ours else _role(spelt)
        if mark and cell == mark:
            role = _RECORD
        elif ours and not role:
            role = _RESULT
        elif not role and spelt.rpartition(" ")[2] in BARE_UNITS:  # Mass kg
            field = field_named(spelt.rpartition(" ")[0])
            role, unit = (field, spelt.rpartition(" ")[2]) if field in NUMBERS else (None, None)
        columns.append(_Column(index, " ".join(cell.split()), name, role, unit))
    return _Layout(start, columns, words)


def _role(heading: str) -> str | None:
    return _ROLES.get(heading) or field_named(heading)


def _refuse_unsound(layout: _Layout, place: Field) -> None:
    if layout.words and layout.words.get(plain(FORMAT)) != VERSION:
        raise InputError("{place}: a later version of ifcseismic wrote it; update this one", place=place)
    if not layout.words and any(plain(column.name) == plain(FORCE_HEADING) for column in layout.columns):
        raise InputError(
            "{place}: its hidden column is gone, so your corrections cannot be told from the program's "
            "guesses; make them in a whole copy of the schedule, or keep only the cells that you vouch for "
            "and delete the column Fp",
            place=place,
        )
    if layout.roles.isdisjoint(("type", "id")):
        raise InputError("{place}: the column Type or GlobalId is gone; restore it", place=place)
    roles = [column.role for column in layout.columns if column.role not in (None, _RESULT, "notes")]
    for role in roles:
        if roles.count(role) > 1:
            raise InputError("{file}: two columns mean {key}; remove one", file=place, key=str(role))


def _free_headings(columns: Sequence[_Column], notes_at: int | None) -> dict[int, str]:
    """Of the columns that are only kept, by position. No two are alike, or one would be lost."""
    free: dict[int, str] = {}
    for column in (column for column in columns if column.role in (None, "notes")):
        number = f"#{column.position + 1}"
        heading = NOTES if column.position == notes_at else column.heading or number
        while heading in free.values():
            heading += f" {number}"
        free[column.position] = heading
    return free


def _entries(grid: Grid, layout: _Layout, sheet: Field) -> Iterator[Entry]:
    width = len(layout.columns)
    at = {column.role: column.position for column in reversed(layout.columns)}
    fields = [column for column in layout.columns if column.role in FIELDS]
    free = _free_headings(layout.columns, at.get("notes"))
    results = [column.position for column in layout.columns if column.role == _RESULT]
    edited: list[tuple[Entry, Row]] = []
    for number, cells in enumerate(grid.rows[layout.start + 1 :], layout.start + 2):
        if not any(cells) or cells == grid.rows[layout.start]:
            continue
        place = text("{sheet}, row {row}", sheet=sheet, row=number)
        if not grid.name:
            _refuse_torn(cells, layout, place, last=number == len(grid.rows))
        cells = cells + [None] * (width - len(cells))
        row, _, filled = _label(cells[at[_RECORD]] if _RECORD in at else "").partition("&&")
        guesses = recorded(filled)
        typed = {
            str(column.role): Cell(
                _typed(value), column.unit, text("{row}, column {name}", row=place, name=column.name)
            )
            for column in fields
            if (value := cells[column.position]) is not None
            and not _is_untouched(value, guesses.get(str(column.role), ""))
        }
        remarks = {heading: _typed(cells[index]) for index, heading in free.items() if _label(cells[index])}
        if not typed and not remarks:
            continue
        if not row and sum(bool(_label(cells[index])) for index in results) > 2:
            raise InputError(
                "{place}: its hidden cell is empty, so your corrections cannot be told from the program's "
                "guesses; start a row of your own with only the type or GlobalId, and the facts",
                place=place,
            )
        names = {role: _label(cells[at[role]]) for role in _SPELLINGS if role in at}
        if typed or names.get("type") or names.get("id"):  # else it is a title or a total
            edited.append((Entry(_key(names, row, place), place, {}, remarks), Row(number, typed)))
    refuse_ambiguous_points(
        [Row(row.number, {k: c for k, c in row.cells.items() if k in NUMBERS}) for _, row in edited]
    )
    for entry, edits in edited:
        entry.values = {field: _fact(field, cell, layout.words) for field, cell in edits.cells.items()}
        yield entry


def _refuse_torn(cells: Sequence[object], layout: _Layout, place: Field, *, last: bool) -> None:
    width = len(layout.columns)
    if any(map(_label, cells[width:])):
        raise InputError(
            "{place}: it has more cells than there are headings; quote any value with a comma", place=place
        )
    needed = max(column.position for column in layout.columns if column.role) if layout.words else 0
    if last and (len(cells) < needed or str(cells[-1]).endswith("\n")):
        raise InputError("{place}: the file ends inside this row or a quote; save it again", place=place)


def _typed(value: object) -> Scalar:
    return value if isinstance(value, bool | int | float) else _label(value)


def _is_untouched(value: object, guess: str) -> bool:
    """Or empty. A Spanish Excel saves the guess 0.5 as 0,5, or as 0,50 if so formatted."""
    if value == guess or str(value) == guess:
        return True
    written = _label(value)
    if not written or not guess or written.endswith("!"):
        return not written
    try:
        return float(written.replace(",", ".")) == float(guess) and not _THOUSANDS.fullmatch(written)
    except ValueError:
        return plain(written) == plain(guess) and not _NUMBER.fullmatch(guess)


def _key(names: dict[str, str], row: str, place: Field) -> Key:
    if names.get("id"):
        key = Key("id", names["id"], names.get("file", ""))
    elif names.get("type"):
        key = Key("type", names["type"], names.get("class", "").removesuffix("StandardCase"))
    else:
        raise InputError("{place}: say what it applies to, in the column Type or GlobalId", place=place)
    written = recorded(row)
    if "row" not in written:
        return key
    if _skeleton(written["row"]) != _skeleton(key.name):
        raise InputError(
            "{place}: it was written for {name}, so it was renamed, or sorted without the hidden column; "
            "undo that, or start a row of your own at the end",
            place=place,
            name=written["row"],
        )
    # A code page may have lost letters of either name, and the second column may have been deleted.
    within = written.get("in", "")
    intact = _skeleton(within) == _skeleton(key.within) or names.keys().isdisjoint(("class", "file"))
    return Key(key.by, written["row"], within if intact else key.within)


def _skeleton(name: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKC", name).lower()).lstrip("0")


def _fact(field: str, cell: Cell, words: dict[str, str]) -> Scalar:
    value = cell.value
    if isinstance(value, str):
        value = " ".join(value.removesuffix("!").split())  # which confirms a guess
        value = words.get(plain(f"{field} {value}"), value)
    try:
        return parse_fact(field, value if field in NUMBERS else _label(value), cell.unit)
    except ValueError as error:
        raise InputError("{place}: {problem}", place=cell.place, problem=problem_of(error)) from None


def _refuse_conflicts(entries: Sequence[Entry]) -> None:
    first: dict[tuple[Key, str], Entry] = {}
    for entry in entries:
        for field, value in entry.values.items():
            other = first.setdefault((entry.key.folded(), field), entry)
            if other.values[field] != value:
                raise InputError(
                    "{place}: {field} of {name} differs from that in {other}; keep one",
                    place=entry.place,
                    field=field,
                    name=entry.key.name,
                    other=other.place,
                )
