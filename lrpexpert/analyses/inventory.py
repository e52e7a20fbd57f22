"""How much of each kind of data the stock file holds. A count is None where it holds none of that kind."""

from statistics import fmean

from lrpexpert.analyses.catalogue import CATALOGUE
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.stock.model import AtAge
from lrpexpert.stock.pairs import pair


def inventory(context: Context) -> Finding:
    stock = context.stock
    counts: dict[str, float | None] = dict.fromkeys(CATALOGUE["inventory"].facts)
    if stock.ssb and stock.recruits:
        counts["pairs"] = len(pair(stock.ssb, stock.recruits).ssb)
    if stock.ssb:
        counts["ssb_years"] = len(stock.ssb.years)
    if stock.catch and stock.indices:
        indexed = set[int]().union(*(index.years for index in stock.indices))
        counts["catch_and_index_years"] = len(indexed & set(stock.catch.years))
    index = proxy_index(context)
    if index:
        counts["index_years"] = len(index.years)
    if stock.at_age:
        counts["ages"] = len(stock.at_age.ages)
        counts |= _selection(stock.at_age)
    surveyed = stock.survey_sets or stock.area_occupied
    if surveyed:
        counts["occupancy_years"] = len(set(surveyed.years))
    return Finding("", counts)


def _selection(at_age: AtAge) -> dict[str, float]:
    """How well the ages of mean F stand for the fishery."""
    first, last = at_age.fbar_ages
    by_age = dict(zip(at_age.ages, at_age.selectivity, strict=True))
    within = fmean(selectivity for age, selectivity in by_age.items() if first <= age <= last)
    outside = {age: selectivity for age, selectivity in by_age.items() if not first <= age <= last}
    if not outside or within == 0:
        return {}
    most_selected = max(outside, key=lambda age: outside[age])
    return {"selectivity_outside": outside[most_selected] / within, "most_selected_age": most_selected}
