"""How much of each kind of data the stock file holds. A count is None where it holds none of that kind."""

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.proxy_index import proxy_index
from lrpexpert.stock.pairs import pair


def inventory(context: Context) -> Finding:
    stock, index = context.stock, proxy_index(context)
    indexed = {year for each in stock.indices for year in each.years}
    surveyed = stock.survey_sets or stock.area_occupied
    facts = {
        "pairs": len(pair(stock.ssb, stock.recruits).ssb) if stock.ssb and stock.recruits else None,
        "ssb_years": len(stock.ssb.years) if stock.ssb else None,
        "catch_and_index_years": len(indexed & set(stock.catch.years)) if stock.catch and stock.indices else None,
        "index_years": len(index.years) if index else None,
        "ages": len(stock.at_age.ages) if stock.at_age else None,
        "occupancy_years": len(set(surveyed.years)) if surveyed else None,
    }
    return Finding("", facts)
