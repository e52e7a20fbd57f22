"""What the limits are and where they come from. The plan follows the decision: kept, estimated, or none."""

import re
from collections.abc import Callable, Iterator, Sequence

from lrpexpert.common.text import listing, percent
from lrpexpert.record import Adopted, Alternative, Limit
from lrpexpert.record.consultation import LIMIT_NAMES, alternatives_for_readers
from lrpexpert.report.in_force import value_in_force
from lrpexpert.report.section import bases
from lrpexpert.report.section.amounts import count_text, with_dashes
from lrpexpert.report.section.telling import Telling, as_clause, bracketed, joined, listed
from lrpexpert.report.section.templates import filled, names_in
from lrpexpert.report.section.tracks import AREA, INDEX, MEAN_F
from lrpexpert.report.typesetting import Text, typeset, verbatim
from lrpexpert.report.wording import B_FIRST, change_from_previous, keeps_its_definition

_Plan = Callable[[Telling, list[str]], Iterator[Text]]
_SHARE = re.compile(r"[\d.]+(%| times)")


def of_limits(telling: Telling) -> Iterator[Text]:
    """B_lim comes first. Limits that were decided in the same way are told together."""
    keys_by_plan: dict[_Plan, list[str]] = {}
    for key in B_FIRST:
        limit = telling.record.limits[key]
        plan: _Plan = _estimated
        if limit.adopted:
            plan = _kept
        elif limit.value is None:
            plan = _lacking
        keys_by_plan.setdefault(plan, []).append(key)
    for plan, keys in keys_by_plan.items():
        yield from plan(telling, keys)


def of_rules(telling: Telling) -> Iterator[Text]:
    """The default rules go without saying."""
    record = telling.record
    rules = record.rule_set
    if record.provenance.overlay_changes:
        yield telling.say("rules_changed", rules=rules.title)
    gives_a_limit = any(limit.value is not None and not limit.adopted for limit in record.limits.values())
    if rules.name in telling.wording.rule_sets and not (gives_a_limit or record.points):
        return  # nothing on the page comes from those methods
    if rules.name in telling.wording.rule_sets:
        yield filled(telling.wording.rule_sets[rules.name])
        return
    if not record.provenance.overlay_changes and (rules.caveat or telling.wording.is_reworded("rules")):
        yield telling.say("rules", rules=rules.title)
    yield typeset(rules.caveat)


def _ages(telling: Telling, ages: Sequence[int] | None) -> Text:
    if not ages:
        return ()
    first, last = ages
    if first == last:
        return telling.say("age", age=str(first))
    return telling.say("ages", first=str(first), last=str(last))


def _with_measure(telling: Telling, key: str, amount: str, measure: str | None) -> Text:
    """As in '21,100 t of total biomass'. An F speaks for itself."""
    if key == "f_lim" or measure is None:
        return typeset(amount)
    if measure == AREA:
        return telling.say("amount_of_area", amount=amount)
    if measure != INDEX:
        return telling.say("amount_of", amount=amount, measure=measure)
    survey = telling.biomass.survey if telling.biomass and telling.biomass.against_limit else None
    has_a_unit = " " in amount
    return telling.say(
        "amount_in" if has_a_unit else "amount_on_the_scale", amount=amount, index=bases.index_name(telling, survey)
    )


# Limits that the Council has adopted.


def _kept(telling: Telling, keys: list[str]) -> Iterator[Text]:
    limits = telling.record.limits
    if _are_one_decision(telling, keys):
        values = [telling.say("set_at", name=telling.name(key), value=_decided(telling, key)) for key in keys]
        yield telling.say(_verb(limits["b_lim"]), limits=joined(values, ", and ") + _because(telling, limits["b_lim"]))
        yield _reason(telling, limits["b_lim"])
    else:
        for key in keys:
            yield _decision(telling, key)
            if _verb(limits[key]) != "retained":
                yield _change(telling, limits[key])
            yield _reason(telling, limits[key])
    without_estimate = [key for key in keys if not _has_a_like_estimate(limits[key])]
    if without_estimate:
        names = listing((telling.name(key) for key in without_estimate), "or")
        finding = _finding(telling, without_estimate)
        yield finding
        yield telling.say("so_no_new_estimate" if finding else "no_new_estimate", names=names)
    sentence = "new_estimate"
    for key in keys:
        if key not in without_estimate:
            yield _new_estimate(telling, key, sentence)
            sentence = "second_new_estimate"


def _has_a_like_estimate(limit: Limit) -> bool:
    """Beside an adopted SSB, a figure on the scale of a survey would only mislead."""
    return limit.value is not None and _adopted(limit).measure in (None, limit.measure)


def _adopted(limit: Limit) -> Adopted:
    assert limit.adopted is not None
    return limit.adopted


def _verb(limit: Limit) -> str:
    is_unchanged = limit.previous is not None and change_from_previous(limit)[0] == "same"
    return "retained" if is_unchanged else "adopted"


def _are_one_decision(telling: Telling, keys: list[str]) -> bool:
    """Whether both limits can share a sentence, with nothing to say of one alone."""
    if len(keys) < 2 or telling.wording.is_reworded("limit_adopted"):
        return False
    limits = [telling.record.limits[key] for key in keys]
    if any(_adopted(limit).definition or (limit.previous and _verb(limit) == "adopted") for limit in limits):
        return False
    return len({(_verb(limit), _adopted(limit).reason) for limit in limits}) == 1


def _decided(telling: Telling, key: str) -> Text:
    """The value, with its ages, its interval and its source."""
    adopted = _adopted(telling.record.limits[key])
    value = typeset(telling.amounts.decided(adopted))
    if not adopted.definition:  # which names the measure
        value = _with_measure(telling, key, telling.amounts.decided(adopted), adopted.measure)
    ages = None
    if adopted.measure == MEAN_F:
        ages = (telling.record.data.get("at_age") or {}).get("fbar_ages")
    source = as_clause(adopted.source) if adopted.source else ()
    return value + bracketed(_ages(telling, ages), telling.interval(adopted.interval, adopted.unit), source)


def _decision(telling: Telling, key: str) -> Text:
    limit = telling.record.limits[key]
    adopted = _adopted(limit)
    name = telling.name(key)
    if telling.wording.is_reworded("limit_adopted"):
        measure = adopted.measure or "measure not stated"
        return telling.say("limit_adopted", name=name, value=telling.amounts.decided(adopted), measure=measure)
    value = _decided(telling, key) + _because(telling, limit)
    if adopted.definition:
        return telling.say("defined", name=name, definition=verbatim(with_dashes(adopted.definition)), value=value)
    return telling.say(_verb(limit), limits=telling.say("set_at", name=name, value=value))


def _because(telling: Telling, limit: Limit) -> Text:
    """A reason that was typed after "because" runs on from the decision."""
    reason = _adopted(limit).reason or ""
    is_reworded = telling.wording.is_reworded("limit_adopted") or telling.wording.is_reworded("adopted_reason")
    if is_reworded or not reason[:1].islower():
        return ()
    return telling.say("because", reason=as_clause(reason))


def _reason(telling: Telling, limit: Limit) -> Text:
    reason = " ".join((_adopted(limit).reason or "").split())
    if not reason or _because(telling, limit):
        return ()
    if not reason.endswith((".", "!", "?")):
        reason += "."
    return telling.say("adopted_reason", reason=verbatim(reason))


def _new_estimate(telling: Telling, key: str, sentence: str) -> Text:
    """What the rules give beside an adopted value."""
    limit = telling.record.limits[key]
    assert limit.value is not None
    value = _in_its_measure(telling, limit.value, limit.unit, limit.measure, _adopted(limit).measure)
    value += bracketed(telling.say("is_poorly_known") if limit.poorly_known else (), _interval(telling, key))
    method = _method(telling, limit.method, limit.method_title)
    return telling.say(sentence, name=telling.name(key), method=method, value=value)


def _in_its_measure(telling: Telling, value: float, unit: str | None, measure: str | None, usual: str | None) -> Text:
    """The measure is named only if it is not the usual one."""
    amount = telling.amounts.text(value, unit)
    if measure is None or measure == usual:
        return typeset(amount)
    return telling.say("amount_in_another_measure", amount=amount, measure=measure)


def _method(telling: Telling, method: str | None, title: str | None) -> str:
    """What completes "taken as"."""
    title = telling.wording.titles.get(method or "") or title or ""
    return re.sub(r"(?<=the )\d(?= lowest)", lambda digit: count_text(int(digit[0])), title)


def _change(telling: Telling, limit: Limit) -> Text:
    if limit.previous is None:
        return ()
    change, size = change_from_previous(limit)
    if keeps_its_definition(limit) and change in ("up", "down"):
        return telling.say("definition_kept", previous=telling.amounts.decided(limit.previous))
    return telling.say(f"previous_{change}", previous=telling.amounts.decided(limit.previous), change=size)


# Limits that the rules give.


def _estimated(telling: Telling, keys: list[str]) -> Iterator[Text]:
    limits = telling.record.limits
    sources = [bases.source_of(telling, key) for key in keys]
    assumptions = [_assumed(telling, key) for key in keys]
    has_one_source = len(keys) == 2 and bool(sources[0]) and sources[0] == sources[1]
    assume_alike = len(keys) == 2 and bool(assumptions[0]) and assumptions[0] == assumptions[1]
    both_poorly_known = _both_poorly_known(telling, keys)
    if has_one_source:
        yield telling.say("both_come_from", source=sources[0])
    for key, source, assumption in zip(keys, sources, assumptions, strict=True):
        yield _estimate(telling, key)
        yield _change(telling, limits[key])
        if limits[key].poorly_known and not both_poorly_known:
            yield telling.interval(limits[key].interval, limits[key].unit, "poorly_known")
        if source and not has_one_source:
            yield telling.say("comes_from", source=source)
        yield _grounds(telling, key)
        if key == "b_lim":
            yield from bases.on_the_peak(telling)
        if assumption is None:
            yield telling.say("other_assumption", name=telling.name(key))
        elif assumption and not assume_alike:
            yield telling.say("assumption", name=telling.name(key), assumption=assumption)
    yield both_poorly_known
    if assume_alike:
        yield telling.say("both_assume", assumption=assumptions[0] or "")
    # A bare value must not pass for a well-known one.
    bare = [key for key in keys if limits[key].status != "provisional" and not _interval(telling, key)]
    if len(bare) == 2:
        yield telling.say("neither_has_an_interval")
    elif bare:
        yield telling.say("has_no_interval", name=telling.name(bare[0]))


def _both_poorly_known(telling: Telling, keys: list[str]) -> Text:
    """Empty unless each has a wide interval with both its ends."""
    ends = []
    level = 0.0
    for key in keys:
        limit = telling.record.limits[key]
        interval = limit.interval
        if limit.poorly_known and interval and interval.lower and interval.upper and not interval.leaves_out:
            ends.append(telling.ends(interval.lower, interval.upper, limit.unit))
            level = interval.level
    if len(ends) < 2 or telling.wording.is_reworded("poorly_known"):
        return ()
    return telling.say("both_poorly_known", level=percent(level), b_ends=ends[0], f_ends=ends[1])


def _interval(telling: Telling, key: str) -> Text:
    limit = telling.record.limits[key]
    return telling.interval(limit.interval, limit.unit)


def _grounds(telling: Telling, key: str) -> Text:
    path = telling.record.reasoning(key)
    if bases.is_supplied(telling, key) or any(step.against_evidence for step in path):
        return ()
    return filled(telling.wording.methods.get(telling.record.limits[key].method or ""))


def _estimate(telling: Telling, key: str) -> Text:
    """In the method's own sentence, or in a plain one if it has none or the record lacks what that needs."""
    limit = telling.record.limits[key]
    assert limit.value is not None
    title = limit.method_title or ""
    interval = () if limit.poorly_known else _interval(telling, key)  # a wide one has a sentence of its own
    values: dict[str, str | Text] = {
        "name": telling.name(key),
        "is": telling.say("is_provisionally" if limit.status == "provisional" else "is"),
        "value": _with_measure(telling, key, telling.amounts.text(limit.value, limit.unit), limit.measure),
        "details": bracketed(_ages(telling, limit.ages), interval),
        "method": _method(telling, limit.method, title),
    }
    share = _SHARE.match(title)
    if share:
        values["share"] = share[0]
    year = bases.year_of(telling, key)
    if year:
        values["year"] = year
    templates = telling.wording.limits
    template = templates.get(limit.rule or "", templates.get(limit.method or ""))
    if template is None or not set(names_in(template)) <= values.keys():
        return telling.say("estimate", **values)
    return filled(template, **values)


def _assumed(telling: Telling, key: str) -> str | None:
    """What a limit assumes, if that needs saying. None if the wording has no words for any of it."""
    assumed = [step.id for step in telling.record.reasoning(key) if step.origin == "assumed"]
    if key == "b_lim" and bases.limit_if_at_bmsy(telling):
        assumed = [name for name in assumed if name != "peak_state"]  # told with the peak
    worded = telling.wording.assumptions
    in_words = [worded.get(name) or "" for name in assumed]
    if not any(in_words) and not worded.keys() >= set(assumed):
        return None
    return listing(filter(None, in_words), "and that")


# Limits that have no value.


def _lacking(telling: Telling, keys: list[str]) -> Iterator[Text]:
    limits = telling.record.limits
    without_method = [key for key in keys if limits[key].status not in ("method_only", "needs_answer")]
    for key in keys:
        limit = limits[key]
        if limit.status == "method_only":
            yield telling.say(
                "method_only", name=telling.name(key), method=_method(telling, limit.method, limit.method_title)
            )
        elif limit.status == "needs_answer":
            yield _awaited(telling, key)
    if without_method:
        names = listing((LIMIT_NAMES[key] for key in without_method), "or")
        finding = _finding(telling, without_method)
        yield finding
        yield telling.say("none_proposed" if finding else "none_from_these_data", names=names)
    for key in keys:
        previous = limits[key].previous
        if previous:
            yield telling.say("previous_remains", name=telling.name(key), previous=telling.amounts.decided(previous))
    if "b_lim" in keys:
        yield _alternatives(telling)


def _awaited(telling: Telling, key: str) -> Text:
    """The judgement without which there is no limit."""
    path = telling.record.reasoning(key)
    unanswered = next((step for step in path if step.kind == "answer" and step.origin is None), None)
    assumption = unanswered and telling.wording.assumptions.get(unanswered.id)
    if assumption and not telling.wording.is_reworded("needs_answer"):
        return telling.say("needs_judgement", name=telling.name(key), assumption=assumption)
    return telling.say("needs_answer", name=telling.name(key), question=unanswered.text if unanswered else "")


def _finding(telling: Telling, keys: list[str]) -> Text:
    """What the data show that leaves no B_lim. What the stock file lacks is no finding."""
    if "b_lim" not in keys:  # why there is no F_lim is left to the full report
        return ()
    about_data = []
    for question in telling.record.rules.get("questions", []):
        if question.get("about_data"):
            about_data += [case["reason"].partition("{")[0] for case in question.get("if_no") or []]
    for reason in telling.record.limits["b_lim"].reasons:
        is_about_data = any(opening and reason.startswith(opening) for opening in about_data)
        if telling.reads_well(reason) and not is_about_data:
            return telling.quoted(reason)
    return ()


def other_b_lims(telling: Telling) -> list[Alternative]:
    """What other approaches give where there is no B_lim, each value once."""
    limit = telling.record.limits["b_lim"]
    if value_in_force(limit) is not None:
        return []
    by_value: dict[str, Alternative] = {}
    for other in alternatives_for_readers(limit):
        by_value.setdefault(telling.amounts.text(other.value, other.unit), other)
    return list(by_value.values())


def _alternatives(telling: Telling) -> Text:
    """The one that leads has its method and its interval. Of the others there are only the values."""
    others = other_b_lims(telling)
    if not others:
        return ()
    usual = telling.biomass.measure if telling.biomass else None
    named = others[0] if others[0].leads or len(others) == 1 else None
    clauses = []
    if named:
        value = _in_its_measure(telling, named.value, named.unit, named.measure, usual)
        value += bracketed(telling.interval(named.interval, named.unit))
        clauses.append(telling.say("if_taken_as", value=value, method=_method(telling, named.method, named.title)))
    rest = sorted((other for other in others if other is not named), key=lambda other: other.value)
    if rest:
        values = [_in_its_measure(telling, other.value, other.unit, other.measure, usual) for other in rest]
        sentence = "by_another_approach" if len(rest) == 1 else "by_other_approaches"
        clauses.append(telling.say(sentence, values=listed(values, "or")))
    return telling.say("for_comparison", name=telling.name("b_lim"), values=joined(clauses, ", and "))
