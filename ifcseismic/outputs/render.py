"""Draws a view as a shaded picture with edge lines, without a GPU or a screen."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ifcseismic.model.element import Floats
from ifcseismic.outputs import raster
from ifcseismic.outputs.camera import FOCAL, HEIGHT, WIDTH, Camera, project
from ifcseismic.outputs.raster import NEAR, Plane
from ifcseismic.outputs.scene import Indices, Scene, View, cross, soup_of

Colour = tuple[int, int, int]

# The palette holds a ramp of shades for each role in the scene, one for findings, then flat colours.
_GREYS = ((244, 244, 242), (240, 240, 238), (220, 229, 237), (228, 228, 226), (210, 216, 224))
_FINDING = len(_GREYS)
_SHADES = 32
_FLAT = ((255, 255, 255), (112, 116, 122), (28, 28, 32), (160, 163, 168), (232, 232, 230))
PAPER, LINE, INK, CUT, PALE = range((_FINDING + 1) * _SHADES, (_FINDING + 1) * _SHADES + len(_FLAT))
MARK = (_FINDING + 1) * _SHADES - 1  # the findings' colour, unshaded

_LIGHT = np.array([-0.42, 0.72, -0.55])  # in the camera's axes: over its left shoulder
_THIN = 4  # pixels
_CREASE = 0.82  # cosine of the least angle between faces that is drawn as an edge
_STEP = 0.015  # least relative jump in depth that is drawn as an edge


class Faces(NamedTuple):
    """What the numbers in a z-buffer stand for."""

    owners: Indices
    normals: Floats  # (3, n), towards the camera
    is_cut: NDArray[np.bool_]


def render(scene: Scene, view: View, colour: Colour) -> Image.Image:
    """A palette image of `view`, with its selection in `colour`."""
    selected = np.zeros(len(scene.meshes), dtype=bool)
    selected[view.selected] = True
    # Of two flush faces a finding wins, and otherwise always the same one.
    bias = 1 + np.where(selected, 4e-4, np.arange(len(selected)) % 29 * 1e-5)
    buffer, faces = _rasterise(scene, view, bias)
    marked = selected[faces.owners]
    shades = np.rint(np.einsum("i,in", _LIGHT, faces.normals).clip(0, 1) * (_SHADES - 1)).astype(np.int64)
    colours = np.where(marked, _FINDING, scene.roles[faces.owners]) * _SHADES + shades
    colours[faces.is_cut & ~marked] = CUT

    shown = raster.faces_in(buffer, len(colours))
    pixels = np.append(colours, PAPER).astype(np.uint8).take(shown)
    _draw_edges(pixels, buffer, shown, faces, marked)
    image = Image.frombytes("P", (WIDTH, HEIGHT), pixels.tobytes())
    image.putpalette(_palette(colour))
    return image


def _palette(colour: Colour) -> bytes:
    ramps = [np.outer(np.linspace(0.77, 1, _SHADES), grey) for grey in _GREYS]
    ramps.append(np.outer(np.linspace(0.68, 1, _SHADES), colour))
    return bytes(np.concatenate([*ramps, np.array(_FLAT)]).round().astype(np.uint8).tobytes())


def _frustum() -> list[Plane]:
    sides = [(FOCAL, 0, WIDTH), (-FOCAL, 0, WIDTH), (0, FOCAL, HEIGHT), (0, -FOCAL, HEIGHT)]
    return [Plane(np.array([x, y, -size / 2]), 0.0) for x, y, size in sides]


def _in_sight(scene: Scene, view: View) -> Indices:
    """The elements whose boxes reach into the picture."""
    shown = scene.between(view.bottom, view.top)
    shown[view.hidden] = False
    positions = np.flatnonzero(shown)
    low, high = scene.low[positions] - view.camera.eye, scene.high[positions] - view.camera.eye
    normals = np.array([plane.normal for plane in _frustum()]) @ view.camera.axes
    least_excess = low @ np.maximum(normals, 0).T + high @ np.minimum(normals, 0).T
    return np.asarray(positions[(least_excess <= 0).all(axis=1)])


def _level(camera: Camera, elevation: float, side: int) -> Plane:
    """The plane that cuts away what is above (side 1) or below (side -1) an elevation."""
    return Plane(side * camera.axes[:, 2], side * (elevation - float(camera.eye[2])))


def _rasterise(scene: Scene, view: View, bias: Floats) -> tuple[Indices, Faces]:
    positions = _in_sight(scene, view)
    soup = soup_of(scene, positions)
    windings = np.zeros(len(scene.meshes), dtype=np.int64)
    windings[positions] = scene.windings(positions)
    windings[view.selected] = 0  # a mesh of several solids may wind them differently; take no risk here
    top, bottom = _level(view.camera, view.top, 1), _level(view.camera, view.bottom, -1)
    near = Plane(np.array([0.0, 0.0, -1.0]), -NEAR)
    vertices = view.camera.local(soup.vertices)
    whole, crossing = _sort_out(vertices, soup.faces, (top, bottom, near))

    under = raster.clip(vertices.take(soup.faces[:, crossing], axis=1), top)
    pieces, sources = under.triangles, crossing[under.sources]
    for plane in (bottom, near):
        clipped = raster.clip(pieces, plane)
        pieces, sources = clipped.triangles, sources[clipped.sources]
    triangles = np.concatenate([vertices.take(soup.faces[:, whole], axis=1), pieces], axis=2)
    owners = soup.owners[np.concatenate([whole, sources])]
    facing, normals = _facing(triangles, windings[owners])
    owners = owners[facing]
    buffer = raster.empty_buffer()
    raster.draw_triangles(buffer, triangles.take(facing, axis=2), bias[owners])

    # Each solid that the top plane cuts gets one more face, which closes it.
    solids, outlines = np.unique(soup.owners[crossing[under.section_sources]], return_inverse=True)
    count, owners = len(owners), np.concatenate([owners, solids])
    if top.offset < 0:
        raster.draw_section(buffer, under.section, count + outlines, top, bias[owners])
    normals = np.concatenate([normals, np.repeat(top.normal[:, None], len(solids), axis=1)], axis=1)
    return buffer, Faces(owners, normals, np.arange(len(owners)) >= count)


def _sort_out(vertices: Floats, faces: Indices, planes: tuple[Plane, ...]) -> tuple[Indices, Indices]:
    """The uncut faces that may cover a pixel, and the faces that a plane cuts."""
    beyond = np.zeros(vertices.shape[1], dtype=np.uint8)
    for bit, plane in enumerate(planes):
        beyond |= (plane.excess(vertices) > 0).view(np.uint8) << bit
    a, b, c = beyond.take(faces)
    uncut = (a | b | c) == 0
    crossing = ~uncut & ((a & b & c) == 0)
    x, y = project(np.array([vertices[0], vertices[1], np.maximum(vertices[2], NEAR)]))
    for coordinate, size in ((x, WIDTH), (y, HEIGHT)):
        first, second, third = np.ceil((coordinate - 0.5).clip(0, size)).astype(np.int16).take(faces)
        uncut &= (first != second) | (first != third)
    return np.flatnonzero(uncut), np.flatnonzero(crossing)


def _facing(triangles: Floats, windings: Indices) -> tuple[Indices, Floats]:
    """The triangles that are not the far side of a closed solid, and their unit normals."""
    corner = triangles[:, 0]
    normals = cross(triangles[:, 2] - corner, triangles[:, 1] - corner)  # the axes are left-handed
    away = (normals * corner).sum(axis=0)
    facing = np.flatnonzero(away * windings <= 0)
    normals = normals.take(facing, axis=1)
    lengths = np.sqrt((normals**2).sum(axis=0)) + 1e-30
    return facing, normals / np.copysign(lengths, -away[facing])


def _draw_edges(
    pixels: NDArray[np.uint8], buffer: Indices, shown: Indices, faces: Faces, marked: NDArray[np.bool_]
) -> None:
    """Draw a line where neighbouring pixels differ in element, direction or depth."""
    owners, marked = np.append(faces.owners, -1), np.append(marked, False)
    x, y, z = np.pad(faces.normals, ((0, 0), (0, 1)))
    for stride in (1, WIDTH):
        here = np.flatnonzero(shown[:-stride] != shown[stride:])
        if stride == 1:
            here = here[here % WIDTH != WIDTH - 1]
        a, b = shown[here], shown[here + stride]
        near_a, near_b = raster.nearness_in(buffer[here]), raster.nearness_in(buffer[here + stride])
        edge = (owners[a] != owners[b]) | (x[a] * x[b] + y[a] * y[b] + z[a] * z[b] < _CREASE)
        edge |= abs(near_a - near_b) > _STEP * near_a
        here, first, second = here[edge], marked[a[edge]], marked[b[edge]]
        alike = first == second
        pixels[here[alike]] = np.where(first[alike], _FINDING * _SHADES, LINE)
        # A finding's outline lies outside it. Around a thin pipe it is coloured, or it would drown it.
        inwards = np.where(first[~alike], -stride, stride)
        outside = here[~alike] + stride * first[~alike]
        broad = marked[shown.take(outside + _THIN * inwards, mode="clip")]
        pixels[outside] = np.where(broad, INK, _FINDING * _SHADES + _SHADES // 2)
