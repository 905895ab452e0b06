"""Reads an acceleration history: two columns of text, or PEER's AT2."""

import csv
import math
import re
from pathlib import Path

import numpy as np

from ifcseismic.model.dynamics import Record
from ifcseismic.model.element import Floats
from ifcseismic.model.text import InputError, Quantity, Text, listing, text
from ifcseismic.model.units import FACTORS, FOOT, GRAVITY, INCH
from ifcseismic.project.encoding import decode
from ifcseismic.project.schema import read_bytes

STRONGEST = 8.0  # g; a floor's record with more has the wrong unit
_FEWEST_SAMPLES = 8
_ACCELERATIONS = FACTORS["acceleration"] | {
    "mg": 0.001,
    "%g": 0.01,
    "mm/s2": 0.001 / GRAVITY,
    "in/s2": INCH / GRAVITY,
    "ft/s2": FOOT / GRAVITY,
}
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", re.IGNORECASE)
_AT2_SIZES = (
    re.compile(r"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*(\d*\.?\d+(?:E[-+]?\d+)?)", re.IGNORECASE),
    re.compile(r"^\s*(\d+)\s+(\d*\.?\d+(?:E[-+]?\d+)?)\s+NPTS\s*,\s*DT", re.IGNORECASE),
)
_REMARK = re.compile(r"#(?!\S*[!?]$|N/[AD]$|#*#$)")  # but not a spreadsheet's error
_MINUTES = re.compile(r"min(?:ut[eo])?s?", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_SPELLINGS = (
    (r"[\s^*]|'s$", ""), ("²", "2"), (r"(?<![a-z])(m?)(?:sec(?:ond)?|seg(?:undo)?)s?", r"\1s"),
    ("/s/s", "/s2"), ("gals", "gal"),
)  # fmt: skip

Line = tuple[int, list[str]]  # its number and its cells


def read_record(path: Path, unit: str | None, option: str, *, any_unit: bool = False) -> Record:
    """`unit` was given under the name `option`. With `any_unit` the values are left as they are written."""
    file, content = str(path), decode(read_bytes(path))
    if "\0" in content:
        raise InputError("{file}: not a text file; save the record as CSV", file=file)
    lines = content.replace("\N{MINUS SIGN}", "-").rstrip("\x1a").splitlines()
    step, values, written = _at2(lines, file) or _columns(lines, file)
    if not np.ptp(values):
        raise InputError("{file}: every value is the same; export the record again", file=file)
    factor = 1.0 if any_unit else _factor(written, unit, option, file)
    return Record(path.name, step, values * factor)


def read_floor_record(path: Path, unit: str | None, option: str, scale: float = 1.0) -> Record:
    read = read_record(path, unit, option)
    record = Record(read.name, read.step, read.values * scale)
    if record.peak > STRONGEST:
        raise InputError(
            "{file}: its peak is {peak}, more than any floor feels; check its unit",
            file=str(path),
            peak=Quantity(record.peak, "acceleration"),
        )
    if record.step > 0.1 or record.duration > 1200:
        raise InputError(
            "{file}: it lasts {duration} in steps of {step}; check the unit of its time, and keep to steps "
            "of at most 0.1 s and to 20 minutes",
            file=str(path),
            duration=Quantity(record.duration, "time"),
            step=Quantity(record.step, "time"),
        )
    return record


def _plain(unit: str) -> str:
    unit = unit.lower()
    for pattern, common in _SPELLINGS:
        unit = re.sub(pattern, common, unit)
    return unit


def _factor(written: str | None, given: str | None, option: str, file: str) -> float:
    factors = set()
    for unit, place in ((written, file), (given, f"{file}: {option}")):
        if unit is not None and _plain(unit) not in _ACCELERATIONS:
            raise InputError(
                "{place}: '{unit}' is not a unit of acceleration; use one of {known}",
                place=place,
                unit=unit,
                known=listing(_ACCELERATIONS),
            )
        factors |= {_ACCELERATIONS[_plain(unit)]} if unit else set()
    if not factors:
        raise InputError(
            "{file}: the unit of its accelerations is missing; head the columns 'time (s),acceleration (g)', "
            "or give {option}",
            file=file,
            option=option,
        )
    if len(factors) > 1:
        raise InputError(
            "{file}: it is in {written}, but {option} says {given}; correct one",
            file=file,
            written=written or "",
            option=option,
            given=given or "",
        )
    return factors.pop()


def _at2(lines: list[str], file: str) -> tuple[float, Floats, str | None] | None:
    sizes = [(n, found) for n, line in enumerate(lines[:12]) for p in _AT2_SIZES if (found := p.search(line))]
    if not sizes:
        return None
    start, found = sizes[0]
    count, step = int(found[1]), float(found[2])
    values: list[float] = []
    for number, line in enumerate(lines[start + 1 :], start + 2):
        if _NUMBER.sub("", line).strip():  # fixed columns may leave no space before a minus sign
            raise _bad_line(file, number, text("it holds something other than numbers"))
        values += map(float, _NUMBER.findall(line))
    if len(values) < count or any(values[count:]) or not all(map(math.isfinite, values)):
        raise InputError(
            "{file}: NPTS says {count} values, but it holds {found}; get the whole record again",
            file=file,
            count=count,
            found=sum(map(math.isfinite, values)),
        )
    if step <= 0 or count < _FEWEST_SAMPLES:
        raise _bad_line(file, start + 1, text("NPTS or DT is too small"))
    unit = re.search(r"UNITS OF\s+([^\s.,]+)", "\n".join(lines[:start]), re.IGNORECASE)
    return step, np.array(values[:count]), unit[1] if unit else None


def _bad_line(file: str, number: int, problem: Text) -> InputError:
    return InputError("{file}, line {line}: {problem}", file=file, line=str(number), problem=problem)


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.replace('"', "").split()
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    return [
        cell.strip() for cell in next(csv.reader([line[:1000]], delimiter=delimiter, skipinitialspace=True))
    ]


def _is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell.replace(",", ".")) is not None


def _is_sample(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) > 1 and all(map(_is_number, filled))


def _is_spoilt(cells: list[str], delimiter: str) -> bool:
    """Between spaces, a word and then a number is rather a title."""
    return len(cells) <= 2 and any(map(_is_number, cells[: 1 if delimiter == " " else 2]))


def _columns(lines: list[str], file: str) -> tuple[float, Floats, str | None]:
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip(' \t,;|"')]
    delimiter = max(";\t|, ", key=lambda d: sum(_is_sample(_cells(line, d)) for _, line in filled[:200]))
    rows = [(number, list(filter(None, _cells(line, delimiter))) or ["#"]) for number, line in filled]
    start = next((n for n, (_, cells) in enumerate(rows) if _is_sample(cells)), len(rows))
    while 0 < start < len(rows) and _is_spoilt(rows[start - 1][1], delimiter):
        start -= 1  # a first sample that is spoilt is no heading
    samples = [row for row in rows[start:] if not _REMARK.match(row[1][0])]
    if len(samples) < _FEWEST_SAMPLES:
        raise InputError(
            "{file}: found no record; it needs just two columns of plain numbers, time and acceleration, or "
            "PEER's AT2 format",
            file=file,
        )
    times, values = _numbers(samples, file)
    seconds, unit = _units(filled[start - 1][1] if start else "")
    return _step(times, [number for number, _ in samples], seconds, file), values, unit


def _numbers(samples: list[Line], file: str) -> Floats:
    marks: set[str] = set()
    for number, cells in samples:
        if len(cells) > 2:
            problem = text("it has {count} columns; keep the time and one acceleration", count=len(cells))
            raise _bad_line(file, number, problem)
        if len(cells) < 2:
            raise _bad_line(file, number, text("a value is missing; fill the gap or cut the record there"))
        for cell in cells:
            if not _is_number(cell) or not math.isfinite(float(cell.replace(",", "."))):
                raise _bad_line(file, number, text("'{cell}' is not a number; correct it", cell=cell[:40]))
        marks.update(mark for mark in ".," if mark in cells[0] or mark in cells[1])
        if len(marks) > 1:
            raise _bad_line(file, number, text("decimal points and commas are mixed; use one of them"))
    return np.array([[float(cell.replace(",", ".")) for cell in cells] for _, cells in samples]).T


def _units(heading: str) -> tuple[float, str | None]:
    """Seconds in its unit of time, and its unit of acceleration as written."""
    words = re.split(r'[\s,;|_"()\[\]]+', heading.strip(' \t,;|"'))
    seconds = 0.001 if "ms" in map(_plain, words) else 1.0
    units = [unit for unit in _BRACKETED.findall(heading) if _plain(unit) not in FACTORS["time"]]
    if any(map(_MINUTES.fullmatch, words[:2])):
        seconds, units = 60.0, [unit for unit in units if not _MINUTES.fullmatch(unit)]
    if units:  # beside a known unit, another bracket is a remark
        known = [unit for unit in units if _plain(unit) in _ACCELERATIONS]
        return seconds, known[0] if len(known) == 1 else " ".join(units)
    # Such as `accel_g`, or a row of units; but not a title that ends in `0.4 g`.
    bare = len(words) > 1 and _plain(words[-1]) in _ACCELERATIONS and not _is_number(words[-2])
    return seconds, words[-1] if bare else None


def _step(times: Floats, numbers: list[int], seconds: float, file: str) -> float:
    steps = np.diff(times)
    if steps.min() <= 0:
        problem = text("the time does not go up; put it in the first column, in order and with enough digits")
        raise _bad_line(file, numbers[int((steps <= 0).argmax()) + 1], problem)
    usual = float(np.median(steps))
    # Times that are printed with few digits are uneven by their last one.
    digits = next((d for d in range(9) if np.allclose(times, times.round(d), rtol=0, atol=1e-11)), 9)
    slack = max(0.01 * usual, 1.01 * 10.0**-digits if 10.0**-digits < usual / 2.9 else 0.0)
    step = float(times[-1] - times[0]) / len(steps)
    uneven, astray = abs(steps - usual), abs(times - times[0] - step * np.arange(len(times)))[1:]
    if max(uneven.max(), astray.max()) <= slack:
        return step * seconds
    at = int((uneven > slack).argmax() if uneven.max() > slack else astray.argmax())
    found, expected = Quantity(float(steps[at]) * seconds, "time"), Quantity(usual * seconds, "time")
    if steps[at] > 1.5 * usual:
        problem = text(
            "a gap of {found} where the step is {step}; fill it or cut the record there",
            found=found,
            step=expected,
        )
    else:
        problem = text("the steps are uneven; resample the record at one step, such as {step}", step=expected)
    raise _bad_line(file, numbers[at + 1], problem)
