"""One simulated stock in the layouts that analysts bring. Each must give back its numbers."""

import pytest

from lrpexpert import consult
from lrpexpert.common.errors import InputError
from lrpexpert.importing.draft import Options
from lrpexpert.importing.recognise import read_source
from tests.importing.helpers import INVENTED, UNITS, drafts, indices, told, values

FLAGS = UNITS | {"recruits_by": "calendar_year", "recruit_age": 0, "fbar_ages": (3, 6), "plus_group": True}
IN_2020 = {"ssb": 20573.5, "recruits": 15458.96, "fishing_mortality": 0.19, "catch": 3924, "index": 51.8}
HOLDS = {
    "heading_with_cv.sso": "ssb recruits fishing_mortality catch index",
    "version_3.24.sso": "ssb recruits fishing_mortality catch index",
    "derived_posteriors.sso": "ssb recruits",
    "draws.csv": "ssb recruits",
    "sam_with_function.RData": "ssb recruits fishing_mortality",
    "jabba_fit.rds": "catch index",
    "vpa.rdat": "ssb",
    "benchmark.rds": "ssb recruits fishing_mortality catch",
    "gap_code.rds": "ssb recruits fishing_mortality catch",
    "harvest_rate.rds": "ssb recruits catch",
    "iterations.rds": "ssb recruits fishing_mortality catch",
    "two_sexes.rds": "ssb recruits fishing_mortality catch",
    "slots.csv": "ssb recruits fishing_mortality",
    "summary.csv": "ssb recruits fishing_mortality catch",
    "survey_area.csv": "catch index",
    "shares.csv": "index",
    "errors.csv": "catch index",
    "quantiles.csv": "index",
    "spict_online.txt": "catch index",
    "total_and_fleets": "catch index",
    "vectors_in_folder": "ssb recruits catch",
    "with_priors.rds": "catch index",
}


@pytest.mark.parametrize("name", HOLDS)
def test_each_layout_gives_one_stock_with_just_its_series(stocks, name):
    (stock,) = stocks(INVENTED / name, **FLAGS)
    series = [(role, getattr(stock, role)) for role in IN_2020 if role != "index" and getattr(stock, role)]
    series += [("index", index) for index in stock.indices]
    assert [role for role, _ in series] == HOLDS[name].split()
    assert [one.by_year()[2020] for _, one in series] == pytest.approx([IN_2020[role] for role, _ in series], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "flags", "f_lim", "b_lim"),
    [
        ("heading_with_cv.sso", {}, 0.262, 11_300),
        ("vectors_in_folder", FLAGS, 0.262, 11_300),
        ("survey_area.csv", FLAGS, 0.312, 9_560),
        ("total_and_fleets", FLAGS, 0.312, 9_560),
    ],
)
def test_the_limits_are_those_of_the_same_stock_typed_by_hand(stocks, name, flags, f_lim, b_lim):
    (stock,) = stocks(INVENTED / name, **flags)
    limits = consult(stock.model_copy(update={"settings": {"bootstrap_draws": "100"}})).limits
    assert (limits["f_lim"].value, limits["b_lim"].value) == pytest.approx((f_lim, b_lim), rel=0.01)


@pytest.mark.parametrize(
    ("name", "role", "log_sd"),
    [
        ("errors.csv", "index", 0.2),
        ("jabba_fit.rds", "index", 0.2),
        ("quantiles.csv", "index", 0.2606),  # log(86.33 / 31.08) / (2 × 1.96)
        ("sam_with_function.RData", "ssb", 0.1),
        ("heading_with_cv.sso", "recruits", 0.198),
        ("draws.csv", "ssb", 0.124),  # 21 draws, with logarithms 0.02 apart
        ("derived_posteriors.sso", "ssb", 0.124),
    ],
)
def test_the_error_comes_with_every_year(stocks, name, role, log_sd):
    (stock,) = stocks(INVENTED / name, **FLAGS)
    series = stock.indices[0] if role == "index" else getattr(stock, role)
    assert series.log_sds() == pytest.approx(dict.fromkeys(range(1985, 2021), log_sd), rel=0.01)


def test_the_iterations_of_an_flstock_are_paired_draws(stocks):
    (stock,) = stocks(INVENTED / "iterations.rds")
    assert stock.ssb.draws.count == 3
    assert stock.ssb.draws.table == stock.recruits.draws.table == stock.fishing_mortality.draws.table


@pytest.mark.parametrize("name", ["benchmark.rds", "summary.csv"])
def test_the_limit_that_a_source_lists_is_adopted(stocks, name):
    (stock,) = stocks(INVENTED / name, **UNITS, recruits_by="calendar_year")
    assert (stock.adopted["b_lim"].value, stock.adopted["b_lim"].unit, stock.recruits.age) == (9000, "t", 0)


def test_the_ages_of_mean_f_in_a_column():
    assert drafts(INVENTED / "summary.csv")[0].fbar_ages == (3, 6)


def test_shares_that_differ_by_rounding_are_one(stocks):
    assert stocks(INVENTED / "rounded_share.rds")[0].at_age.m_before_spawning == pytest.approx(0.0417, abs=1e-4)


def test_the_estimates_of_jabba_are_offered():
    estimates = drafts(INVENTED / "jabba_fit.rds")[0].unused["estimates"]
    assert {name: one["value"] for name, one in estimates.items()} == {"production_fmsy": 0.2, "production_bmsy": 45000}


def test_a_list_of_inputs_for_jabba():
    north, south = drafts(INVENTED / "jabba_input.rds")
    assert (north.name, values(north, "catch")[2020], values(south, "catch")[2020]) == ("north", 3924, 7848)
    assert list(indices(south)) == ["Fleet_A"]


@pytest.mark.parametrize("columns", [(), (("stock", "species"), ("stock", "region"))])
def test_two_keys(columns):
    by_name = {
        draft.name: indices(draft)["index"][2020] for draft in drafts(INVENTED / "two_keys.csv", columns=columns)
    }
    assert by_name == {"Grey dab North": 51.8, "Grey dab South": 25.9}


def test_each_gear_is_an_index_of_its_own():
    (draft,) = drafts(INVENTED / "gear_change.csv")
    assert [(min(index), max(index)) for index in indices(draft).values()] == [(2006, 2020), (1985, 2005)]


@pytest.mark.parametrize(("name", "assumed"), [("sag_advice_year.csv", (2020,)), ("sag_assumed.csv", (2018, 2019))])
def test_recruits_that_ices_assumed_are_not_fitted(stocks, name, assumed):
    assert stocks(INVENTED / name, **UNITS)[0].recruits.dropped_years == assumed


def test_the_last_ssb_takes_the_cv_of_the_year_before():
    (draft,) = drafts(INVENTED / "sag_advice_year.csv")
    assert draft.keys["ssb"]["cv"] == pytest.approx(0.114, abs=1e-3)
    assert "takes the CV of 2019" in told(draft)


def test_an_index_in_numbers_is_taken_only_when_asked():
    (draft,) = drafts(INVENTED / "sag_in_numbers.csv")
    assert not indices(draft) and "--column index=NAME" in told(draft)
    (draft,) = drafts(INVENTED / "sag_in_numbers.csv", columns=(("index", "SSB"),))
    assert indices(draft)["SSB"][2018] == 380


def test_a_table_of_priors_is_named_and_is_no_fault():
    imported = read_source(INVENTED / "with_priors.rds", Options())
    assert not imported.errors and "'priors'" in told(imported.drafts[0])


def test_a_survey_at_age_is_told_what_it_needs(folder):
    survey = folder.write("in/by_age.csv", (INVENTED / "by_age.csv").read_bytes())
    with pytest.raises(InputError, match=r"folder with wstock\.csv"):
        drafts(survey)
    folder.write("in/wstock.csv", "year,0,1,2,3,4,5,6,7,8\n2020,0,0,0,0,0,0,0,1,10\n")
    assert indices(drafts(survey.parent)[0]) == {"Autumn": {2020: pytest.approx(0.392 + 4)}}


def test_one_stock_from_the_whole_table_of_stock_smart():
    """It unpacks to more than a table of text may."""
    (draft,) = drafts(INVENTED / "stock_smart.rda", stocks=("Invented rockfish 1 - Outer Banks of Nowhere 2022",))
    assert values(draft, "catch")[1950] == 104
