"""What the other shipped rule sets give for a limit that these rules leave short of determined."""

from contextlib import suppress

from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import InputError
from lrpexpert.consultation.cautions import passed
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import CURRENT
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.record import Alternative, Limit
from lrpexpert.record.consultation import content_hash


def other_sets_hash() -> str:
    return content_hash([rule_set(name).sha256 for name in RULE_SETS])


def under_rules(consultation: Consultation, name: str) -> Consultation:
    """The same stock under a shipped set, with the answers, estimates and chosen settings that it knows."""
    rules, stock, ours = rule_set(name), consultation.stock, consultation.context.settings.by_name
    defaults, settings = consultation.rules.shipped.defaults(), rules.base.defaults()
    for key in settings.keys() & ours.keys():
        if key in stock.settings or key not in defaults or ours[key] != defaults[key]:
            settings[key] = ours[key]
    known = {
        "answers": {key: it for key, it in stock.answers.items() if key in rules.base.questions},
        "estimates": {key: it for key, it in stock.estimates.items() if key in rules.base.estimates()},
    }
    return Consultation(stock.model_copy(update=known), rules, consultation.context.under(Settings(settings)))


def with_alternatives(consultation: Consultation) -> dict[str, Limit]:
    """The limits. Those that are not determined have their alternatives."""
    limits, stock = consultation.decide(), consultation.stock
    wanted = [key for key, limit in limits.items() if limit.status != "determined"]
    if not wanted or not (stock.has_data() or stock.estimates) or consultation.context.settings.edition == 1:
        return limits
    found: dict[str, list[Alternative]] = {key: [] for key in wanted}
    for name in RULE_SETS:
        theirs = rule_set(name).base.limits
        keys = [key for key in wanted if theirs[key].meaning == consultation.base.limits[key].meaning]
        if name != consultation.base.name and keys:
            with suppress(InputError):  # that set needs data that are faulty, as a run with it would say
                for key, alternative in _of_set(consultation, name, keys).items():
                    found[key].append(alternative)
    return {key: limit.model_copy(update={"alternatives": found.get(key, [])}) for key, limit in limits.items()}


def _of_set(consultation: Consultation, name: str, keys: list[str]) -> dict[str, Alternative]:
    other = under_rules(consultation, name)
    other.values_only = True
    if other.stock.estimates:
        other.decide()
    else:
        other.seek(keys, other.stock)
    consultation.context.settings.read |= other.context.settings.read | other.trail.facts.used
    return {key: _alternative(other, key) for key in keys if key in other.results}


def _alternative(other: Consultation, key: str) -> Alternative:
    from lrpexpert.consultation.status.standing import standing  # NumPy, which a run without data does not need

    limit, current = other.limits[key], {str(name): it for name, it in other.stock.current.items()}
    stands = standing(other.context, other.results[key], current.get(CURRENT[key]))
    return Alternative.model_validate(
        limit.model_dump(include={"method", "value", "unit", "measure"})
        | {"rules": other.base.name, "title": limit.method_title, "provisional": limit.status == "provisional"}
        | {"ratio": stands.ratio, "year": stands.year, "cautions": cautions_on(other, key)}
    )


def cautions_on(other: Consultation, key: str) -> list[str]:
    """Those that test this limit, and no other."""
    texts = []
    for caution in other.base.cautions.values():
        tested = {name.split(".")[0] for test in (*caution.when, *caution.when_any) for name in test.names()}
        alone = tested & other.base.limits.keys() == {key}
        if alone and not caution.each and passed(caution, other.trail.facts) is not None:
            texts.append(other.trail.facts.fill(caution.text))
    return texts
