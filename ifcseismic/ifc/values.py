"""Reads property sets into plain values in SI. Entities are indexed by position, which is much faster."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from ifcseismic.ifc.attributes import label, optional
from ifcseismic.ifc.units import KINDS, project_scales, unit_scale
from ifcseismic.model.element import Measure, Properties, Scalar
from ifcseismic.model.properties import is_read

INPUT_SET = "Seismic_Input"
RESULT_SET = "Seismic_Result"

_MEASURE_KINDS = {
    "IfcLengthMeasure": "length",
    "IfcPositiveLengthMeasure": "length",
    "IfcNonNegativeLengthMeasure": "length",
    "IfcQuantityLength": "length",
    "IfcMassMeasure": "mass",
    "IfcQuantityWeight": "mass",
    "IfcTimeMeasure": "time",
    "IfcForceMeasure": "force",
}
_DAMAGED = "(damaged)"  # as a stated fact, this is refused


class PropertySet(NamedTuple):
    is_input: bool
    is_standard: bool  # one of buildingSMART's
    values: Properties


def inputs_in(sets: Iterable[PropertySet]) -> Properties:
    return {name: value for each in sets if each.is_input for name, value in each.values.items()}


def properties_in(sets: Iterable[PropertySet]) -> Properties:
    """Where sets share a name, the greater weight holds, and otherwise the standard set's value."""
    merged: Properties = {}
    for each in sorted((each for each in sets if not each.is_input), key=lambda each: each.is_standard):
        merged |= {name: value for name, value in each.values.items() if not _less(value, merged.get(name))}
    return merged


def _less(value: Scalar | Measure, other: Scalar | Measure | None) -> bool:
    if isinstance(value, Measure) and isinstance(other, Measure):
        return value.kind == other.kind and value.value < other.value
    return isinstance(value, float) and isinstance(other, float) and value < other


def _is_zero(value: Scalar | Measure) -> bool:
    """Exporters write zero for a weight that nobody entered."""
    number = value.value if isinstance(value, Measure) else value
    return isinstance(number, float) and number == 0


class ValueReader:
    """Exporters share sets and properties between elements, so each is read once."""

    def __init__(self, file: Any) -> None:
        self.scales = project_scales(file)
        weighed = file.by_type("IfcQuantityWeight")  # no other quantity is read, and most files have none
        self._places = {"IfcPropertySet": 4} | ({"IfcElementQuantity": 5} if weighed else {})
        self._sets: dict[int, PropertySet] = {}
        self._values: dict[int, Scalar | Measure | None] = {}

    def read(self, definition: Any) -> PropertySet:
        key = definition.id()
        if key not in self._sets:
            name = label(definition[2]).strip().lower()
            if name == INPUT_SET.lower():
                self._sets[key] = PropertySet(True, False, self._inputs(definition))
            else:
                values = {} if name == RESULT_SET.lower() else self._properties(definition)
                self._sets[key] = PropertySet(False, name.startswith(("pset_", "qto_")), values)
        return self._sets[key]

    def _inputs(self, definition: Any) -> Properties:
        """What is no single value stands as the name of its class, which no field accepts."""
        members = definition[5 if definition.is_a("IfcElementQuantity") else 4] or ()
        pairs = ((label(e[0]), e.is_a() if _is_compound(e) else self._value(e)) for e in members)
        return {name: value for name, value in pairs if value is not None}

    def _properties(self, definition: Any) -> Properties:
        place = self._places.get(definition.is_a())
        members = (definition[place] or ()) if place else ()
        pairs = [(name, self._value(entity)) for entity in members if is_read(name := entity[0])]
        return {name: value for name, value in pairs if value is not None and not _is_zero(value)}

    def _value(self, entity: Any) -> Scalar | Measure | None:
        key = entity.id()
        if key not in self._values:
            try:
                self._values[key] = self._decoded(entity)
            except (AttributeError, TypeError, IndexError, RuntimeError):
                self._values[key] = _DAMAGED
        return self._values[key]

    def _decoded(self, entity: Any) -> Scalar | Measure | None:
        ifc_class = entity.is_a()
        if ifc_class in _MEASURE_KINDS:
            return self._measure(entity[3], _MEASURE_KINDS[ifc_class], entity[2])
        if ifc_class == "IfcPropertySingleValue" and entity[2] is not None:
            return self._nominal(entity[2], entity[3])
        if ifc_class == "IfcPropertyEnumeratedValue" and entity[2]:
            return self._nominal(entity[2][0], entity[3].Unit if entity[3] else None)
        if ifc_class == "IfcPropertyListValue" and len(entity[2] or ()) == 1:
            return self._nominal(entity[2][0], entity[3])
        return None

    def _nominal(self, nominal: Any, unit: Any) -> Scalar | Measure | None:
        value = nominal[0]
        if isinstance(value, str):
            return None if value == "" or (value == "UNKNOWN" and nominal.is_a("IfcLogical")) else value
        if isinstance(value, bool):
            return value
        if kind := _MEASURE_KINDS.get(nominal.is_a()) or KINDS.get(optional(unit, "UnitType")):
            return self._measure(value, kind, unit)
        return float(value) if isinstance(value, int | float) else None

    def _measure(self, value: object, kind: str, unit: Any) -> Measure | None:
        if not isinstance(value, int | float) or not math.isfinite(value):
            return None
        return Measure(value * (unit_scale(unit) if unit else self.scales[kind]), kind)


def _is_compound(entity: Any) -> bool:
    if entity.is_a("IfcPropertyListValue") or entity.is_a("IfcPropertyEnumeratedValue"):
        return len(entity[2] or ()) > 1
    return not (entity.is_a("IfcPropertySingleValue") or entity.is_a() in _MEASURE_KINDS)
