"""The end of an interview: the Council's own estimates, the values that it adopts, and the record."""

from collections.abc import Callable

from lrpexpert.cli.common import quoted
from lrpexpert.cli.interview import screens
from lrpexpert.cli.interview.keeping import Keeper
from lrpexpert.cli.interview.prompts import Prompter, decimal, say
from lrpexpert.common.files import write_new
from lrpexpert.common.text import listing, printable, rounded
from lrpexpert.consultation.limits import Settled
from lrpexpert.consultation.validation import adopted_fault, adopted_unit_fault, estimate_units
from lrpexpert.engine.terms import as_number
from lrpexpert.meeting.state import Position
from lrpexpert.record import Alternative, Limit, Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.writers import terminal
from lrpexpert.report.writers.screen_layout import heading, width
from lrpexpert.running.consult import consult
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import AdoptedValue, Estimate
from lrpexpert.stock.saving import unused_name
from lrpexpert.stock.units import standard_unit


class Closing:
    def __init__(self, keeper: Keeper, prompter: Prompter) -> None:
        self.keeper, self.prompter = keeper, prompter
        self.skipped: set[str] = set()  # estimates that the meeting does not have

    def _amount(
        self, limit: str, units: list[str], default: str | None, names: list[str]
    ) -> tuple[float, str] | str | None:
        """A positive number and its unit, on one line or two; or one of the names; or None if there is none to give."""

        def unit_of(reply: str) -> str:
            unit = standard_unit(reply) if reply else default
            if not unit or (units and unit not in units):
                raise ValueError(f"Type {listing(units, 'or') or 'the unit, such as kg/tow'}.")
            mend = None if units else adopted_unit_fault(limit, unit)
            if not (mend or units) and limit == "f_lim" and unit not in (default, "per year") and " per " not in unit:
                mend = "F_lim is a rate: type 'per year', or a catch per index unit, such as 'kt per kg/tow'."
            if mend:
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
        hint = ""
        if default:
            hint = f" [{default}]"
        elif units:
            hint = f" ({', '.join(units)})"
        unit = amount[1] or self.prompter.ask(
            f"Unit{hint} > ", lambda r: None if r == "unknown" else unit_of(r), ["unknown"], free=True
        )
        return None if unit is None else (amount[0], unit)

    def take_estimate(self, position: Position) -> bool:
        consultation = position.consultation
        for key, limit in consultation.decide().items():
            wanted = consultation.base.methods[limit.method].estimate if limit.method else None
            if limit.status != "method_only" or wanted is None or wanted.id in self.skipped:
                continue
            print("", "=" * width(), screens.status_line(position), "", sep="\n")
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
            self.keeper.enter(
                "estimates", wanted.id, estimate.model_copy(update={"source": self.prompter.text("Source > ")})
            )
            return True
        return False

    def adopt(self, record: Record, settled: Settled) -> bool:
        """False once the meeting has no more to adopt."""
        limits = record.limits
        print(heading(record.stock.name, "="), *terminal.caution_lines(record.cautions), "", sep="\n")
        print(*terminal.result_lines(record), "", sep="\n")
        examples = [f"{key} {limit.alternatives[0].rules}" for key, limit in limits.items() if limit.alternatives]
        by_name = f" To adopt an alternative, type its limit and its name, as in: {examples[-1]}" if examples else ""
        say(f"Does the meeting adopt another value for a limit?{by_name}")
        key, _, name = self._which_limit(limits).partition(" ")
        if key == "no":
            return False
        others = {it.rules: it for it in limits[key].alternatives}
        for other in [] if name else others.values():
            say(*(f"On {other.rules}: {text}" for text in other.cautions))
        chosen = name or self._amount(
            key, [], limits[key].unit or ("per year" if key == "f_lim" else None), list(others)
        )
        if chosen:
            value = (
                _as_adopted(others[chosen])
                if isinstance(chosen, str)
                else _with_measure(settled, key, AdoptedValue(value=chosen[0], unit=chosen[1]), limits[key])
            )
            self.keeper.enter("adopted", key, value)
            say(*(others[name].cautions if name else []))
            reason = self.prompter.text("Reason > ", required=True)
            self.keeper.enter("adopted", key, value.model_copy(update={"reason": reason}))
        return True

    def _which_limit(self, limits: dict[str, Limit]) -> str:
        """Its key, which may be followed by the name of an alternative; or 'no'."""
        named = [f"{key} {it.rules}" for key, limit in limits.items() for it in limit.alternatives]

        def parse(reply: str) -> str:
            words = reply.lower().removeprefix("adopt ").split()
            meant = [it for it in named if words and set(words) <= set(it.split())]
            if reply in (*limits, "yes", "no", "", "unknown"):
                return reply if reply in (*limits, "yes") else "no"
            if len(meant) != 1:
                raise ValueError(f"Type {listing(meant or [*limits, *named, 'no'], 'or')}.")
            return meant[0]

        key = self.prompter.ask("f_lim/b_lim/no [no] > ", parse, [*limits, "yes", "no", "unknown"])
        return self.prompter.choose("Which? f_lim/b_lim > ", [*limits, "no"], "no") if key == "yes" else key

    def offer_record(self, overlays: list[str], with_sensitivity: Callable[[], bool]) -> None:
        if self.prompter.choose("Write the record? yes/no [yes] > ", ["yes", "no"], "yes") == "yes":
            from lrpexpert.stock.load import load_stock  # the readers are not needed for the first question

            self.keeper.write()
            saved = self.keeper.writer.target
            record = consult(load_stock(saved), rules=overlays, sensitivity=with_sensitivity())
            path = unused_name(saved.parent, saved.stem, ".json")
            write_new(path.parent, {path.name: f"{record.to_json()}\n".encode()})
            print(printable(f"Wrote the record to {path}"))
            print(printable(f"For a Word report: lrpexpert report {quoted(path)} --format docx"))


def _with_measure(settled: Settled, key: str, value: AdoptedValue, shown: Limit) -> AdoptedValue:
    """Saved without its measure, the value would take that of whatever method the rules choose next year.

    Where it could be one of several, and none is that of the limit on the screen, it is left for a caution to raise.
    """
    measures = settled.possible_measures(key, value)
    if not measures or (measures[1:] and measures[0].words != shown.measure):
        return value
    stated = value.model_copy(update={"measure": measures[0].value})
    if adopted_fault(key, stated):
        return value
    say(f"It is saved as a measure of {measures[0].words}. If it is not, change its 'measure' in the file.")
    return stated


def _as_adopted(alternative: Alternative) -> AdoptedValue:
    """The meeting adopts the figure that it was shown."""
    return AdoptedValue(
        value=rounded(alternative.value),
        unit=alternative.unit,
        measure=Measure.in_record(alternative.measure).value,
        source=f"{alternative.title} (another approach: {alternative.label})",
    )
