"""What the other shipped rule sets give for a limit that these rules leave short of determined."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import InputError
from lrpexpert.consultation.cautions import only_limit_tested, passed
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import current_value
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.record import Alternative, Limit
from lrpexpert.record.consultation import content_hash

if TYPE_CHECKING:
    from lrpexpert.consultation.status.standing import Standing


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


@dataclass(frozen=True)
class Weighed:
    limits: dict[str, Limit]  # those that are not determined have their alternatives
    standings: dict[tuple[str, str], "Standing"]  # the stock against each alternative, by limit and rule set


def with_alternatives(consultation: Consultation) -> Weighed:
    limits, stock = consultation.decide(), consultation.stock
    wanted = [key for key, limit in limits.items() if limit.status != "determined"]
    if not wanted or not (stock.has_data() or stock.estimates) or consultation.context.settings.edition == 1:
        return Weighed(limits, {})
    found: dict[str, list[Alternative]] = {key: [] for key in limits}
    standings = {}
    for name in RULE_SETS:
        theirs = rule_set(name).base.limits
        keys = [key for key in wanted if theirs[key].meaning == consultation.base.limits[key].meaning]
        other = _decided(consultation, name, keys) if keys and name != consultation.base.name else None
        for key in keys:
            if other and key in other.results:
                standings[key, name] = _standing(other, key)
                found[key].append(_alternative(other, key, standings[key, name]))
    return Weighed({key: it.model_copy(update={"alternatives": found[key]}) for key, it in limits.items()}, standings)


def _decided(consultation: Consultation, name: str, keys: list[str]) -> Consultation | None:
    """None where that set needs data that are faulty, as a run with it would say."""
    try:
        other = under_rules(consultation, name)
        other.values_only = True
        if other.stock.estimates:
            other.decide()
        else:
            other.seek(keys, other.stock)
    except InputError:
        return None
    consultation.context.settings.read |= other.context.settings.read | other.trail.facts.used
    return other


def _standing(other: Consultation, key: str) -> "Standing":
    from lrpexpert.consultation.status.standing import standing  # NumPy, which a run without data does not need

    return standing(other.context, other.results[key], current_value(other.stock, key))


def _alternative(other: Consultation, key: str, stands: "Standing") -> Alternative:
    limit = other.limits[key]
    return Alternative.model_validate(
        limit.model_dump(include={"method", "value", "unit", "measure"})
        | {"rules": other.base.name, "label": other.base.label, "title": limit.method_title}
        | {"provisional": limit.status == "provisional", "cautions": cautions_on(other, key)}
        | {"ratio": stands.ratio, "year": stands.year, "second_hand": other.base.second_hand}
    )


def cautions_on(other: Consultation, key: str) -> list[str]:
    """Those that test this limit, and no other."""
    texts = []
    for caution in other.base.cautions.values():
        if only_limit_tested(caution, other.base) == key and passed(caution, other.trail.facts) is not None:
            texts.append(other.trail.facts.fill(caution.text))
    return texts
