"""Stock Synthesis, on invented reports."""

import math

import pytest

from lrpexpert.common.errors import InputError
from tests.importing.helpers import SUMMARY, drafts, synthesis_3_24, told, values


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
    assert offered == {estimate: (0.3, 0.1), "production_bmsy": (500, 0.1)}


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
