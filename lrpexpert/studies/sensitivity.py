"""How the decision itself would change: under each other answer, and without the latest years."""

import math
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import level, points, table
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing, number, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.schema import Value
from lrpexpert.record import Check, Figure, Limit, Panel, Section, Step
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.stock.model import Answer, Stock


def sensitivity(consultation: Consultation) -> list[Section]:
    consultation.decide()
    sections = [_decisions(consultation), _retrospective(consultation)]
    if "stock_recruit" in consultation.trail.findings:
        sections += filter(None, [consultation.trail.analyse("robustness").section])
    return sections


def with_answer(consultation: Consultation, question: str, value: Value) -> Consultation:
    return consultation.varied(answers=consultation.stock.answers | {question: Answer(value=value)})


def _limits(consultation: Consultation) -> dict[str, Limit] | None:
    try:
        return consultation.decide()
    except InputError:  # the other path needs data that are faulty, such as catches with a gap
        return None


def _same(one: Limit, other: Limit) -> bool:
    return (one.method, one.value, one.status == "needs_answer") == (
        other.method,
        other.value,
        other.status == "needs_answer",
    )


def brief(limit: Limit) -> str:
    if limit.value is not None:
        return f"{show(limit.value, limit.unit)} ({limit.method_title})"
    return f"{limit.method_title} (no data)" if limit.method else limit.status.replace("_answer", " an answer")


def _margin(check: Check) -> float:
    """How far a number is from its threshold, as the log of their ratio."""
    if (
        isinstance(check.value, bool)
        or not isinstance(check.value, int | float)
        or not isinstance(check.threshold, int | float)
    ):
        return math.inf
    return abs(math.log(check.value / check.threshold)) if check.value * check.threshold > 0 else math.inf


def _deciding_check(step: Step) -> Check | None:
    """For a yes, the test nearest to failing. For a no, the failed test furthest from passing."""
    failed = [check for check in step.checks if not check.passed]
    return max(failed, key=_margin) if failed else min(step.checks, key=_margin, default=None)


def _decisions(consultation: Consultation) -> Section:
    now, rows, values, pivotal = consultation.decide(), [], [], []
    for step in [step for step in consultation.trail.steps if step.kind == "answer"]:
        question, check = consultation.base.questions[step.id], _deciding_check(step)
        others: list[Any] = [question.parse(option) for option in question.options()]
        if isinstance(step.value, float):
            others = [value for value in (step.value * 0.75, step.value * 1.25) if question.within(value) is not None]
        for other in (other for other in others if other != step.value):
            then = _limits(with_answer(consultation, step.id, other))
            cells = ["the data have a fault"] * 2
            if then:
                cells = ["no change" if _same(now[name], then[name]) else brief(then[name]) for name in LIMIT_NAMES]
                if not question.about_data and cells != ["no change"] * 2:
                    pivotal.append(step.id)
            change = f"{show(step.value) if step.origin else 'unknown'} -> {show(other)}"
            grounds = check.text if check else "no data" if question.about_data else "no test"
            rows.append([question.label or step.id, change, *cells, grounds])
            limits = {
                name: limit.model_dump(include={"status", "method", "value", "unit"})
                for name, limit in (then or {}).items()
            }
            closeness = math.exp(_margin(check)) if check else None
            values.append(
                {"question": step.id, "answer": step.value, "other": other, "margin": closeness, "limits": limits}
            )
    text = "No judgement on the path changes a limit."
    if pivotal:
        labels = listing(f'"{consultation.base.questions[name].label or name}"' for name in dict.fromkeys(pivotal))
        text = f"Among the questions of judgement, another answer to {labels} would change a limit."
    columns = [
        ("question", "Question"),
        ("change", "If changed"),
        *LIMIT_NAMES.items(),
        ("evidence", "Deciding test"),
    ]
    caption = "Each answer on the path, the limits that another answer would give, and the test that decided it."
    return Section(
        id="decision_sensitivity",
        title="Sensitivity of the decision",
        paragraphs=[text],
        values={"alternatives": values},
        tables=[table("alternatives", caption, columns, rows)],
    )


def without_last(stock: Stock, years: int) -> Stock | None:
    """Each series without its own last years, so that every fit loses that many; None if there is no series.

    The indices count as one series, so that a survey that ended long ago keeps all its years.
    """
    changes: dict[str, Any] = {}
    if stock.indices:
        last = max(index.years[-1] for index in stock.indices) - years
        changes["indices"] = tuple(cut for index in stock.indices if (cut := index.until(last)).years)
    for key in ("ssb", "recruits", "fishing_mortality", "catch", "area_occupied"):
        if series := getattr(stock, key):
            cut = series.until(series.years[-1] - years)
            changes[key] = cut if cut.years else None
    if sets := stock.survey_sets:
        kept = sum(year <= sets.years[-1] - years for year in sets.years)
        columns = {key: getattr(sets, key)[:kept] for key in ("years", "strata", "stratum_areas", "catches")}
        changes["survey_sets"] = sets.model_copy(update=columns) if kept else None
    return stock.model_copy(update=changes) if changes else None


def _retrospective(consultation: Consultation) -> Section:
    now, settings = consultation.decide(), consultation.context.settings
    title, runs = "Retrospective", {}
    for years in range(1, settings.retrospective_years + 1):
        if (earlier := without_last(consultation.stock, years)) is None:
            return Section(id="retrospective", title=title, paragraphs=["There is no series to shorten."])
        runs[years] = _limits(Consultation(earlier, consultation.rules, Context(earlier, settings)))
    rows, paragraphs, panels = [], [], []
    for name, symbol in LIMIT_NAMES.items():
        limit = now[name]
        then = {0: limit} | {years: limits[name] for years, limits in runs.items() if limits}
        changes = {
            y: round(100 * (it.value / limit.value - 1), 3)
            for y, it in then.items()
            if it.value and limit.value and it.method == limit.method
        }
        if not any(it.method for it in then.values()):
            paragraphs.append(f"{symbol} has no method in any run.")
            continue
        rows += [
            [
                symbol,
                y,
                it.branch if it.method else None,
                it.method_title or brief(it),
                it.value,
                it.unit,
                changes.get(y),
            ]
            for y, it in then.items()
        ]
        switched = [str(years) for years, it in then.items() if it.method != limit.method]
        text = f"{symbol} keeps its method in every run"
        if switched:
            text = f"{symbol} changes its method without the last {listing(switched, 'or')} years"
        if len(changes) > 1:
            most = round(max(map(abs, changes.values())), 1)
            moves = f"moves by at most {number(most, 2)}%" if most else "does not move"
            text += f"{'; where the method holds,' if switched else ', and'} its value {moves}"
            layers = [points(list(changes), list(changes.values())), *level(0, emphasis="faint")]
            panels.append(Panel(x_label="Years left out", y_label=f"Change in {symbol} (%)", layers=layers))
        paragraphs.append(text + ".")
    columns = [("limit", "Limit"), ("years_left_out", "Years left out"), ("branch", "Branch"), ("method", "Method")]
    columns += [("value", "Value"), ("unit", "Unit"), ("change", "Change (%)")]
    caption = (
        "The whole consultation repeated without the latest years. The series are shortened, not re-estimated; "
        "at-age vectors, supplied estimates and the analyst's answers stay as they are."
    )
    figure = Figure(
        id="retrospective",
        caption="The change in each limit, in the runs where its method holds.",
        panels=panels,
        columns=len(panels),
    )
    return Section(
        id="retrospective",
        title=title,
        paragraphs=[" ".join(paragraphs)],
        values={"runs": [dict(zip((name for name, _ in columns), row, strict=True)) for row in rows]},
        tables=[table("retrospective", caption, columns, rows)],
        figures=[figure] if panels else [],
    )
