"""The whole consultation again, without the latest years."""

from dataclasses import dataclass
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import level, points, table
from lrpexpert.analyses.settings import Settings
from lrpexpert.common.second_process import Task
from lrpexpert.common.text import listing, number, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.loading import LoadedRules
from lrpexpert.record import Figure, Limit, Panel, Section
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.wording import status_words
from lrpexpert.stock.model import SERIES, Stock

_COLUMNS = [
    ("limit", "Limit"),
    ("years_left_out", "Years left out"),
    ("branch", "Branch"),
    ("method", "Method"),
    ("value", "Value"),
    ("unit", "Unit"),
    ("change", "Change (%)"),
]


def brief(limit: Limit) -> str:
    if limit.value is not None:
        return f"{show(limit.value, limit.unit)} ({limit.method_title})"
    if limit.method:
        return f"{limit.method_title} (no data)"
    return status_words(limit.status)


def without_last(stock: Stock, years: int) -> Stock | None:
    """Each series without its own last years, so that every fit loses that many; None if there is no series.

    The indices count as one series, so that a survey that ended long ago keeps all its years.
    """
    changes: dict[str, Any] = {}
    if stock.indices:
        last = max(index.years[-1] for index in stock.indices) - years
        indices = [index.until(last) for index in stock.indices]
        changes["indices"] = tuple(index for index in indices if index.years)
    for key in SERIES:
        series = getattr(stock, key)
        if series:
            shortened = series.until(series.years[-1] - years)
            changes[key] = shortened if shortened.years else None
    if stock.survey_sets:
        last = stock.survey_sets.years[-1] - years
        changes["survey_sets"] = stock.survey_sets.of_years(range(last + 1))
    return stock.model_copy(update=changes) if changes else None


@dataclass(frozen=True)
class _Run:
    limits: dict[str, Limit] | None
    settings_read: set[str]


ShortenedRuns = dict[int, Task[_Run]] | None  # by the years left out; None where there is no series to shorten


def shortened_runs(consultation: Consultation) -> ShortenedRuns:
    """They do not depend on the full run, so a second process can begin them before it."""
    settings = consultation.context.settings
    runs = {}
    for years in range(1, settings.retrospective_years + 1):
        earlier = without_last(consultation.stock, years)
        if earlier is None:
            return None
        runs[years] = Task(_run, earlier, consultation.rules, settings.by_name)
    return runs


def _run(stock: Stock, rules: LoadedRules, by_name: dict[str, Any]) -> _Run:
    settings = Settings(by_name)
    again = Consultation(stock, rules, Context(stock, settings, intervals=False))
    again.values_only = True
    return _Run(again.limits_if_any(), settings.read)


def retrospective(consultation: Consultation, shortened: ShortenedRuns) -> Section:
    title = "Retrospective"
    runs = {0: consultation.decide()}
    if shortened is None:
        return Section(id="retrospective", title=title, paragraphs=["There is no series to shorten."])
    for years, task in shortened.items():
        run = task.result()
        consultation.context.settings.read |= run.settings_read
        if run.limits:
            runs[years] = run.limits
    rows = []
    sentences = []
    panels = []
    for name, symbol in LIMIT_NAMES.items():
        by_years = {years: limits[name] for years, limits in runs.items()}
        changes = _changes(by_years)
        sentences.append(_sentence(symbol, by_years, changes))
        if any(limit.method for limit in by_years.values()):
            rows += [_row(symbol, years, limit, changes.get(years)) for years, limit in by_years.items()]
        if len(changes) > 1:
            layers = [points(list(changes), list(changes.values())), *level(0, emphasis="faint")]
            panels.append(Panel(x_label="Years left out", y_label=f"Change in {symbol} (%)", layers=layers))
    caption = (
        "The whole consultation repeated without the latest years. The series are shortened, not re-estimated; "
        "at-age vectors, supplied estimates and the analyst's answers stay as they are."
    )
    figures = []
    if panels:
        drawn = "The change in each limit, in the runs where its method holds."
        figures.append(Figure(id="retrospective", caption=drawn, panels=panels, columns=len(panels)))
    keys = [key for key, _ in _COLUMNS]
    return Section(
        id="retrospective",
        title=title,
        paragraphs=[" ".join(sentences)],
        values={"runs": [dict(zip(keys, row, strict=True)) for row in rows]},
        tables=[table("retrospective", caption, _COLUMNS, rows)],
        figures=figures,
    )


def _changes(by_years: dict[int, Limit]) -> dict[int, float]:
    """The percentage change in a limit, in each run that keeps its method."""
    full_run = by_years[0]
    changes = {}
    for years, limit in by_years.items():
        if limit.value and full_run.value and limit.method == full_run.method:
            changes[years] = round(100 * (limit.value / full_run.value - 1), 3)
    return changes


def _row(symbol: str, years: int, limit: Limit, change: float | None) -> list[Any]:
    branch = limit.branch if limit.method else None
    return [symbol, years, branch, limit.method_title or brief(limit), limit.value, limit.unit, change]


def _sentence(symbol: str, by_years: dict[int, Limit], changes: dict[int, float]) -> str:
    if not any(limit.method for limit in by_years.values()):
        return f"{symbol} has no method in any run."
    switched = [str(years) for years, limit in by_years.items() if limit.method != by_years[0].method]
    if switched:
        method = f"{symbol} changes its method without the last {listing(switched, 'or')} years"
        link = "; where the method holds,"
    else:
        method = f"{symbol} keeps its method in every run"
        link = ", and"
    if len(changes) <= 1:
        return f"{method}."
    greatest = round(max(map(abs, changes.values())), 1)
    if greatest == 0:
        return f"{method}{link} its value does not move."
    return f"{method}{link} its value moves by at most {number(greatest, 2)}%."
