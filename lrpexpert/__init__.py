"""Limit reference points for fish stocks, by the rules of NAFO 2004.

``consult(load_stock(path))`` returns a record. These two functions, ``LrpError``, the types in
``lrpexpert.record`` and the names in ``lrpexpert.estimators`` are public. The rest is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lrpexpert.common.errors import LrpError
from lrpexpert.common.version import __version__

if TYPE_CHECKING:
    from lrpexpert.record import Record
    from lrpexpert.running.consult import consult
    from lrpexpert.stock.load import load_stock

__all__ = ["LrpError", "Record", "__version__", "consult", "load_stock"]

# Imported on first use, so that `lrpexpert --help` does not wait for NumPy.
_HOMES = {"consult": "running.consult", "load_stock": "stock.load", "Record": "record"}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"lrpexpert.{_HOMES[name]}"), name)
    if name in ("estimators", "record"):
        return import_module(f"lrpexpert.{name}")
    raise AttributeError(f"module 'lrpexpert' has no attribute {name!r}")
