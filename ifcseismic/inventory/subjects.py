"""Puts together all that the checks need to know about one item."""

from ifcseismic.inventory.bodies import body_of, mass_of
from ifcseismic.inventory.classify import Classification
from ifcseismic.inventory.items import DIMENSIONS, Item
from ifcseismic.inventory.mounting import Modelled, mounting_of
from ifcseismic.inventory.shape import Stances
from ifcseismic.inventory.stated import NO_RESTRAINT
from ifcseismic.inventory.supports import LOW_WALL, Spot, Supports
from ifcseismic.inventory.surroundings import Surroundings
from ifcseismic.model.component import Component, Subject
from ifcseismic.model.naming import type_of
from ifcseismic.model.properties import EXTERNAL
from ifcseismic.model.terms import Sourced
from ifcseismic.model.text import Quantity, Text, listing, text
from ifcseismic.project.categories import Catalogue
from ifcseismic.project.facts import number, sourced

_PARAPET = "appendage.parapet"
_MASONRY = ("partition.masonry", "partition.other", "facade.masonry", "facade.veneer")
_OUTSIDE = (
    "facade", "glazing.curtain_wall", "glazing.skylight", "appendage.parapet", "appendage.fence",
    "appendage.canopy", "appendage.chimney", "appendage.antenna",
)  # fmt: skip
_USUAL_FRICTION = text("usual for its category")
_SAFE = text("It is stated as not hazardous, although its category usually is.")


class Describer:
    def __init__(self, catalogue: Catalogue, supports: Supports, modelled: Modelled) -> None:
        self._catalogue = catalogue
        self._supports = supports
        self._modelled = modelled
        self._stances = Stances()

    def component(self, item: Item, place: Surroundings | Spot, room: str, crosses_joint: bool) -> Component:
        around = place if isinstance(place, Surroundings) else None
        if around and _is_parapet(item, around):
            item.kind = Classification(_PARAPET, None, text("{rule}, low and on a roof", rule=item.kind.rule))
            item.category = self._catalogue.categories[_PARAPET]
        element, category, facts = item.element, item.category, item.facts
        mounting, assumed_mounting = mounting_of(item, around, self._modelled)
        support = self._supports.of(item, mounting, place)
        mass = mass_of(item, self._catalogue)
        restraint = str(facts["Restraint"].value) if "Restraint" in facts else NO_RESTRAINT
        hazardous = _flag(item, "Hazardous")
        subject = Subject(
            category=item.category_id,
            family=category.family,
            mounting=mounting,
            z=support.z,
            mass=mass,
            size=item.size,
            body=body_of(item, self._stances),
            friction=sourced(facts, "Friction") or Sourced(category.friction, "assumed", _USUAL_FRICTION),
            period=sourced(facts, "Period"),
            damping=sourced(facts, "Damping"),
            stiffness=sourced(facts, "Stiffness"),
            flexible=category.flexible,
            essential=_flag(item, "Essential"),
            hazardous=category.hazardous if hazardous is None else hazardous,
            life_safety=category.life_safety,
            exterior=_is_exterior(item) or (support.on_roof and not (around and around.covered)),
            on_roof=support.on_roof,
            z_top=support.z_top,
            crosses_joint=crosses_joint,
            restraint=None if restraint == NO_RESTRAINT else restraint,
            # A run without braces still hangs from its supports, which is all that its exemptions ask.
            unattached=category.family == "discrete" and "Restraint" in facts and restraint == NO_RESTRAINT,
            host=support.host,
            wall=support.wall,
            drop=support.drop,
            fault=_fault(item),
        )
        assumptions = (
            item.kind.doubt,
            _assumed_mass(mass),
            assumed_mounting,
            _SAFE if category.hazardous and hazardous is False else None,
            *support.assumptions,
        )
        return Component(
            element=element,
            subject=subject,
            title=Text(category.title),
            rule=item.kind.rule,
            type_name=type_of(element),
            box=item.box,
            storey=place.storey.name if place.storey else None,
            room=room or None,
            carrier=support.carrier,
            parts=tuple(part.element for part in item.parts),
            assumptions=tuple(filter(None, assumptions)),
            stated=tuple((field, fact.value) for field, fact in facts.items()),
        )


def _is_parapet(item: Item, around: Surroundings) -> bool:
    free = (
        around.on_roof and not around.covered and around.head is None and around.box.size.height <= LOW_WALL
    )
    return free and item.category_id in _MASONRY and "Category" not in item.facts


def _is_exterior(item: Item) -> bool:
    if item.category_id.startswith(_OUTSIDE):
        return True
    return item.category.family != "wall" and item.element.properties.get(EXTERNAL) is True


def _flag(item: Item, field: str) -> bool | None:
    """An assembly is essential or hazardous if any part is."""
    if field in item.facts:
        return bool(item.facts[field].value)
    return True if any(field in part.facts and part.facts[field].value for part in item.parts) else None


def _assumed_mass(mass: Sourced | None) -> Text | None:
    if mass is None or mass.source != "assumed":
        return None
    return text("Its mass is assumed: {rule}.", rule=mass.note)


def _fault(item: Item) -> Text | None:
    faults = [*item.statement.faults.values()]
    faults += [each.element.fault for each in (item, *item.parts) if each.element.fault]
    faults += [fault for part in item.parts for fault in part.statement.faults.values()]
    if item.resized and item.size is None:
        missing = [
            name for name in DIMENSIONS if name not in item.facts and name not in item.statement.faults
        ]
        if missing:
            faults.append(text("It has no shape, so state {fields} too.", fields=listing(missing)))
    centre = number(item.facts, "CentreOfMassHeight")
    if centre and item.size and centre > item.size.height:
        faults.append(
            text(
                "Correct CentreOfMassHeight: {centre} is above its top at {height}. Measure it from its "
                "underside.",
                centre=Quantity(centre, "length"),
                height=Quantity(item.size.height, "length"),
            )
        )
    faults = list(dict.fromkeys(faults))
    return text("{faults}", faults=listing(faults, "; ")) if len(faults) > 1 else next(iter(faults), None)
