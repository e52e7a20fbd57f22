"""The stock over its limits in every year, as tables and a figure."""

from collections.abc import Sequence

import numpy as np

from lrpexpert.analyses.exhibits import band, level, line, table, yearly
from lrpexpert.common.text import percent
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.consultation.status.history import bands
from lrpexpert.estimators.numerics import Array, central_band
from lrpexpert.record import Figure, Layer, Panel, Table

_Columns = dict[tuple[str, str], dict[int, float]]  # by name and label, the values by year


def _table(table_id: str, caption: str, years: set[int], columns: _Columns) -> Table:
    rows = []
    for year in sorted(years):
        rows.append([year, *(values.get(year) for values in columns.values())])
    return table(table_id, caption, [("year", "Year"), *columns], rows, export_only=True)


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
        if status.stock.draws:
            side = "below" if symbol == "B" else "above"
            risks[f"p_{side}_{symbol}_lim".lower(), f"P({symbol} {side} {symbol}_lim)"] = status.risk_by_year()
        trends[f"{symbol}trend"] = status.stock.by_year
        draws = status.stock.draws  # the series' own, since NAFOdown draws the limits as fixed lines
        if draws:
            ends = central_band(np.column_stack(list(draws.values())), interval_level)
            for end, values in zip(("lwr", "upr"), ends, strict=True):
                trends[symbol + end] = dict(zip(draws, values, strict=True))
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
    lower, upper = bands(draws, interval_level)
    if not lower:
        return yearly(values)
    years = range(min(lower), max(lower) + 1)
    shaded = band(years, [lower.get(year) for year in years], [upper.get(year) for year in years], label)
    if is_observed:
        return [shaded, *yearly(values)]
    return [shaded, line(list(values), list(values.values()), emphasis="strong")]


def _ratio_panel(status: Status, interval_level: float) -> Panel:
    ratios = status.ratios
    layers = with_band(ratios, status.ratio_draws(), interval_level, is_observed=status.stock.series is not None)
    return Panel(x_label="Year", x_years=True, y_label=f"{status.symbol} / {status.name}", layers=layers + level(1))


def ratio_figures(statuses: Sequence[Status], interval_level: float) -> list[Figure]:
    if not statuses:
        return []
    panels = [_ratio_panel(status, interval_level) for status in statuses]
    caption = "The stock over its limits by year, each in the limit's own measure."
    if any(len(status.stock.draws) > 1 for status in statuses):
        caption += f" Bands hold {percent(interval_level)} of the draws."
    return [Figure(id="status", caption=caption, panels=panels, columns=len(panels))]
