"""The surveys in a report of Stock Synthesis."""

from typing import NamedTuple

from lrpexpert.importing.columns import IN_NUMBERS, NamedColumn, model_index, timing_of
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.syntax.sections import ReportTable, SectionedText
from lrpexpert.importing.uncertainty import Cvs, cvs_of_errors, cvs_of_log_errors
from lrpexpert.stock.tables.grids import Row

_WHY_NOT = {"0": IN_NUMBERS, "1": ""}  # by the code for its unit; others are effort, recruits and the like
_NORMAL = "-1"  # 0 is lognormal, and a positive number gives the degrees of freedom of a t on the logarithms


class _Setup(NamedTuple):
    units: str = ""
    error_type: str = ""


def read_surveys(draft: Draft, report: SectionedText, last: int) -> list[NamedColumn]:
    table = report.section("INDEX_2", "fleet", "yr", "obs")
    if table is None:
        return []
    setups = _setups(report)
    surveys: dict[tuple[str, str], list[Row]] = {}
    for row in table.rows:
        if table.text(row, "use") != "-1" and table.whole(row, "yr") <= last:
            surveys.setdefault((table.text(row, "fleet"), table.text(row, "seas")), []).append(row)
    indices = []
    for (fleet, season), rows in surveys.items():
        name = table.text(rows[0], "fleet_name") or f"Fleet {fleet}"
        if sum(other == fleet for other, _ in surveys) > 1:
            name += f" season {season}"
        survey = _survey(draft, table, rows, name, setups.get(fleet, _Setup()))
        if survey is None:
            draft.left_out.append(f"The survey '{name}', which has negative values or several in one year.")
        else:
            indices.append(survey)
    return indices


def _setups(report: SectionedText) -> dict[str, _Setup]:
    """By the number of the fleet. Each version states them in some of three places."""
    setups = {}
    units = report.setting("Survey_units(0=num;1=bio;2=F):").split()
    errors = dict(enumerate(report.setting("Survey_error(-1=normal;0=lognorm;>0=df_T):").split()))
    for position, unit in enumerate(units):
        setups[str(position + 1)] = _Setup(unit, errors.get(position, ""))
    places = (("Fleet", "survey_units", "survey_error"), ("INDEX_1", "num=0/bio=1", "err_type"))
    for keyword, units_column, error_column in places:
        table = report.section(keyword, "fleet", units_column)
        if table is None:
            continue
        for row in table.rows:
            if len(row.cells) > table.columns.get(error_column, table.columns[units_column]):
                setups.setdefault(row.cells[0], _Setup(table.text(row, units_column), table.text(row, error_column)))
    return setups


def _survey(draft: Draft, table: ReportTable, rows: list[Row], name: str, setup: _Setup) -> NamedColumn | None:
    values = {}
    errors = {}
    for row in rows:
        year = table.whole(row, "yr")
        value = table.number(row, "obs")
        if value is None or value < 0 or year in values:
            return None
        values[year] = value
        errors[year] = table.number(row, "se") or 0
    cvs = None
    if setup.error_type == _NORMAL:
        cvs = Cvs(cvs_of_errors(errors, values))
    elif not setup.error_type.startswith("-"):
        cvs = Cvs(cvs_of_log_errors(errors))
    time = table.number(rows[-1], "time")
    timing = "average" if time is None else timing_of(time % 1)
    why = _WHY_NOT.get(setup.units, "is a survey that is not known to be in biomass (see --column)")
    return model_index(draft, name, values, cvs, why, timing=timing)
