"""`lrpexpert update`: this year's stock files, from last year's and the new assessment."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpexpert.cli.check import print_sections
from lrpexpert.cli.common import Force, complain, quoted, stock_files
from lrpexpert.common.errors import InputError, LrpError
from lrpexpert.common.files import real_path, write_new
from lrpexpert.common.reading import is_folder
from lrpexpert.common.text import counted, printable

if TYPE_CHECKING:
    from lrpexpert.updating.last_year import LastYear
    from lrpexpert.updating.update import Update


def update(
    last: Annotated[Path, typer.Argument(metavar="LAST", help="Last year's stock file, or a folder of them.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The new assessment: anything that import reads.")],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Write this year's stock files here.")],
    overlays: Annotated[
        list[Path] | None, typer.Option("--rules", metavar="PATH", help="An overlay that last year's runs had.")
    ] = None,
    force: Force = False,
) -> None:
    """Make this year's stock file from last year's and the new assessment.

    It reads the assessment as the last was read, and carries over the rule set, settings, exclusions and standing
    answers. The limits in force become 'previous', and stay in force if they were adopted. Then it says what moved.

    \b
    Example: lrpexpert update cod/cod_meeting.yaml cod_2026.csv --out cod_2026
    """
    from lrpexpert.consultation.validation import named_set
    from lrpexpert.stock.saving import latest_sittings
    from lrpexpert.updating.finding import NewSources, source_in
    from lrpexpert.updating.last_year import open_last_year
    from lrpexpert.updating.update import update as update_stock

    rule_set, paths = named_set(overlays)
    if rule_set:
        raise typer.BadParameter("the rule set is last year's. Give only overlays here.", param_hint="--rules")
    is_a_batch = is_folder(last)
    last_files = stock_files([last])
    sources = NewSources()
    chosen = latest_sittings(last_files)
    failed = 0
    for path in chosen:
        try:
            last_year = open_last_year(path, paths)
            source = source_in(new, last_year) if is_a_batch else new
            result = update_stock(last_year, source, sources, len(chosen) > 1 and source == new, paths)
            _write(result, last_year, out, force)
        except LrpError as error:
            if not is_a_batch:
                raise
            complain(f"{path.name} is not updated. {error}")
            failed += 1
            continue
        if not is_a_batch:
            result.account.warnings[:0] = _later_sittings(path)
        _report(result, last_year, source, out)
    if is_a_batch:
        print(f"Updated {len(chosen) - failed} of {counted(len(chosen), 'stock')}.")
    raise typer.Exit(1 if failed else 0)


def _later_sittings(path: Path) -> list[str]:
    from lrpexpert.stock.saving import latest_sittings, stem_of_stock

    same_stock = [file for file in path.parent.glob("*.yaml") if stem_of_stock(file) == stem_of_stock(path)]
    latest = latest_sittings([path, *same_stock])[0]
    if latest.name == path.name:
        return []
    return [f"A meeting saved its decisions in {latest.name}, and they are NOT carried. To carry them, give that file."]


def _write(result: "Update", last: "LastYear", out: Path, force: bool) -> None:
    """Not even --force changes a file of last year's."""
    replaced = {real_path(out / name) for name in result.files} & last.files()
    if replaced or real_path(out) == real_path(last.path.parent):
        raise InputError("holds last year's files, which are never changed.", "Give --out a new folder.", out)
    write_new(out, result.files, force)


def _report(result: "Update", last: "LastYear", source: Path, out: Path) -> None:
    from lrpexpert.audit.diff import what_moved, why_it_moved

    print(printable(f"{last.keys.name}: wrote {out / result.stock_file}, from {last.path} and {source}."))
    account = result.account
    basis = last.record_file.name if last.record_file else f"what {last.path.name} gives today"
    print_sections(
        {
            "Carried over": account.carried,
            "Not carried over": account.left_behind,
            "The next meeting asks again": account.asked_again,
            "Take care": account.warnings,
            f"What moved, against {basis}": what_moved(last.record, result.record, last.record_file is not None),
            "Why": why_it_moved(last.record, result.record),
        }
    )
    print(printable(f"Next: lrpexpert ask {quoted(out / result.stock_file)}\n"))
