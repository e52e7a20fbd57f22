"""What other bodies would take, by their rule sets, as candidates for the comparison."""

from dataclasses import replace

from lrpexpert.analyses.finding import Origin
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import sentence_case
from lrpexpert.consultation.cautions import cautions_on
from lrpexpert.consultation.deciding import Consultation, under_rules
from lrpexpert.consultation.valuing import Working
from lrpexpert.engine.chart import method_title
from lrpexpert.engine.opinions import OtherBody
from lrpexpert.engine.schema import Rule
from lrpexpert.studies.candidates import Candidate, safely


def other_bodies(consultation: Consultation) -> list[Candidate]:
    rows = []
    for body in consultation.base.other_bodies.values():
        theirs = under_rules(consultation, body.rules)
        if body.each_method_for:
            rows += _by_each_method(theirs, body)
        else:
            rows += _chosen_points(theirs, body)
    return rows


def _chosen_points(theirs: Consultation, body: OtherBody) -> list[Candidate]:
    theirs.values_only = True
    decided = safely(theirs.decide)
    label = theirs.base.label
    settled = theirs.limits | theirs.points
    rows = []
    for key, goal in theirs.base.goals().items():
        row_id = f"{body.id}_{key}"
        name = f"{label} {goal.title.removeprefix(f'{label} ')}"
        if key in theirs.settled.by_rules:
            doubts = tuple(cautions_on(theirs, key))
            basis = f"{name} is {settled[key].method_title}."
            rows.append(Candidate(row_id, name, theirs.settled.by_rules[key], doubts=doubts, body=label, basis=basis))
        elif key not in body.may_lack:
            refusal = decided if isinstance(decided, CannotEstimate) else _why_none(theirs, key)
            rows.append(Candidate(row_id, name, refusal, body=label))
    return rows


def _why_none(theirs: Consultation, key: str) -> CannotEstimate:
    """A point that no rule settled lacks what B_lim lacks."""
    stopped = (theirs.limits | theirs.points).get(key) or theirs.limits.get("b_lim")
    if stopped and stopped.reasons:
        return CannotEstimate(" ".join(stopped.reasons))
    return CannotEstimate(f"The rules for {theirs.base.label} give none for this stock.")


def _by_each_method(theirs: Consultation, body: OtherBody) -> list[Candidate]:
    rules_by_method: dict[str, list[Rule]] = {}
    for rule in theirs.base.rules.values():
        if rule.limit == body.each_method_for and rule.method:
            rules_by_method.setdefault(rule.method, []).append(rule)
    rows = []
    for rules in rules_by_method.values():
        # A proxy has one rule for SSB and one for an index. Its doubts are those of the series that it uses.
        rule = next((rule for rule in rules if _has_the_data(theirs, rule)), rules[0])
        if not (rule.given and theirs.ask(rule.given, None) == "none"):
            rows += _limit_and_upper(theirs, body, rule)
    return rows


def _has_the_data(theirs: Consultation, rule: Rule) -> bool:
    return not any(theirs.objection(name) for name in rule.conditions if theirs.base.questions[name].about_data)


def _limit_and_upper(theirs: Consultation, body: OtherBody, rule: Rule) -> list[Candidate]:
    working = safely(lambda: theirs.would_give(rule))
    method = rule.method or ""
    doubts: tuple[str, ...] = ()
    if isinstance(working, Working) and working.basis.origin == Origin.SUPPLIED:
        method = method.replace("production", "supplied")
    elif isinstance(working, Working):
        objections = [theirs.objection(name) for name, answer in rule.conditions.items() if answer == "yes"]
        doubts = tuple(filter(None, objections))
    limit = Candidate(
        id=f"{body.id}_limit_{method}",
        name=_name(theirs, "Limit", rule),
        quantity=working.result() if isinstance(working, Working) else working,
        doubts=doubts,
        body=theirs.base.label,
        absence_explained=False,
    )
    if body.upper is None:
        return [limit]
    upper_rule = next(other for other in theirs.base.rules.values() if other.limit == body.upper)
    upper = replace(limit, id=f"{body.id}_upper_{method}", name=_name(theirs, "Upper", upper_rule))
    if isinstance(working, Working):
        quantity = safely(lambda: theirs.would_give(upper_rule, {rule.limit or "": working}).result())
        upper = replace(upper, quantity=quantity)
    return [limit, upper]


def _name(theirs: Consultation, role: str, rule: Rule) -> str:
    return sentence_case(f"{role}: {method_title(theirs.base, rule, theirs.trail.facts)}")
