"""Where an IfcGridPlacement lies on its grid."""

import math
from typing import Any

import numpy as np

from ifcseismic.model.element import Floats


class UnreadableGrid(ValueError):
    """Its axes are curved or parallel, or belong to no grid."""


def on_grid(placement: Any) -> tuple[Any, tuple[float, ...], tuple[float, ...]]:
    """The grid's own placement, and in it the origin, in the file's unit, and the x axis."""
    crossing, towards = placement.PlacementLocation, placement.PlacementRefDirection
    first = crossing.IntersectingAxes[0]
    grids = (*first.PartOfU, *first.PartOfV, *first.PartOfW)
    if not grids:
        raise UnreadableGrid
    origin = _point(crossing)
    if towards is None:
        heading = _line(first)[1]
    elif towards.is_a("IfcDirection"):
        heading = np.array(towards.DirectionRatios)
    else:
        heading = _point(towards) - origin
    return grids[0].ObjectPlacement, tuple(origin.tolist()), (*heading[:2].tolist(), 0.0)


def _point(crossing: Any) -> Floats:
    """An offset is positive to the left of its axis; the third is a height."""
    offsets = (*(crossing.OffsetDistances or ()), 0.0, 0.0, 0.0)
    lines = [_line(axis) for axis in crossing.IntersectingAxes]
    lefts = np.array([(-along[1], along[0]) for _, along in lines])
    if abs(np.linalg.det(lefts)) < 1e-6:
        raise UnreadableGrid
    distances = [lefts[n] @ lines[n][0] + offsets[n] for n in range(2)]
    return np.append(np.linalg.solve(lefts, distances), offsets[2])


def _line(axis: Any) -> tuple[Floats, Floats]:
    """A point of it, and its unit direction."""
    start, along = _straight(axis.AxisCurve)
    if not (length := math.hypot(*along)):
        raise UnreadableGrid
    return start, along / (length if axis.SameSense else -length)


def _straight(curve: Any) -> tuple[Floats, Floats]:
    if curve.is_a("IfcTrimmedCurve"):
        start, along = _straight(curve.BasisCurve)
        return start, along if curve.SenseAgreement else -along
    if curve.is_a("IfcLine"):
        return np.array(curve.Pnt.Coordinates[:2]), np.array(curve.Dir.Orientation.DirectionRatios[:2])
    points = []
    if curve.is_a("IfcPolyline"):
        points = [point.Coordinates for point in curve.Points]
    elif curve.is_a("IfcIndexedPolyCurve"):
        listed = curve.Points.CoordList
        order = [index for segment in curve.Segments or () for index in segment.wrappedValue]
        points = [listed[index - 1] for index in order] or list(listed)
    if len(points) != 2:
        raise UnreadableGrid
    start, end = np.array(points)[:, :2]
    return start, end - start
