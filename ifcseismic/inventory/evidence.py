"""What an element says about its own kind, in a form that like elements share."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ifcseismic.model.element import Element, Layer, Properties
from ifcseismic.model.properties import EXTERNAL, FAMILY, LABELS, LOAD_BEARING, SYSTEMS
from ifcseismic.model.text import Text
from ifcseismic.project.words import plain

# Any number but the 2 of O2, N2 and their like.
_NUMBER = re.compile(r"\d\d+|(?<![ONon])\d")
_ULTRA_LOW = re.compile(r"(?<!\w)-[4-8]\d ?[°º]? ?C\b")  # -86 C, the mark of a laboratory freezer
_TRUTH = {"true": True, "yes": True, "si": True, "ja": True, "false": False, "no": False, "nein": False}


@dataclass(frozen=True, slots=True)
class Classification:
    """Exactly one of `category` and `excluded` is set."""

    category: str | None
    excluded: str | None
    rule: Text  # what matched
    doubt: Text | None = None


class Evidence(NamedTuple):
    ifc_class: str
    lineage: frozenset[str]
    type_class: str
    predefined_type: str
    names: tuple[str, ...]  # the most telling first
    description: str
    labels: tuple[str, ...]  # classification references and the exporter's categories
    systems: tuple[str, ...]
    materials: tuple[str, ...]
    layers: tuple[Layer, ...]
    load_bearing: bool | None
    external: bool | None
    in_curtain_wall: bool


def evidence_of(element: Element) -> Evidence:
    properties = element.properties
    names = (element.name, element.type_name, element.object_type, *_texts(properties, FAMILY))
    return Evidence(
        element.ifc_class,
        element.lineage,
        element.type_class,
        element.predefined_type,
        tuple([without_numbers(name) for name in names if name]),
        without_numbers(element.description),
        (*element.classifications, *_texts(properties, LABELS)),
        tuple([without_numbers(name) for name in (*element.systems, *_texts(properties, SYSTEMS))]),
        element.materials,
        element.layers,
        _flag(properties.get(LOAD_BEARING)),
        _flag(properties.get(EXTERNAL)),
        bool(element.parent and element.parent.is_a("IfcCurtainWall")),
    )


@lru_cache(maxsize=1 << 12)
def without_numbers(name: str) -> str:
    return _NUMBER.sub("#", _ULTRA_LOW.sub("ULT", name))


def _texts(properties: Properties, keys: tuple[str, ...]) -> list[str]:
    return [value for key in keys if key in properties and isinstance(value := properties[key], str)]


def _flag(value: object) -> bool | None:
    if isinstance(value, str):
        return _TRUTH.get(plain(value))
    return value if isinstance(value, bool) else None
