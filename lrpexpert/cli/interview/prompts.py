"""Reading a meeting's replies, from a keyboard or a pipe: words, prefixes, numbers and the standing commands."""

import re
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from lrpexpert.common.text import listing, printable
from lrpexpert.report.writers.screen_layout import wrap

_Reply = TypeVar("_Reply")
_ALIASES = {"y": "yes", "n": "no", "?": "help", "whatif": "what if", "what-if": "what if", "exit": "quit"}


def say(*texts: str) -> None:
    for text in texts:
        print(wrap(text))


def read_line(prompt: str) -> str:
    line = input(prompt).strip().lstrip("\ufeff")
    if not sys.stdin.isatty():
        print(printable(line))  # a pipe does not echo, and a transcript needs the reply
    return line


def candidates(reply: str, words: Iterable[str]) -> list[str]:
    """The word that was typed, or else all that begin with it."""
    typed = " ".join(reply.lower().split())
    typed, known = _ALIASES.get(typed, typed), list(words)
    if typed in known or reply.lower() in ("y", "n"):
        return [word for word in known if word == typed]
    return [word for word in known if typed and word.startswith((typed, typed.replace(" ", "_")))]


def decimal(reply: str) -> str:
    """A decimal comma as a point. Where it could as well mark thousands, as the screen's commas do, ask again."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", reply):
        raise ValueError(
            f"That could be {reply.replace(',', '')} or {reply.replace(',', '.')}. Type the one that you mean."
        )
    return reply.replace(",", ".")


class Prompter:
    """`commands` work at every prompt. Each is given the rest of its line."""

    def __init__(self, commands: Mapping[str, Callable[[str], None]]) -> None:
        self.commands = commands

    def ask(self, prompt: str, parse: Callable[[str], _Reply], words: Iterable[str] = (), free: bool = False) -> _Reply:
        """Ask until `parse` takes a reply. A prefix of one of `words` reaches it as the whole word.

        In `free` text only a whole command on its own is a command, so that 't' can be a unit.
        """
        while True:
            reply = read_line(prompt)
            first, _, rest = reply.partition(" ")
            found = candidates(reply, [*words, *self.commands])
            if free and reply.lower() not in found:
                found = []
            if not free and rest and first.lower().rstrip(":") == "note":
                self.commands["note"](rest.strip())
            elif len(found) > 1:
                say(f"That could be {listing(found, 'or')}. Type a little more.")
            elif found and found[0] not in words:
                self.commands[found[0]]("")
            else:
                try:
                    return parse(found[0] if found else reply)
                except ValueError as mend:
                    say(str(mend))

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
