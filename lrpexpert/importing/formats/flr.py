"""FLR's FLStock, whose slots are arrays by age, year, unit (such as a sex), season, area and iteration."""

import re
import warnings
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.columns import ONLY_LANDINGS, median_of_draws
from lrpexpert.importing.derived import to_tonnes
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.facts import FACT_OF, REFERENCE_POINTS
from lrpexpert.importing.matrix import SPAWNING_SHARES, Matrix
from lrpexpert.importing.syntax.r_objects import Array, RValue
from lrpexpert.stock import size_limits, units
from lrpexpert.stock.tables.cells import fold

_SLOTS = {
    "m": "natural_mortality",
    "harvest": "selectivity",
    "mat": "maturity",
    "stock.wt": "stock_weight",
    "catch.wt": "catch_weight",
    "stock.n": "numbers",
    "catch.n": "catch_numbers",
    "harvest.spwn": "f_before_spawning",
    "m.spwn": "m_before_spawning",
    "catch": "landings",  # the part that a Lowestoft set's landings play: the total by year
}
_GROUPS = 2  # the axis of the units and areas


@dataclass(frozen=True)
class _Quant:
    values: Array  # by year, age, group and iteration
    years: list[int]
    ages: list[int]
    unit: str | None


def is_flstock(stock: RValue) -> bool:
    return {"stock.n", "harvest", "catch.wt", "range"} <= stock.attributes.keys()


def read_flstock(stock: RValue, path: Path, options: Options, label: str) -> Draft:
    name = "".join(stock.attribute("name").texts()[:1]).strip()
    draft = Draft(name if name not in ("", "NA") else label, f"FLStock '{label}' in {path.name}", options, label)
    stated = stock.attribute("range").by_name()
    first = stated.get("minfbar", -1)
    last = stated.get("maxfbar", -1)
    if 0 <= first <= last <= size_limits.AGES:
        draft.fbar_ages = (int(first), int(last))
    quants = _quants(draft, stock, path)
    groups = max((quant.values.shape[_GROUPS] for quant in quants.values()), default=1)
    if groups > 1:
        draft.note(f"The {groups} units or areas are pooled: totals are sums, and rates are weighted by numbers.")
        quants = _pooled(quants, path)
    assessment = Assessment(said=_reference_points(draft, stock))
    for quantity, quant in quants.items():
        plus_age = quant.ages[-1] if stated.get("plusgroup") == quant.ages[-1] else None
        matrix = Matrix.of_array(_median(quant.values[:, :, 0]), quant.years, quant.ages, plus_age)
        assessment.matrices[quantity] = replace(matrix, unit=quant.unit)
    if "numbers" in quants:
        assessment.recruit_age = quants["numbers"].ages[0]
        if quants["numbers"].values.shape[-1] > 1:
            _add_draws(draft, quants, assessment, path)
    assemble(draft, assessment)
    draft.note("An FLStock does not mark years of forecast. If it has any, leave them out with 'years'.")
    draft.left_out.append("Landings and discards apart, and total biomass.")
    return draft


def _quants(draft: Draft, stock: RValue, path: Path) -> dict[str, _Quant]:
    """The slots that hold anything."""
    read = {quantity: _quant(draft, stock, slot, path) for slot, quantity in _SLOTS.items()}
    if read["landings"] is None and not (read["catch_numbers"] and read["catch_weight"]):
        read["landings"] = _quant(draft, stock, "landings", path)
        if read["landings"]:
            draft.note(ONLY_LANDINGS)
    quants = {quantity: quant for quantity, quant in read.items() if quant}
    if "selectivity" in quants and quants["selectivity"].unit not in ("f", "F"):
        unit = quants.pop("selectivity").unit
        draft.left_out.append(f"The slot 'harvest', whose units are '{unit}' and not 'f'.")
    return quants


def _quant(draft: Draft, stock: RValue, slot: str, path: Path) -> _Quant | None:
    quant = stock.attribute(slot)
    if not quant.items:
        return None
    labels = quant.labels()
    if len(labels) != 6:
        raise InputError(f"'{slot}' is not an FLQuant of six dimensions.", "Check it in R with validObject().", path)
    if len(labels[3]) > 1:
        mend = "In R, combine them with FLCore's simplify(x), and save that."
        raise InputError(f"'{slot}' has {len(labels[3])} seasons.", mend, path)
    ages = [0] if labels[0] == ["all"] else _wholes(labels[0], size_limits.AGES, slot, path)
    years = _wholes(labels[1], size_limits.LAST_YEAR, slot, path)
    values = quant.array().swapaxes(0, 1).reshape(len(years), len(ages), -1, len(labels[5]))
    impossible = (values < 0) | (values > size_limits.LARGEST)
    if impossible.any():
        draft.doubt(f"'{slot}' holds values such as {values[impossible][0]:g}, which are read as gaps.")
        values = np.where(impossible, np.nan, values)
    if np.isnan(values).all():
        return None
    unit = "".join(quant.attribute("units").texts()[:1])
    unit = "individuals" if unit == "1" else units.standard_unit(unit)
    return _Quant(values, years, ages, None if unit in ("", "NA") else unit)


def _wholes(labels: list[str], highest: int, slot: str, path: Path) -> list[int]:
    if not all(re.fullmatch("[0-9]{1,4}", label) and int(label) <= highest for label in labels):
        raise InputError(f"'{slot}' is not by whole ages and years within the limits.", "Check its dimnames.", path)
    return [int(label) for label in labels]


def _aligned(quants: dict[str, _Quant], path: Path) -> dict[str, Array]:
    """The slots at age, which must be able to multiply each other."""
    at_age = {quantity: quant for quantity, quant in quants.items() if quantity != "landings"}
    tables = {(tuple(quant.years), tuple(quant.ages)) for quant in at_age.values()}
    groups = {quant.values.shape[_GROUPS] for quant in at_age.values()}
    iterations = {quant.values.shape[-1] for quant in at_age.values()} - {1}
    if max(len(tables), len(groups), len(iterations)) > 1:
        raise InputError("the slots of its FLStock differ in shape.", "Check it in R with validObject().", path)
    return {quantity: quant.values for quantity, quant in at_age.items()}


def _ssb_at_age(arrays: dict[str, Array]) -> Array | None:
    """None where a slot is needed for it, and is not there."""
    if not {"numbers", "stock_weight", "maturity"} <= arrays.keys():
        return None
    survival = np.ones(1)
    for share, rate in SPAWNING_SHARES.items():
        if share in arrays and np.nanmax(arrays[share]) > 0:
            if rate not in arrays:
                return None
            survival = survival * np.exp(-arrays[share] * arrays[rate])
    return arrays["numbers"] * arrays["stock_weight"] * arrays["maturity"] * survival


def _mean(values: Array, weights: Array | None) -> Array:
    """Over the groups. They count alike at an age that has no fish."""
    plain: Array = values.mean(axis=_GROUPS, keepdims=True)
    if weights is None:
        return plain
    total = weights.sum(axis=_GROUPS, keepdims=True)
    weighted = np.where(weights > 0, values * weights, 0).sum(axis=_GROUPS, keepdims=True)
    return np.where(total > 0, weighted / total, plain)


def _pooled(quants: dict[str, _Quant], path: Path) -> dict[str, _Quant]:
    """One stock with the numbers, survival, catch and SSB of all the groups together."""
    arrays = _aligned(quants, path)
    numbers = arrays.get("numbers")
    pooled = {quantity: _mean(values, numbers) for quantity, values in arrays.items()}
    for total in quants.keys() & {"numbers", "catch_numbers", "landings"}:
        pooled[total] = quants[total].values.sum(axis=_GROUPS, keepdims=True)
    if "catch_weight" in arrays:
        pooled["catch_weight"] = _mean(arrays["catch_weight"], arrays.get("catch_numbers"))
    if {"natural_mortality", "selectivity"} <= arrays.keys():
        m = arrays["natural_mortality"]
        pooled["natural_mortality"] = -np.log(_mean(np.exp(-m), numbers))
        z = -np.log(_mean(np.exp(-m - arrays["selectivity"]), numbers))
        pooled["selectivity"] = np.maximum(z - pooled["natural_mortality"], 0)
    by_group = _ssb_at_age(arrays)
    if by_group is not None:
        if_all_were_mature = _ssb_at_age(pooled | {"maturity": np.ones(1)})
        maturity = by_group.sum(axis=_GROUPS, keepdims=True) / if_all_were_mature
        pooled["maturity"] = np.where(np.isfinite(maturity), np.minimum(maturity, 1), pooled["maturity"])
    return {quantity: replace(quant, values=pooled[quantity]) for quantity, quant in quants.items()}


def _median(values: Array) -> Array:
    """Over the iterations. One that failed is all NA, and does not count."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # of a cell that is NA in all
        return np.nanmedian(values, axis=-1)


def _add_draws(draft: Draft, quants: dict[str, _Quant], assessment: Assessment, path: Path) -> None:
    arrays = {quantity: values[:, :, 0] for quantity, values in _aligned(quants, path).items()}
    numbers = quants["numbers"]
    finished = ~np.isnan(arrays["numbers"]).all(axis=(0, 1))
    if finished.sum() < 2:
        return

    def add(name: str, role: str, values: Array, unit: str | None) -> None:
        rows = np.broadcast_to(values, (len(numbers.years), finished.size))[:, finished]
        by_year = {year: row.tolist() for year, row in zip(numbers.years, rows, strict=True) if np.isfinite(row).all()}
        if by_year:
            assessment.columns.append(median_of_draws(name, by_year, role, unit))

    ssb_at_age = _ssb_at_age(arrays)
    if ssb_at_age is not None:
        weight_unit = quants["stock_weight"].unit or draft.options.weight_unit
        factor, unit = to_tonnes(numbers.unit or draft.options.recruit_unit, weight_unit)
        add("ssb", "ssb", ssb_at_age.sum(axis=1) * factor, unit)
    age = draft.options.recruit_age
    if age is None or age not in numbers.ages:
        age = numbers.ages[0]
    unit = numbers.unit if numbers.unit in units.INDIVIDUALS else None
    add("recruits", "recruits", arrays["numbers"][:, numbers.ages.index(age)], unit)
    assessment.recruit_age = age
    first, last = draft.fbar_ages or draft.options.fbar_ages or (-1, -1)
    if "selectivity" in arrays and first in numbers.ages and last in numbers.ages:
        in_span = [first <= age <= last for age in numbers.ages]
        add("fbar", "fishing_mortality", arrays["selectivity"][:, in_span].mean(axis=1), None)
    each = arrays["numbers"][:, :, finished]
    cvs = each.std(axis=-1, ddof=1) / each.mean(axis=-1)
    assessment.matrices["numbers_cv"] = Matrix.of_array(cvs, numbers.years, numbers.ages, None)
    draft.note(f"Each series and table is the median of {finished.sum():,} iterations, which are kept as draws.")


def _reference_points(draft: Draft, stock: RValue) -> dict[str, str]:
    """FLRef keeps them in the slot `refpts`, and ICES's stocks often in the attribute `benchmark`."""
    said = {}
    others = []
    for name, value in (stock.attribute("refpts").by_name() | stock.attribute("benchmark").by_name()).items():
        fact = FACT_OF.get(fold(name))
        if fact in REFERENCE_POINTS:
            said[fact] = repr(value)
        else:
            others.append(f"{name} {value:g}")
    if others:
        draft.left_out.append(f"The reference points {listing(others[:20])}.")
    return said
