"""Meshes with ifclite-geom, which is fast, and with ifcopenshell whatever that misses or may get wrong."""

import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import Future
from pathlib import Path
from subprocess import DEVNULL, PIPE
from threading import Thread
from typing import Any, NamedTuple

import numpy as np

from ifcseismic.ifc import cache, mesher
from ifcseismic.ifc.damage import reused_ids
from ifcseismic.ifc.mesher import DONE, Record
from ifcseismic.ifc.placement import Placements
from ifcseismic.ifc.routes import Routes, routes_of
from ifcseismic.ifc.source import Source
from ifcseismic.model.element import Mesh

_Process = subprocess.Popen[bytes]
_SERVE = "import sys; sys.path[:0] = sys.argv[2:]; import ifcseismic.ifc.mesher as m; m.serve(sys.argv[1])"
_HOME = str(Path(__file__).resolve().parents[2])
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_MOST_CRASHES = 5
_WIDEST = 20e3  # m; beyond this a shape is broken, not large
_FARTHEST = 1e9


class Meshed(NamedTuple):
    meshes: dict[int, Mesh]  # in world coordinates and metres, by step id
    broken: list[int]  # the products whose body neither mesher could build
    crashed: bool  # the fast mesher


def _run(
    name: str, data: bytes, ids: Sequence[int] = (), started: Future[_Process] | None = None
) -> list[Record]:
    """What the mesher gave before it ended, crashed or ran far out of time."""
    command = [sys.executable, "-P", "-c", _SERVE, name, _HOME, *filter(None, sys.path)]
    request = " ".join(map(str, ids)).encode() + b"\n" + data
    seconds = 60 + len(data) / 2e5 + (len(ids) if name == "slow" else 0)
    try:
        process = subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, creationflags=_NO_WINDOW)
    except (OSError, TypeError):  # an embedded Python that has no executable
        return [*mesher.MESHERS[name](data, list(ids)), (DONE, b"", b"")]
    if started:
        started.set_result(process)
    with process:
        try:
            output = process.communicate(request, seconds)[0]
        except subprocess.TimeoutExpired:
            process.kill()
            output = process.communicate()[0]
        finally:
            process.kill()
    return list(mesher.unpacked(output))


def _run_fast(data: bytes, ids: Sequence[int] = (), started: Future[_Process] | None = None) -> list[Record]:
    try:
        return _run("fast", data, ids, started)
    except KeyboardInterrupt:
        raise
    except BaseException:  # a panic in native code is not an Exception
        return []


class Meshing:
    """It starts at once, on another core, while the caller parses the model."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._entry = cache.entry_for(data)
        self._stored = cache.load(self._entry) if self._entry else None
        self._process: Future[_Process] = Future()
        self._first: Future[list[Record]] = Future()
        if self._stored is None:
            Thread(target=self._mesh, daemon=True).start()

    def _mesh(self) -> None:
        self._first.set_result(_run_fast(self._data, (), self._process))

    def finish(self, source: Source, products: Sequence[Any], placements: Placements) -> Meshed:
        if self._stored is not None:
            records = list(mesher.unpacked(self._stored))[:-1]
            return Meshed(
                _sound_meshes(records), [step_id for step_id, _, faces in records if not faces], False
            )
        routes = routes_of(source.file, self._data, products, placements, reused_ids(source.log))
        records, crashed = self._fast_records(routes)
        meshes = _sound_meshes(records)
        missing = [step_id for step_id in routes.bodies if step_id not in meshes]
        more, whole = _slow_records(routes.copy.text(), missing) if missing else ([], True)
        meshes |= _sound_meshes(more)
        broken = sorted(routes.malformed.union(missing) - meshes.keys())
        if self._entry and whole and not crashed:
            cache.store(self._entry, _to_store(meshes, broken))
        return Meshed(meshes, broken, crashed)

    def _fast_records(self, routes: Routes) -> tuple[list[Record], bool]:
        """Those that can be believed. The flag tells that the mesher crashed."""
        ids = routes.bodies.keys() - routes.unverified
        passes = []
        if as_saved := ids - routes.restated:
            passes.append((as_saved, self._first.result()))
        else:  # with the wrong units it may never end
            self._process.add_done_callback(lambda started: started.result().kill())
        if restated := ids & routes.restated:
            passes.append((restated, _run_fast(routes.copy.text(), sorted(restated))))
        believed = [
            (step_id, vertices, faces)
            for wanted, records in passes
            for step_id, vertices, faces in records
            if step_id in wanted and routes.is_precise(step_id, vertices)
        ]
        return believed, any(not records or records[-1][0] != DONE for _, records in passes)


def _to_store(meshes: dict[int, Mesh], broken: Sequence[int]) -> bytes:
    built = [(step_id, mesh.vertices.tobytes(), mesh.faces.tobytes()) for step_id, mesh in meshes.items()]
    return b"".join(mesher.packed([*built, *((step_id, b"", b"") for step_id in broken)]))


def _slow_records(data: bytes, ids: list[int]) -> tuple[list[Record], bool]:
    """After a crash it goes on past the product that caused it. The flag tells that there was none."""
    records: list[Record] = []
    for crashes in range(_MOST_CRASHES):
        given = [record for record in _run("slow", data, ids) if record[0] != DONE] if ids else []
        records += given
        if len(given) == len(ids):
            return records, not crashes
        ids = ids[len(given) + 1 :]
    return records, False


def _sound_meshes(records: Sequence[Record]) -> dict[int, Mesh]:
    return {step_id: mesh for step_id, vertices, faces in records if (mesh := _sound(vertices, faces))}


def _sound(vertices: bytes, faces: bytes) -> Mesh | None:
    if not faces or not vertices or len(vertices) % 24 or len(faces) % 12:
        return None
    points, indices = np.frombuffer(vertices, "<f8").reshape(-1, 3), np.frombuffer(faces, "<u4")
    near = np.abs(points - points[0]).max() < _WIDEST and max(map(abs, points[0].tolist())) < _FARTHEST
    return Mesh(points, indices.reshape(-1, 3)) if near and indices.max() < len(points) else None
