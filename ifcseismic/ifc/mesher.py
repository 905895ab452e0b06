"""Runs a mesher in a process of its own, so that a crash in native code costs only what it was meshing.

The process reads the ids to mesh (none for all) on one line, then the model, and writes records.
"""

import math
import struct
import sys
from collections.abc import Iterable, Iterator, Sequence

from ifcseismic import processes

Record = tuple[int, bytes, bytes]  # step id, float64 coordinates, uint32 indices
_HEAD = struct.Struct("<qqq")
_POINT = struct.Struct("<3d")
_NEAR = 16e3  # m
DONE = 0  # the id of the last record


def fast(data: bytes, ids: list[int]) -> Iterator[Record]:
    """Without the shapes that are too far from the origin it chose."""
    import ifclite_geom

    meshed = ifclite_geom.geometry_data_buffers(data, ids=set(ids) or None)
    for step_id, item in meshed["elements"].items():
        is_opening = item["ifc_type"].lower().startswith("ifcopening")
        if not is_opening and is_near(item["vertices"], meshed["rtc_offset"]):
            yield step_id, item["vertices"], item["faces"]


def is_near(vertices: bytes, origin: Sequence[float]) -> bool:
    """Near enough for the fast mesher, which works in single precision, to keep millimetres."""
    return len(vertices) >= _POINT.size and math.dist(_POINT.unpack_from(vertices), origin) < _NEAR


def slow(data: bytes, ids: list[int]) -> Iterator[Record]:
    """One record for each id, empty if it has no body or a broken one."""
    from ifcseismic.ifc.slow_mesher import SlowMesher

    mesher = SlowMesher(data)
    for step_id in ids:
        yield step_id, *mesher.mesh(step_id)


MESHERS = {"fast": fast, "slow": slow}


def packed(records: Iterable[Record]) -> Iterator[bytes]:
    for step_id, vertices, faces in records:
        yield _HEAD.pack(step_id, len(vertices), len(faces)) + vertices + faces
    yield _HEAD.pack(DONE, 0, 0)


def unpacked(stream: bytes) -> Iterator[Record]:
    """As far as it is whole."""
    place = 0
    while place + _HEAD.size <= len(stream):
        step_id, vertices, faces = _HEAD.unpack_from(stream, place)
        start = place + _HEAD.size
        place = start + vertices + faces
        if min(vertices, faces) < 0 or place > len(stream):
            return
        yield step_id, stream[start : start + vertices], stream[start + vertices : place]


def serve(name: str) -> None:
    ids = [int(word) for word in sys.stdin.buffer.readline().split()]
    data = sys.stdin.buffer.read()
    with processes.answers() as out:
        for record in packed(MESHERS[name](data, ids)):
            out.write(record)
            if ids:
                out.flush()
