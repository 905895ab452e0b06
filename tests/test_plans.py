"""Outlines in plan. The expected areas are those of the rectangles drawn."""

import numpy as np
import pytest

from ifcseismic.inventory.shape import joined, plan_of
from ifcseismic.model.element import Mesh

QUADS = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))


def block(x, y, width, depth, z=0):
    corners = [(x + i * width, y + j * depth, z + k) for i in (0, 1) for j in (0, 1) for k in (0, 1)]
    faces = [face for a, b, c, d in QUADS for face in ((a, b, c), (a, c, d))]
    return Mesh(np.array(corners, float), np.array(faces, np.uint32))


@pytest.mark.parametrize(
    ("blocks", "area", "perimeter"),
    [
        ([(0, 0, 1, 1), (1, 0, 1, 1), (0, 1, 1, 1)], 3, 8),  # edge to edge
        ([(0, 0, 4, 1), (1, 1, 1, 2)], 6, 14),  # a corner on an edge
        ([(0, 1, 3, 1), (1, 0, 1, 3)], 5, 12),  # crossing
        ([(0, 0, 4, 1), (0, 0, 4, 1, 2), (0, 3, 1, 1)], 5, 14),  # one twice over
        ([(0, 0, 4, 4), (1, 1, 1, 1, 2), (6, 0, 1, 1)], 17, 20),  # one over another is no hole
        ([(x, y, 1, 1) for x in range(3) for y in range(3) if (x, y) != (1, 1)], 8, 16),  # a hole
    ],
)
def test_solids_are_outlined_however_they_meet(blocks, area, perimeter):
    plan = plan_of(joined([block(*each) for each in blocks]))
    assert (plan.area, plan.length) == pytest.approx((area, perimeter))
