"""Branch 1: the curves, the tests for compensation, the choice of curve and its B50."""

from dataclasses import dataclass

import numpy as np

from lrpexpert.analyses import edition
from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.exhibits import line, points, table, upright
from lrpexpert.analyses.finding import DrawnPairs, Finding, Quantity, factor_between
from lrpexpert.analyses.inputs import Scatter, scatter
from lrpexpert.analyses.recruitment.curve_assumptions import assumption_notes, assumption_references, assumptions
from lrpexpert.analyses.widening import settling
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.lognormal import log_sd
from lrpexpert.common.text import number, sentence_case, show, year_ranges
from lrpexpert.estimators.diagnostics import runs_p
from lrpexpert.estimators.monte_carlo import margin
from lrpexpert.estimators.numerics import Array, finite
from lrpexpert.estimators.recruitment.compensation import CompensationTests, autocorrelated_tests, compensation_tests
from lrpexpert.estimators.recruitment.curves import Curve
from lrpexpert.estimators.recruitment.stock_recruit import CurveFit, b50_interval, bootstrap_curve, fit_curve, fit_many
from lrpexpert.record import Figure, Interval, Layer, Table

STANDARD_MODELS = ("hockey_stick", "ricker", "beverton_holt")
IMPOSED = "There is no interval: the change point is imposed."
_FEW_LABELS = 15


@dataclass(frozen=True)
class Curves:
    pairs: Scatter
    fits: dict[str, CurveFit]  # by the name of the curve
    credible: tuple[str, ...]
    chosen: CurveFit
    why: str  # it was chosen

    def credible_fits(self) -> list[CurveFit]:
        return [self.fits[model] for model in self.credible]


def is_credible(fit: CurveFit, recruits: Array) -> bool:
    """An interior optimum whose maximum recruitment is not above the highest observed (NAFO 2004, 3.6)."""
    return fit.interior and bool(fit.curve.peaks_within(recruits, tolerance=1e-9))


def curves(context: Context) -> Curves:
    """Fit the curves and choose one. Call it as `context.once(curves)`, so that they are fitted only once."""
    pairs = scatter(context)
    imposed = context.settings.sr_model
    models = list(STANDARD_MODELS)
    if imposed != "auto" and imposed not in models:
        models.append(imposed)
    fits = {model: fit_curve(model, pairs.ssb, pairs.recruits, assumptions(context, model)) for model in models}
    credible = tuple(model for model, fit in fits.items() if is_credible(fit, pairs.recruits))
    chosen, why = _choose(context, fits, credible)
    return Curves(pairs, fits, credible, chosen, why)


def _choose(context: Context, fits: dict[str, CurveFit], credible: tuple[str, ...]) -> tuple[CurveFit, str]:
    settings = context.settings
    if settings.change_point:
        if settings.sr_model not in ("auto", "hockey_stick"):
            cause = f"change_point is the hockey stick's, but sr_model is {settings.sr_model}."
            raise context.stock.error("settings", cause, "Remove one of the two settings.")
        return fits["hockey_stick"], f"its bend was imposed at {show(settings.change_point, scatter(context).ssb_unit)}"
    if settings.sr_model != "auto":
        return fits[settings.sr_model], "the analyst chose it"
    preferred = fits[settings.preferred_curve]
    title = preferred.curve.form.title
    margin = settings.curve_aicc_margin
    best = min((fits[model] for model in credible), key=lambda fit: fit.aicc, default=preferred)
    if best is not preferred:
        if settings.preferred_curve not in credible and not edition.keeps_incredible_curve(settings):
            return best, f"it is the best of the credible curves, and the {title} is not credible"
        if preferred.aicc - best.aicc >= margin:
            return best, f"it is credible and beats the {title} by {number(preferred.aicc - best.aicc, 2)} in AICc"
    return preferred, f"no credible curve beats it by {number(margin)} in AICc"


def curve_draws(context: Context) -> tuple[Curve, Array]:
    """The bootstrap of the chosen curve. Ask for it through `context.once`."""
    return bootstrap_curve(context.once(curves).chosen, context.settings.bootstrap_draws, context.rng("curve"))


def no_optimum(fit: CurveFit) -> CannotEstimate:
    form = fit.curve.form
    if fit.interior:
        return CannotEstimate(f"The best {form.title} curve rises without limit, so it has no maximum to halve.")
    if form.c_range and min(abs(fit.curve.c - end) for end in form.c_range) < 0.01:
        return CannotEstimate(
            f"The best {form.title} curve has c on a bound of its search ({number(fit.curve.c, 2)}), so these data "
            "cannot tell its shape. A curve with two parameters may serve."
        )
    return CannotEstimate(
        f"The best {form.title} curve does not bend within these data (it has no interior optimum), "
        "so they cannot tell where recruitment levels off."
    )


def stock_recruit(context: Context) -> Finding:
    fitted = context.once(curves)
    pairs = fitted.pairs
    chosen = fitted.chosen
    unit = fitted.pairs.ssb_unit
    draws = context.settings.bootstrap_draws
    tests = compensation_tests(pairs.ssb, pairs.recruits, draws, context.rng("tests"), settling(context))
    credible_b50 = [fit.b50 for fit in fitted.credible_fits() if fit.b50]
    stock = context.stock
    free = fit_curve("hockey_stick", pairs.ssb, pairs.recruits)
    dropped = {*required(stock.ssb, "ssb").dropped_years, *required(stock.recruits, "recruits").dropped_years}
    poorly_known = _poorly_known_classes(context, pairs)
    facts = {
        "pairs": len(pairs.ssb),
        "lowest_ssb": pairs.ssb.min(),
        "highest_ssb": pairs.ssb.max(),
        "ssb_range": pairs.ssb.max() / pairs.ssb.min(),
        "log_slope": np.cov(np.log(pairs.ssb), np.log(pairs.recruits))[0, 1] / np.log(pairs.ssb).var(ddof=1),
        "p_constant": tests.constant.p,
        "p_proportional": tests.proportional.p,
        "p_deciding": tests.deciding_p,
        "p_margin": margin(tests.deciding_p, context.settings.significance),
        "p_autocorrelated": _p_autocorrelated(context, pairs, tests),
        "curve": chosen.curve.form.title,
        "interior": chosen.interior,
        "max_recruits": finite(chosen.curve.max_recruits) if chosen.interior else None,
        "highest_recruits": pairs.recruits.max(),
        "credible": chosen.curve.model in fitted.credible,
        "b50": chosen.b50,
        "free_b50": free.b50 if chosen.assumptions.change_point else None,
        "b50_spread": factor_between(*credible_b50) if credible_b50 else None,
        "lowest_b50": min(credible_b50, default=None),
        "highest_b50": max(credible_b50, default=None),
        "runs_p": runs_p(chosen.residuals),
        "dropped_years": year_ranges(dropped) or None,
        "poorly_known_count": len(poorly_known),
        "poorly_known_classes": year_ranges(poorly_known) or None,
    }
    units = dict.fromkeys(("lowest_ssb", "highest_ssb", "b50", "free_b50", "lowest_b50", "highest_b50"), unit)
    units |= dict.fromkeys(("max_recruits", "highest_recruits"), pairs.recruit_unit)
    summary = (
        f"Stock-recruit curves were fitted to {len(pairs.ssb)} year classes ({year_ranges(pairs.years)}). "
        f"The {chosen.curve.form.title} curve is the one judged, because {fitted.why}."
    )
    if not facts["credible"]:
        summary += " It is not credible itself."
    b50s = "B50 by curve: " + "; ".join(_b50_phrase(fitted, model) for model in fitted.fits) + "."
    notes = (*pairs.notes, *assumption_notes(context, fitted.fits, chosen))
    return Finding(summary, facts, units, {"b50": _b50(context, fitted)}, (*notes, b50s)).with_section(
        "stock_recruit",
        "Stock and recruitment",
        paragraphs=[summary, " ".join(notes)],
        tables=[_fits_table(fitted), _tests_table(tests, free)],
        figures=[_figure(fitted)],
        references=assumption_references(context),
    )


def _poorly_known_classes(context: Context, pairs: Scatter) -> list[int]:
    """The run of year classes, at the end of the series, whose recruits have a high CV."""
    recruits = required(context.stock.recruits, "recruits")
    log_sds = recruits.log_sds()
    if not log_sds:
        return []
    high = log_sd(context.settings.poorly_known_recruits_cv)
    year_classes = []
    for year_class in reversed(pairs.years.tolist()):
        if log_sds.get(year_class + recruits.years_since_spawning(), 0) <= high:
            break
        year_classes.append(year_class)
    return year_classes


def _p_autocorrelated(context: Context, pairs: Scatter, tests: CompensationTests) -> float | None:
    """Only a pass can be put in doubt, so the tests are repeated only then."""
    settings = context.settings
    if tests.deciding_p >= settings.significance or settings.intervals != "honest":
        return None
    rng = context.rng("autocorrelated tests")
    repeated = autocorrelated_tests(
        pairs.years, pairs.ssb, pairs.recruits, settings.bootstrap_draws, rng, settling(context)
    )
    return repeated.deciding_p


def _b50_phrase(fitted: Curves, model: str) -> str:
    fit = fitted.fits[model]
    if fit.b50 is None:
        return f"{fit.curve.form.title}, none within these data"
    doubt = "" if model in fitted.credible else " (not credible)"
    return f"{fit.curve.form.title}, {show(fit.b50, fitted.pairs.ssb_unit)}{doubt}"


def _b50(context: Context, fitted: Curves) -> Quantity | CannotEstimate:
    fit = fitted.chosen
    if fit.b50 is None:
        return no_optimum(fit)
    if fit.assumptions.change_point:
        return Quantity(fit.b50, fitted.pairs.ssb_unit, interval_note=IMPOSED)
    interval = context.interval(b50_interval(fit, context.settings.interval_level), "profile likelihood")
    draws = context.once(curve_draws)[0].b50
    return Quantity(
        fit.b50,
        fitted.pairs.ssb_unit,
        interval,
        draws=np.where(np.isnan(draws), np.inf, draws),
        widened_by="b50_uncertainty.b50",
        refit=lambda pairs: refitted(fit, pairs).b50,
    )


def change_point_interval(context: Context, hockey_stick: CurveFit) -> Interval:
    """A hockey stick bends at twice its B50."""
    lower, upper = b50_interval(hockey_stick, context.settings.interval_level)
    return context.interval((lower and 2 * lower, upper and 2 * upper), "profile likelihood")


def refitted(fit: CurveFit, pairs: DrawnPairs) -> Curve:
    """A curve of the same form, and with the same assumptions, for each row."""
    return fit_many(fit.curve.model, pairs.ssb, np.log(pairs.recruits), fit.assumptions)[0]


def _fits_table(fitted: Curves) -> Table:
    ssb = fitted.pairs.ssb_unit
    recruits = fitted.pairs.recruit_unit
    columns = [
        ("curve", "Curve"),
        ("equation", "Equation"),
        ("a", "a"),
        ("b", "b"),
        ("b50", "B50", ssb),
        ("rss", "RSS"),
        ("delta_aicc", "AICc above best"),
        ("credible", "Credible"),
    ]
    least = min(fit.aicc for fit in fitted.fits.values())
    has_third_parameter = any(fit.curve.c is not None for fit in fitted.fits.values())
    if has_third_parameter:
        columns.insert(4, ("c", "c"))
    rows = []
    for model, fit in fitted.fits.items():
        curve = fit.curve
        parameters = (curve.a, curve.b, curve.c) if has_third_parameter else (curve.a, curve.b)
        judged_by = (fit.rss, fit.aicc - least, model in fitted.credible)
        rows.append((curve.form.title, curve.form.equation, *parameters, fit.b50, *judged_by))
    caption = (
        f"Median stock-recruit curves with lognormal errors. R is in {recruits} and S in {ssb}; a is in {recruits} "
        f"per {ssb}; b is in {ssb}, or for Ricker per {ssb}. A curve with no interior optimum has no B50, and its "
        "parameters only show where the search stopped."
    )
    return table("curves", caption, columns, rows)


def _tests_table(tests: CompensationTests, hockey_stick: CurveFit) -> Table:
    named = {"Constant recruitment": tests.constant, "Proportional to SSB": tests.proportional}
    return table(
        "compensation_tests",
        f"Bootstrap F tests of the hockey stick (RSS {number(hockey_stick.rss)}) against two simpler models.",
        [("null_model", "Simpler model"), ("rss", "RSS"), ("f", "F statistic"), ("p", "p")],
        [(name, test.null_rss, test.f, test.p) for name, test in named.items()],
    )


def labelled_year_classes(pairs: Scatter) -> list[Layer]:
    """In a crowd, a label is the last two digits of the year."""
    texts = [str(year) for year in pairs.years.tolist()]
    if len(texts) > _FEW_LABELS:
        texts = [year[-2:].zfill(2) for year in texts]
    labels = Layer(kind="text", x=pairs.ssb.tolist(), y=pairs.recruits.tolist(), texts=texts, emphasis="faint")
    return [points(pairs.ssb, pairs.recruits), labels]


def _figure(fitted: Curves) -> Figure:
    pairs = fitted.pairs
    chosen = fitted.chosen
    # Past the highest SSB, a hockey stick that is a straight line through the data would seem to level off.
    grid = np.linspace(0, pairs.ssb.max(), 80)
    grid = np.sort(np.append(grid, fitted.fits["hockey_stick"].curve.b))
    layers = labelled_year_classes(pairs)
    for fit in fitted.fits.values():
        title = sentence_case(fit.curve.form.title)
        layers.append(line(grid, fit.curve.recruits(grid), title, "strong" if fit is chosen else "normal"))
    if chosen.b50 is not None and chosen.b50 <= grid[-1]:
        layers += upright(chosen.b50, "B50")
    caption = (
        f"Recruits against the SSB that produced them, labelled by year class ({year_ranges(pairs.years)}), "
        f"with the fitted median curves. The rules judge the heavy one, the {chosen.curve.form.title}."
    )
    return Figure(id="stock_recruit", caption=caption, panels=[pairs.panel(layers)])
