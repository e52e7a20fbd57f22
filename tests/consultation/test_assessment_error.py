"""The assessment's own error, in the status of every year and in the limits' intervals."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from lrpexpert import consult, load_stock
from lrpexpert.analyses.recruitment.refitting import drawn_pairs
from lrpexpert.consultation.status.stock_status import against_rules
from lrpexpert.report.formats import render_record
from lrpexpert.report.writers.terminal import record_text
from lrpexpert.running.consult import prepare
from lrpexpert.stock.model import AdoptedValue, Current, Estimate, Index, Series, Stock
from lrpexpert.stock.uncertainty import Bounds, SeriesDraws
from tests.consultation.errors import WAYS, log_sd, with_cvs, with_draws
from tests.consultation.examples import answered, cautions, changed, example, record_of, without_a_production_fit
from tests.report.reading import tiny_pictures
from tests.support import write_stock

QUICK = {"bootstrap_draws": 200}
AGED = example("simulated_age_based")
YEARS = tuple(range(2001, 2021))
SSB = Series(years=YEARS, values=tuple(np.linspace(140, 80, 20)), unit="t")
HALVED = changed(SSB, values=tuple(np.linspace(180, 80, 20)))
ADOPTED = {"b_lim": AdoptedValue(value=100, unit="t", measure="ssb")}
PHI = NormalDist().cdf


def in_force(stock, key="b_lim", **options):
    return consult(stock, settings=QUICK, **options).status.values["in_force"][key]


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_giving_error_gives_the_lognormal_risk_of_each_year(way):
    status = in_force(Stock(name="Simulated", ssb=WAYS[way](SSB, 0.25), adopted=ADOPTED))
    expected = {str(year): PHI(math.log(100 / value) / log_sd(0.25)) for year, value in SSB.by_year().items()}
    known = list(expected)[-1:] if way == "cv" else expected
    assert status["probability_by_year"] == approx({year: expected[year] for year in known}, abs=0.002)
    assert status["probability"] == status["probability_by_year"]["2020"]


def test_lopsided_bounds_keep_their_own_tails():
    def risk(b_lim):
        ssb = changed(SSB, bounds=Bounds(level=0.9, lower={2020: 70}, upper={2020: 200}))
        return in_force(Stock(name="Simulated", ssb=ssb, adopted={"b_lim": changed(ADOPTED["b_lim"], value=b_lim)}))

    assert [risk(b_lim)["probability"] for b_lim in (70, 80, 200)] == approx([0.05, 0.5, 0.95], abs=0.002)
    assert list(risk(70)["probability_by_year"]) == ["2020"]


def test_the_figures_have_bands_only_where_there_is_a_yearly_error():
    def bands(ssb):
        record = consult(Stock(name="Simulated", ssb=ssb, adopted=ADOPTED))
        figures = [record.figures[0], record.status.figures[0]]
        return [layer for figure in figures for layer in figure.panels[0].layers if layer.kind == "band"]

    size, ratio = bands(with_cvs(SSB, 0.25))
    assert size.y2 == approx(np.array(SSB.values) * math.exp(1.28155 * log_sd(0.25)), rel=0.002)
    assert ratio.y == approx(np.array(size.y) / 100, rel=1e-5)
    assert not bands(changed(SSB, cv=0.25))


def test_a_supplied_limit_and_a_current_value_combine_as_two_lognormals():
    stock = Stock(
        name="Simulated",
        estimates={
            "production_bmsy": Estimate(value=100, unit="t", cv=0.3),
            "production_fmsy": Estimate(value=0.2, cv=0.2),
        },
        current={
            "biomass": Current(value=40, unit="t", measure="total_biomass", cv=0.2),
            "fishing_mortality": Current(value=0.17, measure="catch_over_biomass", cv=0.25),
        },
    )
    status = consult(stock).status.values
    assert status["b_lim"]["probability"] == approx(
        PHI(math.log(30 / 40) / math.hypot(log_sd(0.3), log_sd(0.2))), abs=0.006
    )
    assert status["f_lim"]["probability"] == approx(
        PHI(math.log(0.85) / math.hypot(log_sd(0.2), log_sd(0.25))), abs=0.006
    )


def test_an_error_of_scale_widens_the_refitted_limit_but_cancels_in_the_status():
    exact = changed(AGED, ssb=changed(AGED.ssb, cv=0.0), current={})
    scaled = changed(exact, ssb=with_draws(AGED.ssb, 0.4), recruits=with_draws(AGED.recruits, 0.4))
    before, after = (consult(stock, settings=QUICK) for stock in (exact, scaled))
    assert after.limits["b_lim"].value == before.limits["b_lim"].value

    def log_width(record, key):
        return math.log(record.limits[key].interval.upper / record.limits[key].interval.lower)

    assert log_width(after, "b_lim") == approx(math.hypot(log_width(before, "b_lim"), 2.563 * log_sd(0.4)), rel=0.2)
    assert log_width(after, "f_lim") == approx(log_width(before, "f_lim"), rel=0.02)
    assert after.status.values["b_lim"]["ratio_interval"] == approx(
        before.status.values["b_lim"]["ratio_interval"], rel=0.01
    )
    assert "error_not_used" not in cautions(after)


def test_draws_from_two_files_are_not_paired_though_both_are_sorted():
    def correlation(table):
        stock = changed(AGED, ssb=with_draws(AGED.ssb, 0.2), recruits=with_draws(AGED.recruits, 0.2, table))
        pairs = drawn_pairs(prepare(stock, None, QUICK).context)
        return np.corrcoef(pairs.ssb[:, 0], pairs.recruits[:, 0])[0, 1]

    assert (correlation("mcmc.csv"), correlation("other.csv")) == approx((1, 0), abs=0.12)


def test_yearly_cvs_add_nothing_to_a_fitted_curves_interval():
    noisy = changed(AGED, ssb=with_cvs(AGED.ssb, 0.3), recruits=with_cvs(AGED.recruits, 0.3))
    record = consult(noisy)
    assert record.limits["b_lim"].interval == record_of("simulated_age_based").limits["b_lim"].interval
    assert "the CVs of recruits" in cautions(record)["error_not_used"]


def test_a_limits_interval_is_that_of_the_draws_that_give_the_risk():
    consultation = prepare(example("north_sea_cod"), None, {})
    interval = consultation.decide()["b_lim"].interval
    draws = consultation.settled.by_rules["b_lim"].draws
    assert np.quantile(draws, [0.1, 0.9]) == approx([interval.lower, interval.upper], rel=0.01)


def survey(values, cv):
    index = Index(name="Spring", years=range(1991, 1991 + len(values)), values=values, unit="kg/tow")
    return answered(
        Stock(name="Simulated", indices=(with_cvs(index, cv),)), index_valid="yes", peak_state="unexploited"
    )


def test_the_interval_of_a_peak_allows_for_the_highest_value_being_too_high():
    """A simulated stock stays near its peak for years, so that the highest survey is nearly always a lucky one."""
    rng, covered, too_high = np.random.default_rng(1), [], []
    for _ in range(60):
        truth = np.interp(range(30), [0, 12, 29], [100, 100, 20]) * np.exp(np.cumsum(rng.normal(0, 0.08, 30)))
        limit = prepare(survey(truth * rng.lognormal(0, log_sd(0.35), 30), 0.35), None, {}).decide()["b_lim"]
        covered.append(limit.interval.lower <= 0.15 * truth.max() <= limit.interval.upper)
        too_high.append(limit.value > 0.15 * truth.max())
    assert np.mean(too_high) > 0.85
    assert 0.7 <= np.mean(covered) <= 0.95


@pytest.mark.parametrize("seed", range(4))
def test_the_risk_against_a_share_of_a_peak_is_that_of_being_below_the_limit_as_printed(seed):
    values = np.interp(range(30), [0, 12, 29], [100, 100, 20]) * np.random.default_rng(seed).lognormal(0, 0.34, 30)

    def risk(ratio):
        values[-1] = ratio * 0.15 * values.max()
        return in_force(survey(values, 0.35))["probability"]

    assert risk(1) == approx(0.5, abs=0.05)
    assert risk(1.3) > PHI(-math.log(1.3) / log_sd(0.35)) - 0.01  # as for a limit that is exact


@pytest.mark.parametrize("way", WAYS)
def test_a_stock_at_its_lowest_ssb_has_even_odds_of_being_below_that_limit(way):
    record = consult(Stock(name="Simulated", ssb=WAYS[way](HALVED, 0.25)), rules="extended", settings=QUICK)
    assert record.limits["b_lim"].value == 80
    assert record.status.values["b_lim"]["probability"] == approx(0.5, abs=0.01)


def test_a_stock_just_above_its_lowest_ssb_can_be_below_it_in_the_assessments_draws():
    ssb = changed(HALVED, values=(*HALVED.values[:-2], 80, 84))
    errors = np.random.default_rng(1).lognormal(0, 0.1, (2000, len(YEARS)))
    ssb = changed(ssb, draws=SeriesDraws.of("mcmc.csv", YEARS, errors * ssb.values))
    record = consult(Stock(name="Simulated", ssb=ssb), rules="extended", settings=QUICK)
    assert record.limits["b_lim"].value == 80
    expected = PHI(math.log(80 / 84) / math.hypot(0.1, 0.1))
    assert record.status.values["b_lim"]["probability"] == approx(expected, abs=0.03)


@pytest.mark.parametrize(("ssb_table", "paired"), [("mcmc.csv", True), ("another.csv", False), (None, False)])
def test_f_is_said_to_be_paired_with_its_limit_only_if_that_was_refitted_to_the_same_draws(ssb_table, paired):
    ssb = with_draws(AGED.ssb, 0.2, ssb_table) if ssb_table else AGED.ssb
    stock = changed(AGED, ssb=ssb, fishing_mortality=with_draws(AGED.fishing_mortality, 0.2))
    consultation = prepare(stock, None, {"bootstrap_draws": 50, "intervals": "given_model"})
    consultation.decide()
    assert ("paired" in against_rules(consultation).by_limit["f_lim"].basis) == paired


def test_relative_f_has_the_error_of_the_mean_of_its_surveys():
    stock = without_a_production_fit()
    index = with_cvs(stock.indices[0], 0.1)
    interval = in_force(
        changed(stock, indices=(index,), adopted={"f_lim": AdoptedValue(value=1, unit="kt per kg/tow")}), "f_lim"
    )
    last_two = np.array(index.values[-2:])
    sd = log_sd(0.1) * np.linalg.norm(last_two) / last_two.sum()
    ends = interval["ratio_interval"]
    assert (
        math.log(ends["upper"] / ends["lower"]) == approx(2.563 * sd, rel=0.06) and interval["probability"] is not None
    )


def test_a_fall_back_on_ssb_has_the_error_of_its_year_and_none_without_one():
    stock = example("simulated_no_compensation")
    plain, with_error = (
        consult(changed(stock, ssb=ssb), rules="extended", settings=QUICK).limits["b_lim"]
        for ssb in (stock.ssb, with_draws(stock.ssb, 0.2))
    )
    assert plain.interval is None and plain.value == with_error.value
    assert with_error.interval.upper / plain.value == approx(math.exp(1.28155 * log_sd(0.2)), rel=0.01)


DEFINED = """
indices:
  - {{name: First, unit: t, values: {{2001: 5, 2002: 5, 2003: 5}}}}
  - {{name: Second, unit: t, file: survey.csv, column: b, cv_column: cv}}
adopted:
  b_lim: {{defined_as: {{series: Second, years: [2001, {last}], times: {times}}}}}
"""


def defined(folder, last, times):
    (folder / "survey.csv").write_text("year,b,cv\n2001,100,0.2\n2002,300,0.1\n2003,110,0.3\n", encoding="utf-8")
    return consult(load_stock(write_stock(folder, DEFINED.format(last=last, times=times))))


def test_a_defined_limit_has_the_error_of_its_own_series_and_is_set_against_that(tmp_path):
    record = defined(tmp_path, 2001, 1)
    adopted, status = record.limits["b_lim"].adopted, record.status.values["in_force"]["b_lim"]
    assert (adopted.value, status["current"]) == (100, 110)
    assert adopted.interval.lower == approx(100 / math.exp(1.28155 * log_sd(0.2)), rel=0.005)
    assert status["probability"] == approx(PHI(math.log(100 / 110) / math.hypot(log_sd(0.2), log_sd(0.3))), abs=0.025)
    assert status["probability_by_year"]["2001"] == 0  # no year is below itself


def test_a_definition_is_told_in_words(tmp_path):
    record = defined(tmp_path, 2002, 0.3)
    words = "30% of the mean Second index of 2001-2002"
    with tiny_pictures():
        page = render_record(record, "stock", ["md"])["stock.md"].decode()
    assert record.limits["b_lim"].in_force.value == approx(60)
    assert words in " ".join(record_text(record).split()) and words[:24] in page


def test_with_no_error_it_gives_the_cv_at_which_the_zone_would_change():
    stock = Stock(name="Simulated", ssb=SSB, adopted={"b_lim": changed(ADOPTED["b_lim"], value=60)})
    record = consult(stock)
    cv = record.status.values["in_force"]["b_lim"]["deciding_cv"]
    assert log_sd(cv) == approx(math.log(80 / 60) / 1.28155, rel=0.005)
    assert " ".join(record.status.paragraphs).count("no CV") == 1 and f"{cv:.2f}" in " ".join(record.status.paragraphs)
    zones = [
        consult(changed(stock, ssb=changed(SSB, cv=cv * times))).status.values["in_force"]["possible_zones"]
        for times in (0.98, 1.02)
    ]
    assert zones == [["safe", "overfishing"], ["cautionary", "danger"]]


def test_an_error_that_nothing_uses_is_named_with_the_reason():
    stock = example("simulated_production")
    stock = changed(
        stock, catch=with_cvs(stock.catch, 0.1), indices=(changed(stock.indices[0], cv=0.2), *stock.indices[1:])
    )
    texts = [caution.text for caution in consult(stock, settings=QUICK).cautions if caution.id == "error_not_used"]
    assert len(texts) == 2 and "CVs of catch: catches are taken as known" in texts[0]
    assert f"'cv' of {stock.indices[0].name}" in texts[1] and "only a CV for each year" in texts[1]


def test_an_interval_that_leaves_out_its_methods_bias_says_so_wherever_it_is_shown():
    record = record_of("simulated_replacement")
    upper = f"{record.limits['f_lim'].interval.upper:.3g}"
    with tiny_pictures():
        page = render_record(record, "stock", ["md"])["stock.md"].decode()
    for text in (" ".join(record_text(record).split()), page):
        after_the_end = [part[:70] for part in text.split(f"to {upper}")[1:]]
        assert after_the_end and all("leaving out the method" in part for part in after_the_end)
