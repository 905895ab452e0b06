"""What an IFC file says, before any engineering judgement. Lengths are world coordinates in metres."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifcseismic.model.lines import Point3
from ifcseismic.model.text import Text

Floats = NDArray[np.float64]
Scalar = str | float | bool


class Mesh(NamedTuple):
    vertices: Floats  # (n, 3)
    faces: NDArray[np.uint32]  # (m, 3)


class Layer(NamedTuple):
    material: str
    thickness: float


class Measure(NamedTuple):
    """A typed property value, already converted to SI."""

    value: float
    kind: str  # mass, length, time or force


Properties = dict[str, Scalar | Measure]


@dataclass(eq=False, slots=True)
class Element:
    file: str
    step_id: int
    global_id: str
    ifc_class: str
    lineage: frozenset[str] = frozenset()  # its class and every supertype
    predefined_type: str = ""  # of the type, else of the occurrence; empty if undefined
    name: str = ""
    description: str = ""
    object_type: str = ""
    type_name: str = ""
    type_class: str = ""  # such as IfcBoilerType, which alone tells the kind in IFC2X3
    systems: tuple[str, ...] = ()  # names and predefined types
    classifications: tuple[str, ...] = ()  # "identification name" of each reference; a user-defined kind
    materials: tuple[str, ...] = ()
    layers: tuple[Layer, ...] = ()
    properties: Properties = field(default_factory=dict)  # those in `properties.py`; occurrence over type
    inputs: Properties = field(default_factory=dict)  # Seismic_Input on the occurrence
    type_inputs: Properties = field(default_factory=dict)
    container: "Level | None" = None
    space: str = ""  # the room that the file says contains it
    parent: "Element | None" = None  # the element that aggregates it
    connected: tuple["Element", ...] = field(default=(), repr=False)  # through ports
    heading: float = 0.0  # plan angle of its placement's x axis
    mesh: Mesh | None = None
    fault: Text | None = None  # if the file is damaged where it describes it

    def is_a(self, *classes: str) -> bool:
        return not self.lineage.isdisjoint(classes)


@dataclass(frozen=True, slots=True)
class Level:
    """An IfcBuildingStorey, which need not be a real floor."""

    name: str
    elevation: float
    above_datum: float  # over the building's own origin
    above_ground: bool | None = None
    building: str = ""  # GlobalId


@dataclass(frozen=True, slots=True)
class Space:
    name: str
    mesh: Mesh


@dataclass(slots=True)
class ModelFile:
    name: str
    project_id: str = ""
    project_name: str = ""
    elements: list[Element] = field(default_factory=list)
    levels: list[Level] = field(default_factory=list)
    spaces: list[Space] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)


class NewMember(NamedTuple):
    """A brace, for a model that we write."""

    key: str  # the same in every run; it gives the GlobalId
    name: str
    type_name: str
    bars: tuple[tuple[Point3, Point3], ...]  # from end to end
    diameter: float
    properties: Properties
