"""Patterns such as *.yaml on Windows, whose shells leave them to the program.

Click would expand every argument, and so turn `--missing "*"` into a list of files.
"""

import glob
import os
from typing import Any

_OF_FILES = ("DIR", "FILE", "NAME|PATH")  # how the help names an option's value


def expanded(arguments: list[str], command: Any) -> list[str]:
    """The command line, with the files that match in place of each pattern that stands for files."""
    words = []
    option = None  # the one whose value comes next
    for argument in arguments:
        subcommands = getattr(command, "commands", {})
        if option is not None:
            words += _matches(argument) if option.metavar in _OF_FILES else [argument]
            option = None
        elif argument.startswith("-"):
            words.append(argument)
            option = _option_with_a_value(command, argument)
        elif argument in subcommands:
            words.append(argument)
            command = subcommands[argument]
        else:
            words += _matches(argument)
    return words


def _option_with_a_value(command: Any, flag: str) -> Any:
    for option in command.params:
        if flag in option.opts and not option.is_flag:
            return option
    return None


def _matches(pattern: str) -> list[str]:
    """A pattern that matches nothing is kept, so that the message about it can name it."""
    if os.path.lexists(pattern):
        return [pattern]
    pattern = os.path.expandvars(os.path.expanduser(pattern))  # noqa: PTH111 (a Path would respell it)
    # Brackets are far more often part of a name, as in "cod [2024]", than a choice of letters.
    for reading in (pattern.replace("[", "[[]"), pattern):
        files = glob.glob(reading, recursive=True)  # noqa: PTH207 (Path.glob takes no absolute pattern)
        if files:
            return sorted(files)
    return [pattern]
