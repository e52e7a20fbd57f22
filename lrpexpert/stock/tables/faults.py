"""Errors in tables: several at once, and those that a stock-file key or a flag of `import` can settle."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from lrpexpert.common.errors import InputError

_MOST_SHOWN = 20


class UnsettledError(InputError):
    """Its mend names a key of the stock file. Before there is a stock file, a flag does that work."""

    with_flag = ""
    key = ""  # the table key that settles it, where that is one of `choices`
    choices: tuple[str, ...] = ()

    def on_import(self, with_flag: str, key: str = "", choices: Sequence[str] = ()) -> "UnsettledError":
        self.with_flag = with_flag
        self.key = key
        self.choices = tuple(choices)
        return self


class SeveralErrors(InputError):
    """All the faults of a file, a line each, so that they can be mended in one go."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        first = errors[0]
        super().__init__(first.cause, first.mend, first.file, first.line)
        self.errors = list(errors)
        self.args = (self.errors,)

    def __str__(self) -> str:
        lines = [str(error) for error in self.errors[:_MOST_SHOWN]]
        if len(self.errors) > _MOST_SHOWN:
            lines.append(f"There are {len(self.errors) - _MOST_SHOWN:,} more faults.")
        return "\n".join(lines)


def each_fault(error: InputError) -> list[InputError]:
    return error.errors if isinstance(error, SeveralErrors) else [error]


def together(errors: Sequence[InputError]) -> InputError:
    distinct = {str(fault): fault for error in errors for fault in each_fault(error)}
    faults = sorted(distinct.values(), key=lambda fault: (str(fault.file), fault.line or 0))
    return SeveralErrors(faults) if len(faults) > 1 else faults[0]


def column_flag(role: str, name: str) -> str:
    """As it must be typed in a shell."""
    if re.fullmatch(r"[\w.-]+", name):
        return f"--column {role}={name}"
    return f'--column "{role}={name}"'


def for_flags(error: InputError) -> InputError:
    """The same faults, with the mends that suit `import`."""
    for fault in each_fault(error):
        if isinstance(fault, UnsettledError):
            fault.mend = fault.with_flag
    return together([error])


class Faults:
    """Gathers errors while the reading goes on."""

    def __init__(self) -> None:
        self.errors: list[InputError] = []

    def add(self, error: InputError) -> None:
        self.errors.append(error)

    @contextmanager
    def gathering(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add(error)

    def raise_any(self) -> None:
        if self.errors:
            raise together(self.errors)
