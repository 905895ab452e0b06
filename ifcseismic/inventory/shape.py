"""Measures meshes: the box in an element's own axes, its stance and its plan."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ifcseismic.model.component import Box, Point, Size
from ifcseismic.model.element import Floats, Mesh

THINNEST = 0.001  # a sheet with no thickness still needs a size to divide by
CONTACT = 0.03  # what is this close to the underside touches the support
SLACK = 3e-4  # keeps a limit off the round dimensions that people draw
_DECIMALS = 4  # 0.1 mm hides the noise of meshing, so that like elements measure alike
_MOST_TRIANGLES = 40_000


class Stance(NamedTuple):
    """In the box's axes, from the centre of its underside."""

    centre: tuple[float, float, float]
    footprint: tuple[Point, ...]
    on_legs: bool


def snapped(value: float, decimals: int = 3) -> float:
    """Rounds with the tie off the half, where drawn dimensions lie and noise would decide."""
    return round(float(value) + 0.13 * 10.0**-decimals, decimals) + 0.0


def joined(meshes: Sequence[Mesh]) -> Mesh | None:
    if len(meshes) < 2:
        return meshes[0] if meshes else None
    starts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes[:-1]])
    faces = [mesh.faces + np.uint32(start) for mesh, start in zip(meshes, starts, strict=True)]
    return Mesh(np.concatenate([mesh.vertices for mesh in meshes]), np.concatenate(faces))


def axes(heading: float) -> Floats:
    """Columns are the unit vectors along the width and the depth."""
    cos, sin = math.cos(heading), math.sin(heading)
    return np.array([[cos, -sin], [sin, cos]])


def hull(points: Floats) -> Floats:
    """Corners of the convex hull in plan, anticlockwise; fewer than three if it has no area."""
    if len(points) < 2:
        return points
    corners = shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(points)))
    return corners[:0:-1] if len(corners) > 3 else corners


def box_of(mesh: Mesh, heading: float) -> Box:
    """Aligned with the placement, unless the shape was drawn askew to it."""
    ox, oy, oz = mesh.vertices[0].tolist()
    points = (mesh.vertices - (ox, oy, oz)).T
    local, low, high = _turned(points, heading)
    if not _fills_corners(local, high[0] - low[0], high[1] - low[1]):
        heading = _best_heading(hull(points[:2].T), heading)
        local, low, high = _turned(points, heading)
    cos, sin = math.cos(heading), math.sin(heading)
    along, across = (low[0] + high[0]) / 2, (low[1] + high[1]) / 2
    x, y = ox + along * cos - across * sin, oy + along * sin + across * cos
    width, depth, height = (max(snapped(b - a, _DECIMALS), THINNEST) for a, b in zip(low, high, strict=True))
    if depth > width:
        width, depth, heading = depth, width, heading + math.pi / 2
    return Box(x, y, oz + low[2], heading, Size(width, depth, height))


def _turned(points: Floats, heading: float) -> tuple[Floats, list[float], list[float]]:
    """Points (3, n) in the axes of a heading, and their least and greatest coordinates."""
    cos, sin = math.cos(heading), math.sin(heading)
    local = np.array([(cos, sin, 0.0), (-sin, cos, 0.0), (0.0, 0.0, 1.0)]) @ points
    return local, local.min(axis=1).tolist(), local.max(axis=1).tolist()


def _fills_corners(local: Floats, width: float, depth: float) -> bool:
    """Then no other box is smaller, which spares most shapes the search."""
    x, y = 1 / (width + 1e-9), 1 / (depth + 1e-9)
    diagonals = np.array([(x, y, 0.0), (x, -y, 0.0)]) @ local
    return bool(min((diagonals.max(axis=1) - diagonals.min(axis=1)).tolist()) > 1.99)


def _best_heading(corners: Floats, placement: float) -> float:
    edges = np.diff(corners, axis=0, append=corners[:1])
    # Counted from the placement, so that the choice among equal boxes turns with the building.
    turns = (np.arctan2(edges[:, 1], edges[:, 0]) - placement + 1e-4) % (math.pi / 2) - 1e-4
    headings = placement + np.concatenate([[0.0], np.sort(turns)])
    cos, sin = np.cos(headings), np.sin(headings)
    widths, depths = (np.ptp(corners @ np.array(axis), axis=0) for axis in ((cos, sin), (-sin, cos)))
    areas = (widths + THINNEST) * (depths + THINNEST)
    least = areas.min()
    return float(headings[(areas < 1.001 * least).argmax()]) if least < 0.95 * areas[0] else placement


def rectangle(size: Size) -> tuple[Point, ...]:
    x, y = size.width / 2, size.depth / 2
    return (-x, -y), (x, -y), (x, y), (-x, y)


def outlines(boxes: Sequence[Box], wider: float = 0.0, deeper: float = 0.0) -> Any:
    """The boxes in plan as an array of polygons, each side moved out by the given margin."""
    x, y, heading, width, depth = (
        np.array([(b.x, b.y, b.heading, *b.size[:2]) for b in boxes]).reshape(-1, 5).T
    )
    along = np.outer(np.maximum(width / 2 + wider, THINNEST / 2), (-1, 1, 1, -1))
    across = np.outer(np.maximum(depth / 2 + deeper, THINNEST / 2), (-1, -1, 1, 1))
    cos, sin = np.cos(heading)[:, None], np.sin(heading)[:, None]
    corners = x[:, None] + along * cos - across * sin, y[:, None] + along * sin + across * cos
    return shapely.polygons(np.stack(corners, axis=-1))


def local_points(mesh: Mesh, box: Box) -> Floats:
    """In the box's axes, from the centre of its underside."""
    points = mesh.vertices - (box.x, box.y, box.bottom)
    points[:, :2] = points[:, :2] @ axes(box.heading)
    return points


def heights_at(mesh: Mesh, x: float, y: float) -> Floats:
    """The elevations at which a plumb line meets the surface."""
    triangles = mesh.vertices[mesh.faces] - (x, y, 0.0)
    following, last = triangles[:, (1, 2, 0)], triangles[:, (2, 0, 1)]
    weights = following[:, :, 0] * last[:, :, 1] - following[:, :, 1] * last[:, :, 0]
    areas = weights.sum(axis=1)
    sloping = np.abs(areas) > 1e-6
    weights = weights[sloping] / areas[sloping, None]
    hit = (weights > -1e-4).all(axis=1)
    heights: Floats = (weights[hit] * triangles[sloping][hit, :, 2]).sum(axis=1)
    return heights


class Stances:
    """Measures each shape once, so that its copies get the very same numbers wherever they stand."""

    def __init__(self) -> None:
        self._seen: dict[tuple[Size, int, int], list[tuple[Floats, Stance]]] = {}

    def of(self, mesh: Mesh, box: Box) -> Stance:
        # Meshers order vertices as they please. The slant tells mirror images apart.
        points = np.sort(local_points(mesh, box) @ (1.0, 0.61, 0.37))
        alike = self._seen.setdefault((box.size, len(points), len(mesh.faces)), [])
        for other, stance in alike[-8:]:
            if np.abs(other - points).max() < 2e-4:
                return stance
        alike.append((points, stance_of(mesh, box)))
        return alike[-1][1]


def stance_of(mesh: Mesh, box: Box) -> Stance:
    points = local_points(mesh, box)
    triangles = points[mesh.faces]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2
    x, y, z = (snapped(v) for v in _centroid(triangles, normals, box.size))
    contact = min(CONTACT, box.size.height / 4) + SLACK
    feet = points[points[:, 2] <= contact, :2]
    corners = hull(np.round(feet + 1.3e-5, _DECIMALS) + 0.0)
    if len(corners) > 8:  # a curve has no round dimensions, so a fine grid would catch the noise
        corners = hull(np.sign(feet) * np.floor(np.abs(feet) * 1000 + 0.13) / 1000 + 0.0)
    area = shapely.Polygon(corners).area if len(corners) > 2 else 0.0
    # A stray point or a lying cylinder: no feet were modelled.
    if area < 0.05 * box.size.width * box.size.depth:
        return Stance((x, y, z), rectangle(box.size), on_legs=True)
    touching = np.abs(normals[triangles[:, :, 2].max(axis=1) <= contact, 2]).sum()
    footprint = [(float(a), float(b)) for a, b in corners]
    first = footprint.index(min(footprint))
    return Stance((x, y, z), (*footprint[first:], *footprint[:first]), on_legs=bool(touching < 0.3 * area))


def _centroid(triangles: Floats, normals: Floats, size: Size) -> Floats:
    """Of the volume if the mesh is a closed solid, else of its surface, as for a sheet-metal case."""
    areas = np.linalg.norm(normals, axis=1)
    middles = triangles.mean(axis=1)
    volumes = (middles * normals).sum(axis=1) / 3
    closed = np.abs(normals.sum(axis=0)).max() < 1e-4 * areas.sum()
    if closed and abs(volumes.sum()) > 0.02 * math.prod(size):
        centre: Floats = 0.75 * volumes @ middles / volumes.sum()
        if (
            abs(centre[0]) < size.width / 2
            and abs(centre[1]) < size.depth / 2
            and 0 < centre[2] < size.height
        ):
            return centre
    return areas @ middles / areas.sum() if areas.sum() > 0 else np.array([0.0, 0.0, size.height / 2])


def plan_of(mesh: Mesh) -> Any:
    """The true outline in plan, with its holes."""
    origin = mesh.vertices[0, :2]
    triangles = (mesh.vertices[:, :2] - origin)[mesh.faces]
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    areas = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    outline = shapely.convex_hull(shapely.linestrings(mesh.vertices[:, :2]))
    if _covers_hull(mesh, areas, outline):
        return outline
    # The upper faces of a closed solid cover its plan once.
    closed = abs(areas.sum()) < 1e-6 * np.abs(areas).sum() and _is_wound_alike(mesh)
    flat = (areas if closed else np.abs(areas)) > 1e-6
    if not flat.any() or flat.sum() > _MOST_TRIANGLES:  # an upright sheet, or a terrain too costly to merge
        return outline
    try:
        faces = shapely.polygons(triangles[flat])
        plan = merged(_stitched(faces) or faces, 0.002)
    except shapely.errors.GEOSException:
        return outline
    return outline if plan.is_empty else shapely.transform(plan, lambda points: points + origin)


def _stitched(faces: Any) -> Any:
    """The outline of faces that meet edge to edge, at a tenth of the cost of a union. None if any overlap."""
    try:
        plan = shapely.coverage_union_all(faces)
    except shapely.errors.GEOSException:
        return None
    return plan if plan.is_valid and math.isclose(plan.area, shapely.area(faces).sum()) else None


def _covers_hull(mesh: Mesh, areas: Floats, outline: Any) -> bool:
    """Whether its flat top or bottom alone fills its convex outline, as that of most walls and rooms does."""
    heights = mesh.vertices[:, 2]
    corners, whole = heights[mesh.faces.T], 2 * outline.area
    ends = corners.min(axis=0) > heights.max() - 1e-4, corners.max(axis=0) < heights.min() + 1e-4
    return any(abs(abs(areas @ end) - whole) < 1e-5 * whole for end in ends)


def _is_wound_alike(mesh: Mesh) -> bool:
    """Whether every edge is run once each way, so that no face is upside down."""
    keys = np.round((mesh.vertices - mesh.vertices[0]) * 1e4) @ (1.0, 3e5 + 1, 9e10 + 7)
    starts, ends = keys[mesh.faces].ravel(), keys[mesh.faces[:, (1, 2, 0)]].ravel()
    return bool(np.array_equal(np.sort(starts + 1j * ends), np.sort(ends + 1j * starts)))


def merged(polygons: Any, crack: float) -> Any:
    """Their union, with gaps narrower than `crack` closed."""
    try:
        union = shapely.union_all(polygons)
    except shapely.errors.GEOSException:  # slower, but it copes with slivers
        union = shapely.union_all(polygons, grid_size=1e-6)
    return union.buffer(crack / 2, join_style="mitre").buffer(-crack / 2, join_style="mitre")


def run_dimensions(mesh: Mesh, box: Box | None = None) -> tuple[float, float, float]:
    """Length, and the section's width and height, of a pipe, duct or tray that may slope or rise."""
    box = box or box_of(mesh, 0.0)
    along, across, upright = box.size
    side = local_points(mesh, box)[:, ::2]
    side -= side.mean(axis=0)
    (xx, xz), (_, zz) = side.T @ side
    if abs(xz) > 1e-4 * (xx + zz):
        length, depth = np.ptp(side @ axes(math.atan2(2 * xz, xx - zz) / 2), axis=0)
        if length * depth < 0.95 * along * upright:
            along, upright = length, depth
    height, width, length = sorted(max(snapped(v), THINNEST) for v in (along, across, upright))
    return length, width, height
