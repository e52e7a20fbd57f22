"""The methods of `lrpexpert estimate`, each put together from several analyses."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.refusals import Judge, attempt, reasons
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.record import Section


@dataclass(frozen=True)
class _Method:
    title: str
    parts: dict[str, str]  # the analyses, each with what a reader calls its result
    questions: tuple[str, ...] = ()  # those by which the rules would accept its results
    essential: str | None = None  # the part without which the others must not be shown


_METHODS = {
    "stock_recruit": _Method(
        "Stock and recruitment",
        {
            "stock_recruit": "curve",
            "curve_comparison": "comparison of models",
            "curve_posterior": "posterior interval",
            "curve_diagnostics": "diagnostics",
        },
        ("has_stock_recruit", "compensation", "b50_reliable"),
        "stock_recruit",
    ),
    "per_recruit": _Method("Per-recruit reference points", {"f_points": "per-recruit points"}),
    "msy": _Method(
        "Equilibrium yield",
        {"msy": "Fmsy from a curve", "f_comfie": "Fcomfie", "msy_proxy": "proxy for Bmsy"},
        ("has_stock_recruit", "compensation"),
    ),
    "production": _Method(
        "Production model",
        {"production": "fit", "production_intervals": "intervals"},
        ("has_catch_and_index", "production_fit_valid"),
        "production_intervals",
    ),
    "replacement": _Method(
        "Replacement ratio",
        {"replacement": "regression", "replacement_target": "target"},
        ("has_catch_and_index", "rrm_applicable"),
        "replacement_target",
    ),
    "history": _Method("Reference points from the stock's history", {"history": "history"}),
    "occupancy": _Method(
        "Spatial distribution", {"occupancy": "area occupied", "concentration": "Gini index or core area"}
    ),
}


def second_opinion(context: Context, name: str, judge: Judge) -> Section:
    """One section from every part that has a result. Its values stand under the name of each analysis."""
    method = _METHODS[name]
    found = {part: attempt(partial(context.run, part)) for part in method.parts}
    sections = {part: f.section for part, f in found.items() if isinstance(f, Finding) and f.section}
    refused = {part: f for part, f in found.items() if isinstance(f, CannotEstimate)}
    if not sections or method.essential in refused:
        raise refused[method.essential or next(iter(refused))]
    objections = [text for question in method.questions if (text := judge(question))]
    paragraphs = [f"Take care. {text}" for text in objections]
    paragraphs += [text for section in sections.values() for text in section.paragraphs if text]
    paragraphs += reasons({method.parts[part]: reason for part, reason in refused.items()})
    values: dict[str, Any] = {part: sections[part].values if part in sections else None for part in method.parts}
    return Section(
        id=name,
        title=method.title,
        paragraphs=paragraphs,
        values=values | {"objections": objections, "refused": {part: str(why) for part, why in refused.items()}},
        references=sorted({key for section in sections.values() for key in section.references}),
        tables=[shown for section in sections.values() for shown in section.tables],
        figures=[shown for section in sections.values() for shown in section.figures],
    )
