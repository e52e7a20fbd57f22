"""The options that commands share, so that one thing has one flag, and the way they print."""

import re
import shlex
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lrpexpert.common.errors import InputError
from lrpexpert.common.files import real_path
from lrpexpert.common.reading import folder_contents, is_folder
from lrpexpert.common.text import printable

# Whether a stock can be read is found when its turn comes, so that one which cannot does not stop a batch.
Paths = Annotated[list[Path], typer.Argument(metavar="PATH", readable=False, help="Stock files, or folders of them.")]
StockFile = Annotated[Path, typer.Argument(metavar="STOCK.yaml", help="A stock file, or a folder with one stock.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, on standard output.")]
Out = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Write the results into this folder.")]
Formats = Annotated[
    str | None, typer.Option("--format", metavar="LIST", help="Reports to write under --out: any of md,html,docx,csv.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace files that you made or edited.")]
Rules = Annotated[
    list[str] | None,
    typer.Option(
        "--rules",
        metavar="NAME|PATH",
        help="A rule set (nafo_2004, extended, with_priors, ices, dfo), or a file or folder to lay over it. "
        "May be repeated.",
    ),
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Override a setting. May be repeated.")
]


class StyleName(StrEnum):
    full = "full"
    section = "section"


Style = Annotated[
    StyleName, typer.Option("--style", help="The full report, or only the section for an assessment document.")
]
WordingFile = Annotated[
    Path | None, typer.Option("--wording", metavar="FILE", help="Your own sentences for that section.")
]
Template = Annotated[
    Path | None, typer.Option("--template", metavar="FILE", help="A Word file or template to take the styles from.")
]


def complain(error: object) -> None:
    """One unwrapped line on standard error, so that a path in it can be copied."""
    print(f"Error: {printable(str(error))}", file=sys.stderr)


def quoted(path: Path) -> str:
    """For a command that the reader is told to type."""
    text = str(path)
    if sys.platform != "win32" and re.search(r'[$`!"\\]', text):  # these act even in double quotes
        return shlex.quote(text)
    if re.fullmatch(r"[\w./\\:-]+", text):
        return text
    return f'"{text}"'


def typed_range(text: str) -> tuple[int, int] | None:
    """A range of ages or years, as in 4-6, [4, 6] or 5. None for anything else."""
    ends = re.fullmatch(r"\[?\s*([0-9]{1,4})(?:\s*[-:, ]\s*([0-9]{1,4}))?\s*\]?", text.strip())
    if not ends:
        return None
    first = int(ends[1])
    last = int(ends[2] or ends[1])
    return (first, last) if first <= last else None


def overrides(pairs: list[str] | None) -> dict[str, str]:
    by_name = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if not equals:
            raise typer.BadParameter(f"'{pair}' is not NAME=VALUE, as in spr_percent=40.", param_hint="--set")
        by_name[name.strip()] = value.strip()
    return by_name


def stock_files(paths: list[Path]) -> list[Path]:
    """Each file named, and the YAML files directly inside each folder named, once each."""
    by_real_path: dict[Path, Path] = {}
    for path in paths:
        inside = [path]
        if is_folder(path):
            visible = [file for file in folder_contents(path) if not file.name.startswith(".")]
            inside = [file for file in visible if file.suffix.lower() in (".yaml", ".yml")]
            if not inside:
                raise InputError("holds no stock file (*.yaml).", "'lrpexpert init DIR' copies some examples.", path)
        for file in inside:
            by_real_path.setdefault(real_path(file), file)
    return list(by_real_path.values())


def one_stock_file(path: Path) -> Path:
    """Of a folder's stock that has been to a meeting, it is the file of the last sitting."""
    from lrpexpert.stock.saving import latest_sittings

    if not is_folder(path):
        return path
    first, *others = latest_sittings(stock_files([path]))
    if others:
        raise InputError(f"holds {len(others) + 1} stocks.", f"Name the file of one, such as {first}.", path)
    typer.echo(printable(f"Reading {first}"), err=True)
    return first


def report_formats(text: str | None, out: Path | None) -> tuple[str, ...]:
    from lrpexpert.report.formats import parse_formats

    if text is not None and out is None:
        raise typer.BadParameter("reports are files, so add --out DIR to say where they go.", param_hint="--format")
    try:
        return parse_formats(text)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--format") from None
