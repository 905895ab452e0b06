"""Fills elements from the file's relationships, one pass over each kind."""

from collections.abc import Callable, Iterable
from typing import Any

from ifcseismic.ifc.attributes import label, optional
from ifcseismic.ifc.damage import MALFORMED, Damage
from ifcseismic.ifc.values import PropertySet, ValueReader, inputs_in, properties_in
from ifcseismic.model.element import Element, Layer, Level

_UNDEFINED = ("", "NOTDEFINED", "USERDEFINED")
_MATERIAL_LISTS = ("MaterialLayers", "Materials", "MaterialConstituents", "MaterialProfiles")
_MakeUp = tuple[tuple[str, ...], tuple[Layer, ...]]  # material names, and layers


def predefined_type(entity: Any) -> str:
    is_board = entity.is_a() == "IfcElectricDistributionPoint"  # IFC2X3
    try:
        value = label(optional(entity, "DistributionPointFunction" if is_board else "PredefinedType"))
    except MALFORMED:  # a value that the schema does not list
        return ""
    return "" if value in _UNDEFINED else value


def _own_kind(kind: Any) -> tuple[str, ...]:
    """What a type says it is, where the schema has no word for that."""
    try:
        own = label(optional(kind, "ElementType"))
        return (own,) if own and optional(kind, "PredefinedType") == "USERDEFINED" else ()
    except MALFORMED:
        return ()


def space_name(space: Any) -> str:
    return " ".join(dict.fromkeys(filter(None, (label(space[2]), label(space[7])))))


class Relations:
    def __init__(self, file: Any, elements: dict[int, Element], values: ValueReader, damage: Damage) -> None:
        self._file = file
        self._elements = elements
        self._values = values
        self._damage = damage
        self._occurrences: dict[int, list[Element]] = {}  # of each type
        self._sets: dict[int, list[PropertySet]] = {}  # of each element and type
        self._make_ups: dict[int, _MakeUp] = {}
        self._owners: dict[int, int] = {}  # of each port
        self.wholes: dict[int, Any] = {}  # of everything that is aggregated

    def read(self) -> None:
        self._each("IfcRelDefinesByType", self._type, vital=True)
        self._each("IfcRelDefinesByProperties", self._property_sets, vital=True)
        self._settle_properties()
        self._each("IfcRelAssociatesMaterial", self._type_material)
        self._each("IfcRelAssociatesMaterial", self._own_material)
        self._each("IfcRelAssignsToGroup", self._system, one=6)
        self._each("IfcRelAssociatesClassification", self._classification)
        self._each("IfcRelAggregates", self._whole, one=4, many=5)
        # IFC2X3 ties a port to its element, and later schemas nest it.
        self._each("IfcRelConnectsPortToElement", lambda owner, port: self._own_ports(owner, [port]))
        self._each("IfcRelNests", self._own_ports, one=4, many=5)
        self._each("IfcRelConnectsPorts", self._connection, one=4, many=5)

    def read_containers(self, levels: dict[int, Level]) -> None:
        def contain(place: Any, related: Any) -> None:
            room = space_name(place) if place.is_a("IfcSpace") else ""
            storey = self.wholes.get(place.id()) if place.is_a("IfcSpace") else place
            for element in self._members(related):
                element.space, element.container = room, levels.get(storey.id()) if storey else None

        self._each("IfcRelContainedInSpatialStructure", contain)

    def _each(
        self,
        relation: str,
        read: Callable[[Any, Any], None],
        one: int = 5,
        many: int = 4,
        vital: bool = False,
    ) -> None:
        """Calls `read(relating, related)`. A `vital` relationship may hold what a user has stated."""
        for entity in self._file.by_type(relation):
            related = None
            try:
                if (related := entity[many]) not in (None, ()):
                    read(entity[one], related)
            except MALFORMED:
                self._damage.ignore(entity.id())
                if vital and isinstance(related, tuple):
                    self._damage.costs([each.id() for each in related if hasattr(each, "id")], entity.id())

    def _members(self, related: Iterable[Any]) -> list[Element]:
        return [element for entity in related if (element := self._elements.get(entity.id()))]

    def _of_types(self, related: Iterable[Any]) -> list[Element]:
        return [element for entity in related for element in self._occurrences.get(entity.id(), ())]

    def _type(self, kind: Any, related: Any) -> None:
        self._sets[kind.id()] = [self._values.read(each) for each in kind.HasPropertySets or ()]
        name, ifc_class, predefined = label(kind[2]), kind.is_a(), predefined_type(kind)
        members, own_kind = self._members(related), _own_kind(kind)
        self._occurrences.setdefault(kind.id(), []).extend(members)
        for element in members:
            element.type_name, element.type_class = name, ifc_class
            element.predefined_type = predefined or element.predefined_type
            element.classifications += own_kind

    def _property_sets(self, definitions: Any, related: Any) -> None:
        """Some exporters attach a type's sets in this way too."""
        if not isinstance(definitions, tuple):
            definitions = (definitions,) if definitions.id() else definitions[0]
        for key in (entity.id() for entity in related):
            if key in self._elements or key in self._occurrences:
                self._sets.setdefault(key, []).extend(map(self._values.read, definitions))

    def _settle_properties(self) -> None:
        for key, occurrences in self._occurrences.items():
            properties, inputs = properties_in(self._sets[key]), inputs_in(self._sets[key])
            for element in occurrences:
                element.properties |= properties
                element.type_inputs = inputs
        for key, element in self._elements.items():
            if sets := self._sets.get(key):
                element.properties |= properties_in(sets)
                element.inputs = inputs_in(sets)

    def _type_material(self, material: Any, related: Any) -> None:
        if elements := self._of_types(related):
            found = self._make_up(material)
            for element in elements:
                element.materials, element.layers = found

    def _own_material(self, material: Any, related: Any) -> None:
        if elements := self._members(related):
            names, layers = self._make_up(material)
            for element in elements:
                element.materials, element.layers = names, layers or element.layers

    def _make_up(self, material: Any) -> _MakeUp:
        material = optional(material, "ForLayerSet") or optional(material, "ForProfileSet") or material
        if material.id() not in self._make_ups:
            self._make_ups[material.id()] = _material(material, self._values.scales["length"])
        return self._make_ups[material.id()]

    def _system(self, group: Any, related: Any) -> None:
        if group.is_a("IfcSystem"):
            words = tuple(filter(None, (label(group[2]), label(group[4]), predefined_type(group))))
            for element in self._members(related):
                element.systems += words

    def _classification(self, reference: Any, related: Any) -> None:
        if reference.is_a("IfcClassificationReference"):
            written = " ".join(filter(None, (label(reference[1]), label(reference[2]))))
            for element in self._members(related) + self._of_types(related):
                element.classifications += (written,)

    def _whole(self, whole: Any, parts: Any) -> None:
        parent = self._elements.get(whole.id())
        self.wholes |= {part.id(): whole for part in parts}
        for part in self._members(parts) if parent else ():
            part.parent = parent

    def _own_ports(self, owner: Any, ports: Any) -> None:
        self._owners |= {port.id(): owner.id() for port in ports}

    def _connection(self, *ports: Any) -> None:
        one, other = (self._elements.get(self._owners.get(port.id(), 0)) for port in ports)
        if one and other and one is not other and other not in one.connected:
            one.connected += (other,)
            other.connected += (one,)


def _material(material: Any, length_scale: float) -> _MakeUp:
    lists = (optional(material, attribute) for attribute in _MATERIAL_LISTS)
    parts = next(filter(None, lists), (material,))
    names = [label(optional(optional(part, "Material") or part, "Name")) for part in parts]
    layers = [
        Layer(name, max(float(part.LayerThickness or 0.0), 0.0) * length_scale)
        for name, part in zip(names, parts, strict=True)
        if part.is_a("IfcMaterialLayer")
    ]
    return tuple(dict.fromkeys(filter(None, names))), tuple(layers)
