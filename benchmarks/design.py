"""Times the design of 10,000 distinct components: python -m benchmarks.design"""

import os
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the commands do: its idle threads spin
sys.path.append(str(Path(__file__).parents[1] / "tests"))

from checks_support import SLAB, Bench, component, subject, wall

COUNT = 10_000
# Category, mounting, range of mass, and typical size.
KINDS = [
    ("furniture.shelving", "floor", (40, 300), (1.2, 0.45, 2.0)),
    ("furniture.cabinet", "floor", (60, 250), (0.9, 0.5, 1.9)),
    ("mechanical.boiler", "floor", (200, 3000), (1.8, 1.0, 1.6)),
    ("mechanical.air_handler", "isolators", (200, 1500), (2.5, 1.3, 1.5)),
    ("electrical.panel", "wall", (20, 90), (0.6, 0.2, 0.9)),
    ("medical.gas_cylinder", "floor", (40, 80), (0.23, 0.23, 1.5)),
    ("medical.surgical_light", "overhead", (40, 120), (1.2, 0.7, 0.9)),
    ("mechanical.fan", "overhead", (30, 250), (1.1, 0.8, 0.5)),
    ("electrical.light", "ceiling", (10, 24), (1.2, 0.6, 0.1)),
    ("medical.lab_equipment", "component", (20, 120), (0.6, 0.5, 0.6)),
]


def components():
    chance = random.Random(1)
    for number in range(COUNT):
        category, mounting, masses, size = KINDS[number % len(KINDS)]
        scale = chance.uniform(0.8, 1.25)
        beside = mounting == "wall" or chance.random() < 0.6
        edge = chance.uniform(0.9, 1.0) * size[1] if chance.random() < 0.1 else None
        yield component(
            subject(
                category,
                chance.uniform(*masses),
                [side * scale for side in size],
                mounting,
                z=chance.choice([0.0, 4.0, 8.0, 12.0]),
                essential=True,
                host=SLAB._replace(edges=(None, None, edge, None)),
                wall=wall(chance.choice(["hollow_masonry", "stud", "concrete"])) if beside else None,
                drop=0.8,
            )
        )


for code in sys.argv[1:] or ["asce7-22", "nsr10", "e030-2026"]:
    with tempfile.TemporaryDirectory() as folder:
        bench, items = Bench(Path(folder), code), list(components())
        start = time.process_time()
        verdicts = bench.verdicts(*items)
        seconds = time.process_time() - start
    proposed = Counter(verdict.restraint.name for verdict in verdicts if verdict.restraint)
    unsolved = sum(verdict.status == "needs_restraint" and not verdict.restraint for verdict in verdicts)
    print(
        f"{code}: {seconds:.1f} s, {proposed.total()} proposals, {len(proposed)} details, {unsolved} with "
        f"none"
    )
