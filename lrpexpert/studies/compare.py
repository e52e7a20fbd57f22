"""Every candidate limit side by side, grouped by what it measures, with the rules' choice marked."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from itertools import groupby

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import table
from lrpexpert.analyses.finding import Quantity
from lrpexpert.analyses.recruitment.curve_assumptions import assumption_notes, assumption_references
from lrpexpert.analyses.recruitment.stock_recruit import curves
from lrpexpert.analyses.refusals import attempt, ends, interval_columns, result_or_raise
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, sentence_case, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.estimators.recruitment.curves import FORMS
from lrpexpert.record import Figure, Layer, Limit, Panel, Section, Table
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name
from lrpexpert.report.in_force import as_decided
from lrpexpert.stock.measures import Measure
from lrpexpert.studies.candidates import Candidate, candidates
from lrpexpert.studies.other_bodies import other_bodies

# In the order shown.
_SHORT_NAMES = {
    Measure.SSB: "SSB",
    Measure.TOTAL_BIOMASS: "Biomass",
    Measure.INDEX: "Index",
    Measure.AREA: "Area",
    Measure.FBAR: "Mean F",
    Measure.CATCH_OVER_BIOMASS: "Catch/biomass",
    Measure.RELATIVE_F: "Relative F",
}
_RATES = (Measure.FBAR, Measure.CATCH_OVER_BIOMASS, Measure.RELATIVE_F)
_OFF_SCALE = 3  # an interval is cut in the figure at this multiple of the highest value in its panel
_MOST_IN_A_NARROW_PANEL = 6


def compare(consultation: Consultation) -> Section:
    context = consultation.context
    limits = consultation.decide()
    tried = _with_choices(consultation, candidates(context, consultation.base))
    tried += other_bodies(consultation)
    missing = [candidate for candidate in tried if isinstance(candidate.quantity, CannotEstimate)]
    rows = [candidate for candidate in tried if isinstance(candidate.quantity, Quantity)]
    rows = sorted(_with_objections(consultation, rows), key=_place)
    ours = [row for row in rows if not row.body]
    others = [row for row in rows if row.body]
    doubts = _numbered_doubts([*ours, *others])

    assumed = _assumptions_of_curves(consultation, rows)
    paragraphs = [_choices(limits), *assumed]
    paragraphs += [f"Doubt {number}. {doubt}" for doubt, number in doubts.items()]
    references = ["nafo2004"]
    if assumed:
        references += assumption_references(context)
    tables = [_candidates_table(context, ours, doubts), _others_table(others, doubts, tried), _missing_table(missing)]
    return Section(
        id="compare",
        title="Second opinions",
        paragraphs=paragraphs,
        values={
            "candidates": [_values(row) | {"limit": _limit_served(row), "chosen": row.chosen} for row in ours],
            "other_bodies": [_values(row) | {"body": row.body} for row in others],
            "not_computed": [_values_of_missing(candidate) for candidate in missing],
        },
        tables=[shown for shown in tables if shown.rows],
        figures=[_figure(ours)] if ours else [],
        references=references,
    )


def _with_choices(consultation: Consultation, tried: list[Candidate]) -> list[Candidate]:
    """Mark each limit's own candidate. A supplied estimate or an overlay's method gets a row of its own."""
    rows = list(tried)
    for key, goal in consultation.base.limits.items():
        quantity = consultation.settled.by_rules.get(key)
        # An F_lim that means something else is no candidate for NAFO's, and stands among the other bodies' points.
        if quantity is None or goal.meaning:
            continue
        limit = consultation.limits[key]
        choice = Candidate(key, sentence_case(limit.method_title or key), quantity, chosen=True)
        for place, row in enumerate(rows):
            if _is_the_limit(row, limit.method, quantity):
                choice = replace(choice, id=row.id, name=row.name, doubts=row.doubts)
                del rows[place]
                break
        rows.append(choice)
    return rows


def _is_the_limit(row: Candidate, method: str | None, limit: Quantity) -> bool:
    if row.body or method not in (row.method, row.id) or isinstance(row.quantity, CannotEstimate):
        return False
    return math.isclose(row.quantity.value, limit.value, rel_tol=1e-9)


def _with_objections(consultation: Consultation, rows: list[Candidate]) -> list[Candidate]:
    """Each no to one of a candidate's questions goes ahead of its other doubts."""
    objection = cache(consultation.objection)
    judged = []
    for row in rows:
        objections = filter(None, map(objection, row.questions))
        judged.append(replace(row, doubts=(*objections, *row.doubts)))
    return judged


def _quantity(row: Candidate) -> Quantity:
    """Of a candidate that is known to have one."""
    return result_or_raise(row.quantity)


def _measure(row: Candidate) -> Measure:
    measure = _quantity(row).measure
    assert measure is not None
    return measure


def _limit_served(row: Candidate) -> str:
    return "f_lim" if _measure(row) in _RATES else "b_lim"


def _place(row: Candidate) -> tuple[int, str, float]:
    """Values that differ only by rounding keep the order of the list."""
    quantity = _quantity(row)
    return list(_SHORT_NAMES).index(_measure(row)), quantity.unit, float(f"{quantity.value:.5g}")


def _numbered_doubts(rows: list[Candidate]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    for row in rows:
        for doubt in row.doubts:
            numbers.setdefault(doubt, len(numbers) + 1)
    return numbers


def _values(row: Candidate) -> dict[str, object]:
    quantity = _quantity(row)
    lower, upper = ends(quantity)
    return {
        "id": row.id,
        "name": row.name,
        "measure": _measure(row).words,
        "value": quantity.value,
        "unit": quantity.unit,
        "lower": lower,
        "upper": upper,
        "doubts": list(row.doubts),
    }


def _values_of_missing(candidate: Candidate) -> dict[str, object]:
    return {"id": candidate.id, "name": candidate.name, "body": candidate.body, "reason": str(candidate.quantity)}


def _choices(limits: Mapping[str, Limit]) -> str:
    by_rules = []
    adopted = []
    for key, limit in limits.items():
        name = limit_name(key, limit)
        if limit.value is None:
            by_rules.append(f"no value for {name}")
        else:
            by_rules.append(f"{name} = {show(limit.value, limit.unit)} ({limit.method_title}; {limit.status})")
        if limit.adopted:
            adopted.append(f"{LIMIT_NAMES[key]} = {as_decided(limit.adopted)}")
    text = f"The rules give {listing(by_rules)}. Values in different measures cannot be compared, whatever their units."
    if adopted:
        return f"The Council has adopted {listing(adopted)}. {text}"
    return text


def _assumptions_of_curves(consultation: Consultation, rows: list[Candidate]) -> list[str]:
    """The errors and priors behind the curves' candidates, where the settings change them."""
    of_curves: set[str] = set()
    for written in consultation.base.candidates.values():
        if written.each_curve is not None:
            of_curves.update(f"{written.id}_{form}" for form in FORMS)
    if not any(row.id in of_curves for row in rows):
        return []
    context = consultation.context
    fitted = attempt(lambda: context.once(curves))
    if isinstance(fitted, CannotEstimate):
        return []
    return assumption_notes(context, fitted.fits, fitted.chosen)


def _measure_and_unit(row: Candidate) -> str:
    name = _SHORT_NAMES[_measure(row)]
    unit = _quantity(row).unit
    return name if unit == "per year" else f"{name} ({unit})"


def _note(row: Candidate, doubts: Mapping[str, int]) -> str:
    notes = []
    if row.chosen:
        notes.append("CHOSEN")
    numbers = [str(number) for doubt, number in doubts.items() if doubt in row.doubts]
    if numbers:
        notes.append(f"doubt {', '.join(numbers)}")
    return "; ".join(notes)


def _candidates_table(context: Context, rows: list[Candidate], doubts: Mapping[str, int]) -> Table:
    caption = (
        "Candidates for B_lim, then for F_lim. Mean F and catch/biomass are per year. An interval's end is empty "
        "where it was not computed, or the data do not bound it. Except for the chosen rows, the intervals take "
        "their model as true, and are too narrow."
    )
    columns = [("measure", "Measure"), ("candidate", "Candidate"), ("value", "Value")]
    columns += [*interval_columns(context), ("note", "Note")]
    cells = []
    for row in rows:
        quantity = _quantity(row)
        cells.append((_measure_and_unit(row), row.name, quantity.value, *ends(quantity), _note(row, doubts)))
    return table("candidates", caption, columns, cells)


def _others_table(rows: list[Candidate], doubts: Mapping[str, int], tried: list[Candidate]) -> Table:
    sentences = ["What other bodies would take, by our second-hand reading. None is their own result, or a NAFO limit."]
    sentences += [candidate.basis for candidate in tried if candidate.basis]
    columns = [("body", "Body"), ("measure", "Measure"), ("point", "Point"), ("value", "Value"), ("note", "Note")]
    cells = []
    for row in sorted(rows, key=lambda row: row.body or ""):
        cells.append((row.body, _measure_and_unit(row), row.name, _quantity(row).value, _note(row, doubts)))
    return table("other_bodies", " ".join(sentences), columns, cells)


def _missing_table(missing: list[Candidate]) -> Table:
    names_by_reason: dict[str, list[str]] = {}
    for candidate in missing:
        if candidate.absence_explained:
            names_by_reason.setdefault(str(candidate.quantity), []).append(candidate.name)
    columns = [("candidates", "Candidates"), ("reason", "Why")]
    cells = [("; ".join(names), sentence_case(reason)) for reason, names in names_by_reason.items()]
    return table("not_computed", "What could not be computed.", columns, cells)


def _figure(rows: list[Candidate]) -> Figure:
    panels = [_panel(list(alike)) for _, alike in groupby(rows, _measure_and_unit)]
    crowded = any(len(panel.categories) > _MOST_IN_A_NARROW_PANEL for panel in panels)
    columns = 1 if crowded or len(panels) == 1 else 2
    caption = (
        "Candidate limits, one panel for each measure, with their intervals where they have both ends. An interval "
        f"is cut at {_OFF_SCALE} times the highest candidate."
    )
    return Figure(id="candidates", caption=caption, panels=panels, columns=columns)


def _panel(rows: list[Candidate]) -> Panel:
    first = rows[0]
    return Panel(
        title=f"{LIMIT_NAMES[_limit_served(first)]} as {_measure(first).words}",
        x_label="",
        y_label=f"{_SHORT_NAMES[_measure(first)]} ({_quantity(first).unit})",
        layers=[
            _layer(rows, "Candidate", "normal"),
            _layer(rows, "In doubt", "faint"),
            _layer(rows, "Rules' choice", "strong"),
        ],
        categories=[row.name.replace("logistic hockey stick", "logistic") for row in rows],
    )


def _legend_label(row: Candidate) -> str:
    if row.chosen:
        return "Rules' choice"
    if row.doubts:
        return "In doubt"
    return "Candidate"


def _layer(rows: list[Candidate], label: str, emphasis: str) -> Layer:
    """Those of a panel's rows that go under this label."""
    top = _OFF_SCALE * max(_quantity(row).value for row in rows)
    ranges: dict[str, list[float | None]] = {"x": [], "y": [], "low": [], "y2": []}
    for place, row in enumerate(rows):
        if _legend_label(row) != label:
            continue
        lower, upper = ends(row.quantity)
        ranges["x"].append(place)
        ranges["y"].append(_quantity(row).value)
        ranges["low"].append(lower)
        ranges["y2"].append(None if upper is None else min(upper, top))
    return Layer.model_validate({"kind": "ranges", "label": label, "emphasis": emphasis, **ranges})
