"""`lrpexpert ask`: the interview, and the file that keeps its answers."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpexpert.cli import common
from lrpexpert.common.errors import InputError
from lrpexpert.common.files import writing_to
from lrpexpert.common.text import printable
from lrpexpert.common.windows_names import check_name

if TYPE_CHECKING:
    from lrpexpert.stock.model import Stock
    from lrpexpert.stock.saving import StockWriter


def ask(
    path: Annotated[
        Path | None,
        typer.Argument(metavar="[STOCK.yaml]", help="A stock file, its folder, or a saved interview to resume."),
    ] = None,
    name: Annotated[str | None, typer.Option("--name", metavar="NAME", help="The stock's name.")] = None,
    save: Annotated[
        Path | None, typer.Option("--save", metavar="FILE", help="Keep the answers in this stock file.")
    ] = None,
    settings: common.Settings = None,
    rules: common.Rules = None,
    screen: Annotated[bool, typer.Option("--screen", help="Also show the meeting on a page for a projector.")] = False,
) -> None:
    """Decide a stock's limits one question at a time, as at a meeting.

    Each answer is saved at once, to a new file beside the stock unless --save names one.

    \b
    Example: lrpexpert ask examples/north_sea_cod.yaml
    """
    from lrpexpert.cli.interview import opening
    from lrpexpert.cli.interview.course import Interview, Quit
    from lrpexpert.cli.interview.keeping import Keeper
    from lrpexpert.cli.interview.prompts import say
    from lrpexpert.consultation.validation import named_set
    from lrpexpert.meeting.state import Meeting
    from lrpexpert.running.consult import prepare
    from lrpexpert.stock.saving import is_unfinished, meeting_file

    overrides = common.overrides(settings)
    name = (name or "").strip() or None
    try:
        if path is None and not (name or save) and opening.at_a_terminal():
            path, name = opening.file_or_name()
        path = path and opening.stock_in(path)
    except EOFError:
        print("\nStopped. No stock was chosen.")
        return
    if path and save is None and is_unfinished(path) and os.access(path, os.W_OK):
        save = path
    original = _starting_point(path, name, save)
    caveat = prepare(original, rules, overrides).base.caveat
    # --set and the rule set are saved with the answers, so that `run` on the saved file gives the same limits.
    rule_set, overlays = named_set(rules)
    chosen = {"name": name or original.name, "settings": original.settings | overrides}
    stock = original.model_copy(update=chosen | {"rules": rule_set or original.rules})
    stem = path.stem if path else re.sub(r"\W+", "_", stock.name.lower()).strip("_")[:60] or "stock"
    writer = _checked_writer(original, stock, save or meeting_file(path.parent if path else Path(), stem))
    say(f"Limit reference points for {stock.name}", *filter(None, [caveat]))
    flags = _flags_to_repeat(overlays, screen)
    _tell_of_unfinished_sittings(path, writer.target, flags)
    print(printable(f"Answers are saved to {writer.target}"))
    say("At any prompt: why, status, compare, project, try, adopt, back, quit, or help.")
    keeper = Keeper(Meeting(stock, overlays), writer)
    projector = None
    if screen:
        from lrpexpert.cli.interview.projector.page import Projector

        projector = Projector(writer.target, stock.name)
    try:
        try:
            Interview(keeper, overlays, projector).conduct()
        finally:
            if projector:
                projector.close()
            keeper.save_what_is_owed()
    except (Quit, EOFError, KeyboardInterrupt) as stop:
        sequel = f"To go on: {_resuming(writer.target)}{flags}" if writer.saved else "There was nothing to save."
        print(printable(f"\nStopped. {sequel}"))
        raise typer.Exit(130 if isinstance(stop, KeyboardInterrupt) else 0) from None
    if writer.saved:
        print(printable(f"The answers are in {writer.target}"))


def _tell_of_unfinished_sittings(path: Path | None, target: Path, flags: str) -> None:
    from lrpexpert.stock.saving import unfinished_sittings

    for sitting in unfinished_sittings(path) if path else []:
        if sitting != target:
            print(printable(f"There is an unfinished sitting on this stock, in {sitting}. This one starts afresh."))
            print(printable(f"To go on with it, quit and type: {_resuming(sitting)}{flags}"))


def _resuming(saved: Path) -> str:
    return f"lrpexpert ask {common.quoted(saved)} --save {common.quoted(saved)}"


def _flags_to_repeat(overlays: list[str], screen: bool) -> str:
    """Those that the saved file does not keep."""
    flags = "".join(f" --rules {common.quoted(Path(overlay))}" for overlay in overlays)
    return f"{flags} --screen" if screen else flags


def _checked_writer(original: "Stock", stock: "Stock", target: Path) -> "StockWriter":
    """No question is put unless its answer can be kept."""
    from lrpexpert.stock.saving import StockWriter

    try:
        writer = StockWriter(original, target)
        writer.rehearse(stock)
    except InputError as error:
        mend = f"{error.mend} The answers need a file, and --save FILE names another."
        raise InputError(error.cause, mend, error.file, error.line) from None
    return writer


def _holds_something(path: Path) -> bool:
    check_name(path)  # a device such as AUX seems to exist, and reading it would never end
    with writing_to(path):
        return path.exists() and (not path.is_file() or path.stat().st_size > 0)


def _data_of(stock: "Stock") -> dict[str, object]:
    """All that a meeting cannot change."""
    said = {"name", "rules", "answers", "estimates", "adopted", "notes", "settings", "trials", "warnings"}
    data = stock.restored().model_dump(exclude=said | {"index_for_proxies"})
    data["scenarios"]["project"].pop("more_catches", None)
    for series in filter(None, [data["ssb"], *data["indices"]]):
        series.pop("cv", None)
    return data | {"indices": {index["name"]: index for index in data["indices"]}}


def _starting_point(path: Path | None, name: str | None, save: Path | None) -> "Stock":
    """The stock to start from. A --save file that exists is resumed if it is the same stock, and never replaced."""
    import lrpexpert  # which loads the readers only if a file is read
    from lrpexpert.stock.model import Stock
    from lrpexpert.stock.saving import ENTRIES

    stock = lrpexpert.load_stock(path) if path else Stock(name=name or "Unnamed stock")
    if save is None or not _holds_something(save) or (path and save.samefile(path)):
        return stock
    mend = "Give --save a new name, or resume that file with 'lrpexpert ask FILE'."
    try:
        saved = lrpexpert.load_stock(save)
    except InputError:
        raise InputError("already exists, and is not a stock file that can be read.", mend, save) from None
    same_data = path is None or _data_of(saved) == _data_of(stock)
    if not same_data or saved.name != (name or (stock.name if path else saved.name)):
        raise InputError("already exists, and holds another stock or other data.", mend, save)
    print(printable(f"Resuming from {save}"))
    for part in ENTRIES:
        for key, entry in getattr(stock, part).items():
            if getattr(saved, part).get(key) != entry:
                print(printable(f"Take care: {part}.{key} in {path} differs there, and is not used."))
    return saved
