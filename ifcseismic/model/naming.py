"""The name that like elements share. Schedule rows and BCF topics rest on it."""

import re

from ifcseismic.model.element import Element
from ifcseismic.model.properties import FAMILY

_REVIT_NAME = re.compile(r"(.+):\d{5,}(?:[: ][^:]*)?")  # Family:Type:Id, and perhaps the number of a part
_COUNTER = re.compile(r"(?::\d+|[ _#.-]+\d+)$")


def type_of(element: Element) -> str:
    """`Family:Type` for Revit, whose older exporters name a type by its size alone."""
    name, own = element.name, element.type_name
    if (short := own or element.object_type) and (at := name.find(f":{short}:")) > 0:
        return f"{name[:at]}:{short}"
    if not own:
        revit = _REVIT_NAME.fullmatch(name)
        return (revit[1] if revit else _COUNTER.sub("", name)).strip() or name.strip() or element.ifc_class
    if element.object_type.endswith(f":{own}"):
        return element.object_type
    for key in FAMILY:
        if isinstance(value := element.properties.get(key), str):
            family = value.partition(":")[0].strip()
            return own if family in own else f"{family}:{own}"
    return own.strip() or element.ifc_class
