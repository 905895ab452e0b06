"""The command line. Each command's module is imported when it runs, so that help comes at once."""

import atexit
import gc
import os
import sys
import traceback
from pathlib import Path
from typing import Annotated

import typer

from ifcseismic.cli import terminal
from ifcseismic.model.text import InputError, Wording, text
from ifcseismic.version import __version__

FOUND, BAD_INPUT, DEFECT = 1, 2, 3  # exit codes

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Models = Annotated[
    list[Path],
    typer.Argument(metavar="MODEL", help="The building's .ifc or .ifczip models, or .csv or .xlsx surveys."),
]
ProjectFile = Annotated[Path, typer.Option(metavar="FILE", help="The project file.")]
ScheduleFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A schedule with your corrections, .xlsx or .csv.")
]
RecordFile = Annotated[
    Path, typer.Argument(metavar="RECORD", help="Time and acceleration as CSV or text, or a PEER AT2 file.")
]
Unit = Annotated[
    str | None, typer.Option("--unit", metavar="UNIT", help="Such as g or m/s2, if the record states none.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]


def _show_version(asked: bool) -> None:
    if asked:
        terminal.show([f"ifcseismic {__version__}"])
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Seismic checks of the nonstructural components in IFC models."""


@app.command()
def init(
    models: Models,
    code: Annotated[str | None, typer.Option(metavar="ID", help="The code to set up, such as nsr10.")] = None,
    project: Annotated[Path, typer.Option(metavar="FILE", help="The file to write.")] = Path("project.toml"),
    language: Annotated[str, typer.Option(metavar="en|es", help="The language of the project.")] = "en",
) -> None:
    """Write a commented project file for a model."""
    from ifcseismic.cli.starting import run

    run(models, code, project, language.lower())


@app.command()
def check(
    models: Models,
    project: ProjectFile,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
    code: Annotated[str | None, typer.Option(metavar="ID", help="Another code of the project file.")] = None,
    formats: Annotated[
        str | None,
        typer.Option(
            metavar="LIST",
            help="Some of json,ifc,bcf,xlsx,bill,proposals,braces,html,pdf. Default: all but pdf.",
        ),
    ] = None,
    fail_on: Annotated[
        str, typer.Option(metavar="STATUS,...", help="Exit with 1 if a component has one of these statuses.")
    ] = "",
    schedule: ScheduleFile = None,
    bcf: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A BCF file to update. Default: issues.bcf in DIR.")
    ] = None,
    bcf_version: Annotated[
        str | None, typer.Option(metavar="2.1|3.0", help="Default: that of the file updated, else 2.1.")
    ] = None,
) -> None:
    """Check every component and write the results."""
    from ifcseismic.ifc.ahead import reading_ahead

    with reading_ahead(models):
        from ifcseismic.cli.checking import run

        if run(models, project, out, code, formats, fail_on, schedule, bcf, bcf_version):
            raise typer.Exit(FOUND)


@app.command()
def compare(
    models: Models,
    project: ProjectFile,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the table and a chart here.")] = None,
    schedule: ScheduleFile = None,
) -> None:
    """Set the codes of the project file side by side."""
    from ifcseismic.cli.comparing import run

    run(models, project, out, schedule)


@app.command()
def explain(
    results: Annotated[Path, typer.Argument(metavar="RESULTS", help="results.json, or its folder.")],
    global_id: Annotated[str, typer.Argument(metavar="GLOBALID", help="The component's GlobalId.")],
) -> None:
    """Show one component's whole calculation."""
    from ifcseismic.cli.explaining import run

    run(results, global_id)


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier results.json, or its folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later one.")],
) -> None:
    """List what is new, solved and changed between two runs."""
    from ifcseismic.cli.diffing import run

    run(old, new)


@app.command()
def ids(
    project: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A project file, for its categories and details.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write.")] = Path("seismic.ids"),
) -> None:
    """Write what modellers should supply as an IDS file."""
    from ifcseismic.cli.specifying import run

    run(project, out)


@app.command()
def blender_extension(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
) -> None:
    """Build the Blender add-on. There is a zip for each system and Blender series."""
    from ifcseismic.blender.bundle import build

    terminal.show_written(build(out, terminal.progress), Wording())


def _cache_folder() -> str:
    home = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
    try:
        return str((Path(home) if home else Path.home() / ".cache") / "ifcseismic")
    except RuntimeError:  # an account with no home
        return "off"


@app.command()
def floor_spectrum(
    record: RecordFile,
    unit: Unit = None,
    damping: Annotated[str, typer.Option(metavar="RATIO", help="Such as 0.02 or 2%.")] = "0.05",
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the table and a plot here.")] = None,
) -> None:
    """Compute the response spectrum of a floor's record."""
    from ifcseismic.cli.records import floor_spectrum

    floor_spectrum(record, unit, damping, as_json, out)


@app.command()
def modal_test(
    record: RecordFile,
    blow: Annotated[
        Path | None, typer.Option("--input", metavar="RECORD", help="The hammer's record, in any unit.")
    ] = None,
    unit: Unit = None,
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a plot here.")] = None,
) -> None:
    """Find a component's period and damping. RECORD is a hammer test or a free decay."""
    from ifcseismic.cli.records import modal_test

    modal_test(record, blow, unit, as_json, out)


@app.command()
def screen(
    project: ProjectFile,
    models: Annotated[
        list[Path] | None, typer.Argument(metavar="MODEL", help="The building's models, if it has any.")
    ] = None,
) -> None:
    """Show the host building's indicators of irregularity. It is no structural assessment."""
    from ifcseismic.cli.screening import run

    run(models or [], project)


def main() -> None:
    os.environ.setdefault("IFCSEISMIC_CACHE", _cache_folder())
    terminal.tolerate_any_console()
    terminal.speak(Wording())
    try:
        app(prog_name="ifcseismic")
    except InputError as error:
        terminal.complain(f"ifcseismic: {terminal.say(error.text)}")
        sys.exit(BAD_INPUT)
    except MemoryError:
        cure = text("out of memory; check the building in parts, or close other programs")
        terminal.complain(f"ifcseismic: {terminal.say(cure)}")
        sys.exit(BAD_INPUT)
    except Exception:  # Python's own exit code would read as a match of --fail-on
        traceback.print_exc()
        plea = text("this is a defect of the program; please report it with the lines above")
        terminal.complain(f"ifcseismic: {terminal.say(plea)}")
        sys.exit(DEFECT)


def program() -> None:
    """`main` as a whole process, which ends before looking for cycles could pay."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and its idle threads spin
    gc.disable()
    atexit.register(gc.freeze)
    main()
