"""The end of an interview: the Council's own estimates, the values that it adopts, and the record."""

from contextlib import suppress

from lrpexpert.cli.common import quoted
from lrpexpert.cli.interview import screens, views
from lrpexpert.cli.interview.adoption import Adoption
from lrpexpert.cli.interview.display import Display
from lrpexpert.cli.interview.enquiries import PROJECTION, SENSITIVITY
from lrpexpert.cli.interview.keeping import Keeper
from lrpexpert.cli.interview.opening import at_a_terminal
from lrpexpert.cli.interview.prompts import Prompter, decimal, say
from lrpexpert.common.errors import InputError
from lrpexpert.common.files import write_new
from lrpexpert.common.text import listing, printable
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.validation import adopted_unit_fault, estimate_units
from lrpexpert.engine.terms import as_number
from lrpexpert.meeting.adopting import doubt_of_size, limit_and_rest, not_a_rate, propose, readings_of
from lrpexpert.meeting.amounts import entry_in_words
from lrpexpert.meeting.state import Position
from lrpexpert.record import Limit, Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.writers.screen_layout import width, wrap
from lrpexpert.running.consult import consult
from lrpexpert.stock.model import AdoptedValue, Estimate, Stock
from lrpexpert.stock.saving import unused_name
from lrpexpert.stock.units import standard_unit


class Closing:
    def __init__(self, keeper: Keeper, prompter: Prompter, display: Display, adoption: Adoption) -> None:
        self.keeper = keeper
        self.prompter = prompter
        self.display = display
        self.adoption = adoption
        self.news = ""  # what was last decided, to stand under the result
        self.alternatives: list[str] = []  # those that the present prompt takes by name, and then asks a reason for
        self.skipped: set[str] = set()  # estimates that the meeting does not have

    def _amount(
        self, limit: str, units: list[str], default: str | None, names: list[str]
    ) -> tuple[float, str] | str | None:
        """A positive number and its unit, on one line or two; or one of the names; or None if there is none to give."""

        def unit_of(reply: str) -> str | None:
            if reply == "unknown":
                return None
            unit = standard_unit(reply) if reply else default
            if not unit or (units and unit not in units):
                raise ValueError(f"Type {listing(units, 'or') or 'the unit, such as kg/tow'}.")
            mend = adopted_unit_fault(limit, unit) or (unit != default and not_a_rate(limit, unit))
            if mend and not units:
                raise ValueError(mend)
            return unit

        def parse(reply: str) -> tuple[float, str | None] | str | None:
            if reply in names:
                return reply
            if reply in ("", "unknown", "no"):
                return None
            digits, _, unit = reply.partition(" ")
            value = as_number(decimal(digits))
            if value is None or value <= 0 or unit[:1].isdigit():
                raise ValueError("Type a number above zero with no thousands separator, or Enter for none.")
            return value, unit_of(unit) if unit or len(units) == 1 else None

        amount = self.prompter.ask("Value (Enter for none) > ", parse, ["unknown", "no", *names])
        if not isinstance(amount, tuple):
            return amount
        value, unit = amount
        hint = ""
        if default:
            hint = f" [{default}]"
        elif units:
            hint = f" ({', '.join(units)})"
        unit = unit or self.prompter.ask(f"Unit{hint} > ", unit_of, ["unknown"], free=True)
        return (value, unit) if unit else None

    def take_estimate(self, position: Position) -> bool:
        consultation = position.consultation
        for key, limit in consultation.decide().items():
            wanted = consultation.base.methods[limit.method].estimate if limit.method else None
            if limit.status != "method_only" or wanted is None or wanted.id in self.skipped:
                continue
            print("", "=" * width(), wrap(screens.status_line(position)), "", sep="\n")
            title = consultation.trail.facts.fill(wanted.title)
            say(
                f"{limit_name(key, limit)} is to be {limit.method_title}.",
                f"Does the Council have its own estimate? {title}:",
            )
            amount = self._amount(key, estimate_units(consultation.base, wanted.id), wanted.unit, [])
            if not isinstance(amount, tuple):
                self.skipped.add(wanted.id)
                return True
            estimate = Estimate(value=amount[0], unit=amount[1])
            self.keeper.enter("estimates", wanted.id, estimate)
            source = self.prompter.text("Source > ")
            self.keeper.enter("estimates", wanted.id, estimate.model_copy(update={"source": source}))
            return True
        return False

    def adopt(self, record: Record, consultation: Consultation) -> bool:
        """False once the meeting has no more to adopt."""
        limits = record.limits
        still_open = {key: limit for key, limit in limits.items() if limit.alternatives and not limit.adopted}
        examples = [f"{key} {limit.alternatives[0].rules}" for key, limit in still_open.items()]
        example = next(reversed(examples), "b_lim")
        if limits["b_lim"].previous and not limits["b_lim"].adopted:
            example = "b_lim previous"
        view = views.status(record, consultation.stock, f"The limits for {record.stock.name}")
        ending = f"Does the meeting adopt another value for a limit? Type, say: {example}"
        view.items += views.alternatives(record, consultation.stock)
        self.display.result(view, f"{self.news} {ending}".strip())
        self.news = ""
        key, _, name = self._which_limit(limits).partition(" ")
        if key == "no":
            return False
        others = [other.rules for other in limits[key].alternatives]
        for other in [] if name else limits[key].alternatives:
            say(*(f"On {other.rules}: {text}" for text in other.cautions))
        default_unit = limits[key].unit or ("per year" if key == "f_lim" else None)
        chosen = name or self._amount(key, [], default_unit, others)
        entry = None
        if isinstance(chosen, str):
            proposal = propose(consultation, key, chosen)
            entry = proposal.readings[0]
            say(*(proposal.cautions if name else []))
        elif chosen:
            entry = self._with_measure(consultation, key, AdoptedValue(value=chosen[0], unit=chosen[1]))
        if entry:
            self.news = doubt_of_size(consultation, key, entry)
            self.keeper.enter("adopted", key, entry)
            reason = self.prompter.text("Reason > ", required=True)
            self.keeper.enter("adopted", key, entry.model_copy(update={"reason": reason}))
        return True

    def _with_measure(self, consultation: Consultation, key: str, value: AdoptedValue) -> AdoptedValue | None:
        """Saved without its measure, the value would take that of whatever method the rules choose next year.

        Piped replies cannot be asked. They get the measure of the rules' limit, or else a caution raises the matter.
        """
        try:
            readings = readings_of(consultation, key, value)
        except InputError:  # the unit of the rules' own limit is always taken
            readings = [value]
        if at_a_terminal():
            return self.adoption.which(readings)
        first, *others = readings
        ours = consultation.settled.by_rules.get(key)
        if others and not (ours and ours.measure == first.measure):
            return value
        if first.measure:
            say(f"It is saved as {entry_in_words(first)}.")
        for other in others:
            typed = f"{other.value:.12g} {other.unit} {other.measure}"
            say(f"TAKE CARE: if you meant {entry_in_words(other)}, type: adopt {key} {typed}")
        return first

    def _which_limit(self, limits: dict[str, Limit]) -> str:
        """Its key, which may be followed by the name of an alternative; or 'no'."""
        named = []
        for key, limit in limits.items():
            named += [f"{key} {other.rules}" for other in limit.alternatives]

        def parse(reply: str) -> str:
            words = reply.lower().removeprefix("adopt ").split()
            meant = [choice for choice in named if words and set(words) <= set(choice.split())]
            if reply in (*limits, "yes", "no", "", "unknown"):
                return reply if reply in (*limits, "yes") else "no"
            if len(meant) == 1:
                return meant[0]
            key, _ = limit_and_rest(" ".join(words))
            if key and words[1:]:
                self.prompter.commands["adopt"].run(reply.removeprefix("adopt "))
                return "again"  # an adoption that went through has started the interview afresh
            raise ValueError(f"Type {listing(meant or [*limits, *named, 'no'], 'or')}.")

        self.alternatives = named
        try:
            key = "again"
            while key == "again":
                key = self.prompter.ask("f_lim/b_lim/no [no] > ", parse, [*limits, "yes", "no", "unknown"])
        finally:
            self.alternatives = []
        return self.prompter.choose("Which? f_lim/b_lim > ", [*limits, "no"], "no") if key == "yes" else key

    def offer_record(self, overlays: list[str]) -> None:
        if self.prompter.choose("Write the record? yes/no [yes] > ", ["yes", "no"], "yes") == "yes":
            from lrpexpert.stock.load import load_stock  # the readers are not needed for the first question

            self.keeper.write()
            saved = self.keeper.writer.target
            with self.display.working("Writing the record"):
                record = _record_of(load_stock(saved), overlays)
            path = unused_name(saved.parent, saved.stem, ".json")
            write_new(path.parent, {path.name: f"{record.to_json()}\n".encode()})
            print(printable(f"Wrote the record to {path}"))
            print(printable(f"For a Word report: lrpexpert report {quoted(path)} --format docx"))


def _record_of(stock: Stock, overlays: list[str]) -> Record:
    """With the studies that the meeting looked at, in this sitting or an earlier one."""
    looked_at = {trial.change.partition(", with ")[0] for trial in stock.trials}
    with_sensitivity = SENSITIVITY in looked_at
    if PROJECTION in looked_at:
        # A later answer may have taken away a limit that the stock file's options need. That must not cost the record.
        with suppress(InputError):
            return consult(stock, rules=overlays, sensitivity=with_sensitivity, include=["project"])
    return consult(stock, rules=overlays, sensitivity=with_sensitivity)
