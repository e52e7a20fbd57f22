"""Survey sets: one row for each tow, with its stratum and its catch."""

from lrpexpert.common.text import number
from lrpexpert.common.yamlfile import Place
from lrpexpert.stock import size_limits
from lrpexpert.stock.model import SurveySets
from lrpexpert.stock.schema import SurveySetsSpec
from lrpexpert.stock.tables.cells import is_missing, read_whole
from lrpexpert.stock.tables.sources import Sources
from lrpexpert.stock.tables.table import YEAR_NAMES

_PLACE: Place = ("survey_sets",)


def read_survey_sets(spec: SurveySetsSpec, sources: Sources) -> SurveySets:
    table = sources.table(spec, _PLACE, [spec.columns.year] if spec.columns.year else YEAR_NAMES)
    year_column = sources.year_column(table, spec.columns.year, _PLACE, "columns")
    strata, areas, catches = (
        sources.column(table, getattr(spec.columns, key), (*_PLACE, "columns", key))
        for key in ("stratum", "stratum_area", "catch")
    )
    first, last = spec.years or (0, size_limits.LAST_YEAR)
    rows = [row for row in table.keyed_by(year_column).rows if first <= table.year(row, year_column) <= last]
    as_typed = {row.cell(strata) for row in rows}
    names = {label: _stratum(label) for label in as_typed}
    known: dict[tuple[int, str], tuple[float, int]] = {}
    sets = []
    for row, area, catch in zip(rows, table.numbers(rows, areas), table.numbers(rows, catches), strict=True):
        year = table.year(row, year_column)
        stratum = names[row.cell(strata)]
        if is_missing(stratum) or not area:
            raise table.error(
                row, "this set lacks its stratum or the stratum's area.", "Fill it in, or remove the set."
            )
        if catch is None:
            raise table.error(row, "this set has no catch.", "Write 0 if none was caught; remove a set that failed.")
        earlier, line = known.setdefault((year, stratum), (area, row.line))
        if earlier != area:
            cause = f"stratum {stratum} has an area of {number(area, 6)} here, but {number(earlier, 6)} on line {line}."
            raise table.error(row, cause, "Give a stratum one area in each year.")
        sets.append((year, stratum, catch, area))
    if not sets:
        raise sources.error(_PLACE, f"{spec.file} has no sets to use.", "Check the file and 'years'.")
    years, labels, caught, sizes = zip(*sorted(sets), strict=True)
    if years[-1] - years[0] >= size_limits.YEARS:
        cause = f"the sets run from {years[0]} to {years[-1]}, past the limit of {size_limits.YEARS:,} years."
        raise sources.error(_PLACE, cause, "Look for a mistyped year.")
    if all(caught):
        sources.warn("Every survey set has a catch. Area occupied needs the sets that caught nothing too.")
    return SurveySets(years=years, strata=labels, stratum_areas=sizes, catches=caught, area_unit=spec.area_unit)


def _stratum(label: str) -> str:
    """A spreadsheet may save stratum 440 as 440.0."""
    return str(label[:-2] if label.endswith((".0", ",0")) and read_whole(label) is not None else label)
