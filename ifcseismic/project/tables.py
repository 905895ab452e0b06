"""Reads a CSV or XLSX table as people save it: any delimiter, code page, title rows and letter case."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from ifcseismic.archives import DamageError
from ifcseismic.model.schedule import FORMAT
from ifcseismic.model.text import Field, InputError, Text, text
from ifcseismic.project.encoding import decode
from ifcseismic.project.schema import read_bytes
from ifcseismic.project.workbook import Grid, workbook_grids

_UNIT_IN_HEADING = re.compile(r"(.*?)\s*[(\[]\s*(.*?)\s*[)\]]\s*")
BARE_UNITS = ("kg", "kgf", "lb", "lbs", "t", "kn", "m", "cm", "mm", "in", "ft", "s")  # as in "Mass kg"
_DELIMITERS = ",;\t|"


class Cell(NamedTuple):
    value: str | float | bool
    unit: str | None  # from the column's heading
    place: Field  # file, row and column, for messages


class Row(NamedTuple):
    number: int
    cells: dict[str, Cell]  # by key; empty cells are left out


class Sheet(NamedTuple):
    rows: list[Row]
    ignored: list[str]  # headings that were not understood


def read_table(path: Path, key_of: Callable[[str], str | None], expected: Text) -> Sheet:
    """`key_of` gives the key of a heading, or None. `expected` names the headings in an error."""
    grids = [_padded(grid) for grid in grids_of(read_bytes(path), path) if grid.visible]
    candidates = [
        (len({key_of(heading_of(cell)[0]) for cell in row} - {None}), grid, index)
        for grid in grids
        for index, row in enumerate(grid[:30])
    ]
    known, grid, start = max(candidates, key=lambda candidate: candidate[0], default=(0, [], 0))
    if known < 2:
        raise InputError(
            "{file}: found no heading row; it needs {expected}", file=str(path), expected=expected
        )
    if any(str(cell).startswith(FORMAT) for cell in grid[start]):  # its guesses would be read as facts
        raise InputError("{file}: this is a schedule; pass it with --schedule", file=str(path))
    headings = [heading_of(cell) for cell in grid[start]]
    keys = [key_of(name) for name, _ in headings]
    for key in filter(None, keys):
        if keys.count(key) > 1:
            raise InputError("{file}: two columns mean {key}; remove one", file=str(path), key=key)
    rows = []
    for number, values in enumerate(grid[start + 1 :], start + 2):
        if any(_clean(value) != "" for value in values[len(keys) :]):
            raise InputError(
                "{file}, row {row}: it has more cells than there are headings; quote any value with a comma",
                file=str(path),
                row=str(number),
            )
        cells = {
            key: Cell(_clean(value), unit, _place(path, number, name))
            for key, (name, unit), value in zip(keys, headings, values, strict=False)
            if key and _clean(value) != ""
        }
        if cells and values != grid[start]:
            rows.append(Row(number, cells))
    if not rows:
        raise InputError("{file}: the table has headings but no rows", file=str(path))
    refuse_ambiguous_points(rows)
    return Sheet(rows, [name for key, (name, _) in zip(keys, headings, strict=True) if name and not key])


def grids_of(data: bytes, path: Path) -> list[Grid]:
    """The sheets of a workbook, or a CSV file as each delimiter splits it."""
    if not data.startswith(b"PK"):
        return [Grid("", rows) for rows in _text_grids(data, path)]
    try:
        return workbook_grids(data)
    except DamageError as error:
        raise InputError(
            "{file}: cannot be read as a workbook ({cause}); save it again as .xlsx, or restore a copy",
            file=str(path),
            cause=error.cause,
        ) from None


def _padded(grid: Grid) -> list[list[object]]:
    """In a workbook, a cell beside the table is no sign of a stray delimiter."""
    width = max(map(len, grid.rows), default=0) if grid.name else 0
    return [row + [None] * (width - len(row)) for row in grid.rows[:30]] + grid.rows[30:]


def _place(path: Path, row: int, column: str) -> Text:
    return text("{file}, row {row}, column {column}", file=str(path), row=row, column=column)


def _clean(value: object) -> str | float | bool:
    if isinstance(value, bool | int | float):
        return value
    return "" if value is None else " ".join(str(value).split())


def heading_of(cell: object) -> tuple[str, str | None]:
    written = str(_clean(cell))
    match = _UNIT_IN_HEADING.fullmatch(written)
    return (match[1], match[2]) if match else (written, None)


def refuse_ambiguous_points(rows: list[Row]) -> None:
    """`1.200` is twelve hundred in a Spanish locale; only another decimal point in the table settles it."""
    typed = [cell for row in rows for cell in row.cells.values() if isinstance(cell.value, str)]
    numbers = [
        (cell, match[1])
        for cell in typed
        if (match := re.fullmatch(r"(\d+(?: \d{3})*[.,]\d+) ?\D{0,8}", str(cell.value)))
    ]
    doubtful = [(cell, number) for cell, number in numbers if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", number)]
    points = sum("." in number for _, number in numbers)
    if doubtful and (points == len(doubtful) or points < len(numbers)):
        cell, number = doubtful[0]
        raise InputError(
            "{place}: {number} could be a decimal or thousands; write {whole} or {decimal}",
            place=cell.place,
            number=number,
            whole=number.replace(".", ""),
            decimal=number + "0",
        )


def _text_grids(data: bytes, path: Path) -> Iterator[list[list[object]]]:
    content = decode(data)
    if "\0" in content:
        raise InputError("{file}: not a CSV or XLSX table; save it as one of those", file=str(path))
    for delimiter in [mark for mark in _DELIMITERS if mark in content] or ",":
        try:
            lines = io.StringIO(content, newline=None)
            yield [list(row) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)]
        except csv.Error:
            continue
