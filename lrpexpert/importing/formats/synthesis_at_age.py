"""Stock Synthesis's tables at age, pooled over its areas, seasons, sexes and growth patterns.

A recruit here is a fish of either sex, as in the series of recruits. So maturity is the share of the biomass at an age
that counts as spawning output, which in a model of two sexes is about a half at most.
"""

import math
from collections import defaultdict
from dataclasses import replace

from lrpexpert.common.errors import InputError
from lrpexpert.importing.assessment import SPAWNING_SHARES, Matrix
from lrpexpert.importing.derived import spawning_biomass
from lrpexpert.importing.draft import ByYear, Draft
from lrpexpert.importing.syntax.sections import ReportTable, SectionedText
from lrpexpert.stock.tables.grids import Row

_TOLERANCE = 0.03  # between the reported SSB and that of the pooled tables
_ByGroup = dict[tuple[int, int], dict[tuple[str, str], float]]  # by year and age, then by growth pattern and sex
_ByMorph = dict[tuple[str, str, int], Row]  # by season, morph and age


def read_matrices(draft: Draft, report: SectionedText, ssb: ByYear, in_weight: bool | None) -> dict[str, Matrix]:
    """Nothing, with the reason, unless the tables give back the SSB that the report states."""
    needed = {
        "NUMBERS_AT_AGE_Annual_2": ("sex", "yr", "0"),
        "Z_AT_AGE_Annual_2": ("sex", "yr", "0"),
        "Z_AT_AGE_Annual_1": ("sex", "yr", "0"),  # the same stock without fishing, so M
        "NUMBERS_AT_AGE": ("morph", "yr", "seas", "beg/mid", "0"),
        "CATCH_AT_AGE": ("fleet", "morph", "yr", "seas", "0"),
        "Biology_at_age_in_endyr": ("seas", "morph", "int_age", "wt_beg", "wt_mid", "mat*fecund"),
    }
    sections = []
    for keyword, columns in needed.items():
        section = report.section(keyword, *columns)
        if section is None or not section.rows:
            draft.left_out.append(f"The tables at age, since the report has no {keyword}.")
            return {}
        sections.append(section)
    in_eggs = draft.keys["ssb"]["unit"] == "index"
    if not in_weight and not in_eggs:
        draft.left_out.append("The tables at age, which need to know whether SSB is in t or an index (--ssb-unit).")
        return {}
    yearly, total, natural, numbers, catch, biology = sections
    last, years, ages = max(ssb), sorted(ssb), yearly.ages()
    matrices = _mortality(yearly, total, natural, years, ages)
    morphs = {(biology.text(r, "seas"), biology.text(r, "morph"), biology.whole(r, "int_age")): r for r in biology.rows}
    season, share = _spawning_time(report, numbers, last)
    vectors = _spawners(numbers, biology, morphs, last, season, ages)
    scale = _as_proportions(vectors, in_eggs)
    vectors["catch_weight"] = _catch_weights(catch, biology, morphs, last, vectors["stock_weight"])
    for name, vector in vectors.items():
        values = {(year, age): value for year in years for age, value in vector.items()}
        matrices[name] = Matrix(values, years, ages, draft.options.weight_unit or "kg", ages[-1])
    matrices |= {name: Matrix.constant(share, matrices["numbers"]) for name in SPAWNING_SHARES}
    matrices = _from_first_whole_age(matrices, last)
    if not math.isclose(spawning_biomass(matrices).get(last, math.inf) * scale, ssb[last], rel_tol=_TOLERANCE):
        draft.left_out.append(f"The tables at age, since when pooled they do not give the reported SSB of {last}.")
        return {}
    draft.note(
        f"The tables at age pool the sexes by their numbers, with the weights and maturity of {last}. "
        f"Maturity is the spawning output for each kg of fish{', relative to its peak' if in_eggs else ''}."
    )
    return matrices


def _by_group(table: ReportTable, ages: list[int]) -> _ByGroup:
    found: _ByGroup = defaultdict(dict)
    for row in table.rows:
        group, year = (table.text(row, "bio_pattern"), table.text(row, "sex")), table.whole(row, "yr")
        value: float | None = None
        for age in ages:
            before = value
            # Z is not given for the oldest age, since that of the age before covers both.
            absent = age == ages[-1] and len(row.cells) <= table.columns.get(str(age), 0)
            value = None if absent else table.number(row, str(age))
            if value is None and age == ages[-1]:
                value = before
            if value is not None and value >= 0:
                found[year, age][group] = value
    return found


def _mortality(
    yearly: ReportTable, total: ReportTable, natural: ReportTable, years: list[int], ages: list[int]
) -> dict[str, Matrix]:
    """Numbers, and the F and M that give the survival of all the groups together."""
    counts, z, m = (_by_group(table, ages) for table in (yearly, total, natural))
    values: dict[str, dict[tuple[int, int], float]] = {"numbers": {}, "natural_mortality": {}, "selectivity": {}}
    for at in ((year, age) for year in years for age in ages):
        values["numbers"][at] = sum(counts[at].values())
        pooled_z, pooled_m = _pooled_rate(counts[at], z[at]), _pooled_rate(counts[at], m[at])
        if pooled_z is not None and pooled_m is not None:
            values["natural_mortality"][at] = round(pooled_m, 8)
            values["selectivity"][at] = round(max(pooled_z - pooled_m, 0.0), 8)
    return {name: Matrix(cells, years, ages, plus_age=ages[-1]) for name, cells in values.items()}


def _pooled_rate(counts: dict[tuple[str, str], float], rates: dict[tuple[str, str], float]) -> float | None:
    present = {group: count for group, count in counts.items() if count > 0}
    if not present or not present.keys() <= rates.keys():
        return None
    survivors = sum(count * math.exp(-rates[group]) for group, count in present.items())
    return -math.log(survivors / sum(present.values())) if survivors > 0 else None


def _spawning_time(report: SectionedText, numbers: ReportTable, year: int) -> tuple[str, float]:
    """The season of spawning, and the fraction of the year that has passed by then."""
    season = report.setting("Spawn_seas:")
    if not season and (series := report.section("TIME_SERIES", "seas", "spawnbio")):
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


def _biology(biology: ReportTable, morphs: _ByMorph, key: tuple[str, str, int], column: str) -> float:
    value = biology.number(morphs[key], column) if key in morphs else None
    if value is None or value < 0:
        cause = f"Biology_at_age_in_endyr has no {column} for morph {key[1]} at age {key[2]}."
        raise InputError(cause, "Give the vectors at age in a table of their own.", biology.path, biology.rows[0].line)
    return value


def _spawners(
    numbers: ReportTable, biology: ReportTable, morphs: _ByMorph, year: int, season: str, ages: list[int]
) -> dict[str, dict[int, float]]:
    weights, maturity, rows = {}, {}, _at_start(numbers, year, season)
    for age in ages:
        count = biomass = output = 0.0
        for row in rows:
            fish, key = numbers.number(row, str(age)) or 0, (season, numbers.text(row, "morph"), age)
            if fish > 0:
                count += fish
                biomass += fish * _biology(biology, morphs, key, "wt_beg")
                if numbers.text(row, "sex") == "1":
                    output += fish * _biology(biology, morphs, key, "mat*fecund")
        weights[age] = biomass / count if count else 0.0
        maturity[age] = output / biomass if biomass else 0.0
    return {"stock_weight": weights, "maturity": maturity}


def _as_proportions(vectors: dict[str, dict[int, float]], in_eggs: bool) -> float:
    """Bring maturity within 0 to 1. Returns the spawning output of one unit of mature weight."""
    weights, maturity = vectors["stock_weight"], vectors["maturity"]
    scale = (max(maturity.values(), default=0) or 1.0) if in_eggs else 1.0
    for age in maturity:
        maturity[age] /= scale
        if maturity[age] > 1:  # fish may grow between the start of the season and spawning
            weights[age], maturity[age] = weights[age] * maturity[age], 1.0
    return scale


def _catch_weights(
    catch: ReportTable, biology: ReportTable, morphs: _ByMorph, year: int, otherwise: dict[int, float]
) -> dict[int, float]:
    """The mean weight of the fish that died, over fleets and seasons; the stock weight at an age that none caught."""
    rows = [row for row in catch.rows if catch.text(row, "yr") == str(year) and catch.text(row, "type") in ("", "dead")]
    weights = {}
    for age, stock_weight in otherwise.items():
        count = biomass = 0.0
        for row in rows:
            fish, key = catch.number(row, str(age)) or 0, (catch.text(row, "seas"), catch.text(row, "morph"), age)
            if fish > 0:
                count += fish
                biomass += fish * _biology(biology, morphs, key, f"selwt:_{catch.text(row, 'fleet')}")
        weights[age] = biomass / count if count else stock_weight
    return weights


def _from_first_whole_age(matrices: dict[str, Matrix], year: int) -> dict[str, Matrix]:
    """Fish that settle late in the year have no yearly mortality at age 0."""
    rates = matrices["selectivity"]
    if (year, rates.ages[0]) in rates.values:
        return matrices
    return {name: replace(matrix, ages=matrix.ages[1:]) for name, matrix in matrices.items()}
