"""`ifcseismic screen`."""

from pathlib import Path

from ifcseismic import pipeline
from ifcseismic.checks.screening import screen
from ifcseismic.cli import terminal
from ifcseismic.inventory.take import take_inventory
from ifcseismic.outputs.screening import screening_lines
from ifcseismic.project.categories import load_catalogue
from ifcseismic.project.language import wording_asked_by
from ifcseismic.project.settings import load_project


def run(models: list[Path], project_file: Path) -> None:
    terminal.speak(wording_asked_by(project_file))
    project = load_project(project_file)
    catalogue = load_catalogue(project.mappings)
    if models:
        inventory = pipeline.read_building(models, project, catalogue, terminal.progress).inventory
    else:
        inventory = take_inventory([], project, catalogue)
    terminal.show(["", *screening_lines(screen(inventory, project), project.wording)])
