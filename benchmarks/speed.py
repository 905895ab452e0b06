"""Measures what docs/speed.md reports: python -m benchmarks.speed [MODEL...] [--baseline SCRIPT]

Each figure is a whole process; for a model, the median of `--repeat` runs.
Memory is measured on Linux and macOS only.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from statistics import median

from benchmarks.enlarge import enlarged
from benchmarks.hospital import PROJECT, generate

PRODUCT = [sys.executable, "-m", "ifcseismic"]
CORE = ["--formats", "json,ifc,bcf"]


def measure(command: list[object], cache: object = "off") -> tuple[float, float]:
    """Seconds, and the peak GB of its largest process."""
    start, environment = time.perf_counter(), os.environ | {"IFCSEISMIC_CACHE": str(cache)}
    process = subprocess.Popen(
        list(map(str, command)), env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        peak = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    else:
        status, peak = process.wait(), math.nan
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return time.perf_counter() - start, peak


def check(models: list[Path], folder: Path) -> list[object]:
    return [
        *PRODUCT,
        "check",
        *models,
        "--project",
        folder / "project.toml",
        "--out",
        tempfile.mkdtemp(dir=folder),
    ]


def export(model: Path, baseline: Path | None, folder: Path, repeat: int) -> None:
    """The commands take turns, so that a busy spell of the machine slows them all."""
    measure(check([model], folder) + CORE, folder / "cache")
    rounds = [
        (
            measure(check([model], folder) + CORE)[0],
            measure([sys.executable, baseline, model])[0] if baseline else math.nan,
            measure(check([model], folder))[0],
            measure(check([model], folder) + CORE, folder / "cache")[0],
        )
        for _ in range(repeat)
    ]
    core, plain, whole, again = map(median, zip(*rounds, strict=True))
    line = f"{model.stem}: json,ifc,bcf {core:.1f} s; default formats {whole:.1f} s; cached {again:.1f} s"
    if baseline:
        line += f"; baseline {plain:.1f} s, of which {core / plain:.2f} and {whole / plain:.2f}"
    print(line, flush=True)


def hospital(elements: int, folder: Path) -> None:
    models = generate(elements, folder)
    command = check(models, folder)
    seconds, peak = measure(command)
    with zipfile.ZipFile(Path(str(command[-1])) / "issues.bcf") as issues:
        topics = sum(name.endswith("markup.bcf") for name in issues.namelist())
    again, _ = measure(command)
    runs, _ = measure([*check(models[1:], folder), "--formats", "json,braces"])
    print(
        f"{elements} elements: default formats {seconds:.1f} s, {peak:.1f} GB, {topics} topics; "
        f"updating its outputs {again:.1f} s; "
        f"its {elements * 3 // 4} segments and fittings alone, json,braces {runs:.1f} s",
        flush=True,
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path)
    parser.add_argument("--baseline", type=Path, help="a script that opens, meshes and saves its argument")
    parser.add_argument("--sizes", nargs="*", type=int, default=[5_000, 50_000])
    parser.add_argument("--repeat", type=int, default=1)
    parser.add_argument(
        "--megabytes", type=float, default=10, help="a smaller model is repeated to this size"
    )
    options = parser.parse_args()
    print(f"--help: {median(measure([*PRODUCT, '--help'])[0] for _ in range(5)):.2f} s", flush=True)
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "project.toml").write_text(PROJECT, encoding="utf-8")
        for model in options.models:
            export(
                enlarged(model, options.megabytes, Path(name)), options.baseline, Path(name), options.repeat
            )
        for size in options.sizes:
            hospital(size, Path(name) / str(size))
    if options.sizes:
        subprocess.run([sys.executable, "-m", "benchmarks.design"], check=True)
