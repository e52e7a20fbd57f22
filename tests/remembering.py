"""Many tests consult the same few stocks, so the analyses' slowest fits are made once for each input.

The key is the whole input, with the state of any random numbers, so any change is a new fit. Results are kept in a
folder that lasts for one run of the tests, and that its processes share. The installed command makes its own fits.
`PROGRAM` is the same command, with the remembered ones.
"""

import atexit
import hashlib
import os
import pickle
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache, wraps
from importlib import import_module
from pathlib import Path

import typer.main

PROGRAM = (sys.executable, "-P", __file__)
_FOLDER = "LRPEXPERT_TEST_FITS"
_SLOW = {
    "age_based.msy": ["age_msy", "fmsy_and_ssb", "fmsy_many"],
    "age_based.yield_per_recruit": ["f_01", "f_at_ssb_per_recruit", "f_max"],
    "production.aspic": ["fit_production"],
    "production.bootstrap": ["bootstrap_production"],
    "production.lower_start": ["lower_start"],
    "production.state_space": ["fit_state_space"],
    "production.state_space_checks": ["draws_to_judge", "one_step_residuals", "peel"],
    "recruitment.borrowing": ["b50_with_prior"],
    "recruitment.compensation": ["compensation_tests", "autocorrelated_tests"],
    "recruitment.influence": ["fit_quasi"],
    "recruitment.model_average": ["average_curves", "survival_quantile"],
    "recruitment.posterior": ["sample_posterior"],
    "recruitment.stock_recruit": ["fit_curve", "bootstrap_curve", "b50_interval"],
    "survey.replacement": ["fit_replacement", "bootstrap_replacement"],
}

if _FOLDER not in os.environ:
    os.environ[_FOLDER] = tempfile.mkdtemp(prefix="lrpexpert-fits-")
    atexit.register(shutil.rmtree, os.environ[_FOLDER], ignore_errors=True)


def _remembered(fit, folder):
    @wraps(fit)
    def once(*arguments, **options):
        path = folder / hashlib.sha256(pickle.dumps((fit.__name__, arguments, options))).hexdigest()
        streams = [it.bit_generator for it in (*arguments, *options.values()) if hasattr(it, "bit_generator")]
        if not path.exists():
            result = fit(*arguments, **options)
            partial = path.with_suffix(f".{os.getpid()}")
            partial.write_bytes(pickle.dumps((result, [stream.state for stream in streams])))
            with suppress(PermissionError):  # on Windows, where another process is reading the same result
                partial.replace(path)
        result, states = pickle.loads(path.read_bytes())
        for stream, state in zip(streams, states, strict=True):
            stream.state = state
        return result

    return once


def save_time():
    """Call it before any analysis is imported. The tests use every core already, so no command takes a spare one."""
    typer.main.get_command = cache(typer.main.get_command)  # or each command would first declare all the others
    import_module("lrpexpert.common.second_process").cores = lambda: 1
    import_module("lrpexpert.estimators._public")
    for place, names in _SLOW.items():
        module = import_module(f"lrpexpert.estimators.{place}")
        for name in names:
            setattr(module, name, _remembered(getattr(module, name), Path(os.environ[_FOLDER])))


if __name__ == "__main__":
    save_time()
    import_module("lrpexpert.__main__").main()
