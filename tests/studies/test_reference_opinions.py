"""The second opinions against the figures of other programs, on real stocks."""

import pytest
from pytest import approx

from lrpexpert.common.errors import CannotEstimate
from lrpexpert.studies.second_opinion import second_opinion
from tests.estimators.simulated import consultation
from tests.support import REFERENCE, needs_reference

pytestmark = needs_reference


def opinion(stock, method):
    case = consultation(REFERENCE / "stocks" / f"{stock}.yaml", bootstrap_draws=20)
    return second_opinion(case, method).values


@pytest.mark.parametrize(
    ("stock", "figures"),
    [
        ("north_sea_plaice", {"f01": 0.193145, "fmax": 0.279756, "f_spr": 0.167623, "f_med": 0.387504}),
        ("north_sea_saithe", {"f01": 0.166915, "fmax": 0.367250, "f_spr": 0.159700}),
        ("north_sea_plaice_1994", {"f01": 0.1101, "fmax": 0.2403}),
        ("cod_3no", {"f_med": 0.2266}),
    ],
)
def test_per_recruit(stock, figures):
    values = opinion(stock, "per_recruit")["f_points"]
    assert {name: values[name] for name in figures} == approx(figures, rel=5e-4)


@pytest.mark.parametrize(
    ("curve", "fcrash", "fcomfie"), [("ricker", 0.525167, 0.279756), ("beverton_holt", 0.797646, 0.229824)]
)
def test_fcrash_and_fcomfie_of_north_sea_plaice(curve, fcrash, fcomfie):
    values = opinion(f"north_sea_plaice_{curve}", "msy")
    assert (values["msy"]["fcrash"], values["f_comfie"]["f_comfie"]) == approx((fcrash, fcomfie), rel=1e-3)


def test_greenland_halibut_has_aspics_two_optima():
    values = opinion("greenland_halibut", "production")
    full, rival = values["production_intervals"], values["production_intervals"]["rivals"][0]
    assert [full[name]["value"] for name in ("msy", "k", "fmsy", "b_over_bmsy")] == approx(
        [32.7, 273, 0.24, 0.6], rel=5e-3
    )
    assert [rival["msy"], rival["k"], rival["objective"]] == approx([51.72, 130.7, 4.12], rel=5e-3)
    assert values["objections"]


def test_partial_surveys_do_not_count_for_concentration():
    case = consultation(REFERENCE / "stocks" / "thorny_skate_4vwx.yaml")
    rows = {year: rest for year, *rest in case.context.run("concentration").section.tables[0].rows}
    assert not {2018, 2021, 2022} & rows.keys()
    assert (rows[1975][0], rows[2023][0]) == approx((43304, 8601), abs=1)
    assert all(core < occupied for occupied, core, _ in rows.values())


@pytest.mark.parametrize(
    ("stock", "method", "reason"),
    [("winter_flounder", "production", "on a bound"), ("yellowtail_georges_bank", "replacement", "does not fall")],
)
def test_refusals(stock, method, reason):
    with pytest.raises(CannotEstimate, match=reason):
        opinion(stock, method)


def test_yellowtail_recovered_from_its_low_and_plaice_did_not():
    assert opinion("yellowtail_3lno", "history")["history"]["b_recover_year"] == 1994
    assert opinion("plaice_3lno", "history")["history"]["b_recover_year"] != 1994
