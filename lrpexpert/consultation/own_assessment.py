"""The stock file's own assessment, as a check on limits that come from surveys or a production model."""

from collections.abc import Iterator

from lrpexpert.analyses.finding import Quantity
from lrpexpert.common.text import listing, number, show
from lrpexpert.consultation.deciding import Consultation, under_rules
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.consultation.status.stock_status import StockStatus, against, against_in_force
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import Answer

_ASSESSED = (Measure.SSB, Measure.FBAR)
_ABOUT_SURVEYS = ("has_catch_and_index", "has_index", "has_occupancy")


def disagreements(consultation: Consultation) -> list[dict[str, str]]:
    """One item, if the assessment would put the stock across a limit or in another zone. Otherwise none."""
    assessed, methods = _assessed_limits(consultation)
    if not methods:
        return []
    now = against_in_force(consultation)
    then = against(consultation, consultation.settled.in_force | assessed)
    compared = [key for key in methods if _has_ratio(now, key) and _has_ratio(then, key)]
    crosses = any(now.by_limit[key].is_past != then.by_limit[key].is_past for key in compared)
    shared_zones = [zone for zone in now.zone.possible if zone in then.zone.possible]
    if not compared or (shared_zones and not crosses):
        return []
    ours = [_ratio(now.by_limit[key]) for key in compared]
    theirs = [f"{_ratio(then.by_limit[key])} ({methods[key]})" for key in compared]
    in_short = listing(_ratio_and_limit(then.by_limit[key], key, assessed[key]) for key in compared)
    if len(then.zone.possible) == 1:
        in_short += f", which would place the stock {then.zone.where}"
    return [{"ours": _with_zone(ours, now), "assessed": _with_zone(theirs, then), "in_short": in_short}]


def _from_surveys(consultation: Consultation) -> list[str]:
    """The rules' limits that are in force, and for which the stock file has an assessed series of another measure."""
    stock = consultation.stock
    is_assessed = {
        "b_lim": stock.ssb is not None and stock.ssb.unit != "index",
        "f_lim": stock.fishing_mortality is not None,
    }
    settled = consultation.settled
    keys = []
    for key, has_series in is_assessed.items():
        limit = settled.by_rules.get(key)
        if has_series and limit and limit.measure not in _ASSESSED and key not in settled.adopted():
            keys.append(key)
    return keys


def _assessed_limits(consultation: Consultation) -> tuple[dict[str, Quantity], dict[str, str]]:
    """The limits that SSB, recruits and F would give without the surveys, each also in words."""
    wanted = _from_surveys(consultation)
    quantities: dict[str, Quantity] = {}
    methods: dict[str, str] = {}
    if not wanted:
        return quantities, methods
    for other in _without_surveys(consultation):
        by_rules = other.settled.by_rules
        for key in wanted:
            limit = by_rules.get(key)
            if limit and limit.measure in _ASSESSED and other.base.means_the_same(key, consultation.base):
                quantities.setdefault(key, limit)
                methods.setdefault(key, f"{show(limit.value, limit.unit)}, {other.limits[key].method_title}")
        if other.rules is consultation.rules:
            quantities |= {key: by_rules[key] for key in other.valued_points()}
        if len(methods) == len(wanted):
            break
    return quantities, methods


def _without_surveys(consultation: Consultation) -> Iterator[Consultation]:
    """Under these rules first. They may have no method for an SSB series, so then under our own other sets."""
    others = [name for name in RULE_SETS if name != consultation.base.name and not rule_set(name).base.second_hand]
    for name in (None, *others):
        start = under_rules(consultation, name) if name else consultation
        no_surveys = {question: Answer(value=False) for question in _ABOUT_SURVEYS if question in start.base.questions}
        other = start.varied(answers=start.stock.answers | no_surveys, estimates={})
        other.values_only = True
        if other.limits_if_any() is not None:
            yield other


def _has_ratio(status: StockStatus, key: str) -> bool:
    return key in status.by_limit and status.by_limit[key].ratio is not None


def _ratio(status: Status) -> str:
    assert status.ratio is not None
    return f"{status.symbol}{status.in_year} is {number(status.ratio, 2)} times {status.symbol}_lim"


def _ratio_and_limit(status: Status, key: str, limit: Quantity) -> str:
    assert status.ratio is not None
    subject, name = {"b_lim": ("SSB", "a B_lim"), "f_lim": ("F", "an F_lim")}[key]
    return f"{subject}{status.in_year} at {number(status.ratio, 2)} times {name} of {show(limit.value, limit.unit)}"


def _with_zone(ratios: list[str], status: StockStatus) -> str:
    if not status.zone.words or len(status.zone.possible) > 2:
        return listing(ratios)
    return f"{listing(ratios)}, in {status.zone.words}"
