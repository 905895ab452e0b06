"""Times the inventory and the checks of a building of unlike rooms: `python benchmarks/walls.py [ROOMS]`."""

import os
import random
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the commands do: its idle threads spin
sys.path.insert(0, str(Path(__file__).parents[1]))
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from codes_support import SITES
from inventory_support import Model, catalogue, project, take
from surfaces_support import BRICK, DRYWALL, wall

from ifcseismic.checks.judge import Judge
from ifcseismic.codes import load_code
from ifcseismic.model.memory import without_collector

PITCH = 6.0


def building(rooms: int) -> Model:
    """Each room has two walls, a column, a door, a window, a ceiling and four pieces of furniture."""
    model, chance, side = Model(), random.Random(1), round((rooms / 3) ** 0.5) + 1
    for level in model.levels:
        model.slab(level.elevation, side=2 * PITCH * (side + 1))
    for number in range(rooms):
        row, column = divmod(number // 3, side)
        x, y, z = PITCH * column, PITCH * row, 4.0 * (number % 3)
        model.add("IfcColumn", "Column", (x, y, z), (0.4, 0.4, 3.8))
        for at, heading in (((x + 3, y, z), 0), ((x, y + 3, z), 90)):
            layers, height = chance.choice((BRICK, DRYWALL)), chance.choice((3.8, 3.8, 3.8, 2.7))
            wall(model, layers, chance.uniform(5.0, 5.6), height, at, heading=heading)
        model.add("IfcDoor", "Door", (x + 1.5, y, z), (1.0, 0.05, 2.1))
        model.add("IfcWindow", "Window", (x + 4, y, z + 1), (1.2, 0.06, 1.3))
        model.thing("ceiling.suspended", (x + 3, y + 3, z + 2.7), (chance.uniform(5.7, 5.8), 5.8, 0.02))
        for i in range(4):
            model.thing("furniture.shelving", (x + 1.5 + i, y + 1.5, z), (0.9, 0.4, 2.0))
    return model


@without_collector()
def main(rooms: int) -> None:
    model, settings = building(rooms), f"[codes.nsr10]\n{SITES['nsr10']}\n"
    start = time.process_time()
    inventory = take(model, settings=settings)
    taken = time.process_time()
    code = load_code("nsr10", project(settings), inventory.building)
    results = Judge(project(settings), catalogue()).results(inventory.components, code)
    details = {v.restraint.name for c, v in results if v.restraint and c.subject.family != "discrete"}
    print(
        f"{len(model.elements)} elements, {2 * rooms} walls: inventory {taken - start:.1f} s, "
        f"checks {time.process_time() - taken:.1f} s, {len(details)} details"
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5000)
