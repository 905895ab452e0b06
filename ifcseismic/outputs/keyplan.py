"""A small plan of the storey in a corner of a snapshot, with every component of the topic marked."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from ifcseismic.model.component import Box
from ifcseismic.model.element import Floats
from ifcseismic.outputs.raster import Plane, clip
from ifcseismic.outputs.render import CUT, INK, LINE, MARK, PALE, PAPER
from ifcseismic.outputs.scene import CONTENT, FLOOR, WALL, Indices, Scene, View, soup_of

_LARGEST = np.array([200, 150])  # pixels
_PADDING = 14
_MARGIN = 8
_LONG = 8
_CUT_HEIGHT = 0.9  # m over the floor


class Plan(NamedTuple):
    """A drawing of a storey, with the world's y axis up."""

    image: Image.Image
    corner: Floats  # world x and y of the top left
    scale: float  # pixels a metre

    def pixels(self, points: Floats) -> Floats:
        return np.asarray((points[..., :2] - self.corner) * [self.scale, -self.scale] + _PADDING)


# Plans by floor elevation and extent; topics on one storey share theirs.
Plans = dict[tuple[float, ...], Plan]


def add_key_plan(picture: Image.Image, scene: Scene, view: View, boxes: Iterable[Box], plans: Plans) -> None:
    """Paste the plan into `picture`. `boxes` are those of the components, to draw long ones as lines."""
    low, high = _extent(scene, view)
    key = (view.floor, *low.tolist(), *high.tolist())
    if key not in plans:
        plans[key] = _plan(scene, view.floor, low, high)
    plan = plans[key]
    inset = plan.image.copy()
    pen = ImageDraw.Draw(inset)
    places = plan.pixels(view.places).round()
    lines = plan.pixels(np.array([_axis(box) for box in boxes]).reshape(-1, 2, 2))
    lines = lines[np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1) > _LONG]
    for line in _distinct(lines):
        pen.line(line, MARK, width=3)
    radius = 3 if len(places) < 60 and not len(lines) else 2
    for x, y in sorted(_distinct(places[:, None])):
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), MARK, INK if radius > 2 else MARK)
    _arrow(pen, places[0], view.camera.axes[0, 1::-1] * -1)
    pen.rectangle((0, 0, inset.width - 1, inset.height - 1), outline=LINE)
    picture.paste(inset, _emptiest_corner(picture, inset))


def _axis(box: Box) -> tuple[float, float, float, float]:
    """The ends of a slender box's centre line, in plan. A broad box has none: both are its centre."""
    half = box.size.width / 2 if box.size.width > 4 * box.size.depth else 0.0
    x, y = half * math.cos(box.heading), half * math.sin(box.heading)
    return box.x - x, box.y - y, box.x + x, box.y + y


def _extent(scene: Scene, view: View) -> tuple[Floats, Floats]:
    """The plan box around the storey's walls, or its contents if it has none, and the findings."""
    storey = scene.between(view.floor - 1, view.floor + 3)
    walls = storey & (scene.roles == WALL)
    around = walls if walls.sum() > 3 else storey
    points = np.concatenate([scene.low[around], scene.high[around], view.places])[:, :2]
    return points.min(axis=0), points.max(axis=0)


def _plan(scene: Scene, floor: float, low: Floats, high: Floats) -> Plan:
    scale = float((_LARGEST / np.maximum(high - low, 1)).min())
    width, height = np.ceil((high - low) * scale + 2 * _PADDING).astype(int).tolist()
    plan = Plan(Image.new("P", (width, height), PAPER), np.array([low[0], high[1]]), scale)
    pen = ImageDraw.Draw(plan.image)
    slabs = scene.between(floor - 0.5, floor + 0.3) & (scene.roles == FLOOR)
    for triangle in _distinct(plan.pixels(_triangles(scene, np.flatnonzero(slabs)).T)):
        pen.polygon(triangle, PALE)
    level = floor + _CUT_HEIGHT
    walls = np.flatnonzero(scene.between(level, level) & (scene.roles == WALL))
    section = clip(_triangles(scene, walls), Plane(np.array([0.0, 0.0, 1.0]), level)).section
    for segment in _distinct(plan.pixels(section.T)):
        pen.line(segment, LINE)
    if not len(walls):  # services alone still outline the building
        contents = scene.between(floor, floor + 4) & (scene.roles == CONTENT)
        for point in _distinct(plan.pixels((scene.low[contents] + scene.high[contents])[:, None] / 2)):
            pen.point(point, CUT)
    return plan


def _triangles(scene: Scene, positions: Indices) -> Floats:
    soup = soup_of(scene, positions)
    return soup.vertices.T.take(soup.faces, axis=1)


def _distinct(figures: Floats) -> Iterable[tuple[int, ...]]:
    """Figures (figure, point, 2) in whole pixels. At this scale most of them coincide."""
    rows = figures.round().clip(-1e4, 1e4).astype(int).reshape(len(figures), 2 * figures.shape[1])
    return set(map(tuple, rows.tolist()))


def _arrow(pen: ImageDraw.ImageDraw, place: Floats, ahead: Floats) -> None:
    """An arrowhead that points at the framed component the way the camera looks."""
    side = ahead[::-1] * [1, -1]
    points = place - np.outer([4, 15, 12, 15], ahead) + np.outer([0, 5, 0, -5], side)
    pen.polygon(points.ravel().tolist(), INK)


def _emptiest_corner(picture: Image.Image, inset: Image.Image) -> tuple[int, int]:
    """Where the inset covers least of the findings' outlines."""
    right, bottom = picture.width - inset.width - _MARGIN, picture.height - inset.height - _MARGIN

    def covered(corner: tuple[int, int]) -> int:
        x, y = corner
        return picture.crop((x, y, x + inset.width, y + inset.height)).histogram()[INK]

    return min(((right, bottom), (_MARGIN, bottom), (right, _MARGIN), (_MARGIN, _MARGIN)), key=covered)
