"""The Python interface."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ifcseismic import pipeline
from ifcseismic.model.text import errors_in
from ifcseismic.project.language import wording_asked_by


class Results(Mapping[str, Any]):
    """The content of `results.json`. Like components share nested values, so copy before changing any."""

    def __init__(self, run: pipeline.Run) -> None:
        self._run = run

    def __getitem__(self, key: str) -> Any:
        return self._run.document[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._run.document)

    def __len__(self) -> int:
        return len(self._run.document)

    def __repr__(self) -> str:
        return f"<Results: {len(self['components'])} components under {self['code']}>"

    def write(
        self,
        out: str | os.PathLike[str],
        formats: Iterable[str] | None = None,
        *,
        bcf: str | os.PathLike[str] | None = None,
        bcf_version: str | None = None,
    ) -> list[Path]:
        """Write what `ifcseismic check` writes into the folder `out`, and return the paths.

        `formats` picks from json, ifc, bcf, xlsx, bill, proposals, braces, html and pdf.
        The default is all but pdf.
        `bcf` names an archive to update in place of the one in `out`, and `bcf_version` is "2.1" or "3.0".
        Raises InputError, having written nothing, if a format is unknown or a file cannot be written.
        """
        with errors_in(self._run.study.project.wording):
            chosen, earlier = pipeline.chosen_formats(formats), Path(bcf) if bcf else None
            return pipeline.deliver(self._run, Path(out), chosen, bcf=earlier, bcf_version=bcf_version)


def check(
    models: Any,
    project: str | os.PathLike[str],
    *,
    code: str | None = None,
    schedule: str | os.PathLike[str] | None = None,
) -> Results:
    """Check one building. Writes nothing and changes no model.

    `models` is a path or an open `ifcopenshell.file`, or a list of them. A path names an .ifc or .ifczip
    model, or a .csv or .xlsx survey. `project` is the path of the project file, and `code` picks one of its
    `[codes.*]` tables. `schedule` is the path of a schedule of corrections, .xlsx or .csv.
    Raises InputError on bad input.
    """
    with errors_in(wording_asked_by(Path(project))):
        return Results(
            pipeline.check(models, Path(project), code, schedule=Path(schedule) if schedule else None)
        )
