"""A fit of the Woods Hole Assessment Model. From version 2, its arrays start with dimensions for stock and region."""

from pathlib import Path

import numpy as np

from lrpexpert.common.errors import InputError
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.columns import IN_NUMBERS, NamedColumn, model_index, timing_of
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.formats.tmb import Reported, by_year, cvs_of, note_convergence, weighted_by_fleet, years_in
from lrpexpert.importing.matrix import SPAWNING_SHARES, Matrix, quantities_by_year
from lrpexpert.importing.syntax.r_objects import Array, RValue
from lrpexpert.importing.uncertainty import Cvs, cvs_of_log_errors
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import read_age

_IN_BIOMASS = 1  # in `units_indices`
_ONE_STOCK = 'write.csv(data.frame(year = fit$years, ssb = fit$rep$SSB[seq_along(fit$years), 1]), "stock.csv")'


def is_wham_fit(value: RValue) -> bool:
    return bool(value.part("ages.lab").items and value.part("rep", "SSB").items and value.part("rep", "NAA").items)


def read_wham_fit(fit: RValue, path: Path, options: Options, label: str) -> Draft:
    name = "".join(fit.part("model_name").texts()[:1]).strip()
    draft = Draft(name or label, f"WHAM fit '{label}' in {path.name}", options, label)
    model = _Model(fit, path)
    arrays = model.arrays_at_age()
    assessment = Assessment(recruit_age=model.ages[0], is_fit=True)
    assessment.columns = [
        model.series("SSB", "ssb", fit.part("rep", "SSB").array().ravel(), "log_SSB", "log_SSB_all"),
        model.series("Recruits", "recruits", arrays["numbers"][:, 0], "log_NAA_rep"),
    ]
    positions = [position - 1 for position in model.data.part("Fbar_ages").wholes()]
    is_span = positions and positions == list(range(len(model.ages)))[positions[0] : positions[-1] + 1]
    if is_span and "selectivity" in arrays:
        draft.fbar_ages = (model.ages[positions[0]], model.ages[positions[-1]])
        mean_f = arrays["selectivity"][:, positions].mean(axis=1)
        assessment.columns.append(model.series("Fbar", "fishing_mortality", mean_f, "log_Fbar"))
    catch = model.by_fleet("agg_catch")
    if catch.size:
        assessment.columns.append(model.series("Catch", "catch", catch.sum(axis=1)))
    assessment.columns += _indices(draft, model)
    assessment.matrices = by_year(arrays, model.years, model.ages, model.ages[-1])
    assessment.matrices |= model.numbers_cv(arrays["numbers"])
    assemble(draft, assessment)
    if assessment.columns[0].error is None:
        draft.note(
            "The fit holds no standard errors of SSB. They are in the whole object, fitted with do.sdrep = TRUE."
        )
    if len(fit.part("years_full").items) > len(model.years):
        draft.note(f"Years after {model.years[-1]} are a projection, and were left out.")
    note_convergence(draft, fit)
    draft.left_out.append("The rest of the fit: its reference points, parameters, covariates and residuals.")
    return draft


class _Model:
    def __init__(self, fit: RValue, path: Path) -> None:
        self.fit = fit
        self.data = fit.part("input", "data")
        self.reported = Reported(fit.part("sdrep"))
        self.years = years_in(fit.part("years"))
        labels = [read_age(label) for label in fit.part("ages.lab").texts()]
        self.ages = [label[0] for label in labels if label and label[0] <= size_limits.AGES]
        if max(self.data.part(name).number() or 1 for name in ("n_stocks", "n_regions")) > 1:
            cause = "is a WHAM fit of several stocks or regions, which is not read."
            raise InputError(cause, f"In R, write one stock's series, as in {_ONE_STOCK}, and import that.", path)
        is_consecutive = self.ages and self.ages == list(range(self.ages[0], self.ages[0] + len(labels)))
        if not self.years or not is_consecutive or self._layers(fit.part("rep", "NAA")) is None:
            cause = "is a WHAM fit, but its years and ages do not fit its numbers at age."
            raise InputError(cause, "Save the whole object that fit_wham() returns, with ages such as 1 to 6+.", path)

    def _layers(self, value: RValue) -> Array | None:
        """By year, age and whatever comes before those two, without the years of any projection."""
        array = value.array()
        if array.ndim < 2 or array.shape[-2] < len(self.years) or array.shape[-1] != len(self.ages):
            return None
        return array.reshape(-1, *array.shape[-2:]).transpose(1, 2, 0)[: len(self.years)]

    def _f_by_fleet(self) -> Array | None:
        rates = self.fit.part("rep", "FAA").array()
        if rates.ndim != 3 or rates.shape[2] != len(self.ages):
            return None
        if self.data.part("n_stocks").items:  # by fleet, year and age; before version 2, by year, fleet and age
            rates = rates.transpose(1, 0, 2)
        return rates.transpose(0, 2, 1)[: len(self.years)] if len(rates) >= len(self.years) else None

    def _weights(self, pointer: str) -> Array | None:
        """All the tables of weights are in one array, and a pointer says which serves."""
        tables = self._layers(self.data.part("waa"))
        chosen = [position - 1 for position in self.data.part(pointer).wholes()]
        if tables is None or not chosen or not all(0 <= position < tables.shape[2] for position in chosen):
            return None
        return tables[:, :, chosen]

    def arrays_at_age(self) -> dict[str, Array]:
        layers = {
            "numbers": self._layers(self.fit.part("rep", "NAA")),
            "natural_mortality": self._layers(self.fit.part("rep", "MAA")),
            "maturity": self._layers(self.data.part("mature")),
            "stock_weight": self._weights("waa_pointer_ssb"),
        }
        arrays = {name: array[:, :, 0] for name, array in layers.items() if array is not None}
        rates = self._f_by_fleet()
        weights = self._weights("waa_pointer_fleets")
        if rates is not None:
            arrays["selectivity"] = rates.sum(axis=2)
        if rates is not None and weights is not None:
            arrays["catch_weight"] = weighted_by_fleet(weights, rates)
        shares = self.by_fleet("fracyr_SSB")
        if shares.size:
            arrays |= dict.fromkeys(SPAWNING_SHARES, np.repeat(shares[:, :1], len(self.ages), axis=1))
        return arrays

    def by_fleet(self, name: str) -> Array:
        """An input with a row for each year; empty if it has another shape."""
        array = self.data.part(name).array()
        if array.ndim > 2 or len(array) < len(self.years):
            return np.empty((0, 0))
        return array.reshape(len(array), -1)[: len(self.years)]

    def series(self, heading: str, role: str, values: Array, *reported_as: str) -> NamedColumn:
        errors = self.reported.log_errors(values[: len(self.years)], *reported_as)
        cvs = None if errors is None else Cvs(cvs_of_log_errors(quantities_by_year(self.years, errors)))
        return NamedColumn(heading, quantities_by_year(self.years, values), cvs, role)

    def numbers_cv(self, numbers: Array) -> dict[str, Matrix]:
        cvs = np.full(numbers.shape, np.nan)
        for position in range(len(self.ages)):
            errors = self.reported.log_errors(numbers[:, position], "log_NAA_rep")
            if errors is not None:
                cvs[:, position] = cvs_of(errors)
        return by_year({"numbers_cv": cvs}, self.years, self.ages, self.ages[-1])


def _indices(draft: Draft, model: _Model) -> list[NamedColumn]:
    values = model.by_fleet("agg_indices")
    used = model.by_fleet("use_indices")
    errors = model.by_fleet("agg_index_sigma")
    times = model.by_fleet("fracyr_indices")
    kinds = model.data.part("units_indices").wholes()
    if not values.shape == used.shape == errors.shape == times.shape == (len(model.years), len(kinds)):
        return []
    names = dict(enumerate(model.fit.part("input", "index_names").texts()))
    is_seasonal = (model.data.part("n_seasons").number() or 1) > 1  # a time is then within its season
    indices = []
    for position, kind in enumerate(kinds):
        name = names.get(position) or f"Index {position + 1}"
        index = quantities_by_year(model.years, np.where(used[:, position] == 1, values[:, position], np.nan))
        cvs = Cvs(cvs_of_log_errors(quantities_by_year(model.years, errors[:, position])))
        timing = "average" if is_seasonal else timing_of(times[-1, position])
        indices.append(model_index(draft, name, index, cvs, "" if kind == _IN_BIOMASS else IN_NUMBERS, timing=timing))
    return indices
