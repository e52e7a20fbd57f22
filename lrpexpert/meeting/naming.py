"""The series or the rule set that a room means by a name."""

from lrpexpert.common.errors import InputError
from lrpexpert.common.text import listing
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.stock.model import Stock


def rule_set_named(typed: str) -> str | None:
    """By its own name, or by the label that the screens give it."""
    words = " ".join(typed.lower().replace("_", " ").split()).removesuffix("-like")
    for name in RULE_SETS:
        if words == name.replace("_", " "):
            return name
    if words.replace(" ", "").isalpha():  # anything with a figure in it is a value, and needs no other rules read
        return next((name for name in RULE_SETS if words == rule_set(name).base.label.lower()), None)
    return None


def index_named(typed: str, stock: Stock, wanted: str = "a year or an index") -> str:
    """Any part of its name will do, if only one index has it."""
    names = [index.name for index in stock.indices]
    words = [word for word in typed.casefold().split() if word not in ("the", "index")]
    matches = [name for name in names if name.casefold() == typed.casefold()]
    if not matches:
        matches = [name for name in names if _has_all(name, words)]
    if len(matches) > 1:
        raise InputError(f"'{typed}' could be several indices.", f"The indices are {listing(matches)}.")
    if not matches:
        known = f"The indices are {listing(names)}." if names else "This stock has none."
        raise InputError(f"'{typed}' is not {wanted}.", known)
    return matches[0]


def _has_all(name: str, words: list[str]) -> bool:
    return all(word in name.casefold() for word in words)


def series_named(typed: str, stock: Stock) -> str:
    """'ssb', or the whole name of an index."""
    if typed.casefold() != "ssb":
        return index_named(typed, stock, "SSB or an index")
    if stock.ssb is None:
        raise InputError("This stock has no SSB.")
    return "ssb"
