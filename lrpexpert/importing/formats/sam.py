"""A fit of SAM, from the R package stockassessment. Its parts are read as that package's own tables read them."""

from pathlib import Path

import numpy as np

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import year_ranges
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.assumed_recruits import exclude_recruits
from lrpexpert.importing.columns import NamedColumn, model_index, timing_of
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.formats.tmb import Reported, by_year, cvs_of, note_convergence, weighted_by_fleet, years_in
from lrpexpert.importing.matrix import Matrix
from lrpexpert.importing.syntax.r_objects import Array, RValue
from lrpexpert.stock import size_limits

_SERIES = {
    "logssb": ("SSB", "ssb"),
    "logR": ("Recruits", "recruits"),
    "logfbar": ("Fbar", "fishing_mortality"),
    "logCatch": ("Catch", "catch"),
}
# Each quantity in `data`, the setting that makes SAM smooth it, and where in `pl` the smoothed values then are.
_BIOLOGY = {
    "natural_mortality": ("natMor", "mortalityModel", "logNM"),
    "maturity": ("propMat", "matureModel", "logitMO"),
    "stock_weight": ("stockMeanWeight", "stockWeightModel", "logSW"),
    "catch_weight": ("catchMeanWeight", "catchWeightModel", "logCW"),
    "f_before_spawning": ("propF", "", ""),
    "m_before_spawning": ("propM", "", ""),
}
_CATCH_FLEET = 0
_TOTAL_CATCH_FLEET = 7  # the sum of several fleets
_BIOMASS_FLEET = 3
_OF_THE_STOCK = (0, 2, 5)  # `keyBiomassTreat` for an index of SSB, of fishable biomass and of total biomass
_Observations = list[tuple[int, int, int, float]]  # the year, the fleet (from 0), the age and the value of each


def is_sam_fit(value: RValue) -> bool:
    return value.is_a("sam")


def read_sam_fit(fit: RValue, path: Path, options: Options, name: str) -> Draft:
    draft = Draft(name, f"SAM fit '{name}' in {path.name}", options)
    years = years_in(fit.part("data", "years"))
    ages = _ages(fit.part("conf"))
    reported = Reported(fit.part("sdrep"))
    ssb = reported.series("logssb", "SSB", "ssb", years).values
    if not ages or not ssb or len(reported.logarithms("logssb")) != len(years):
        cause = "is a SAM fit, but lacks its years, its ages or its estimates of SSB."
        raise InputError(cause, "Save the whole object that sam.fit() returns, after a run that finished.", path)
    span = fit.part("conf", "fbarRange").wholes()
    if len(span) == 2 and ages[0] <= span[0] <= span[1] <= ages[-1]:
        draft.fbar_ages = (span[0], span[1])
    observations = _observations(fit)
    fished = _years_with_catch(draft, fit, observations, years)
    assessment = Assessment(recruit_age=ages[0], is_fit=True)
    for label, (heading, role) in _SERIES.items():
        span_of_years = fished if role in ("fishing_mortality", "catch") else years
        assessment.columns.append(reported.series(label, heading, role, span_of_years))
    assessment.columns += _indices(draft, fit, observations)
    assessment.matrices = _tables_at_age(fit, years, fished, ages)
    assemble(draft, assessment)
    _exclude_unseen_recruits(draft, observations, years, ages[0])
    if "catch" in draft.keys:
        draft.note("Catch is SAM's estimate, which may differ from what was reported.")
    note_convergence(draft, fit)
    draft.left_out.append("The rest of the fit: its surveys at age, parameters and residuals.")
    return draft


def _ages(conf: RValue) -> list[int]:
    span = conf.part("minAge").wholes() + conf.part("maxAge").wholes()
    if len(span) != 2 or not 0 <= span[0] <= span[1] <= size_limits.AGES:
        return []
    return list(range(span[0], span[1] + 1))


def _observations(fit: RValue) -> _Observations:
    keys = fit.part("data", "aux").array()
    logarithms = fit.part("data", "logobs").array()
    if keys.ndim != 2 or keys.shape[1] < 3 or logarithms.shape != keys.shape[:1]:
        return []
    usable = np.isfinite(keys[:, :3]).all(axis=1) & (np.abs(logarithms) < np.log(size_limits.LARGEST))
    rows = zip(keys[usable, :3].tolist(), np.exp(logarithms[usable]).tolist(), strict=True)
    return [(int(year), int(fleet) - 1, int(age), value) for (year, fleet, age), value in rows]


def _fleets(fit: RValue, *types: int) -> list[int]:
    return [fleet for fleet, kind in enumerate(fit.part("data", "fleetTypes").wholes()) if kind in types]


def _years_with_catch(draft: Draft, fit: RValue, observations: _Observations, years: list[int]) -> list[int]:
    fleets = _fleets(fit, _CATCH_FLEET, _TOTAL_CATCH_FLEET)
    last = max((year for year, fleet, _, _ in observations if fleet in fleets), default=years[-1])
    later = [year for year in years if year > last]
    if later:
        draft.note(f"F in {year_ranges(later)} is left out: there is no catch yet, so SAM only carries F forward.")
    return [year for year in years if year <= last]


def _exclude_unseen_recruits(draft: Draft, observations: _Observations, years: list[int], first_age: int) -> None:
    year_classes = [year - age for year, _, age, _ in observations if age >= 0]
    if year_classes:
        unseen = [year for year in years if year - first_age > max(year_classes)]
        exclude_recruits(draft, unseen, "are SAM's prediction: no catch or survey has seen them yet")


def _indices(draft: Draft, fit: RValue, observations: _Observations) -> list[NamedColumn]:
    names = dict(enumerate(fit.part("data").attribute("fleetNames").texts()))
    times = dict(enumerate(fit.part("data", "sampleTimes").numbers()))
    treatments = dict(enumerate(fit.part("conf", "keyBiomassTreat").wholes()))
    indices = []
    for fleet in _fleets(fit, _BIOMASS_FLEET):
        values = {year: value for year, own, _, value in observations if own == fleet}
        if treatments.get(fleet) in _OF_THE_STOCK:
            name = names.get(fleet) or f"Fleet {fleet + 1}"
            indices.append(model_index(draft, name, values, timing=timing_of(times.get(fleet) or 0)))
    return indices


def _tables_at_age(fit: RValue, years: list[int], fished: list[int], ages: list[int]) -> dict[str, Matrix]:
    log_numbers = fit.part("pl", "logN").array().T
    f_by_fleet = _f_by_fleet(fit, len(years), len(ages))
    if log_numbers.shape != (len(years), len(ages)) or f_by_fleet is None:
        return {}
    arrays = {"numbers": np.exp(log_numbers), "selectivity": f_by_fleet.sum(axis=2)[: len(fished)]}
    log_errors = fit.part("plsd", "logN").array().T
    if log_errors.shape == log_numbers.shape:
        arrays["numbers_cv"] = cvs_of(log_errors)
    for quantity, (given, setting, smoothed) in _BIOLOGY.items():
        array = fit.part("data", given).array()
        if setting and fit.part("conf", setting).number():
            array = np.exp(fit.part("pl", smoothed).array())
            if smoothed.startswith("logit"):
                array = array / (1 + array)
        if array.ndim == 3:
            array = weighted_by_fleet(array, f_by_fleet)
        if array.ndim == 2 and array.shape[1] == len(ages):
            arrays[quantity] = array
    plus_age = ages[-1] if fit.part("conf", "maxAgePlusGroup").numbers()[:1] == [1] else None
    return by_year(arrays, years, ages, plus_age)


def _f_by_fleet(fit: RValue, years: int, ages: int) -> Array | None:
    """By year, age and fleet. `keyLogFsta` gives each fleet and age its row of `logF`, or -1 if it is not fished."""
    states = np.exp(fit.part("pl", "logF").array())
    keys = fit.part("conf", "keyLogFsta").array()
    fleets = _fleets(fit, _CATCH_FLEET)
    if states.ndim != 2 or keys.ndim != 2 or (states.shape[1], keys.shape[1]) != (years, ages):
        return None
    if not fleets or fleets[-1] >= len(keys) or not (np.abs(keys[fleets] + 0.5) < len(states)).all():
        return None
    with_zeros = np.vstack([states, np.zeros(years)])
    rows = np.maximum(keys[fleets], -1).astype(int)
    by_fleet: Array = with_zeros[rows]
    return by_fleet.transpose(2, 1, 0)
