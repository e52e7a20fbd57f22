"""The course of an interview: its questions, and the commands that work at every prompt."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lrpexpert.cli.interview import screens, views
from lrpexpert.cli.interview.adoption import Adoption
from lrpexpert.cli.interview.closing import Closing
from lrpexpert.cli.interview.display import Display
from lrpexpert.cli.interview.enquiries import Enquiries
from lrpexpert.cli.interview.hints import nearest_command
from lrpexpert.cli.interview.keeping import Keeper
from lrpexpert.cli.interview.opening import at_a_terminal
from lrpexpert.cli.interview.prompts import Command, Prompter, decimal, enable_line_editing, read_line, say
from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import listing, show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.firing import Paused
from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.meeting.adopting import limit_and_rest, propose, rules_in
from lrpexpert.meeting.amounts import entry_in_words
from lrpexpert.meeting.changes import FORMS, Change, read_change, series_for_a_cv
from lrpexpert.meeting.naming import rule_set_named
from lrpexpert.meeting.outlook import consequences
from lrpexpert.meeting.state import REASON_OWED, Position
from lrpexpert.meeting.trying import Trials
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.writers import terminal
from lrpexpert.report.writers.screen_layout import wrap
from lrpexpert.running.consult import make_record
from lrpexpert.stock.model import Answer

if TYPE_CHECKING:
    from lrpexpert.cli.interview.projector.page import Projector


class Quit(Exception):
    """The meeting asked to stop."""


class _Back(Exception):
    """Something was withdrawn, so the interview starts again from where that leaves it."""


def _unless_free(rest: str, free: bool) -> bool:
    """In a reason or a source, a line that begins with the command's word is only text."""
    return not free


class Interview:
    def __init__(self, keeper: Keeper, overlays: list[str], projector: "Projector | None" = None) -> None:
        self.keeper = keeper
        self.meeting = keeper.meeting
        self.overlays = overlays
        self.display = Display(projector)
        self.trials = Trials(self.meeting)
        enquiries = Enquiries(keeper, self.trials, self.display)
        self.enquiries = enquiries
        self._told: set[str] = set()  # the analyses that the last screen put into words
        # The prefixes of the older commands keep their meaning, so the newer need more letters.
        commands = {
            "why": Command(enquiries.why),
            "what if": Command(self._what_if),
            "trace": Command(self._trace),
            "sensitivity": Command(enquiries.command("Sensitivity", enquiries.sensitivity)),
            "back": Command(self._back),
            "note": Command(self._note, _unless_free),
            "help": Command(lambda _: print(screens.HELP)),
            "quit": Command(self._quit),
            "try": Command(self._try, lambda rest, free: not free or read_change(rest) is not None, 3),
            "keep": Command(self._keep, lambda rest, free: rest.lower().startswith("because") and not free, 2),
            "drop": Command(self._drop, shortest=2),
            "status": Command(enquiries.command("Status", enquiries.status), shortest=2),
            "reopen": Command(self._reopen, _unless_free, 2),
            "adopt": Command(self._adopt, self._is_an_adoption, 4),
            "compare": Command(enquiries.command("Comparing the candidates", enquiries.compare), _unless_free, 4),
            "project": Command(enquiries.command("Projecting", enquiries.project), _unless_free, 4),
            "catch": Command(enquiries.command("Projecting", enquiries.catch), _unless_free, 4),
            "show": Command(self._show, shortest=4),
        }
        self.prompter = Prompter(commands, self._hint)
        self.adoption = Adoption(keeper, self.prompter, self.display)
        self.closing = Closing(keeper, self.prompter, self.display, self.adoption)
        enable_line_editing(self._completions)

    @property
    def position(self) -> Position:
        return self.display.position

    def conduct(self) -> None:
        while True:
            with self.display.working("Weighing the evidence"):
                self.display.position = self.meeting.position()
            try:
                if not self._take_a_step():
                    return self.closing.offer_record(self.overlays)
                self._drop_if_open()
            except _Back:
                self._told = set()
                self.closing.skipped = set()

    def _take_a_step(self) -> bool:
        """False once there is nothing more to ask."""
        if self._take_reason():
            return True
        if self.position.pending:
            self._put(self.position, self.position.pending)
            return True
        if self.meeting.reopen_an_unknown() or self.closing.take_estimate(self.position):
            return True
        consultation = self.meeting.consultation()
        with self.display.working("Working out the status"):
            record = make_record(consultation, [])
        return self.closing.adopt(record, consultation)

    def _put(self, position: Position, pending: Paused) -> None:
        question = pending.question
        default = screens.suggested(pending)
        if default is None and question.assumption_tests and not at_a_terminal():
            # A room is not offered an assumption that fails its tests. Piped replies may count on it, as `run` does.
            default = question.assume
        self.display.position = position
        with self.display.working("Following each answer"):
            self.display.ahead = consequences(self.meeting, pending)
        self.display.question(self._told)
        self._told = set(analyses_of(question))
        on_evidence = pending.suggestion.origin == "evidence"

        def parse(reply: str) -> Answer:
            typed, _, reason = reply.partition(" because ")
            # Only a typed answer makes an assumption the analyst's own.
            typed = decimal(typed.strip(" ,"))
            if default and not typed:
                typed = default if on_evidence else "unknown"
            try:
                value = question.parse(typed)
            except ValueError:
                raise ValueError(f"Type {question.allowed()}; or unknown, why, what if, back or help.") from None
            if isinstance(value, bool):
                value = show(value)
            return Answer(value="unknown" if value is None else value, reason=reason.strip() or None)

        hint = question.allowed() if question.kind in ("number", "years") else "/".join(question.options())
        prompt = f"{hint} [{default}] > " if default else f"{hint} > "
        answer = self.prompter.ask(prompt, parse, [*question.options(), "unknown"])
        if pending.suggestion.evidence is not None and answer.value not in (default, "unknown") and not answer.reason:
            answer = Answer(value=answer.value, reason=REASON_OWED)
        self.keeper.enter("answers", question.id, answer)
        if answer.value == "unknown":
            basis = "on the evidence" if on_evidence else "as an assumption"
            say(f"So {default} stands, {basis}." if default else "What depends on it will need an answer later.")

    def _take_reason(self) -> bool:
        for name, answer in self.meeting.stock.answers.items():
            if answer.reason == REASON_OWED:
                label = self.position.consultation.base.questions[name].label or name
                say(f'That answer to "{label}" is against the evidence. The record will show both.')
                reason = self.prompter.text("Reason > ", required=True)
                self.keeper.enter("answers", name, Answer(value=answer.value, reason=reason))
                return True
        return False

    def _try(self, rest: str) -> None:
        change = read_change(rest)
        if change is None:
            nearest = self._hint(rest) or ""
            hint = f" Did you mean: {nearest}" if nearest.startswith("try ") else ""
            return say(f"Type {FORMS}.{hint}")
        try:
            change = self._settled(change)
            if change is None:
                return
            with self.display.working("Trying it"):
                self.trials.attempt(change)
        except InputError as fault:
            return say(f"That cannot be tried: {fault.cause} {fault.mend}")
        self.keeper.save()
        self._show_trial()

    def _settled(self, change: Change) -> Change | None:
        """With the measure of a limit, or the series of a CV, where the meeting did not say."""
        consultation = self.trials.consultation()
        if change.subject == "cv" and " for " not in change.value:
            return Change("cv", f"{change.value} for {series_for_a_cv(consultation)}")
        if change.subject == "rules":
            return Change("rules", rule_set_named(change.value) or change.value)
        if change.subject not in LIMIT_NAMES:
            return change
        entry = self.adoption.which(propose(consultation, change.subject, change.value).readings)
        return Change(change.subject, entry_in_words(entry), entry) if entry else None

    def _show_trial(self) -> None:
        """Or the question alone, if there is none."""
        comparison = self.trials.latest
        if comparison is None:
            return self.display.remind()
        question = self.position.pending.question if self.position.pending else None
        view = views.trial(comparison, question.id if question else None, analyses_of(question) if question else [])
        ending = "Nothing has changed yet. Type keep, drop, or try another on top."
        if comparison.reopened:
            ending += f" It would reopen {listing(f'{label!r}' for label in comparison.reopened)}."
        self.display.show(view, ending, is_a_trial=True)

    def _is_an_adoption(self, rest: str, free: bool) -> bool:
        """At the last prompt, a bare alternative is an answer to that prompt, which goes on to ask for a reason."""
        words = set(rest.lower().split())
        if sum(words <= set(choice.split()) for choice in self.closing.alternatives) == 1:
            return False
        key, _ = limit_and_rest(rest)
        return not free or bool(key)

    def _adopt(self, rest: str) -> None:
        _, what = limit_and_rest(rest.partition(" because ")[0])
        if self.trials.latest and rules_in(what):  # the room may have seen that set's value under the trial
            return say("A rule set's value depends on what is being tried. First type keep or drop.")
        news = self.adoption.adopt(rest)
        if news is None:
            return
        self._drop_if_open()
        pending = self.position.pending
        if pending is None:
            self.closing.news = news
            raise _Back
        # The question stays open, and where each answer leads has changed.
        self.display.position = self.meeting.position()
        if not self.position.pending or self.position.pending.question.id != pending.question.id:
            self.display.position = self.meeting.position_at(pending.question.id)
        self.display.ahead = consequences(self.meeting, pending)
        self.display.project_question()
        self.enquiries.answer("Status", self.enquiries.status, ending=news)

    def _show(self, _: str) -> None:
        if self.trials.latest:
            return self._show_trial()
        if self.position.pending is None:
            raise _Back
        self.display.question(set())

    def _keep(self, rest: str) -> None:
        try:
            kept = self.trials.keep(rest[len("because") :].strip() or None)
        except InputError as fault:
            return say(str(fault))
        self.keeper.save()
        reopened = f" Reopened, since the evidence has changed: {'; '.join(kept.reopened)}" if kept.reopened else ""
        say(f"Kept: {kept.title}.{reopened}")
        raise _Back

    def _drop(self, _: str) -> None:
        if not self._drop_if_open():
            say("Nothing is being tried.")
        self._show_trial()

    def _drop_if_open(self) -> bool:
        dropped = self.trials.drop()
        if dropped:
            say(f"Not kept: {dropped}.")
        return bool(dropped)

    def _reopenable(self) -> dict[str, str]:
        """The questions that have an answer, and those that no rule asks, each with its line."""
        base = self.position.consultation.base
        answers = self.meeting.stock.answers
        lines = {name: screens.as_answered(answers[name]) for name in base.questions if name in answers}
        for name, question in base.questions.items():
            is_asked = any(name in base.questions_of(rule) for rule in base.rules.values())
            if not is_asked:
                lines.setdefault(name, f"optional. {question.text}")
        return lines

    def _reopen(self, name: str) -> None:
        known = self._reopenable()
        if not name:
            for place, (question, line) in enumerate(known.items(), 1):
                print(wrap(f"{question}: {line}", f"{place:>3}. "))
            if not known:
                return say("There is nothing to reopen.")
            name = self.prompter.ask("Which? (Enter for none) > ", str, list(known))
        name = {str(place): question for place, question in enumerate(known, 1)}.get(name, name)
        if name and name not in known:
            return say(f"'{name}' is not a question that can be reopened. {suggest(name, known, 'Type reopen alone.')}")
        if name:
            self._drop_if_open()
            position = self.meeting.position_at(name)
            assert position.pending is not None
            self._told = set()
            self._put(position, position.pending)
            raise _Back

    def _what_if(self, _: str) -> None:
        if self.position.pending:
            print(*screens.what_if(self.meeting, self.position, self.position.pending.question), sep="\n")
        else:
            say("No question is open. 'sensitivity' shows what each other answer would have given.")

    def _trace(self, _: str) -> None:
        print(*terminal.step_lines(self.meeting.position().consultation.trail.steps) or ["Nothing yet."], sep="\n")

    def _back(self, _: str) -> None:
        if self.trials.latest:
            say(f"Not kept: {self.trials.drop(only_the_last=True)}.")
            return self._show_trial()
        withdrawn = self.meeting.back()
        if withdrawn is None:
            return say("There is nothing to withdraw.")
        self.keeper.save()
        say(f"Withdrew {withdrawn}.")
        raise _Back

    def _note(self, remark: str) -> None:
        remark = remark or read_line("Note > ")
        if remark:
            self.meeting.note(remark)
            self.keeper.save()
            say("Noted.")

    def _quit(self, _: str) -> None:
        raise Quit

    def _hint(self, reply: str) -> str | None:
        return nearest_command(reply, list(self.prompter.commands), self.meeting.stock, self.position.consultation.base)

    def _completions(self, before: str) -> Iterable[str]:
        base = self.position.consultation.base
        match before.replace("=", " = ").split():
            case []:
                return [*self.prompter.words, *self.prompter.commands]
            case ["try"]:
                names = [f"{name}=" for name in ("b_lim", "cv", *base.settings, *base.questions)]
                return ["years ", "without ", "rules ", *names]
            case ["try", "rules"] | ["b_lim" | "f_lim"]:
                return RULE_SETS
            case ["adopt" | "compare"]:
                return [f"{key} " for key in LIMIT_NAMES]
            case ["adopt", _]:
                return ["previous", "none", *RULE_SETS]
            case ["try", "without"]:
                return [index.name for index in self.meeting.stock.indices]
            case ["try", name, "="] if name in base.settings:
                return base.settings[name].choices
            case ["try", name, "="] if name in base.questions:
                return base.questions[name].options()
            case ["reopen"]:
                return self._reopenable()
        return []
