"""Before the first question: which stock the meeting is about."""

import sys
from pathlib import Path

from lrpexpert.cli.common import complain, stock_files
from lrpexpert.cli.interview.prompts import read_line, say
from lrpexpert.common.errors import InputError
from lrpexpert.common.reading import is_folder
from lrpexpert.common.text import printable
from lrpexpert.stock.saving import latest_sittings, stem_of_stock, unused_name


def at_a_terminal() -> bool:
    """Piped replies were written for the prompts of an earlier release, so they meet no new one unasked."""
    return bool(sys.stdin and sys.stdin.isatty())


def stock_in(path: Path) -> Path:
    """A folder's one stock, or the one that the meeting picks. One that has had a sitting goes on from there."""
    if not is_folder(path):
        return path
    files = latest_sittings(stock_files([path]))
    if len(files) > 1:
        say("This folder has several stocks:")
        for place, file in enumerate(files, 1):
            print(printable(f"{place:>3}. {file.name}"))
    while len(files) > 1:
        reply = read_line(f"Which stock? (1-{len(files)}) > ")
        by_reply = {str(place): file for place, file in enumerate(files, 1)}
        by_reply |= {stem_of_stock(file): file for file in files} | {file.name: file for file in files}
        if reply == "quit":
            raise EOFError
        if reply in by_reply:
            files = [by_reply[reply]]
        else:
            say(f"Type a number from 1 to {len(files)}, or quit.")
    print(printable(f"Reading {files[0]}"))
    return files[0]


def file_or_name() -> tuple[Path | None, str | None]:
    """For `ask` with nothing after it: a stock file, which may first be imported, or else only a name."""
    say("Give a stock file, or an assessment to import. With neither, the meeting works from its answers alone.")
    while True:
        reply = read_line("File (Enter for none) > ").strip("'\"")  # a file that is dragged in comes in quotes
        if reply == "quit":
            raise EOFError
        if not reply:
            return None, read_line("The stock's name > ") or None
        try:
            return _stock_file(Path(reply).expanduser()), None
        except InputError as fault:
            complain(fault)


def _stock_file(source: Path) -> Path:
    import typer

    from lrpexpert.cli.importing import import_files

    if source.suffix.lower() in (".yaml", ".yml") or any(source.glob("*.yaml")):
        return source
    if not source.exists():
        raise InputError("there is no such file.", "Check its name.", source)
    name = read_line("The stock's name (Enter takes the source's) > ")
    folder = unused_name(Path(), f"{source.stem}_stock", "")
    try:
        import_files(source, folder, name=name or None)
    except typer.Exit:
        say("The meeting can go on with the stocks that were read.")
    return folder
