"""Walls, panes and ceilings as their checks see them."""

from typing import Literal, NamedTuple

from ifcseismic.model.element import Element
from ifcseismic.model.terms import Sourced
from ifcseismic.model.text import Text, text

# solid, hollow and weak (adobe, aerated block) are masonry. cladding hangs on fixings of its own.
Construction = Literal["solid", "hollow", "weak", "studs", "cladding", "glass", "other"]
MASONRY: tuple[Construction, ...] = ("solid", "hollow", "weak")
Hazard = Literal["captive_column", "door", "escape_route"]
HAZARDS: dict[Hazard, Text] = {
    "captive_column": text("Captive column"),
    "door": text("Door that it can block"),
    "escape_route": text("Escape route that it can block"),
}


class Bay(NamedTuple):
    """A length of wall between columns, return walls or free ends."""

    length: float
    sides: int  # how many of its two ends are supported
    crowding: float = 1.0  # load on the masonry beside its openings, over that on a blind wall


class Captive(NamedTuple):
    """A column that a wall holds over part of its height."""

    gap: float  # between them, as drawn
    free: float  # the length of column that is left to bend


class Hung(NamedTuple):
    """What hangs on a wall or is tied to it, where there is most of it."""

    line_mass: float = 0.0
    arm: float = 0.0  # of its weight, from the wall's face


class Panel(NamedTuple):
    construction: Construction
    length: float
    height: float  # the longest span between floors
    area: float  # over which its mass is spread
    thickness: Sourced  # of the masonry without plaster, or of the studs
    held: bool = False  # at its top
    bays: tuple[Bay, ...] = ()
    held_in_part: bool = False  # the structure meets too little of its top to hold it
    stated: bool = False  # the user vouches for its supports
    footed: bool = True  # it stands on a floor
    floors: tuple[float, ...] = ()  # heights above the base of those that it passes
    overhang: float = 0.0  # above its top support
    headroom: float | None = None  # up to the structure, if it stops short of it
    opening: float = 0.0  # the widest
    board: float | None = None  # the thinnest
    hung: Hung = Hung()
    linings: float = 0.0  # their mass per area
    backed: bool = False  # it is itself the lining of another wall
    captive: Captive | None = None
    leaning: bool = False
    pane: tuple[float, float] | None = None  # width and height of the glass that tolerates least drift


class Expanse(NamedTuple):
    """A ceiling in plan."""

    area: float
    perimeter: float
    enclosed: bool  # by walls that reach the structure
    drop_known: bool = True


class Exposed(NamedTuple):
    """Something that a component could harm or block."""

    hazard: Hazard
    name: str
    element: Element | None  # None for a room
    by_sliding: bool = True  # otherwise it is reached only by toppling
