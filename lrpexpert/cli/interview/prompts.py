"""Reading a meeting's replies, from a keyboard or a pipe: words, prefixes, numbers and the standing commands."""

import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from lrpexpert.common.text import listing, printable
from lrpexpert.report.writers.screen_layout import wrap

_Reply = TypeVar("_Reply")
_ALIASES = {"y": "yes", "n": "no", "?": "help", "whatif": "what if", "what-if": "what if", "exit": "quit"}


def say(*texts: str) -> None:
    for text in texts:
        print(wrap(text))


def read_line(prompt: str) -> str:
    line = input(prompt).lstrip("\ufeff").strip()
    if not sys.stdin.isatty():
        print(printable(line))  # a pipe does not echo, and a transcript needs the reply
    return line


def candidates(reply: str, words: Iterable[str]) -> list[str]:
    """The word that was typed, or else all that begin with it."""
    typed = " ".join(reply.lower().split())
    typed = _ALIASES.get(typed, typed)
    known = list(dict.fromkeys(words))
    if typed in known or reply.lower() in ("y", "n"):
        return [word for word in known if word == typed]
    return [word for word in known if typed and word.startswith((typed, typed.replace(" ", "_")))]


def decimal(reply: str) -> str:
    """A decimal comma as a point. Where it could as well mark thousands, as the screen's commas do, ask again."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", reply):
        either = f"{reply.replace(',', '')} or {reply.replace(',', '.')}"
        raise ValueError(f"That could be {either}. Type the one that you mean.")
    return reply.replace(",", ".")


def enable_line_editing(words: Callable[[str], Iterable[str]]) -> None:
    """History, and completion by Tab from the `words` that can follow the start of a line.

    Windows has no readline. Its console edits lines and keeps a history itself, but cannot complete.
    """
    if sys.platform == "win32" or not (sys.stdin.isatty() and sys.stdout.isatty()):
        return
    try:
        import readline
    except ImportError:
        return

    def complete(typed: str, place: int) -> str | None:
        before = readline.get_line_buffer()[: readline.get_begidx()]
        meant = sorted({printable(word) for word in words(before) if word.lower().startswith(typed.lower())})
        return meant[place] if place < len(meant) else None

    readline.set_completer(complete)
    readline.set_completer_delims(" =")
    readline.parse_and_bind("bind ^I rl_complete" if "libedit" in (readline.__doc__ or "") else "tab: complete")


@dataclass(frozen=True)
class Command:
    run: Callable[[str], None]  # it is given the rest of its line
    takes: Callable[[str, bool], bool] = lambda rest, free: False  # whether this rest is its own, at such a prompt
    shortest: int = 1  # the fewest letters that stand for it


class Prompter:
    """`commands` work at every prompt. `hint` gives the nearest one to a reply that is not understood."""

    def __init__(self, commands: Mapping[str, Command], hint: Callable[[str], str | None]) -> None:
        self.commands = commands
        self._hint = hint
        self.words: list[str] = []  # those that the present prompt takes

    def ask(self, prompt: str, parse: Callable[[str], _Reply], words: Iterable[str] = (), free: bool = False) -> _Reply:
        """Ask until `parse` takes a reply. A prefix of one of `words` reaches it as the whole word.

        In `free` text only a whole command is a command, so that 't' can be a unit.
        """
        while True:
            self.words = list(words)
            reply = read_line(prompt)
            first, _, rest = reply.partition(" ")
            names = [name for name, command in self.commands.items() if len(reply) >= command.shortest]
            meant = candidates(reply, [*words, *names])
            if free and reply.lower() not in meant:
                meant = []
            command = self.commands.get(first.lower().rstrip(":"))
            if command and rest and command.takes(rest.strip(), free):
                command.run(rest.strip())
            elif len(meant) > 1:
                say(f"That could be {listing(meant, 'or')}. Type a little more.")
            elif meant and meant[0] not in words:
                self.commands[meant[0]].run("")
            else:
                try:
                    return parse(meant[0] if meant else reply)
                except ValueError as mend:
                    nearest = self._hint(reply) if reply else None
                    say(f"{mend} Did you mean: {nearest}" if nearest else str(mend))

    def choose(self, prompt: str, words: list[str], default: str) -> str:
        """One of the words; `default` for Enter or 'unknown'."""

        def parse(reply: str) -> str:
            if reply not in (*words, "", "unknown"):
                raise ValueError(f"Type {listing(words, 'or')}, or help.")
            return reply if reply in words else default

        return self.ask(prompt, parse, [*words, "unknown"])

    def text(self, prompt: str, required: bool = False) -> str | None:
        """Free text; None for 'unknown', or for Enter where that is allowed."""

        def parse(reply: str) -> str | None:
            if required and not reply:
                raise ValueError("The record needs a few words here. Type them, or 'unknown'.")
            return None if reply in ("", "unknown") else reply

        return self.ask(prompt, parse, ["unknown"], free=True)
