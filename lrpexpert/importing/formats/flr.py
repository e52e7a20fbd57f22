"""FLR's FLStock, whose slots are arrays by age, year, unit, season, area and iteration."""

import re
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.importing import derived
from lrpexpert.importing.assessment import Matrix, add_at_age, add_recruits_at_age
from lrpexpert.importing.draft import ONLY_LANDINGS, Draft, Options
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.stock import size_limits, units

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
_DIVISIONS = ("units", "seasons", "areas", "iterations")


def is_flstock(stock: RValue) -> bool:
    return {"stock.n", "harvest", "catch.wt", "range"} <= stock.attributes.keys()


def read_flstock(stock: RValue, path: Path, options: Options, label: str) -> Draft:
    name = "".join(stock.attribute("name").texts()[:1]).strip()
    draft = Draft(name if name not in ("", "NA") else label, f"FLStock '{label}' in {path.name}", options, label)
    limits = stock.attribute("range")
    stated = dict(zip(limits.attribute("names").texts(), limits.numbers(), strict=False))
    first, last = stated.get("minfbar"), stated.get("maxfbar")
    if first is not None and last is not None and 0 <= first <= last <= size_limits.AGES:
        draft.fbar_ages = (int(first), int(last))
    matrices = {}
    for slot, quantity in _SLOTS.items():
        matrix = _matrix(stock.attribute(slot), f"'{slot}' of '{label}'", path, stated.get("plusgroup"))
        if matrix.values:
            matrices[quantity] = matrix
    if "selectivity" in matrices and matrices["selectivity"].unit not in ("f", "F"):
        unit = matrices.pop("selectivity").unit
        draft.left_out.append(f"The slot 'harvest', whose units are '{unit}' and not 'f'.")
    _add_series(draft, stock, matrices, path)
    add_at_age(draft, matrices)
    draft.left_out.append("Landings and discards apart, and total biomass. An FLStock holds no errors and no Fmsy.")
    return draft


def _add_series(draft: Draft, stock: RValue, matrices: dict[str, Matrix], path: Path) -> None:
    derived.add_catch(draft, matrices)
    if "catch" not in draft.keys:
        landings = _matrix(stock.attribute("landings"), "'landings'", path, None)
        derived.add_catch(draft, {"landings": landings})
        if "catch" in draft.keys:
            draft.note(ONLY_LANDINGS)
    if "numbers" in matrices:
        add_recruits_at_age(draft, matrices["numbers"], matrices["numbers"].ages[0])
        derived.add_ssb(draft, matrices)
    if "selectivity" in matrices:
        derived.add_mean_f(draft, matrices["selectivity"])
    draft.note("An FLStock does not mark years of forecast. If it has any, leave them out with 'years'.")


def _matrix(quant: RValue, what: str, path: Path, plus_age: float | None) -> Matrix:
    if not quant.items:
        return Matrix({}, [], [])
    labels = quant.labels()
    if len(labels) != 6:
        raise InputError(f"{what} is not an FLQuant of six dimensions.", "Check it in R with validObject().", path)
    for division, names in zip(_DIVISIONS, labels[2:], strict=True):
        if len(names) > 1:
            call = "qapply(x, iterMedians)" if division == "iterations" else "simplify(x)"
            raise InputError(f"{what} has {len(names)} {division}.", f"In R, save {call} instead.", path)
    ages = [0] if labels[0] == ["all"] else _wholes(labels[0], size_limits.AGES, what, path)
    years = _wholes(labels[1], size_limits.LAST_YEAR, what, path)
    cells = zip(((year, age) for year in years for age in ages), quant.numbers(), strict=True)
    values = {at: value for at, value in cells if value is not None}
    if not all(0 <= value <= size_limits.LARGEST for value in values.values()):
        raise InputError(f"{what} has values that are negative or too large.", "Set each gap to NA.", path)
    unit = "".join(quant.attribute("units").texts()[:1])
    unit = "individuals" if unit == "1" else units.standard_unit(unit)
    return Matrix(values, years, ages, None if unit in ("", "NA") else unit, ages[-1] if plus_age == ages[-1] else None)


def _wholes(labels: list[str], highest: int, what: str, path: Path) -> list[int]:
    if not all(re.fullmatch("[0-9]{1,4}", label) and int(label) <= highest for label in labels):
        raise InputError(f"{what} is not by whole ages and years within the limits.", "Check its dimnames.", path)
    return [int(label) for label in labels]
