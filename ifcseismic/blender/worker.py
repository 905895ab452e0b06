"""The process that runs the pipeline for Blender. It keeps its last run, from which it exports."""

import contextlib
import os
import pickle
import sys
import traceback
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ifcseismic import pipeline
from ifcseismic.blender.digest import outcome_of
from ifcseismic.blender.messages import (
    Check,
    Explain,
    Export,
    Failure,
    Outcome,
    Progress,
    Reply,
    Request,
    Start,
    Written,
    stamp,
)
from ifcseismic.ifc import cache
from ifcseismic.model.memory import without_collector
from ifcseismic.model.text import InputError, Text, Wording
from ifcseismic.outputs.explanation import explanation_lines
from ifcseismic.project.settings import load_project
from ifcseismic.starting import start_project


def serve(mailbox: str) -> None:
    """Requests come on standard input, and it ends when that does. Messages are appended to `mailbox`."""
    # Each edit gives a new model, which would push the command line's out of its cache.
    os.environ.setdefault(cache.VARIABLE, str(Path(mailbox).with_name("meshes")))
    with Path(mailbox).open("ab") as stream, contextlib.suppress(EOFError):

        def send(message: Progress | Reply) -> None:
            data = pickle.dumps(message)
            stream.write(len(data).to_bytes(8) + data)
            stream.flush()

        server = Server(Path(mailbox).parent, send)
        while True:
            send(server.answer(pickle.load(sys.stdin.buffer)))


class Server:
    def __init__(self, folder: Path, tell: Callable[[Progress], None]) -> None:
        self._folder = folder
        self._tell = tell
        self._run: pipeline.Run | None = None
        self._wording = Wording()

    def answer(self, request: Request) -> Reply:
        try:
            with contextlib.suppress(InputError):
                self._wording = load_project(request.project).wording
            return self._answer(request)
        except InputError as error:
            return Failure(self._wording.say(error.text))
        except Exception:
            return Failure(traceback.format_exc(), is_defect=True)

    def _answer(self, request: Request) -> Reply:
        if isinstance(request, Start):
            start_project(request.models, request.code, request.project, self._progress)
            return Written([request.project])
        if isinstance(request, Check):
            return self._check(request)
        assert self._run
        if isinstance(request, Export):
            formats = pipeline.chosen_formats(request.formats)
            return Written(pipeline.deliver(self._run, request.out, formats, self._progress))
        return self._explain(self._run, request)

    def _progress(self, doing: Text, done: int, total: int) -> None:
        self._tell(Progress(self._wording.say(doing), done, total))

    def _check(self, request: Check) -> Outcome:
        self._run = None  # frees its memory for the next
        before = {path: stamp(path) for path in (request.project, *request.models)}
        run = pipeline.check(request.models, request.project, None, self._progress)
        stamps = {path: stamp(path) for path in run.study.paths} | before
        del stamps[request.models[0]]
        protected = [*run.study.paths, *filter(None, [request.original])]
        self._run = replace(run, study=replace(run.study, paths=protected))
        with without_collector():
            return outcome_of(run, stamps)

    def _explain(self, run: pipeline.Run, request: Explain) -> Written:
        rows = (row for row in run.document["components"] if (row["file"], row["global_id"]) == request[1:])
        if (row := next(rows, None)) is None:
            return Written([])
        lines = explanation_lines(run.document, row, self._wording)
        path = self._folder / "calculation.txt"
        path.write_text("\n".join(lines) + "\n", "utf-8-sig", "replace")
        return Written([path])
