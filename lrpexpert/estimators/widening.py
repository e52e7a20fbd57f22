"""A posterior's draws and a bootstrap's, made into one set that is centred on the bootstrap and encloses both.

The narrow set takes the fitted model as true: the profile likelihood for B50, and a bootstrap for Fmsy, Fmed and the
production limits. The posterior is over curves and autocorrelation, or that of a state-space fit. Each end of the
interval is the further of the two. Inside the central 70% the draws are moved towards the fitted model's median. That
is our own rule and no probability model, so risks near 50% are rough. Simply pooling the two sets held the truth 7 to
16 points less often on simulated stocks.
"""

import numpy as np

from lrpexpert.estimators.numerics import Array, Bounds, percentile_interval

_ENCLOSED_FROM = 0.7  # central intervals at this level or above enclose the posterior's own
_MOST_STRETCH = 3  # where most draws tie, more would send the few others to absurd values


def _of_same_rank(draws: Array, count: int) -> tuple[Array, Array]:
    """For each draw, its rank from 0 to 1, and the place with that rank among `count` sorted others."""
    ranks = np.argsort(np.argsort(draws, axis=0, kind="stable"), axis=0) / max(len(draws) - 1, 1)
    return ranks, np.rint(ranks * (count - 1)).astype(int)


def widened(draws: Array, others: Array) -> Array:
    """Each draw, or the other set's draw of the same rank if that lies further out. Draws are the first axis.

    Where the two medians differ, that alone would leave no draw between them, and every risk there would be a half.
    So the middle draws are first moved towards the median of `others`, the more so the nearer the middle they are.
    Ranks are kept, so quantities that were drawn together stay as related as they were.
    """
    others = others[~np.isnan(others).any(axis=tuple(range(1, others.ndim)))]
    if not len(others):
        return draws
    others = np.sort(others, axis=0)
    ranks, places = _of_same_rank(draws, len(others))
    centre = others[len(others) // 2]
    kept = np.abs(2 * ranks - 1) / _ENCLOSED_FROM
    with np.errstate(invalid="ignore"):
        moved = centre + kept * (draws - centre)
    moved = np.where((kept < 1) & np.isfinite(moved), moved, draws)
    theirs = np.take_along_axis(others, places, axis=0)
    return np.where(np.where(ranks < 0.5, theirs < moved, theirs > moved), theirs, moved)


def stretched(draws: Array, bounds: Bounds, level: float) -> Array:
    """With each half moved out from the median, on a log scale, until the central interval reaches these ends."""
    centre = np.median(draws)
    halves = (draws < centre, draws > centre)
    draws = draws.copy()
    for half, now, wanted in zip(halves, percentile_interval(draws, level), bounds, strict=True):
        if now and wanted and now not in (wanted, centre):
            power = min(np.log(wanted / centre) / np.log(now / centre), _MOST_STRETCH)
            draws[half] = centre * (draws[half] / centre) ** power
    return draws


def widened_rows(draws: Array, others: Array) -> Array:
    """The rows of `draws` followed by `others` that match `widened`, or are next above it. Neither may hold a NaN."""
    own = np.arange(len(draws))
    if not len(others):
        return own
    wanted = widened(draws, others)
    _, places = _of_same_rank(draws, len(others))
    theirs = np.argsort(others, kind="stable")[places]
    both = np.append(draws, others)
    order = np.argsort(both, kind="stable")
    next_up = order[np.searchsorted(both[order], wanted).clip(max=len(both) - 1)]
    return np.select([wanted == draws, wanted == others[theirs]], [own, len(draws) + theirs], next_up)
