"""`ifcseismic ids`."""

from pathlib import Path

from ifcseismic.cli import terminal
from ifcseismic.inventory.stated import NO_RESTRAINT
from ifcseismic.model.text import InputError
from ifcseismic.outputs.files import write_files
from ifcseismic.outputs.ids import ids_bytes
from ifcseismic.project.categories import load_catalogue
from ifcseismic.project.facts import field_specs
from ifcseismic.project.language import wording_asked_by
from ifcseismic.project.mappings import Mappings
from ifcseismic.project.settings import Project, Settings, load_project


def run(project_file: Path | None, out: Path) -> None:
    if project_file:
        terminal.speak(wording_asked_by(project_file))
    if out.suffix.lower() != ".ids":
        raise InputError("--out: {file} is no .ids file; name one, such as seismic.ids", file=str(out))
    project = load_project(project_file) if project_file else Project("", Settings(), Mappings(), [])
    restraints = [NO_RESTRAINT, *project.settings.restraints] if project_file else []
    wording = project.wording
    content = ids_bytes(field_specs(load_catalogue(project.mappings).categories, restraints), wording)
    terminal.show_written(write_files(out.parent, {out.name: content}), wording)
