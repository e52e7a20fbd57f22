"""Stock Synthesis 3.24 and 3.30: Report.sso and ss_summary.sso.

By its convention, weights are in kg, numbers in thousands and biomass in tonnes. The files do not state them, so a flag
may say otherwise.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import year_ranges
from lrpexpert.importing.assembly import Assessment, assemble
from lrpexpert.importing.assumed_recruits import exclude_recruits
from lrpexpert.importing.at_age import fbar_blank
from lrpexpert.importing.columns import NamedColumn
from lrpexpert.importing.derived import mean_f
from lrpexpert.importing.draft import Draft, Options
from lrpexpert.importing.forecasts import up_to
from lrpexpert.importing.formats.synthesis_at_age import fecundity_could_be_weight, read_matrices
from lrpexpert.importing.formats.synthesis_surveys import read_surveys
from lrpexpert.importing.matrix import Matrix
from lrpexpert.importing.syntax.sections import AGAIN, ReportTable, SectionedText, labels_by_year, number_in
from lrpexpert.importing.uncertainty import ByYear, Cvs, cv_key, cvs_of_errors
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


def read_synthesis(text: str, path: Path, options: Options) -> Draft:
    report = SectionedText(text, path)
    draft = Draft(path.resolve().parent.name or "stock", f"Stock Synthesis, {path.name}", options)
    table = report.section("TIME_SERIES", "yr", "era", "spawnbio", "recruit_0")
    ssb = _derived(report, "SSB", "ssb", "SSB|SPB")
    recruits = _derived(report, "recruits", "recruits", "Recr")
    catch = _derived(report, "catch", "catch", "TotCatch")
    if table is None and not ssb.values:
        cause = "is a file of Stock Synthesis, but not one with its results by year."
        raise InputError(cause, "Import the Report.sso or ss_summary.sso of the run.", path)
    if table is None and report.lines_of("DERIVED_QUANTITIES"):
        raise InputError("has no TIME_SERIES to tell the forecast from the past.", AGAIN, path)
    f = NamedColumn("F", {})
    with draft.passing_over():  # it may be a logarithm
        f = _derived(report, "F", "fishing_mortality", "F")
    last = _last_year(draft, report, table)
    if table:
        _check_time_series(draft, table)
        ssb = _with_totals(draft, ssb, _totals(table, ["spawnbio"]))
        recruits = _with_totals(draft, recruits, _totals(table, ["recruit_0"]))
        catch = replace(catch, values=_dead_catch(draft, table))
    else:
        catch = _catch_of_summary(draft, report, catch)
    ssb, recruits, catch, f = up_to(draft, [ssb, recruits, catch, f], last)
    ssb = replace(ssb, unit=_unit_of_ssb(draft, report, table))
    if ssb.unit != "index":  # tonnes are only a convention, but eggs are a fact
        ssb = replace(ssb, unit=options.ssb_unit or ssb.unit)
    catch = replace(catch, unit=options.catch_unit or "t")
    recruits = replace(recruits, unit=options.recruit_unit or "thousands")
    off_the_curve = _years_without_deviation(report, recruits.values)
    if len(off_the_curve) == len(recruits.values):
        recruits = replace(recruits, why="is read off the model's curve in every year, and not estimated")
    draft.note("SSB is the spawning output of Stock Synthesis, which counts females alone in a model of two sexes.")
    draft.note("Units that no flag gave are the convention of Stock Synthesis: tonnes, thousands of fish, and kg.")
    assessment = Assessment([ssb, recruits, catch], recruit_age=0)
    if table and ssb.values:
        with draft.passing_over():
            assessment.matrices = read_matrices(draft, report, ssb.values, ssb.unit)
    _add_f(draft, report, f, assessment)
    with draft.passing_over():
        assessment.columns += read_surveys(draft, report, last)
    assemble(draft, assessment)
    exclude_recruits(draft, off_the_curve, "are read off the model's curve, and not estimated")
    draft.report_ssb_at_msy(_estimate(report, "SSB_MSY")[0])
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


def _derived(report: SectionedText, name: str, role: str, prefix: str) -> NamedColumn:
    values = {}
    errors = {}
    for year, label in labels_by_year(report.first_words(), prefix).items():
        value, error = _estimate(report, label)
        if value is not None:
            values[year] = value
            errors[year] = error or 0
    return NamedColumn(name, values, Cvs(cvs_of_errors(errors, values)), role)


def last_before_forecast(draft: Draft, labels: Iterable[str]) -> int:
    """By the quantities that only a year of forecast has."""
    forecast = labels_by_year(labels, "ForeRecr|ForeCatch|OFLCatch|Impl_err")
    if not forecast:
        draft.doubt("nothing in it marks a forecast, so every year was read. Report.sso would tell.")
        return size_limits.LAST_YEAR
    return min(forecast) - 1


def _last_year(draft: Draft, report: SectionedText, table: ReportTable | None) -> int:
    """The last year of the assessment proper."""
    if table is None:
        return last_before_forecast(draft, report.first_words())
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


def _check_time_series(draft: Draft, table: ReportTable) -> None:
    rows = _past_rows(table)
    places = [(table.whole(row, "yr"), table.text(row, "area"), table.text(row, "seas")) for row in rows]
    years, areas, seasons = (set(labels) for labels in zip(*places, strict=True))
    if not len(places) == len(set(places)) == (max(years) - min(years) + 1) * len(areas) * len(seasons):
        raise table.error(rows[0], "TIME_SERIES does not have one row for each year, area and season.")
    if len(places) > len(years):
        draft.note(f"The series are sums over {len(areas)} area(s) and {len(seasons)} season(s).")


def _with_totals(draft: Draft, column: NamedColumn, totals: ByYear) -> NamedColumn:
    """A derived quantity, with the totals of TIME_SERIES if they agree."""
    own = column.values
    differing = [year for year in totals.keys() & own.keys() if not math.isclose(totals[year], own[year], rel_tol=1e-3)]
    if differing:
        years = year_ranges(differing)
        draft.doubt(f"its totals of {column.role} differ from TIME_SERIES in {years}, and were preferred.")
        return replace(column, values=totals | own)
    return replace(column, values=own | totals)


def _dead_catch(draft: Draft, table: ReportTable) -> ByYear:
    fleets = {name.rpartition(":_")[2] for name in table.columns if re.search(r"\([bn]\):_", name)}
    dead = [f"dead(b):_{fleet}" for fleet in sorted(fleets)]
    if not set(dead) <= table.columns.keys():
        raise table.error(table.rows[0], "TIME_SERIES does not have a column dead(B) for each fleet.")
    if dead:
        draft.note("Catch is the dead catch of all fleets: what was kept, and the discards that died.")
    return _totals(table, dead)


def _catch_of_summary(draft: Draft, report: SectionedText, catch: NamedColumn) -> NamedColumn:
    if any(re.match("(Age)?(Retain|DiscMort|Discard)", word) for word in report.first_words()):
        return replace(catch, why="includes the discards that survive. Report.sso has the dead catch")
    if catch.values:
        draft.note("The summary's catch would include discards that survive, but it shows no sign of discards.")
    return catch


def _parameters(report: SectionedText, pattern: str) -> dict[str, float | None]:
    """By the group in the pattern of their labels. In Report.sso, a number comes before each label."""
    parameter = re.compile(rf"\s*(?:\d+\s+)?{pattern}\s+([-+.\deE]+)\s")
    values = {}
    for line, text in enumerate(report.lines, 1):
        named = parameter.match(text)
        if named:
            values[named[1].lower()] = number_in(named[2], report.path, line)
    return values


def _unit_of_ssb(draft: Draft, report: SectionedText, table: ReportTable | None) -> str | None:
    """Tonnes for a biomass, `index` for eggs, and None where the file does not show which the output is."""
    maturity_option = report.setting("Maturity:").partition(" ")[0]
    if report.setting("Empirical_wt_at_age(0,1):") == "1" or maturity_option in _FECUNDITY_IS_READ:
        return None
    parameters = _parameters(report, r"(Eggs\S+?)_Fem\S*")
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


def _years_without_deviation(report: SectionedText, recruits: ByYear) -> list[int]:
    """Their recruitment is read off the model's own curve."""
    if not _parameters(report, "(SR_sigmaR)"):  # the parameters of recruitment are not listed
        return []
    deviations = _parameters(report, r"\w*RecrDev_(\d{1,4})")
    return [year for year in recruits if not deviations.get(str(year))]


def _add_f(draft: Draft, report: SectionedText, reported: NamedColumn, assessment: Assessment) -> None:
    """Limits from tables at age are in mean F, so those tables are used only beside a series in the same measure.

    The sum of the fleets' full Fs is not that measure: with selectivity by length or sex, no age may reach it. It is
    the published F, so it gives way only when the analyst names the ages.
    """
    basis = report.setting("F_std_report_basis:", "F_report_basis:", "F_std_basis:", "#_F").removeprefix("Basis= ")
    is_yearly = "abs_F" in basis and ";log" not in basis and ";multi" not in basis
    named = re.search(r"ages\D*([0-9]{1,2})\D+([0-9]{1,2})", basis)
    own_ages = named and (int(named[1]), int(named[2]))
    rates = assessment.matrices.get("selectivity")
    is_rate = is_yearly and bool(reported.values) and re.search(r"sum\(full|Z-M|ages", basis) is not None
    if rates and is_rate and not (own_ages or draft.options.fbar_ages):
        first, last = _fully_fished_ages(rates)
        draft.fbar_wanted = replace(fbar_blank(rates.ages), likely=f"{first}-{last}")
        flag = f"--fbar-ages {first}-{last}"
        assessment.withheld = f"which need {flag}, or the like, so that F and its limit are in one measure"
        rates = None
    elif rates and draft.options.chooses("F") and not (own_ages and is_yearly):
        assessment.withheld = "since their limits would be in mean F, and the F that --column names is not"
        rates = None
    if rates:
        draft.fbar_ages = draft.options.fbar_ages or own_ages
        if draft.fbar_ages is None:
            first, last = _fully_fished_ages(rates)
            draft.fbar_ages = (first, last)
            draft.note(f"Mean F is over the most heavily fished ages, as with --fbar-ages {first}-{last}.")
        fbar = mean_f(draft, rates, draft.fbar_ages)
        if is_yearly and isinstance(reported.error, Cvs):  # the two rise and fall together in every draw of the model
            fbar = replace(fbar, error=replace(reported.error, note="Mean F takes the CVs of the reported F."))
        assessment.columns.append(fbar)
        why = f"is the F that Stock Synthesis reports ({basis}), and gives way to mean F"
    elif is_rate:
        draft.note(f"F is as Stock Synthesis reports it ({basis}).")
        why = ""
    elif ";multi" in basis:
        why = f"is an average over several years, and not the F of each ({basis})"
    else:
        why = f"is not known to be a rate of F ({basis or 'no basis is given'})"
    assessment.columns.append(replace(reported, why=why))
    _offer_fmsy(draft, report, basis, is_comparable=not rates or draft.fbar_ages == own_ages)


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


def _offer_fmsy(draft: Draft, report: SectionedText, basis: str, is_comparable: bool) -> None:
    measure = basis.rpartition("with_F=")[2].partition(";multi")[0]
    value, error = _estimate(report, "annF_MSY" if report.lines_of("annF_MSY") else "Fstd_MSY")
    if not value:
        return
    source = f"Stock Synthesis, in its own measure of F ({measure})"
    cv = cv_key((error or 0) / value)
    if "Exploit(bio)" in measure:
        draft.offer_estimate("production_fmsy", value, source, **cv)
    elif is_comparable and "Exploit" not in measure:
        draft.offer_estimate("sr_fmsy", value, source, **cv)
    else:
        draft.left_out.append(f"The source's Fmsy, {value:.3g}, which is in another measure than mean F ({measure}).")
