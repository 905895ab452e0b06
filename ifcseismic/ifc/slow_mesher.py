"""Meshes with ifcopenshell, which also leaves out what it cannot build, so every item is accounted for."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import ifcopenshell.geom
import numpy as np

from ifcseismic.ifc.bodies import Bodies
from ifcseismic.ifc.damage import MALFORMED
from ifcseismic.ifc.placement import default_x_axis
from ifcseismic.ifc.verified import instances

_FAILED = "Failed to convert"  # in its log, of a face or an operand that it went on without
_SOLID = (
    "IfcSolidModel", "IfcCsgPrimitive3D", "IfcBooleanResult", "IfcTessellatedItem", "IfcSurface",
    "IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel", "IfcSectionedSpine", "IfcConnectedFaceSet",
    "IfcFace",
)  # fmt: skip


class SlowMesher:
    def __init__(self, data: bytes) -> None:
        self._file = ifcopenshell.file.from_string(data.decode("ascii"))
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("use-world-coords", True)
        self._bodies = Bodies()
        self._built: dict[int, bool] = {}
        _keep_one_project(self._file)
        _state_x_axes(self._file)

    def mesh(self, step_id: int) -> tuple[bytes, bytes]:
        """Coordinates and indices; none unless the whole of its body was built."""
        try:
            product = self._file.by_id(step_id)
            representations = [r for r in self._bodies.of(product).representations if list(_solids(r[3]))]
            ifcopenshell.get_log()  # reading it clears it
            shapes = [ifcopenshell.geom.create_shape(self._settings, product, r) for r in representations]
            solids = [solid for each in representations for solid in _solids(each[3])]
            whole = _FAILED not in ifcopenshell.get_log()
            if whole and (len(solids) == 1 or all(map(self._is_built, solids))):
                return _joined([shape.geometry for shape in shapes])
        except Exception:  # its error classes change between versions
            pass
        return b"", b""

    def _is_built(self, solid: Any) -> bool:
        key = solid.id()
        if key not in self._built:
            self._built[key] = False
            self._built[key] = len(ifcopenshell.geom.create_shape(self._settings, solid).faces) > 0
        return self._built[key]


def _solids(items: Sequence[Any]) -> Iterator[Any]:
    """The items that must each add to the shape."""
    for item in items:
        if item.is_a("IfcMappedItem"):
            yield from _solids(item[0][1][3])
        elif item.is_a("IfcGeometricSet"):
            yield from _solids(item[0])
        elif item.is_a("IfcCsgSolid"):
            yield from _solids([item[0]])
        elif item.is_a("IfcBooleanResult") and item[0] == "UNION":
            yield from _solids([item[1], item[2]])
        elif any(map(item.is_a, _SOLID)):
            yield item


def _joined(meshes: Sequence[Any]) -> tuple[bytes, bytes]:
    vertices, faces, count = b"", b"", 0
    for mesh in meshes:
        coordinates = np.array(mesh.verts, "<f8")
        vertices += coordinates.tobytes()
        faces += (np.array(mesh.faces) + count).astype("<u4").tobytes()
        count += len(coordinates) // 3
    return vertices, faces


def _keep_one_project(file: Any) -> None:
    """With a second one, or a library, it takes every length for metres and every angle for radians."""
    for context in (*instances(file, "IfcProject")[1:], *instances(file, "IfcProjectLibrary")):
        file.remove(context)


def _state_x_axes(file: Any) -> None:
    """Where Axis lies along x and RefDirection is left out, its default is not that of the schema."""
    for axes in file.by_type("IfcAxis2Placement3D"):
        with suppress(*MALFORMED):
            if axes[2] is None and axes[1] is not None and (x := default_x_axis(axes[1][0]))[1]:
                axes[2] = file.create_entity("IfcDirection", x)
