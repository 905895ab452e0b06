"""Edits our two property sets in a model that another program holds open.

A property is never changed, since exporters share them between sets: the set is given another.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import ifcopenshell.guid

from ifcseismic.ifc import step
from ifcseismic.ifc.units import project_scales, unit_scale
from ifcseismic.ifc.values import INPUT_SET, RESULT_SET, ValueReader, inputs_in
from ifcseismic.ifc.write import LABEL_LIMIT
from ifcseismic.model.element import Measure, Properties, Scalar

# The measure of each kind, and the type, prefix and name of its SI unit.
MEASURES = {
    "mass": ("IfcMassMeasure", ("MASSUNIT", "KILO", "GRAM")),
    "force": ("IfcForceMeasure", ("FORCEUNIT", None, "NEWTON")),
    "length": ("IfcLengthMeasure", ("LENGTHUNIT", None, "METRE")),
    "time": ("IfcTimeMeasure", ("TIMEUNIT", None, "SECOND")),
}
_LINK = "IfcRelDefinesByProperties"


class _Value(NamedTuple):
    """A property as it is written."""

    name: str
    ifc_type: str
    value: Scalar
    in_si: bool = False  # whether it carries its own SI unit


class _Held(NamedTuple):
    definition: Any
    link: Any  # None for a set that a type lists


def type_of(entity: Any) -> Any:
    links = entity.IsTypedBy if hasattr(entity, "IsTypedBy") else entity.IsDefinedBy
    return next((link.RelatingType for link in links if link.is_a("IfcRelDefinesByType")), None)


def length_scale(file: Any) -> float:
    return project_scales(file)["length"]


def read_inputs(file: Any, owners: Iterable[Any]) -> list[Properties]:
    """The Seismic_Input of each element or type, in SI."""
    read = ValueReader(file).read
    return [inputs_in(read(held.definition) for held in _held(file, owner, INPUT_SET)) for owner in owners]


def write_inputs(
    file: Any, owners: Iterable[Any], new: Properties, is_replaced: Callable[[str], bool]
) -> None:
    """Measures are written in the model's units. Properties that are not replaced stay."""
    editor, scales = _Editor(file), project_scales(file)
    values = [
        _typed(name, value)._replace(value=value.value / scales[value.kind], in_si=False)
        if isinstance(value, Measure)
        else _typed(name, value)
        for name, value in new.items()
    ]
    for owner in owners:
        kept = [each for each in _properties(file, owner, INPUT_SET) if not is_replaced(each.Name or "")]
        editor.give(owner, INPUT_SET, [*kept, *map(editor.create, values)])
    editor.tidy()


def outdated_results(file: Any, sets: Mapping[int, Properties]) -> dict[int, Properties]:
    """Of `sets`, by step id, those that the model lacks; and an empty one where it holds one too many."""
    outdated, known = {}, dict[int, _Value | None]()
    for element in file.by_type("IfcElement"):
        wanted = sets.get(element.id(), {})
        present = [_remembered(each, known) for each in _properties(file, element, RESULT_SET)]
        if present != [_typed(*pair) for pair in wanted.items()]:
            outdated[element.id()] = wanted
    return outdated


def write_results(file: Any, sets: Mapping[int, Properties]) -> None:
    editor, known = _Editor(file), dict[int, _Value | None]()
    for step_id, properties in sets.items():
        element = file.by_id(step_id)
        present = {_remembered(each, known): each for each in _properties(file, element, RESULT_SET)}
        values = (_typed(*pair) for pair in properties.items())
        editor.give(element, RESULT_SET, [present[v] if v in present else editor.create(v) for v in values])
    editor.tidy()


def _typed(name: str, value: Scalar | Measure) -> _Value:
    """Rounded as in an output model, so that opening one leaves nothing to write."""
    if isinstance(value, Measure):
        return _Value(name, MEASURES[value.kind][0], float(step.real(value.value)), in_si=True)
    if isinstance(value, str):
        return _Value(name, "IfcLabel" if len(value) <= LABEL_LIMIT else "IfcText", value)
    if isinstance(value, bool):
        return _Value(name, "IfcBoolean", value)
    return _Value(name, "IfcRatioMeasure", float(step.real(value)))


def _remembered(entity: Any, known: dict[int, _Value | None]) -> _Value | None:
    key = entity.id()
    if key not in known:
        known[key] = None
        if entity.is_a("IfcPropertySingleValue") and (nominal := entity[2]) is not None:
            in_si = entity[3] is not None and abs(unit_scale(entity[3]) - 1) < 1e-9
            known[key] = _Value(entity[0], nominal.is_a(), nominal[0], in_si)
    return known[key]


def _definitions(link: Any) -> Sequence[Any]:
    definitions = link[5]
    if definitions is None or isinstance(definitions, tuple):
        return definitions or ()
    return (definitions,) if definitions.id() else tuple(definitions[0])


def _held(file: Any, owner: Any, name: str) -> Iterator[_Held]:
    is_type = owner.is_a("IfcTypeObject")
    links = sorted(file.get_inverse(owner), key=lambda e: e.id()) if is_type else owner.IsDefinedBy
    every = [_Held(each, None) for each in (owner.HasPropertySets or () if is_type else ())]
    every += [_Held(each, link) for link in links if link.is_a(_LINK) for each in _definitions(link)]
    for held in every:
        if (held.definition[2] or "").strip().lower() == name.lower() and held.definition.is_a(
            "IfcPropertySet"
        ):
            yield held


def _properties(file: Any, owner: Any, name: str) -> list[Any]:
    return [each for held in _held(file, owner, name) for each in held.definition[4] or ()]


class _Editor:
    """Equal properties are created once: undoing takes time for each new entity."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self._created: dict[_Value, Any] = {}
        self._units: dict[str, Any] = {}
        self._dropped: set[int] = set()

    def create(self, value: _Value) -> Any:
        if value not in self._created:
            nominal = self._file.create_entity(value.ifc_type, value.value)
            unit = self._unit(value.ifc_type) if value.in_si else None
            self._created[value] = self._file.create_entity(
                "IfcPropertySingleValue", value.name, None, nominal, unit
            )
        return self._created[value]

    def _unit(self, measure: str) -> Any:
        if measure not in self._units:
            kind, prefix, name = wanted = dict(MEASURES.values())[measure]
            alike = [u for u in self._file.by_type("IfcSIUnit") if (u.UnitType, u.Prefix, u.Name) == wanted]
            self._units[measure] = (
                alike[0]
                if alike
                else self._file.create_entity("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=name)
            )
        return self._units[measure]

    def give(self, owner: Any, name: str, properties: Sequence[Any]) -> None:
        """Leaves `owner` one set of that name, or none if there are no properties."""
        sets = list(_held(self._file, owner, name))
        if properties and len(sets) == 1 and self._is_private(sets[0]):
            self._dropped.update(each.id() for each in sets[0].definition[4] or ())
            sets[0].definition.HasProperties = properties
            return
        while held := next(_held(self._file, owner, name), None):
            self._detach(owner, held)
        if properties:
            self._attach(owner, self._rooted("IfcPropertySet", owner, Name=name, HasProperties=properties))

    def _is_private(self, held: _Held) -> bool:
        return self._file.get_total_inverses(held.definition) == 1 and (
            held.link is None or len(held.link[4]) == 1
        )

    def _rooted(self, ifc_class: str, owner: Any, **attributes: Any) -> Any:
        history = owner.OwnerHistory if self._file.schema == "IFC2X3" else None
        return self._file.create_entity(
            ifc_class, GlobalId=ifcopenshell.guid.new(), OwnerHistory=history, **attributes
        )

    def _attach(self, owner: Any, definition: Any) -> None:
        if owner.is_a("IfcTypeObject"):
            owner.HasPropertySets = (*(owner.HasPropertySets or ()), definition)
        else:
            self._rooted(_LINK, owner, RelatedObjects=[owner], RelatingPropertyDefinition=definition)

    def _detach(self, owner: Any, held: _Held) -> None:
        definition, link = held
        self._dropped.add(definition.id())
        if link is None:
            owner.HasPropertySets = [each for each in owner.HasPropertySets if each != definition] or None
            return
        for other in _definitions(link):  # one link may bring several sets
            if other != definition:
                self._attach(owner, other)
        if others := [each for each in link[4] if each != owner]:
            link.RelatedObjects = others
        else:
            self._remove(link)

    def _remove(self, entity: Any) -> None:
        self._dropped.update(
            child.id() for child in self._file.traverse(entity, max_levels=1)[1:] if child.id()
        )
        self._dropped.discard(entity.id())
        self._file.remove(entity)

    def tidy(self) -> None:
        """Removes what the edits left with no user."""
        while self._dropped:
            entity = self._file.by_id(self._dropped.pop())
            if not entity.is_a("IfcObjectDefinition") and not self._file.get_total_inverses(entity):
                self._remove(entity)
