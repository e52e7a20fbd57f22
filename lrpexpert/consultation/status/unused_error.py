"""The errors that the stock file gives, and that neither the limits nor the status use."""

import math

from lrpexpert.common.lognormal import log_sd
from lrpexpert.common.text import listing, number
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status.history import history_for
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.model import SERIES, Index, Series

_SAME_ERROR = 0.2


def unused_errors(consultation: Consultation) -> list[dict[str, str]]:
    """Each has the `error`, as in "CVs of 'catch'", and `why` it is not used."""
    stock = consultation.stock
    if not stock.has_data() or consultation.awaits_an_answer():
        return []
    named: dict[str, Series | None] = {key: getattr(stock, key) for key in SERIES}
    named |= {index.name: index for index in stock.indices}
    errors_by_reason: dict[str, list[str]] = {}
    for name, series in named.items():
        if series is None:
            continue
        repeats_the_yearly = bool(series.cvs or series.bounds)  # `import` writes both
        if series.cv is not None and not repeats_the_yearly and not _cv_is_used(consultation, series):
            errors_by_reason.setdefault(_why_not_cv(consultation, series), []).append(f"the 'cv' of {name}")
        if series.has_yearly_error() and not _yearly_error_is_used(consultation, series):
            why = _why_not_yearly(consultation, series)
            errors_by_reason.setdefault(why, []).append(f"the {series.kind_of_error()} of {name}")
        elif _cv_overrules_the_yearly(series):
            why = f"its 'cv' of {number(series.cv or 0)} gives the error of the latest value, and is far from them"
            errors_by_reason.setdefault(why, []).append(f"the {series.kind_of_error()} of {name} in {series.years[-1]}")
    return [{"error": listing(errors), "why": why} for why, errors in errors_by_reason.items()]


def _cv_overrules_the_yearly(series: Series) -> bool:
    if series.cv is None or series.draws:
        return False
    yearly = series.log_sds().get(series.years[-1])
    if yearly is None:
        return False
    return not math.isclose(log_sd(series.cv), yearly, rel_tol=_SAME_ERROR)


def _is_in_the_status(consultation: Consultation, series: Series, as_the_latest: bool) -> bool:
    settled = consultation.settled
    for key, limit in (*settled.by_rules.items(), *settled.adopted().items()):
        if key not in consultation.limits or limit.measure is None:
            continue
        history = history_for(consultation, key, limit)
        if history.series and history.series.by_year() == series.by_year():
            is_replaced = history.is_supplied and history.year in (None, series.years[-1])
            return not (as_the_latest and is_replaced)
    return False


def _cv_is_used(consultation: Consultation, series: Series) -> bool:
    if series.draws_reach_the_latest():
        return False
    if series is consultation.stock.ssb and "biomass.log_sd" in consultation.trail.facts.used:
        return True
    return _is_in_the_status(consultation, series, as_the_latest=True)


def _is_in_a_production_fit(consultation: Consultation, series: Series) -> bool:
    measures = {limit.measure for limit in consultation.settled.in_force.values()}
    is_fitted = "production" in consultation.trail.findings or Measure.TOTAL_BIOMASS in measures
    return isinstance(series, Index) and is_fitted


def _yearly_error_is_used(consultation: Consultation, series: Series) -> bool:
    stock = consultation.stock
    is_refitted = any(limit.assessment_errors is not None for limit in consultation.settled.by_rules.values())
    if series.draws and is_refitted and (series is stock.ssb or series is stock.recruits):
        return True
    if series is stock.recruits and not series.draws:
        return bool(consultation.trail.facts.values.get("stock_recruit.poorly_known_classes"))
    return _is_in_a_production_fit(consultation, series) or _is_in_the_status(consultation, series, False)


def _why_not_cv(consultation: Consultation, series: Series) -> str:
    if series.draws_reach_the_latest():
        return "the draws give the error of the latest value"
    if _is_in_a_production_fit(consultation, series):
        return "a production fit estimates a survey's error, and only a CV for each year can weight its years"
    if _is_in_the_status(consultation, series, as_the_latest=False):
        return "the value under 'current' takes the place of the latest"
    return _why_not_yearly(consultation, series)


def _why_not_yearly(consultation: Consultation, series: Series) -> str:
    if series is consultation.stock.catch:
        return "catches are taken as known"
    if series is consultation.stock.recruits:
        if series.draws:
            return "no limit is fitted to them"
        return "the scatter of recruits already holds their error"
    if isinstance(series, Index):
        return "no limit is on the scale of that index"
    return "no limit is in that measure"
