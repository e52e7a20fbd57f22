"""What a stock file's other series say of the state of the stock when an index was highest.

The evidence is the SSB of that year, or else an earlier index, and then the F of the years before. Two indices are put
on one scale by the years that they share. With fewer than three, the last three of one are set against the first three
of the other, which is rough if the stock was changing fast.
"""

from statistics import fmean, geometric_mean

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.inputs import mean_f_before
from lrpexpert.stock.model import Index, Stock

_RUN = 3  # surveys are averaged over this many years, so that one odd year decides nothing


def state_at_peak(context: Context, index: Index, year: int) -> dict[str, float | None]:
    stock = context.stock
    ssb_share = _ssb_share(stock, year)
    earlier_index_share = None
    if ssb_share is None:
        earlier_index_share = share_of_earlier_index(stock, index)
    share = ssb_share or earlier_index_share
    return {
        "ssb_share": ssb_share,
        "earlier_index_share": earlier_index_share,
        "most_of_bmsy": share and 2 * share,  # the highest on record was at most unfished, which is twice Bmsy
        "f_before": mean_f_before(context, year),
        "earlier_catch_share": _earlier_catch_share(stock, year),
    }


def _ssb_share(stock: Stock, year: int) -> float | None:
    if stock.ssb is None or stock.ssb.unit == "index":  # one survey's noise is no evidence against another
        return None
    ssb = stock.ssb.restored().by_year()
    if not ssb.get(year):
        return None
    return ssb[year] / max(ssb.values())


def _earlier_catch_share(stock: Stock, year: int) -> float | None:
    catches = stock.catch.restored().by_year() if stock.catch else {}
    earlier = [catch for caught_in, catch in catches.items() if caught_in < year]
    if not any(earlier):
        return None
    return max(earlier) / max(catches.values())


def share_of_earlier_index(stock: Stock, index: Index) -> float | None:
    """The peak over the stock's best years before the index began, by the index that goes back furthest."""
    for earlier in sorted(stock.indices, key=lambda other: other.years[0]):
        before = [value for year, value in earlier.by_year().items() if year < index.years[0]]
        scale = _scale(earlier, index)
        if len(before) >= _RUN and any(before) and scale:
            highest = max(fmean(before[first : first + _RUN]) for first in range(len(before) - _RUN + 1))
            return max(index.values) / (scale * highest)
    return None


def _scale(earlier: Index, index: Index) -> float | None:
    """The factor from one index to the other: over the years that they share, or else where one takes over."""
    old = {year: value for year, value in earlier.by_year().items() if value > 0}
    new = {year: value for year, value in index.by_year().items() if value > 0}
    old_years = sorted(old.keys() & new.keys())
    new_years = old_years
    if len(old_years) < _RUN:
        old_years = sorted(old)[-_RUN:]
        new_years = sorted(new)[:_RUN]
        if not old_years or abs(new_years[0] - old_years[-1]) > _RUN:
            return None
    return geometric_mean(new[year] for year in new_years) / geometric_mean(old[year] for year in old_years)
