"""Invented fits of SAM and WHAM, made by R, in the shapes that the real samples lack."""

import math

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.stock.schema import TableSpec
from tests.importing.helpers import UNITS, drafts, needs_r, run_r, told, values

pytestmark = needs_r

# Three years and two ages. Fleet 1 takes both ages at F = 0.1, and fleet 2 the older at 0.3.
SCRIPT = """
years <- 2000:2002
N <- cbind(c(100, 110, 120), c(50, 60, 70))
by_age <- function(...) matrix(c(...), 3, 2, byrow = TRUE)
ssb <- N[, 2] * 2
reported <- function(...) {
  parts <- list(...)
  value <- setNames(log(unlist(parts)), rep(names(parts), lengths(parts)))
  list(value = value, sd = seq_along(value) / 100)
}
sam <- structure(class = "sam", list(
  sdrep = reported(logssb = ssb, logfbar = rep(0.25, 3), logR = N[, 1]),
  pl = list(logN = t(log(N)), logF = log(matrix(c(0.1, 0.3), 2, 3)), logSW = log(rbind(by_age(1, 2), 9))),
  conf = list(
    minAge = 1, maxAge = 2, maxAgePlusGroup = c(1, 1, 0), fbarRange = 1:2, stockWeightModel = 1,
    keyLogFsta = rbind(c(0, 0), c(-1, 1), c(-1, -1)), keyBiomassTreat = c(-1, -1, 0)
  ),
  data = structure(fleetNames = c("Trawl", "Line", "Eggs"), list(
    years = years, fleetTypes = c(0, 0, 3), sampleTimes = c(0, 0, 0.1),
    aux = rbind(c(2000, 1, 1), c(2001, 1, 1), c(2001, 3, -1), c(2002, 3, -1)), logobs = log(c(5, 6, 70, 80)),
    natMor = by_age(0.2, 0.2), propMat = by_age(0, 1), stockMeanWeight = by_age(7, 7), propM = by_age(0, 0),
    propF = array(0, c(3, 2, 2)), catchMeanWeight = array(c(by_age(1, 2), by_age(NA, 6)), c(3, 2, 2))
  )),
  obj = list(fn = compiler::cmpfun(function(x) x), env = new.env()), opt = list(convergence = 1)
))
failed <- sam
failed$sdrep$value[1:3] <- NaN
misread <- sam
misread$conf$stockWeightModel <- 0

# The last year is a projection.
weights <- aperm(array(c(by_age(1, 2), by_age(1, 2), by_age(1, 6)), c(3, 2, 3)), c(3, 1, 2))
F_by_fleet <- array(c(by_age(0.1, 0.1), by_age(0, 0.3)), c(3, 2, 2))
wham1 <- list(
  years = 2000:2001, years_full = years, ages.lab = c("1", "2+"),
  rep = list(SSB = ssb, NAA = N, MAA = by_age(0.2, 0.2), FAA = aperm(F_by_fleet, c(1, 3, 2))),
  sdrep = reported(log_Fbar = rep(0.25, 3), log_NAA_rep = N, log_SSB = ssb),
  input = list(data = list(
    mature = by_age(0, 1), waa = weights, waa_pointer_ssb = 1, waa_pointer_fleets = 2:3, fracyr_SSB = rep(0, 3),
    Fbar_ages = 1:2, agg_catch = cbind(1:2, 10), agg_indices = cbind(3:4, 5:6), use_indices = cbind(c(1, 0), 1),
    agg_index_sigma = matrix(0.2, 2, 2), fracyr_indices = matrix(0.9, 2, 2), units_indices = 1:2
  ))
)
wham2 <- wham1
wham2$input$data$n_stocks <- 1
wham2$rep$NAA <- array(N, c(1, 1, 3, 2))
wham2$rep$FAA <- aperm(F_by_fleet, c(3, 1, 2))
wham2$sdrep <- cbind(Estimate = wham1$sdrep$value, `Std. Error` = wham1$sdrep$sd)
two_stocks <- wham2
two_stocks$input$data$n_stocks <- 2
two_stocks$rep$SSB <- cbind(ssb, 1)
other <- list(weights = 1:3)
save(sam, failed, misread, wham1, wham2, two_stocks, other, file = "fits.RData")
"""


@pytest.fixture(scope="module")
def fits(tmp_path_factory):
    place = tmp_path_factory.mktemp("fits")
    run_r(SCRIPT, place)
    return place / "fits.RData"


def test_sam_with_two_fleets_and_smoothed_weights(fits, stocks):
    (stock,) = stocks(fits, **UNITS, table=TableSpec(sheet="sam"))
    assert stock.ssb.log_sds() == pytest.approx({2000: 0.01, 2001: 0.02, 2002: 0.03}, rel=1e-3)
    assert (stock.fishing_mortality.years, stock.recruits.dropped_years) == ((2000, 2001), (2002,))
    assert stock.at_age.selectivity == pytest.approx((0.1, 0.4))
    assert stock.at_age.stock_weight == pytest.approx((1, 2))
    assert stock.at_age.catch_weight == pytest.approx((1, (0.1 * 2 + 0.3 * 6) / 0.4))
    assert (stock.indices[0].name, stock.indices[0].values) == ("Eggs", pytest.approx((70, 80)))
    assert "convergence" in " ".join(stock.notes)


def test_tables_that_do_not_give_the_fits_own_ssb_are_not_used(fits):
    (draft,) = drafts(fits, table=TableSpec(sheet="misread"))
    assert "at_age" not in draft.keys and "(490 for 140)" in told(draft)


@pytest.mark.parametrize("version", ["wham1", "wham2"])
def test_wham_in_both_layouts(fits, stocks, version):
    (stock,) = stocks(fits, **UNITS, table=TableSpec(sheet=version))
    assert (stock.ssb.by_year(), stock.catch.values) == ({2000: 100, 2001: 120}, (11, 12))
    sds = [series.log_sds()[2001] for series in (stock.fishing_mortality, stock.recruits, stock.ssb)]
    assert sds == pytest.approx([0.02, 0.05, 0.11], rel=1e-3)
    assert stock.at_age.numbers_cv == pytest.approx([math.sqrt(math.expm1(sd**2)) for sd in (0.05, 0.08)])
    assert stock.at_age.catch_weight == pytest.approx((1, 5))
    assert [(index.by_year(), index.timing) for index in stock.indices] == [({2000: 3}, "end")]


def test_the_call_that_is_advised_for_several_stocks_works(fits):
    with pytest.raises(InputError, match="in 'two_stocks'") as caught:
        drafts(fits, table=TableSpec(sheet="two_stocks"))
    call = caught.value.mend.partition("as in ")[2].partition(", and import")[0]
    run_r(f'load("fits.RData"); fit <- two_stocks; {call}', fits.parent)
    assert values(drafts(fits.parent / "stock.csv")[0], "ssb") == {2000: 100, 2001: 120}


def test_an_object_that_cannot_serve_is_named(fits):
    with pytest.raises(InputError, match=r"It holds 'other\$weights'"):
        drafts(fits, table=TableSpec(sheet="other"))


def test_a_fit_without_estimates_is_refused(fits):
    with pytest.raises(InputError, match="its estimates of SSB"):
        drafts(fits, table=TableSpec(sheet="failed"))


def test_a_plus_sign_does_not_renumber_the_ages_of_a_vpa(folder):
    matrix = "structure(c(10, 20, 3, 4), .Dim = c(2, 2), .Dimnames = list(c('2000', '2001'), c('3', '4+')))"
    run = f"list(metadata = list(model = 'VPA'), ssb = {matrix}, stocknumbers = {matrix})"
    (draft,) = drafts(folder.write("run.rdat", run))
    assert draft.keys["recruits"]["age"] == 3
