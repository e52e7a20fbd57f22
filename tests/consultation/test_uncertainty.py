import math
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from lrpexpert import LrpError, consult, load_stock
from lrpexpert.estimators import fit_curve
from lrpexpert.stock.model import Current, Estimate, Stock
from lrpexpert.studies.retrospective import without_last
from tests.consultation.examples import answered, changed, example, record_of, without_a_production_fit
from tests.support import write_stock


def supplied(b, f=0.1, b_cv=0.1, f_cv=0.1, **settings):
    """A stock with B_lim = 30 kt and F_lim = 0.2."""
    current = {
        "biomass": Current(value=b * 1000, unit="t", measure="total_biomass", cv=b_cv),
        "fishing_mortality": Current(value=f, measure="catch_over_biomass", cv=f_cv),
    }
    estimates = {"production_bmsy": Estimate(value=100, unit="kt"), "production_fmsy": Estimate(value=0.2)}
    return consult(Stock(name="Supplied", estimates=estimates, current=current), settings=settings).status.values


def test_a_supplied_cv_gives_a_lognormal_interval_and_the_report_s_buffer():
    record = record_of("nafo_2004_yellowtail")
    spread = math.exp(1.28155 * math.sqrt(math.log(1 + 0.21**2)))
    assert (record.limits["f_lim"].interval.lower, record.limits["f_lim"].interval.upper) == approx(
        (0.226 / spread, 0.226 * spread), rel=1e-4
    )
    assert next(row for row in record.status.values["buffers"] if row["method"] == "REPAST")["normal"] == approx(
        0.159, abs=5e-4
    )


def test_supplied_draws_are_scaled_and_paired_with_current_draws():
    bmsy = np.arange(50.0, 151)
    current = Current(value=33, unit="kt", measure="total_biomass", draws=(bmsy * 0.33).tolist())
    stock = Stock(
        name="Posterior",
        estimates={"production_bmsy": Estimate(value=100, unit="kt", draws=bmsy.tolist())},
        current={"biomass": current},
    )
    record = consult(stock)
    assert (record.limits["b_lim"].interval.lower, record.limits["b_lim"].interval.upper) == approx((18, 42))
    assert record.status.values["b_lim"]["probability"] == 0  # in every draw the stock is 10% above its own limit


def test_a_limit_without_an_interval_says_why():
    limit = record_of("north_sea_plaice_1994").limits["f_lim"]
    assert limit.interval is None and "no interval" in limit.interval_note


def test_risks_from_a_cv():
    status, sd = supplied(33, 0.25), math.sqrt(math.log(1.01))
    assert status["b_lim"]["probability"] == approx(NormalDist().cdf(math.log(30 / 33) / sd), abs=0.001)
    assert status["f_lim"]["probability"] == approx(NormalDist().cdf(math.log(0.25 / 0.2) / sd), abs=0.001)


def test_a_value_in_another_measure_is_never_compared():
    stock = changed(
        example("north_sea_cod"), current={"biomass": Current(value=9e5, unit="t", measure="total_biomass")}
    )
    status = consult(stock).status
    assert status.values["b_lim"]["ratio"] == approx(61_471 / 79_674.5) and "not used" in status.paragraphs[0]
    with_fbar = changed(
        example("simulated_production"), fishing_mortality=example("simulated_age_based").fishing_mortality
    )
    assert consult(with_fbar).status.values == record_of("simulated_production").status.values


@pytest.mark.parametrize(
    ("b", "f", "zone"),
    [(60, 0.1, "safe"), (60, 0.19, "overfishing"), (32, 0.1, "cautionary"), (32, 0.3, "danger"), (29, 0.1, "collapse")],
)
def test_the_zones_of_2003_by_risk_and_by_buffer(b, f, zone):
    assert supplied(b, f)["zone"] == supplied(b, f, None, None, b_buf=40, f_buf=0.15)["zone"] == zone


def test_with_neither_risk_nor_buffer_the_zone_is_left_open():
    status = supplied(60, 0.3, None, None)
    assert (status["zone"], status["possible_zones"]) == (None, ["overfishing", "danger"])


@pytest.mark.parametrize(
    ("b", "zone", "leaf"), [(20, "critical", (0, 0)), (52.5, "cautious", (0.25, 0.75)), (80, "healthy", (1, 1))]
)
def test_the_zones_of_2024(b, zone, leaf):
    status = supplied(b, framework="nafo_2024")
    assert (status["zone"], status["b_trigger"]) == (zone, 75)
    assert (status["leaf"]["lower"], status["leaf"]["upper"]) == approx(np.multiply(leaf, 0.17))


def test_the_2024_status_says_where_f_really_is():
    stock = example("simulated_production")
    high = Current(value=0.6, measure="catch_over_biomass")
    status = consult(changed(stock, current={"fishing_mortality": high}), settings={"framework": "nafo_2024"}).status
    assert "F should be" in status.paragraphs[-1] and "0.6, is above that" in status.paragraphs[-1]


def test_stale_values_do_not_place_the_stock():
    stock = example("simulated_age_based")
    healthy = Current(value=90, unit="kt", measure="ssb", cv=0.1, year=2025)
    old_f = changed(stock, fishing_mortality=stock.fishing_mortality.until(2000), current={"biomass": healthy})
    assert consult(old_f).status.values["possible_zones"] == ["safe", "overfishing"]
    undated = changed(old_f, current={"biomass": changed(healthy, year=None)})
    assert consult(undated).status.values["zone"] is None
    old_b = changed(stock, current={"biomass": changed(healthy, year=1990)})
    assert consult(old_b).status.values["zone"] == "collapse"


def test_a_supplied_limit_is_set_beside_the_observed_series_in_its_unit():
    stock = without_a_production_fit()
    own = consult(stock)
    same = Estimate(value=2000 * own.limits["f_lim"].value, unit="t per kg/tow")
    index = Current(value=own.limits["b_lim"].value, measure="index")
    status = consult(changed(stock, estimates={"replacement_rel_f": same}, current={"biomass": index})).status.values
    assert (status["f_lim"]["ratio"], status["b_lim"]["ratio"]) == approx((own.status.values["f_lim"]["ratio"], 1))


def test_draws_with_a_gap_are_refused(tmp_path):
    (tmp_path / "draws.csv").write_text("row,fmsy\n1,0.2\n2,NA\n3,0.3\n", encoding="utf-8")
    with pytest.raises(LrpError, match="no value for draw 2"):
        load_stock(write_stock(tmp_path, "estimates: {production_fmsy: {draws: {file: draws.csv, column: fmsy}}}"))


def test_the_retrospective_shortens_a_catch_that_ends_before_the_index():
    stock = example("simulated_production")
    earlier = without_last(changed(stock, catch=stock.catch.until(2015)), 2)
    assert (earlier.catch.years[-1], earlier.indices[0].years[-1]) == (2013, 2022)


def test_the_export_has_nafodown_s_columns():
    (table,) = (table for table in record_of("simulated_production").status.tables if table.id == "nafodown")
    assert {column.name for column in table.columns} == {"year", "Btrend", "Ftrend", "Blwr", "Bupr", "Flwr", "Fupr"}


def test_nafodown_s_bounds_are_those_of_the_series_even_where_only_the_latest_year_has_an_error():
    stock = example("north_sea_cod")  # its B_lim has a wide interval, which must not widen these
    record = consult(changed(stock, ssb=stock.ssb.model_copy(update={"cv": 0.1})))
    (table,) = (table for table in record.status.tables if table.id == "nafodown")
    latest = dict(zip([column.name for column in table.columns], table.rows[-1], strict=True))
    assert latest["Blwr"] / latest["Btrend"] == pytest.approx(0.88, rel=0.02)  # exp(-1.28 x 0.1)
    assert latest["Bupr"] / latest["Btrend"] == pytest.approx(1.136, rel=0.02)


def test_each_alternative_is_what_a_run_with_that_answer_gives():
    stock = example("simulated_no_compensation")
    alternatives = consult(stock, sensitivity=True).studies[0].values["alternatives"]
    assert {"compensation", "sr_usable"} < {row["question"] for row in alternatives}
    for row in alternatives:
        limits = consult(answered(stock, **{row["question"]: row["other"]})).limits
        assert {name: limit.value for name, limit in limits.items()} == {
            name: it["value"] for name, it in row["limits"].items()
        }


def test_the_retrospective_refits_shorter_series_and_changes_no_limit():
    stock = example("north_sea_cod")
    record = consult(stock, sensitivity=True)
    runs = [run["value"] for run in record.studies[1].values["runs"] if run["limit"] == "B_lim"]
    assert runs == approx(
        [fit_curve("hockey_stick", stock.ssb.values[:n], stock.recruits.values[:n]).b50 for n in range(37, 31, -1)]
    )
    assert record.limits == record_of("north_sea_cod").limits


@pytest.mark.parametrize("most_spread", [4, 1.1])
def test_a_retrospective_run_that_draws_less_decides_as_a_full_run_does(most_spread):
    stock, settings = example("simulated_production"), {"max_fmsy_spread": most_spread, "retrospective_years": 1}
    runs = consult(stock, settings=settings, sensitivity=True).studies[1].values["runs"]
    full = consult(without_last(stock, 1), settings=settings).limits["f_lim"]
    assert (full.method == "production_fmsy") == (most_spread == 4)
    assert [run["value"] for run in runs if (run["limit"], run["years_left_out"]) == ("F_lim", 1)] == [full.value]
