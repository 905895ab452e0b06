"""A nonstructural component: an element with the facts that its checks need."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ifcseismic.model.element import Element, Scalar
from ifcseismic.model.lines import Line
from ifcseismic.model.surfaces import Expanse, Exposed, Panel
from ifcseismic.model.terms import Sourced
from ifcseismic.model.text import Text

Point = tuple[float, float]
# floor: stands on it. wall: hangs on it. overhead: fixed to the slab above or hung from it.
# ceiling: lies in a ceiling grid. component: rests on another component.
Mounting = Literal["floor", "wall", "overhead", "ceiling", "component", "casters", "isolators"]
Family = Literal["discrete", "run", "wall", "ceiling", "glazing", "stair", "railing", "unknown"]
HostKind = Literal["concrete", "solid_masonry", "hollow_masonry", "stud", "other"]


class Size(NamedTuple):
    """In the element's own axes; width is at least depth."""

    width: float
    depth: float
    height: float


class Box(NamedTuple):
    """The upright box around a shape, in world coordinates."""

    x: float
    y: float
    bottom: float
    heading: float  # plan angle of the width
    size: Size

    @property
    def top(self) -> float:
        return self.bottom + self.size.height


class Host(NamedTuple):
    """The slab or wall that takes a component's fasteners."""

    kind: HostKind
    thickness: Sourced | None = None
    note: Text | None = None  # set if the kind is an assumption
    # Free edges along -x, +x, -y, +y of the fastened face, from its centre; None where there is none near.
    edges: tuple[float | None, ...] = (None, None, None, None)
    edge_distance: float | None = None  # stated, from the outer fasteners; taken on every side


class Body(NamedTuple):
    """Mass distribution and stance, in the component's axes: x along the width, origin under the centre."""

    centre: Point
    centre_height: Sourced
    footprint: tuple[Point, ...]  # convex, anticlockwise
    on_legs: bool


class Wall(NamedTuple):
    """A wall at a component's side."""

    host: Host
    along_width: bool  # whether the component meets it with its wide face


@dataclass(frozen=True, slots=True)
class Subject:
    """All that a verdict depends on, so components with equal subjects are computed once."""

    category: str
    family: Family
    mounting: Mounting
    z: Sourced | None  # height of the support above the seismic base
    mass: Sourced | None
    size: Size | None = None
    body: Body | None = None
    friction: Sourced | None = None
    period: Sourced | None = None
    damping: Sourced | None = None  # share of critical
    stiffness: Sourced | None = None  # lateral; gives the period where that is not stated
    flexible: bool = False  # presumed when the period is unknown
    essential: bool | None = None  # None leaves it to the building's use
    hazardous: bool = False
    life_safety: bool = False
    exterior: bool = False
    on_roof: bool = False
    z_top: float | None = None  # of the upper support, if attached at two levels
    crosses_joint: bool = False
    restraint: str | None = None  # name of the declared detail
    unattached: bool = False  # stated to have none
    host: Host | None = None  # slab below or above
    wall: Wall | None = None
    drop: float = 0.0  # from the slab above to the top of an overhead component
    carried: float = 0.0  # mass of the components that rest on it, which `body` includes
    line: Line | None = None  # of a pipe, duct or tray
    fault: Text | None = None  # what is wrong with its stated facts, and the cure
    surface: Panel | Expanse | None = None
    head_host: Host | None = None  # the slab over a wall
    gap: Sourced | None = None  # stated: of a wall's or a stair's joint, or between glass and frame
    drift_capacity: Sourced | None = None
    escape_route: bool = False  # a wall along a corridor, lobby or stair
    # Two variants that a code may have rows for: reinforced masonry, and the fasteners of a connection.
    reinforced: bool = False
    fasteners: bool = False

    @property
    def group(self) -> str:
        return self.category.partition(".")[0]


@dataclass(slots=True)
class Component:
    element: Element
    subject: Subject
    title: Text  # of its category
    rule: Text  # what gave it that category
    type_name: str  # shared by like components
    box: Box | None
    storey: str | None
    room: str | None
    carrier: Element | None  # the slab, wall, ceiling or component that carries it
    parts: tuple[Element, ...] = ()  # of an assembly that is checked whole
    assumptions: tuple[Text, ...] = ()
    stated: tuple[tuple[str, Scalar], ...] = ()  # the facts that the user gave, by field
    exposed: tuple[Exposed, ...] = ()  # columns and exits within its reach


@dataclass(frozen=True, slots=True)
class Excluded:
    element: Element
    reason: str  # an English id such as "structure"
    rule: Text
