"""The course of an interview: its questions, and the commands that work at every prompt."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lrpexpert.cli.interview import results, screens
from lrpexpert.cli.interview.closing import Closing
from lrpexpert.cli.interview.hints import nearest_command
from lrpexpert.cli.interview.keeping import Keeper
from lrpexpert.cli.interview.prompts import Command, Prompter, decimal, enable_line_editing, read_line, say
from lrpexpert.common.errors import InputError, suggest
from lrpexpert.common.text import show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.firing import Paused
from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.meeting.changes import FORMS, read_change
from lrpexpert.meeting.outlook import Consequences, consequences, foreseen
from lrpexpert.meeting.state import REASON_OWED, Position
from lrpexpert.meeting.trying import Trials
from lrpexpert.report.writers import terminal
from lrpexpert.report.writers.screen_layout import marked, wrap
from lrpexpert.running.consult import make_record
from lrpexpert.stock.model import Answer

if TYPE_CHECKING:
    from lrpexpert.cli.interview.projector.page import Projector


class Quit(Exception):
    """The meeting asked to stop."""


class _Back(Exception):
    """Something was withdrawn, so the interview starts again from where that leaves it."""


class Interview:
    def __init__(self, keeper: Keeper, overlays: list[str], projector: "Projector | None" = None) -> None:
        self.keeper, self.meeting, self.overlays, self.projector = keeper, keeper.meeting, overlays, projector
        self.trials = Trials(self.meeting)
        self._told: set[str] = set()  # the analyses that the last screen put into words
        self._ahead = Consequences()  # of the question that is open
        self._wants_sensitivity = False
        # The prefixes of the older commands keep their meaning, so the newer need more letters.
        commands = {
            "why": Command(self._why),
            "what if": Command(self._what_if),
            "trace": Command(self._trace),
            "sensitivity": Command(self._sensitivity),
            "back": Command(self._back),
            "note": Command(self._note, lambda rest, free: not free),
            "help": Command(lambda _: print(screens.HELP)),
            "quit": Command(self._quit),
            "try": Command(self._try, lambda rest, free: not free or read_change(rest) is not None, 3),
            "keep": Command(self._keep, lambda rest, free: rest.lower().startswith("because") and not free, 2),
            "drop": Command(self._drop, shortest=2),
            "status": Command(self._status, shortest=2),
            "reopen": Command(self._reopen, lambda rest, free: not free, 2),
        }
        self.prompter = Prompter(commands, self._hint)
        self.closing = Closing(keeper, self.prompter)
        enable_line_editing(self._completions)

    def conduct(self) -> None:
        while True:
            self.position: Position = self.meeting.position()
            try:
                if self._take_reason():
                    self._drop_if_open()
                    continue
                if self.position.pending:
                    self._put(self.position, self.position.pending)
                elif not (
                    self.meeting.reopen_an_unknown() or self.closing.take_estimate(self.position) or self._adopt()
                ):
                    return self.closing.offer_record(self.overlays, lambda: self._wants_sensitivity)
                self._drop_if_open()
            except _Back:
                self._told, self.closing.skipped = set(), set()

    def _adopt(self) -> bool:
        consultation = self.meeting.consultation()
        record = make_record(consultation, [])
        if self.projector:
            self.projector.show_result(record)
        return self.closing.adopt(record, consultation.settled)

    def _put(self, position: Position, pending: Paused) -> None:
        question, default = pending.question, screens.suggested(pending)
        self.position, self._ahead = position, consequences(self.meeting, pending)
        if self.projector:
            self.projector.show_question(position, pending, self._ahead)
        print(*screens.question_screen(position, pending, self._ahead, self._told), sep="\n")
        self._told = set(analyses_of(question))
        on_evidence = pending.suggestion.origin == "evidence"

        def parse(reply: str) -> Answer:
            typed, _, reason = reply.partition(" because ")
            # Only a typed answer makes an assumption the analyst's own.
            typed = decimal(typed.strip(" ,")) or (default and (default if on_evidence else "unknown")) or ""
            try:
                value = question.parse(typed)
            except ValueError:
                raise ValueError(f"Type {question.allowed()}; or unknown, why, what if, back or help.") from None
            if isinstance(value, bool):
                value = show(value)
            return Answer(value="unknown" if value is None else value, reason=reason.strip() or None)

        hint = question.allowed() if question.kind in ("number", "years") else "/".join(question.options())
        answer = self.prompter.ask(
            f"{hint}{f' [{default}]' if default else ''} > ", parse, [*question.options(), "unknown"]
        )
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
                self.keeper.enter(
                    "answers", name, Answer(value=answer.value, reason=self.prompter.text("Reason > ", required=True))
                )
                return True
        return False

    def _try(self, rest: str) -> None:
        change = read_change(rest)
        if change is None:
            nearest = self._hint(rest) if rest else None
            return say(
                f"Type {FORMS}." + (f" Did you mean: {nearest}" if nearest and nearest.startswith("try ") else "")
            )
        try:
            self.trials.attempt(change)
        except InputError as fault:
            return say(f"That cannot be tried: {fault.cause} {fault.mend}")
        self.keeper.save()
        self._show_trial()

    def _show_trial(self) -> None:
        """Or the question alone, if there is none."""
        if self.projector:
            self.projector.show_trial(self.trials.latest)
        if self.trials.latest:
            print(*results.trial_screen(self.trials.latest), sep="\n")
        if self.position.pending:
            print(marked(wrap(self.position.pending.suggestion.text), "strong"))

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

    def _status(self, _: str) -> None:
        try:
            record = foreseen(self.meeting)
        except InputError as fault:
            return say(f"The data on the way to the limits have a fault: {fault}")
        print(*results.status_screen(record, self.meeting.stock, bool(self.meeting.position().pending)), sep="\n")

    def _reopenable(self) -> dict[str, str]:
        """The questions that have an answer, and those that no rule asks, each with its line."""
        base, answers = self.position.consultation.base, self.meeting.stock.answers
        asked = {name for rule in base.rules.values() for name in base.questions_of(rule)}
        lines = {name: screens.as_answered(answers[name]) for name in base.questions if name in answers}
        return lines | {
            name: f"optional. {it.text}" for name, it in base.questions.items() if name not in (*asked, *lines)
        }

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

    def _why(self, _: str) -> None:
        if self.position.pending:
            print(*screens.why(self.position, self.position.pending, self._ahead), sep="\n")
        else:
            say(
                "The rules have finished. An estimate gives a method its value; an adopted value becomes the limit in "
                "force, with the rules' own beside it. 'trace' shows how each limit was reached."
            )

    def _what_if(self, _: str) -> None:
        if self.position.pending:
            print(*screens.what_if(self.meeting, self.position, self.position.pending), sep="\n")
        else:
            say("No question is open. 'sensitivity' shows what each other answer would have given.")

    def _trace(self, _: str) -> None:
        print(*terminal.step_lines(self.meeting.position().consultation.trail.steps) or ["Nothing yet."], sep="\n")

    def _sensitivity(self, _: str) -> None:
        from lrpexpert.studies.sensitivity import sensitivity

        self._wants_sensitivity = True
        if self.meeting.position().pending:
            say("The questions that are still open are taken as 'run' would take them.")
        for section in sensitivity(self.meeting.consultation()):
            print(*terminal.section_lines(section), sep="\n")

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
        base, words = self.position.consultation.base, before.replace("=", " = ").split()
        match words:
            case []:
                return [*self.prompter.words, *self.prompter.commands]
            case ["try"]:
                return ["years ", "without ", "rules ", *(f"{name}=" for name in (*base.settings, *base.questions))]
            case ["try", "rules"] | ["b_lim" | "f_lim"]:
                return RULE_SETS
            case ["try", "without"]:
                return [index.name for index in self.meeting.stock.indices]
            case ["try", name, "="] if name in base.settings:
                return base.settings[name].choices
            case ["try", name, "="] if name in base.questions:
                return base.questions[name].options()
            case ["reopen"]:
                return self._reopenable()
        return []
