"""No modules import each other in a circle, even within a function or for a type alone."""

from graphlib import CycleError, TopologicalSorter

import grimp
import pytest


def test_there_is_no_circle_of_imports():
    graph = grimp.build_graph("lrpexpert", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "lrpexpert.analyses.catalogue" in imports["lrpexpert.analyses.context"]
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))
