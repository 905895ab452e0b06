"""What is new, solved and changed between two `results.json`. It compares ids and numbers alone."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ifcseismic.model.results import STATUSES
from ifcseismic.model.text import Field, Quantity, Text, Wording, listing, text
from ifcseismic.model.units import Kind
from ifcseismic.outputs.labels import ORIGIN_NAMES
from ifcseismic.outputs.summary import STATUS_WORDS

Row = Mapping[str, Any]

TOLERANCE = 0.01  # of a mass, a force, or the ratio of a check
MOST_IDS = 3
_FINDINGS = ("fail", "needs_restraint")
_HEADINGS = {
    "new": text("New findings"),
    "unchecked": text("No longer checked"),
    "solved": text("Solved"),
    "gone": text("Findings whose element is gone or excluded"),
    "changed": text("Changed"),
    "other": text("Added or removed, with no finding"),
}


class Change(NamedTuple):
    kind: str  # a key of _HEADINGS
    old: Row | None
    new: Row | None


def changes_of(old: Row, new: Row) -> list[Change]:
    changes = (Change(_kind(before, after), before, after) for before, after in _pairs(old, new))
    return [change for change in changes if change.kind]


def change_lines(old: Row, new: Row, wording: Wording) -> Iterator[str]:
    groups: dict[str, dict[tuple[Field, ...], list[Change]]] = {kind: defaultdict(list) for kind in _HEADINGS}
    for change in changes_of(old, new):
        row = change.new if change.new and "status" in change.new else change.old or {}
        what = row.get("type") or row["name"] or row["global_id"]
        groups[change.kind][what, row.get("storey") or "", _status(change.old), _status(change.new)].append(
            change
        )
    if old["code"] != new["code"]:
        yield wording.say(text("The codes differ: {old}, then {new}.", old=old["code"], new=new["code"]))
    counts = [
        text("{what}: {count}", what=_HEADINGS[kind], count=sum(map(len, groups[kind].values())))
        for kind in ("new", "solved", "changed")
    ]
    yield wording.say(listing(counts, ". ") if any(groups.values()) else text("Nothing has changed."))
    for kind, heading in _HEADINGS.items():
        if groups[kind]:
            yield from ("", wording.say(heading))
        for key, changes in sorted(groups[kind].items(), key=lambda item: (-len(item[1]), str(item[0]))):
            yield f"- {wording.say(_line(key, changes))}"


def _pairs(old: Row, new: Row) -> Iterator[tuple[Row | None, Row | None]]:
    """By file and GlobalId, then by GlobalId alone, since the next export may have another name."""
    before, after = ([*_components(document), *document["excluded"]] for document in (old, new))
    before, after = (
        [row for row in rows if "status" in row or row["reason"] != "copy"] for rows in (before, after)
    )
    for fields in (("file", "global_id"), ("global_id",)):
        waiting = defaultdict(list)
        for row in reversed(before):
            waiting[tuple(row[field] for field in fields)].append(row)
        unpaired = []
        for row in after:
            if alike := waiting.get(tuple(row[field] for field in fields)):
                yield alike.pop(), row
            else:
                unpaired.append(row)
        before, after = [row for rows in waiting.values() for row in reversed(rows)], unpaired
    yield from ((row, None) for row in before)
    yield from ((None, row) for row in after)


def _components(document: Row) -> Iterator[Row]:
    """A member of a run gets all the checks of its braces, of which its own row has only the worst."""
    runs = {run["id"]: run["restraint"] for run in document.get("runs", ())}
    for row in document["components"]:
        if (whole := runs.get(row.get("run"))) and row["restraint"]:
            yield {**row, "restraint": {**row["restraint"], "checks": whole["checks"]}}
        else:
            yield row


def _kind(old: Row | None, new: Row | None) -> str:
    was, now = ((row or {}).get("status") for row in (old, new))
    if now in _FINDINGS and was not in _FINDINGS:
        return "new"
    if now == "not_checked" and was not in (None, now):
        return "unchecked"
    if was in _FINDINGS and now not in _FINDINGS:
        return "solved" if now else "gone"
    if not (old and new and was and now):
        return "other" if was or now else ""
    return "changed" if was != now or _differences(old, new) else ""


def _status(row: Row | None) -> Field:
    if row is None:
        return text("absent")
    return STATUS_WORDS[row["status"]] if row.get("status") in STATUSES else text("excluded")


def _differences(old: Row, new: Row) -> list[Text]:
    """Another mass, force or detail moves the checks too, so those are named only when nothing else is."""
    return list(_plain_differences(old, new)) or list(_moved_check(old["restraint"], new["restraint"]))


def _moved_check(old: Row | None, new: Row | None) -> Iterator[Text]:
    """The check of a declared detail that has changed most, which betrays an edit under the same name."""
    if not (old and new and new["origin"] == "declared"):
        return
    before, after = ({check["id"]: check["ratio"] for check in each["checks"]} for each in (old, new))
    moved = {
        key: abs((after.get(key) or 0) - (before.get(key) or 0))
        for key in before | after
        if not math.isclose(before.get(key) or 0, after.get(key) or 0, rel_tol=TOLERANCE)
    }
    if moved:
        key = max(moved, key=moved.__getitem__)
        yield text(
            "detail {name}, ratio of {check} {old} to {new}",
            name=new["name"],
            check=key,
            old=_ratio(before.get(key)),
            new=_ratio(after.get(key)),
        )


def _ratio(value: float | None) -> Field:
    return "-" if value is None else float(value)


def _plain_differences(old: Row, new: Row) -> Iterator[Text]:
    if old["category"] != new["category"]:
        yield text("category {old} to {new}", old=old["category"], new=new["category"])
    if old["status"] == new["status"] and old["problem"] != new["problem"]:
        yield text("problem {old} to {new}", old=old["problem"] or "-", new=new["problem"] or "-")
    masses = [(row["mass"] or {}).get("value") or 0 for row in (old, new)]
    if not math.isclose(*masses, rel_tol=TOLERANCE):
        yield text("mass {old} to {new}", old=_amount(masses[0], "mass"), new=_amount(masses[1], "mass"))
    forces = [(row["demand"] or {}).get("horizontal") or 0 for row in (old, new)]
    if not math.isclose(*forces, rel_tol=TOLERANCE):
        yield text("force {old} to {new}", old=_amount(forces[0], "force"), new=_amount(forces[1], "force"))
    before, after = old["restraint"], new["restraint"]
    if _built(before) != _built(after):
        yield text("detail {old} to {new}", old=_detail(old), new=_detail(new))
    elif before and before["origin"] != after["origin"]:
        was, now = (ORIGIN_NAMES[restraint["origin"]] for restraint in (before, after))
        yield text("detail {old} to {new}", old=was, new=now)


def _built(restraint: Row | None) -> list[Any]:
    """Only a proposal's name tells its bars and spacings. The number at its end may change between runs."""
    if not restraint:
        return []
    name = re.sub(r"(-\d+)+$", "", restraint["name"])
    return [name, *(restraint[key] for key in ("kind", "fastener", "count", "positions"))]


def _amount(value: float, kind: Kind) -> Field:
    return Quantity(value, kind) if value else text("unknown")


def _detail(row: Row) -> Field:
    if not (restraint := row["restraint"]):
        return text("none")
    if not restraint["fastener"]:  # a joint, or a fence whose bars are cast into its footing
        return str(restraint["name"])
    return text(
        "{name} ({count} × {what})",
        name=restraint["name"],
        count=restraint["count"],
        what=restraint["fastener"],
    )


def _line(key: tuple[Field, ...], changes: list[Change]) -> Text:
    what, storey, was, now = key
    _, old, new = changes[0]
    parts = [was if was == now else text("{old} to {new}", old=was, new=now)]
    if old and new and "status" in old and "status" in new:
        parts += _differences(old, new)
    ids = [(change.new or change.old or {})["global_id"] for change in changes[:MOST_IDS]]
    return text(
        "{count} × {what}: {changes} [{ids}]",
        count=len(changes),
        what=listing(filter(None, (what, storey))),
        changes=listing(parts, "; "),
        ids=listing([*ids, *["..."] * (len(changes) > MOST_IDS)], " "),
    )
