"""Trials: changes that a meeting sees the effect of, and that alter nothing until they are kept."""

from lrpexpert.common.errors import InputError
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.meeting.amounts import Amounts
from lrpexpert.meeting.changes import Change, apply_change
from lrpexpert.meeting.evidence import asked_aside
from lrpexpert.meeting.outlook import foreseen
from lrpexpert.meeting.side_by_side import Comparison, in_brief
from lrpexpert.meeting.state import REASON_OWED, Meeting, State
from lrpexpert.record import Step
from lrpexpert.stock.model import AdoptedValue, Tried
from lrpexpert.stock.saving import StockText


class Trials:
    def __init__(self, meeting: Meeting) -> None:
        self._meeting = meeting
        self._text = StockText(meeting.stock.path) if meeting.stock.path else None
        self._stack: list[tuple[Change, int]] = []  # each with the place of its entry among the stock's trials
        self.latest: Comparison | None = None

    def state(self) -> State:
        """The meeting's, with whatever is being tried."""
        return self.latest.state if self.latest else self._meeting.state

    def consultation(self) -> Consultation:
        return self._meeting.consultation(self.state())

    def attempt(self, change: Change) -> Comparison:
        """Stack a change on those before it. A second value for the same thing replaces the first."""
        stack = [(earlier, place) for earlier, place in self._stack if not change.replaces(earlier)]
        stack.append((change, len(self._meeting.stock.trials)))
        comparison = self._compare([change for change, _ in stack])
        self.latest = comparison
        self._stack = stack
        before = in_brief(comparison.before, comparison.amounts)
        entry = Tried(change=comparison.title, before=before, after=in_brief(comparison.after, comparison.amounts))
        self._meeting.minute(entry)
        return comparison

    def drop(self, only_the_last: bool = False) -> str:
        """Gives the changes that were dropped. They stay on the record."""
        kept = self._stack[:-1] if only_the_last else []
        dropped = "; ".join(str(change) for change, _ in self._stack[len(kept) :])
        self.latest = self._compare([change for change, _ in kept]) if kept else None
        self._stack = kept
        return dropped

    def keep(self, reason: str | None) -> Comparison:
        """The entry of the last change names the whole stack, so that is the one that is marked as kept."""
        if self.latest is None:
            raise InputError("Nothing is being tried.", "Type 'try' and a change first.")
        kept = self.latest
        meeting = self._meeting
        changes = [change for change, _ in self._stack]
        state = self._applied(changes)
        for name in self._moved(state, changes):
            state = state.with_entry("answers", name, None)
        for name in {change.subject for change in changes} & state.stock.answers.keys():
            step = asked_aside(meeting.consultation(state), name).trail.step(name)
            owed = REASON_OWED if step.against_evidence else None
            answer = state.stock.answers[name].model_copy(update={"reason": reason or owed})
            state = state.with_entry("answers", name, answer)
        for change in changes:
            if change.adopted:
                adopted = state.stock.model_dump()["adopted"][change.subject] | {"reason": reason}
                state = state.with_entry("adopted", change.subject, AdoptedValue(**adopted))
        _, place = self._stack[-1]
        trials = list(meeting.stock.trials)
        trials[place] = trials[place].model_copy(update={"kept": True, "reason": reason})
        meeting.keep(state.changed(trials=tuple(trials)), kept.title, place)
        self.drop()
        return kept

    def _applied(self, changes: list[Change]) -> State:
        state = self._meeting.state
        # A change of rules goes first, since the rules say which names there are.
        for change in sorted(changes, key=lambda change: change.subject != "rules"):
            state = apply_change(change, state, self._meeting.consultation(state).base, self._text)
        return state

    def _compare(self, changes: list[Change]) -> Comparison:
        meeting = self._meeting
        state = self._applied(changes)
        moved = self._moved(state, changes)
        for name, step in moved.items():
            if step.evidence is not None and not step.against_evidence:  # it followed the evidence, and so does now
                state = state.with_entry("answers", name, None)
        labels = [meeting.consultation().base.questions[name].label or name for name in moved]
        base = meeting.consultation(state).base
        return Comparison(
            title="; ".join(map(str, changes)),
            before=foreseen(meeting),
            after=foreseen(meeting, state),
            reopened=labels,
            in_words="; ".join(change.in_words(base, meeting.stock) for change in changes),
            state=state,
            amounts=Amounts(meeting.stock, state.stock),
        )

    def _moved(self, state: State, changes: list[Change]) -> dict[str, Step]:
        """The answers that have been used, and whose evidence is another in this state."""
        baseline = self._meeting.consultation()
        trial = self._meeting.consultation(state)
        baseline.decide()
        answered_in_both = baseline.analyst_answers.keys() & trial.analyst_answers.keys()
        untouched = answered_in_both - {change.subject for change in changes}
        used = [step for step in baseline.trail.steps if step.kind == "answer" and step.id in untouched]
        return {step.id: step for step in used if _evidence(baseline, step.id) != _evidence(trial, step.id)}


def _evidence(consultation: Consultation, name: str) -> object:
    """What a meeting is shown with this question."""
    question = consultation.base.questions[name]
    aside = asked_aside(consultation, name)
    step = aside.trail.step(name)
    if question.about_data:
        return step.evidence
    findings = [aside.trail.findings.get(analysis) for analysis in analyses_of(question)]
    accounts = [(finding.summary, finding.notes) if finding else None for finding in findings]
    return step.evidence, [check.text for check in step.checks], accounts
