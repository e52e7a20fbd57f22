"""The options of an import as the stock file keeps them, so that next year's source can be read in the same way."""

from typing import Any

from pydantic import TypeAdapter

from lrpexpert.importing.draft import UNITS, Options

# The stock file has keys of its own for what these say, and the analyst may since have corrected those.
_SAID_ELSEWHERE = {"name", "metadata", "recruits_by", "recruit_age", "plus_group", "fbar_ages"}
_SAID_ELSEWHERE |= {option for option, _ in UNITS.values()}
_ADAPTER = TypeAdapter(Options)


def as_keys(options: Options) -> dict[str, Any]:
    keys = _ADAPTER.dump_python(options, exclude=_SAID_ELSEWHERE, exclude_defaults=True)
    return {name: value for name, value in keys.items() if value != {}}


def from_keys(keys: dict[str, Any]) -> Options:
    """Raises pydantic's ValidationError if a value does not fit."""
    return _ADAPTER.validate_python(keys)
