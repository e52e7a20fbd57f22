"""The .rdat file of the NOAA toolbox's VPA. It states no units."""

import re
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.columns import NamedColumn
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.matrix import Matrix, sum_over
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.importing.syntax.sections import AGAIN
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import read_age

_SUMMED = {"ssb": ("SSB", "ssb"), "catchbiomass": ("Catch", "catch")}
_AT_AGE = {
    "natmort": "natural_mortality",
    "fcalc": "selectivity",
    "maturity": "maturity",
    "spstockwt": "stock_weight",
    "catchwt": "catch_weight",
    "stocknumbers": "numbers",
}
_SHARES = {"fspawn": "f_before_spawning", "mspawn": "m_before_spawning"}


def is_vpa(run: RValue) -> bool:
    return "".join(run.part("metadata", "model").texts()).startswith("VPA")


def read_vpa(run: RValue, path: Path, options: Options, name: str) -> Draft:
    draft = Draft(name, f"NOAA toolbox VPA, {path.name}", options)
    ssb = _matrix(run, "ssb", size_limits.LAST_YEAR)
    if not ssb.values:
        raise InputError("is from the NOAA toolbox's VPA, but has no table 'ssb' by year.", AGAIN, path)
    last = ssb.years[-1]
    assessment = Assessment(is_fit=True)
    for label, (heading, role) in _SUMMED.items():
        matrix = _matrix(run, label, last)
        assessment.columns.append(NamedColumn(heading, sum_over(matrix.ages, matrix.years, matrix), role=role))
    matrices = {quantity: _matrix(run, label, last) for label, quantity in _AT_AGE.items()}
    assessment.matrices = {quantity: matrix for quantity, matrix in matrices.items() if matrix.values}
    for label, quantity in _SHARES.items():
        share = run.part(label).number()
        if share is not None and 0 <= share <= 1:
            assessment.matrices[quantity] = Matrix.constant(share, ssb)
    if "numbers" in assessment.matrices:
        assessment.recruit_age = matrices["numbers"].ages[0]
    for label, _ in run.named():
        span = re.fullmatch(r"avgf([0-9]{1,2})_([0-9]{1,2})", label)
        if span and draft.fbar_ages is None and int(span[1]) <= int(span[2]):
            draft.fbar_ages = (int(span[1]), int(span[2]))
    assemble(draft, assessment)
    draft.left_out.append(
        f"The rest of the file: surveys, residuals, and the survivors after {last} with their errors."
    )
    return draft


def _matrix(run: RValue, label: str, last_year: int) -> Matrix:
    """Empty unless it is a table with years down it."""
    table = run.part(label)
    labels = table.labels()
    if len(labels) != 2 or not table.items or not all(re.fullmatch("[0-9]{1,4}", year) for year in labels[0]):
        return Matrix({}, [], [])
    years = [int(year) for year in labels[0] if int(year) <= last_year]
    ages = [age for age, _ in filter(None, map(read_age, labels[1]))]
    if len(ages) < len(labels[1]):  # such as one column for all ages
        ages = list(range(len(labels[1])))
    has_plus_group = run.part("runopt", "plusgroup").texts() == ["Yes"]
    return Matrix.of_array(table.array(), years, ages, ages[-1] if has_plus_group else None)
