"""Reads one IFC file into plain data."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ifcseismic.ifc.ahead import taken
from ifcseismic.ifc.attributes import label, lineage, optional
from ifcseismic.ifc.damage import MALFORMED, Damage
from ifcseismic.ifc.grid import UnreadableGrid
from ifcseismic.ifc.mesh import meshes_of
from ifcseismic.ifc.meshing import FirstPass
from ifcseismic.ifc.parse import is_open_model, parsed, source_of_open
from ifcseismic.ifc.placement import Placements
from ifcseismic.ifc.relations import Relations, predefined_type, space_name
from ifcseismic.ifc.source import Source, text_of
from ifcseismic.ifc.values import ValueReader
from ifcseismic.model.element import Element, Level, ModelFile, Space
from ifcseismic.model.properties import ABOVE_GROUND
from ifcseismic.model.text import InputError, Text, listing, text

MOST_ELEMENTS = 1_000_000
DEEPEST_ASSEMBLY = 100


class Loaded(NamedTuple):
    source: Source
    model: ModelFile


def read_model(model: Any, name: str | None = None) -> Loaded:
    """`model` is a path or an open ifcopenshell.file. `name` replaces its file name in the results."""
    if begun := taken(model):
        source, first = begun
    elif is_open_model(model):
        source = source_of_open(model)
        first = FirstPass(source.escaped)
    else:
        step_text = text_of(Path(model))
        first = FirstPass(step_text.escaped)
        source = parsed(step_text, model)
    try:
        return Loaded(source, _read(source, name or source.name, first))
    except MALFORMED as error:  # in what every element rests on, such as the units
        raise InputError(
            "{file}: cannot be read as IFC ({cause}); export it again",
            file=name or source.name,
            cause=str(error),
        ) from error


def _read(source: Source, name: str, first: FirstPass) -> ModelFile:
    file = source.file
    values = ValueReader(file)
    placements = Placements(values.scales["length"])
    entities = file.by_type("IfcElement")
    if len(entities) > MOST_ELEMENTS:
        raise InputError("{file}: it holds over a million elements; export it in parts", file=name)
    elements: dict[int, Element] = {}
    damage, products = Damage(elements), []
    for step_id, entity in sorted({entity.id(): entity for entity in entities}.items()):
        classes = lineage(entity.is_a(True))
        if classes.isdisjoint(("IfcFeatureElement", "IfcVirtualElement")):
            elements[step_id] = element = Element(name, step_id, "", entity.is_a(), classes)
            products.append(entity)
            try:
                _describe(element, entity, placements)
            except UnreadableGrid:
                element.fault = text(
                    "It is placed on grid axes that are not two crossing straight lines of one grid; export "
                    "it with a local placement."
                )
            except MALFORMED:
                damage.costs([step_id], step_id)
    damage.read_log(file, source.log)
    relations = Relations(file, elements, values, damage)
    relations.read()
    _untangle(elements.values(), name)
    levels = _levels(file, relations.wholes, placements, values, damage)
    relations.read_containers(levels)

    spaces = list(file.by_type("IfcSpace"))
    meshes, broken, crashed = meshes_of(first, source, products + spaces, placements)
    for step_id, element in elements.items():
        element.mesh = meshes.get(step_id)
    project = file.by_type("IfcProject")[0]
    model = ModelFile(
        name=name,
        project_id=label(project[0]),
        project_name=label(project[2]),
        elements=list(elements.values()),
        levels=list(levels.values()),
        spaces=[Space(space_name(s), meshes[s.id()]) for s in spaces if s.id() in meshes],
        warnings=list(damage.warnings(name, source.unread)),
    )
    shapeless = [elements[step_id] for step_id in broken if step_id in elements]
    model.warnings += _oddities(model, shapeless, crashed)
    _fault_assemblies(model.elements, shapeless)
    return model


def _fault_assemblies(elements: Iterable[Element], shapeless: Iterable[Element]) -> None:
    """An assembly would be measured by the rest of it, and could pass as something smaller."""
    wholes = {element.parent for element in elements if element.mesh}
    for element in shapeless:
        if element.parent or element in wholes:
            element.fault = element.fault or text(
                "The shape of {name}, in an assembly, cannot be built; export it as a mesh.",
                name=element.name or element.global_id,
            )


def _describe(element: Element, entity: Any, placements: Placements) -> None:
    element.global_id, element.name = label(entity[0]), label(entity[2])
    element.description, element.object_type = label(entity[3]), label(entity[4])
    element.predefined_type = predefined_type(entity)
    x_axis, y_axis = placements.matrix(entity[5])[:3, :2].T.tolist()
    x, y, _ = x_axis if abs(x_axis[2]) < 0.9 else y_axis  # an upright axis has no direction in plan
    element.heading = math.atan2(y, x)


def _untangle(elements: Iterable[Element], file: str) -> None:
    """Cuts each cycle of assemblies at its first element."""
    for element in elements:
        seen, ancestor = {element}, element.parent
        while ancestor and ancestor not in seen:
            seen.add(ancestor)
            ancestor = ancestor.parent
            if len(seen) > DEEPEST_ASSEMBLY:
                raise InputError(
                    "{file}: assemblies are nested over 100 deep at #{entity}; export it again",
                    file=file,
                    entity=str(element.step_id),
                )
        if ancestor is element:
            element.parent = None


def _levels(
    file: Any, wholes: dict[int, Any], placements: Placements, values: ValueReader, damage: Damage
) -> dict[int, Level]:
    """Placements are trusted over the Elevation attribute, unless they put every storey at one height."""
    levels, stated = {}, {}
    for storey in file.by_type("IfcBuildingStorey"):
        try:
            building = wholes.get(storey.id())
            datum = float(placements.matrix(optional(building, "ObjectPlacement"))[2, 3])
            stated[storey.id()] = float(storey.Elevation or 0.0) * values.scales["length"]
            placed = storey.ObjectPlacement is not None
            elevation = float(placements.matrix(storey[5])[2, 3]) if placed else datum + stated[storey.id()]
            name, owner = label(storey[2]) or label(storey[7]), label(building[0]) if building else ""
            levels[storey.id()] = Level(
                name, elevation, elevation - datum, _is_above_ground(storey, values), owner
            )
        except MALFORMED:
            damage.ignore(storey.id())
    if len({level.elevation for level in levels.values()}) == 1 and len(set(stated.values())) > 1:
        return {
            key: replace(
                level, elevation=level.elevation - level.above_datum + stated[key], above_datum=stated[key]
            )
            for key, level in levels.items()
        }
    return levels


def _is_above_ground(storey: Any, values: ValueReader) -> bool | None:
    for relation in storey.IsDefinedBy:
        definition = optional(relation, "RelatingPropertyDefinition")
        if optional(definition, "Name") == "Pset_BuildingStoreyCommon":
            above_ground = values.read(definition).values.get(ABOVE_GROUND)
            if isinstance(above_ground, bool):
                return above_ground
    return None


def _oddities(model: ModelFile, shapeless: list[Element], crashed: bool) -> Iterator[Text]:
    if crashed:
        yield text("{file}: the fast mesher failed on it, so the slow one was used.", file=model.name)
    if shapeless:
        yield text(
            "{file}: elements whose shape could not be built: {count}, such as {names}.",
            file=model.name,
            count=len(shapeless),
            names=listing((element.name or element.global_id for element in shapeless[:3]), "; "),
        )
    uses = Counter(element.global_id for element in model.elements)
    if repeated := [global_id or "$" for global_id, count in uses.items() if count > 1 or not global_id]:
        yield text(
            "{file}: GlobalIds that are missing or shared by several elements: {count}, such as {ids}. Each "
            "element is checked, but BCF cannot tell them apart.",
            file=model.name,
            count=len(repeated),
            ids=listing(repeated[:3]),
        )
    if (buildings := len({level.building for level in model.levels} - {""})) > 1:
        yield text(
            "{file}: it holds {count} buildings, which are checked as one, with one base and one height. If "
            "they differ, export each alone: a lower one's floors shake more than this shows.",
            file=model.name,
            count=buildings,
        )
