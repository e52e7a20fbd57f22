"""The stock over its limits in every year, as tables and a figure."""

from collections.abc import Sequence

import numpy as np

from lrpexpert.analyses.exhibits import band, level, line, table, year_panel, yearly
from lrpexpert.common.text import percent
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.estimators.numerics import Array, central_band
from lrpexpert.record import Figure, Layer, Panel, Table

_Columns = dict[tuple[str, str], dict[int, float]]  # by name and label, the values by year


def _table(table_id: str, caption: str, years: set[int], columns: _Columns) -> Table:
    rows = []
    for year in sorted(years):
        rows.append([year, *(values.get(year) for values in columns.values())])
    return table(table_id, caption, [("year", "Year"), *columns], rows, export_only=True)


def _bounds(draws: dict[int, Array], level: float) -> tuple[dict[int, float], dict[int, float]]:
    """The lower and the upper end of each year's interval."""
    with np.errstate(invalid="ignore"):  # over a limit of zero, a ratio is infinite
        lower, upper = central_band(np.column_stack(list(draws.values())), level)
    return dict(zip(draws, lower, strict=True)), dict(zip(draws, upper, strict=True))


def yearly_tables(statuses: Sequence[Status], interval_level: float) -> list[Table]:
    if not statuses:
        return []
    ratios: _Columns = {}
    risks: _Columns = {}
    trends: dict[str, dict[int, float]] = {"Btrend": {}, "Ftrend": {}}  # under NAFOdown's names
    years: set[int] = set()
    for status in statuses:
        years.update(status.stock.by_year)
        symbol = status.symbol
        ratios[f"{symbol}_over_{symbol}_lim".lower(), f"{symbol}/{symbol}_lim"] = status.ratios
        trends[f"{symbol}trend"] = status.stock.by_year
        if status.stock.draws:
            side = status.wrong_side
            risks[f"p_{side}_{symbol}_lim".lower(), f"P({symbol} {side} {symbol}_lim)"] = status.risk_by_year()
            # These are the series' own, since NAFOdown draws the limits as fixed lines.
            trends[f"{symbol}lwr"], trends[f"{symbol}upr"] = _bounds(status.stock.draws, interval_level)
    for_nafodown = {(name, name): values for name, values in trends.items()}
    tables = [
        _table("ratios", "The stock over its limits, by year.", years, ratios),
        _table("nafodown", "B and F in the units of their limits, for NAFOdown's status plot.", years, for_nafodown),
    ]
    if risks:
        tables.append(_table("risks", "The probability of being past each limit, by year.", years, risks))
    return tables


def with_band(
    values: dict[int, float],
    draws: dict[int, Array],
    interval_level: float,
    is_observed: bool,
    label: str | None = None,
) -> list[Layer]:
    """A series with the band of its draws. A model's is a line; one from the stock file keeps its points and gaps."""
    if len(draws) < 2:  # one year alone makes no band
        return yearly(values)
    lower, upper = _bounds(draws, interval_level)
    years = range(min(lower), max(lower) + 1)
    shaded = band(years, [lower.get(year) for year in years], [upper.get(year) for year in years], label)
    if is_observed:
        return [shaded, *yearly(values)]
    return [shaded, line(list(values), list(values.values()), emphasis="strong")]


def _ratio_panel(status: Status, interval_level: float) -> Panel:
    ratios = status.ratios
    layers = with_band(ratios, status.ratio_draws(), interval_level, is_observed=status.stock.series is not None)
    return year_panel(f"{status.symbol} / {status.name}", layers + level(1))


def ratio_figures(statuses: Sequence[Status], interval_level: float) -> list[Figure]:
    if not statuses:
        return []
    panels = [_ratio_panel(status, interval_level) for status in statuses]
    caption = "The stock over its limits by year, each in the limit's own measure."
    if any(len(status.stock.draws) > 1 for status in statuses):
        caption += f" Bands hold {percent(interval_level)} of the draws."
    return [Figure(id="status", caption=caption, panels=panels, columns=len(panels))]
