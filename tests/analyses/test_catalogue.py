"""The catalogue says what the analyses really offer."""

import pytest

from lrpexpert.analyses import declaring
from lrpexpert.analyses.catalogue import CATALOGUE, QUANTITIES
from lrpexpert.analyses.finding import Quantity
from lrpexpert.engine.loading import load_rules
from lrpexpert.running.consult import consult, prepare
from lrpexpert.stock.measures import Measure
from tests.consultation.examples import example

STOCK_FOR = {
    "simulated_production": ["production", "production_intervals", "production_uncertainty"],
    "simulated_replacement": ["replacement", "replacement_target", "index_peak"],
    "simulated_distribution": ["occupancy", "concentration"],
}
GIVEN = {"at_limit": Quantity(50, "kt", measure=Measure.SSB), "period": "1990-2000"}
# The units of those stocks' own series.
UNITS = {
    declaring.AS_SSB: "t",
    declaring.AS_RECRUITS: "thousands",
    declaring.AS_CATCH: "kt",
    declaring.AS_INDEX: "kg/tow",
    declaring.AS_AREA: "km2",
    declaring.AS_RELATIVE_F: "kt per kg/tow",
    "recruits per unit of SSB": "thousands per t",
}


@pytest.mark.parametrize("name", CATALOGUE)
def test_an_analysis_offers_what_it_declares_in_the_declared_units(name):
    stock = next((stock for stock, names in STOCK_FOR.items() if name in names), "simulated_age_based")
    settings = {"bootstrap_draws": 50, "b_buf": 150_000, "external_msy": 10}
    finding, declared = prepare(example(stock), None, settings).context.run(name, GIVEN.get(name)), CATALOGUE[name]
    assert finding.facts.keys() | finding.quantities.keys() == declared.facts.keys()
    units = {key: finding.units.get(key) for key, fact in finding.facts.items() if fact is not None}
    quantities = {key: value.unit for key, value in finding.quantities.items() if isinstance(value, Quantity)}
    for key, unit in (*units.items(), *quantities.items()):
        assert unit == UNITS.get(declared.facts[key].unit, declared.facts[key].unit), key
    assert all(declared.facts[key].measure for key in finding.quantities)


def test_each_analysis_names_a_function_of_its_own_name():
    for name, analysis in CATALOGUE.items():
        assert analysis.run.__name__ == name


def test_every_quantity_has_a_measure_and_each_shipped_method_agrees_with_it():
    assert all(isinstance(fact.measure, Measure) for fact in QUANTITIES.values())
    for method in load_rules().base.methods.values():
        assert QUANTITIES[method.quantity].measure == method.measure


def test_an_overlay_can_add_a_setting_of_any_name(tmp_path):
    overlay = tmp_path / "own.yaml"
    overlay.write_text(
        "settings:\n  - {id: named, about: Ours., default: 2, source: {basis: project}}\n"
        "cautions:\n  - {id: ours, text: 'Ours is {named}.', source: {basis: project}}\n",
        encoding="utf-8",
    )
    record = consult(example("north_sea_plaice_1994"), rules=overlay, settings={"named": 3})
    assert [caution.text for caution in record.cautions] == ["Ours is 3."]
