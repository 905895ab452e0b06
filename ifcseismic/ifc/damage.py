"""Keeps a damaged entity from costing more than the elements that rest on it."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ifcseismic.ifc.values import INPUT_SET
from ifcseismic.model.element import Element
from ifcseismic.model.text import Text, listing, text

# What reading an entity raises when an attribute is missing or of the wrong kind.
MALFORMED = (AttributeError, TypeError, IndexError, KeyError, ValueError, RuntimeError)
_DANGLING = re.compile(r"reference #\d+ used by instance #(\d+)(?: at attribute index (\d+))?")
_REUSED = re.compile(r"Overwriting instance with name #(\d+)")
_SHAPING = (
    "IfcRepresentationItem", "IfcRepresentation", "IfcProductRepresentation", "IfcRepresentationMap",
    "IfcObjectPlacement", "IfcProfileDef", "IfcProperty",
)  # fmt: skip
_PLACEMENT_AND_SHAPE = ("5", "6", "")


def reused_ids(log: str) -> list[int]:
    """The ids that the file defines more than once, from the parser's log."""
    return sorted(set(map(int, _REUSED.findall(log))))


class Damage:
    def __init__(self, elements: dict[int, Element]) -> None:
        self._elements = elements
        self._ignored: list[int] = []

    def costs(self, step_ids: Any, entity_id: int) -> None:
        """These elements cannot be trusted."""
        for element in filter(None, map(self._elements.get, step_ids)):
            element.fault = element.fault or text(
                "Its shape, place or properties are damaged in the file, at #{entity}; export it again.",
                entity=str(entity_id),
            )

    def ignore(self, entity_id: int) -> None:
        self._ignored.append(entity_id)

    def read_log(self, file: Any, log: str) -> None:
        """The parser drops a reference to a missing entity, and says so only in its log."""
        self._ignored += reused_ids(log)
        seen: set[int] = set()
        for user, attribute in _DANGLING.findall(log):
            try:
                entity = file.by_id(int(user))
                if entity.is_a("IfcProduct") and attribute in _PLACEMENT_AND_SHAPE:
                    self.costs([entity.id()], entity.id())
                elif entity.is_a("IfcPropertySet") or any(map(entity.is_a, _SHAPING)):
                    self.costs(list(_resting_on(file, entity, seen)), entity.id())
            except MALFORMED:
                pass
            self.ignore(int(user))

    def warnings(self, file: str, unread: Sequence[str]) -> Iterator[Text]:
        if unread:
            yield text(
                "{file}: statements that could not be read: {count}, such as {statements}. An element among "
                "them is missing from the results.",
                file=file,
                count=len(unread),
                statements=listing(unread[:3]),
            )
        if ignored := sorted(set(self._ignored)):
            entities = listing(f"#{entity}" for entity in ignored[:3])
            yield text(
                "{file}: damaged entities, read in part or not at all: {count}, such as {entities}.",
                file=file,
                count=len(ignored),
                entities=entities,
            )
        if faulty := [element for element in self._elements.values() if element.fault]:
            yield text(
                "{file}: elements with a damaged shape, place or properties: {count}, such as {names}.",
                file=file,
                count=len(faulty),
                names=listing((element.name or element.global_id for element in faulty[:3]), "; "),
            )


def _resting_on(file: Any, entity: Any, seen: set[int]) -> Iterator[int]:
    """The products whose shape, place or Seismic_Input holds the entity."""
    waiting = [entity]
    while waiting:
        entity = waiting.pop()
        if entity.id() in seen:
            continue
        seen.add(entity.id())
        if entity.is_a("IfcProduct"):
            yield entity.id()
        elif entity.is_a("IfcRelDefines"):
            yield from (related.id() for related in entity[4])
        elif entity.is_a("IfcTypeObject"):
            waiting += [user for user in file.get_inverse(entity) if user.is_a("IfcRelDefinesByType")]
        elif not entity.is_a("IfcRoot") or str(entity[2]).strip().lower() == INPUT_SET.lower():
            waiting += file.get_inverse(entity)
