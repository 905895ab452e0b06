"""Whether a face covers the whole of its curved surface, which the fast mesher takes for granted."""

import math
from collections.abc import Sequence
from typing import Any

from ifcseismic.ifc.damage import MALFORMED

Point = Sequence[float]
_SLACK = 0.01  # of the surface's size


def fills_its_surface(face: Any) -> bool:
    """For a face on a B-spline surface or on a surface of revolution."""
    try:
        surface = face.FaceSurface
        edges = [oriented[2] for bound in face[0] for oriented in bound[0][0]]
        vertices = [edge[end][0][0] for edge in edges for end in (0, 1)]
        if not surface.is_a("IfcSurfaceOfRevolution"):
            net = surface.ControlPointsList
            return _are_among([net[u][v][0] for u in (0, -1) for v in (0, -1)], vertices)
        axis = surface.AxisPosition
        origin, direction = axis[0][0], axis[1][0] if axis[1] else (0.0, 0.0, 1.0)
        ends = [_around(origin, direction, end) for end in _ends(surface.SweptCurve.Curve)]
        return _are_among(ends, [_around(origin, direction, vertex) for vertex in vertices])
    except (*MALFORMED, ZeroDivisionError):
        return False


def _ends(curve: Any) -> list[Point]:
    """Raises ValueError unless they are points: an arc trimmed by angles is revolved as a whole circle."""
    if curve.is_a("IfcPolyline"):
        points = [curve.Points[0], curve.Points[-1]]
    elif getattr(curve, "MasterRepresentation", None) == "CARTESIAN":
        points = [trim for trim in (*curve.Trim1, *curve.Trim2) if trim.is_a("IfcCartesianPoint")]
    else:
        points = []
    start, end = points
    return [(*start[0], 0.0)[:3], (*end[0], 0.0)[:3]]


def _around(origin: Point, direction: Point, point: Point) -> Point:
    """Its distances along the axis and from it."""
    offset = [a - b for a, b in zip(point, origin, strict=True)]
    along = sum(a * b for a, b in zip(offset, direction, strict=True)) / math.hypot(*direction)
    return along, math.sqrt(max(math.hypot(*offset) ** 2 - along**2, 0.0))


def _are_among(corners: Sequence[Point], vertices: Sequence[Point]) -> bool:
    slack = _SLACK * max(math.dist(corners[0], corner) for corner in corners)
    return all(any(math.dist(corner, vertex) <= slack for vertex in vertices) for corner in corners)
