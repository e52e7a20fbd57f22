"""Keeping the meeting's file up to date. A file that is open elsewhere, or a full disk, does not end the meeting."""

import sys

from lrpexpert.cli.interview.prompts import say
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import printable
from lrpexpert.meeting.state import Meeting
from lrpexpert.stock.saving import StockWriter


class Keeper:
    def __init__(self, meeting: Meeting, writer: StockWriter) -> None:
        self.meeting = meeting
        self.writer = writer
        self._unsaved = False  # something has been said that the file does not hold

    def save_what_is_owed(self) -> None:
        """The last try, at the end. If that fails too, the answers go to the screen, from where they can be copied."""
        if not self._unsaved:
            return
        try:
            self.write()
        except InputError:
            lines = printable(self.writer.said(self.meeting.stock))
            print(f"\nThese were NOT all saved. Copy them into the stock file:\n\n{lines}", file=sys.stderr)
            raise

    def save(self) -> None:
        try:
            self.write()
        except InputError as error:
            print(printable(f"NOT SAVED. {error}"))
            say("The meeting can go on. Saving is tried again after each answer, and at the end.")

    def write(self) -> None:
        before = self.writer.target
        self._unsaved = True
        self.writer.save(self.meeting.stock, self.meeting.state.edits)
        self._unsaved = False
        if self.writer.target != before:
            print(printable(f"{before} has changed on disk, so it is left alone. Saving to {self.writer.target}"))

    def enter(self, part: str, name: str, entry: object) -> None:
        self.meeting.enter(part, name, entry)
        self.save()
