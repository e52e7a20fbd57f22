"""Stock Synthesis's tables at age, pooled over its areas, seasons, sexes and growth patterns.

A recruit here is a fish of either sex, as in the series of recruits. So maturity is the share of the biomass at an age
that counts as spawning output, which in a model of two sexes is about a half at most.
"""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import product

from lrpexpert.common.errors import InputError
from lrpexpert.importing.derived import ssb_disagreement
from lrpexpert.importing.draft import Draft
from lrpexpert.importing.matrix import SPAWNING_SHARES, Matrix
from lrpexpert.importing.syntax.sections import ReportTable, SectionedText, number_in
from lrpexpert.importing.uncertainty import ByYear
from lrpexpert.stock.tables.grids import Row

_BIOLOGY = "Biology_at_age_in_endyr"
_HIGHEST_F = 10.0
_ByGroup = dict[tuple[int, int], dict[tuple[str, str], float]]  # by year and age, then by growth pattern and sex


def read_matrices(draft: Draft, report: SectionedText, ssb: ByYear, ssb_unit: str | None) -> dict[str, Matrix]:
    """Nothing, with the reason, unless the tables give back the SSB that the report states."""
    needed = {
        "NUMBERS_AT_AGE_Annual_2": ("sex", "yr", "0"),
        "Z_AT_AGE_Annual_2": ("sex", "yr", "0"),
        "Z_AT_AGE_Annual_1": ("sex", "yr", "0"),  # the same stock without fishing, so M
        "NUMBERS_AT_AGE": ("morph", "yr", "seas", "beg/mid", "0"),
        "CATCH_AT_AGE": ("fleet", "morph", "yr", "seas", "0"),
        _BIOLOGY: ("seas", "morph", "int_age", "wt_beg", "wt_mid", "mat*fecund"),
    }
    sections = []
    for keyword, columns in needed.items():
        section = report.section(keyword, *columns)
        if section is None or not section.rows:
            draft.left_out.append(f"The tables at age, since the report has no {keyword}.")
            return {}
        sections.append(section)
    in_eggs = ssb_unit == "index"
    if ssb_unit is None:
        draft.left_out.append("The tables at age, which need to know whether SSB is in t or an index (--ssb-unit).")
        return {}
    yearly, total, natural, numbers, catch, biology = sections
    last = max(ssb)
    years = sorted(ssb)
    ages = yearly.ages()
    matrices = _mortality(yearly, total, natural, years, ages)
    matrices["numbers"] = replace(matrices["numbers"], unit=draft.options.recruit_unit or "thousands")
    if not any(year == last for year, _ in matrices["selectivity"].values):
        _add_last_mortality(matrices, catch, last)
        draft.note(f"The report has no Z for {last}, so F at age there is worked out from the catch at age.")
    fish = _Biology(report, biology, last)
    season, share = _spawning_time(report, numbers, last)
    vectors = _spawners(numbers, fish, last, season, ages)
    scale = _as_proportions(vectors, in_eggs)
    vectors["catch_weight"] = _catch_weights(catch, fish, last, vectors["stock_weight"])
    for name, vector in vectors.items():
        values = {(year, age): value for year in years for age, value in vector.items()}
        matrices[name] = Matrix(values, years, ages, draft.options.weight_unit or "kg", ages[-1])
    matrices |= {name: Matrix.constant(share, matrices["numbers"]) for name in SPAWNING_SHARES}
    matrices = _from_first_whole_age(matrices, last)
    disagreement = ssb_disagreement(matrices, {last: ssb[last]}, scale)
    if disagreement:
        draft.left_out.append(f"The tables at age, {disagreement}.")
        return {}
    draft.note(
        f"The tables at age pool the sexes by their numbers, with the weights and maturity of {last}. "
        f"Maturity is the spawning output for each kg of fish{', relative to its peak' if in_eggs else ''}."
    )
    return matrices


def fecundity_could_be_weight(report: SectionedText) -> bool:
    """Version 3.24 does not say when fecundity was read by age, but the output for each kg of female then shows it."""
    biology = report.section(_BIOLOGY, "wt_beg", "mat*fecund")
    if biology is None or not biology.rows:
        return True
    output_per_kg = 0.0
    for row in biology.rows:
        weight = biology.number(row, "wt_beg")
        if weight and weight > 0:
            output_per_kg = max(output_per_kg, (biology.number(row, "mat*fecund") or 0) / weight)
    # In a model of one sex it may be halved, and young fish grow before they spawn.
    return 0.3 <= output_per_kg <= 2


class _Biology:
    """Weights and fecundity in the last year. Rows by year come first, since they follow empirical weights."""

    def __init__(self, report: SectionedText, table: ReportTable, year: int) -> None:
        self._table = table
        self._rows = {(table.text(r, "seas"), table.text(r, "morph"), table.whole(r, "int_age")): r for r in table.rows}
        self._of_year: dict[tuple[str, str, str], Row] = {}  # by column, season and morph; each holds just the ages
        for line, cells in report.lines_of("Fecund") + report.lines_of("bodywt"):
            # The factor, fleet, year, season, sex, morph and label come before the ages.
            if len(cells) > 7 and cells[2] == str(year) and cells[6].endswith(cells[0]):
                column = "mat*fecund" if cells[0] == "Fecund" else f"selwt:_{cells[1]}"
                self._of_year[column, cells[3], cells[5]] = Row(line, cells[7:])
        for keyword in ("MEAN_BODY_WT(begin)", "MEAN_BODY_WT(Begin)"):
            weights = report.section(keyword, "morph", "yr", "seas", "0")
            if weights is None:
                continue
            for row in weights.rows:
                if weights.text(row, "yr") == str(year):
                    key = ("wt_beg", weights.text(row, "seas"), weights.text(row, "morph"))
                    self._of_year[key] = Row(row.line, row.cells[weights.columns["0"] :])

    def at(self, column: str, season: str, morph: str, age: int) -> float:
        table = self._table
        value = None
        row = self._of_year.get((column, season, morph))
        if row and age < len(row.cells):
            value = number_in(row.cells[age], table.path, row.line)
        elif (season, morph, age) in self._rows:
            value = table.number(self._rows[season, morph, age], column)
        if value is None or value < 0:
            cause = f"{_BIOLOGY} has no {column} for morph {morph} at age {age}."
            raise InputError(cause, "Give the vectors at age in a table of their own.", table.path, table.rows[0].line)
        return value


def _by_group(table: ReportTable, ages: list[int]) -> _ByGroup:
    by_group: _ByGroup = defaultdict(dict)
    for row in table.rows:
        group = (table.text(row, "bio_pattern"), table.text(row, "sex"))
        year = table.whole(row, "yr")
        value: float | None = None
        for age in ages:
            before = value
            # Z is not given for the oldest age, since that of the age before covers both.
            absent = age == ages[-1] and len(row.cells) <= table.columns.get(str(age), 0)
            value = None if absent else table.number(row, str(age))
            if value is None and age == ages[-1]:
                value = before
            if value is not None and value >= 0:
                by_group[year, age][group] = value
    return by_group


def _mortality(
    yearly: ReportTable, total: ReportTable, natural: ReportTable, years: list[int], ages: list[int]
) -> dict[str, Matrix]:
    """Numbers, and the F and M that give the survival of all the groups together."""
    counts, z, m = (_by_group(table, ages) for table in (yearly, total, natural))
    values: dict[str, dict[tuple[int, int], float]] = {"numbers": {}, "natural_mortality": {}, "selectivity": {}}
    for at in product(years, ages):
        values["numbers"][at] = sum(counts[at].values())
        pooled_z = _pooled_rate(counts[at], z[at])
        pooled_m = _pooled_rate(counts[at], m[at])
        if pooled_z is not None and pooled_m is not None:
            values["natural_mortality"][at] = round(max(pooled_m, 0.0), 8)
            values["selectivity"][at] = round(max(pooled_z - pooled_m, 0.0), 8)
    return {name: Matrix(cells, years, ages, plus_age=ages[-1]) for name, cells in values.items()}


def _add_last_mortality(matrices: dict[str, Matrix], catch: ReportTable, year: int) -> None:
    """The report's Z comes from the next year's numbers, so a run without a forecast has none for its last year."""
    rows = _dead_catch(catch, year)
    for age in matrices["numbers"].ages:
        alive = matrices["numbers"].values[year, age]
        m = matrices["natural_mortality"].values.get((year - 1, age))
        caught = sum(catch.number(row, str(age)) or 0 for row in rows)
        if m is not None and 0 <= caught < alive:
            matrices["natural_mortality"].values[year, age] = m
            matrices["selectivity"].values[year, age] = _f_that_takes(caught / alive, m)


def _f_that_takes(share: float, m: float) -> float:
    """Baranov's equation solved for F, by halving."""
    low = 0.0
    high = _HIGHEST_F
    for _ in range(50):
        f = (low + high) / 2
        if f / (f + m) * -math.expm1(-f - m) < share:
            low = f
        else:
            high = f
    return round(low, 8)


def _dead_catch(catch: ReportTable, year: int) -> list[Row]:
    return [row for row in catch.rows if catch.text(row, "yr") == str(year) and catch.text(row, "type") in ("", "dead")]


def _pooled_rate(counts: dict[tuple[str, str], float], rates: dict[tuple[str, str], float]) -> float | None:
    present = {group: count for group, count in counts.items() if count > 0}
    if not present or not present.keys() <= rates.keys():
        return None
    survivors = sum(count * math.exp(-rates[group]) for group, count in present.items())
    return -math.log(survivors / sum(present.values())) if survivors > 0 else None


def _spawning_time(report: SectionedText, numbers: ReportTable, year: int) -> tuple[str, float]:
    """The season of spawning, and the fraction of the year that has passed by then."""
    season = report.setting("Spawn_seas:")
    series = report.section("TIME_SERIES", "seas", "spawnbio")
    if series and not season:
        season = next((series.text(row, "seas") for row in series.rows if series.number(row, "spawnbio")), "1")
    month = report.setting("Spawn_month:")
    if month.replace(".", "", 1).isdecimal() and 1 <= float(month) <= 13:
        return season, round((float(month) - 1) / 12, 4)
    times = [numbers.number(row, "time") for row in _at_start(numbers, year, season)]
    return season, round((times[0] or 0) % 1, 4) if times else 0.0


def _at_start(numbers: ReportTable, year: int, season: str) -> list[Row]:
    wanted = (str(year), season, "B")
    return [
        row for row in numbers.rows if tuple(numbers.text(row, name) for name in ("yr", "seas", "beg/mid")) == wanted
    ]


def _spawners(
    numbers: ReportTable, biology: _Biology, year: int, season: str, ages: list[int]
) -> dict[str, dict[int, float]]:
    weights = {}
    maturity = {}
    rows = _at_start(numbers, year, season)
    for age in ages:
        count = biomass = output = 0.0
        for row in rows:
            fish = numbers.number(row, str(age)) or 0
            morph = numbers.text(row, "morph")
            if fish > 0:
                count += fish
                biomass += fish * biology.at("wt_beg", season, morph, age)
                if numbers.text(row, "sex") == "1":
                    output += fish * biology.at("mat*fecund", season, morph, age)
        weights[age] = biomass / count if count else 0.0
        maturity[age] = output / biomass if biomass else 0.0
    return {"stock_weight": weights, "maturity": maturity}


def _as_proportions(vectors: dict[str, dict[int, float]], in_eggs: bool) -> float:
    """Bring maturity within 0 to 1. Returns the spawning output of one unit of mature weight."""
    weights = vectors["stock_weight"]
    maturity = vectors["maturity"]
    scale = (max(maturity.values(), default=0) or 1.0) if in_eggs else 1.0
    for age in maturity:
        maturity[age] /= scale
        if maturity[age] > 1:  # fish may grow between the start of the season and spawning
            weights[age] *= maturity[age]
            maturity[age] = 1.0
    return scale


def _catch_weights(catch: ReportTable, biology: _Biology, year: int, otherwise: dict[int, float]) -> dict[int, float]:
    """The mean weight of the fish that died, over fleets and seasons; the stock weight at an age that none caught."""
    rows = _dead_catch(catch, year)
    weights = {}
    for age, stock_weight in otherwise.items():
        count = biomass = 0.0
        for row in rows:
            fish = catch.number(row, str(age)) or 0
            if fish > 0:
                column = f"selwt:_{catch.text(row, 'fleet')}"
                count += fish
                biomass += fish * biology.at(column, catch.text(row, "seas"), catch.text(row, "morph"), age)
        weights[age] = biomass / count if count else stock_weight
    return weights


def _from_first_whole_age(matrices: dict[str, Matrix], year: int) -> dict[str, Matrix]:
    """Fish that settle late in the year have no yearly mortality at age 0."""
    rates = matrices["selectivity"]
    if (year, rates.ages[0]) in rates.values:
        return matrices
    return {name: replace(matrix, ages=matrix.ages[1:]) for name, matrix in matrices.items()}
