"""The factors from a file's units to m, kg, s and N."""

import math
from typing import Any

KINDS = {"LENGTHUNIT": "length", "MASSUNIT": "mass", "TIMEUNIT": "time", "FORCEUNIT": "force"}
_PREFIXES = {
    "GIGA": 1e9,
    "MEGA": 1e6,
    "KILO": 1e3,
    "HECTO": 1e2,
    "DECA": 10.0,
    "DECI": 0.1,
    "CENTI": 1e-2,
    "MILLI": 1e-3,
    "MICRO": 1e-6,
}


def project_scales(file: Any) -> dict[str, float]:
    assignment = file.by_type("IfcProject")[0].UnitsInContext
    units = [unit for unit in (assignment.Units if assignment else ()) if unit.is_a("IfcNamedUnit")]
    stated = {KINDS[unit.UnitType]: unit_scale(unit) for unit in units if unit.UnitType in KINDS}
    return dict.fromkeys(KINDS.values(), 1.0) | stated


def unit_scale(unit: Any) -> float:
    """A conversion may rest on another. A cycle of them raises RecursionError, which is a RuntimeError."""
    if unit.is_a("IfcDerivedUnit"):
        return float(math.prod(unit_scale(part.Unit) ** part.Exponent for part in unit.Elements))
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue * unit_scale(factor.UnitComponent))
    if unit.is_a("IfcSIUnit"):
        return _PREFIXES.get(unit.Prefix, 1.0) * (1e-3 if unit.Name == "GRAM" else 1.0)
    return 1.0
