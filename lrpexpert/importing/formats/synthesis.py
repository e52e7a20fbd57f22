"""Stock Synthesis 3.24 and 3.30: Report.sso and ss_summary.sso.

By its convention, weights are in kg, numbers in thousands and biomass in tonnes. The files do not state them, so a flag
may say otherwise.
"""

import math
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import year_ranges
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.assessment import Matrix, fbar_blank
from lrpexpert.importing.assumed_recruits import exclude_recruits
from lrpexpert.importing.columns import NamedColumn, set_aside
from lrpexpert.importing.derived import mean_f
from lrpexpert.importing.draft import Draft, Options, cv_key
from lrpexpert.importing.formats.synthesis_at_age import fecundity_could_be_weight, read_matrices
from lrpexpert.importing.formats.synthesis_surveys import biomass_surveys
from lrpexpert.importing.syntax.sections import AGAIN, ReportTable, SectionedText, number_in
from lrpexpert.importing.uncertainty import ByYear, Cvs, cvs_of_errors
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.grids import Row

# The parameters of fecundity, in the forms that make it equal to the weight.
_AS_WEIGHT = (
    {"eggs/kg_inter": 1, "eggs/kg_slope_wt": 0},
    {"eggs_scalar": 1, "eggs_exp_wt": 1},
    {"eggs_intercept": 0, "eggs_slope_wt": 1},
)
_FECUNDITY_IS_READ = ("4", "5")  # the options of maturity with which those parameters are not used
_FULLY_FISHED = 0.8  # of the highest F at age


def is_synthesis(text: str) -> bool:
    """Any file of Stock Synthesis, whether or not it holds the results."""
    start = text[:3000]
    return re.match(r"\s*(#\s?V|SS-V|#_SS-V)3\.\d\d", start) is not None or "Stock_Synthesis_by" in start


@dataclass
class _Derived:
    """One of the derived quantities, such as SSB, by year."""

    values: ByYear = field(default_factory=dict)
    errors: ByYear = field(default_factory=dict)

    def column(self, name: str, role: str, unit: str | None = None) -> NamedColumn:
        return NamedColumn(name, self.values, Cvs(cvs_of_errors(self.errors, self.values)), role, unit=unit)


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
    ssb_unit = _unit_of_ssb(draft, report, table)
    if ssb_unit != "index":  # tonnes are only a convention, but eggs are a fact
        ssb_unit = options.ssb_unit or ssb_unit
    assessment = Assessment(said={"recruits_by": "calendar_year", "recruit_age": "0"})
    assessment.columns = _columns(draft, report, series, ssb_unit, is_summary=table is None)
    try:
        if table and series["ssb"].values:
            assessment.matrices = read_matrices(draft, report, series["ssb"].values, ssb_unit)
    except InputError as error:
        draft.pass_over(error)
    _add_f(draft, report, series["f"], assessment)
    try:
        assessment.columns += biomass_surveys(draft, report, last)
    except InputError as error:
        draft.pass_over(error)
    assemble(draft, assessment)
    _exclude_fixed_recruits(draft, report, series["recruits"].values)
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


def _unit_of_ssb(draft: Draft, report: SectionedText, table: ReportTable | None) -> str | None:
    """Tonnes for a biomass, `index` for eggs, and None where the file does not show which the output is."""
    maturity_option = report.setting("Maturity:").partition(" ")[0]
    if report.setting("Empirical_wt_at_age(0,1):") == "1" or maturity_option in _FECUNDITY_IS_READ:
        return None
    parameters = {}
    for line, text in enumerate(report.lines, 1):
        named = "Eggs" in text and re.match(r"\s*(?:\d+\s+)?(Eggs\S+?)_Fem\S*\s+([-+.\deE]+)\s", text)
        if named:
            parameters[named[1].lower()] = number_in(named[2], report.path, line)
    if parameters in _AS_WEIGHT or (table and _equals_mature_biomass(table)):
        return "t" if fecundity_could_be_weight(report) else None
    if len(parameters) != 2:
        return None
    draft.note("The spawning output is not a weight but a fecundity, so it serves as an index of SSB.")
    return "index"


def _equals_mature_biomass(table: ReportTable) -> bool:
    """Each row repeats the mature biomass of the whole stock, whereas it has the output of its own area."""
    if "mature_bio" not in table.columns:
        return False
    mature = {
        table.whole(row, "yr"): table.number(row, "mature_bio")
        for row in _past_rows(table)
        if table.number(row, "spawnbio")
    }
    output = _totals(table, ["spawnbio"])
    return bool(mature) and all(math.isclose(output[year], mature[year] or 0, rel_tol=0.01) for year in mature)


def _columns(
    draft: Draft, report: SectionedText, series: dict[str, _Derived], ssb_unit: str | None, is_summary: bool
) -> list[NamedColumn]:
    options = draft.options
    columns = [
        series["ssb"].column("SSB", "ssb", ssb_unit),
        series["recruits"].column("recruits", "recruits", options.recruit_unit or "thousands"),
    ]
    catch = series["catch"].column("catch", "catch", options.catch_unit or "t")
    has_discards = any(re.match("(Age)?(Retain|DiscMort|Discard)", word) for word in report.first_words())
    if catch.values and is_summary and has_discards:
        set_aside(draft, catch, "includes the discards that survive. Report.sso has the dead catch")
    else:
        columns.append(catch)
        if catch.values and is_summary:
            draft.note("The summary's catch would include discards that survive, but it shows no sign of discards.")
    draft.note("SSB is the spawning output of Stock Synthesis, which counts females alone in a model of two sexes.")
    draft.note("Units that no flag gave are the convention of Stock Synthesis: tonnes, thousands of fish, and kg.")
    return [column for column in columns if column.values]


def _exclude_fixed_recruits(draft: Draft, report: SectionedText, recruits: ByYear) -> None:
    """In a year without a deviation, recruitment is read off the model's own curve."""
    rows = [row for row in report.rows_after("SPAWN_RECRUIT") if "Fixed" in row.cells]
    fixed = [year for year in recruits if any(row.cells[0] == str(year) for row in rows)]
    if not fixed or "recruits" not in draft.keys:
        return
    if len(fixed) < len(recruits):
        exclude_recruits(draft, fixed, "are read off the model's curve, and not estimated")
        return
    column = draft.keys.pop("recruits")["column"]
    draft.set_apart[column] = "is read off the model's curve in every year, and not estimated"


def _f_basis(report: SectionedText) -> str:
    return report.setting("F_std_report_basis:", "F_report_basis:", "F_std_basis:", "#_F").removeprefix("Basis= ")


def _add_f(draft: Draft, report: SectionedText, reported: _Derived, assessment: Assessment) -> None:
    """Limits from tables at age are in mean F, so those tables are used only beside a series in the same measure."""
    basis = _f_basis(report)
    own = reported.column("F", "fishing_mortality")
    is_yearly = "abs_F" in basis and ";log" not in basis and ";multi" not in basis
    is_rate = is_yearly and bool(own.values) and re.search(r"sum\(full|Z-M|ages", basis) is not None
    rates = assessment.matrices.get("selectivity")
    named = re.search(r"ages\D*([0-9]{1,2})\D+([0-9]{1,2})", basis)
    span = draft.options.fbar_ages or (named and (int(named[1]), int(named[2])))
    if rates and not span:
        span = _fully_fished_ages(rates)
        flag = f"--fbar-ages {span[0]}-{span[1]}"
        if is_rate:
            draft.fbar_wanted = replace(fbar_blank(rates.ages), likely=f"{span[0]}-{span[1]}")
            assessment.withheld = f"which need {flag}, or the like, so that F and its limit are in one measure"
        else:
            draft.note(f"Mean F is over the most heavily fished ages, as with {flag}.")
    if rates and span and not assessment.withheld:
        draft.fbar_ages = span
        # The reported F rises and falls with mean F in every draw of the model, so its CV serves.
        error = (
            replace(own.error, note="Mean F takes the CVs of the reported F.")
            if is_yearly and isinstance(own.error, Cvs)
            else None
        )
        means = mean_f(rates, span)
        if means:
            assessment.columns.append(NamedColumn("fbar", means, error, "fishing_mortality"))
            draft.note(f"F is the mean of F at age over ages {span[0]}-{span[1]}.")
        why = f"is the F that Stock Synthesis reports ({basis}), and gives way to mean F"
    elif is_rate:
        assessment.columns.append(own)
        draft.note(f"F is as Stock Synthesis reports it ({basis}).")
        return
    elif ";multi" in basis:
        why = f"is an average over several years, and not the F of each ({basis})"
    else:
        why = f"is not known to be a rate of F ({basis or 'no basis is given'})"
    if own.values:
        set_aside(draft, own, why)


def _fully_fished_ages(rates: Matrix) -> tuple[int, int]:
    """The ages around the peak of F in the last three years."""
    recent = {age: sum(rates.values.get((year, age), 0) for year in rates.years[-3:]) for age in rates.ages}
    first = last = max(recent, key=recent.__getitem__)
    least = _FULLY_FISHED * recent[first]
    while recent.get(first - 1, -1) >= least:
        first -= 1
    while recent.get(last + 1, -1) >= least:
        last += 1
    return first, last


def _offer_estimates(draft: Draft, report: SectionedText) -> None:
    basis = _f_basis(report).rpartition("with_F=")[2].partition(";multi")[0]
    for label in ("annF_MSY", "Fstd_MSY"):
        value, error = _estimate(report, label)
        if value and "Exploit(num)" not in basis:
            estimate = "production_fmsy" if "Exploit" in basis else "sr_fmsy"
            source = f"Stock Synthesis, in its own measure of F ({basis})"
            draft.offer_estimate(estimate, value, source, **cv_key(error / value if error else None))
    value, error = _estimate(report, "SSB_MSY")
    draft.offer_bmsy(value, "Stock Synthesis", "ssb", **cv_key(error / value if error and value else None))
