"""The stock's zone, and what follows from it."""

import math
import re
from collections.abc import Iterator

from lrpexpert.common.text import listing, number, sentence_case
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.in_force import follows_the_adopted, is_above_the_estimate, value_in_force
from lrpexpert.report.section import bases
from lrpexpert.report.section.amounts import NEAR, side_of
from lrpexpert.report.section.limits_lacking import proxies
from lrpexpert.report.section.points_prose import further_points, in_a_sentence
from lrpexpert.report.section.projections import borrows_a_trigger
from lrpexpert.report.section.telling import Telling, running_on
from lrpexpert.report.section.templates import filled, names_in
from lrpexpert.report.status import StockRatio, Zone, possible_zones, status_by_the_rules, status_values, zones_in
from lrpexpert.report.typesetting import Text, plain, typeset

_POINT = re.compile(r"\b[BF]_[a-z]+")
_LIKELY_CV = 0.6  # the highest that a latest value is likely to have


def of_zone(telling: Telling) -> Iterator[Text]:
    """Where more than two are possible, the stock's side of B_lim is all that is known, and it has been said."""
    latest = telling.biomass.against_limit if telling.biomass else None
    if latest is None:
        yield _no_zone(telling)
        return
    zones = possible_zones(telling.record)
    in_doubt = latest.probability is None and _may_be_either_side(latest)
    if len(zones) == 1 and telling.is_disputed:  # no advice can follow from it
        yield telling.say("zone_disputed", zone=zones[0].name)
    elif len(zones) == 1:
        yield from _one_zone(telling, zones[0])
    elif len(zones) == 2:
        yield from _two_zones(telling, zones)
    if in_doubt and not telling.has_caution("half_changes_zone"):  # which says the same, with figures
        yield telling.say("zone_in_doubt", side="above" if latest.ratio < 1 else "below")
    yield _otherwise(telling)
    if latest.ratio >= 1 and _is_below_replacement(telling):
        yield telling.say("below_replacement")


def _no_zone(telling: Telling) -> Text:
    """Said only where the page gives proxies for B_lim, which might pass for a verdict."""
    if telling.biomass is None or not proxies(telling):
        return ()
    return telling.say("no_zone", name=telling.name("b_lim"))


def _is_below_replacement(telling: Telling) -> bool:
    """Whether relative F, though above an F_lim that is a share of the replacement rate, is below that rate."""
    f_lim = telling.record.limits["f_lim"]
    fishing = telling.fishing.against_limit if telling.fishing else None
    share = telling.setting("replacement_fraction")
    if f_lim.method != "replacement_ratio" or f_lim.adopted or fishing is None or not share:
        return False
    return 1 < fishing.ratio < 1 / share


def _one_zone(telling: Telling, zone: Zone) -> Iterator[Text]:
    own_sentence = telling.wording.zones.get(zone.name)
    side = _beside_the_point(telling)
    if own_sentence and side and not telling.wording.is_reworded("zone"):
        b_lim = telling.record.limits["b_lim"]
        may_be_too_low = telling.has_caution("f_lim_depends_on_the_bend") and not is_above_the_estimate(b_lim)
        yield filled(own_sentence, **side, doubt=telling.say("may_be_optimistic") if may_be_too_low else ())
        return
    name = typeset(zone.name)
    if borrows_a_trigger(telling) and "frameworks" in telling.record.rules:  # two frameworks are on the page
        name = telling.say("zone_of", zone=zone.name, framework=telling.framework)
    yield telling.say("zone", zone=name, advice=_advice(telling, zone))
    action = _action(telling, zone)
    if action and "advice" not in names_in(telling.wording.sentences["zone"]):
        yield typeset(f"{sentence_case(action)}.")


def _beside_the_point(telling: Telling) -> dict[str, str]:
    """The first of the rules' further points, and the side of it that the stock is on."""
    for key, point in telling.record.points.items():
        in_force = value_in_force(point)
        if in_force and telling.biomass and in_force.unit == telling.biomass.unit:
            return {"side": side_of(telling.biomass.latest / in_force.value), "point": limit_name(key, point)}
    return {}


def _advice(telling: Telling, zone: Zone) -> Text:
    action = _action(telling, zone)
    if not action or telling.is_disputed:
        return ()
    exceeded = _exceeded_in(telling, zone)
    if exceeded:
        return telling.say("f_too_high", name=exceeded)
    return telling.say("where", action=running_on(action))


def _exceeded_in(telling: Telling, zone: Zone) -> str | None:
    """A zone that goes by biomass alone must not reassure where F is too high."""
    fishing = telling.fishing
    goes_by_fishing = "above_f_lim" in zone.when or "f_safe" in zone.when
    has_its_own_f = "the leaf" in zone.action or not zone.when.get("above_b_lim")
    if fishing is None or fishing.against_limit is None or goes_by_fishing or has_its_own_f:
        return None
    if fishing.against_limit.ratio > 1:
        return telling.name("f_lim")
    target = status_values(telling.record).get("f_target")
    if target and fishing.latest > target:
        return "F_target"
    return None


def _two_zones(telling: Telling, zones: list[Zone]) -> Iterator[Text]:
    """With what is not known, and would tell them apart."""
    first, second = zones
    unknown = "_".join(name for name in first.when if first.when[name] != second.when.get(name))
    by_error = _by_the_missing_error(telling, zones, unknown)
    if by_error:
        yield by_error
        return
    sentence = f"depending_on_{unknown}"
    depending = telling.say(sentence if sentence in telling.wording.sentences else "cannot_tell")
    yield telling.say("zones", zones=listing((zone.name for zone in zones), "or the"), depending=depending)
    fishing = telling.fishing.against_limit if telling.fishing else None
    is_above_f_lim = fishing is not None and fishing.ratio > 1
    neither_is_safe = all(zone.when.get("f_safe") is False for zone in zones)
    if (is_above_f_lim or neither_is_safe) and not telling.is_disputed:
        yield telling.say("cut_f_in_either", name=telling.name("f_lim"))


def _by_the_missing_error(telling: Telling, zones: list[Zone], unknown: str) -> Text:
    """Where only the CV of the latest biomass or F would tell the zones apart. Older records lack the deciding one."""
    key = {"b_safe": "b_lim", "f_safe": "f_lim"}.get(unknown)
    track = telling.biomass if key == "b_lim" else telling.fishing
    status = status_values(telling.record).get(key or "") or {}
    if key is None or track is None or telling.biomass is None or "deciding_cv" not in status:
        return ()
    years_apart = abs((track.year or 0) - (telling.biomass.year or 0))
    if status["ratio"] is None or years_apart > (telling.setting("status_lag_years") or 0):
        return ()
    other, safer = sorted(zones, key=lambda zone: zone.when[unknown])
    cv = status["deciding_cv"]
    if cv is None or cv > _LIKELY_CV:
        return telling.say("zone_at_any_error", zone=safer.name, advice=_advice(telling, safer))
    if cv == 0:
        return telling.say("zone_by_the_limit", zone=other.name, name=telling.name(key), advice=_advice(telling, other))
    return ()


def _action(telling: Telling, zone: Zone) -> str:
    """What the framework asks for there. It is left out if it needs a point that has no value."""
    action = zone.action.removesuffix(".")
    if "the leaf" in action:
        leaf = status_values(telling.record).get("leaf")
        if not leaf:
            return ""
        ends = {end: number(value, 2) for end, value in leaf.items()}
        return plain(telling.say("on_the_leaf", **ends))
    known = set(further_points(telling))
    for key, limit in telling.record.limits.items():
        if value_in_force(limit):
            known.add(telling.name(key))
    if "F_buf" not in known:
        action = action.replace("to below F_buf", plain(telling.say("to_a_safe_f"))).replace("F_buf", "F_lim")
    if not known.issuperset(_POINT.findall(action)):
        return ""
    return action


def _may_be_either_side(latest: StockRatio) -> bool:
    if not latest.interval:
        return False
    lower: float = latest.interval["lower"] or 0
    upper: float = latest.interval["upper"] or math.inf
    return lower < 1 < upper


def _otherwise(telling: Telling) -> Text:
    """Where the other B_lim that the page gives would change the verdict."""
    record = telling.record
    biomass = telling.biomass
    if biomass is None or biomass.against_limit is None:
        return ()
    name = telling.name("b_lim")
    other_limit = bases.limit_if_at_bmsy(telling)
    if other_limit and biomass.against_limit.ratio >= 1 and biomass.latest < other_limit:
        value = telling.amounts.text(other_limit, biomass.unit)
        return telling.say("below_if_at_bmsy", value=value, year=str(bases.year_of(telling, "b_lim")))
    b_lim = record.limits["b_lim"]
    if not b_lim.adopted or b_lim.adopted.measure != b_lim.measure or record.limits["f_lim"].adopted:
        return ()
    by_rules = zones_in(record, status_by_the_rules(record))
    if b_lim.value is None or len(by_rules) != 1 or by_rules[0] in possible_zones(record):
        return ()
    if is_above_the_estimate(b_lim):  # the verdict has been given by the more cautious of the two
        return ()
    words = {"name": name, "value": telling.amounts.text(b_lim.value, b_lim.unit), "zone": by_rules[0].name}
    ratio = status_by_the_rules(record)["b_lim"]["ratio"]
    if abs(ratio - 1) < NEAR:  # too close for another zone to mean much
        return telling.say("near_the_estimate", **words, side=side_of(ratio))
    for key, point in record.points.items():
        if follows_the_adopted(point) and point.value is not None and by_rules[0].when.get("above_b_lim"):
            point_value = telling.amounts.text(point.value, point.unit)
            point_name = in_a_sentence(limit_name(key, point))
            return telling.say("zone_by_the_estimate_and_point", **words, point=point_name, point_value=point_value)
    return telling.say("zone_by_the_estimate", **words)
