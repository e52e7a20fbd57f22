"""The zone of a precautionary framework that the stock is in. The zones themselves are in rules/zones.yaml."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lrpexpert.analyses.exhibits import SectionPart, band, level, line, points, upright
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.text import listing, number, sentence_case, show
from lrpexpert.consultation.status.standing import Standing
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.schema import Zone
from lrpexpert.estimators.frameworks import leaf
from lrpexpert.record import Figure, Layer, Panel


@dataclass(frozen=True)
class Marks:
    """What places the boundaries, beside the limits."""

    bmsy: float | None  # in the measure and unit of B_lim
    b_scale: float | None  # from the settings b_buf and b_trigger to the unit of B_lim; None if they are not for it
    f_scale: float | None  # the same for f_buf
    b_points: dict[str, float]  # the further points in the measure and unit of B_lim
    f_points: dict[str, float]  # and in those of F_lim


def _scaled(setting: float | None, scale: float | None) -> float | None:
    return setting * scale if setting and scale else None


def zone(
    b: Standing | None, f: Standing | None, marks: Marks, settings: Settings, base: RuleBase
) -> tuple[SectionPart, str]:
    """The verdict with its values and figure; and the zone in a few words, which are empty if nothing is known."""
    framework = settings.framework
    own = [zone for zone in base.zones.values() if zone.framework == framework]
    if b is None or b.ratio is None:
        text = "The zone of the precautionary framework cannot be told without B/B_lim."
        return SectionPart([text], {"framework": framework, "zone": None, "possible_zones": [z.id for z in own]}), ""
    f, stale = _recent(f, b, settings)
    nafo = framework in ("nafo_2003", "nafo_2024") or not base.points
    sides = _state_2003 if framework == "nafo_2003" else _state_2024 if nafo else _state_by_points
    state, notes, values, layers = sides(b, f, marks, settings)
    of_points = _at_points(b, f, marks, base, own)
    state, notes, values, layers = (
        of_points[0] | state,
        of_points[1] + notes,
        of_points[2] | values,
        layers + of_points[3],
    )
    possible = [zone for zone in own if _fits(zone, state)]
    where = f"in NAFO's {framework.removeprefix('nafo_')} framework" if nafo else f"by {base.title}"
    verdict, words = _verdict(possible, own)
    opening = f"{sentence_case(where)} the stock{f' of {b.year}' if b.year else ''} is {verdict}"
    values |= {
        "framework": framework,
        "zone": possible[0].id if len(possible) == 1 else None,
        "possible_zones": [z.id for z in possible],
    }
    cited = sorted({source.reference for zone in own for source in zone.source if source.reference})
    figures = _figure(b, f, layers, where, own, base.limits["f_lim"].title) if f and f.ratio is not None else []
    return SectionPart([" ".join([opening, *stale, *notes])], values, figures=figures, references=cited), words


def _fits(zone: Zone, state: Mapping[str, bool | None]) -> bool:
    return all(state.get(name) in (None, wanted) for name, wanted in zone.when.items())


def _recent(f: Standing | None, b: Standing, settings: Settings) -> tuple[Standing | None, list[str]]:
    """F, without its latest value if that is not of about the same year as the biomass; and a sentence if so."""
    if not (f and f.year and abs(f.year - (b.year or 0)) > settings.status_lag_years):
        return f, []
    why = "is too far from that year to help" if b.year else "cannot help until the current biomass has a 'year'"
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


# Which side of each boundary the stock is on (None where unknown), notes, values, and the boundaries as drawn.
_State = tuple[dict[str, bool | None], list[str], dict[str, Any], list[Layer]]


def _b_is_safe(b: Standing, marks: Marks, settings: Settings) -> bool | None:
    """A risk analysis decides where there is one; buffers stand in only where there is none (NAFO 2004, 2)."""
    if b.below is not None:
        return b.below <= settings.b_risk
    b_buf = _scaled(settings.b_buf, marks.b_scale)
    return None if b_buf is None or b.latest is None else b.latest >= b_buf


def _f_is_safe(f: Standing | None, marks: Marks, settings: Settings) -> bool | None:
    if f is None or f.latest is None:
        return None
    if f.below is not None:
        return 1 - f.below <= settings.f_risk
    f_buf = _scaled(settings.f_buf, marks.f_scale)
    if f.latest > f.limit:
        return False
    return None if f_buf is None else f.latest <= f_buf


def _at_points(b: Standing, f: Standing | None, marks: Marks, base: RuleBase, zones: list[Zone]) -> _State:
    """The stock against the further points. A zone's `when` names each as above_POINT."""
    state: dict[str, bool | None] = {}
    notes, values, layers = [], {}, []
    for found, symbol, marked, draw in ((b, "B", marks.b_points, upright), (f, "F", marks.f_points, level)):
        for key, value in marked.items():
            if found is None or found.latest is None:
                continue
            title = base.points[key].title
            state[f"above_{key}"] = found.latest >= value
            values[key] = {"value": value, "unit": found.unit, "ratio": found.latest / value}
            notes.append(f"{symbol} is {number(found.latest / value)} times {title} ({show(value, found.unit)}).")
            if key != "b_trigger" or not any(zone.framework == "nafo_2024" for zone in zones):  # else drawn already
                layers += draw(value / found.limit, title)
    return state, notes, {"points": values} if values else {}, layers


def _state_by_points(b: Standing, f: Standing | None, marks: Marks, settings: Settings) -> _State:
    assert b.latest is not None
    above_f_lim = None if f is None or f.latest is None else f.latest > f.limit
    return {"above_b_lim": b.latest >= b.limit, "above_f_lim": above_f_lim}, [], {}, []


def _state_2003(b: Standing, f: Standing | None, marks: Marks, settings: Settings) -> _State:
    assert b.latest is not None
    b_safe, f_safe, wanted = _b_is_safe(b, marks, settings), _f_is_safe(f, marks, settings), []
    if b_safe is None and b.latest >= b.limit:
        wanted.append("a CV or a buffer (b_buf) for biomass")
    if f_safe is None and b.latest >= b.limit:
        wanted.append("a recent F/F_lim with a CV or a buffer (f_buf)")
    # A buffer is drawn even where it decides nothing, so it is read here without counting as used.
    b_buf, f_buf = _scaled(settings.by_name["b_buf"], marks.b_scale), _scaled(settings.by_name["f_buf"], marks.f_scale)
    notes = [f"Telling would take {', and '.join(wanted)}."] if wanted else []
    layers = upright(b_buf and b_buf / b.limit, "B_buf") + level(f_buf / f.limit if f and f_buf else None, "F_buf")
    return {"above_b_lim": b.latest >= b.limit, "b_safe": b_safe, "f_safe": f_safe}, notes, {}, layers


def _state_2024(b: Standing, f: Standing | None, marks: Marks, settings: Settings) -> _State:
    assert b.latest is not None
    trigger = _scaled(settings.b_trigger, marks.b_scale) or marks.b_points.get("b_trigger")
    trigger = trigger or (marks.bmsy and settings.trigger_fraction * marks.bmsy)
    state: dict[str, bool | None] = {"above_b_lim": b.latest >= b.limit, "above_b_trigger": None}
    notes = ["The zones and their settings are second-hand (NAFOdown 2026); we have not seen the framework's own text."]
    if not trigger or trigger <= b.limit:
        lack = (
            "B_trigger must be above B_lim"
            if trigger
            else "No model that gave a limit has a Bmsy in the measure of B_lim, to take B_trigger from"
        )
        return state, [f"{lack}: give the setting b_trigger.", *notes], {"b_trigger": None}, []
    state["above_b_trigger"] = b.latest >= trigger
    share = settings.target_fraction
    values: dict[str, Any] = {"b_trigger": trigger}
    notes.insert(0, f"B_trigger is {show(trigger, b.unit)}.")
    if f is not None:
        lower, _, upper = (float(edge) * share * f.limit for edge in leaf(b.latest, b.limit, trigger))
        values |= {"f_target": share * f.limit, "leaf": {"lower": lower, "upper": upper}}
        allowed = number(lower) if lower == upper else f"{number(lower)} to {number(upper)}"
        text = f"F_target is {show(share * f.limit, f.unit)}, and at this biomass the leaf gives F = {allowed}."
        if f.latest is not None:
            side = "above" if f.latest > upper else "below" if f.latest < lower else "within"
            text += f" The latest F, {number(f.latest)}, is {side} that."
        notes.insert(1, text)
    biomass = np.append(np.linspace(b.limit, trigger, 40), max(1.3 * trigger, b.latest, *b.history.values()))
    low, middle, high = (edge * share for edge in leaf(biomass, b.limit, trigger))
    layers = [band(biomass / b.limit, low, high, "Leaf"), line(biomass / b.limit, middle)]
    return state, notes, values, layers + upright(trigger / b.limit, "B_trigger")


def _names(zones: list[Zone], edge: float | None, right: float, top: float) -> Layer:
    """Each zone's name, along the top or the foot. With no `edge` drawn, the zones next to B_lim have no room."""
    x, y, texts = [], [], []
    for zone in zones:
        near = any(not wanted for name, wanted in zone.when.items() if name not in ("above_b_lim", "f_safe"))
        if near and edge is None:
            continue
        x.append(0 if not zone.when.get("above_b_lim") else 1 if near else ((edge or 1) + right) / 2)
        y.append(0 if zone.when.get("f_safe") else 1.08 * top)
        texts.append(zone.title.split()[0])
    return Layer(kind="text", x=x, y=y, texts=texts)


def _figure(
    b: Standing, f: Standing, boundaries: list[Layer], where: str, zones: list[Zone], f_name: str
) -> list[Figure]:
    years = sorted(b.history.keys() & f.history.keys())
    x, y = [b.history[year] / b.limit for year in years], [f.history[year] / f.limit for year in years]
    layers = [*boundaries, *upright(1, "B_lim", "strong"), *level(1, f_name)]
    edge = next((layer.x[0] for layer in boundaries if layer.kind == "vline"), None)
    layers.append(_names(zones, edge, max(*x, b.ratio or 0, 1.5 * (edge or 1)), max(*y, f.ratio or 0, 1.3)))
    if years:
        layers += [line(x, y, emphasis="faint"), points(x, y, emphasis="faint")]
        layers.append(Layer(kind="text", x=x[:1], y=y[:1], texts=[str(years[0])]))
    layers.append(points([b.ratio], [f.ratio], "Latest", "strong"))
    caption = f"The stock's path {where}, from the first year to the latest."
    panel = Panel(x_label="B / B_lim", y_label=f"F / {f_name}", layers=layers)
    return [Figure(id="zones", caption=caption, panels=[panel])]
