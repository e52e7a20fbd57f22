"""Stock Synthesis 3.24 and 3.30: Report.sso and ss_summary.sso.

By its convention, weights are in kg, numbers in thousands and biomass in tonnes. The files do not state them, so a flag
may say otherwise.
"""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import year_ranges
from lrpexpert.importing.assessment import Matrix, add_at_age, fbar_blank
from lrpexpert.importing.derived import add_mean_f
from lrpexpert.importing.draft import ByYear, Draft, Options, cv_key, cv_of_log_error, timing_of
from lrpexpert.importing.formats.synthesis_at_age import read_matrices
from lrpexpert.importing.syntax.sections import AGAIN, ReportTable, SectionedText, number_in
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.grids import Row


def is_synthesis(text: str) -> bool:
    """Any file of Stock Synthesis, whether or not it holds the results."""
    start = text[:3000]
    return re.match(r"\s*(#\s?V|SS-V|#_SS-V)3\.\d\d", start) is not None or "Stock_Synthesis_by" in start


@dataclass
class _Derived:
    """One of the derived quantities, such as SSB, by year."""

    values: ByYear = field(default_factory=dict)
    errors: ByYear = field(default_factory=dict)

    def latest_cv(self) -> float | None:
        year = max(self.values)
        return self.errors[year] / self.values[year] if self.values[year] and year in self.errors else None


def read_synthesis(text: str, path: Path, options: Options) -> Draft:
    report = SectionedText(text, path)
    name = path.resolve().parent.name or "stock"
    draft = Draft(name, f"Stock Synthesis, {path.name}", options)
    table = report.section("TIME_SERIES", "yr", "era", "spawnbio", "recruit_0")
    series = {
        "ssb": _derived(report, "SSB", "SPB"),
        "recruits": _derived(report, "Recr"),
        "f": _Derived(),
        "catch": _derived(report, "TotCatch"),
    }
    if table is None and not series["ssb"].values:
        cause = "is a file of Stock Synthesis, but not one with its results by year."
        raise InputError(cause, "Import the Report.sso or ss_summary.sso of the run.", path)
    if table is None and report.lines_of("DERIVED_QUANTITIES"):
        raise InputError("has no TIME_SERIES to tell the forecast from the past.", AGAIN, path)
    try:
        series["f"] = _derived(report, "F")
    except InputError as error:  # it may be a logarithm
        draft.pass_over(error)
    last = _last_year(draft, report, table)
    if table:
        _take_time_series(draft, table, series)
    later = {year for one in series.values() for year in one.values if year > last}
    if later:
        draft.note(f"Years after {last} are a forecast, and were left out: {year_ranges(later)}.")
    for one in series.values():
        one.values = {year: value for year, value in one.values.items() if year <= last}
    in_weight = _is_weight(report, table)
    if in_weight is None and options.ssb_unit == "t":
        in_weight = True
    _add_series(draft, series, in_weight)
    _add_f_and_ages(draft, report, series, in_weight)
    _add_indices(draft, report, last)
    _offer_estimates(draft, report)
    draft.left_out.append("The rest of the file: the virgin and initial states, parameters, fits and compositions.")
    return draft


def _estimate(report: SectionedText, label: str) -> tuple[float | None, float | None]:
    """The value and standard deviation on the line that starts with a label."""
    rows = report.lines_of(label)
    if not rows:
        return None, None
    line, cells = rows[0]
    if len(cells) < 2 or line == report.cut_at or any(row.cells != cells for row in rows):
        raise InputError(f"'{label}' is cut short, or has two values.", AGAIN, report.path, rows[-1].line)
    value = number_in(cells[1], report.path, line)
    if value is not None and value < 0:
        raise InputError(f"'{label}' is negative.", AGAIN, report.path, line)
    return value, number_in(cells[2], report.path, line) if cells[2:] else None


def _years_of(report: SectionedText, *prefixes: str) -> dict[int, str]:
    pattern = re.compile(rf"(?:{'|'.join(prefixes)})_([0-9]{{1,4}})")
    return {int(found[1]): word for word in report.first_words() if (found := pattern.fullmatch(word))}


def _derived(report: SectionedText, *prefixes: str) -> _Derived:
    series = _Derived()
    for year, label in _years_of(report, *prefixes).items():
        value, error = _estimate(report, label)
        if value is not None:
            series.values[year] = value
        if error:
            series.errors[year] = error
    return series


def _last_year(draft: Draft, report: SectionedText, table: ReportTable | None) -> int:
    """The last year of the assessment proper."""
    if table is None:
        forecast = _years_of(report, "ForeRecr", "ForeCatch", "OFLCatch", "Impl_err")
        if not forecast:
            draft.doubt(["nothing in it marks a forecast, so every year was read. Report.sso would tell."])
        return min(forecast, default=size_limits.LAST_YEAR + 1) - 1
    years = [table.whole(row, "yr") for row in _past_rows(table)]
    if not years:
        raise InputError("has no years marked TIME in its TIME_SERIES.", AGAIN, report.path)
    stated = report.setting("End_year:")
    if stated.isdecimal() and stated != str(max(years)):
        raise InputError(f"ends in {stated}, but its TIME_SERIES ends in {max(years)}.", AGAIN, report.path)
    retrospective = report.setting("Retro_year:")
    if re.fullmatch("[0-9]{1,4}", retrospective) and min(years) < int(retrospective) < max(years):
        draft.note(f"This is a retrospective run, which saw no data after {retrospective}.")
        return int(retrospective)
    return max(years)


def _past_rows(table: ReportTable) -> list[Row]:
    for row in table.rows:
        if table.text(row, "era") not in ("VIRG", "INIT", "TIME", "FORE"):
            raise table.error(row, f"'{table.text(row, 'era')[:20]}' is not an era.")
    return [row for row in table.rows if table.text(row, "era") == "TIME"]


def _totals(table: ReportTable, names: list[str]) -> ByYear:
    """The sum of some columns over areas and seasons. SSB has a value in the season of spawning alone."""
    totals: ByYear = {}
    for row in _past_rows(table):
        for value in (table.number(row, name) for name in names):
            if value is not None and value < 0:
                raise table.error(row, "this row has a negative quantity.")
            if value is not None:
                year = table.whole(row, "yr")
                totals[year] = totals.get(year, 0) + value
    return totals


def _take_time_series(draft: Draft, table: ReportTable, series: dict[str, _Derived]) -> None:
    rows = _past_rows(table)
    places = [(table.whole(row, "yr"), table.text(row, "area"), table.text(row, "seas")) for row in rows]
    years, areas, seasons = (set(labels) for labels in zip(*places, strict=True))
    if not len(places) == len(set(places)) == (max(years) - min(years) + 1) * len(areas) * len(seasons):
        raise table.error(rows[0], "TIME_SERIES does not have one row for each year, area and season.")
    if len(places) > len(years):
        draft.note(f"The series are sums over {len(areas)} area(s) and {len(seasons)} season(s).")
    fleets = {name.rpartition(":_")[2] for name in table.columns if re.search(r"\([bn]\):_", name)}
    dead = [f"dead(b):_{fleet}" for fleet in sorted(fleets)]
    if not set(dead) <= table.columns.keys():
        raise table.error(rows[0], "TIME_SERIES does not have a column dead(B) for each fleet.")
    for key, names in {"ssb": ["spawnbio"], "recruits": ["recruit_0"], "catch": dead}.items():
        totals, own = _totals(table, names), series[key].values
        differing = [
            year for year in totals.keys() & own.keys() if not math.isclose(totals[year], own[year], rel_tol=1e-3)
        ]
        if differing and key != "catch":
            draft.doubt(
                [f"its totals of {key} differ from TIME_SERIES in {year_ranges(differing)}, and were preferred."]
            )
            series[key].values = totals | own
        else:
            series[key].values = own | totals
    if dead:
        draft.note("Catch is the dead catch of all fleets: what was kept, and the discards that died.")


def _is_weight(report: SectionedText, table: ReportTable | None) -> bool | None:
    """Whether the spawning output is a biomass rather than eggs; None where the file does not show it."""
    if report.setting("Empirical_wt_at_age(0,1):") == "1":
        return None
    if table and "mature_bio" in table.columns:
        output, mature = _totals(table, ["spawnbio"]), _totals(table, ["mature_bio"])
        if output and all(math.isclose(value, mature.get(year, 0), rel_tol=0.01) for year, value in output.items()):
            return True
    # The parameters of fecundity, in the forms that can make it equal to the weight.
    found = {}
    for line in report.lines:
        if "Eggs" in line and (named := re.match(r"\s*(?:\d+\s+)?(Eggs\S+?)_Fem\S*\s+([-+.\deE]+)\s", line)):
            found[named[1]] = number_in(named[2], report.path, 0)
    as_weight = (
        {"Eggs/kg_inter": 1, "Eggs/kg_slope_wt": 0},
        {"Eggs_scalar": 1, "Eggs_exp_wt": 1},
        {"Eggs_intercept": 0, "Eggs_slope_wt": 1},
    )
    return found in as_weight if len(found) == 2 else None


def _add_series(draft: Draft, series: dict[str, _Derived], in_weight: bool | None) -> None:
    ssb, recruits, catch, options = series["ssb"], series["recruits"], series["catch"], draft.options
    if ssb.values:
        unit = options.ssb_unit or {True: "t", False: "index", None: None}[in_weight]
        draft.add("ssb", draft.keep("SSB", ssb.values), unit, ssb.latest_cv())
        draft.note("SSB is the spawning output of Stock Synthesis, which counts females alone in a model of two sexes.")
    if ssb.values and in_weight is False:
        draft.note("The spawning output is not a weight but a fecundity, so it serves as an index of SSB.")
    if recruits.values:
        source = {"column": draft.keep("recruits", recruits.values)} | cv_key(recruits.latest_cv())
        draft.add_recruits(source, options.recruit_unit or "thousands", "calendar_year", 0)
    if catch.values:
        draft.add("catch", draft.keep("catch", catch.values), options.catch_unit or "t")
    draft.note("Units that no flag gave are the convention of Stock Synthesis: tonnes, thousands of fish, and kg.")


def _f_basis(report: SectionedText) -> str:
    return report.setting("F_std_report_basis:", "F_report_basis:", "F_std_basis:", "#_F").removeprefix("Basis= ")


def _add_f_and_ages(draft: Draft, report: SectionedText, series: dict[str, _Derived], in_weight: bool | None) -> None:
    """Limits from tables at age are in mean F, so those tables are used only beside a series in the same measure."""
    basis, own = _f_basis(report), series["f"]
    is_rate = bool(re.search(r"abs_F.*(sum\(full|Z-M|ages)", basis)) and "log" not in basis
    matrices: dict[str, Matrix] = {}
    try:
        if report.lines_of("TIME_SERIES") and series["ssb"].values:
            matrices = read_matrices(draft, report, series["ssb"].values, in_weight)
    except InputError as error:
        draft.pass_over(error)
    named = re.search(r"ages\D*([0-9]{1,2})\D+([0-9]{1,2})", basis)
    stated_ages = (int(named[1]), int(named[2])) if named else None
    if matrices and (draft.options.fbar_ages or stated_ages):
        draft.fbar_ages = draft.options.fbar_ages or stated_ages
        add_mean_f(draft, matrices["selectivity"])
        add_at_age(draft, matrices)
    elif matrices:
        draft.fbar_wanted = fbar_blank(matrices["selectivity"].ages)
        add_at_age(draft, matrices, "which need --fbar-ages so that F and its limit are means over the same ages")
    if not own.values:
        return
    if "fishing_mortality" in draft.keys:
        draft.set_aside("F", own.values, f"is the F that Stock Synthesis reports ({basis}), and gives way to mean F")
    elif is_rate:
        draft.add("fishing_mortality", draft.keep("F", own.values), cv=own.latest_cv())
        draft.note(f"F is as Stock Synthesis reports it ({basis}).")
    else:
        draft.set_aside("F", own.values, f"is not known to be a rate of F ({basis or 'no basis is given'})")


def _add_indices(draft: Draft, report: SectionedText, last: int) -> None:
    table = report.section("INDEX_2", "fleet_name", "yr", "obs")
    if table is None:
        return
    fleets = report.section("Fleet", "fleet_type", "survey_units", "fleet_name")
    try:
        rows = fleets.rows if fleets else []
        in_biomass = {row.cells[-1] for row in rows if fleets and fleets.text(row, "survey_units") == "1"}
        surveys: dict[tuple[str, str], list[Row]] = {}
        for row in table.rows:
            if table.text(row, "use") != "-1" and table.whole(row, "yr") <= last:
                surveys.setdefault((table.text(row, "fleet_name"), table.text(row, "seas")), []).append(row)
        for (fleet, season), rows in surveys.items():
            seasonal = sum(other == fleet for other, _ in surveys) > 1
            _add_index(draft, table, rows, f"{fleet} season {season}" if seasonal else fleet, fleet in in_biomass)
    except InputError as error:
        draft.pass_over(error)


def _add_index(draft: Draft, table: ReportTable, rows: list[Row], name: str, in_biomass: bool) -> None:
    observed = {table.whole(row, "yr"): table.number(row, "obs") for row in rows}
    values = {year: value for year, value in observed.items() if value is not None and value >= 0}
    if len(values) < len(rows):
        draft.left_out.append(f"The survey '{name}', which has negative values or several in one year.")
    elif in_biomass:
        time, error = table.number(rows[-1], "time"), table.number(rows[-1], "se")
        timing = "average" if time is None else timing_of(time % 1)
        cv = cv_key(cv_of_log_error(error) if error else None)
        draft.add_index(name, values, draft.options.index_unit or "index", timing=timing, **cv)
    else:
        draft.set_aside(name, values, "is a survey that is not known to be in biomass")


def _offer_estimates(draft: Draft, report: SectionedText) -> None:
    basis = _f_basis(report).rpartition("with_F=")[2]
    for label in ("annF_MSY", "Fstd_MSY"):
        value, error = _estimate(report, label)
        if value and "Exploit(num)" not in basis:
            estimate = "production_fmsy" if "Exploit" in basis else "sr_fmsy"
            source = f"Stock Synthesis, in its own measure of F ({basis})"
            draft.offer_estimate(estimate, value, source, **cv_key(error / value if error else None))
    value, error = _estimate(report, "SSB_MSY")
    draft.offer_bmsy(value, "Stock Synthesis", "ssb", **cv_key(error / value if error and value else None))
