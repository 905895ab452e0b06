"""The one pipeline behind every front end: read, take the inventory, judge, write."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from ifcseismic import codes
from ifcseismic.checks.judge import Judge
from ifcseismic.checks.priority import idle_costs, priorities_of
from ifcseismic.checks.sensitivity import doubts_of
from ifcseismic.ifc.members import model_of_members
from ifcseismic.ifc.parse import is_open_model
from ifcseismic.ifc.read import Loaded, read_model
from ifcseismic.ifc.select import selected_ids, stand_ins
from ifcseismic.ifc.write import with_result_sets
from ifcseismic.inventory.take import Inventory, take_inventory
from ifcseismic.model.element import Element
from ifcseismic.model.memory import without_collector
from ifcseismic.model.results import Assessment
from ifcseismic.model.schedule import Schedule
from ifcseismic.model.text import InputError, Text, text
from ifcseismic.outputs.bill import bill_csv
from ifcseismic.outputs.braces import brace_members
from ifcseismic.outputs.comparison import sampled_heights
from ifcseismic.outputs.document import document_of, json_bytes
from ifcseismic.outputs.files import is_among, refuse_unwritable, write_files
from ifcseismic.outputs.proposals import proposals_toml, with_free_names
from ifcseismic.outputs.provenance import Provenance, provenance_of
from ifcseismic.outputs.psets import result_sets
from ifcseismic.project.categories import Catalogue, load_catalogue
from ifcseismic.project.facts import Facts
from ifcseismic.project.schema import read_toml, suggestion
from ifcseismic.project.settings import Project, load_project
from ifcseismic.project.survey import read_survey
from ifcseismic.review.earlier import Tell, Update, refuse_if_changed, warn
from ifcseismic.review.schedule import apply_schedule, load_schedule, schedule_warnings, updated_schedule

# Told what is being done and, for a long step, how many parts are done and of how many.
Progress = Callable[[Text, int, int], None]

FORMATS = ("json", "ifc", "bcf", "xlsx", "bill", "proposals", "braces", "html", "pdf")
FILE_NAMES = {
    "json": "results.json",
    "bcf": "issues.bcf",
    "xlsx": "schedule.xlsx",
    "bill": "bill.csv",
    "proposals": "proposals.toml",
    "braces": "braces.ifc",
    "html": "report.html",
    "pdf": "report.pdf",
}
_SURVEY_SUFFIXES = (".csv", ".xlsx")


def silent(doing: Text, done: int, total: int) -> None:
    pass


class Input(NamedTuple):
    model: Any  # a path or an open ifcopenshell.file
    name: str  # in the results; no two have the same stem


@dataclass(frozen=True)
class Study:
    """A building, read once and ready to be judged under any code."""

    project: Project
    loaded: list[Loaded]
    inventory: Inventory
    warnings: list[Text]
    paths: list[Path]  # of every input file
    stated: dict[Element, Facts]  # what outranks the models' Seismic_Input
    provenance: Provenance = field(default_factory=Provenance)
    schedule: Schedule = field(default_factory=Schedule)


@dataclass(frozen=True)
class Run:
    study: Study
    assessment: Assessment

    @cached_property
    @without_collector()
    def document(self) -> dict[str, Any]:
        project = self.study.project
        return document_of(self.assessment, project.wording, project.settings.language)


def is_survey(name: str | Path) -> bool:
    return Path(name).suffix.lower() in _SURVEY_SUFFIXES


def check(
    models: Any,
    project_file: Path,
    code: str | None,
    progress: Progress = silent,
    schedule: Path | None = None,
) -> Run:
    project = load_project(project_file)
    code = project.chosen_code(code)
    study, judge = prepare(models, project, [code], progress, schedule)
    return Run(
        study, assess(study, judge, codes.load_code(code, project, study.inventory.building), progress)
    )


@without_collector()
def prepare(
    models: Any, project: Project, code_ids: Iterable[str], progress: Progress, schedule: Path | None = None
) -> tuple[Study, Judge]:
    """The project's faults are refused first, since reading the models can take minutes."""
    for code_id in code_ids:
        codes.site_values(code_id, project)
        codes.code_mapping(code_id, project.mappings)
    catalogue = load_catalogue(project.mappings)
    judge = Judge(project, catalogue)
    paths = _project_paths(project) + ([schedule] if schedule else [])
    given = load_schedule(schedule, project, catalogue) if schedule else None
    study = read_building(models, project, catalogue, progress, given)
    return _with_provenance(replace(study, paths=study.paths + paths)), judge


def _with_provenance(study: Study) -> Study:
    opened = [(model.name, source.data) for source, model in study.loaded if not source.on_disk]
    return replace(study, provenance=provenance_of(study.paths, opened, read_toml(Path(study.project.file))))


def read_building(
    models: Any, project: Project, catalogue: Catalogue, progress: Progress, schedule: Schedule | None = None
) -> Study:
    inputs, warnings = _inputs(models)
    surveys, loaded = [], []
    for item in inputs:
        progress(text("Reading {file}", file=item.name), 0, 0)
        if is_survey(item.name):
            surveys.append(replace(read_survey(item.model), name=item.name))
        else:
            loaded.append(read_model(item.model, item.name))
    progress(text("Finding floors, components and their supports"), 0, 0)
    surveyed = [(element, row.storey) for survey in surveys for row, element in survey.elements]
    stated, unused = _stated_facts(project, loaded, surveyed)
    elements = [element for _, model in loaded for element in model.elements] + [e for e, _ in surveyed]
    schedule, stated = apply_schedule(schedule or Schedule(), elements, stated)
    inventory = take_inventory([model for _, model in loaded], project, catalogue, stated, surveys)
    paths = [item.model for item in inputs if isinstance(item.model, Path)]
    warnings += [*unused, *schedule_warnings(schedule, inventory.components), *inventory.warnings]
    return Study(project, loaded, inventory, warnings, paths, stated, schedule=schedule)


@without_collector()
def assess(study: Study, judge: Judge, code: codes.AnyCode, progress: Progress) -> Assessment:
    inventory, title = study.inventory, Text(code.mapping.title)
    progress(
        text("Checking {count} components under {code}", count=len(inventory.components), code=title), 0, 0
    )
    remarks = _torsion_warnings(study, code)
    if study.project.records:
        from ifcseismic.checks.recorded import apply_records

        remarks += apply_records(code)
    results, runs = with_free_names(*judge.findings(inventory, code), study.project.settings.restraints)
    if study.project.records:
        from ifcseismic.checks.rocking import with_rocking

        progress(text("Shaking the standing components with the records"), 0, 0)
        results, found = with_rocking(results, code.structure, study.project)
        remarks += found
    files = [model for _, model in study.loaded]
    building, costs = inventory.building, study.project.settings.costs
    warnings = [*study.warnings, *code.warnings(), *remarks, *idle_costs(results, costs)]
    return Assessment(
        code.id,
        title,
        inventory.building,
        files,
        results,
        list(inventory.excluded),
        warnings,
        runs,
        priorities=priorities_of(results, runs, building, judge.priorities, costs),
        doubts=doubts_of(results, judge.alone(code), judge.priorities.assumptions),
        accelerations={height: code.acceleration_step(height) for height in sampled_heights(building)},
    )


def _torsion_warnings(study: Study, code: codes.AnyCode) -> list[Text]:
    if code.mapping.torsion is None or code.method != "formula":
        return []
    from ifcseismic.checks.screening import screen, torsion_warnings

    return torsion_warnings(screen(study.inventory, study.project), code.mapping.torsion)


def _inputs(models: Any) -> tuple[list[Input], list[Text]]:
    single = isinstance(models, str | os.PathLike) or is_open_model(models)
    inputs: list[Input] = []
    warnings = []
    for given in [models] if single else models:
        if is_open_model(given):
            if not any(given is item.model for item in inputs):
                inputs.append(Input(given, _free_name("model.ifc", [item.name for item in inputs])))
            continue
        path = Path(given)
        if is_among(path, (item.model for item in inputs if isinstance(item.model, Path))):
            continue
        inputs.append(Input(path, _free_name(path.name, [item.name for item in inputs])))
        if inputs[-1].name != path.name:
            warnings.append(
                text(
                    "Two models have the name {stem}, so the results call {path} {name}.",
                    stem=path.stem,
                    path=f"{path.absolute().parent.name}/{path.name}",
                    name=inputs[-1].name,
                )
            )
    if not inputs:
        raise InputError("no model was given; name at least one")
    return inputs, warnings


def _free_name(name: str, taken: Iterable[str]) -> str:
    """`name`, numbered if need be. Windows ignores case, and an output file is named by the stem alone."""

    def identity(name: str) -> tuple[str, bool]:
        return Path(name).stem.casefold(), is_survey(name)

    used, path = set(map(identity, taken)), Path(name)
    candidates = (f"{path.stem}-{number}{path.suffix}" if number > 1 else name for number in count(1))
    return next(candidate for candidate in candidates if identity(candidate) not in used)


def _project_paths(project: Project) -> list[Path]:
    file = Path(project.file)
    table = read_toml(file).get("analysis", {}).get("table")  # the settings hold only its content
    records = [name for row in project.settings.analysis.records for name in row.files]
    named = (*project.settings.include, *project.settings.mappings, table, *records)
    return [file, *(file.parent / name.replace("\\", "/") for name in named if name)]


def _stated_facts(
    project: Project, loaded: Sequence[Loaded], surveyed: Sequence[tuple[Element, str]]
) -> tuple[dict[Element, Facts], list[Text]]:
    """What the overrides say of each element, later ones winning, and a warning for each that is idle."""
    by_id = [(source.file, {e.step_id: e for e in model.elements}) for source, model in loaded]
    by_id += [stand_ins(surveyed)] if surveyed and project.overrides else []
    stated: dict[Element, Facts] = {}
    warnings = []
    for number, (place, selector, facts) in enumerate(project.overrides, 1):
        try:
            chosen = [
                elements[step_id]
                for file, elements in by_id
                for step_id in selected_ids(file, selector) & elements.keys()
            ]
        except ValueError as error:
            raise InputError(
                "{place}: select cannot be read ({cause}); put a value with spaces or punctuation in double "
                "quotes, as in select = 'type=\"Tall cabinet\"'",
                place=place,
                cause=str(error),
            ) from None
        for element in chosen:
            stated[element] = stated.get(element, {}) | facts
        if not chosen:
            warnings.append(
                text(
                    "Override no. {number} selects no element, so it has no effect: {selector}",
                    number=number,
                    selector=selector,
                )
            )
    return stated, warnings


def chosen_formats(formats: Iterable[str] | None) -> list[str]:
    """Each item may itself be a list with commas."""
    if formats is None:
        return [name for name in FORMATS if name != "pdf"]
    chosen = ",".join([formats] if isinstance(formats, str) else formats).lower().replace(",", " ").split()
    for name in chosen or [""]:
        if name not in FORMATS:
            raise InputError(
                "formats: '{name}' is unknown; {cure}", name=name, cure=suggestion(name, FORMATS)
            )
    return chosen


@without_collector()
def deliver(
    run: Run,
    out: Path,
    formats: Collection[str],
    progress: Progress = silent,
    *,
    bcf: Path | None = None,
    bcf_version: str | None = None,
    tell: Tell = warn,
) -> list[Path]:
    """Every file is built before any is written. `tell` hears what became of earlier files."""
    refuse_unwritable(out, ())
    with _begun_bcf(run, out, formats, progress, bcf, bcf_version) as finish_bcf:
        updates = list(_schedule_update(run, out, formats, progress))
        files = {name: data for name, data in _files(run, out, formats, progress) if data is not None}
        updates[:0] = finish_bcf()
    inputs = list(run.study.paths)
    for update in updates:
        refuse_if_changed(update)
        files |= update.files
    if (given := run.study.schedule.path) and is_among(given, [out / FILE_NAMES["xlsx"]]):
        inputs.remove(given)  # the one input that is written again, with all that was read from it
    written = write_files(out, files, inputs)
    for update in updates:
        tell(update)
    return written


@contextmanager
def _begun_bcf(
    run: Run, out: Path, formats: Collection[str], progress: Progress, bcf: Path | None, version: str | None
) -> Iterator[Callable[[], list[Update]]]:
    """Gives the function that finishes it. Meanwhile the second core draws its snapshots."""
    if "bcf" not in formats:
        if bcf:
            raise InputError("{file}: it is to be updated, so add bcf to the formats", file=str(bcf))
        yield list
        return
    from ifcseismic.outputs.bcf_viewpoints import Painter
    from ifcseismic.review.bcf import starting_archive, updated_bcf

    path, wording = out / FILE_NAMES["bcf"], run.study.project.wording
    start, drawing = starting_archive(path, bcf, version), partial(progress, text("Drawing the BCF topics"))
    with closing(Painter(run.assessment)) as painter:
        yield lambda: [updated_bcf(painter, wording, path, start, drawing)]


def _schedule_update(run: Run, out: Path, formats: Collection[str], progress: Progress) -> Iterator[Update]:
    if "xlsx" in formats:
        project, name = run.study.project, FILE_NAMES["xlsx"]
        progress(text("Writing {file}", file=name), 0, 0)
        yield updated_schedule(run.assessment, project.wording, out / name, run.study.schedule, project)


def _files(
    run: Run, out: Path, formats: Collection[str], progress: Progress
) -> Iterator[tuple[str, bytes | None]]:
    assessment, wording = run.assessment, run.study.project.wording
    if "json" in formats:
        yield FILE_NAMES["json"], json_bytes(run.document)
    if "ifc" in formats and run.study.loaded:
        progress(text("Adding the property sets"), 0, 0)
        sets = result_sets(assessment, wording)
        for source, model in run.study.loaded:
            own = {element: sets[element] for element in model.elements if element in sets}
            yield f"{Path(model.name).stem}.seismic.ifc", with_result_sets(source, own)
    if "bill" in formats:
        yield FILE_NAMES["bill"], bill_csv(assessment, wording)
    if "braces" in formats:
        yield FILE_NAMES["braces"], model_of_members(brace_members(assessment, wording), assessment.building)
    if "proposals" in formats:
        name = _proposals_name(run.study, out)
        yield name, proposals_toml(assessment.results, wording, name)
    yield from _reports(run, formats, progress)


def _reports(run: Run, formats: Collection[str], progress: Progress) -> Iterator[tuple[str, bytes]]:
    if "html" not in formats and "pdf" not in formats:
        return
    from ifcseismic.outputs.report import blocks, page, paper

    record = blocks.Record(run.assessment, run.document, run.study.provenance, run.study.project.wording)
    for name, write in (("html", page.report_html), ("pdf", paper.report_pdf)):
        if name in formats:
            progress(text("Writing {file}", file=FILE_NAMES[name]), 0, 0)
            yield FILE_NAMES[name], write(record)


def _proposals_name(study: Study, out: Path) -> str:
    """Not the name of a file that the project includes, wherever that is: a copy would replace it too."""
    taken = [path.name for path in study.paths if path.suffix.lower() == ".toml"]
    while is_among(out / (name := _free_name(FILE_NAMES["proposals"], taken)), study.paths):
        taken.append(name)
    return name
