"""World matrices of object placements."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ifcseismic.ifc.grid import on_grid
from ifcseismic.model.element import Floats

_IDENTITY = np.identity(4)
_FARTHEST = 1e9


class Placements:
    def __init__(self, length_scale: float) -> None:
        self._scale = length_scale
        self._known: dict[int, Floats] = {}

    def matrix(self, placement: Any) -> Floats:
        """Raises ValueError if the placements form a cycle, are not finite or rest on an unreadable grid."""
        chain: dict[int, Floats] = {}
        matrix = _IDENTITY
        while placement is not None:
            key = placement.id()
            if key in self._known:
                matrix = self._known[key]
                break
            if key in chain:
                raise ValueError("the placements form a cycle")
            placement, chain[key] = self._link(placement)
        for key, local in reversed(chain.items()):
            matrix = self._known[key] = matrix @ local
        return matrix

    def _link(self, placement: Any) -> tuple[Any, Floats]:
        """The placement that it is relative to, and its matrix in that one."""
        if placement.is_a("IfcLocalPlacement"):
            return placement[0], self._local(placement[1])
        if placement.is_a("IfcGridPlacement"):
            grid, origin, heading = on_grid(placement)
            return grid, self._matrix(origin, (), heading)
        return None, _IDENTITY

    def _local(self, axes: Any) -> Floats:
        if axes is None or (location := axes[0]) is None:
            return _IDENTITY
        up, reference = (axes[1], axes[2]) if len(axes) == 3 else (None, axes[1])
        return self._matrix(location[0], up[0] if up else (), reference[0] if reference else ())

    def _matrix(self, origin: Sequence[float], up: Sequence[float], reference: Sequence[float]) -> Floats:
        ox, oy, oz = (self._scale * coordinate for coordinate in (*origin, 0.0)[:3])
        if not abs(ox) + abs(oy) + abs(oz) < _FARTHEST:
            raise ValueError("a placement lies beyond the Earth")
        z = _unit(up, (0.0, 0.0, 1.0))
        x = (*reference, 0.0)[:3] if reference else default_x_axis(z)
        along = x[0] * z[0] + x[1] * z[1] + x[2] * z[2]
        x = _unit([a - along * b for a, b in zip(x, z, strict=True)], (0.0, 1.0, 0.0))
        y = z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0]
        return np.array(
            [(x[0], y[0], z[0], ox), (x[1], y[1], z[1], oy), (x[2], y[2], z[2], oz), (0, 0, 0, 1)]
        )


def default_x_axis(z: Sequence[float]) -> tuple[float, ...]:
    """What IfcFirstProjAxis projects. It is undefined for z = -X, where this follows the fast mesher."""
    along_x = math.hypot(z[1], z[2]) < 1e-9 * abs(z[0])
    return (0.0, math.copysign(1.0, z[0]), 0.0) if along_x else (1.0, 0.0, 0.0)


def _unit(vector: Sequence[float], otherwise: tuple[float, ...]) -> tuple[float, ...]:
    length = math.hypot(*vector)
    return tuple(part / length for part in vector) if 1e-9 < length < math.inf else otherwise
