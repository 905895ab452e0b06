"""Draws snapshots on two cores: this process from the first onwards, and a second from the last back."""

import os
import pickle
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from threading import Thread
from typing import NamedTuple

from PIL import Image

from ifcseismic import processes
from ifcseismic.model.component import Box
from ifcseismic.outputs.camera import HEIGHT, WIDTH
from ifcseismic.outputs.keyplan import Plans, add_key_plan
from ifcseismic.outputs.render import Colour, render
from ifcseismic.outputs.scene import Scene, View

_SERVE = "import ifcseismic.outputs.snapshots as s; s.serve()"
_WORTH_SHARING = 12  # snapshots; fewer are done before a second process has started


class Shot(NamedTuple):
    view: View | None
    colour: Colour
    boxes: list[Box]  # of the components


class Snapshots:
    """Both processes give the same bytes. Nothing waits for the second, so its failure costs only time."""

    def __init__(self, count: int) -> None:
        shared = count >= _WORTH_SHARING and (os.cpu_count() or 1) > 1
        self._process = processes.start(_SERVE) if shared else None
        self._listener: Thread | None = None
        self._received: dict[int, bytes] = {}
        self._plans: Plans = {}

    def share(self, scene: Scene, shots: Sequence[Shot]) -> None:
        if self._process:
            request = pickle.dumps(
                (replace(scene, elements=(), positions={}), shots), pickle.HIGHEST_PROTOCOL
            )
            self._listener = Thread(target=self._listen, args=[self._process, request], daemon=True)
            self._listener.start()

    def png(self, number: int, scene: Scene, shot: Shot) -> bytes:
        return self._received.get(number) or _png(scene, shot, self._plans)

    def close(self) -> None:
        if self._process:
            with self._process:
                self._process.kill()
                if self._listener:
                    self._listener.join()

    def _listen(self, process: processes.Process, request: bytes) -> None:
        assert process.stdout
        processes.send(process, request)
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                number, content = pickle.load(process.stdout)
                self._received[number] = content


def serve() -> None:
    scene, shots = pickle.load(sys.stdin.buffer)
    plans: Plans = {}
    with processes.answers() as out:
        for number in reversed(range(len(shots))):
            pickle.dump((number, _png(scene, shots[number], plans)), out)
            out.flush()


def _png(scene: Scene, shot: Shot, plans: Plans) -> bytes:
    if shot.view:
        picture = render(scene, shot.view, shot.colour)
        add_key_plan(picture, scene, shot.view, shot.boxes, plans)
    else:  # some viewers refuse a topic without an image
        picture = Image.new("L", (WIDTH, HEIGHT), "white")
    stream = BytesIO()
    picture.save(stream, "PNG", compress_level=3)
    return stream.getvalue()
