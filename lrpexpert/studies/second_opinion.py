"""The methods of `lrpexpert estimate`, each put together from several analyses."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import marked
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
    sections, refused = _run_parts(context, method)
    objections = list(filter(None, map(judge, method.questions)))
    paragraphs, tables, figures, references = [f"Take care. {text}" for text in objections], [], [], set()
    values: dict[str, Any] = dict.fromkeys(method.parts)
    for part, section in sections.items():
        values[part] = section.values
        paragraphs += filter(None, section.paragraphs)
        tables += section.tables
        figures += section.figures
        references.update(section.references)
    paragraphs += reasons({method.parts[part]: reason for part, reason in refused.items()})
    section = Section(
        id=name,
        title=method.title,
        paragraphs=paragraphs,
        values=values | {"objections": objections, "refused": {part: str(why) for part, why in refused.items()}},
        tables=tables,
        figures=figures,
        references=sorted(references),
    )
    return marked(section, objections[0] if objections else None)


def _run_parts(context: Context, method: _Method) -> tuple[dict[str, Section], dict[str, CannotEstimate]]:
    """The sections of the parts that have a result, and the reasons of the rest. It refuses if too few have one."""
    sections, refused = {}, {}
    for part in method.parts:
        found = attempt(partial(context.run, part))
        if isinstance(found, CannotEstimate):
            refused[part] = found
        elif found.section:
            sections[part] = found.section
    if not sections or method.essential in refused:
        raise refused[method.essential or next(iter(refused))]
    return sections, refused
