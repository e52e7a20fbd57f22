"""`lrpexpert rules`: read, prove, draw and copy out the rule base."""

from pathlib import Path
from typing import Annotated

import typer

from lrpexpert.cli.common import Force, Rules, complain
from lrpexpert.common.text import printable

rules = typer.Typer(
    help="Show, check, draw or export the rules.",
    no_args_is_help=True,
    rich_markup_mode=None,
    epilog="Example: lrpexpert rules show",
)


@rules.command()
def show(overlay: Rules = None) -> None:
    """Print the questions, rules, cautions and settings, with their sources.

    \b
    Example: lrpexpert rules show --rules council.yaml
    """
    from lrpexpert.consultation.validation import checked_rules
    from lrpexpert.engine.describe import describe
    from lrpexpert.report.writers.screen_layout import wrap

    loaded = checked_rules(overlay)
    changes = f" The overlay {'; '.join(loaded.changes)}." if loaded.changes else ""
    print(wrap(loaded.base.note + changes), printable(describe(loaded.base)), sep="\n\n")


@rules.command()
def check(overlay: Rules = None) -> None:
    """Prove the rules sound by walking every path of answers.

    \b
    Example: lrpexpert rules check --rules council.yaml
    """
    from lrpexpert.consultation.validation import VOCABULARY, chosen_rules
    from lrpexpert.engine.measures import measure_faults
    from lrpexpert.engine.names import name_faults
    from lrpexpert.engine.walk import walk

    loaded, paths = chosen_rules(overlay), 0
    if not (faults := list(name_faults(loaded, VOCABULARY)) or list(measure_faults(loaded, VOCABULARY))):
        paths, faults = walk(loaded)
    for fault in faults:
        complain(fault)
    if faults:
        raise typer.Exit(1)
    print(f"The rules are sound. Each of {paths:,} paths ends with one outcome for each limit.")
    print(f"All {len(loaded.base.rules)} rules can fire, every name is known, and every rule has a source.")


@rules.command()
def graph(overlay: Rules = None) -> None:
    """Print the flow chart as Mermaid.

    \b
    Example: lrpexpert rules graph > chart.mmd
    """
    from lrpexpert.consultation.validation import checked_rules
    from lrpexpert.engine.chart import chart_rows, mermaid
    from lrpexpert.engine.facts import Facts

    base = checked_rules(overlay).base
    print(printable(mermaid(chart_rows(base, Facts(base.defaults())))))


@rules.command()
def export(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help="Where to put them; by default, my_rules.")
    ] = None,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The same as DIR.")] = Path("my_rules"),
    force: Force = False,
) -> None:
    """Copy the shipped rules and the example overlays into a folder, to edit.

    \b
    Example: lrpexpert rules export my_rules
    """
    from lrpexpert.common.files import shipped, write_new

    source, folder = shipped("rules"), folder or out
    write_new(
        folder, {file.relative_to(source).as_posix(): file.read_bytes() for file in source.rglob("*.yaml")}, force
    )
    print(printable(f"Copied the rules into {folder}. After editing: lrpexpert rules check --rules {folder}"))
