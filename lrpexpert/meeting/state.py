"""The state of an interview: what the meeting has said, and where that leaves the consultation.

After every change the rules are run again from the start, with the analyses kept. So the saved file gives the same
result under `run`, and withdrawing an answer withdraws all that followed from it.
"""

from dataclasses import dataclass, replace
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.firing import Paused
from lrpexpert.consultation.validation import check_size, checked_rules, read_settings
from lrpexpert.engine.loading import LoadedRules
from lrpexpert.engine.schema import Question
from lrpexpert.record import Step
from lrpexpert.stock.model import Stock, Tried
from lrpexpert.stock.saving import Edit

# Saved with an answer against the evidence, so that a sitting that stops before the reason asks for it on resuming.
REASON_OWED = "(none given yet)"


@dataclass(frozen=True)
class State:
    stock: Stock
    edits: tuple[Edit, ...] = ()  # by which the stock file selects these years and indices

    def changed(self, **changes: Any) -> "State":
        return replace(self, stock=self.stock.model_copy(update=changes))

    def with_entry(self, part: str, name: str, entry: Any) -> "State":
        """With an entry set under answers, estimates, adopted or settings; or removed, for None."""
        entries = getattr(self.stock, part) | {name: entry}
        kept = {key: value for key, value in entries.items() if value is not None}
        return self.changed(**{part: kept})


@dataclass(frozen=True)
class Position:
    consultation: Consultation
    pending: Paused | None  # None once both limits are settled


@dataclass(frozen=True)
class _Said:
    """One step for `back`."""

    part: str
    name: str
    before: State
    trial: int | None = None  # the place of the trial that it kept


def _named(part: str, name: str) -> str:
    return f"the decision on {name}" if part == "adopted" else name


class Meeting:
    def __init__(self, stock: Stock, overlays: list[str]) -> None:
        self.state = State(stock)
        self._overlays = overlays
        self._said: list[_Said] = []
        self._contexts: dict[tuple[Edit, ...], Context] = {}
        self._rules: dict[str | None, LoadedRules] = {}

    @property
    def stock(self) -> Stock:
        return self.state.stock

    def consultation(self, state: State | None = None) -> Consultation:
        state = state or self.state
        stock = state.stock
        if stock.rules not in self._rules:
            self._rules[stock.rules] = checked_rules(self._overlays, stock)
        rules = self._rules[stock.rules]
        settings = read_settings(rules.base, stock, {})
        check_size(stock, settings)
        context = self._contexts.setdefault(state.edits, Context(stock, settings))
        return Consultation(stock, rules, context.under(settings))

    def position(self, state: State | None = None) -> Position:
        """Run the rules up to the first question that the meeting must answer."""
        consultation = self.consultation(state)
        consultation.pause_at = self._must_ask
        try:
            consultation.decide()
        except Paused as paused:
            return Position(consultation, paused)
        return Position(consultation, None)

    def position_at(self, name: str) -> Position:
        """At this question, as if it had no answer, whether or not the rules have come to it."""
        consultation = self.consultation(self.state.with_entry("answers", name, None))
        consultation.ask(name, None)
        base = consultation.base
        askers = (rule for rule in base.ordered_rules() if name in base.questions_of(rule))
        paused = Paused(base.questions[name], next(askers, None), consultation.trail.step(name))
        return Position(consultation, paused)

    def _must_ask(self, question: Question, suggestion: Step) -> bool:
        """What data there are is asked only where the stock file has none, and no estimate answers yes."""
        if not question.about_data:
            return True
        return not self.stock.has_data() and not suggestion.value

    def enter(self, part: str, name: str, entry: Any) -> None:
        """A value and the reason that follows it are one step for `back`."""
        if not self._completes_the_last(part, name, entry):
            self._said.append(_Said(part, name, self.state))
        self.state = self.state.with_entry(part, name, entry)

    def _completes_the_last(self, part: str, name: str, entry: Any) -> bool:
        earlier = getattr(self.stock, part).get(name)
        if not self._said or earlier is None or entry is None:
            return False
        if earlier.model_dump(exclude={"reason", "source"}) != entry.model_dump(exclude={"reason", "source"}):
            return False
        last = self._said[-1]
        if last.part == part and last.name == name:
            return True
        return part == "answers" and bool(earlier.reason == REASON_OWED)

    def keep(self, state: State, name: str, trial: int | None = None) -> None:
        """Move to this state, as one step for `back`. `trial` is the place of the entry that records a trial."""
        self._said.append(_Said("trials", name, self.state, trial))
        self.state = state

    def note(self, remark: str) -> None:
        self.state = self.state.changed(notes=(*self.stock.notes, remark))

    def minute(self, entry: Tried) -> None:
        self.state = self.state.changed(trials=(*self.stock.trials, entry))

    def back(self) -> str | None:
        """Withdraw the last thing said here, or else the last that the file gave. Gives its name."""
        if self._said:
            said = self._said.pop()
            trials = list(self.stock.trials)
            if said.trial is not None:
                withdrawn = {"kept": False, "reason": "It was kept, and then withdrawn"}
                trials[said.trial] = trials[said.trial].model_copy(update=withdrawn)
            self.state = said.before.changed(notes=self.stock.notes, trials=tuple(trials))  # the record loses nothing
            return _named(said.part, said.name)
        entries = self._from_file()
        if not entries:
            return None
        part, name = entries[-1]
        self.state = self.state.with_entry(part, name, None)
        return _named(part, name)

    def _from_file(self) -> list[tuple[str, str]]:
        """What the stock file has said so far, in the order in which an interview takes it."""
        position = self.position()
        steps = position.consultation.trail.steps
        answered = [step.id for step in steps if step.kind == "answer"]
        entries = [("answers", name) for name in answered if name in self.stock.answers]
        if position.pending is None:
            analysed = [step.id for step in steps if step.kind == "analysis"]
            entries += [("estimates", name) for name in analysed if name in self.stock.estimates]
            entries += [("adopted", name) for name in self.stock.adopted]
        return entries

    def reopen_an_unknown(self) -> bool:
        """Withdraw an 'unknown' from an earlier sitting that still holds up a limit."""
        today = {said.name for said in self._said}
        for step in self.position().consultation.trail.steps:
            is_unknown = step.kind == "answer" and step.origin is None
            if is_unknown and step.id in self.stock.answers and step.id not in today:
                self.state = self.state.with_entry("answers", step.id, None)
                return True
        return False
