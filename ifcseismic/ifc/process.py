"""Starts the meshers' processes. It imports nothing heavy, so that meshing can begin first of all."""

import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE
from threading import Thread, Timer

from ifcseismic.ifc import cache, mesher
from ifcseismic.ifc.mesher import DONE, Record

_Process = subprocess.Popen[bytes]
_SERVE = "import sys; sys.path[:0] = sys.argv[2:]; import ifcseismic.ifc.mesher as m; m.serve(sys.argv[1])"
_HOME = str(Path(__file__).resolve().parents[2])
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def run(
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
    return list(mesher.unpacked(_answer(process, request, seconds)))


def _answer(process: _Process, request: bytes, seconds: float) -> bytes:
    """In one write: `communicate` makes thousands, and each waits its turn with the other threads."""
    assert process.stdin and process.stdout
    watchdog = Timer(seconds, process.kill)
    watchdog.daemon = True
    with process:
        try:
            watchdog.start()
            with suppress(OSError), process.stdin:  # it may have died
                process.stdin.write(request)
            return process.stdout.read()
        finally:
            watchdog.cancel()
            process.kill()


def run_fast(data: bytes, ids: Sequence[int] = (), started: Future[_Process] | None = None) -> list[Record]:
    try:
        return run("fast", data, ids, started)
    except KeyboardInterrupt:
        raise
    except BaseException:  # a panic in native code is not an Exception
        return []


class FirstPass:
    """The cached meshes, or else the fast mesher at work on the whole model, on another core."""

    def __init__(self, data: bytes) -> None:
        self.entry = cache.entry_for(data)
        self.stored = cache.load(self.entry) if self.entry else None
        self._process: Future[_Process] = Future()
        self._records: Future[list[Record]] = Future()
        if self.stored is None:
            Thread(target=self._mesh, args=[data], daemon=True).start()

    def _mesh(self, data: bytes) -> None:
        self._records.set_result(run_fast(data, (), self._process))

    def records(self) -> list[Record]:
        return self._records.result()

    def stop(self) -> None:
        self._process.add_done_callback(lambda started: started.result().kill())
