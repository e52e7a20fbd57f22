"""Another choice moves the stock only if it leaves none of the stock's zones possible."""

from types import SimpleNamespace

import pytest

from lrpexpert.consultation.choices import _zone_changes
from tests.report.shipped import consulted


def status(*zones):
    return SimpleNamespace(zone=SimpleNamespace(possible=list(zones), words=" or ".join(zones)))


@pytest.mark.parametrize(("then", "changes"), [(["healthy"], False), (["critical"], True), ([], False)])
def test_one_of_the_possible_zones_is_no_other_zone(then, changes):
    assert _zone_changes(status("healthy", "cautious"), status(*then)) == changes


def test_a_stock_that_is_only_known_to_be_above_b_lim_is_not_told_by_the_collapse_zone():
    text = " ".join(consulted("simulated_distribution").status.paragraphs)
    assert "is above B_lim; these data cannot tell in which zone." in text and "Collapse" not in text
