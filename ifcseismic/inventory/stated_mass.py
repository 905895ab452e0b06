"""Reads the weights that an exporter wrote, whatever it called them."""

from functools import lru_cache
from typing import Literal, NamedTuple

from ifcseismic.model.element import Measure, Properties, Scalar
from ifcseismic.model.properties import WEIGHT_UNITS, WEIGHT_WORDS
from ifcseismic.model.units import GRAVITY
from ifcseismic.project.quantities import parse_quantity
from ifcseismic.project.words import stems

State = Literal["operating", "unstated", "empty"]

_WEIGHT = frozenset(stems(WEIGHT_WORDS))
_OPERATING = frozenset(
    stems("operating operation operational wet full filled loaded operación operativo servicio lleno cargado")
    + stems("funcionamiento Betriebsgewicht")
)
_EMPTY = frozenset(
    stems("empty dry shipping transport net gross vacío seco neto bruto embarque envío Leergewicht")
)
_UNITS = {"kg": "kg", "kgs": "kg", "kgf": "kg", "lb": "lb", "lbs": "lb", "t": "t", "n": "N", "kn": "kN"}
# Any other word makes it the weight of something else: "Line Weight", "Max Patient Weight", "Weight per m".
_HARMLESS = frozenset(
    stems("total nominal object objeto equipment equipo unit unidad product producto item approx aprox")
    + stems("approximate aproximado assembly overall propio in body element")
)


class Stated(NamedTuple):
    name: str
    mass: float | None  # None if it cannot be read
    state: State


def stated_masses(properties: Properties) -> list[Stated]:
    """Zero means absent, and is left out."""
    found = []
    for name in filter(_meaning, properties):
        value, meaning = properties[name], _meaning(name)
        if meaning is None or isinstance(value, bool):
            continue
        if isinstance(value, str) and not any(c.isdigit() for c in value):
            continue
        state, unit = meaning
        unit = unit or next((u for key in WEIGHT_UNITS if isinstance(u := properties.get(key), str)), "")
        mass = _kilograms(value, unit or "kg")
        if mass != 0:
            found.append(Stated(name, mass, state))
    return found


@lru_cache(maxsize=1 << 14)
def _meaning(name: str) -> tuple[State, str] | None:
    """For the name of a weight: the state that was weighed, and the unit that the name gives."""
    found = set(stems(name.replace("kN", "kn")))
    if not found & _WEIGHT or found - _WEIGHT - _OPERATING - _EMPTY - _HARMLESS - _UNITS.keys():
        return None
    state: State = "empty" if found & _EMPTY else "operating" if found & _OPERATING else "unstated"
    return state, next((unit for word, unit in _UNITS.items() if word in found), "")


def _kilograms(value: Scalar | Measure, unit: str) -> float | None:
    if isinstance(value, Measure):
        return {"mass": value.value, "force": value.value / GRAVITY}.get(value.kind)
    try:
        return parse_quantity(value, "mass", unit)
    except ValueError:
        return None
