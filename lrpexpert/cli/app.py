"""The `lrpexpert` command. Each command's module imports its heavy parts only when it runs."""

import gc
import os
import sys
from typing import Annotated

import typer

from lrpexpert.cli import (
    audit,
    check,
    estimate,
    examples,
    importing,
    reporting,
    rules,
    run,
    simulation,
    streams,
    update,
    wildcards,
)
from lrpexpert.cli.common import complain
from lrpexpert.cli.interview import ask
from lrpexpert.common.errors import LrpError, machine_fault
from lrpexpert.common.files import write_fault
from lrpexpert.common.version import __version__

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Example: lrpexpert init examples, then lrpexpert run examples/north_sea_cod.yaml",
)


app.command()(run.run)
app.command()(ask.ask)
app.command()(examples.init)
app.command()(check.check)
app.command("import")(importing.import_files)
app.command()(update.update)
app.command()(reporting.report)
app.command()(audit.verify)
app.command()(audit.diff)
app.command()(estimate.estimate)
app.command()(simulation.project)
app.command()(simulation.risk)
app.command()(simulation.simulate)
app.add_typer(rules.rules, name="rules")


def _version(asked: bool) -> None:
    if asked:
        print(f"lrpexpert {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Choose F_lim and B_lim for a fish stock by the rules of NAFO 2004, and show the reasoning."""


def main() -> None:
    # The matrices are tiny, so more threads only cost start-up time and compete with --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # looking for them reads every installed package's metadata
    # Start-up makes many objects and no garbage, and collecting meanwhile takes a tenth of a short run.
    gc.set_threshold(300_000)
    output = streams.guard()
    try:
        status = _run_command()
        output.finish()
    finally:
        gc.freeze()  # nor is there anything worth collecting at exit
    if output.failure:
        if not output.reader_left():
            complain(write_fault("standard output", output.failure))
        status = status or 1
    sys.exit(status)


def _run_command() -> int | str | None:
    """The exit status. Whatever the user or the machine got wrong is told in one line."""
    arguments = sys.argv[1:]
    if sys.platform == "win32":
        arguments = wildcards.expanded(arguments, typer.main.get_command(app))
    try:
        app(arguments, prog_name="lrpexpert")
    except SystemExit as stop:
        return stop.code
    except streams.OutputLost:
        return 1
    except LrpError as error:
        complain(error)
        return 1
    except (OSError, MemoryError) as error:
        complain(machine_fault(error))
        return 1
    return 0
