"""Chooses how to look at a group of findings: which to frame, from where, and what to take away."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from ifcseismic.model.building import Building
from ifcseismic.model.component import Component
from ifcseismic.model.element import Element, Floats
from ifcseismic.outputs.camera import Camera, axes_towards, framing
from ifcseismic.outputs.scene import FILLING, FLOOR, WALL, Indices, Mask, Scene, View, soup_of
from ifcseismic.outputs.topics import MOST_ELEMENTS, elements_of

_FILL = 0.72  # leaves a margin for viewers that apply the field of view to the wider side
_HEADROOM = 1.9  # m; a slab or ceiling this far over the floor is a lid on the storey
_WAIST = 1.3  # m; the lowest cut, which still shows doors and furniture
_CLEAR = 0.0037  # m; keeps the cuts off round heights, where faces lie
_SAMPLED = 6  # components whose visibility is tested
_SAMPLES = 10  # points on each
_SEARCHED = 15_000  # triangles nearby
_BLOCKERS = 1200  # the largest of those, against which it is tested
_HIDING = 0.3  # an element that covers more than this share of a component is taken away

# Plan angle from the component's width, downward pitch, and how well it shows the shape.
_DIRECTIONS = (
    *((turn, 36, 1.0) for turn in (60, 120, 240, 300)),
    *((turn, 36, 0.85) for turn in (25, 155, 205, 335)),
    *((turn, 58, 0.8) for turn in (65, 245)),
)


def view_of(
    scene: Scene, building: Building, components: Sequence[Component], shown: Sequence[Sequence[Element]] = ()
) -> View | None:
    """A view of the first component and of those near it; None if none has a shape.

    `shown` gives the elements to mark for each component, if they are more than its own.
    """
    marked = zip(components, shown or map(elements_of, components), strict=True)
    shaped = [(item, found) for item, elements in marked if len(found := scene.find(elements))]
    if not shaped:
        return None
    lead, shapes = shaped[0][0], [found for _, found in shaped]
    selected = np.concatenate(shapes)
    starts = np.cumsum([0, *map(len, shapes[:-1])])
    low = np.minimum.reduceat(scene.low[selected], starts)
    high = np.maximum.reduceat(scene.high[selected], starts)
    framed = _cluster(low, high)
    floor, bottom, top = _levels(building, lead, low[framed, 2], high[framed, 2])

    others = scene.between(bottom, top)
    others[selected] = False
    lids = others & (scene.roles == FLOOR) & (scene.low[:, 2] > floor + _HEADROOM)
    if lead.subject.mounting in ("floor", "casters", "isolators"):
        lids &= scene.low[:, 2] > low[0, 2]  # not the platform that it stands on

    samples = np.array([_samples(scene, shapes[index], top) for index in framed[:_SAMPLED]])
    corners = np.concatenate([_corners(low[index], high[index], top) for index in framed])
    cameras = _cameras(corners, lead, float(np.linalg.norm(high[0] - low[0])), top)
    camera, blockers = _clearest(scene, others & ~lids, samples, cameras, top)
    hidden = np.concatenate([blockers, _fillings(scene, others, blockers), _nearest(scene, lids, low[0])])
    return View(camera, bottom, top, selected, hidden[:MOST_ELEMENTS], floor, (low + high) / 2)


def _cluster(low: Floats, high: Floats) -> Indices:
    """The first box and its neighbours, nearest first, as far as each stays large enough to recognise."""
    size = float(np.linalg.norm(high[0] - low[0]))
    limit = min(5 * size, size + 9)
    order = np.argsort(np.linalg.norm(low + high - low[0] - high[0], axis=1).round(3), kind="stable")
    extents = np.maximum.accumulate(high[order]) - np.minimum.accumulate(low[order])
    return order[: max(int((np.linalg.norm(extents, axis=1) <= limit).sum()), 1)]


def _levels(building: Building, lead: Component, lows: Floats, highs: Floats) -> tuple[float, float, float]:
    """The elevations of the floor and of the cuts below and above."""
    base = float(lows[0])
    named = [storey for storey in building.storeys if storey.name == lead.storey]
    storey = min(named, key=lambda s: abs(s.elevation - base), default=building.storey_at(base))
    floor = storey.elevation
    over = building.storey_over(storey)
    top = max(float(highs.max()) + 0.03, min(floor, base) + _WAIST)
    if over and base + _HEADROOM < over.elevation < top:
        top = over.elevation - 0.05  # a riser or a tall wall is shown on its own storey
    # Under a roof, the storey below tells that it is one.
    bottom = min(floor, float(lows.min())) - (0.8 if over else 3.0)
    return floor, bottom - _CLEAR, top + _CLEAR


def _corners(low: Floats, high: Floats, top: float) -> Floats:
    corners = np.array(list(product(*zip(low.tolist(), high.tolist(), strict=True))))
    return np.asarray(np.minimum(corners, [np.inf, np.inf, top]))


def _cameras(corners: Floats, lead: Component, size: float, top: float) -> list[Camera]:
    heading = lead.box.heading if lead.box else 0.0
    context = min(max(12 * size, 2.5), 5.5 + size)  # far enough to show the room
    cameras = []
    for turn, pitch, _ in _DIRECTIONS:
        axes = axes_towards(heading + math.radians(turn), math.radians(pitch))
        eye = framing(corners, axes, _FILL, context).eye
        retreat = max(top + 0.5 - eye[2], 0) / -axes[2, 2]  # stay above the cut
        cameras.append(Camera(eye - retreat * axes[2], axes))
    return cameras


def _triangles(scene: Scene, positions: Indices) -> tuple[Floats, Floats, Indices]:
    """Corners (corner, triangle, coordinate), normals as long as twice the area, and owners."""
    soup = soup_of(scene, positions)
    corners = soup.vertices.take(soup.faces, axis=0)
    return corners, np.cross(corners[1] - corners[0], corners[2] - corners[0]), soup.owners


def _samples(scene: Scene, positions: Indices, top: float) -> Floats:
    """Points spread over a shape by area, drawn in a little from whatever it touches."""
    corners, normals, _ = _triangles(scene, positions)
    areas = np.cumsum(np.linalg.norm(normals, axis=1))
    steps = np.arange(_SAMPLES) + 0.5
    a, b, c = corners[:, np.searchsorted(areas, steps / _SAMPLES * areas[-1])]
    along, across = np.sqrt(steps * 0.618 % 1)[:, None], (steps * 0.755 % 1)[:, None]
    points = a + along * (b - a + across * (c - b))
    points += 0.1 * (points.mean(axis=0) - points)
    return np.asarray(np.minimum(points, [np.inf, np.inf, top]))


def _clearest(
    scene: Scene, candidates: Mask, samples: Floats, cameras: Sequence[Camera], top: float
) -> tuple[Camera, Indices]:
    """The camera that sees most of `samples` (component, point, 3), and the elements still in its way."""
    points = samples.reshape(-1, 3)
    reach = 2 * (top - points[:, 2].min()) * np.array([1, 1, 0])
    low, high = points.min(axis=0) - reach, points.max(axis=0) + reach + [0, 0, np.inf]
    nearby = _simplest(scene, candidates & ((scene.high > low) & (scene.low < high)).all(axis=1))
    corners, normals, owners = _triangles(scene, nearby)
    areas = np.linalg.norm(normals, axis=1)
    areas[~((corners.max(axis=0) > low) & (corners.min(axis=0) < high)).all(axis=1)] = 0
    large = np.flatnonzero(areas > 1e-4)
    large = large[np.argsort(-areas[large].round(4), kind="stable")[:_BLOCKERS]]
    crossings = _hits(corners[:, large], normals[large], points, [camera.eye for camera in cameras], top)
    walls = scene.roles[owners[large]] == WALL
    hits = [below | _capped(above & walls, owners[large]) for below, above in crossings]

    scores = [
        merit * (1.1 - hit.any(axis=1).mean()) for hit, (*_, merit) in zip(hits, _DIRECTIONS, strict=True)
    ]
    best = int(np.argmax(scores))
    rays, triangles = np.nonzero(hits[best])
    covered = np.zeros((len(points), len(nearby)), dtype=bool)
    covered[rays, np.searchsorted(nearby, owners[large[triangles]])] = True
    shares = covered.reshape(len(samples), _SAMPLES, len(nearby)).mean(axis=1)
    # The worst component must be clear; for the others the room is worth more than a full view.
    return cameras[best], nearby[(shares[0] > _HIDING) | (shares.mean(axis=0) > _HIDING)]


def _simplest(scene: Scene, candidates: Mask) -> Indices:
    """As many as the budget of triangles allows. What hides most is plain: walls, slabs, cupboards."""
    positions = np.flatnonzero(candidates)
    counts = np.array([len(scene.meshes[position].faces) for position in positions.tolist()])
    order = np.argsort(counts, kind="stable")
    return np.sort(positions[order[np.cumsum(counts[order]) <= _SEARCHED]])


def _hits(
    corners: Floats, normals: Floats, points: Floats, eyes: Sequence[Floats], top: float
) -> list[tuple[Mask, Mask]]:
    """For each eye, whether the ray from each point (row) meets each triangle, below and above the cut."""
    # In the axes of a triangle's two edges and normal, it is u, v >= 0, u + v <= 1, w = 0.
    scaled = normals / (normals**2).sum(axis=1, keepdims=True)
    a, b, c = corners - points[0]
    axes = np.array([np.cross(c - a, scaled), np.cross(scaled, b - a), scaled])
    both = np.concatenate([points, np.array(eyes)]) - points[0]
    local = (both @ axes.transpose(0, 2, 1) - (axes * a).sum(axis=2)[:, None]).astype(np.float32)
    u, v, w = local[:, : len(points)]
    hits = []
    for eye, (eye_u, eye_v, eye_w) in zip(eyes, local[:, len(points) :].swapaxes(0, 1), strict=True):
        cut = ((top - points[:, 2:]) / (eye[2] - points[:, 2:])).astype(np.float32)
        with np.errstate(all="ignore"):  # a ray parallel to a triangle misses it
            t = w / (w - eye_w)
            hit_u, hit_v = u + t * (eye_u - u), v + t * (eye_v - v)
            met = (t > 1e-4) & (hit_u >= 0) & (hit_v >= 0) & (hit_u + hit_v <= 1)
            hits.append((met & (t < cut), met & (t >= cut)))
    return hits


def _capped(above: Mask, owners: Indices) -> Mask:
    """A ray that meets a solid an odd number of times above the cut passes through the face that caps it."""
    rays, triangles = np.nonzero(above)
    pairs = rays * (owners.max(initial=0) + 1) + owners[triangles]
    _, inverse, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    capped = np.zeros_like(above)
    capped[rays, triangles] = counts[inverse] % 2 == 1
    return capped


def _nearest(scene: Scene, candidates: Mask, point: Floats) -> Indices:
    """Nearest first, so that those that matter stay in a list of limited length."""
    positions = np.flatnonzero(candidates)
    gaps = point.clip(scene.low[positions], scene.high[positions]) - point
    return positions[np.argsort(np.linalg.norm(gaps, axis=1).round(3), kind="stable")]


def _fillings(scene: Scene, candidates: Mask, hidden: Indices) -> Indices:
    """The doors and windows of hidden walls, which would hang in the air."""
    walls = hidden[scene.roles[hidden] == WALL]
    fillings = np.setdiff1d(np.flatnonzero(candidates & (scene.roles == FILLING)), hidden)
    centres = (scene.low[fillings] + scene.high[fillings])[:, None] / 2
    inside = (centres > scene.low[walls] - 0.05) & (centres < scene.high[walls] + 0.05)
    return np.asarray(fillings[inside.all(axis=2).any(axis=1)])
