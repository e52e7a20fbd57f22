"""Which side of each of a framework's boundaries the stock is on. rules/zones.yaml names the conditions."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lrpexpert.analyses.exhibits import band, level, line, upright
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.text import listing, number, show
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.engine.base import RuleBase
from lrpexpert.estimators.frameworks import leaf
from lrpexpert.record import Layer


@dataclass(frozen=True)
class ReferencePoints:
    """What places the boundaries, beside the limits. Each is in the measure and unit of its limit."""

    bmsy: float | None
    b_scale: float | None  # from the settings b_buf and b_trigger to the unit of B_lim; None if they are not for it
    f_scale: float | None  # the same for f_buf
    of_biomass: dict[str, float]  # the rule set's further points
    of_f: dict[str, float]


@dataclass
class Boundaries:
    """The conditions as they stand, and what is said and drawn of them."""

    holds: dict[str, bool | None] = field(default_factory=dict)  # None where it is not known
    b_edges: dict[str, float] = field(default_factory=dict)  # where each condition turns, as a multiple of B_lim
    f_edges: dict[str, float] = field(default_factory=dict)  # and of F_lim
    notes: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)
    layers: list[Layer] = field(default_factory=list)


def _scaled(setting: float | None, scale: float | None) -> float | None:
    return setting * scale if setting and scale else None


def by_limits_and_points(b: Status, f: Status | None, points: ReferencePoints, base: RuleBase) -> Boundaries:
    """Whether the stock is above each limit and further point. The zones call these above_b_lim, above_b_pa, etc."""
    boundaries = Boundaries(b_edges={"above_b_lim": 1.0}, f_edges={"above_f_lim": 1.0})
    boundaries.holds["above_b_lim"] = (b.stock.latest or 0) >= b.limit.value
    boundaries.holds["above_f_lim"] = None
    for key, value in points.of_biomass.items():
        _add_point(boundaries, b, key, base.points[key].title, value)
    if f is not None and f.ratio is not None:
        boundaries.holds["above_f_lim"] = f.ratio > 1
        for key, value in points.of_f.items():
            _add_point(boundaries, f, key, base.points[key].title, value)
    return boundaries


def _add_point(boundaries: Boundaries, status: Status, key: str, title: str, value: float) -> None:
    assert status.stock.latest is not None
    ratio = status.stock.latest / value
    edge = value / status.limit.value
    unit = status.limit.unit
    boundaries.holds[f"above_{key}"] = ratio >= 1
    boundaries.values.setdefault("points", {})[key] = {"value": value, "unit": unit, "ratio": ratio}
    boundaries.notes.append(f"{status.symbol} is {number(ratio)} times {title} ({show(value, unit)}).")
    if status.symbol == "B":
        boundaries.b_edges[f"above_{key}"] = edge
        boundaries.layers += upright(edge, title)
    else:
        boundaries.f_edges[f"above_{key}"] = edge
        boundaries.layers += level(edge, title)


def _b_is_safe(b: Status, points: ReferencePoints, settings: Settings) -> bool | None:
    """A risk analysis decides where there is one; buffers stand in only where there is none (NAFO 2004, 2)."""
    if b.limit.definition and math.isclose(b.ratio or 0, 1):
        return False  # the limit is this year's own value, so the stock is at it in every draw
    if b.risk is not None:
        return bool(b.risk <= settings.b_risk)
    b_buf = _scaled(settings.b_buf, points.b_scale)
    if b_buf is None or b.stock.latest is None:
        return None
    return b.stock.latest >= b_buf


def _f_is_safe(f: Status | None, points: ReferencePoints, settings: Settings) -> bool | None:
    if f is None or f.stock.latest is None:
        return None
    if f.risk is not None:
        return bool(f.risk <= settings.f_risk)
    f_buf = _scaled(settings.f_buf, points.f_scale)
    if f.stock.latest > f.limit.value:
        return False
    if f_buf is None:
        return None
    return f.stock.latest <= f_buf


def add_risks(boundaries: Boundaries, b: Status, f: Status | None, points: ReferencePoints, settings: Settings) -> None:
    boundaries.holds["b_safe"] = _b_is_safe(b, points, settings)
    boundaries.holds["f_safe"] = _f_is_safe(f, points, settings)
    if boundaries.holds["above_b_lim"]:
        _say_what_is_lacking(boundaries, f)
    # A buffer is drawn even where it decides nothing, so it is read here without counting as used.
    b_edge = _over_limit(_scaled(settings.peek("b_buf"), points.b_scale), b)
    f_edge = _over_limit(_scaled(settings.peek("f_buf"), points.f_scale), f)
    boundaries.layers += upright(b_edge, "B_buf") + level(f_edge, "F_buf")
    if b.risk is not None:
        b_edge = b.ratio_at_share(settings.peek("b_risk"))
    if f is not None and f.risk is not None:
        f_edge = f.ratio_at_share(1 - settings.peek("f_risk"))
    if b_edge:
        boundaries.b_edges["b_safe"] = max(b_edge, 1.0)
    if f_edge:
        boundaries.f_edges["f_safe"] = f_edge


def _over_limit(value: float | None, status: Status | None) -> float | None:
    if value is None or status is None:
        return None
    return value / status.limit.value


def _say_what_is_lacking(boundaries: Boundaries, f: Status | None) -> None:
    """The status has already said which CVs are lacking."""
    buffers = [f"{symbol}_buf" for symbol in "bf" if boundaries.holds[f"{symbol}_safe"] is None]
    if f is None or f.ratio is None:
        boundaries.notes.append("Placing the stock in one zone would take a recent F/F_lim.")
        buffers.remove("f_buf")  # with no F, neither a CV nor a buffer would help
    if buffers:
        boundaries.advice.append(f"To place the stock in one zone, give the series a 'cv', or set {listing(buffers)}.")


def b_trigger(points: ReferencePoints, settings: Settings) -> float | None:
    """The setting, or else the rule set's own point, or else a share of Bmsy."""
    trigger = _scaled(settings.b_trigger, points.b_scale) or points.of_biomass.get("b_trigger")
    if trigger is None and points.bmsy:
        trigger = settings.trigger_fraction * points.bmsy
    return trigger


def add_leaf(boundaries: Boundaries, b: Status, f: Status | None, points: ReferencePoints, settings: Settings) -> None:
    assert b.stock.latest is not None
    trigger = b_trigger(points, settings)
    if not trigger or trigger <= b.limit.value:
        why = "No model that gave a limit has a Bmsy in the measure of B_lim, to take B_trigger from."
        if trigger:
            why = "B_trigger is not above B_lim, so it is not used."
        boundaries.notes.append(why)
        boundaries.advice.append("To place the stock in one zone, give the setting b_trigger, above B_lim.")
        boundaries.holds["above_b_trigger"] = None
        boundaries.values["b_trigger"] = None
        return
    boundaries.holds["above_b_trigger"] = b.stock.latest >= trigger
    boundaries.b_edges["above_b_trigger"] = trigger / b.limit.value
    boundaries.values["b_trigger"] = trigger
    if trigger != points.of_biomass.get("b_trigger"):  # which is told and drawn already
        boundaries.notes.append(f"B_trigger is {show(trigger, b.limit.unit)}.")
        boundaries.layers += upright(trigger / b.limit.value, "B_trigger")
    target_fraction = settings.target_fraction
    if f is not None:
        _say_what_the_leaf_allows(boundaries, b, f, trigger, target_fraction * f.limit.value)
    boundaries.layers += _leaf_layers(b, trigger, target_fraction)


def _say_what_the_leaf_allows(boundaries: Boundaries, b: Status, f: Status, trigger: float, f_target: float) -> None:
    lower_share, _, upper_share = leaf(b.stock.latest or 0, b.limit.value, trigger)
    lower = float(lower_share) * f_target
    upper = float(upper_share) * f_target
    boundaries.values["f_target"] = f_target
    boundaries.values["leaf"] = {"lower": lower, "upper": upper}
    allowed = number(lower) if lower == upper else f"{number(lower)} to {number(upper)}"
    target = show(f_target, f.limit.unit)
    boundaries.notes.append(f"F_target is {target}, and at this biomass the leaf gives F = {allowed}.")
    latest_f = f.stock.latest
    if latest_f is None:
        return
    side = "within"
    if latest_f > upper:
        side = "above"
    elif latest_f < lower:
        side = "below"
    boundaries.notes.append(f"The latest F, {number(latest_f)}, is {side} that.")


def _leaf_layers(b: Status, trigger: float, target_fraction: float) -> list[Layer]:
    b_lim = b.limit.value
    highest = max(1.3 * trigger, b.stock.latest or 0, *b.stock.by_year.values())
    biomass = np.append(np.linspace(b_lim, trigger, 40), highest)
    lower, midrib, upper = (edge * target_fraction for edge in leaf(biomass, b_lim, trigger))
    return [band(biomass / b_lim, lower, upper, "Leaf"), line(biomass / b_lim, midrib)]
