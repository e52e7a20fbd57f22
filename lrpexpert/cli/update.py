"""`lrpexpert update`: this year's stock files, from last year's and the new assessment."""

from pathlib import Path
from typing import Annotated

import typer

from lrpexpert.cli.check import print_sections
from lrpexpert.cli.common import Force, complain, quoted, stock_files
from lrpexpert.common.errors import LrpError
from lrpexpert.common.reading import is_folder
from lrpexpert.common.text import counted, printable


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
    sources = NewSources()
    chosen = latest_sittings(stock_files([last]))
    failed = 0
    for path in chosen:
        try:
            last_year = open_last_year(path, paths)
            source = source_in(new, last_year) if is_a_batch else new
            result = update_stock(last_year, source, sources, len(chosen) > 1 and source == new, paths)
            result.write(out, force)
        except LrpError as error:
            if not is_a_batch:
                raise
            complain(f"{path.name} is not updated. {error}")
            failed += 1
            continue
        if not is_a_batch:
            result.account.warnings[:0] = _later_sittings(path)
        written = out / result.stock_file
        print(printable(f"{last_year.keys.name}: wrote {written}, from {path} and {source}."))
        print_sections(result.sections())
        print(printable(f"Next: lrpexpert ask {quoted(written)}\n"))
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
