"""What ICES and Canada would take, by the rule sets `ices` and `dfo`, as candidates for the comparison."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from lrpexpert.analyses.finding import Origin
from lrpexpert.analyses.refusals import Outcome
from lrpexpert.common.errors import CannotEstimate, InputError
from lrpexpert.common.text import sentence_case
from lrpexpert.consultation.alternatives import under_rules
from lrpexpert.consultation.cautions import cautions_on
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.valuing import Working
from lrpexpert.engine.chart import method_title
from lrpexpert.engine.schema import Rule
from lrpexpert.studies.candidates import Candidate, safely


def other_bodies(consultation: Consultation) -> list[Candidate]:
    return [*_canada(under_rules(consultation, "dfo")), *_ices(under_rules(consultation, "ices"))]


def _ices(theirs: Consultation) -> Iterator[Candidate]:
    """The points that its rules choose."""
    theirs.values_only, fault = True, None
    try:
        theirs.decide()
    except InputError as error:
        fault = f"{error.cause} {error.mend}".strip()
    for key, goal in theirs.base.goals().items():
        limit, result = (theirs.limits | theirs.points).get(key), theirs.settled.by_rules.get(key)
        name = f"ICES {goal.title.removeprefix('ICES ')}"
        if result and limit:
            doubts = tuple(cautions_on(theirs, key))
            basis = f"{name} is {limit.method_title}."
            yield Candidate(f"ices_{key}", name, str(result.measure), result, doubts=doubts, body="ICES", basis=basis)
        elif key != "b_trigger":  # only a production model has one
            stopped = limit or theirs.limits.get("b_lim")
            why = fault or (stopped and " ".join(stopped.reasons)) or "The rules for ICES give none for this stock."
            yield Candidate(f"ices_{key}", name, goal.measures[0], CannotEstimate(why), body="ICES")


def _canada(theirs: Consultation) -> Iterator[Candidate]:
    """What each of its methods for B_lim would give, whichever it prefers, with the upper reference beside it."""
    base = theirs.base
    upper = next(rule for rule in base.rules.values() if rule.limit == "b_upper")
    by_method: dict[str, list[Rule]] = {}
    for rule in base.rules.values():
        if rule.limit == "b_lim" and rule.method:
            by_method.setdefault(rule.method, []).append(rule)
    for method, rules in by_method.items():
        # A proxy has one rule for SSB and one for an index. Its doubts are those of the series that it uses.
        rule = next((it for it in rules if _has_the_data(theirs, it)), rules[0])
        if rule.given and theirs.ask(rule.given, None) == "none":
            continue
        lower = safely(partial(theirs.would_give, rule))
        supplied = isinstance(lower, Working) and lower.basis.origin == Origin.SUPPLIED
        key = method.replace("production", "supplied") if supplied else method
        yield _canadian(
            theirs, f"canada_limit_{key}", f"Limit: {method_title(base, rule, theirs.trail.facts)}", rule, lower
        )
        higher = theirs.would_give(upper, {"b_lim": lower}) if isinstance(lower, Working) else lower
        name = f"Upper: {method_title(base, upper, theirs.trail.facts)}"
        yield _canadian(theirs, f"canada_upper_{key}", name, rule, higher)


def _has_the_data(theirs: Consultation, rule: Rule) -> bool:
    return not any(theirs.objection(name) for name in rule.conditions if theirs.base.questions[name].about_data)


def _canadian(theirs: Consultation, key: str, name: str, rule: Rule, result: Working | CannotEstimate) -> Candidate:
    found: Outcome = result.result() if isinstance(result, Working) else result
    candidate = Candidate(key, sentence_case(name), "ssb", found, body="Canada")
    if not isinstance(result, Working):
        return candidate
    asked = [
        name for name, wanted in rule.conditions.items() if wanted == "yes" and result.basis.origin != Origin.SUPPLIED
    ]
    doubts = tuple(filter(None, map(theirs.objection, asked)))
    return replace(candidate, measure=str(result.basis.measure), doubts=doubts)
