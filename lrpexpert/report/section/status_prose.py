"""Where the stock is: its size, its recruitment and its fishing mortality, and their risks."""

from collections.abc import Iterator

from lrpexpert.common.text import chance, number, rounded
from lrpexpert.report.in_force import value_in_force
from lrpexpert.report.section import bases, tracks
from lrpexpert.report.section.amounts import count_text, share, side_of, years_text
from lrpexpert.report.section.limits_lacking import proxies
from lrpexpert.report.section.telling import Telling
from lrpexpert.report.section.tracks import Track
from lrpexpert.report.section.zone_prose import of_zone
from lrpexpert.report.typesetting import Text, typeset

_SUBJECTS = {
    tracks.SSB: "subject_ssb",
    tracks.TOTAL_BIOMASS: "subject_biomass",
    tracks.INDEX: "subject_index",
    tracks.AREA: "subject_area",
    tracks.RELATIVE_F: "subject_relative_f",
}
_NEAR_THE_MEAN = 0.1
_DECADE = 10
_LATELY = 4  # years
_SHORTEST_SPELL = 3  # years before the latest, for a spell above F_lim to be told
_FEWEST_EARLIER_YEARS = 3  # below B_lim in a decade, before the present spell, for them to be counted


def of_status(telling: Telling) -> Iterator[Text]:
    biomass = telling.biomass
    if biomass:
        yield from _latest(telling, "b_lim", biomass)
        yield _under_other_limits(telling, biomass)
        yield _lately_below(telling, biomass)
    yield _recruitment(telling)
    if telling.fishing:
        yield from _latest(telling, "f_lim", telling.fishing)
    yield from _risks(telling)
    yield from of_zone(telling)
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
    """The latest value, its trend and, for one beyond its limit, how long it has been there."""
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
    spell: Text = ()
    if key == "b_lim":
        spell = _spell_below(telling, track)
    elif trend is None or trend.kind == "varied":  # which says less
        spell = _spell_above(telling, track)

    if trend is None or (spell and trend.kind == "varied"):
        yield telling.say("latest_and" if spell else "latest", **words, more=spell)
    elif trend.kind == "varied":
        yield telling.say("latest_with", **words, more=moved)
    elif spell:
        yield telling.say("latest", **words)
        yield telling.say("risen_but_below" if trend.kind == "risen" else "trend_and_below", trend=moved, below=spell)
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
    since = tracks.spell_since(biomass, lambda size: size < limit.value)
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


def _lately_below(telling: Telling, biomass: Track) -> Text:
    """A recovery that is so new rests on the last few estimates."""
    limit = value_in_force(telling.record.limits["b_lim"])
    if limit is None or biomass.against_limit is None or biomass.against_limit.ratio < 1 or not biomass.year:
        return ()
    last = max((year for year, size in biomass.by_year.items() if size < limit.value), default=None)
    if last is None or biomass.year - last > _LATELY:
        return ()
    return telling.say("lately_below", name=telling.name("b_lim"), year=str(last))


def _spell_above(telling: Telling, fishing: Track) -> Text:
    limit = value_in_force(telling.record.limits["f_lim"])
    if limit is None or fishing.against_limit is None:
        return ()
    since = tracks.spell_since(fishing, lambda f: f > limit.value)
    if since is None or (fishing.year or 0) - since < _SHORTEST_SPELL:
        return ()
    return telling.say("above_since", name=telling.name("f_lim"), year=str(since))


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
    ordered = sorted(others, key=lambda other: other.value)
    sentence = "below_the_highest_proxy" if len(under) == 1 else "above_the_lowest_proxy"
    apart = ordered[-1] if len(under) == 1 else ordered[0]
    value = telling.amounts.text(apart.value, apart.unit)
    return telling.say(sentence, name=name, side=side_of(apart.ratio or 0), value=value)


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
