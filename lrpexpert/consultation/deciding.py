"""A consultation: one stock, taken through one set of rules."""

from collections.abc import Mapping

from lrpexpert.analyses.finding import Origin
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import show
from lrpexpert.consultation.answering import all_supplied
from lrpexpert.consultation.apart import better_apart, seek_apart
from lrpexpert.consultation.firing import RuleFiring
from lrpexpert.consultation.trail import analysis_of
from lrpexpert.consultation.valuing import Valuer, Working
from lrpexpert.engine.loading import rule_set
from lrpexpert.engine.schema import Rule
from lrpexpert.engine.walk import dead_end
from lrpexpert.record import Limit


class Consultation(RuleFiring):
    is_a_trial = False  # a meeting is comparing choices itself, so no caution runs the other choice again

    def decide(self) -> dict[str, Limit]:
        """Fire the rules, if that has not been done. `settled` then has the limits' quantities."""
        if not self.limits:
            apart = better_apart(self)
            if apart:
                seek_apart(self, apart)
            else:
                self.seek(list(self.base.goals()), self.stock)
        for limit in self.base.limits:
            if limit not in self.limits:
                answers = [f"{step.id}: {show(step.value)}" for step in self.trail.steps if step.kind == "answer"]
                raise dead_end(limit, ", ".join(answers))
        return {limit: self.limits[limit] for limit in self.base.limits}

    def limits_if_any(self) -> dict[str, Limit] | None:
        """For a variation that the analyst did not ask for: None where its path needs data that are faulty."""
        try:
            return self.decide()
        except InputError:
            return None

    def awaits_an_answer(self) -> bool:
        return any(limit.status == "needs_answer" for limit in self.limits.values())

    def valued_points(self) -> dict[str, Limit]:
        return {key: self.points[key] for key in self.base.points if key in self.settled.by_rules}

    def would_give(self, rule: Rule, settled: Mapping[str, Working] | None = None) -> Working:
        """What a rule's method gives, whether or not the rule applies."""
        return Valuer(self.base, self.stock, self.trail, settled or self.settled.workings).plain(rule)

    def with_all_error(self, rule: Rule) -> Working:
        """What a rule's method gives, with the widened interval that a run for `values_only` leaves out."""
        return self._valuer.honest(rule)

    def uses(self, *analyses: str) -> bool:
        """Whether a limit comes from our own calculation in one of these analyses."""
        for quantity in self.settled.by_rules.values():
            if quantity.origin == Origin.ESTIMATED and analysis_of(quantity.source) in analyses:
                return True
        return False

    def objection(self, question: str) -> str | None:
        """Why the rules would answer no to this question, if they would. It is asked aside, and enters no trace."""
        if question not in self.base.questions:
            return None
        # What was said or assumed of a supplied estimate is no verdict on our own calculation.
        answers = dict(self.stock.answers)
        if self.stock.estimates and self.analyst_answers.get(question):
            asked = self.base.questions[question]
            if all_supplied(asked, self.base, self.stock, self.base.limits):
                del answers[question]
        aside = self.varied(estimates={}, answers=answers)
        if aside.ask(question, None) is not False:
            return None
        step = aside.trail.step(question)
        grounds = [f"{check.text}." for check in step.checks if not check.passed] or step.details
        who = "analyst answers" if step.origin == "analyst" else "rules answer"
        return " ".join([f'The {who} no to "{step.text}"', *grounds])


def under_rules(consultation: Consultation, name: str) -> Consultation:
    """The same stock under a shipped set, with the answers, estimates and chosen settings that it knows."""
    rules = rule_set(name)
    stock = consultation.stock
    ours = consultation.context.settings.by_name
    our_defaults = consultation.rules.shipped.defaults()
    settings = rules.base.defaults()
    for key in settings.keys() & ours.keys():
        if key in stock.settings or key not in our_defaults or ours[key] != our_defaults[key]:
            settings[key] = ours[key]
    known = {
        "answers": {key: answer for key, answer in stock.answers.items() if key in rules.base.questions},
        "estimates": {key: estimate for key, estimate in stock.estimates.items() if key in rules.base.estimates()},
    }
    return Consultation(stock.model_copy(update=known), rules, consultation.context.under(Settings(settings)))
