"""The stock over its limits in every year, as tables and a figure."""

from collections.abc import Sequence

from lrpexpert.analyses.exhibits import band, level, line, table, yearly
from lrpexpert.common.text import percent
from lrpexpert.consultation.status.against_limit import Status
from lrpexpert.estimators.numerics import central_band
from lrpexpert.record import Figure, Panel, Table

_Columns = dict[tuple[str, str], dict[int, float]]  # by name and label, the values by year


def _ratio_band(status: Status, interval_level: float) -> tuple[dict[int, float], dict[int, float]]:
    """The lower and the upper end by year. Both are empty where the stock has no draws."""
    if status.ratio_draws is None:
        return {}, {}
    lower, upper = central_band(status.ratio_draws, interval_level)
    years = status.stock.by_year
    return dict(zip(years, lower, strict=True)), dict(zip(years, upper, strict=True))


def _table(table_id: str, caption: str, columns: _Columns) -> Table:
    years: set[int] = set()
    for values in columns.values():
        years.update(values)
    rows = []
    for year in sorted(years):
        rows.append([year, *(values.get(year) for values in columns.values())])
    return table(table_id, caption, [("year", "Year"), *columns], rows, export_only=True)


def yearly_tables(statuses: Sequence[Status], interval_level: float) -> list[Table]:
    if not statuses:
        return []
    ratios: _Columns = {}
    trends: dict[str, dict[int, float]] = {"Btrend": {}, "Ftrend": {}}  # under NAFOdown's names
    for status in statuses:
        symbol = status.symbol
        ratios[f"{symbol}_over_{symbol}_lim".lower(), f"{symbol}/{symbol}_lim"] = status.ratios
        trends[f"{symbol}trend"] = status.stock.by_year
        for end, values in zip(("lwr", "upr"), _ratio_band(status, interval_level), strict=True):
            if values:
                trends[symbol + end] = {year: ratio * status.limit.value for year, ratio in values.items()}
    for_nafodown = {(name, name): values for name, values in trends.items()}
    return [
        _table("ratios", "The stock over its limits, by year.", ratios),
        _table("nafodown", "B and F in the units of their limits, for NAFOdown's status plot.", for_nafodown),
    ]


def _ratio_panel(status: Status, interval_level: float) -> Panel:
    ratios = status.ratios
    lower, upper = _ratio_band(status, interval_level)
    layers = yearly(ratios)
    if lower:
        layers = [
            band(list(lower), list(lower.values()), list(upper.values())),
            line(list(ratios), list(ratios.values()), emphasis="strong"),
        ]
    return Panel(x_label="Year", x_years=True, y_label=f"{status.symbol} / {status.name}", layers=layers + level(1))


def ratio_figures(statuses: Sequence[Status], interval_level: float) -> list[Figure]:
    if not statuses:
        return []
    panels = [_ratio_panel(status, interval_level) for status in statuses]
    caption = "The stock over its limits by year, each in the limit's own measure."
    if any(status.ratio_draws is not None for status in statuses):
        caption += f" Bands hold {percent(interval_level)} of the draws."
    return [Figure(id="status", caption=caption, panels=panels, columns=len(panels))]
