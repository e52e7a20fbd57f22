"""Where the stock stands against its limits: ratios, risks, buffers and the zone (NAFO 2004, 2 and 3.2)."""

from typing import Any

from lrpexpert.analyses.exhibits import band, level, line, table, yearly
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, percent, span
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.standing import Standing, standing
from lrpexpert.consultation.status.zones import zone
from lrpexpert.estimators.frameworks import Distribution, buffer
from lrpexpert.estimators.numerics import Array, central_band, percentile_interval
from lrpexpert.record import Figure, Panel, Section, Table

_KINDS = {"b_lim": ("B", "biomass"), "f_lim": ("F", "fishing_mortality")}
_DISTRIBUTIONS: tuple[Distribution, ...] = ("normal", "lognormal")


def status_section(consultation: Consultation) -> Section:
    stock, settings = consultation.stock, consultation.context.settings
    supplied = {str(key): value for key, value in stock.current.items()}
    found = {
        symbol: standing(stock, consultation.results[limit], supplied.get(key))
        for limit, (symbol, key) in _KINDS.items()
        if limit in consultation.results
    }
    paragraphs = [" ".join([_sentence(symbol, it, settings.interval_level), *it.notes]) for symbol, it in found.items()]
    values: dict[str, Any] = {
        limit: {
            "year": it.year,
            "current": it.latest,
            "ratio": it.ratio,
            "probability": risk(symbol, it),
            "ratio_interval": _ratio_interval(it, settings.interval_level),
        }
        for limit, (symbol, _) in _KINDS.items()
        if (it := found.get(symbol))
    }
    buffers = _buffers(found, settings)
    if any(limit.adopted for limit in consultation.limits.values()):
        paragraphs.append("Status is given against the limits that the rules give, not the adopted values.")
    bmsy = (
        consultation.results["b_lim"].quantity.value
        if "B" in found and consultation.results["b_lim"].measure == "total_biomass"
        else None
    )
    placed = zone(found.get("B"), found.get("F"), bmsy, settings, consultation.base.zones)
    values |= placed.values | {
        "buffers": [dict(zip(("point", "method", *_DISTRIBUTIONS, "unit"), row, strict=True)) for row in buffers]
    }
    histories = {symbol: it for symbol, it in found.items() if it.history}
    tables = [*_buffer_table(buffers, settings), *_yearly_tables(histories, settings.interval_level)]
    return Section(
        id="status",
        title="Status against the limits",
        paragraphs=[*paragraphs, " ".join([*placed.paragraphs, *_qualifiers(consultation, found)])],
        values=values,
        tables=tables,
        figures=[*_ratio_figure(histories, settings.interval_level), *placed.figures],
        references=placed.references,
    )


def _qualifiers(consultation: Consultation, found: dict[str, Standing]) -> list[str]:
    """A zone is no firmer than the B_lim that it rests on."""
    if "B" not in found or found["B"].ratio is None:
        return []
    limit, doubts = consultation.limits["b_lim"], []
    if consultation.results["b_lim"].measure in ("index", "area"):
        doubts.append(f"This rests on a proxy, the {limit.measure}, in a single year.")
    if limit.status == "provisional":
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
        return f"{symbol}/{symbol}_lim is not known: there is no value of {symbol} to set beside this limit."
    when = f"In {found.year}, " if found.year is not None else "At present, "
    subject = f"B (the {found.measure})" if symbol == "B" else symbol
    text, chance = f"{when}{subject} is {number(found.ratio)} times {symbol}_lim", risk(symbol, found)
    if ends := _ratio_interval(found, level):
        alone = ", from the limit's uncertainty alone" if chance is None else ""
        text += f" ({span(level, ends['lower'], ends['upper'])}{alone})"
    text += "."
    side = f"{symbol} is {'below' if symbol == 'B' else 'above'} {symbol}_lim"
    if chance is None:
        return f"{text} With no CV for it, the probability that {side} is not known."
    shown = "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"
    return f"{text} The probability that {side} is {shown}, from {found.basis}."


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
        panels.append(
            Panel(x_label="Year", x_years=True, y_label=f"{symbol} / {symbol}_lim", layers=[*layers, *level(1)])
        )
    if any(it.ratio_draws is not None for it in found.values()):
        caption += f" Bands hold {percent(interval_level)} of the draws."
    return [Figure(id="status", caption=caption, panels=panels, columns=len(panels))] if panels else []
