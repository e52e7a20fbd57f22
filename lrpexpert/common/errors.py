"""Every exception that the package raises on purpose."""

from collections.abc import Iterable
from difflib import get_close_matches


class LrpError(Exception):
    """A fault that the user can mend. Its text is a complete message."""


class InputError(LrpError):
    """Bad input: the file, the place, the cause and the mend."""

    def __init__(self, cause: str, mend: str = "", file: object = None, line: int | None = None) -> None:
        super().__init__(cause, mend, file, line)
        self.cause = cause
        self.mend = mend
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ""
        if self.file is not None:
            place = f"{self.file}, line {self.line}: " if self.line else f"{self.file}: "
        return f"{place}{self.cause} {self.mend}".strip()


class CannotEstimate(LrpError, ValueError):
    """The data are there but cannot support this method. The text says why."""


class NeedsMore(CannotEstimate):
    """The same, where something added to the stock file or the command would help. A report gives only the cause."""

    def __init__(self, cause: str, advice: str) -> None:
        super().__init__(cause, advice)
        self.cause = cause
        self.advice = advice

    def __str__(self) -> str:
        return f"{self.cause} {self.advice}"


class MissingData(LrpError):
    """The stock lacks an input that this analysis needs. The text says which."""


def suggest(word: str, known: Iterable[str], otherwise: str | None = None) -> str:
    """The mend for an unknown name: the nearest known one. With none near, it is `otherwise`, or else the choices."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=1)
    if nearest:
        return f"Did you mean '{by_folded[nearest[0]]}'?"
    if otherwise:
        return otherwise
    return f"Use one of: {', '.join(by_folded.values())}." if by_folded else "Remove it."


def machine_fault(error: OSError | MemoryError, file: object = None) -> InputError:
    """A failure of the computer that no nearer code has explained. `file` is what was being worked on."""
    if isinstance(error, MemoryError):
        mend = "Close other programs, or ask for fewer draws, years or --jobs."
        return InputError("the computer ran out of memory.", mend, file)
    cause = f"the system refused ({error.strerror or error})."
    return InputError(cause, "Check the name, your permissions and the free space.", error.filename or file)
