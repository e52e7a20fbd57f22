"""What the limits are and where they come from. The plan follows the decision: kept, estimated, or none."""

import re
from collections.abc import Callable, Iterator

from lrpexpert.common.text import listing
from lrpexpert.record import Adopted, Alternative, Limit
from lrpexpert.record.consultation import alternatives_for_readers
from lrpexpert.report.in_force import value_in_force
from lrpexpert.report.section import bases
from lrpexpert.report.section.telling import Telling, as_clause, bracketed, listed, running_on
from lrpexpert.report.section.templates import filled, names_in
from lrpexpert.report.section.tracks import AREA, INDEX
from lrpexpert.report.typesetting import Text, typeset, verbatim
from lrpexpert.report.wording import B_FIRST, change_from_previous, keeps_its_definition

_Plan = Callable[[Telling, list[str]], Iterator[Text]]
_SHARE = re.compile(r"[\d.]+%")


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
    if rules.name in telling.wording.rule_sets:
        yield filled(telling.wording.rule_sets[rules.name])
        return
    if not record.provenance.overlay_changes and (rules.caveat or telling.wording.is_reworded("rules")):
        yield telling.say("rules", rules=rules.title)
    yield typeset(rules.caveat)


def _ages(telling: Telling, limit: Limit) -> Text:
    if not limit.ages:
        return ()
    first, last = limit.ages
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
    return telling.say("amount_in", amount=amount, index=bases.index_name(telling, survey))


# Limits that the Council has adopted.


def _kept(telling: Telling, keys: list[str]) -> Iterator[Text]:
    limits = telling.record.limits
    decisions = {key: limits[key].adopted for key in keys}
    for key, adopted in decisions.items():
        assert adopted is not None
        yield from _decision(telling, key, adopted)
    sources = {adopted.source for adopted in decisions.values() if adopted and adopted.source}
    if len(sources) == 1 and all(adopted and adopted.source for adopted in decisions.values()):
        names = listing(telling.name(key) for key in keys)
        yield telling.say("decided_in", names=names, source=as_clause(sources.pop()))
    else:
        for key, adopted in decisions.items():
            if adopted and adopted.source:
                yield telling.say("decided_in", names=telling.name(key), source=as_clause(adopted.source))
    without_estimate = [key for key in keys if limits[key].value is None]
    if without_estimate:
        names = listing((telling.name(key) for key in without_estimate), "or")
        yield telling.say("no_new_estimate", names=names, because=_because(telling, without_estimate))
    for key in keys:
        if key not in without_estimate:
            yield _new_estimate(telling, key)


def _decision(telling: Telling, key: str, adopted: Adopted) -> Iterator[Text]:
    limit = telling.record.limits[key]
    name = telling.name(key)
    amount = telling.amounts.decided(adopted)
    is_unchanged = limit.previous is not None and change_from_previous(limit)[0] == "same"
    interval = telling.interval(adopted.interval, adopted.unit)
    if telling.wording.is_reworded("limit_adopted"):
        measure = adopted.measure or "measure not stated"
        yield telling.say("limit_adopted", name=name, value=amount, measure=measure)
    else:
        value = _with_measure(telling, key, amount, adopted.measure)
        ages = _ages(telling, limit) if adopted.measure == limit.measure else ()
        value += bracketed(ages, () if adopted.definition else interval)
        yield telling.say("retained" if is_unchanged else "adopted", name=name, value=value)
    if adopted.definition:
        yield telling.say("adopted_definition", definition=verbatim(adopted.definition) + bracketed(interval))
    if not is_unchanged:
        yield _change(telling, limit)
    if adopted.reason:
        reason = " ".join(adopted.reason.split())
        if not reason.endswith((".", "!", "?")):
            reason += "."
        yield telling.say("adopted_reason", reason=verbatim(reason))


def _new_estimate(telling: Telling, key: str) -> Text:
    """What the rules give beside an adopted value."""
    limit = telling.record.limits[key]
    assert limit.value is not None and limit.adopted is not None
    amount = telling.amounts.text(limit.value, limit.unit)
    value = typeset(amount)
    if limit.measure != limit.adopted.measure:
        value = telling.say("amount_of", amount=amount, measure=limit.measure or "")
    value += bracketed(telling.interval(limit.interval, limit.unit))
    sentence = "new_estimate_poorly_known" if limit.poorly_known else "new_estimate"
    return telling.say(sentence, name=telling.name(key), method=limit.method_title or "", value=value)


def _change(telling: Telling, limit: Limit) -> Text:
    if limit.previous is None:
        return ()
    change, size = change_from_previous(limit)
    if keeps_its_definition(limit) and limit.adopted and change in ("up", "down"):
        was = telling.amounts.decided(limit.previous)
        return telling.say("definition_kept", previous=was, value=telling.amounts.decided(limit.adopted))
    return telling.say(f"previous_{change}", previous=telling.amounts.decided(limit.previous), change=size)


# Limits that the rules give.


def _estimated(telling: Telling, keys: list[str]) -> Iterator[Text]:
    sources = [bases.source_of(telling, key) for key in keys]
    if len(keys) == 2 and sources[0] and sources[0] == sources[1]:
        yield from _from_one_source(telling, keys, sources[0])
        return
    assume_alike = len(keys) == 2 and _assumed(telling, "b_lim") == _assumed(telling, "f_lim")
    for key, source in zip(keys, sources, strict=True):
        limit = telling.record.limits[key]
        yield _estimate(telling, key)
        yield _change(telling, limit)
        if source:
            yield telling.say("comes_from", source=source)
        yield _grounds(telling, key)
        if key == "b_lim":
            yield from bases.on_the_peak(telling)
        if not assume_alike:
            yield from _doubts(telling, [key])
    if assume_alike:
        yield from _doubts(telling, keys)


def _from_one_source(telling: Telling, keys: list[str], source: Text) -> Iterator[Text]:
    yield telling.say("both_come_from", source=source)
    for key in keys:
        yield _estimate(telling, key)
        yield _change(telling, telling.record.limits[key])
        yield _grounds(telling, key)
    yield from _doubts(telling, keys)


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
    values: dict[str, str | Text] = {
        "name": telling.name(key),
        "is": telling.say("is_provisionally" if limit.status == "provisional" else "is"),
        "value": _with_measure(telling, key, telling.amounts.text(limit.value, limit.unit), limit.measure),
        "details": bracketed(_ages(telling, limit), telling.interval(limit.interval, limit.unit)),
        "method": title,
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
    """What a limit assumes. None if nothing; empty if the wording has no words for it."""
    assumed = [step.id for step in telling.record.reasoning(key) if step.origin == "assumed"]
    if key == "b_lim" and bases.limit_if_at_bmsy(telling):
        assumed = [name for name in assumed if name != "peak_state"]  # told with the peak
    if not assumed:
        return None
    in_words = [telling.wording.assumptions.get(name) for name in assumed]
    return listing((words for words in in_words if words), "and that")


def _doubts(telling: Telling, keys: list[str]) -> Iterator[Text]:
    """What the limits assume, and how well they are known. A bare value must not pass for a well-known one."""
    limits = telling.record.limits
    wide = [key for key in keys if limits[key].poorly_known]
    assumed = {key: _assumed(telling, key) for key in keys}
    if len(keys) == 2 and assumed["b_lim"] and assumed["b_lim"] == assumed["f_lim"]:
        yield telling.say("both_assume", assumption=assumed["b_lim"])
        assumed = {}
    for key, assumption in assumed.items():
        name = telling.name(key)
        if assumption and wide == [key]:
            yield telling.say("poorly_known_and_assumes", name=name, assumption=assumption)
            wide = []
        elif assumption and key == "b_lim" and bases.limit_if_at_bmsy(telling):
            yield telling.say("also_assumes", name=name, assumption=assumption)
        elif assumption:
            yield telling.say("assumption", name=name, assumption=assumption)
        elif assumption is not None:
            yield telling.say("other_assumption", name=name)
    if wide:
        yield telling.say("one_poorly_known" if len(wide) == 1 else "both_poorly_known", name=telling.name(wide[0]))
    bare = []
    for key in keys:
        limit = limits[key]
        if limit.status != "provisional" and not telling.interval(limit.interval, limit.unit):
            bare.append(telling.name(key))
    if bare:
        yield telling.say("uncertainty_unknown", names=listing(bare))


# Limits that have no value.


def _lacking(telling: Telling, keys: list[str]) -> Iterator[Text]:
    limits = telling.record.limits
    without_method = [key for key in keys if limits[key].status not in ("method_only", "needs_answer")]
    for key in keys:
        limit = limits[key]
        if limit.status == "method_only":
            yield telling.say("method_only", name=telling.name(key), method=limit.method_title or "")
        elif limit.status == "needs_answer":
            path = telling.record.reasoning(key)
            questions = [step.text for step in path if step.kind == "answer" and step.origin is None]
            yield telling.say("needs_answer", name=telling.name(key), question=" ".join(questions[:1]))
    if without_method:
        names = listing((telling.name(key) for key in without_method), "or")
        because = _because(telling, without_method)
        if because:
            yield telling.say("none_proposed", names=names, because=because)
        else:
            yield telling.say("none_from_these_data", names=names)
    for key in keys:
        previous = limits[key].previous
        if previous:
            yield telling.say("previous_remains", name=telling.name(key), previous=telling.amounts.decided(previous))
    if "b_lim" in keys:
        yield _alternatives(telling)


def _because(telling: Telling, keys: list[str]) -> Text:
    """Why the methods failed, where that says something of the stock. What the stock file lacks does not."""
    about_data = []
    for question in telling.record.rules.get("questions", []):
        if question.get("about_data"):
            about_data += [case["reason"].partition("{")[0] for case in question.get("if_no") or []]
    clauses = []
    for reason in telling.record.limits[keys[0]].reasons:
        is_about_data = any(opening and reason.startswith(opening) for opening in about_data)
        if telling.reads_well(reason) and not is_about_data:
            clauses.append(running_on(reason.removesuffix(".")))
    if not clauses:
        return ()
    is_long = any(re.search("[,:;.] ", clause) for clause in clauses[:2])
    return telling.say("because", reason=telling.quoted(clauses[0] if is_long else listing(clauses[:2])))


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
    others = other_b_lims(telling)
    measure = telling.biomass.measure if telling.biomass else None
    values = []
    for other in others:
        amount = telling.amounts.text(other.value, other.unit)
        value = typeset(amount)
        if other.measure != measure:
            value = telling.say("amount_of", amount=amount, measure=other.measure)
        interval = telling.interval(other.interval if other.leads else None, other.unit)
        values.append(value + bracketed(typeset(other.title), interval))
    if not values:
        return ()
    sentence = "other_approach" if len(values) == 1 else "other_approaches"
    return telling.say(sentence, name=telling.name("b_lim"), values=listed(values))
