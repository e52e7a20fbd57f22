"""What the section says of the state of the stock, and its caveats."""

import math
import re
from collections.abc import Iterator

from lrpexpert.common.text import chance, listing, number, percent, rounded, show
from lrpexpert.record import Adopted, Alternative, Caution, Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.report.in_force import as_decided, value_in_force
from lrpexpert.report.section.sentences import CAVEATS, USEFUL, Sentence, interval_ends, reads_well
from lrpexpert.report.section.templates import Wording, filled
from lrpexpert.report.status import StockRatio, possible_zones, stock_ratio
from lrpexpert.report.typesetting import Text, typeset

_ZONE_NUMBER = re.compile(r"(?<=Zone) \(\d\)")
_RATIO_SENTENCES = {"b_lim": "stock_size", "f_lim": "fishing"}
_RISK_SENTENCES = {"b_lim": "risk_below", "f_lim": "risk_above"}


def of_status(record: Record, wording: Wording) -> Iterator[Sentence]:
    yield from _against_limit(record, "b_lim", wording)
    yield from _against_limit(record, "f_lim", wording)
    biomass = stock_ratio(record, "b_lim")
    if biomass:
        yield from _zone(record, biomass, wording)
        return
    yield Sentence(wording.say("no_state"))
    alternatives = record.limits["b_lim"].alternatives
    ratios = [number(other.ratio) for other in alternatives if other.ratio is not None]
    if ratios:
        yield Sentence(wording.say("against_alternatives", ratios=listing(ratios)))


def _against_limit(record: Record, key: str, wording: Wording) -> Iterator[Sentence]:
    latest = stock_ratio(record, key)
    if latest is None:
        return
    limit = record.limits[key]
    when = wording.say("at_present")
    if latest.year:
        when = wording.say("in_year", year=str(latest.year))
    interval: Text = ()
    if latest.interval:
        ends = interval_ends(wording, latest.interval["lower"], latest.interval["upper"])
        interval = wording.say("ratio_interval", level=percent(latest.interval["level"]), ends=ends)
    text = wording.say(
        _RATIO_SENTENCES[key],
        When=when,
        ratio=number(latest.ratio),
        name=limit_name(key, limit),
        measure=(value_in_force(limit) or limit).measure or "stock",
        interval=interval,
    )
    yield Sentence(text)
    if latest.probability is not None:
        yield Sentence(wording.say(_RISK_SENTENCES[key], probability=chance(latest.probability)))


def _zone(record: Record, biomass: StockRatio, wording: Wording) -> Iterator[Sentence]:
    zones = possible_zones(record)
    if len(zones) == 1:
        yield Sentence(wording.say("zone", zone=zones[0].name))
    elif len(zones) == 2:
        names = [zone.name for zone in zones]
        yield Sentence(wording.say("zones", zones=listing(names, "or the")))
    elif biomass.ratio >= 1:
        yield Sentence(wording.say("zone_unknown"))
    if _may_be_either_side(biomass):
        yield Sentence(wording.say("zone_in_doubt"))
    elif len(zones) == 1:
        yield Sentence(typeset(zones[0].action), USEFUL)


def _may_be_either_side(latest: StockRatio) -> bool:
    if not latest.interval:
        return False
    lower: float = latest.interval["lower"] or 0
    upper: float = latest.interval["upper"] or math.inf
    return lower < 1 < upper


def caveats(record: Record, wording: Wording) -> Iterator[Sentence]:
    """One that needs program text, or concerns a value not in force, is empty and counts as cut."""
    told: set[Text] = set()
    for words in _cautions_on_adopted_alternatives(record):
        yield Sentence(typeset(words), CAVEATS)
        told.add(typeset(words))
    for caution in _in_order(record.cautions, wording):
        template = wording.caveats.get(caution.id, "{text}")
        text = filled(template, text=_ZONE_NUMBER.sub("", caution.text))
        if not template or text in told:
            continue
        readable = "{text}" not in template or reads_well(caution.text, record)
        rank = CAVEATS + len(told)
        if caution.in_force and readable:
            yield Sentence(text, rank)
        else:
            yield Sentence((), rank)
        told.add(text)


def _in_order(cautions: list[Caution], wording: Wording) -> list[Caution]:
    """That of the wording file, with those that it does not list at the end."""
    places = {name: place for place, name in enumerate(wording.caveats)}
    return sorted(cautions, key=lambda caution: places.get(caution.id, len(places)))


def _cautions_on_adopted_alternatives(record: Record) -> list[str]:
    """An alternative that the Council has adopted brings its cautions with it."""
    texts = []
    for limit in record.limits.values():
        for alternative in limit.alternatives:
            if limit.adopted and _is_adopted(alternative, limit.adopted):
                texts += alternative.cautions
    return [text for text in dict.fromkeys(texts) if reads_well(text, record)]


def _is_adopted(alternative: Alternative, adopted: Adopted) -> bool:
    """A meeting adopts the figure that it was shown."""
    shown = show(rounded(alternative.value), alternative.unit, figures=12)
    return shown == as_decided(adopted) and alternative.measure == adopted.measure
