"""A quick slice of the proving ground. So few stocks can show a gross fault only; the benchmark has the figures."""

import ast
from pathlib import Path

from tests.benchmarks.proving import age_structured, ground, schaefer

QUICK = {"bootstrap_draws": 200, "most_test_draws": "none"}


def test_age_based_intervals_cover_where_those_given_the_model_do_not():
    found = [trial for seed in range(3000, 3024) for trial in ground.trials(age_structured.simulate(seed), QUICK)]
    assert {trial.method for trial in found} >= {"b50_rmax", "sr_fmsy", "f_med"}
    assert 0.7 <= ground.share(found, "covered") <= 0.95
    assert ground.share(found, "covered_given_model") < ground.share(found, "covered") - 0.1
    assert 0.7 <= ground.share(found, "status_covered") <= 0.95
    assert ground.median([trial for trial in found if trial.method == "sr_fmsy"], "width") < 3


def test_the_state_space_model_is_valid_for_most_stocks_and_covers():
    settings = QUICK | {"production_model": "state_space", "retrospective_years": 1}
    found = [trial for seed in range(3000, 3010) for trial in ground.trials(schaefer.simulate(seed), settings)]
    fitted = [trial for trial in found if trial.method in ("production_fmsy", "bmsy_fraction")]
    assert len(fitted) >= 2 * 7
    assert ground.share(fitted, "covered") >= 0.6 and ground.median(fitted, "width") < 3


def test_the_simulators_borrow_none_of_the_products_mathematics():
    for name in ("simulated", "age_structured", "schaefer"):
        tree = ast.parse(Path(__file__).with_name(f"{name}.py").read_text(encoding="utf-8"))
        imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
        assert {module for module in imported if module.startswith("lrpexpert")} == {"lrpexpert.stock.model"}
