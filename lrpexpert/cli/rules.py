"""`lrpexpert rules`: read, prove, draw and copy out the rule base."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lrpexpert.cli.common import Force, Rules, complain, quoted
from lrpexpert.common.text import printable

rules = typer.Typer(
    help="Show, check, draw or export the rules.",
    no_args_is_help=True,
    rich_markup_mode=None,
    epilog="Example: lrpexpert rules show",
)


def _only(flag: str, what: str) -> Any:
    return typer.Option(flag, metavar=what, help=f"Show only this {flag.removeprefix('--')}.")


@rules.command()
def show(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Show only the branch, or whatever has this id.")
    ] = None,
    overlay: Rules = None,
    branch: Annotated[str | None, _only("--branch", "NUMBER")] = None,
    rule: Annotated[str | None, _only("--rule", "ID")] = None,
    setting: Annotated[str | None, _only("--setting", "NAME")] = None,
) -> None:
    """Print the questions, rules, cautions and settings, with their sources.

    \b
    Example: lrpexpert rules show --branch 3
    """
    from lrpexpert.cli.rule_listing import chosen_items, print_items
    from lrpexpert.consultation.validation import checked_rules
    from lrpexpert.report.writers.screen_layout import wrap

    loaded = checked_rules(overlay)
    wanted = {"branch": branch, "rule": rule, "setting": setting, None: name}
    items = chosen_items(loaded.base, {kind: named for kind, named in wanted.items() if named is not None})
    changes = f"The overlay {'; '.join(loaded.changes)}." if loaded.changes else ""
    opening = [loaded.base.caveat] if any(wanted.values()) else [loaded.base.caveat, loaded.base.note, changes]
    if any(opening):
        print(wrap(" ".join(filter(None, opening))))
    print_items(items)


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

    loaded = chosen_rules(overlay)
    paths = 0
    faults = list(name_faults(loaded, VOCABULARY)) or list(measure_faults(loaded, VOCABULARY))
    if not faults:
        paths, faults = walk(loaded)
    for fault in faults:
        complain(fault)
    if faults:
        raise typer.Exit(1)
    print(f"The rules are sound. Each of {paths:,} paths ends with one outcome for each limit.")
    print(f"All {len(loaded.base.rules)} rules can fire, every name is known, and every rule has a source.")


@rules.command()
def graph(
    overlay: Rules = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="Write a picture: a .png, .svg or .pdf file.")
    ] = None,
    force: Force = False,
) -> None:
    """Print the flow chart as Mermaid, or draw it.

    \b
    Example: lrpexpert rules graph --out chart.png
    """
    from lrpexpert.consultation.validation import checked_rules
    from lrpexpert.engine.chart import chart_rows, mermaid
    from lrpexpert.engine.facts import Facts

    if out and out.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise typer.BadParameter("its name must end in .png, .svg or .pdf.", param_hint="--out")
    base = checked_rules(overlay).base
    rows = chart_rows(base, Facts(base.defaults()))
    if out is None:
        print(printable(mermaid(rows)))
        return
    from lrpexpert.common.files import write_new
    from lrpexpert.report.plots.drawing_limits import check_drawable
    from lrpexpert.report.plots.flowchart import draw_rules

    check_drawable([], rows)
    write_new(out.parent, {out.name: draw_rules(rows, out.suffix.lower()[1:])}, force)
    print(printable(f"Wrote {out}"))


@rules.command()
def export(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help="Where to put them; by default, my_rules.")
    ] = None,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The same as DIR.")] = Path("my_rules"),
    force: Force = False,
) -> None:
    """Copy the rule sets, the example overlays and the section's sentences into a folder, to edit.

    \b
    Example: lrpexpert rules export my_rules
    """
    from lrpexpert.common.files import shipped, write_new

    source = shipped("rules")
    folder = folder or out
    files = {file.relative_to(source).as_posix(): file.read_bytes() for file in source.rglob("*.yaml")}
    write_new(folder, files, force)
    print(printable(f"Copied the rules into {folder}. After editing: lrpexpert rules check --rules {quoted(folder)}"))
