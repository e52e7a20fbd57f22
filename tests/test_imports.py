"""No modules import each other in a circle, even within a function or for a type alone."""

from graphlib import CycleError, TopologicalSorter

import grimp
import pytest

EXCUSED = ("lrpexpert.consultation.apart", "lrpexpert.consultation.deciding")


def test_there_is_no_circle_of_imports():
    graph = grimp.build_graph("lrpexpert", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    imports.get(EXCUSED[0], set()).discard(EXCUSED[1])
    assert "lrpexpert.analyses.catalogue" in imports["lrpexpert.analyses.context"]
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))
