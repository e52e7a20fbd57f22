"""The zone of a precautionary framework that the stock is in. The zones themselves are in the rules."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from lrpexpert.analyses.exhibits import SectionPart, band, level, line, upright
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.text import listing, number, sentence_case, show
from lrpexpert.consultation.status.standing import Standing
from lrpexpert.consultation.status.zone_map import ZoneMap, fits
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.schema import Zone
from lrpexpert.estimators.frameworks import leaf
from lrpexpert.record import Layer


@dataclass(frozen=True)
class Marks:
    """What places the boundaries, beside the limits."""

    bmsy: float | None  # in the measure and unit of B_lim
    b_scale: float | None  # from the settings b_buf and b_trigger to the unit of B_lim; None if they are not for it
    f_scale: float | None  # the same for f_buf
    b_points: dict[str, float]  # the further points in the measure and unit of B_lim
    f_points: dict[str, float]  # and in those of F_lim


@dataclass
class _Sides:
    """Which side of each boundary the stock is on, and what is said and drawn of those boundaries."""

    state: dict[str, bool | None]  # None where it is not known
    b_edges: dict[str, float]  # where each condition turns, as a multiple of B_lim
    f_edges: dict[str, float] = field(default_factory=dict)  # and of F_lim
    notes: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)
    layers: list[Layer] = field(default_factory=list)


@dataclass(frozen=True)
class Zoning:
    part: SectionPart
    words: str = ""  # as in "the Safe Zone (1)"; empty where the zone cannot be told at all
    map: ZoneMap | None = None


def _scaled(setting: float | None, scale: float | None) -> float | None:
    return setting * scale if setting and scale else None


def zone(b: Standing | None, f: Standing | None, marks: Marks, settings: Settings, base: RuleBase) -> Zoning:
    framework = settings.framework
    own = [zone for zone in base.zones.values() if zone.framework == framework]
    if b is None or b.ratio is None:
        text = "The zone of the precautionary framework cannot be told without B/B_lim."
        values = {"framework": framework, "zone": None, "possible_zones": [zone.id for zone in own]}
        return Zoning(SectionPart([text], values))
    f, stale = _recent(f, b, settings)
    sides = _Sides({"above_b_lim": (b.latest or 0) >= b.limit}, {"above_b_lim": 1.0})
    _by_points(sides, b, f, marks, base)
    nafo = framework in ("nafo_2003", "nafo_2024") or not base.points
    if nafo:
        (_by_2003 if framework == "nafo_2003" else _by_2024)(sides, b, f, marks, settings)
    possible = [zone for zone in own if fits(zone, sides.state)]
    where = f"in NAFO's {framework.removeprefix('nafo_')} framework" if nafo else f"by {base.title}"
    verdict, words = _verdict(possible, own)
    opening = f"{sentence_case(where)} the stock{f' of {b.year}' if b.year else ''} is {verdict}".strip()
    sides.values |= {
        "framework": framework,
        "zone": possible[0].id if len(possible) == 1 else None,
        "possible_zones": [zone.id for zone in possible],
    }
    drawn = ZoneMap(own, sides.b_edges, sides.f_edges)
    part = SectionPart(
        [opening, *stale, *sides.notes],
        sides.values,
        figures=[drawn.figure(b, f, sides.layers, where)] if f and f.ratio is not None else [],
        references=sorted({source.reference for zone in own for source in zone.source if source.reference}),
        advice=sides.advice,
    )
    return Zoning(part, words, drawn)


def _recent(f: Standing | None, b: Standing, settings: Settings) -> tuple[Standing | None, list[str]]:
    """F, without its latest value if that is not of about the same year as the biomass; and a sentence if so."""
    if not (f and f.year and abs(f.year - (b.year or 0)) > settings.status_lag_years):
        return f, []
    why = (
        "is too far from that year to help"
        if b.year
        else "cannot help, since the year of the current biomass is not given"
    )
    return replace(f, latest=None), [f"The F of {f.year} {why}."]


def _verdict(possible: list[Zone], own: list[Zone]) -> tuple[str, str]:
    """What follows "the stock is", and what follows "the stock would be in"."""
    if len(possible) == 1:
        return f"in the {possible[0].title}. {possible[0].action}", f"the {possible[0].title}"
    if len(possible) > 2 and len(possible) == len(own) - 1:
        (excluded,) = (zone.title for zone in own if zone not in possible)
        return (
            f"outside the {excluded}; these data cannot tell in which other zone.",
            f"a zone other than the {excluded}",
        )
    titles = listing((zone.title for zone in possible), "or")
    return f"in the {titles}; these data cannot tell which.", f"the {titles}"


def _by_points(sides: _Sides, b: Standing, f: Standing | None, marks: Marks, base: RuleBase) -> None:
    """The stock against F_lim and the further points. A zone's `when` names each as above_POINT."""
    sides.state["above_f_lim"] = None if f is None or f.ratio is None else f.ratio > 1
    sides.f_edges["above_f_lim"] = 1.0
    for found, symbol, marked, edges in (
        (b, "B", marks.b_points, sides.b_edges),
        (f, "F", marks.f_points, sides.f_edges),
    ):
        for key, value in marked.items():
            if found is None or found.latest is None:
                continue
            title, ratio = base.points[key].title, found.latest / value
            sides.state[f"above_{key}"], edges[f"above_{key}"] = ratio >= 1, value / found.limit
            sides.values.setdefault("points", {})[key] = {"value": value, "unit": found.unit, "ratio": ratio}
            sides.notes.append(f"{symbol} is {number(ratio)} times {title} ({show(value, found.unit)}).")
            sides.layers += (upright if symbol == "B" else level)(value / found.limit, title)


def _b_is_safe(b: Standing, marks: Marks, settings: Settings) -> bool | None:
    """A risk analysis decides where there is one; buffers stand in only where there is none (NAFO 2004, 2)."""
    if b.below is not None:
        return bool(b.below <= settings.b_risk)
    b_buf = _scaled(settings.b_buf, marks.b_scale)
    return None if b_buf is None or b.latest is None else b.latest >= b_buf


def _f_is_safe(f: Standing | None, marks: Marks, settings: Settings) -> bool | None:
    if f is None or f.latest is None:
        return None
    if f.below is not None:
        return bool(1 - f.below <= settings.f_risk)
    f_buf = _scaled(settings.f_buf, marks.f_scale)
    if f.latest > f.limit:
        return False
    return None if f_buf is None else f.latest <= f_buf


def _edge_by_risk(found: Standing, share: float) -> float | None:
    """The ratio at which a stock that was as well known as this one would have this share of its draws below 1."""
    if found.below is None or found.latest_ratios is None or not found.ratio:
        return None
    quantile = float(np.nanquantile(found.latest_ratios, share, method="inverted_cdf"))
    return found.ratio / quantile if 0 < quantile < np.inf else None


def _by_2003(sides: _Sides, b: Standing, f: Standing | None, marks: Marks, settings: Settings) -> None:
    b_safe, f_safe = _b_is_safe(b, marks, settings), _f_is_safe(f, marks, settings)
    sides.state |= {"b_safe": b_safe, "f_safe": f_safe}
    wanted = {
        "a CV or a buffer for biomass": ("b_buf", b_safe),
        "a recent F/F_lim with a CV or a buffer": ("f_buf", f_safe),
    }
    lacking = {words: setting for words, (setting, known) in wanted.items() if known is None}
    if lacking and sides.state["above_b_lim"]:
        sides.notes.append(f"Placing the stock in one zone would take {', and '.join(lacking)}.")
        sides.advice.append(
            f"To place the stock in one zone, give the series a 'cv', or set {listing(lacking.values())}."
        )
    # A buffer is drawn even where it decides nothing, so it is read here without counting as used.
    b_buf, f_buf = _scaled(settings.peek("b_buf"), marks.b_scale), _scaled(settings.peek("f_buf"), marks.f_scale)
    b_buf, f_buf = b_buf and b_buf / b.limit, f_buf / f.limit if f and f_buf else None
    sides.layers += upright(b_buf, "B_buf") + level(f_buf, "F_buf")
    if b_edge := (b_buf if b.below is None else _edge_by_risk(b, settings.peek("b_risk"))):
        sides.b_edges["b_safe"] = max(b_edge, 1.0)
    if f and (f_edge := (f_buf if f.below is None else _edge_by_risk(f, 1 - settings.peek("f_risk")))):
        sides.f_edges["f_safe"] = f_edge


def _by_2024(sides: _Sides, b: Standing, f: Standing | None, marks: Marks, settings: Settings) -> None:
    assert b.latest is not None
    trigger = _scaled(settings.b_trigger, marks.b_scale) or marks.b_points.get("b_trigger")
    trigger = trigger or (marks.bmsy and settings.trigger_fraction * marks.bmsy)
    if not trigger or trigger <= b.limit:
        lack = "No model that gave a limit has a Bmsy in the measure of B_lim, to take B_trigger from."
        sides.notes.append("B_trigger is not above B_lim, so it is not used." if trigger else lack)
        sides.advice.append("To place the stock in one zone, give the setting b_trigger, above B_lim.")
        sides.state["above_b_trigger"] = sides.values["b_trigger"] = None
    else:
        sides.state["above_b_trigger"], sides.b_edges["above_b_trigger"] = b.latest >= trigger, trigger / b.limit
        sides.values["b_trigger"] = trigger
        if trigger != marks.b_points.get("b_trigger"):  # which is told and drawn already
            sides.notes.append(f"B_trigger is {show(trigger, b.unit)}.")
            sides.layers += upright(trigger / b.limit, "B_trigger")
        _add_leaf(sides, b, f, trigger, settings.target_fraction)
    sides.notes.append("The zones are second-hand (NAFOdown 2026); we have not seen the framework's own text.")


def _add_leaf(sides: _Sides, b: Standing, f: Standing | None, trigger: float, share: float) -> None:
    assert b.latest is not None
    if f is not None:
        lower, _, upper = (float(edge) * share * f.limit for edge in leaf(b.latest, b.limit, trigger))
        sides.values |= {"f_target": share * f.limit, "leaf": {"lower": lower, "upper": upper}}
        allowed = number(lower) if lower == upper else f"{number(lower)} to {number(upper)}"
        sides.notes.append(
            f"F_target is {show(share * f.limit, f.unit)}, and at this biomass the leaf gives F = {allowed}."
        )
        if f.latest is not None:
            side = "above" if f.latest > upper else "below" if f.latest < lower else "within"
            sides.notes.append(f"The latest F, {number(f.latest)}, is {side} that.")
    biomass = np.append(np.linspace(b.limit, trigger, 40), max(1.3 * trigger, b.latest, *b.history.values()))
    low, middle, high = (edge * share for edge in leaf(biomass, b.limit, trigger))
    sides.layers += [band(biomass / b.limit, low, high, "Leaf"), line(biomass / b.limit, middle)]
