"""`lrpexpert init`: the example stocks and a template."""

from pathlib import Path
from typing import Annotated

import typer

from lrpexpert.cli.common import Force, quoted
from lrpexpert.common.files import shipped, write_new
from lrpexpert.common.text import printable


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them.")], force: Force = False
) -> None:
    """Copy the example stocks, a commented template and the functions for R into a folder.

    \b
    Example: lrpexpert init examples
    """
    source = shipped("stocks")
    wanted = sorted(file for file in source.rglob("*") if file.suffix in (".yaml", ".csv", ".R"))
    write_new(folder, {file.relative_to(source).as_posix(): file.read_bytes() for file in wanted}, force)
    print(printable(f"Copied the examples into {folder}. Start your own stock from {folder / 'template.yaml'}."))
    print(printable(f"Try: lrpexpert run {quoted(folder / 'north_sea_cod.yaml')}"))
