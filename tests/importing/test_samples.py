"""Real files of each format, where they are at hand: the values that they hold, and a consultation on each."""

import math

import pytest

from lrpexpert import consult
from lrpexpert.common.errors import InputError
from tests.importing.helpers import UNITS, drafts, indices, values
from tests.support import REFERENCE, needs_reference

pytestmark = needs_reference
FORMATS = REFERENCE / "formats"
# A year, and the values of that year. An index is given by its name.
SAMPLES = {
    "stock_synthesis/Report.sso": (2015, {"ssb": 18220.3, "recruits": 6161.13, "fishing_mortality": 0.316758}),
    "stock_synthesis/ss_summary.sso": (2020, {"ssb": 10525.7, "recruits": 5455.16}),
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
