"""What is said of the rules' value is never taken for the adopted one."""

from itertools import chain

import pytest

from lrpexpert import consult
from lrpexpert.common.text import chance, show
from lrpexpert.report.section import caveats as section_caveats
from lrpexpert.report.section.telling import Telling
from lrpexpert.report.section.templates import shipped_wording
from lrpexpert.report.typesetting import plain
from lrpexpert.report.writers.terminal import limit_lines
from lrpexpert.stock.model import AdoptedValue, Current
from tests.consultation.examples import example

FEW = {"bootstrap_draws": 100}


def adopting(name, rules="nafo_2004", named=None, **values):
    units = {"b_lim": ("t", "ssb"), "f_lim": ("per year", "fbar")}
    adopted = {key: AdoptedValue(value=it, unit=units[key][0], measure=units[key][1]) for key, it in values.items()}
    return consult(example(name).model_copy(update={"adopted": adopted, "rules": named}), rules=rules, settings=FEW)


def cautions(record):
    return {caution.id: caution for caution in record.cautions}


def caveats(record):
    by_place = section_caveats.caveats(Telling(record, shipped_wording()))
    return " ".join(map(plain, chain(*by_place.values())))


@pytest.mark.parametrize(("value", "in_force"), [(80_000, True), (120_000, False)])
def test_a_caution_on_the_rules_limit_says_so_unless_the_adopted_one_only_rounds_it(value, in_force):
    record = adopting("north_sea_cod", b_lim=value)
    caution = cautions(record)["b50_depends_on_curve"]
    assert caution.in_force == in_force
    assert caution.text.startswith("This concerns the rules' B_lim") != in_force
    assert ("choice of curve" in caveats(record)) == in_force


def test_an_adopted_alternative_keeps_its_cautions_in_the_section():
    before = adopting("simulated_no_compensation")
    chosen = next(it for it in before.limits["b_lim"].alternatives if it.cautions and it.unit == "t")
    ending = chosen.cautions[0][-30:].replace("_", "")
    assert ending not in caveats(before).replace("_", "")
    after = adopting("simulated_no_compensation", b_lim=float(f"{chosen.value:.3g}"))
    assert ending in caveats(after).replace("_", "")


def test_the_ices_f_lim_and_the_interval_of_b_pa_say_that_they_go_with_the_rules_b_lim():
    record = adopting("simulated_age_based", "ices", b_lim=70_000)
    assert show(record.limits["b_lim"].value, "t") in cautions(record)["f_lim_on_the_rules_b_lim"].text
    cod = adopting("north_sea_cod", "ices", b_lim=70_000)
    assert "By the rules, 80% interval" in "".join(limit_lines(cod.points))


@pytest.mark.parametrize("named", [None, "ices"])
def test_an_adopted_f_lim_is_queried_under_ices_unless_the_file_names_those_rules(named):
    record = adopting("north_sea_cod", "ices", named, f_lim=0.3)
    assert ("f_lim_may_be_nafos" in cautions(record)) == (named is None)


def test_the_figure_of_the_stock_shows_the_adopted_limit_beside_each_alternative():
    record = adopting("simulated_no_compensation", b_lim=9000)
    (panel,) = next(figure for figure in record.figures if figure.id == "stock_size").panels
    drawn = {layer.label: layer.y[0] for layer in panel.layers if layer.kind == "hline"}
    unofficial = {"ICES": "ICES-like", "Canada": "Canada-like"}
    alternatives = record.limits["b_lim"].alternatives
    others = {unofficial.get(it.label, it.label): it.value for it in alternatives if it.unit == "t"}
    assert len(others) >= 2 and drawn == pytest.approx({"B_lim": 9000} | others, rel=1e-5)


@pytest.mark.parametrize(("ssb", "is_raised"), [(33_000, True), (100_000, False)])
def test_rounding_an_estimate_does_not_make_the_stock_safe_unremarked(ssb, is_raised):
    stock = example("simulated_age_based")
    current = {"biomass": Current(value=ssb, unit="t", measure="ssb", cv=0.05, year=2025)}
    stock = stock.model_copy(update={"current": current})
    by_rules = consult(stock, settings=FEW)
    adopted = {"b_lim": AdoptedValue(value=by_rules.limits["b_lim"].value, unit="t", measure="ssb")}
    record = consult(stock.model_copy(update={"adopted": adopted}), settings=FEW)
    assert ("adopted_value_is_exact" in cautions(record)) == is_raised
    risk = chance(by_rules.status.values["b_lim"]["probability"])
    assert (f"the risk would be {risk}" in caveats(record)) == is_raised
