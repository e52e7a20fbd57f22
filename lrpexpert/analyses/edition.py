"""Where `edition: 1` departs from today's methods. No other module reads that setting.

It gives the limits, intervals and zone of release 1.0.0, and lets a command run that ran then.
Nothing is added here: a correction replaces the code that was wrong.
"""

from lrpexpert.analyses.settings import Settings


def _is_first(settings: Settings) -> bool:
    return bool(settings.edition == 1)


def takes_first_index(settings: Settings) -> bool:
    """The proxies use the first index, however short, and never an SSB that is itself an index."""
    return _is_first(settings)


def takes_any_start(settings: Settings) -> bool:
    """An estimated B1/K stands, however far above K it is."""
    return _is_first(settings)


def keeps_incredible_curve(settings: Settings) -> bool:
    """A credible curve must beat the preferred one by a margin, even if that one is not credible."""
    return _is_first(settings)


def trusts_method_measure(settings: Settings) -> bool:
    """A limit has the measure that its method states, whatever its quantity measures."""
    return _is_first(settings)


def seeks_limits_together(settings: Settings) -> bool:
    """An estimate supplied for one limit answers the questions for both."""
    return _is_first(settings)


def ignores_adopted_limits(settings: Settings) -> bool:
    """Status, zone and simulations go by the rules' limits."""
    return _is_first(settings)


def takes_bmsy_only_from_b_lim(settings: Settings) -> bool:
    """There is a B_trigger only where B_lim is itself a share of a production model's Bmsy."""
    return _is_first(settings)


def runs_what_is_now_refused(settings: Settings) -> bool:
    """A simulation does not ask whether the rules accept its model, or whether its start is the latest."""
    return _is_first(settings)
