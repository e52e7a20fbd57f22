"""Real files of each format, where they are at hand: the values that they hold, and a consultation on each."""

import math
import re

import pytest

from lrpexpert import consult
from lrpexpert.common.errors import InputError
from lrpexpert.stock.load import load_stock
from tests.importing.helpers import UNITS, drafts, indices, told, values, written
from tests.support import REFERENCE, command, needs_reference

pytestmark = needs_reference
FORMATS = REFERENCE / "formats"
# A year, and the values of that year. An index is given by its name.
SAMPLES = {
    "stock_synthesis/Report.sso": (2015, {"ssb": 18220.3, "recruits": 6161.13, "fishing_mortality": 0.316758}),
    "stock_synthesis/ss_summary.sso": (2020, {"ssb": 10525.7, "recruits": 5455.16}),
    "stock_synthesis/simple_3.24_Report.sso.gz": (2001, {"ssb": 5620.62, "recruits": 1858.67, "catch": 3000}),
    "stock_synthesis/derived_posteriors.sso.gz": (2000, {"ssb": 1304130}),
    "fitted_models/sam_fit.rds": (2010, {"ssb": 69172.078, "recruits": 302149.606, "fishing_mortality": 0.514952}),
    "fitted_models/wham_fit.RData": (1973, {"ssb": 31191.545, "catch": 14549}),
    "fitted_models/jabba_fit.rdata": (2021, {"catch": 6160, "Bv": 32631}),
    "asap/vpa_herring.rdat": (2016, {"ssb": 287091.164, "fishing_mortality": 0.24993}),
    "r_data/ple4sex.RData": (2000, {"ssb": 174738.1, "catch": 547123}),
    "dfo_witch_quantiles.csv": (2021, {"biomass.median_biomasse.médiane": 17.76766}),
    "asap/asap3.rdat": (1931, {"ssb": 132573.4}),
    "r_data/toy_stock.rda": (1981, {"biomass": 500, "catch": 67.698}),
    "sam_mackerel": (1979, {"SSB-egg-based-survey": 820554}),
    "sam_blue_whiting_table.html": (1981, {"recruits": 3939691, "ssb": 2843972, "fishing_mortality": 0.26}),
    "lowestoft_north_sea_herring": (1947, {"catch": 581760}),
    "lowestoft_north_sea_herring/index.txt": (1947, {"catch": 581760}),
    "stock_smart.csv": (2000, {"catch": 24211, "ssb": 966484}),
    "jabba_swordfish": (2000, {"catch": 15727.598, "BRA_LL1": 4.984043}),
    "ices_sag/sag_upload.xml": (1983, {"catch": 363.7}),
    "nafodown_toy_stock.csv": (2001, {"biomass": 473.286, "catch": 34.948}),
}


def quick(stock):
    return consult(stock.model_copy(update={"settings": {"bootstrap_draws": "100"}}))


@pytest.mark.parametrize("sample", SAMPLES)
def test_each_sample_gives_its_values_and_can_be_consulted(stocks, sample):
    stock = stocks(FORMATS / sample, **UNITS)[0]
    year, expected = SAMPLES[sample]
    series = {index.name: index for index in stock.indices}
    found = {name: (series.get(name) or getattr(stock, name)).by_year()[year] for name in expected}
    assert found == pytest.approx(expected, rel=2e-5)
    assert quick(stock).limits.keys() == {"f_lim", "b_lim"}


def test_stock_synthesis_at_age_gives_back_the_reports_own_figures(stocks):
    (stock,) = stocks(FORMATS / "stock_synthesis", fbar_ages=(10, 10), average_years=(2022, 2022))
    assert (stock.ssb.years[-1], stock.ssb.cv) == (2022, pytest.approx(1814.99 / 9552.99, rel=1e-3))
    assert stock.fishing_mortality.by_year()[2011] == pytest.approx(0.145728, rel=1e-4)  # its annual_F, at age 10
    table = stock.at_age
    for f_multiple, ssb_per_recruit, catch_per_recruit in [
        (0, 7.26866, 0),  # SSBpR0_virgin
        (0.197529 / 0.226617, 13787.7 / 6354.92, 4962.01 / 6354.92),  # at MSY, from the F of 2022
    ]:
        alive, ssb, catch = 1.0, 0.0, 0.0
        for n, age in enumerate(table.ages):
            f = f_multiple * table.selectivity[n]
            z = f + table.natural_mortality[n]
            fish = alive / (1 - math.exp(-z)) if age == table.ages[-1] else alive
            ssb += fish * table.maturity[n] * table.stock_weight[n]
            catch += fish * f / z * (1 - math.exp(-z)) * table.catch_weight[n]
            alive *= math.exp(-z)
        assert (ssb, catch) == pytest.approx((ssb_per_recruit, catch_per_recruit), rel=0.005)


def test_the_f_that_stock_synthesis_reports_is_kept_beside_mean_f():
    """No age reaches it, since selectivity is by length."""
    (draft,) = drafts(FORMATS / "stock_synthesis" / "Report.sso", fbar_ages=(11, 20))
    assert (draft.columns["f"][2015], draft.keys["at_age"]["fbar_ages"]) == (0.316758, (11, 20))


@pytest.mark.parametrize(
    ("sample", "year", "ssb"),
    [("fitted_models/wham_fit.RData", 2016, 1841.996), ("stock_synthesis/derived_posteriors.sso.gz", 2020, 467699)],
)
def test_the_last_ssb(sample, year, ssb):
    assert max(values(drafts(FORMATS / sample)[0], "ssb").items()) == (year, pytest.approx(ssb, rel=1e-6))


def test_asap_at_age_gives_back_its_ssb():
    (draft,) = drafts(FORMATS / "asap" / "asap3.rdat")
    n, weight, mature, f, m = (
        draft.tables[name][-1][1:]
        for name in ("numbers", "stock_weight", "maturity", "selectivity", "natural_mortality")
    )
    ssb = sum(n[a] * weight[a] * mature[a] * math.exp(-0.25 * (f[a] + m[a])) for a in range(9))
    assert values(draft, "ssb")[2018] == pytest.approx(ssb, rel=1e-5)
    assert values(draft, "fishing_mortality")[2018] == pytest.approx(sum(f[4:7]) / 3, rel=1e-5)
    assert draft.keys["at_age"]["fbar_ages"] == (5, 7)


def test_the_flstock_of_plaice_gives_the_f35_of_flbrp(stocks):
    (stock,) = stocks(FORMATS / "r_data" / "ple4.RData")
    assert (stock.at_age.ages, len(stock.ssb.years)) == (tuple(range(1, 11)), 61)
    assert min(stock.ssb.values) == pytest.approx(203391, abs=1)
    at_age_alone = stock.model_copy(update={"ssb": None, "recruits": None})
    assert quick(at_age_alone).limits["f_lim"].value == pytest.approx(0.167623, rel=1e-3)


def test_a_gap_in_the_egg_survey_of_mackerel_stays_a_gap():
    assert 1980 not in indices(drafts(FORMATS / "sam_mackerel")[0])["SSB-egg-based-survey"]


def test_samples_that_hold_no_series_say_what_to_do():
    with pytest.raises(InputError, match=r"ASAP input file.*\.rdat"):
        drafts(FORMATS / "asap" / "ex1_SNEMAYT.dat")
    source = FORMATS / "r_data" / "pcod-5abcd.rds"
    with pytest.raises(InputError, match=r"'log_blrp' hold.*--column"):
        drafts(source)
    (draft,) = drafts(source, columns=(("index", "log_blrp"),))
    assert indices(draft)["log_blrp"][1956] == pytest.approx(1.531198)


@pytest.mark.parametrize(
    ("sample", "ssb", "unit", "recruits", "surveys"),
    [
        ("swordfish_3.24_Report.sso.gz", 148764, "t", 2407.65, ["UPOR_SW"]),
        ("mako_3.24_Report.sso.bz2", 460.752, "index", 141.219, ["S4_EU_POR_LL", "S5_EU_ESP_LL"]),
    ],
)
def test_a_run_of_stock_synthesis_without_a_forecast_keeps_its_tables_at_age(
    stocks, sample, ssb, unit, recruits, surveys
):
    (stock,) = stocks(FORMATS / "stock_synthesis" / sample, ssb_unit="t")
    assert (stock.ssb.by_year()[2015], stock.ssb.unit) == (pytest.approx(ssb, rel=1e-5), unit)
    assert stock.recruits.dropped()[2015] == pytest.approx(recruits, rel=1e-5)  # it is read off the curve
    assert [index.name for index in stock.indices] == surveys
    assert (stock.at_age.numbers_year, stock.fishing_mortality.years[-1]) == (2015, 2015)


def test_f_from_the_catch_at_age_is_the_f_that_the_report_gives(folder):
    report = (FORMATS / "stock_synthesis" / "Report.sso").read_text(encoding="utf-8")
    before, heading, after = report.partition("Z_AT_AGE_Annual_2")
    without_z = before + heading + re.sub(r"(?m)^1 [12] 20(2[2-9]|3.) .*\n", "", after, count=22)
    (whole,) = drafts(folder.write("a.sso", report), fbar_ages=(5, 15))
    (cut,) = drafts(folder.write("b.sso", without_z), fbar_ages=(5, 15))
    assert "no Z for 2022" in told(cut)
    assert values(cut, "fishing_mortality")[2022] == pytest.approx(values(whole, "fishing_mortality")[2022], rel=1e-3)


def test_the_fit_of_sam_brings_its_errors_and_its_last_numbers(stocks):
    (stock,) = stocks(FORMATS / "fitted_models" / "sam_fit.rds", **UNITS)
    assert (stock.ssb.by_year()[2021], stock.ssb.log_sds()[2021]) == pytest.approx((37912.3, 0.1569), rel=1e-3)
    assert stock.fishing_mortality.years[-1] == 2020  # the last year with a catch
    assert (stock.at_age.numbers_year, stock.at_age.numbers[0]) == (2021, pytest.approx(stock.recruits.values[-1]))
    assert stock.at_age.numbers_cv[0] == pytest.approx(stock.recruits.cvs[2021], rel=1e-3)


def test_the_posterior_of_jabba_is_used(folder):
    (file,) = written(FORMATS / "fitted_models" / "jabba_fit.rdata", folder.path, **UNITS)
    stock = load_stock(file)
    assert stock.estimates["production_fmsy"].value == pytest.approx(0.224, abs=5e-4)
    assert stock.estimates["production_bmsy"].value == pytest.approx(71125.6, rel=1e-6)
    assert stock.current["biomass"].value == pytest.approx(89223.62)  # the last of its `timeseries`
    assert float(stock.settings["process_cv"]) == pytest.approx(0.214, abs=0.003)  # its sigma.proc
    assert quick(stock).limits["b_lim"].value == pytest.approx(0.3 * 71125.6, rel=1e-4)


def test_the_long_tables_of_northern_cod():
    (draft,) = drafts(FORMATS / "r_data" / "cod_obs.rda")
    cells = {}
    for name in ("catch_numbers", "stock_weight", "maturity"):
        header, *rows = draft.tables[name]
        cells[name] = next(row for row in rows if row[0] == 2000)[header.index("5")]
    assert cells == pytest.approx({"catch_numbers": 419, "stock_weight": 0.904495, "maturity": 0.32462}, rel=1e-5)
    assert list(indices(draft)) == ["Fall 2J3KL"]


def test_the_quantiles_of_witch_flounder(stocks):
    (stock,) = stocks(FORMATS / "dfo_witch_quantiles.csv", **UNITS)
    bounds = stock.indices[0].bounds
    assert (bounds.lower[2021], bounds.level) == (pytest.approx(9.75799), 0.95)


def test_the_assumed_recruits_of_horse_mackerel_are_left_out():
    (draft,) = drafts(FORMATS / "ices_sag" / "SAG_summary.csv", stocks=("hom.27.9a",))
    assert draft.keys["recruits"]["exclude_years"] == (2018, 2019)


def test_the_tables_of_nafo(stocks):
    data = REFERENCE / "nafo" / "data"
    (cod,) = stocks(data / "cod_3m_2008.csv", recruits_by="calendar_year")
    assert (cod.ssb.bounds.level, cod.ssb.bounds.lower[2008], cod.ssb.bounds.upper[2008]) == (0.9, 11072, 29523)
    (at_age,) = drafts(data / "cod_3m_2008_at_age.csv", fbar_ages=(3, 5))
    assert values(at_age, "fishing_mortality")[1988] == pytest.approx(cod.fishing_mortality.values[0], rel=0.02)
    (surveys,) = stocks(data / "canadian_surveys_with_cv.csv", stocks=("Atlantic Cod 2J3K",))
    assert [(index.years[0], index.years[-1]) for index in surveys.indices] == [(1995, 2020), (1978, 1994)]
    assert surveys.indices[1].cvs[1978] == 0.12


@pytest.mark.parametrize(
    "sample",
    [
        "fitted_models/sam_fit.rds",
        "fitted_models/wham_fit.RData",
        "fitted_models/jabba_fit.rdata",
        "asap/vpa_herring.rdat",
        "taf_cod",
        "stock_synthesis/simple_3.24_Report.sso.gz",
    ],
)
def test_a_fit_goes_to_a_table_of_risks_with_only_its_units(folder, sample):
    (file,) = written(FORMATS / sample, folder.path, **UNITS)
    done = command("project", file, "--set", "bootstrap_draws=100", "--years", "2")
    assert done.exit_code == 0 and "That for F is the highest of" in " ".join(done.output.split())
