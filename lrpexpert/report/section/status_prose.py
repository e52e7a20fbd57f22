"""Where the stock is, and what follows."""

import math
import re
from collections.abc import Iterator

from lrpexpert.common.text import chance, listing, number, rounded, sentence_case
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.in_force import value_in_force
from lrpexpert.report.section import bases, tracks
from lrpexpert.report.section.amounts import count_text, share, years_text
from lrpexpert.report.section.limits_lacking import proxies
from lrpexpert.report.section.points_prose import further_points
from lrpexpert.report.section.telling import Telling, running_on
from lrpexpert.report.section.templates import filled, names_in
from lrpexpert.report.section.tracks import Track
from lrpexpert.report.status import StockRatio, Zone, possible_zones, status_values, zones_by_the_rules
from lrpexpert.report.typesetting import Text, plain, typeset

_SUBJECTS = {
    tracks.SSB: "subject_ssb",
    tracks.TOTAL_BIOMASS: "subject_biomass",
    tracks.INDEX: "subject_index",
    tracks.AREA: "subject_area",
    tracks.RELATIVE_F: "subject_relative_f",
}
_POINT = re.compile(r"\b[BF]_[a-z]+")
_NEAR_THE_MEAN = 0.1
_DECADE = 10
_FEWEST_EARLIER_YEARS = 3  # below B_lim in a decade, before the present spell, for them to be counted
_LIKELY_CV = 0.6  # the highest that a latest value is likely to have


def of_status(telling: Telling) -> Iterator[Text]:
    biomass = telling.biomass
    if biomass:
        yield from _latest(telling, "b_lim", biomass)
        yield _under_other_limits(telling, biomass)
    yield _recruitment(telling)
    if telling.fishing:
        yield from _latest(telling, "f_lim", telling.fishing)
    yield from _risks(telling)
    yield from _zone(telling)
    yield _otherwise(telling)
    if biomass is None:
        yield telling.say("size_not_assessed" if telling.fishing else "state_not_assessed")


def subject_of(telling: Telling, key: str, track: Track) -> str:
    default = "subject_f" if key == "f_lim" else "subject_biomass"
    return telling.wording.sentences[_SUBJECTS.get(track.measure or "", default)] or ""


def _against(telling: Telling, key: str, ratio: float) -> Text:
    """To two figures, which must never hide the side of the limit that the stock is on."""
    name = telling.name(key)
    if ratio == 1:
        return telling.say("at_limit", name=name)
    if rounded(ratio, 2) == 1:
        return telling.say("just_above" if ratio > 1 else "just_below", name=name)
    if ratio < 1:
        return telling.say("share_of_limit", share=share(ratio), name=name)
    return telling.say("times_limit", ratio=number(ratio, 2), name=name)


def _latest(telling: Telling, key: str, track: Track) -> Iterator[Text]:
    """The latest value, its trend and, for a stock below B_lim, how long it has been there."""
    subject = typeset(subject_of(telling, key, track))
    if track.survey and not track.against_limit:  # otherwise it was named with the limit
        subject = telling.say("subject_named_index", index=bases.index_name(telling, track.survey))
    comparison = _comparison(telling, key, track)
    words: dict[str, str | Text] = {
        "subject": subject,
        "when": _when(telling, track),
        "value": telling.amounts.text(track.latest, track.unit),
        "comparison": comparison and typeset(", ") + comparison,
    }
    trend = tracks.trend(track.by_year)
    moved: Text = ()
    if trend:
        moved = telling.say(f"trend_{trend.kind}", year=str(trend.since))
    below = _spell_below(telling, track) if key == "b_lim" else ()

    if trend is None or (below and trend.kind == "varied"):
        yield telling.say("latest_and" if below else "latest", **words, more=below)
    elif trend.kind == "varied":
        yield telling.say("latest_with", **words, more=moved)
    elif below:
        yield telling.say("latest", **words)
        yield telling.say("risen_but_below" if trend.kind == "risen" else "trend_and_below", trend=moved, below=below)
    else:
        yield telling.say("latest_and", **words, more=moved)
    if value_in_force(telling.record.limits[key]) and not track.against_limit:
        yield telling.say("not_comparable", name=telling.name(key))


def _when(telling: Telling, track: Track) -> Text:
    if not track.year:
        return telling.say("when_unknown")
    is_modelled = track.measure == tracks.TOTAL_BIOMASS and "biomass" not in telling.record.data.get("current", {})
    return telling.say("when_starting" if is_modelled else "when", year=str(track.year))


def _comparison(telling: Telling, key: str, track: Track) -> Text:
    """With the limit or, for a stock that has none, with its own highest size."""
    if track.against_limit:
        return _against(telling, key, track.against_limit.ratio)
    if key == "f_lim" or len(track.by_year) < _DECADE or not track.latest:
        return ()
    if track.highest_year == track.year:
        return telling.say("the_highest")
    ratio = track.latest / track.by_year[track.highest_year]
    return telling.say("share_of_highest", share=share(ratio), year=str(track.highest_year))


def _spell_below(telling: Telling, biomass: Track) -> Text:
    """A short spell would hide that the stock has been there for most of a decade."""
    limit = value_in_force(telling.record.limits["b_lim"])
    if limit is None or biomass.against_limit is None or biomass.against_limit.ratio >= 1:
        return ()
    name = telling.name("b_lim")
    since = tracks.below_since(biomass, limit.value)
    years = sorted(biomass.by_year)[-_DECADE:]
    below = [year for year in years if biomass.by_year[year] < limit.value]
    earlier = [year for year in below if year < (since or years[-1])]
    if len(years) == _DECADE and len(earlier) >= _FEWEST_EARLIER_YEARS:
        has_gaps = years[-1] - years[0] >= _DECADE
        sentence = "often_below_when_observed" if has_gaps else "often_below"
        return telling.say(sentence, name=name, count=count_text(len(below)), years=count_text(_DECADE))
    if since is None:
        return ()
    return telling.say("always_below" if since == min(biomass.by_year) else "below_since", name=name, year=str(since))


def _under_other_limits(telling: Telling, biomass: Track) -> Text:
    """Against the other reading of an index's peak or, where there is no B_lim, the proxies."""
    name = telling.name("b_lim")
    if telling.has_caution("latest_is_the_peak"):  # it would be above any share of itself
        return ()
    other_limit = bases.limit_if_at_bmsy(telling)
    if other_limit and biomass.against_limit and biomass.latest >= other_limit:
        return telling.say("above_either", name=name)
    others = proxies(telling)
    if not others or any(other.ratio is None or other.measure != biomass.measure for other in others):
        return ()
    under = [other for other in others if (other.ratio or 0) < 1]
    side = "below" if under else "above"
    if len(others) == 1:
        return telling.say("beside_the_proxy", side=side, name=name)
    if len(under) in (0, len(others)):
        return telling.say("beside_the_proxies", side=side, name=name)
    return telling.say("below_the_highest_proxy" if len(under) == 1 else "above_the_lowest_proxy", name=name)


def _otherwise(telling: Telling) -> Text:
    """Where the other B_lim that the page gives would change the verdict."""
    record = telling.record
    biomass = telling.biomass
    if biomass is None or biomass.against_limit is None:
        return ()
    name = telling.name("b_lim")
    other_limit = bases.limit_if_at_bmsy(telling)
    if other_limit and biomass.against_limit.ratio >= 1 and biomass.latest < other_limit:
        return telling.say("below_if_at_bmsy", name=name, year=str(bases.year_of(telling, "b_lim")))
    b_lim = record.limits["b_lim"]
    if not b_lim.adopted or b_lim.adopted.measure != b_lim.measure or record.limits["f_lim"].adopted:
        return ()
    by_rules = zones_by_the_rules(record)
    if len(by_rules) == 1 and by_rules[0] not in possible_zones(record):
        return telling.say("zone_by_the_estimate", name=name, zone=by_rules[0].name)
    return ()


def _recruitment(telling: Telling) -> Text:
    recent = tracks.recent_recruitment(telling.record, telling.biomass.year if telling.biomass else None)
    if recent is None:
        return ()
    if abs(recent.over_mean - 1) < _NEAR_THE_MEAN:
        level = telling.say("near_the_mean")
    elif recent.over_mean < 1:
        level = telling.say("share_of_the_mean", share=share(recent.over_mean))
    else:
        level = telling.say("times_the_mean", ratio=number(recent.over_mean, 2))
    sentence = "year_classes" if recent.are_year_classes else "recruitment"
    return telling.say(sentence, years=years_text(recent.years), level=level)


def _risks(telling: Telling) -> Iterator[Text]:
    risks = {}
    for key, track in (("b_lim", telling.biomass), ("f_lim", telling.fishing)):
        if track and track.against_limit and track.against_limit.probability is not None:
            risks[key] = chance(track.against_limit.probability)
    names = {"b_lim": telling.name("b_lim"), "f_lim": telling.name("f_lim")}
    if len(risks) == 2 and risks["b_lim"] == risks["f_lim"]:
        yield telling.say("same_risks", risk=risks["b_lim"], **names)
    elif len(risks) == 2:
        yield telling.say("both_risks", b_risk=risks["b_lim"], f_risk=risks["f_lim"], **names)
    else:
        for key, risk in risks.items():
            yield telling.say(f"risk_of_{key}", risk=risk, name=names[key])


def _zone(telling: Telling) -> Iterator[Text]:
    """Where more than two are possible, the stock's side of B_lim is all that is known, and it has been said."""
    latest = telling.biomass.against_limit if telling.biomass else None
    if latest is None:
        return
    zones = possible_zones(telling.record)
    in_doubt = latest.probability is None and _may_be_either_side(latest)
    if len(zones) == 1 and telling.is_disputed:  # no advice can follow from it
        yield telling.say("zone_disputed", zone=zones[0].name)
    elif len(zones) == 1:
        yield from _one_zone(telling, zones[0])
    elif len(zones) == 2:
        yield from _two_zones(telling, zones)
    if in_doubt:
        yield telling.say("zone_in_doubt", side="above" if latest.ratio < 1 else "below")


def _one_zone(telling: Telling, zone: Zone) -> Iterator[Text]:
    own_sentence = telling.wording.zones.get(zone.name)
    points = [limit_name(key, point) for key, point in telling.record.points.items() if value_in_force(point)]
    if own_sentence and points and not telling.wording.is_reworded("zone"):
        yield filled(own_sentence, point=points[0])
        return
    yield telling.say("zone", zone=zone.name, advice=_advice(telling, zone))
    action = _action(telling, zone)
    if action and "advice" not in names_in(telling.wording.sentences["zone"]):
        yield typeset(f"{sentence_case(action)}.")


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
