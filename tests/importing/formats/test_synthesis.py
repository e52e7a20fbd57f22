"""Stock Synthesis, on invented reports."""

import math
import re

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.importing.draft import Blank
from tests.importing.helpers import INVENTED, SUMMARY, drafts, indices, synthesis_3_24, told, values


def test_areas_seasons_and_fleets_are_summed_without_the_forecast(folder, stocks):
    (stock,) = stocks(folder.write("Report.sso", synthesis_3_24()))
    assert (stock.ssb.by_year(), stock.ssb.unit, stock.ssb.cv) == ({2000: 300, 2001: 360}, "t", 0.25)
    assert (stock.recruits.values, stock.recruits.unit, stock.recruits.age) == ((33, 39), "thousands", 0)
    assert (stock.catch.values, stock.estimates) == ((20, 20), {})


@pytest.mark.parametrize(
    ("basis", "is_f", "estimate"),
    [
        ("_abs_F;_with_F=sum(full_Fs)", True, "sr_fmsy"),
        ("_abs_F;_with_F=Exploit(bio)", False, "production_fmsy"),
        ("(F)/(Fmsy);_with_F=sum(full_Fs)", False, "sr_fmsy"),
    ],
)
def test_only_a_rate_of_f_is_taken_for_f(folder, basis, is_f, estimate):
    (draft,) = drafts(folder.write("Report.sso", synthesis_3_24(basis)))
    assert ("fishing_mortality" in draft.keys) == is_f
    offered = {name: (part["value"], part["cv"]) for name, part in draft.unused["estimates"].items()}
    assert offered == {estimate: (0.3, 0.1)}
    assert "Bmsy, 500, which is an SSB" in told(draft)


def test_eggs_are_not_tonnes(folder):
    assert drafts(folder.write("Report.sso", synthesis_3_24(eggs=(0.1, 0.2))))[0].keys["ssb"]["unit"] == "index"


def test_a_lost_row_is_not_summed_over(folder):
    report = synthesis_3_24().replace("2 2001 TIME 2 999 240 2 _ _ _ 3\n", "")
    with pytest.raises(InputError, match="one row for each year, area and season"):
        drafts(folder.write("Report.sso", report))


def test_the_summary_ends_where_its_forecast_starts(folder):
    (draft,) = drafts(folder.write("ss_summary.sso", SUMMARY))
    assert (values(draft, "ssb"), values(draft, "fishing_mortality")[2001]) == ({2000: 300.5, 2001: 360}, 0.25)
    (unmarked,) = drafts(folder.write("ss_summary.sso", SUMMARY.replace("Fore", "Late")))
    assert "nothing in it marks a forecast" in told(unmarked)


def at_age_sections(fecundity):
    """In the last year, 60 females and 20 males of age 1, and as many of age 2, are shared between two areas."""
    lines = ["NUMBERS_AT_AGE", "Area Bio_Pattern Gender Morph Yr Seas Time Beg/Mid Era 0 1 2"]
    for area in (1, 2):
        lines += [f"{area} 1 1 1 2001 2 2001.5 B TIME 5 30 30", f"{area} 1 2 2 2001 2 2001.5 B TIME 5 10 10"]
    lines += ["", "CATCH_AT_AGE", "Area Fleet Gender XX XX Morph Yr Seas XX Era 0 1 2"]
    lines += ["1 1 1 XX XX 1 2001 1 XX TIME 0 3 1", "2 2 2 XX XX 2 2001 2 XX TIME 0 1 1", "", "Biology_at_age_in_endyr"]
    lines += ["Seas Morph Gender Age Wt_Beg Wt_Mid Mat*Fecund SelWt:_1 SelWt:_2"]
    for season, morph, age in ((s, m, a) for s in (1, 2) for m in (1, 2) for a in range(3)):
        weight = 4 * age if morph == 1 else 2 * age
        lines.append(f"{season} {morph} {morph} {age} {weight} {weight} {fecundity * age * (morph == 1)} 5 9")
    for keyword, female, male in [
        ("NUMBERS_AT_AGE_Annual_2", "10 75 75", "10 25 25"),
        ("Z_AT_AGE_Annual_2", "0.2 0.4 _", "0.2 0.6 _"),
        ("Z_AT_AGE_Annual_1", "0.2 0.2 _", "0.2 0.2 _"),
    ]:
        lines += ["", keyword, "Bio_Pattern Gender Year 0 1 2"]
        lines += [f"1 {sex} {year} {row}" for sex, row in ((1, female), (2, male)) for year in (2000, 2001)]
    return "\n".join([*lines, ""])


def test_sexes_are_pooled_by_their_numbers(folder, stocks):
    (stock,) = stocks(folder.write("Report.sso", synthesis_3_24() + at_age_sections(2)), fbar_ages=(1, 2))
    f = -math.log(0.75 * math.exp(-0.4) + 0.25 * math.exp(-0.6)) - 0.2
    table = stock.at_age
    assert (*table.selectivity, *stock.fishing_mortality.values) == pytest.approx((0, f, f, f, f))
    assert (table.stock_weight, table.catch_weight) == ((0, 3.5, 7), (0, 6, 7))
    assert (table.maturity[1], table.f_before_spawning) == (pytest.approx(120 / 280), 0.5)


def test_tables_that_do_not_give_the_reported_ssb_are_not_used(folder):
    (draft,) = drafts(folder.write("Report.sso", synthesis_3_24() + at_age_sections(3)), fbar_ages=(1, 2))
    assert "at_age" not in draft.keys and "do not give the reported SSB" in told(draft)


def test_eggs_per_kg_serve_as_maturity(folder, stocks):
    report = synthesis_3_24(eggs=(0.1, 0.2)) + at_age_sections(2)
    (stock,) = stocks(folder.write("Report.sso", report), fbar_ages=(1, 2))
    assert (stock.ssb.unit, stock.at_age.maturity, stock.at_age.stock_weight) == ("index", (0, 1, 1), (0, 3.5, 7))


@pytest.mark.parametrize("heading", ["", "_with_CV=f(LAA)", "_with_CV=F(A)", "_with_SD=F(LAA)", "_with_logSD=f(A)"])
def test_each_heading_of_the_biology_at_age(folder, stocks, heading):
    report = (INVENTED / "heading_with_cv.sso").read_text(encoding="utf-8")
    report = re.sub(r"(?<=Biology_at_age_in_endyr)\S*", heading, report)
    (stock,) = stocks(folder.write("Report.sso", report))
    assert (stock.at_age.stock_weight[1], stock.at_age.numbers[0]) == pytest.approx((0.255, 15459), rel=1e-4)
    assert (stock.indices[0].name, stock.indices[0].values[-1]) == ("AUTUMN", 51.8)


@pytest.mark.parametrize(("unit", "is_index"), [(0, False), (1, True)])
def test_the_unit_of_a_survey_may_be_only_in_index_1(folder, unit, is_index):
    report = re.sub(r"Survey_units.*\n", "", (INVENTED / "version_3.24.sso").read_text(encoding="utf-8"))
    report += "\nINDEX_1\nFleet Do_Power Power Do_Env_var Env_Link Do_ExtraVar Qtype  Q Num=0/Bio=1 Err_type N\n"
    report += f"2 0  1.0 0  0.00  0.0 2  _ {unit} 0 36 AUTUMN\n"
    assert ("AUTUMN" in indices(drafts(folder.write("Report.sso", report))[0])) == is_index


def test_whether_the_spawning_output_is_a_weight(folder):
    assert isinstance(drafts(INVENTED / "fecundity_by_age.sso")[0].keys["ssb"]["unit"], Blank)
    assert drafts(INVENTED / "two_areas_in_tonnes.sso")[0].keys["ssb"]["unit"] == "t"
    pups_by_age = folder.write("Report.sso", synthesis_3_24() + at_age_sections(0.05))
    assert isinstance(drafts(pups_by_age)[0].keys["ssb"]["unit"], Blank)
    (eggs,) = drafts(folder.write("Report.sso", synthesis_3_24(eggs=(0.1, 0.2))), ssb_unit="t")
    assert eggs.keys["ssb"]["unit"] == "index" and "--ssb-unit t, since" in told(eggs)


def test_a_normal_error_is_in_the_unit_of_its_survey(stocks):
    assert stocks(INVENTED / "normal_error.sso")[0].indices[0].cvs == {2000: 0.1, 2001: 0.1}


def test_the_catch_of_a_summary_is_not_used_where_there_are_discards(folder):
    summary = SUMMARY + "TotCatch_2000 20 0.0\nTotCatch_2001 21 0.0\n"
    assert values(drafts(folder.write("ss_summary.sso", summary))[0], "catch") == {2000: 20, 2001: 21}
    (draft,) = drafts(folder.write("ss_summary.sso", summary + "Retain_L_infl_TRAWL(1) 30 1 Act 0.5\n"))
    assert "catch" not in draft.keys and "discards that survive" in told(draft)


def test_an_f_that_is_averaged_over_years_is_not_the_f_of_each(folder):
    (draft,) = drafts(folder.write("ss_summary.sso", SUMMARY.replace("(full_Fs)", "(full_Fs);multi:3")))
    assert "fishing_mortality" not in draft.keys and "average over several years" in told(draft)


@pytest.mark.parametrize(("results", "number"), [(synthesis_3_24(), "28 "), (SUMMARY, "")], ids=["report", "summary"])
def test_recruits_that_are_read_off_the_curve_are_not_data(folder, results, number):
    def draft_with(*deviations):
        lines = "".join(f"{number}{line} 0.2\n" for line in ("SR_sigmaR 0.6", *deviations))
        return drafts(folder.write("run.sso", results + lines))[0]

    assert draft_with("Main_RecrDev_2000 -0.1").keys["recruits"]["exclude_years"] == (2001,)
    assert draft_with("Main_RecrDev_2000 -0.1", "Late_RecrDev_2001 0").keys["recruits"]["exclude_years"] == (2001,)
    assert "exclude_years" not in draft_with("Early_RecrDev_2000 0.1", "Main_RecrDev_2001 0.3").keys["recruits"]
    assert "recruits" not in draft_with().keys


def test_recruits_that_are_all_off_the_curve_can_be_asked_for(folder):
    source = folder.write("run.sso", SUMMARY + "SR_sigmaR 0.6 0.2\n")
    (draft,) = drafts(source, columns=(("recruits", "recruits"),))
    assert values(draft, "recruits") == {2000: 33, 2001: 39}
    assert "exclude_years" not in draft.keys["recruits"]


def test_f_and_its_limit_are_in_one_measure(folder):
    report = folder.write("Report.sso", synthesis_3_24("_abs_F;_with_F=sum(full_Fs)") + at_age_sections(2))
    (draft,) = drafts(report)
    assert "at_age" not in draft.keys and "--fbar-ages 1-2" in told(draft)
    assert values(draft, "fishing_mortality")[2001] == 0.25
    (draft,) = drafts(report, fbar_ages=(1, 2))
    mean_f = -math.log(0.75 * math.exp(-0.4) + 0.25 * math.exp(-0.6)) - 0.2
    assert draft.keys["at_age"]["fbar_ages"] == (1, 2)
    assert values(draft, "fishing_mortality")[2001] == pytest.approx(mean_f)
    assert "estimates" not in draft.unused and "Fmsy, 0.3, which is in another measure" in told(draft)
    (draft,) = drafts(report, columns=(("fishing_mortality", "F"),))
    assert "at_age" not in draft.keys and values(draft, "fishing_mortality")[2001] == 0.25
    assert draft.unused["estimates"]["sr_fmsy"]["value"] == 0.3


def test_the_fecundity_of_the_last_year_comes_before_that_of_the_growth_curve(folder):
    by_year = "\nAGE_SELEX\nFecund  NA  2001 2 1 1 2001_Fecund 0 2 4\nFecund  NA  2002 2 1 1 2002_Fecund 0 9 9\n"
    (draft,) = drafts(folder.write("Report.sso", synthesis_3_24() + at_age_sections(3) + by_year))
    assert "at_age" in draft.keys


def test_the_draws_of_an_mcmc(folder, stocks):
    header = "Iter Objective_function SSB_2000 SSB_2001 F_2000 ForeCatch_2001\n"
    later_version = "Iter Objective_function SSB_Virgin SSB_2000 SSB_2001 F_2000 ForeCatch_2001\n"
    text = f"{header}1 9 10 99 0.1 5\n2 9 30 99 0.2 5\n{later_version}1 9 500 20 99 0.6 5\n"
    file = folder.write("derived_posteriors.sso", text)
    (stock,) = stocks(file, ssb_unit="t", columns=(("fishing_mortality", "F"),))
    assert (stock.ssb.by_year(), stock.ssb.draws.matrix().ravel().tolist()) == ({2000: 20}, [10, 30, 20])
    assert stock.fishing_mortality.draws.matrix().ravel().tolist() == [0.1, 0.2, 0.6]
    assert "2 runs" in " ".join(stock.notes)
    with pytest.raises(InputError, match="cut short") as caught:
        drafts(folder.write("derived_posteriors.sso", text[:-5]))
    mended = "".join(text.splitlines(keepends=True)[: caught.value.line - 1])
    assert values(drafts(folder.write("derived_posteriors.sso", mended))[0], "ssb") == {2000: 20}
