"""The zone of a precautionary framework that the stock is in. The zones themselves are in rules/zones.yaml."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lrpexpert.analyses.exhibits import SectionPart, band, level, line, points, upright
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.text import listing, number, show
from lrpexpert.consultation.status.standing import Standing
from lrpexpert.engine.schema import Zone
from lrpexpert.estimators.frameworks import leaf
from lrpexpert.record import Figure, Layer, Panel


def zone(
    b: Standing | None, f: Standing | None, bmsy: float | None, settings: Settings, zones: Mapping[str, Zone]
) -> SectionPart:
    framework = settings.framework
    own = [zone for zone in zones.values() if zone.framework == framework]
    if b is None or b.ratio is None:
        text = "The zone of the precautionary framework cannot be told without B/B_lim."
        return SectionPart([text], {"framework": framework, "zone": None, "possible_zones": [z.id for z in own]})
    stale = []
    if f and f.year and abs(f.year - (b.year or 0)) > settings.status_lag_years:
        why = "is too far from that year to help" if b.year else "cannot help until the current biomass has a 'year'"
        stale, f = [f"The F of {f.year} {why}."], replace(f, latest=None)
    state, notes, values, layers = (_state_2003 if framework == "nafo_2003" else _state_2024)(b, f, bmsy, settings)
    possible = [zone for zone in own if all(state.get(name) in (None, wanted) for name, wanted in zone.when.items())]
    year = framework.removeprefix("nafo_")
    opening = f"In NAFO's {year} framework the stock {f'of {b.year} ' if b.year else ''}is in the"
    if len(possible) == 1:
        verdict = f"{opening} {possible[0].title}. {possible[0].action}"
    elif len(possible) > 2 and len(possible) == len(own) - 1:
        (excluded,) = (zone for zone in own if zone not in possible)
        verdict = (
            f"{opening.removesuffix('in the')}outside the {excluded.title}; these data cannot tell in which other zone."
        )
    else:
        titles = listing((zone.title for zone in possible), "or")
        verdict = f"{opening} {titles}; these data cannot tell which."
    values |= {
        "framework": framework,
        "zone": possible[0].id if len(possible) == 1 else None,
        "possible_zones": [z.id for z in possible],
    }
    cited = sorted({source.reference for zone in own for source in zone.source if source.reference})
    figures = _figure(b, f, layers, year, own) if f and f.ratio is not None else []
    return SectionPart([" ".join([verdict, *stale, *notes])], values, figures=figures, references=cited)


# Which side of each boundary the stock is on (None where unknown), notes, values, and the boundaries as drawn.
_State = tuple[dict[str, bool | None], list[str], dict[str, Any], list[Layer]]


def _state_2003(b: Standing, f: Standing | None, bmsy: float | None, settings: Settings) -> _State:
    """A risk analysis decides where there is one; buffers stand in only where there is none (NAFO 2004, 2)."""
    assert b.latest is not None
    b_buf, f_buf = settings.b_buf, settings.f_buf
    b_safe, f_safe, wanted = None, None, []
    if b.below is not None:
        b_safe = b.below <= settings.b_risk
    elif b_buf is not None:
        b_safe = b.latest >= b_buf
    elif b.latest >= b.limit:
        wanted.append("a CV or a buffer (b_buf) for biomass")
    if f is not None and f.latest is not None:
        if f.below is not None:
            f_safe = 1 - f.below <= settings.f_risk
        elif f.latest > f.limit or f_buf is not None:
            f_safe = f.latest <= min(f.limit, f_buf or f.limit)
    if f_safe is None and b.latest >= b.limit:
        wanted.append("a recent F/F_lim with a CV or a buffer (f_buf)")
    notes = [f"Telling would take {', and '.join(wanted)}."] if wanted else []
    layers = upright(b_buf and b_buf / b.limit, "B_buf") + level(f_buf / f.limit if f and f_buf else None, "F_buf")
    return {"above_b_lim": b.latest >= b.limit, "b_safe": b_safe, "f_safe": f_safe}, notes, {}, layers


def _state_2024(b: Standing, f: Standing | None, bmsy: float | None, settings: Settings) -> _State:
    assert b.latest is not None
    trigger = settings.b_trigger or (bmsy and settings.trigger_fraction * bmsy)
    state: dict[str, bool | None] = {"above_b_lim": b.latest >= b.limit, "above_b_trigger": None}
    notes = ["The zones and their settings are second-hand (NAFOdown 2026); we have not seen the framework's own text."]
    if not trigger or trigger <= b.limit:
        lack = "B_trigger must be above B_lim" if trigger else "There is no Bmsy to take B_trigger from"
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
        near = False in (zone.when.get("b_safe"), zone.when.get("above_b_trigger"))
        if near and edge is None:
            continue
        x.append(0 if not zone.when.get("above_b_lim") else 1 if near else ((edge or 1) + right) / 2)
        y.append(0 if zone.when.get("f_safe") else 1.08 * top)
        texts.append(zone.title.split()[0])
    return Layer(kind="text", x=x, y=y, texts=texts)


def _figure(b: Standing, f: Standing, boundaries: list[Layer], framework: str, zones: list[Zone]) -> list[Figure]:
    years = sorted(b.history.keys() & f.history.keys())
    x, y = [b.history[year] / b.limit for year in years], [f.history[year] / f.limit for year in years]
    layers = [*boundaries, *upright(1, "B_lim", "strong"), *level(1, "F_lim")]
    edge = next((layer.x[0] for layer in boundaries if layer.kind == "vline"), None)
    layers.append(_names(zones, edge, max(*x, b.ratio or 0, 1.5 * (edge or 1)), max(*y, f.ratio or 0, 1.3)))
    if years:
        layers += [line(x, y, emphasis="faint"), points(x, y, emphasis="faint")]
        layers.append(Layer(kind="text", x=x[:1], y=y[:1], texts=[str(years[0])]))
    layers.append(points([b.ratio], [f.ratio], "Latest", "strong"))
    caption = f"The stock's path in NAFO's {framework} framework. Left of B_lim is the " + (
        "Collapse Zone. Far enough right of it are the Safe Zone (well below F_lim) and the Overfishing Zone (near or "
        "above it); nearer to B_lim they become the Cautionary F Zone and the Danger Zone."
        if framework == "2003"
        else "Critical Zone; the Cautious Zone runs from there to B_trigger, and the Healthy Zone lies beyond."
    )
    return [
        Figure(id="zones", caption=caption, panels=[Panel(x_label="B / B_lim", y_label="F / F_lim", layers=layers)])
    ]
