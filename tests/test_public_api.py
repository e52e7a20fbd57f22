"""Each public function explains itself, and its example gives what it shows."""

import doctest
import inspect
import re
import shutil
import typing

import pytest

import lrpexpert
from lrpexpert import estimators
from tests.support import STOCKS

PUBLIC = {name: getattr(module, name) for module in (lrpexpert, estimators) for name in module.__all__}
FUNCTIONS = {name: thing for name, thing in PUBLIC.items() if inspect.isfunction(thing)}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_docstring_has_every_parameter_a_source_and_an_example_that_runs(name, tmp_path, monkeypatch):
    function, text = FUNCTIONS[name], inspect.getdoc(FUNCTIONS[name])
    assert re.findall(r"(?m)^    (\w+): ", text) == list(inspect.signature(function).parameters)
    assert name == "load_stock" or re.search(r"(19|20)\d\d,\s(sections )?\d", text)
    shutil.copytree(STOCKS, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    (example,) = doctest.DocTestFinder().find(function)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name in estimators.__all__])
def test_the_types_that_an_estimator_takes_and_returns_are_public(name):
    hints = list(typing.get_type_hints(FUNCTIONS[name]).values())
    for hint in hints:
        hints += typing.get_args(hint)
        if inspect.isclass(hint) and hint.__module__.startswith("lrpexpert."):
            assert PUBLIC.get(hint.__name__) is hint
