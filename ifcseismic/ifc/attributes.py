"""Reads attributes that an entity may lack, or that a damaged file may fill with anything."""

from functools import cache
from typing import Any

import ifcopenshell


def label(value: object) -> str:
    return value if isinstance(value, str) else ""


def optional(entity: Any, name: str) -> Any:
    """None if there is no such attribute. `getattr` would load the schema's rules to learn that."""
    if not isinstance(entity, ifcopenshell.entity_instance):
        return None
    place = _places(entity.is_a(True)).get(name)
    return None if place is None else entity[place]


@cache
def lineage(qualified_class: str) -> frozenset[str]:
    """A class such as IFC4.IfcWall, and every supertype."""
    declaration, names = _declaration(qualified_class), set()
    while declaration is not None:
        names.add(declaration.name())
        declaration = declaration.supertype()
    return frozenset(names)


@cache
def _places(qualified_class: str) -> dict[str, int]:
    declaration = _declaration(qualified_class)
    return {each.name(): n for n, each in enumerate(declaration.all_attributes() if declaration else ())}


def _declaration(qualified_class: str) -> Any:
    """None if it is no entity."""
    schema, _, name = qualified_class.partition(".")
    return ifcopenshell.ifcopenshell_wrapper.schema_by_name(schema).declaration_by_name(name).as_entity()
