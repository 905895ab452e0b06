"""`ifcseismic compare`."""

from pathlib import Path

from ifcseismic import codes, pipeline
from ifcseismic.cli import terminal
from ifcseismic.model.text import Text, text
from ifcseismic.outputs.comparison import (
    Column,
    comparison_csv,
    comparison_lines,
    outcomes_of,
)
from ifcseismic.outputs.files import refuse_unwritable, write_files
from ifcseismic.project.language import wording_asked_by
from ifcseismic.project.settings import load_project

TABLE, CHART = "comparison.csv", "accelerations.png"


def run(models: list[Path], project_file: Path, out: Path | None, schedule: Path | None) -> None:
    terminal.speak(wording_asked_by(project_file))
    if out:
        refuse_unwritable(out, (TABLE, CHART), models)
    project = load_project(project_file)
    code_ids = list(project.settings.codes) or [project.chosen_code(None)]  # which refuses a file with none
    study, judge = pipeline.prepare(models, project, code_ids, terminal.progress, schedule)
    building, wording = study.inventory.building, project.wording

    columns: list[Column] = []
    warnings: dict[Text, None] = {}
    for code in [codes.load_code(code_id, project, building) for code_id in code_ids]:
        assessment = pipeline.assess(study, judge, code, terminal.progress)
        accelerations = {height: step.value for height, step in assessment.accelerations.items()}
        columns.append(Column(code.id, assessment.code_title, outcomes_of(assessment), accelerations))
        warnings |= dict.fromkeys(assessment.warnings)

    written = []
    if out:
        from ifcseismic.outputs.chart import chart_png

        files = {TABLE: comparison_csv(columns, wording), CHART: chart_png(columns, building, wording)}
        written = write_files(out, files, study.paths)
    terminal.show(["", *comparison_lines(columns, building, wording, terminal.width())])
    if warnings:
        shown = (f"- {wording.say(warning)}" for warning in warnings)
        terminal.show(["", wording.say(text("Warnings")), *shown])
    if written:
        terminal.show_written(written, wording)
    else:
        terminal.show(["", wording.say(text("Add --out DIR for this table as CSV and a chart."))])
