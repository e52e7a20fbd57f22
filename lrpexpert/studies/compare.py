"""Every candidate limit side by side, grouped by what it measures, with the rules' choice marked."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cache
from itertools import groupby

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import table
from lrpexpert.analyses.finding import Quantity
from lrpexpert.analyses.recruitment.curve_assumptions import assumption_notes, assumption_references
from lrpexpert.analyses.recruitment.stock_recruit import curves
from lrpexpert.analyses.refusals import Judge, attempt, ends, interval_columns, value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, sentence_case, show
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.record import Figure, Layer, Limit, Panel, Section, Table
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name
from lrpexpert.stock.measures import Measure
from lrpexpert.studies.candidates import Candidate, candidates
from lrpexpert.studies.other_bodies import other_bodies

# The limit that each measure serves, and its short name, in the order shown.
_GROUPS = {
    "ssb": ("b_lim", "SSB"),
    "total_biomass": ("b_lim", "Biomass"),
    "index": ("b_lim", "Index"),
    "area": ("b_lim", "Area"),
    "fbar": ("f_lim", "Mean F"),
    "catch_over_biomass": ("f_lim", "Catch/biomass"),
    "relative_f": ("f_lim", "Relative F"),
}
_OFF_SCALE = 3  # an interval is cut in the figure at this multiple of the highest value in its panel


@dataclass(frozen=True)
class CandidateRow:
    id: str
    name: str
    body: str | None
    measure: str
    value: float
    unit: str
    lower: float | None
    upper: float | None
    chosen: bool
    doubts: list[str]


def compare(consultation: Consultation) -> Section:
    context, limits, verdict = consultation.context, consultation.decide(), cache(consultation.objection)
    # An F_lim that means something else is no candidate for NAFO's, and stands among the other bodies' points.
    nafo = {key: limit for key, limit in limits.items() if not consultation.base.limits[key].meaning}
    tried = _with_choices(candidates(context), nafo)
    tried += other_bodies(consultation)
    rows = [_row(candidate, candidate.found, verdict) for candidate in tried if isinstance(candidate.found, Quantity)]
    rows.sort(key=lambda row: (list(_GROUPS).index(row.measure), row.unit, float(f"{row.value:.5g}")))
    ours, others = [row for row in rows if not row.body], [row for row in rows if row.body]
    doubts = list(dict.fromkeys(doubt for row in (*ours, *others) for doubt in row.doubts))
    missing = [candidate for candidate in tried if not isinstance(candidate.found, Quantity)]
    values = {
        "candidates": [_values(row) | {"limit": _GROUPS[row.measure][0], "chosen": row.chosen} for row in ours],
        "other_bodies": [_values(row) | {"body": row.body} for row in others],
        "not_computed": [{"id": c.id, "name": c.name, "body": c.body, "reason": str(c.found)} for c in missing],
    }
    assumed = _assumed(context, rows)
    paragraphs = [
        _choices(limits),
        *assumed,
        *(f"Doubt {at}. {doubt}" for at, doubt in enumerate(doubts, 1)),
    ]
    tables = [_candidates_table(context, ours, doubts), _others_table(others, doubts, tried), _missing_table(missing)]
    return Section(
        id="compare",
        title="Second opinions",
        paragraphs=paragraphs,
        values=values,
        tables=[shown for shown in tables if shown.rows],
        figures=[_figure(ours)] if ours else [],
        references=["nafo2004", *(assumption_references(context) if assumed else [])],
    )


def _with_choices(tried: list[Candidate], limits: Mapping[str, Limit]) -> list[Candidate]:
    """Mark each limit's own candidate. A supplied estimate or an overlay's method gets a row of its own."""
    for key, limit in limits.items():
        if limit.value is None:
            continue
        measure = Measure.in_record(limit.measure or "")
        same = [
            c
            for c in tried
            if not c.body
            and limit.method in (c.method, c.id)
            and math.isclose((value(c.found) or 0) * c.factor, limit.value, rel_tol=1e-9)
        ][:1]
        name, doubts = (same[0].name, same[0].doubts) if same else (sentence_case(limit.method_title or key), ())
        found = Quantity(limit.value, limit.unit or "", limit.interval)
        choice = Candidate(same[0].id if same else key, name, measure, found, doubts=doubts, chosen=True)
        tried = [*(c for c in tried if not any(c is other for other in same)), choice]
    return tried


def _row(candidate: Candidate, found: Quantity, verdict: Judge) -> CandidateRow:
    lower, upper = (end and end * candidate.factor for end in ends(found))
    doubts = [*filter(None, map(verdict, candidate.questions)), *candidate.doubts]
    scaled, c = found.value * candidate.factor, candidate
    return CandidateRow(c.id, c.name, c.body, c.measure, scaled, found.unit, lower, upper, c.chosen, doubts)


def _values(row: CandidateRow) -> dict[str, object]:
    kept = {key: item for key, item in asdict(row).items() if key not in ("body", "chosen")}
    return kept | {"measure": Measure(row.measure).words}


def _choices(limits: Mapping[str, Limit]) -> str:
    said = [
        f"no value for {limit_name(key, limit)}"
        if limit.value is None
        else f"{limit_name(key, limit)} = {show(limit.value, limit.unit)} ({limit.method_title}; {limit.status})"
        for key, limit in limits.items()
    ]
    adopted = [
        f"{LIMIT_NAMES[key]} = {show(it.adopted.value, it.adopted.unit, 12)}"
        for key, it in limits.items()
        if it.adopted
    ]
    in_force = f"The Council has adopted {listing(adopted)}. " if adopted else ""
    caveat = "Values in different measures cannot be compared, whatever their units."
    return f"{in_force}The rules give {listing(said)}. {caveat}"


def _assumed(context: Context, rows: list[CandidateRow]) -> list[str]:
    """The errors and priors behind the curves' candidates, where the settings change them."""
    if not any(row.id.startswith(("b50_", "fmsy_")) for row in rows):
        return []
    found = attempt(lambda: context.once(curves))
    return [] if isinstance(found, CannotEstimate) else assumption_notes(context, found.fits, found.chosen)


def _measure(row: CandidateRow) -> str:
    name = _GROUPS[row.measure][1]
    return name if row.unit == "per year" else f"{name} ({row.unit})"


def _note(row: CandidateRow, doubts: list[str]) -> str:
    numbers = ", ".join(str(at) for at, doubt in enumerate(doubts, 1) if doubt in row.doubts)
    return "; ".join(filter(None, ["CHOSEN" if row.chosen else None, numbers and f"doubt {numbers}"]))


def _candidates_table(context: Context, rows: list[CandidateRow], doubts: list[str]) -> Table:
    columns = [("measure", "Measure"), ("candidate", "Candidate"), ("value", "Value"), *interval_columns(context)]
    return table(
        "candidates",
        "Candidates for B_lim, then for F_lim. Mean F and catch/biomass are per year. An interval's end is empty "
        "where it was not computed, or the data do not bound it. Except for the chosen rows, the intervals take "
        "their model as true, and are too narrow.",
        [*columns, ("note", "Note")],
        [(_measure(row), row.name, row.value, row.lower, row.upper, _note(row, doubts)) for row in rows],
    )


def _others_table(rows: list[CandidateRow], doubts: list[str], tried: list[Candidate]) -> Table:
    opening = "What other bodies would take, by our second-hand reading. None is their own result, or a NAFO limit."
    caption = " ".join([opening, *(candidate.basis for candidate in tried if candidate.basis)])
    return table(
        "other_bodies",
        caption,
        [("body", "Body"), ("measure", "Measure"), ("point", "Point"), ("value", "Value"), ("note", "Note")],
        [
            (r.body, _measure(r), r.name, r.value, _note(r, doubts))
            for r in sorted(rows, key=lambda row: row.body or "")
        ],
    )


def _missing_table(missing: list[Candidate]) -> Table:
    """Other bodies' shares of Bmsy are left out: they lack what NAFO's share lacks."""
    stopped: dict[str, list[str]] = {}
    for candidate in missing:
        if candidate.body in (None, "ICES"):
            stopped.setdefault(str(candidate.found), []).append(candidate.name)
    rows = [("; ".join(names), sentence_case(reason)) for reason, names in stopped.items()]
    return table("not_computed", "What could not be computed.", [("candidates", "Candidates"), ("reason", "Why")], rows)


def _figure(rows: list[CandidateRow]) -> Figure:
    panels = [_panel(list(group)) for _, group in groupby(rows, _measure)]
    crowded = any(len(panel.categories) > 6 for panel in panels)
    caption = (
        "Candidate limits, one panel for each measure, with their intervals where they have both ends. An interval "
        f"is cut at {_OFF_SCALE} times the highest candidate."
    )
    return Figure(id="candidates", caption=caption, panels=panels, columns=1 if crowded or len(panels) == 1 else 2)


def _panel(rows: list[CandidateRow]) -> Panel:
    layers, top = [], _OFF_SCALE * max(row.value for row in rows)
    kinds = [("Rules' choice" if row.chosen else "In doubt" if row.doubts else "Candidate") for row in rows]
    for label, emphasis in (("Candidate", "normal"), ("In doubt", "faint"), ("Rules' choice", "strong")):
        at = [place for place, kind in enumerate(kinds) if kind == label]
        shown = [rows[place] for place in at]
        spans = {"low": [row.lower for row in shown], "y2": [row.upper and min(row.upper, top) for row in shown]}
        content = {"kind": "ranges", "label": label, "emphasis": emphasis, "x": at, "y": [r.value for r in shown]}
        layers.append(Layer.model_validate(content | spans))
    first, names = rows[0], [row.name.replace("logistic hockey stick", "logistic") for row in rows]
    title = f"{LIMIT_NAMES[_GROUPS[first.measure][0]]} as {Measure(first.measure).words}"
    y_label = f"{_GROUPS[first.measure][1]} ({first.unit})"
    return Panel(title=title, x_label="", y_label=y_label, layers=layers, categories=names)
