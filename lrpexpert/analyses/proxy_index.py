"""The one index that Branch 3 uses, for the replacement ratio and for the decline from a peak."""

from lrpexpert.analyses import edition
from lrpexpert.analyses.context import Context
from lrpexpert.stock.model import Index


def long_indices(context: Context) -> list[Index]:
    return [index for index in context.stock.indices if len(index.years) >= context.settings.min_years]


def proxy_index(context: Context) -> Index | None:
    """The index that the stock file names, or else the first that is long enough and still runs.

    An SSB that is itself a survey index serves where no other is long enough (NAFO 2004, 4.2.1 and 6.7).
    """
    stock = context.stock
    if stock.index_for_proxies:  # a retrospective may have cut all its years, and then no other takes over
        return next((index for index in stock.indices if index.name == stock.index_for_proxies), None)
    candidates = list(stock.indices)
    if not edition.takes_first_index(context.settings):
        if stock.ssb and stock.ssb.unit == "index":
            candidates.append(Index(name="The SSB index", **stock.ssb.model_dump()))
        if len(candidates) > 1:
            candidates = _long_and_current(context, candidates)
    return candidates[0] if candidates else None


def _long_and_current(context: Context, indices: list[Index]) -> list[Index]:
    """An index that stopped years ago cannot give today's status, so it gives way to one that goes on."""
    settings = context.settings
    long = [index for index in indices if len(index.years) >= settings.min_years]
    if len(long) < 2 or settings.proxy_index == "first":
        return long or indices
    latest = max(index.years[-1] for index in long)
    return [index for index in long if latest - index.years[-1] < settings.stale_survey_years]


def which_index(context: Context) -> list[str]:
    """A sentence on the choice, where there was one."""
    index = proxy_index(context)
    stock = context.stock
    if index is None or len(stock.indices) < 2:
        return []
    why = "it is the first that is long enough"
    if stock.index_for_proxies:
        why = "the analyst chose it"
    elif index in long_indices(context)[1:]:
        why += " and still runs"
    return [f"Of the {len(stock.indices)} indices, {index.name} serves here, because {why}."]
