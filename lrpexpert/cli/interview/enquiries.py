"""The room's questions that change no limit: status, why, compare, project, catch and sensitivity.

While a trial is open they are answered for the trial.
"""

from collections.abc import Callable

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
from lrpexpert.stock.scenarios import Scenarios

_AS_SUGGESTED = "if the open questions go as suggested"
PROJECTION = "a projection"  # as they are minuted among the trials
SENSITIVITY = "the sensitivity study"


class Enquiries:
    def __init__(self, keeper: Keeper, trials: Trials, display: Display) -> None:
        self.keeper = keeper
        self.meeting = keeper.meeting
        self.trials = trials
        self.display = display
        self._years: int | None = None  # to project, once the room has asked for a number

    def _titled(self, title: str) -> str:
        if self.trials.latest:
            title += f", with the trial ({self.trials.latest.in_words})"
        if self.display.position.pending:
            title += f", {_AS_SUGGESTED}"
        return title

    def _answer(self, label: str, work: Callable[[], View], ending: str = "") -> None:
        try:
            with self.display.working(label):
                view = work()
        except LrpError as fault:
            reason = f"{fault.cause} {fault.mend}" if isinstance(fault, InputError) else str(fault)
            say(f"{ending} {reason}".strip())
            cause = fault.cause if isinstance(fault, InputError) else reason  # the mend is for the one who types
            self.display.project(View(f"{label}: there is no result", [Item("note", cause)]))
            return
        view.title = self._titled(view.title)
        self.display.show(view, ending)

    def _minute(self, what: str, seen: str) -> None:
        if self.trials.latest:
            what += f", with {self.trials.latest.title}"
        self.meeting.looked_at(what, seen)
        # `run` can repeat the sensitivity study, so a look at that alone is not worth a new file.
        if not what.startswith(SENSITIVITY) or self.keeper.writer.target.exists():
            self.keeper.save()

    def status(self, _: str = "", ending: str = "") -> None:
        def work() -> View:
            state = self.trials.state()
            record = foreseen(self.meeting, state)
            view = views.status(record, state.stock, "Where the stock stands")
            if views.alternatives(record, state.stock):
                view.items.append(Item("note", "Other rule sets give values too: see compare.", is_an_aside=True))
            view.items += views.data_in_use(state.stock)
            return view

        self._answer("Status", work, ending)

    def compare(self, rest: str) -> None:
        limit = limit_and_rest(rest or "b_lim")
        if limit is None:
            return say("Type compare for B_lim, or compare f_lim.")
        key = limit[0]

        def work() -> View:
            from lrpexpert.meeting.comparing import candidates  # NumPy

            consultation = self.meeting.consultation(self.trials.state())
            compared = candidates(consultation, key)
            name = consultation.base.limits[key].title
            self._minute(f"the candidates for {name}", compared.in_brief())
            return views.comparison_of(compared, name)

        self._answer("Comparing the candidates", work)

    def project(self, rest: str) -> None:
        def work() -> View:
            years = catches.read_years(rest) if rest else self._years
            view = self._projection(self.meeting.stock.scenarios, years)
            self._years = years
            return view

        self._answer("Projecting", work)

    def catch(self, rest: str) -> None:
        """A catch is saved with the stock, so that it is in the risk table of the record and the section too."""

        def work() -> View:
            stock = self.meeting.stock
            risk = catches.read_risk(rest, self.meeting.consultation())
            scenarios = stock.scenarios if risk is not None else catches.with_catch(rest, stock)
            return self._projection(scenarios, self._years, risk)

        self._answer("Projecting", work)

    def _projection(self, scenarios: Scenarios, years: int | None, risk: float | None = None) -> View:
        consultation = self.meeting.consultation(self.trials.state())
        view = views.projection(catches.projection(consultation, scenarios, years, risk))
        if scenarios != self.meeting.stock.scenarios:
            self.meeting.keep(self.meeting.state.changed(scenarios=scenarios), "the catch that was added")
        answers = [item.text.rstrip(".") for item in view.items if item.kind == "suggested"]
        rows = [f"{row[0]}: {', '.join(row[1:])}" for row in view.rows]
        self._minute(PROJECTION, ". ".join([*answers, f"{', '.join(view.header[1:])}, under {'; '.join(rows)}"]))
        return view

    def sensitivity(self, _: str) -> None:
        def work() -> View:
            from lrpexpert.studies.sensitivity import sensitivity

            consultation = self.meeting.consultation(self.trials.state())
            sections = sensitivity(consultation)
            self._minute(SENSITIVITY, " ".join(section.paragraphs[0] for section in sections[:2]).rstrip("."))
            return views.sensitivity(sections, consultation.base, consultation.stock)

        self._answer("Sensitivity", work)

    def why(self, _: str) -> None:
        """With every caution, of whatever weight, in full."""
        position = self.display.position
        if position.pending:
            view = View(f"Why ask: {screens.question_text(position, position.pending)}")
            view.items = [Item("note", text) for text in screens.why(position, position.pending)]
        else:
            view = View("Why the limits are what they are")
        try:
            with self.display.working("Gathering the cautions"):
                record = foreseen(self.meeting, self.trials.state()) if self.meeting.stock.has_data() else None
        except InputError:  # the question can still be explained
            record = None
        cautions = [*self.display.ahead.cautions, *self.display.ahead.lesser_cautions] if position.pending else []
        if record:
            cautions += [caution.text for caution in record.cautions]
        if record and not position.pending:
            view.items = views.grounds(record)
        if not view.items:
            view.items = [Item("note", "An estimate gives a method its value. 'trace' shows how each was chosen.")]
        view.cautions = [Item("caution", text) for text in dict.fromkeys(cautions)]
        for item in view.items:
            print(wrap(item.in_full(), "  "))
        for item in view.cautions:
            print(wrap(item.text, "  ! "))
        self.display.project(view)
