"""The room's questions that change no limit: status, why, compare, project, catch and sensitivity.

While a trial is open they are answered for the trial.
"""

from collections.abc import Callable
from contextlib import suppress

from lrpexpert.cli.interview import screens, views
from lrpexpert.cli.interview.display import Display
from lrpexpert.cli.interview.keeping import Keeper
from lrpexpert.cli.interview.prompts import say
from lrpexpert.cli.interview.views import Item, View
from lrpexpert.common.errors import InputError, LrpError
from lrpexpert.meeting import catches
from lrpexpert.meeting.adopting import limit_and_rest
from lrpexpert.meeting.outlook import foreseen
from lrpexpert.meeting.trying import Trials
from lrpexpert.report.writers.screen_layout import wrap
from lrpexpert.stock.model import Tried
from lrpexpert.stock.scenarios import Scenarios

PROJECTION = "a projection"  # as they are minuted among the trials
SENSITIVITY = "the sensitivity study"


class Enquiries:
    def __init__(self, keeper: Keeper, trials: Trials, display: Display) -> None:
        self.keeper = keeper
        self.meeting = keeper.meeting
        self.trials = trials
        self.display = display
        self._years: int | None = None  # to project, once the room has asked for a number

    def command(self, label: str, work: Callable[[str], View]) -> Callable[[str], None]:
        return lambda rest: self.answer(label, work, rest)

    def answer(self, label: str, work: Callable[[str], View], rest: str = "", ending: str = "") -> None:
        """Show what `work` makes of the rest of the line, or why there is nothing to show."""
        try:
            with self.display.working(label):
                view = work(rest)
        except LrpError as fault:
            reason = f"{fault.cause} {fault.mend}" if isinstance(fault, InputError) else str(fault)
            say(f"{ending} {reason}".strip())
            cause = fault.cause if isinstance(fault, InputError) else reason  # the mend is for the one who types
            self.display.project(View(f"{label}: there is no result", [Item("note", cause)]))
            return
        if self.trials.latest:
            view.title += f", with the trial ({self.trials.latest.in_words})"
        if self.display.position.pending:
            view.title += ", if the open questions go as suggested"
        self.display.show(view, ending)

    def _minute(self, what: str, seen: str) -> None:
        if self.trials.latest:
            what += f", with {self.trials.latest.title}"
        entry = Tried(change=what, after=seen)  # having no `before` tells it from a trial
        if entry not in self.meeting.stock.trials:
            self.meeting.minute(entry)
        # `run` can repeat the sensitivity study, so a look at that alone is not worth a new file.
        if not what.startswith(SENSITIVITY) or self.keeper.writer.target.exists():
            self.keeper.save()

    def status(self, _: str) -> View:
        stock = self.trials.state().stock
        record = foreseen(self.meeting, self.trials.state())
        view = views.status(record, stock, "Where the stock stands")
        if views.alternatives(record, stock):
            view.items.append(Item("note", "Other rule sets give values too: see compare.", is_an_aside=True))
        view.items += views.data_in_use(stock)
        return view

    def compare(self, rest: str) -> View:
        from lrpexpert.meeting import comparing  # NumPy

        key, _ = limit_and_rest(rest or "b_lim")
        if not key:
            raise InputError("Type compare for B_lim, or compare f_lim.")
        consultation = self.trials.consultation()
        compared = comparing.candidates(consultation, key)
        name = consultation.base.limits[key].title
        self._minute(f"the candidates for {name}", compared.in_brief())
        return views.comparison_of(compared, name)

    def project(self, rest: str) -> View:
        years = catches.read_years(rest) if rest else self._years
        view = self._projection(self.meeting.stock.scenarios, years)
        self._years = years
        return view

    def catch(self, rest: str) -> View:
        """A catch is saved with the stock, so that it is in the risk table of the record and the section too."""
        risk = catches.read_risk(rest, self.meeting.consultation())
        if risk is not None:
            return self._projection(self.meeting.stock.scenarios, self._years, risk)
        return self._projection(catches.with_catch(rest, self.meeting.stock), self._years)

    def _projection(self, scenarios: Scenarios, years: int | None, risk: float | None = None) -> View:
        view = views.projection(catches.projection(self.trials.consultation(), scenarios, years, risk))
        if scenarios != self.meeting.stock.scenarios:
            self.meeting.keep(self.meeting.state.changed(scenarios=scenarios), "the catch that was added")
        answers = [item.text.rstrip(".") for item in view.items if item.kind == "suggested"]
        rows = [f"{row[0]}: {', '.join(row[1:])}" for row in view.rows]
        self._minute(PROJECTION, ". ".join([*answers, f"{', '.join(view.header[1:])}, under {'; '.join(rows)}"]))
        return view

    def sensitivity(self, _: str) -> View:
        from lrpexpert.studies.sensitivity import sensitivity

        consultation = self.trials.consultation()
        sections = sensitivity(consultation)
        self._minute(SENSITIVITY, " ".join(section.paragraphs[0] for section in sections[:2]).rstrip("."))
        return views.sensitivity(sections, consultation.base, consultation.stock)

    def why(self, _: str) -> None:
        """With every caution, of whatever weight, in full."""
        position = self.display.position
        record = None
        if self.meeting.stock.has_data():
            # With faulty data, the question can still be explained.
            with suppress(InputError), self.display.working("Gathering the cautions"):
                record = foreseen(self.meeting, self.trials.state())
        cautions = [caution.text for caution in record.cautions] if record else []
        if position.pending:
            view = View(f"Why ask: {screens.question_text(position, position.pending)}")
            view.items = [Item("note", text) for text in screens.why(position, position.pending)]
            cautions = [*self.display.ahead.cautions, *self.display.ahead.lesser_cautions, *cautions]
        else:
            view = View("Why the limits are what they are", views.grounds(record) if record else [])
        if not view.items:
            view.items = [Item("note", "An estimate gives a method its value. 'trace' shows how each was chosen.")]
        view.cautions = [Item("caution", text) for text in dict.fromkeys(cautions)]
        for item in view.items:
            print(wrap(item.in_full(), "  "))
        for item in view.cautions:
            print(wrap(item.text, "  ! "))
        self.display.project(view)
