"""The state of an interview: what the meeting has said, and where that leaves the consultation.

After every change the rules are run again from the start, with the analyses kept. So the saved answers
give the same result under `run`, and withdrawing one withdraws all that followed from it.
"""

from dataclasses import dataclass
from typing import Any

from lrpexpert.consultation.deciding import Consultation, Paused
from lrpexpert.engine.schema import Question
from lrpexpert.record import Step
from lrpexpert.stock.model import Stock


@dataclass(frozen=True)
class Position:
    consultation: Consultation
    pending: Paused | None  # None once both limits are settled


class Meeting:
    def __init__(self, start: Consultation) -> None:
        self._start = start
        self.stock: Stock = start.stock
        self._said: list[tuple[str, str, Any]] = []  # part, name and the entry that it replaced

    def position(self, stock: Stock | None = None) -> Position:
        """Run the rules up to the first question that the meeting must answer."""
        consultation = self.consultation(stock)
        consultation.pause_at = self._must_ask
        try:
            consultation.decide()
        except Paused as paused:
            return Position(consultation, paused)
        return Position(consultation, None)

    def consultation(self, stock: Stock | None = None) -> Consultation:
        return Consultation(stock or self.stock, self._start.rules, self._start.context)

    def _must_ask(self, question: Question, suggestion: Step) -> bool:
        return not question.about_data or not (self.stock.has_data() or suggestion.value)

    def with_entry(self, part: str, name: str, entry: Any) -> Stock:
        """The stock with an entry set under answers, estimates or adopted; or removed, for None."""
        entries = getattr(self.stock, part) | {name: entry}
        return self.stock.model_copy(update={part: {key: it for key, it in entries.items() if it is not None}})

    def enter(self, part: str, name: str, entry: Any) -> None:
        """Entering the same thing twice running, as when a reason follows, is one step for `back`."""
        if not self._said or self._said[-1][:2] != (part, name):
            self._said.append((part, name, getattr(self.stock, part).get(name)))
        self.stock = self.with_entry(part, name, entry)

    def note(self, remark: str) -> None:
        self.stock = self.stock.model_copy(update={"notes": (*self.stock.notes, remark)})

    def back(self) -> str | None:
        """Withdraw the last thing said here, or else the last that the file gave. Gives its name."""
        if self._said:
            part, name, replaced = self._said.pop()
        elif given := self._from_file():
            (part, name), replaced = given[-1], None
        else:
            return None
        self.stock = self.with_entry(part, name, replaced)
        return name

    def _from_file(self) -> list[tuple[str, str]]:
        """What the stock file has said so far, in the order in which an interview takes it."""
        position = self.position()
        steps = position.consultation.trail.steps
        given = [("answers", s.id) for s in steps if s.kind == "answer" and s.id in self.stock.answers]
        if position.pending is None:
            given += [("estimates", s.id) for s in steps if s.kind == "analysis" and s.id in self.stock.estimates]
            given += [("adopted", name) for name in self.stock.adopted]
        return given

    def reopen(self) -> bool:
        """Withdraw an 'unknown' from an earlier sitting that still holds up a limit."""
        today = {name for _, name, _ in self._said}
        for step in self.position().consultation.trail.steps:
            if step.kind == "answer" and step.origin is None and step.id not in today:
                self.stock = self.with_entry("answers", step.id, None)
                return True
        return False
