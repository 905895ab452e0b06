"""Meshes with ifclite-geom, which is fast, and with ifcopenshell whatever that misses or may get wrong."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ifcseismic.ifc import cache, mesher, meshing
from ifcseismic.ifc.damage import reused_ids
from ifcseismic.ifc.mesher import DONE, Record
from ifcseismic.ifc.meshing import FirstPass
from ifcseismic.ifc.placement import Placements
from ifcseismic.ifc.routes import Routes, routes_of
from ifcseismic.ifc.source import Source
from ifcseismic.model.element import Mesh

_MOST_CRASHES = 5
_WIDEST = 20e3  # m; beyond this a shape is broken, not large
_FARTHEST = 1e9


class Meshed(NamedTuple):
    meshes: dict[int, Mesh]  # in world coordinates and metres, by step id
    broken: list[int]  # the products whose body neither mesher could build
    crashed: bool  # the fast mesher


def meshes_of(first: FirstPass, source: Source, products: Sequence[Any], placements: Placements) -> Meshed:
    if first.stored is not None:
        records = list(mesher.unpacked(first.stored))[:-1]
        return Meshed(_sound_meshes(records), [step_id for step_id, _, faces in records if not faces], False)
    routes = routes_of(source.file, source.escaped, products, placements, reused_ids(source.log))
    records, crashed = _fast_records(first, routes)
    meshes = _sound_meshes(records)
    missing = [step_id for step_id in routes.bodies if step_id not in meshes]
    more, whole = _slow_records(routes.copy.text(), missing) if missing else ([], True)
    meshes |= _sound_meshes(more)
    broken = sorted(routes.malformed.union(missing) - meshes.keys())
    if first.entry and whole and not crashed:
        cache.store(first.entry, _to_store(meshes, broken))
    return Meshed(meshes, broken, crashed)


def _fast_records(first: FirstPass, routes: Routes) -> tuple[list[Record], bool]:
    """Those that can be believed. The flag tells that the mesher crashed."""
    ids = routes.bodies.keys() - routes.unverified
    passes = []
    if as_saved := ids - routes.restated:
        passes.append((as_saved, first.records()))
    else:  # with the wrong units it may never end
        first.stop()
    if restated := ids & routes.restated:
        passes.append((restated, meshing.run_fast(routes.copy.text(), sorted(restated))))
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
        given = [record for record in meshing.run("slow", data, ids) if record[0] != DONE] if ids else []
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
