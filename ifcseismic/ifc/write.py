"""Adds the result sets to a model by appending to its original text, so nothing else can change."""

import time
from collections.abc import Iterable, Mapping
from typing import Any

from ifcseismic.ifc import step
from ifcseismic.ifc.attributes import optional
from ifcseismic.ifc.source import Source
from ifcseismic.ifc.values import RESULT_SET
from ifcseismic.model.element import Element, Measure, Properties, Scalar
from ifcseismic.version import __version__

_MEASURES = {
    "mass": ("IFCMASSMEASURE", "IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.)"),
    "force": ("IFCFORCEMEASURE", "IFCSIUNIT(*,.FORCEUNIT.,$,.NEWTON.)"),
    "length": ("IFCLENGTHMEASURE", "IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)"),
}
LABEL_LIMIT = 255


class Appendix:
    """New statements, numbered on from the file's last. Equal statements are written once."""

    def __init__(self, last_id: int) -> None:
        self._last_id = last_id
        self._references: dict[str, str] = {}
        self._lines: list[str] = []

    def add(self, statement: str) -> str:
        if statement not in self._references:
            self._references[statement] = self.add_anew(statement)
        return self._references[statement]

    def add_anew(self, statement: str) -> str:
        """For an entity that IFC does not allow to be shared."""
        reference = f"#{self._last_id + len(self._lines) + 1}"
        self._lines.append(f"{reference}={statement};")
        return reference

    def lines(self) -> list[str]:
        return self._lines


def with_result_sets(source: Source, sets: Mapping[Element, Properties]) -> bytes:
    """The model's text with one Seismic_Result set for each element, in place of any earlier ones."""
    is_new = RESULT_SET.encode() not in source.data
    data = source.data if is_new else step.without(source.data, _earlier_results(source.file))
    appendix = Appendix(step.highest_id(data))
    history = _owner_history(appendix) if sets and source.file.schema == "IFC2X3" else "$"
    written: dict[tuple[str, Scalar | Measure], str] = {}
    for element, properties in sets.items():
        for pair in properties.items():
            if pair not in written:
                written[pair] = appendix.add(single_value(*pair, appendix))
        members = ",".join(written[pair] for pair in properties.items())
        definition = appendix.add(
            f"IFCPROPERTYSET({_guid(element, 'set')},{history},'{RESULT_SET}',$,({members}))"
        )
        link = _guid(element, "link")
        appendix.add(f"IFCRELDEFINESBYPROPERTIES({link},{history},$,$,(#{element.step_id}),{definition})")
    return step.appended(data, appendix.lines())


def _guid(element: Element, role: str) -> str:
    return step.guid(f"{element.file} {element.global_id} {element.step_id} {role}")


def single_value(name: str, value: Scalar | Measure, appendix: Appendix) -> str:
    unit = "$"
    if isinstance(value, Measure):
        measure, definition = _MEASURES[value.kind]
        nominal, unit = f"{measure}({step.real(value.value)})", appendix.add(definition)
    elif isinstance(value, str):
        nominal = f"{'IFCLABEL' if len(value) <= LABEL_LIMIT else 'IFCTEXT'}({step.string(value)})"
    else:
        nominal = f"IFCRATIOMEASURE({step.real(value)})"
    return f"IFCPROPERTYSINGLEVALUE('{name}',$,{nominal},{unit})"


def _owner_history(appendix: Appendix) -> str:
    organisation = appendix.add("IFCORGANIZATION($,'ifcseismic',$,$,$)")
    person = appendix.add("IFCPERSON($,'ifcseismic',$,$,$,$,$,$)")
    user = appendix.add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
    application = appendix.add(f"IFCAPPLICATION({organisation},'{__version__}','ifcseismic','ifcseismic')")
    return appendix.add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,{int(time.time())})")


def _earlier_results(file: Any) -> set[int]:
    """Ids of earlier result sets, their links, and whatever only they refer to."""
    links = [
        relation
        for relation in file.by_type("IfcRelDefinesByProperties")
        if optional(relation[5], "Name") == RESULT_SET
    ]
    doomed = {relation.id() for relation in links}
    layer = _unique(entity for relation in links for entity in (relation[1], relation[5]))
    while layer:
        freed = [
            e for e in layer if e.id() not in doomed and all(u.id() in doomed for u in file.get_inverse(e))
        ]
        doomed.update(entity.id() for entity in freed)
        layer = _unique(child for entity in freed for child in file.traverse(entity, max_levels=1)[1:])
    return doomed


def _unique(entities: Iterable[Any]) -> list[Any]:
    return list({entity.id(): entity for entity in entities if entity is not None and entity.id()}.values())
