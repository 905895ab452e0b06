"""`ifcseismic check`."""

from pathlib import Path

from ifcseismic import pipeline
from ifcseismic.cli import terminal
from ifcseismic.model.results import STATUSES
from ifcseismic.model.schedule import Schedule
from ifcseismic.model.text import InputError, listing, text
from ifcseismic.outputs.files import is_among, refuse_unwritable
from ifcseismic.outputs.summary import summary_lines
from ifcseismic.project.language import wording_asked_by
from ifcseismic.project.schema import suggestion
from ifcseismic.review.earlier import Update
from ifcseismic.review.schedule import inspect_schedule


def run(
    models: list[Path],
    project: Path,
    out: Path,
    code: str | None,
    formats: str | None,
    fail_on: str,
    schedule: Path | None,
    bcf: Path | None,
    bcf_version: str | None,
) -> bool:
    """Whether `fail_on` matches."""
    terminal.speak(wording_asked_by(project))
    chosen, fatal = pipeline.chosen_formats(formats), _statuses(fail_on)
    # Learn now, not after the run, that Excel still holds the last bill.
    held = ("json", "bcf", "xlsx", "bill", "pdf")
    refuse_unwritable(out, (pipeline.FILE_NAMES[f] for f in held if f in chosen), models)
    _refuse_damaged(out, chosen, schedule, bcf, bcf_version)
    done = pipeline.check(models, project, code, terminal.progress, schedule)
    updates: list[Update] = []
    written = pipeline.deliver(
        done, out, chosen, terminal.progress, bcf=bcf, bcf_version=bcf_version, tell=updates.append
    )

    wording = done.study.project.wording
    terminal.show(["", *summary_lines(done.assessment, wording)])
    terminal.show_written(written, wording)
    known = [*(out / name for name in pipeline.FILE_NAMES.values()), *sorted(out.glob("*.seismic.ifc"))]
    if stale := [p.name for p in known if p.exists() and not is_among(p, [*written, *done.study.paths])]:
        note = text("Left from an earlier run, and not updated: {files}", files=listing(stale))
        terminal.show([wording.say(note)])
    for sentence in filter(None, [*(u.summary for u in updates), *(u.warning for u in updates)]):
        terminal.show(["", wording.say(sentence)])
    matches = sum(verdict.status in fatal for _, verdict in done.assessment.results)
    if matches:
        terminal.show(["", wording.say(text("{count} components match --fail-on.", count=matches))])
    return matches > 0


def _refuse_damaged(
    out: Path, formats: list[str], schedule: Path | None, bcf: Path | None, bcf_version: str | None
) -> None:
    """Before the run, which can take minutes."""
    if "bcf" in formats:
        from ifcseismic.review.bcf import starting_archive

        starting_archive(out / pipeline.FILE_NAMES["bcf"], bcf, bcf_version)
    path = out / pipeline.FILE_NAMES["xlsx"]
    if "xlsx" in formats and not (schedule and is_among(schedule, [path])):
        inspect_schedule(path, Schedule())


def _statuses(written: str) -> list[str]:
    statuses = written.lower().replace("-", "_").replace(",", " ").split()
    for status in statuses:
        if status not in STATUSES:
            raise InputError(
                "--fail-on: '{name}' is not a status; {cure}", name=status, cure=suggestion(status, STATUSES)
            )
    return statuses
