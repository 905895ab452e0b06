"""Reads dimensional values such as "21 MPa" and "1 1/2 in" into SI."""

import math
import re
from functools import partial
from typing import Annotated

from pydantic import BeforeValidator, Field

from ifcseismic.model.text import text
from ifcseismic.model.units import FACTORS, Kind

_VALUE = re.compile(
    r"\s*(?P<sign>[-+]?)(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)"
    r"|(?P<number>(?:[1-9]\d{0,2}(?:\s\d{3})+(?!\d)[\d.,]*|[\d.,]+)(?:e[-+]?\d+)?))\s*(?P<unit>.*?)\s*",
    re.IGNORECASE,
)
_PLAIN_UNIT = str.maketrans(
    {"²": "2", "³": "3", "^": None, "·": " ", "*": " ", "\N{RIGHT DOUBLE QUOTATION MARK}": '"'}
)


def parse_number(written: str) -> float:
    """A number with a decimal point or comma. A comma that could also group thousands is refused."""
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", written):
        whole, decimal = written.replace(",", ""), written.replace(",", ".") + "0"
        raise ValueError(
            text(
                "{value} is ambiguous; write {whole} or {decimal}",
                value=repr(written),
                whole=whole,
                decimal=decimal,
            )
        )
    try:
        number = float(written.replace(",", "."))
    except ValueError:
        raise ValueError(
            text("{value} is not a number; leave out any thousands separator", value=repr(written))
        ) from None
    if not math.isfinite(number):
        raise ValueError(text("{value} is not a finite number", value=repr(written)))
    return number


def unit_factor(unit: str, kind: Kind) -> float:
    factors = {name.lower(): factor for name, factor in FACTORS[kind].items()}
    factor = factors.get(re.sub(r"\s*/\s*", "/", unit.translate(_PLAIN_UNIT).lower().rstrip(".")))
    if factor is None:
        raise ValueError(
            text(
                "{unit} is not a unit that fits here; use one of {names}",
                unit=repr(unit),
                names=", ".join(FACTORS[kind]),
            )
        )
    return factor


def parse_quantity(written: object, kind: Kind, default_unit: str | None = None) -> float:
    """The SI value of a number with its unit. A bare number needs `default_unit`."""
    match = _VALUE.fullmatch(str(written)) if isinstance(written, str | int | float) else None
    if match is None or not (match["unit"] or default_unit is not None):
        number, unit = written if match else 1, "kg" if kind == "mass" else next(iter(FACTORS[kind]))
        raise ValueError(
            text('write a number with its unit, such as "{number} {unit}"', number=str(number), unit=unit)
        )
    if match["number"]:
        value = parse_number("".join(match["number"].split()))  # SI groups thousands with spaces
    else:
        value = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    return (-value if match["sign"] == "-" else value) * unit_factor(
        match["unit"] or default_unit or "", kind
    )


def _reads(kind: Kind) -> BeforeValidator:
    return BeforeValidator(partial(parse_quantity, kind=kind))


_POSITIVE = Field(gt=0)
Elevation = Annotated[float, _reads("length")]
Length = Annotated[float, _POSITIVE, _reads("length")]
Area = Annotated[float, _POSITIVE, _reads("area")]
Mass = Annotated[float, _POSITIVE, _reads("mass")]
LineMass = Annotated[float, _POSITIVE, _reads("line_mass")]
AreaMass = Annotated[float, _POSITIVE, _reads("area_mass")]
Density = Annotated[float, _POSITIVE, _reads("density")]
Force = Annotated[float, _POSITIVE, _reads("force")]
Stress = Annotated[float, _POSITIVE, _reads("stress")]
Time = Annotated[float, _POSITIVE, _reads("time")]
Speed = Annotated[float, _POSITIVE, _reads("speed")]
Angle = Annotated[float, _POSITIVE, _reads("angle")]
Positive = Annotated[float, Field(gt=0, strict=True)]
# The upper limit catches a value typed in m/s2 or per cent.
Acceleration = Annotated[float, Field(gt=0, le=8, strict=True)]
