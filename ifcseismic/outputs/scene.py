"""Every shape of a building, indexed by its box so that a picture touches only what it shows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifcseismic.model.element import Element, Floats, Mesh, ModelFile
from ifcseismic.outputs.camera import Camera

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

_FLOORS = ("IfcSlab", "IfcRoof", "IfcCovering")
_WALLS = ("IfcWall", "IfcColumn", "IfcCurtainWall", "IfcPlate")
_FILLINGS = ("IfcDoor", "IfcWindow")
_FRAME = ("IfcBeam", "IfcMember", "IfcFooting", "IfcStair", "IfcStairFlight", "IfcBuildingElementPart")
FLOOR, WALL, FILLING, FRAME, CONTENT = range(5)
_HASH = np.array([0x1E3779B97F4A7C15, 0x42B2AE3D27D4EB4F, 0x165667B19E3779F9])


@dataclass(frozen=True, slots=True)
class Scene:
    """Parallel sequences, one entry for each element that has a shape."""

    elements: Sequence[Element]
    meshes: Sequence[Mesh]
    low: Floats  # (n, 3) corners of the boxes
    high: Floats
    roles: Indices  # FLOOR, WALL, ...
    positions: dict[Element, int]
    _windings: dict[int, int] = field(default_factory=dict)  # found when first drawn

    def find(self, elements: Iterable[Element]) -> Indices:
        return np.array([self.positions[e] for e in elements if e in self.positions], dtype=np.int64)

    def between(self, bottom: float, top: float) -> Mask:
        return (self.high[:, 2] > bottom) & (self.low[:, 2] < top)

    def windings(self, positions: Indices) -> list[int]:
        for position in set(positions.tolist()).difference(self._windings):
            self._windings[position] = _winding(self.meshes[position])
        return [self._windings[position] for position in positions.tolist()]


class View(NamedTuple):
    """All that a viewer needs to show the same picture. Indices are positions in the scene."""

    camera: Camera
    bottom: float  # elevations of the two clipping planes
    top: float
    selected: Indices
    hidden: Indices
    floor: float  # elevation of the storey
    places: Floats  # (n, 3) centres of the components, the worst first


class Soup(NamedTuple):
    """The meshes of several elements as one."""

    vertices: Floats  # (n, 3)
    faces: Indices  # (3, m)
    owners: Indices  # (m,) positions in the scene


def scene_of(files: Iterable[ModelFile]) -> Scene:
    shaped = [(e, e.mesh) for file in files for e in file.elements if e.mesh and len(e.mesh.faces)]
    shaped.sort(key=lambda pair: (pair[0].global_id, pair[0].file))
    boxes = np.array([_box(mesh) for _, mesh in shaped]).reshape(-1, 2, 3)
    sound = np.flatnonzero(np.isfinite(boxes).all(axis=(1, 2)))
    elements = [shaped[index][0] for index in sound]
    return Scene(
        elements=elements,
        meshes=[shaped[index][1] for index in sound],
        low=boxes[sound, 0],
        high=boxes[sound, 1],
        roles=np.array([_role(element) for element in elements], dtype=np.int64),
        positions={element: position for position, element in enumerate(elements)},
    )


def soup_of(scene: Scene, positions: Indices) -> Soup:
    meshes = [scene.meshes[position] for position in positions.tolist()]
    if not meshes:
        return Soup(np.empty((0, 3)), np.empty((3, 0), dtype=np.int64), positions)
    sizes = np.array([len(mesh.vertices) for mesh in meshes])
    counts = [len(mesh.faces) for mesh in meshes]
    faces = np.concatenate([mesh.faces for mesh in meshes]).T.astype(np.int64, order="C")
    faces += np.repeat(np.cumsum(sizes) - sizes, counts)
    return Soup(np.concatenate([mesh.vertices for mesh in meshes]), faces, np.repeat(positions, counts))


def cross(a: Floats, b: Floats) -> Floats:
    """Cross products of arrays (3, n), at a fraction of the cost of numpy's."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def _box(mesh: Mesh) -> tuple[Floats, Floats]:
    columns = np.ascontiguousarray(mesh.vertices.T)  # numpy reduces long rows much faster than short ones
    return columns.min(axis=1), columns.max(axis=1)


def _winding(mesh: Mesh) -> int:
    """1 for a closed mesh whose faces look outwards, -1 if inwards, 0 if it is open or inconsistent."""
    points = mesh.vertices - mesh.vertices[0]
    # Each edge must be walked once in each direction, so an antisymmetric hash of its ends sums to zero.
    hashes = np.rint(points * 1e5).astype(np.int64) @ _HASH
    hashes ^= hashes >> 29
    a, b, c = hashes.take(mesh.faces.T)
    if ((a - b) * (b - c) * (c - a)).sum():
        return 0
    p, q, r = points.T.take(mesh.faces.T, axis=1).swapaxes(0, 1)
    return int(np.sign((p * cross(q, r)).sum()))


def _role(element: Element) -> int:
    for role, classes in enumerate((_FLOORS, _WALLS, _FILLINGS, _FRAME)):
        if element.is_a(*classes):
            return role
    return CONTENT
