"""Made-up stocks whose limits can be worked out by hand.

In their life history every fish is mature, fully selected and 1 kg, and M is 0.2. So SSB per recruit is
1 / (1 - exp(-Z)), yield per recruit is F / Z, and F0.1 is M (√10 - 1).
"""

import yaml

from lrpexpert import load_stock
from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.running.consult import prepare
from tests.support import write_stock

SETS = tuple(name for name in RULE_SETS if name != "nafo_2004")
QUICK = {"bootstrap_draws": 200, "intervals": "given_model"}
M = 0.2
AT_AGE = "age,natural_mortality,selectivity,maturity,stock_weight,catch_weight\n" + "".join(
    f"{age},{M},1,1,1,1\n" for age in (1, 2, 3)
)


def _scatter(levels, curve):
    """Each SSB twice, with recruits 10% above the curve and as far below. The order leaves no runs of years."""
    levels = list(levels)
    order = levels[::2] + levels[1::2]
    signs = [(-1) ** position for position in range(len(order))]
    ssb, signs = order + order, signs + [-sign for sign in signs]
    return {"ssb": ssb, "recruits": [curve(size) * 1.1**sign for size, sign in zip(ssb, signs, strict=True)]}


WIDE = range(100, 1300, 100)
HISTORIES = {
    "plateau": _scatter(WIDE, lambda ssb: 0.5 * min(ssb, 450)),
    "plateau_from_the_start": _scatter([300, 320, 340, *range(500, 1400, 100)], lambda ssb: 0.5 * min(ssb, 450)),
    "no_plateau": _scatter(WIDE, lambda ssb: 0.3 * ssb),
    "no_signal": _scatter(WIDE, lambda ssb: 200),
    "narrow": _scatter(range(700, 1060, 30), lambda ssb: 200),
    "far_above_b50": _scatter(WIDE, lambda ssb: 20),
    "falling": _scatter(WIDE, lambda ssb: 4000 / ssb**0.5),
    # Of twenty year classes, those from 500 t and 1,500 t are thirty times the rest.
    "spasmodic": {
        "ssb": list(range(100, 2100, 100)),
        "recruits": [3000 if ssb in (500, 1500) else 100 for ssb in range(100, 2100, 100)],
    },
    "best_at_the_lowest": {"ssb": list(WIDE), "recruits": [230, 220, 210, 150, 190, 160, 240, 170, 250, 180, 260, 200]},
    "poor_at_the_lowest": {"ssb": list(WIDE), "recruits": [190, 180, 170, 250, 260, 160, 240, 150, 230, 220, 140, 210]},
    "recovered": {"ssb": [500, 300, 200, 350, 600, 700, 800, 750, 700, 650, 400, 150]},
    "steady": {"ssb": [800, 900, 700, 850, 1000, 950, 900, 800, 900, 850, 800, 900]},
    "collapsed": {"ssb": [1000, 900, 800, 700, 600, 500, 400, 300, 200, 150, 120, 100]},
    "halved": {"ssb": [1000, 950, 900, 850, 800, 750, 700, 650, 600, 550, 500, 450]},
    "survey": {"index": [40, 50, 60, 45, 30, 25, 20, 15, 10, 12, 14, 16]},
    "two_surveys": {
        "index": [40, 50, 60, 45, 30, 25, 20, 15, 10, 12, 14, 16],
        "earlier_index": [100, 100, 100, 70, 40, 20, 25, 30],  # it ends at half of what the later one begins with
    },
    "survey_and_a_few_ssbs": {"index": [40, 50, 60, 45, 30, 25, 20, 15, 10, 12, 14, 16], "ssb": [700, 800, 900]},
}


def made_up(folder, history=None, at_age=False, f=None, ssb_cv=None, **keys):
    """A stock with one of the histories, from 2001. `f` is its F in every year, and `keys` go into its file."""
    series = {name: dict(enumerate(values, 2001)) for name, values in HISTORIES.get(history, {}).items()}
    assert series or history is None
    if "ssb" in series:
        keys["ssb"] = {"values": series["ssb"], "unit": "t"} | ({"cv": ssb_cv} if ssb_cv else {})
    if "recruits" in series:
        keys["recruits"] = {"values": series["recruits"], "unit": "thousands", "age": 1, "by": "year_class"}
    if "index" in series:
        keys["indices"] = [{"name": "Survey", "values": series["index"], "unit": "kg/tow"}]
    if "earlier_index" in series:
        earlier = {year - len(series["earlier_index"]): value for year, value in series["earlier_index"].items()}
        keys["indices"].append({"name": "Old gear", "values": earlier, "unit": "kg/tow"})
    if f:
        keys["fishing_mortality"] = {"values": dict.fromkeys(series["ssb"], f)}
    if at_age:
        (folder / "at_age.csv").write_text(AT_AGE, encoding="utf-8")
        keys["at_age"] = {"file": "at_age.csv", "weight_unit": "kg", "fbar_ages": [1, 3], "plus_group": True}
    return load_stock(write_stock(folder, yaml.safe_dump(keys) if keys else ""))


def decided(stock, rules=None):
    """The limits and points alone, without the alternatives and figures of a whole record."""
    consultation = prepare(stock, rules, QUICK)
    consultation.values_only = True
    return consultation.decide() | consultation.valued_points()
