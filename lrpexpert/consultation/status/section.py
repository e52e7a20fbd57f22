"""Where the stock stands against its limits: ratios, risks, buffers and the zone (NAFO 2004, 2 and 3.2)."""

import math
from typing import Any

from lrpexpert.analyses.exhibits import band, level, line, marked, table, yearly
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import chance, listing, number, percent, show, span
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.placing import Placing, against_in_force, against_rules
from lrpexpert.consultation.status.standing import Standing
from lrpexpert.estimators.frameworks import Distribution, buffer
from lrpexpert.estimators.numerics import Array, central_band, percentile_interval
from lrpexpert.record import Figure, Panel, Section, Table
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.units import MEASURES

_SYMBOLS = {"b_lim": "B", "f_lim": "F"}
_DISTRIBUTIONS: tuple[Distribution, ...] = ("normal", "lognormal")


def status_section(consultation: Consultation) -> Section:
    """The words, tables and figures go by the limits in force. `values` has both those and the rules'."""
    settings = consultation.context.settings
    ours = against_rules(consultation)
    adopted = [key for key, limit in consultation.limits.items() if limit.adopted and settings.edition > 1]
    shown = against_in_force(consultation) if adopted else ours
    found = _by_symbol(shown)
    paragraphs = [" ".join([_sentence(symbol, it, settings.interval_level), *it.notes]) for symbol, it in found.items()]
    doubts = _qualifiers(consultation, shown, adopted)
    paragraphs.append(" ".join([*shown.zone.paragraphs, *doubts]))
    histories = {symbol: it for symbol, it in found.items() if it.history}
    section = Section(
        id="status",
        title="Status against the limits in force" if adopted else "Status against the limits",
        paragraphs=[*_in_force(consultation, adopted), *paragraphs, *_by_the_rules(ours, adopted)],
        remarks=_remarks(found, shown.zone.paragraphs[1:] + doubts, _by_the_rules(ours, adopted)),
        values=_values(ours, settings) | {"in_force": _values(shown, settings)},
        tables=[
            *_buffer_table(_buffers(found, settings), settings),
            *_yearly_tables(histories, settings.interval_level),
        ],
        figures=[*_ratio_figure(histories, settings.interval_level), *shown.zone.figures],
        references=shown.zone.references,
        advice=shown.zone.advice,
    )
    return marked(section, None, " ".join(_in_force(consultation, adopted)))


def _remarks(found: dict[str, Standing], on_the_zone: list[str], by_the_rules: list[str]) -> list[str]:
    """All but the ratios, the risks and the zone themselves."""
    bases = [
        f"With no CV for {symbol}, the risk of its being past {it.name} is not known."
        if it.below is None
        else f"The risk for {it.name} comes from {it.basis}."
        for symbol, it in found.items()
        if it.ratio is not None
    ]
    parts = [*bases, *(note for it in found.values() for note in it.notes)], on_the_zone, by_the_rules
    return [" ".join(part) for part in parts if part]


def _by_symbol(placing: Placing) -> dict[str, Standing]:
    return {_SYMBOLS[key]: found for key, found in placing.standings.items()}


def _values(placing: Placing, settings: Settings) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, it in placing.standings.items():
        values[key] = {"year": it.year, "current": it.latest, "ratio": it.ratio, "probability": risk(_SYMBOLS[key], it)}
        values[key]["ratio_interval"] = _ratio_interval(it, settings.interval_level)
    names = ("point", "method", *_DISTRIBUTIONS, "unit")
    buffers = [dict(zip(names, row, strict=True)) for row in _buffers(_by_symbol(placing), settings)]
    return values | placing.zone.values | {"buffers": buffers}


def _in_force(consultation: Consultation, adopted: list[str]) -> list[str]:
    values = [(key, consultation.limits[key].adopted) for key in adopted]
    named = [f"{LIMIT_NAMES[key]} is the adopted {show(it.value, it.unit, 12)}" for key, it in values if it]
    return [f"{listing(named)}."] if named else []


def _by_the_rules(ours: Placing, adopted: list[str]) -> list[str]:
    """How the stock stands against the limits that were set aside."""
    ratios = [
        f"{_SYMBOLS[key]} is {number(it.ratio)} times {it.name} ({show(it.limit, it.unit)})"
        for key, it in ours.standings.items()
        if key in adopted and it.ratio is not None
    ]
    if not ratios:
        return []
    zone = f" The stock would be in {ours.zone_words}." if ours.zone_words else ""
    return [f"Against the rules' own values, {listing(ratios)}.{zone}"]


def _qualifiers(consultation: Consultation, placing: Placing, adopted: list[str]) -> list[str]:
    """A zone is no firmer than the B_lim that it rests on."""
    found, doubts = placing.standings.get("b_lim"), []
    if found is None or found.ratio is None:
        return []
    ends = _ratio_interval(found, consultation.context.settings.interval_level)
    if ends and (ends["lower"] or 0) < 1 < (ends["upper"] or math.inf):
        doubts.append("The interval of B/B_lim holds 1, so the stock may well be on the other side of B_lim.")
    if found.measure in (MEASURES["index"], MEASURES["area"]):
        doubts.append(f"The state of the stock rests on a proxy, the {found.measure}, in a single year.")
    if consultation.limits["b_lim"].status == "provisional" and "b_lim" not in adopted:
        doubts.append("B_lim is still provisional.")
    return doubts


def risk(symbol: str, found: Standing) -> float | None:
    """The probability of being on the wrong side of the limit."""
    return found.below if symbol == "B" or found.below is None else 1 - found.below


def _ratio_interval(found: Standing, level: float) -> dict[str, float | None] | None:
    if found.latest_ratios is None or not found.ratio:
        return None
    lower, upper = percentile_interval(found.latest_ratios, level)
    return {"level": level, "lower": lower, "upper": upper}


def _sentence(symbol: str, found: Standing, level: float) -> str:
    if found.ratio is None:
        return f"{symbol}/{found.name} is not known: there is no value of {symbol} to set beside this limit."
    when = f"In {found.year}, " if found.year is not None else "At present, "
    subject = f"B (the {found.measure})" if symbol == "B" else symbol
    text, probability = f"{when}{subject} is {number(found.ratio)} times {found.name}", risk(symbol, found)
    if ends := _ratio_interval(found, level):
        alone = ", from the limit's uncertainty alone" if probability is None else ""
        text += f" ({span(level, ends['lower'], ends['upper'])}{alone})"
    text += "."
    side = f"{symbol} is {'below' if symbol == 'B' else 'above'} {found.name}"
    if probability is None:
        return f"{text} With no CV for it, the probability that {side} is not known."
    return f"{text} The probability that {side} is {chance(probability)}, from {found.basis}."


def _buffers(found: dict[str, Standing], settings: Settings) -> list[tuple[Any, ...]]:
    if settings.buffer_risk is None:
        return []

    def aim(it: Standing, cv: float, chance: float, limit_cv: float | None, distribution: Distribution) -> float | None:
        try:
            return None if limit_cv is None else buffer(it.limit, cv, chance, limit_cv, distribution)
        except CannotEstimate:
            return None

    rows = []
    for symbol, it in found.items():
        cv, chance = (
            (it.cv, 1 - settings.b_risk) if symbol == "B" else (settings.implementation_cv, settings.buffer_risk)
        )
        if cv is None:
            continue
        for method, limit_cv in (("Caddy-McGarvey", 0.0), ("REPAST", it.limit_cv)):
            rows.append((f"{symbol}_buf", method, *(aim(it, cv, chance, limit_cv, d) for d in _DISTRIBUTIONS), it.unit))
    return rows


def _buffer_table(rows: list[tuple[Any, ...]], settings: Settings) -> list[Table]:
    caption = (
        f"Buffers (NAFO 2004, 3.2). Aiming at F_buf exceeds F_lim with probability "
        f"{percent(settings.buffer_risk or 0)}, if the F that results has a CV of "
        f"{number(settings.implementation_cv)}. A stock estimated at B_buf is below "
        f"B_lim with probability {percent(settings.b_risk)}. REPAST also needs the uncertainty of the limit."
    )
    columns = [
        ("point", "Buffer"),
        ("method", "Method"),
        ("normal", "Normal"),
        ("lognormal", "Lognormal"),
        ("unit", "Unit"),
    ]
    return [table("buffers", caption, columns, rows)] if rows else []


def _ratio_band(found: Standing, interval_level: float) -> Array | None:
    return None if found.ratio_draws is None else central_band(found.ratio_draws, interval_level)


def _yearly_tables(found: dict[str, Standing], interval_level: float) -> list[Table]:
    years = sorted({year for it in found.values() for year in it.history})
    if not years:
        return []
    ratios = {f"{s}/{s}_lim": {year: value / it.limit for year, value in it.history.items()} for s, it in found.items()}
    trends = {f"{symbol}trend": found[symbol].history if symbol in found else {} for symbol in "BF"}
    for symbol, it in found.items():
        if (ends := _ratio_band(it, interval_level)) is not None:
            trends |= {
                symbol + end: dict(zip(it.history, row * it.limit, strict=True))
                for end, row in zip(("lwr", "upr"), ends, strict=True)
            }

    def by_year(table_id: str, caption: str, series: dict[str, dict[int, float]], names: list[str]) -> Table:
        columns = [("year", "Year"), *zip(names, series, strict=True)]
        return table(
            table_id, caption, columns, ([y, *(s.get(y) for s in series.values())] for y in years), export_only=True
        )

    return [
        by_year(
            "ratios",
            "The stock over its limits, by year.",
            ratios,
            [f"{s.lower()}_over_{s.lower()}_lim" for s in found],
        ),
        by_year("nafodown", "B and F in the units of their limits, for NAFOdown's status plot.", trends, list(trends)),
    ]


def _ratio_figure(found: dict[str, Standing], interval_level: float) -> list[Figure]:
    panels, caption = [], "The stock over its limits by year, each in the limit's own measure."
    for symbol, it in found.items():
        ratios = {year: value / it.limit for year, value in it.history.items()}
        ends = _ratio_band(it, interval_level)
        layers = (
            yearly(ratios)
            if ends is None
            else [band(list(ratios), ends[0], ends[1]), line(list(ratios), list(ratios.values()), emphasis="strong")]
        )
        panels.append(Panel(x_label="Year", x_years=True, y_label=f"{symbol} / {it.name}", layers=[*layers, *level(1)]))
    if any(it.ratio_draws is not None for it in found.values()):
        caption += f" Bands hold {percent(interval_level)} of the draws."
    return [Figure(id="status", caption=caption, panels=panels, columns=len(panels))] if panels else []
