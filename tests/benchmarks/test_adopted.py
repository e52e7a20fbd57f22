"""The rule sets stay reasonable beside the limits that councils adopted."""

from tests.benchmarks.adopted import outcomes
from tests.support import needs_reference


@needs_reference
def test_the_extended_and_ices_rules_stay_near_adopted_limits_and_flag_depleted_stocks():
    found = outcomes(["extended", "ices"])
    extended = found["extended"]
    assert all(it.over_adopted for it in extended)
    assert sum(it.over_adopted < 0.5 for it in extended) <= 0.15 * len(extended)
    cod = [it.over_adopted for it in extended if it.council != "ICES"]
    assert len(cod) == 3 and all(0.5 <= ratio <= 2 for ratio in cod)
    ices = [it.over_adopted or 0 for it in found["ices"] if it.council == "ICES"]
    assert sum(ratio > 0 for ratio in ices) >= 0.85 * len(ices)
    assert sum(1 / 1.5 <= ratio <= 1.5 for ratio in ices) >= 0.7 * len(ices)
    for name in ("extended", "ices"):
        flagged = [it.is_flagged for it in found[name] if it.is_below_adopted]
        assert sum(flagged) >= 2 / 3 * len(flagged) > 0
