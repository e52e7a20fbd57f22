"""The course of an interview: the questions, the Council's own estimates, adopted values and the record."""

import sys
from collections.abc import Callable
from pathlib import Path

from lrpexpert.cli.interview import screens
from lrpexpert.cli.interview.prompts import Prompter, decimal, read_line, say
from lrpexpert.common.errors import InputError
from lrpexpert.common.files import write_new
from lrpexpert.common.text import listing, printable, show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.cautions import raise_cautions
from lrpexpert.consultation.deciding import Paused
from lrpexpert.consultation.meeting import Meeting, Position
from lrpexpert.consultation.validation import adopted_unit_fault, estimate_units
from lrpexpert.engine.terms import as_number
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.writers import terminal
from lrpexpert.report.writers.screen_layout import heading, width
from lrpexpert.running.consult import consult
from lrpexpert.stock.model import AdoptedValue, Answer, Estimate
from lrpexpert.stock.saving import StockWriter, unused_name
from lrpexpert.stock.units import standard_unit

# Saved with an answer against the evidence, so that a sitting that stops before the reason asks for it on resuming.
_REASON_OWED = "(none given yet)"


class Quit(Exception):
    """The meeting asked to stop."""


class _Back(Exception):
    """Something was withdrawn, so the interview starts again from where that leaves it."""


class Interview:
    def __init__(self, meeting: Meeting, writer: StockWriter, rules: list[str] | None) -> None:
        self.meeting, self.writer, self.rules = meeting, writer, rules
        self._drawn: set[str] = set()
        self._skipped: set[str] = set()  # estimates that the meeting does not have
        self._wants_sensitivity = False
        self._unsaved = False  # something has been said that the file does not hold
        commands: dict[str, Callable[[str], None]] = {
            "why": self._why,
            "what if": self._what_if,
            "trace": self._trace,
            "sensitivity": self._sensitivity,
            "back": self._back,
            "note": self._note,
            "help": lambda _: print(screens.HELP),
            "quit": self._quit,
        }
        self.prompter = Prompter(commands)

    def conduct(self) -> None:
        while True:
            self.position: Position = self.meeting.position()
            try:
                if self._take_reason():
                    continue
                if self.position.pending:
                    self._put(self.position.pending)
                elif not self.meeting.reopen() and not self._take_estimate() and not self._adopt():
                    return self._offer_record()
            except _Back:
                self._drawn, self._skipped = set(), set()

    def save_what_is_owed(self) -> None:
        """The last try, at the end. If that fails too, the answers go to the screen, from where they can be copied."""
        if not self._unsaved:
            return
        try:
            self._write()
        except InputError:
            lines = printable(self.writer.said(self.meeting.stock))
            print(f"\nThese were NOT all saved. Copy them into the stock file:\n\n{lines}", file=sys.stderr)
            raise

    def _save(self) -> None:
        """A file that is open elsewhere, or a full disk, does not end the meeting."""
        try:
            self._write()
        except InputError as error:
            print(printable(f"NOT SAVED. {error}"))
            say("The meeting can go on. Saving is tried again after each answer, and at the end.")

    def _write(self) -> None:
        before = self.writer.target
        self._unsaved = True
        self.writer.save(self.meeting.stock)
        self._unsaved = False
        if self.writer.target != before:
            print(printable(f"{before} has changed on disk, so it is left alone. Saving to {self.writer.target}"))

    def _enter(self, part: str, name: str, entry: object) -> None:
        self.meeting.enter(part, name, entry)
        self._save()

    def _put(self, pending: Paused) -> None:
        question, default = pending.question, screens.suggested(pending)
        print(*screens.question_screen(self.position, pending, self._drawn), sep="\n")
        self._drawn = set(analyses_of(question))
        words = [*question.options(), "unknown"]

        def parse(reply: str) -> Answer:
            typed, _, reason = reply.partition(" because ")
            typed = decimal(typed.strip(" ,")) or default or ""
            try:
                value = question.parse(typed)
            except ValueError:
                raise ValueError(f"Type {question.allowed()}; or unknown, why, what if, back or help.") from None
            if isinstance(value, bool):
                value = show(value)
            return Answer(value="unknown" if value is None else value, reason=reason.strip() or None)

        hint = "/".join(question.options()) or question.allowed()
        if default:
            hint += f" [{default}]"
        answer = self.prompter.ask(f"{hint} > ", parse, words)
        if pending.suggestion.evidence is not None and answer.value not in (default, "unknown") and not answer.reason:
            answer = Answer(value=answer.value, reason=_REASON_OWED)
        self._enter("answers", question.id, answer)
        if answer.value == "unknown":
            basis = "the evidence" if pending.suggestion.origin == "evidence" else "assumption"
            say(f"So {default} stands, by {basis}." if default else "What depends on it will need an answer later.")

    def _take_reason(self) -> bool:
        for name, answer in self.meeting.stock.answers.items():
            if answer.reason == _REASON_OWED:
                label = self.position.consultation.base.questions[name].label or name
                say(f'That answer to "{label}" is against the evidence. The record will show both.')
                self._enter(
                    "answers", name, Answer(value=answer.value, reason=self.prompter.text("Reason > ", required=True))
                )
                return True
        return False

    def _amount(self, limit: str, units: list[str], default: str | None) -> tuple[float, str] | None:
        """A positive number and its unit, on one line or two; None if the meeting has none to give."""

        def unit_of(reply: str) -> str:
            unit = standard_unit(reply) if reply else default
            if not unit or (units and unit not in units):
                raise ValueError(f"Type {listing(units, 'or') or 'the unit, such as kg/tow'}.")
            mend = None if units else adopted_unit_fault(limit, unit)
            if mend:
                raise ValueError(mend)
            return unit

        def parse(reply: str) -> tuple[float, str | None] | None:
            if reply in ("", "unknown", "no"):
                return None
            digits, _, unit = reply.partition(" ")
            value = as_number(decimal(digits))
            if value is None or value <= 0 or unit[:1].isdigit():
                raise ValueError("Type a number above zero with no thousands separator, or Enter for none.")
            return value, unit_of(unit) if unit or len(units) == 1 else None

        amount = self.prompter.ask("Value (Enter for none) > ", parse, ["unknown", "no"])
        if amount is None:
            return None
        hint = ""
        if default:
            hint = f" [{default}]"
        elif units:
            hint = f" ({', '.join(units)})"
        unit = amount[1] or self.prompter.ask(
            f"Unit{hint} > ", lambda r: None if r == "unknown" else unit_of(r), ["unknown"], free=True
        )
        return None if unit is None else (amount[0], unit)

    def _take_estimate(self) -> bool:
        consultation = self.position.consultation
        for key, limit in consultation.decide().items():
            wanted = consultation.base.methods[limit.method].estimate if limit.method else None
            if limit.status != "method_only" or wanted is None or wanted.id in self._skipped:
                continue
            print("", "=" * width(), screens.status_line(self.position), "", sep="\n")
            title = consultation.trail.facts.fill(wanted.title)
            say(
                f"{LIMIT_NAMES[key]} is to be {limit.method_title}.",
                f"Does the Council have its own estimate? {title}:",
            )
            amount = self._amount(key, estimate_units(consultation.base, wanted.id), wanted.unit)
            if amount is None:
                self._skipped.add(wanted.id)
                return True
            estimate = Estimate(value=amount[0], unit=amount[1])
            self._enter("estimates", wanted.id, estimate)
            self._enter("estimates", wanted.id, estimate.model_copy(update={"source": self.prompter.text("Source > ")}))
            return True
        return False

    def _adopt(self) -> bool:
        consultation = self.meeting.consultation()
        limits = consultation.decide()
        print(heading(self.meeting.stock.name, "="), *terminal.limit_lines(limits), sep="\n")
        print(*terminal.caution_lines(raise_cautions(consultation)), "", sep="\n")
        say("Does the meeting adopt another value for a limit?")
        key = self.prompter.choose("f_lim/b_lim/no [no] > ", [*limits, "yes", "no"], "no")
        if key == "yes":
            key = self.prompter.choose("Which? f_lim/b_lim > ", [*limits, "no"], "no")
        if key == "no":
            return False
        amount = self._amount(key, [], limits[key].unit or ("per year" if key == "f_lim" else None))
        if amount:
            self._enter("adopted", key, AdoptedValue(value=amount[0], unit=amount[1]))
            reason = self.prompter.text("Reason > ", required=True)
            self._enter("adopted", key, AdoptedValue(value=amount[0], unit=amount[1], reason=reason))
        return True

    def _offer_record(self) -> None:
        if self.prompter.choose("Write the record? yes/no [yes] > ", ["yes", "no"], "yes") == "yes":
            from lrpexpert.stock.load import load_stock  # the readers are not needed for the first question

            self._write()
            saved = self.writer.target
            record = consult(load_stock(saved), rules=self.rules, sensitivity=self._wants_sensitivity)
            path = unused_name(saved.parent, saved.stem, ".json")
            write_new(path.parent, {path.name: f"{record.to_json()}\n".encode()})
            print(printable(f"Wrote the record to {path}"))
            print(printable(f"For a Word report: lrpexpert report {quoted(path)} --format docx"))

    def _why(self, _: str) -> None:
        if self.position.pending:
            print(*screens.why(self.position, self.position.pending), sep="\n")
        else:
            say(
                "The rules have finished. An estimate gives a method its value; an adopted value becomes the limit in "
                "force, with the rules' own beside it. 'trace' shows how each limit was reached."
            )

    def _what_if(self, rest: str) -> None:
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
        withdrawn = self.meeting.back()
        if withdrawn is None:
            return say("There is nothing to withdraw.")
        self._save()
        say(f"Withdrew {withdrawn}.")
        raise _Back

    def _note(self, remark: str) -> None:
        remark = remark or read_line("Note > ")
        if remark:
            self.meeting.note(remark)
            self._save()
            say("Noted.")

    def _quit(self, _: str) -> None:
        raise Quit


def quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
