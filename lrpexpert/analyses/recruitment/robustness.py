"""B50 under other error models, without each year class, and in each half of the series."""

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import SectionPart, bars, level, line, points, table
from lrpexpert.analyses.finding import Finding, factor_between
from lrpexpert.analyses.inputs import Scatter
from lrpexpert.analyses.recruitment.stock_recruit import STANDARD_MODELS, curves
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, p_phrase, year_ranges
from lrpexpert.estimators.recruitment.curves import FORMS
from lrpexpert.estimators.recruitment.influence import Errors, fit_halves, fit_quasi, leave_one_out, local_influence
from lrpexpert.estimators.recruitment.stock_recruit import fit_curve
from lrpexpert.record import Figure, Panel, Section

_ERRORS: dict[Errors, str] = {"lognormal": "Lognormal", "gamma": "Gamma", "poisson": "Poisson-type"}


def robustness(context: Context) -> Finding:
    """What the cautions judge in every run. The tables and figures belong to the sensitivity study."""
    errors, regimes = context.once(_checks)
    summary = "B50 was estimated again under other error models, and in each half of the series."
    units = dict.fromkeys(("early_b50", "late_b50"), context.once(curves).pairs.ssb_unit)
    return Finding(summary, errors.values | regimes.values, units)


def robustness_section(context: Context) -> Section:
    errors, regimes = context.once(_checks)
    influence = _influence(context.once(curves).pairs, _model(context))
    return Section(
        id="robustness",
        title="Robustness of B50",
        paragraphs=errors.paragraphs + influence.paragraphs + regimes.paragraphs,
        values=errors.values | regimes.values,
        tables=errors.tables + influence.tables + regimes.tables,
        figures=influence.figures + regimes.figures,
        references=["nafo2004"],
    )


def _model(context: Context) -> str:
    chosen = context.once(curves).chosen.curve.model
    return chosen if chosen in STANDARD_MODELS else STANDARD_MODELS[0]


def _checks(context: Context) -> tuple[SectionPart, SectionPart]:
    pairs = context.once(curves).pairs
    return _error_models(pairs), _regimes(pairs, _model(context))


def _error_models(pairs: Scatter) -> SectionPart:
    rows = []
    credible = []
    for model in STANDARD_MODELS:
        for errors, name in _ERRORS.items():
            fit = fit_quasi(model, pairs.ssb, pairs.recruits, errors)
            believed = fit.b50 is not None and bool(fit.curve.peaks_within(pairs.recruits))
            rows.append((FORMS[model].title, name, fit.b50, believed))
            if believed and fit.b50:
                credible.append(fit.b50)
    columns = [("curve", "Curve"), ("errors", "Errors"), ("b50", "B50", pairs.ssb_unit), ("credible", "Credible")]
    caption = "B50 by curve and error model (NAFO 2004, 3.6). A fit with no interior optimum has none."
    spread = None
    text = "No curve gives a credible B50 under any error model."
    if credible:
        spread = factor_between(*credible)
        fits = f"{len(credible)} credible fits of curve and error model"
        text = f"Among the {fits}, B50 varies by a factor of {number(spread)}."
    return SectionPart([text], values={"b50_spread": spread}, tables=[table("error_models", caption, columns, rows)])


def _influence(pairs: Scatter, model: str) -> SectionPart:
    b50 = fit_curve(model, pairs.ssb, pairs.recruits).b50
    title = FORMS[model].title
    if b50 is None:
        return SectionPart([f"The {title} curve has no B50, so no year class can influence it."])
    deleted = 100 * (leave_one_out(model, pairs.ssb, pairs.recruits) / b50 - 1)
    predicted = -100 * local_influence(model, pairs.ssb, pairs.recruits)
    worst = int(np.nan_to_num(np.abs(deleted)).argmax())
    text = f"On the {title} curve, leaving out one year class changes B50 by at most "
    text += f"{number(float(np.nan_to_num(abs(deleted[worst]))), 2)}% ({pairs.years[worst]})."
    vital = pairs.years[np.isnan(deleted)]
    if vital.size:
        text += f" Without any one of {year_ranges(vital)}, it has no B50 at all."
    if not predicted.any():
        text += " The change point sits on an observed SSB, so its local slopes are zero."
    layers = [
        bars(pairs.years, predicted, "Local influence"),
        points(pairs.years, deleted, "Left out"),
        *level(0, emphasis="faint"),
    ]
    caption = (
        f"The change in B50 ({title}) when each year class is left out, and as its local influence slope predicts."
    )
    panel = Panel(x_label="Year class", x_years=True, y_label="Change in B50 (%)", layers=layers)
    figure = Figure(id="influence", caption=caption, panels=[panel])
    columns = [("year_class", "Year class"), ("left_out", "Left out", "%"), ("local", "Local influence", "%")]
    rows = zip(pairs.years, deleted, predicted, strict=True)
    return SectionPart([text], figures=[figure], tables=[table("influence", caption, columns, rows, export_only=True)])


def _regimes(pairs: Scatter, model: str) -> SectionPart:
    try:
        halves = fit_halves(model, pairs.ssb, pairs.recruits)
    except CannotEstimate as reason:
        return SectionPart([f"The halves of the series cannot be fitted apart. {reason}"])
    early = halves.early_b50
    late = halves.late_b50
    middle = len(pairs.years) // 2
    ratio = factor_between(early, late) if early and late else None
    layers = []
    rows = []
    for part, curve, b50 in ((slice(middle), halves.early, early), (slice(middle, None), halves.late, late)):
        period = f"{pairs.years[part][0]}-{pairs.years[part][-1]}"
        grid = np.linspace(0, pairs.ssb[part].max(), 60)
        layers.append(points(pairs.ssb[part], pairs.recruits[part], period))
        layers.append(line(grid, curve.recruits(grid), f"Fit, {period}"))
        rows.append((period, b50))
    caption = f"The {FORMS[model].title} curve fitted to each half of the series (NAFO 2004, 3.8.4)."
    text = (
        f"A test of one common curve for both halves of the series gives {p_phrase(halves.p)}. "
        "Runs of good or poor year classes make this test too ready to reject."
    )
    periods = {"early_years": rows[0][0], "late_years": rows[1][0]}
    return SectionPart(
        [text],
        values={"early_b50": early, "late_b50": late, "halves_b50_ratio": ratio, "halves_p": halves.p, **periods},
        tables=[table("halves", caption, [("period", "Year classes"), ("b50", "B50", pairs.ssb_unit)], rows)],
        figures=[Figure(id="halves", caption=caption, panels=[pairs.panel(layers)])],
    )
