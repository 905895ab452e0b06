"""The renderer against closed forms: a pinhole camera, occlusion and clipping."""

import math
from itertools import count, product

import numpy as np
import pytest

from ifcseismic.model.element import Element, Mesh, ModelFile
from ifcseismic.outputs.camera import Camera, axes_towards, framing, project
from ifcseismic.outputs.render import CUT, INK, PAPER, render
from ifcseismic.outputs.scene import View, scene_of

FOCAL = 300 / math.tan(math.radians(22.5))
RED = (255, 0, 0)
QUADS = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
FACES = np.array([face for a, b, c, d in QUADS for face in ((a, b, c), (a, c, d))], dtype=np.uint32)
NUMBERS = count(1)


def block(low, high):
    number = next(NUMBERS)
    vertices = np.array(list(product(*zip(low, high, strict=True))), dtype=float)
    return Element("a.ifc", number, f"{number:022}", "IfcFurniture", mesh=Mesh(vertices, FACES))


def looking(eye=(0, 0, 0), heading=90, pitch=0):
    return Camera(np.array(eye, dtype=float), axes_towards(math.radians(heading), math.radians(pitch)))


def picture(camera, target, *others, bottom=-99.0, top=99.0, hidden=()):
    scene = scene_of([ModelFile("a.ifc", elements=[target, *others])])
    view = View(camera, bottom, top, scene.find([target]), scene.find(hidden), 0.0, np.zeros((1, 3)))
    return render(scene, view, RED)


def red(image):
    pixels = np.asarray(image.convert("RGB"))
    return (pixels[..., 0] > 100) & (pixels[..., 1] == 0)


def bounds(mask):
    rows, columns = np.nonzero(mask)
    return columns.min(), columns.max() + 1, rows.min(), rows.max() + 1


def test_a_point_projects_as_through_a_pinhole():
    x, y = project(looking().local(np.array([[1.0, 10.0, 2.0]])))
    assert (x[0], y[0]) == pytest.approx((400 + FOCAL / 10, 300 - FOCAL / 5))


@pytest.mark.parametrize("offset", [0.0, 6e6])
def test_a_panel_covers_the_pixels_of_its_projection(offset):
    panel = block((offset - 1, offset + 10, -0.5), (offset + 2, offset + 10.1, 1.5))
    mask = red(picture(looking((offset, offset, 0)), panel))
    left, right, top, bottom = bounds(mask)
    expected = 400 - FOCAL / 10, 400 + FOCAL / 5, 300 - FOCAL * 0.15, 300 + FOCAL / 20
    assert (left, right, top, bottom) == pytest.approx(expected, abs=0.5)
    assert mask[top:bottom, left:right].all()


def test_a_nearer_block_hides_unless_it_is_hidden_itself():
    panel, screen = block((-1, 10, -1), (1, 10.1, 1)), block((0, 5, -2), (2, 5.1, 2))
    assert bounds(red(picture(looking(), panel, screen)))[1] == 400
    assert bounds(red(picture(looking(), panel, screen, hidden=[screen])))[1] == round(400 + FOCAL / 10)


def test_a_slab_that_passes_behind_the_camera_meets_a_post_at_the_right_row():
    post, slab = block((-1, 10, -5), (1, 10.1, 1)), block((-500, -500, -2.3), (500, 500, -2))
    image = picture(looking(), post, slab)
    assert bounds(red(image))[3] == pytest.approx(300 + FOCAL * 2 / 10, abs=1)
    assert (np.asarray(image)[310:] != PAPER).all()


def test_a_finding_shows_where_it_is_flush_with_another_face():
    panel, wall = block((-1, 10, -1), (1, 10.1, 1)), block((-5, 10, -3), (5, 10.3, 3))
    camera = looking((-3, 0, 0), heading=75)
    alone, flush = red(picture(camera, panel)), red(picture(camera, panel, wall))
    assert flush.sum() > 0.97 * alone.sum()


def test_clipping_planes_cut_at_their_elevations():
    post = block((-1, 10, -3), (1, 10.01, 3))
    rows = bounds(red(picture(looking(), post, bottom=-1.0, top=2.0)))[2:]
    assert rows == pytest.approx((300 - FOCAL / 5, 300 + FOCAL / 10), abs=0.5)


def test_a_cut_solid_is_closed():
    pier, inside = block((-1, -1, 0), (1, 1, 5)), block((-0.2, -0.2, 0.5), (0.2, 0.2, 1))
    image = picture(looking((0, 0, 12), pitch=90), inside, pier, top=2.0)
    assert not red(image).any()
    side = FOCAL / 10
    assert bounds(np.asarray(image) == CUT) == pytest.approx(
        (400 - side, 400 + side, 300 - side, 300 + side), abs=1.5
    )


@pytest.mark.parametrize("reversed_faces", [range(12), [0, 1, 2, 3], [5]])
def test_the_winding_of_faces_does_not_matter(reversed_faces):
    cube, camera = block((-1, 5, -1), (1, 7, 1)), looking((-3, 0, 4), heading=65, pitch=30)
    expected = np.asarray(picture(camera, cube, bottom=-0.5, top=0.5))
    faces = FACES.copy()
    faces[reversed_faces] = faces[reversed_faces, ::-1]
    cube.mesh = cube.mesh._replace(faces=faces)
    assert (np.asarray(picture(camera, cube, bottom=-0.5, top=0.5)) != expected).sum() < 20


def test_an_empty_view_is_blank():
    assert (np.asarray(picture(looking(), block((0, -5, 0), (1, -4, 1)))) == PAPER).all()


def test_a_finding_is_outlined():
    image = picture(looking(), block((-1, 10, -1), (1, 11, 1)))
    left, right, _, _ = bounds(red(image))
    assert image.getpixel((left - 1, 300)) == image.getpixel((right, 300)) == INK


def test_framing_just_fits_the_points():
    points = block((3, 4, 0), (9, 5, 2)).mesh.vertices
    x, y = project(framing(points, axes_towards(1.0, 0.6), 0.5, 0.0).local(points))
    assert max(abs(x - 400).max() / 400, abs(y - 300).max() / 300) == pytest.approx(0.5)
