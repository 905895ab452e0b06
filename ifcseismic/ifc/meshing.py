"""Starts the meshers' processes. It imports nothing heavy, so that meshing can begin first of all."""

from collections.abc import Sequence
from concurrent.futures import Future
from threading import Thread, Timer

from ifcseismic import processes
from ifcseismic.ifc import cache, mesher
from ifcseismic.ifc.mesher import DONE, Record

_SERVE = "import ifcseismic.ifc.mesher as m; m.serve({name!r})"


def run(
    name: str, data: bytes, ids: Sequence[int] = (), started: Future[processes.Process] | None = None
) -> list[Record]:
    """What the mesher gave before it ended, crashed or ran far out of time."""
    process = processes.start(_SERVE.format(name=name))
    if process is None:
        return [*mesher.MESHERS[name](data, list(ids)), (DONE, b"", b"")]
    if started:
        started.set_result(process)
    assert process.stdout
    watchdog = Timer(60 + len(data) / 2e5 + (len(ids) if name == "slow" else 0), process.kill)
    watchdog.daemon = True
    with process:
        try:
            watchdog.start()
            processes.send(process, " ".join(map(str, ids)).encode() + b"\n" + data)
            return list(mesher.unpacked(process.stdout.read()))
        finally:
            watchdog.cancel()
            process.kill()


def run_fast(
    data: bytes, ids: Sequence[int] = (), started: Future[processes.Process] | None = None
) -> list[Record]:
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
        self._process: Future[processes.Process] = Future()
        self._records: Future[list[Record]] = Future()
        if self.stored is None:
            Thread(target=self._mesh, args=[data], daemon=True).start()

    def _mesh(self, data: bytes) -> None:
        self._records.set_result(run_fast(data, (), self._process))

    def records(self) -> list[Record]:
        return self._records.result()

    def stop(self) -> None:
        self._process.add_done_callback(lambda started: started.result().kill())
