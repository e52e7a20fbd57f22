"""Two sets of draws of one quantity, made into a set whose every central interval encloses both of theirs."""

import numpy as np

from lrpexpert.estimators.numerics import Array


def _ranked(draws: Array, others: Array) -> tuple[Array, Array]:
    """For each draw, the row of `others` with the same rank; and whether that lies further from the middle."""
    ranks = np.argsort(np.argsort(draws, axis=0, kind="stable"), axis=0)
    place = np.rint(ranks * (len(others) - 1) / max(len(draws) - 1, 1)).astype(int)
    rows = np.take_along_axis(np.argsort(others, axis=0, kind="stable"), place, axis=0)
    theirs = np.take_along_axis(others, rows, axis=0)
    return rows, np.where(ranks < len(draws) / 2, theirs < draws, theirs > draws)


def widened(draws: Array, others: Array) -> Array:
    """Each draw, or the other set's draw of the same rank if that lies further out. Draws are the first axis.

    Ranks are kept, so quantities that were drawn together stay as related as they were. The chance of being below
    any value becomes that of the less confident set, or a half where the two sets disagree on the side.
    """
    others = others[~np.isnan(others).any(axis=tuple(range(1, others.ndim)))]
    if not len(others):
        return draws
    rows, further = _ranked(draws, others)
    return np.where(further, np.take_along_axis(others, rows, axis=0), draws)


def widened_rows(draws: Array, others: Array) -> Array:
    """Where `widened` takes each draw from, as a row of `draws` followed by `others`. Neither may hold a NaN."""
    if not len(others):
        return np.arange(len(draws))
    rows, further = _ranked(draws, others)
    return np.where(further, len(draws) + rows, np.arange(len(draws)))
