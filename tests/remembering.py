"""Many tests consult the same few stocks, so the production model's searches are made once for each input.

A search draws no random numbers, and its whole input is the key. Any change to the data is a new search.
"""

import hashlib
import pickle
from functools import wraps


def _remembered(search):
    found = {}

    @wraps(search)
    def once(*arguments, **options):
        key = hashlib.sha256(pickle.dumps((arguments, options))).digest()
        if key not in found:
            found[key] = pickle.dumps(search(*arguments, **options))
        return pickle.loads(found[key])

    return once


def save_time():
    """The tests use every core already, so no command takes a spare one."""
    from lrpexpert.common import spare_core

    spare_core.cores = lambda: 1
    _remember_searches()


def _remember_searches():
    from lrpexpert.analyses.production import start
    from lrpexpert.estimators.production.aspic import Problem

    Problem.solve = _remembered(Problem.solve)
    start.lower_start = _remembered(start.lower_start)
    start.fit_production = _remembered(start.fit_production)
