"""`lrpexpert check`: validate stock files, and show what was read."""

import typer

from lrpexpert.cli.common import Paths, Rules, Settings, complain, overrides, stock_files
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import counted, fill, printable


def check(paths: Paths, rules: Rules = None, settings: Settings = None) -> None:
    """Validate stock files, and show what was read and which branches the data can reach.

    \b
    Example: lrpexpert check examples/north_sea_cod.yaml
    """
    from lrpexpert.running.preview import preview
    from lrpexpert.stock.describe import describe
    from lrpexpert.stock.load import load_stock

    changed = overrides(settings)
    files = stock_files(paths)
    bad = warned = 0
    for file in files:
        try:
            stock = load_stock(file)
            branches = preview(stock, rules, changed)
        except InputError as error:
            complain(error)
            bad += 1
            continue
        warned += bool(stock.warnings)
        print(printable(f"{stock.name} ({file})"))
        print_sections(describe(stock) | {"Branches": branches, "Warnings": list(stock.warnings)})
        print(flush=True)
    if len(files) > 1 or not bad:
        doubts = f", {warned} of them with warnings" if warned else ""
        print(f"{len(files) - bad} of {counted(len(files), 'stock file')} valid{doubts}.")
    if bad:
        raise typer.Exit(1)


def print_sections(sections: dict[str, list[str]]) -> None:
    for heading, sentences in sections.items():
        if sentences:
            print(f"  {heading}")
        for sentence in sentences:
            print(fill(printable(sentence), " " * 4, " " * 6))
