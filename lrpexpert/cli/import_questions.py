"""At a terminal, `import` asks for what its source leaves open, instead of leaving blanks to edit."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from lrpexpert.cli.common import typed_range
from lrpexpert.cli.interview.prompts import candidates, decimal, read_line, say
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing, printable
from lrpexpert.importing.draft import Blank, Draft, Options
from lrpexpert.importing.names import SERIES_ROLES
from lrpexpert.importing.recognise import Imported, UnknownColumnsError, read_source
from lrpexpert.importing.writing import Opening, openings
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.faults import UnsettledError, each_fault
from lrpexpert.stock.units import standard_unit

_ROLES_OF_COLUMNS = Blank(listing(SERIES_ROLES, "or"), choices=SERIES_ROLES)


class Questions:
    """An answer that has a flag is taken as that flag. The source is then read again: series may follow from it."""

    def __init__(self, source: Path, options: Options) -> None:
        self.source = source
        self.options = options
        self._ended = False

    def read(self) -> Imported:
        """Read the source, asking for whatever stops it from being read."""
        while True:
            try:
                return read_source(self.source, self.options)
            except UnknownColumnsError as error:
                if not self._name_columns(error.draft):
                    raise
            except InputError as error:
                if not self._settle(each_fault(error)[0]):
                    raise

    def fill(self, imported: Imported) -> Imported:
        waiting = [draft for draft in imported.drafts if list(openings(draft.keys)) or draft.fbar_wanted]
        if not waiting:
            return imported
        say("The source leaves some things open. Enter takes an answer shown in [brackets]; 'skip' leaves a blank.")
        if len(imported.drafts) > 1:
            question = Blank("yes or no", choices=("yes", "no"), likely="no")
            if self._ask(f"Go through the {len(waiting)} stocks with blanks now", question) == "yes":
                for draft in waiting:
                    say(printable(draft.name))
                    self._fill_in_place(draft, set())
            return imported
        imported, skipped = self._fill_by_flags(imported)
        self._fill_in_place(imported.drafts[0], skipped)
        return imported

    def _name_columns(self, draft: Draft) -> bool:
        say("No column is known by its name. Say what each holds, or press Enter to pass over it.")
        before = self.options
        for column, heading in draft.headings.items():
            _show(draft, column)
            role = self._ask(f"'{printable(heading)}' holds", _ROLES_OF_COLUMNS)
            if role:
                self.options = replace(self.options, columns=(*self.options.columns, (role, heading)))
        return self.options != before

    def _settle(self, error: Exception) -> bool:
        if not isinstance(error, UnsettledError) or not error.key or getattr(self.options.table, error.key):
            return False
        say(printable(f"{Path(str(error.file)).name}: {error.cause}"))
        answer = self._ask(error.key, Blank(listing(error.choices, "or"), choices=error.choices))
        if answer is not None:
            self.options = replace(self.options, table=self.options.table.model_copy(update={error.key: answer}))
        return answer is not None

    def _fill_by_flags(self, imported: Imported) -> tuple[Imported, set[str]]:
        asked: set[str] = set()
        while True:
            draft = imported.drafts[0]
            waiting = list(openings(draft.keys))
            if draft.fbar_wanted:
                waiting.append(Opening("at_age.fbar_ages", {}, "fbar_ages", draft.fbar_wanted))
            # Each index has a unit of its own, which one flag cannot give.
            waiting = [one for one in waiting if one.blank.flag not in ("", "--index-unit") and one.place not in asked]
            if not waiting:
                return imported, asked
            opening = waiting[0]
            asked.add(opening.place)
            answer = self._answer(draft, opening)
            if answer is not None:
                self.options = _with_answer(self.options, draft, opening, answer)
                imported = read_source(self.source, self.options)

    def _fill_in_place(self, draft: Draft, skipped: set[str]) -> None:
        for opening in list(openings(draft.keys)):
            if opening.key == "age" and opening.section["by"] == "year_class":
                del opening.section["age"]  # it is optional
            elif opening.place not in skipped:
                answer = self._answer(draft, opening)
                if answer is not None:
                    opening.section[opening.key] = answer

    def _answer(self, draft: Draft, opening: Opening) -> Any:
        if self._ended:
            return None
        section = opening.section
        blank = opening.blank
        print()
        for column in blank.choices if opening.key == "column" else [section.get("column")]:
            if isinstance(column, str) and column in draft.columns:
                _show(draft, column)
        table = section.get("stock_weight", {}) if opening.key == "weight_unit" else section
        for row in _first_and_last(draft.tables.get(table.get("file", ""), [])):
            say(printable("  " + "  ".join(_cell(cell) for cell in row[:8])))
        return self._ask(opening.place, blank, _READERS.get(opening.key, str))

    def _ask(self, subject: str, blank: Blank, read: Callable[[str], Any] = str) -> Any:
        """The answer, or None to leave it open."""
        while not self._ended:
            say(printable(f"{subject}: {blank.hint}"))
            try:
                reply = read_line(f"[{blank.likely}] > " if blank.likely else "> ") or blank.likely
            except EOFError:
                print()
                self._ended = True
                break
            if reply.lower() in ("", "skip"):
                break
            try:
                return read(_among(reply, blank.choices) if blank.choices else reply)
            except ValueError as mend:
                say(printable(str(mend)))
        return None


def _with_answer(options: Options, draft: Draft, opening: Opening, answer: Any) -> Options:
    if opening.blank.flag != "--column":
        return replace(options, **{opening.blank.flag.removeprefix("--").replace("-", "_"): answer})
    role = "catch" if opening.key == "catch" else opening.place.partition(".")[0]
    others = tuple(choice for choice in options.columns if choice[0] != role)
    return replace(options, columns=(*others, (role, draft.headings.get(answer, answer))))


def _first_and_last(rows: list[Any]) -> list[Any]:
    return rows if len(rows) <= 3 else [*rows[:2], rows[-1]]


def _cell(value: object) -> str:
    return f"{value:.7g}" if isinstance(value, float) else str("NA" if value is None else value)


def _show(draft: Draft, column: str) -> None:
    values = _first_and_last(sorted(draft.columns[column].items()))
    say(printable(f"{column} has {listing(f'{_cell(value)} in {year}' for year, value in values)}."))


def _among(reply: str, choices: tuple[str, ...]) -> str:
    spellings = {choice.lower(): choice for choice in choices}
    if "true" in choices:
        spellings |= {"yes": "true", "no": "false"}
    for typed in (reply, standard_unit(reply)):
        if typed in choices:
            return typed
    meant = {spellings[word] for word in candidates(reply, spellings)}
    # One letter must not choose a unit: 't' for recruits is tonnes, not thousands.
    if len(meant) != 1 or (len(reply) < 3 and "index" in choices and "ssb" not in choices):
        raise ValueError(f"Type {listing(choices, 'or')}; or skip.")
    return meant.pop()


def _span(reply: str) -> tuple[int, int]:
    span = typed_range(reply)
    if span is None:
        raise ValueError("Type the first and the last, as in 4-6; or skip.")
    return span


def _age(reply: str) -> int:
    if not re.fullmatch("[0-9]{1,3}", reply) or int(reply) > size_limits.AGES:
        raise ValueError("Type a whole number of years; or skip.")
    return int(reply)


def _fraction(reply: str) -> float:
    if not re.fullmatch(r"0?\.[0-9]+|0|1(\.0*)?", decimal(reply)):
        raise ValueError("Type a fraction from 0 to 1; or skip.")
    return float(decimal(reply))


_READERS: dict[str, Callable[[str], Any]] = {
    "unit": standard_unit,
    "age": _age,
    "years": _span,
    "fbar_ages": _span,
    "plus_group": lambda reply: reply == "true",
    "f_before_spawning": _fraction,
    "m_before_spawning": _fraction,
}
