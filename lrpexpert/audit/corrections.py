"""The table of what has been corrected since each release. Its form is described in corrections.yaml."""

from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any

from lrpexpert.audit.differences import Difference
from lrpexpert.common.yamlfile import Schema, parse_yaml
from lrpexpert.record import Record

TABLE = Path(__file__).with_name("corrections.yaml")
_NEAR = 0.05


class Correction(Schema):
    last_release: str
    parts: list[str]
    when: dict[str, str | list[str]] = {}
    within: float | None = None
    reason: str

    def explains(self, difference: Difference) -> bool:
        if self.within is not None and difference.size > self.within:
            return False
        part = difference.part
        return any(fnmatchcase(part, name) or fnmatchcase(part, f"{name}.*") for name in self.parts)

    def applies_to(self, replayed: dict[str, Any]) -> bool:
        return all(_holds(replayed, part, wanted) for part, wanted in self.when.items())


class Corrections(Schema):
    releases: list[str]
    earlier_settings: dict[str, str]
    corrections: list[Correction]


@cache
def table() -> Corrections:
    return parse_yaml(TABLE.read_bytes(), TABLE).validate(Corrections)


def is_earlier_release(version: str) -> bool:
    return version in table().releases


def corrections_for(version: str, again: Record) -> list[Correction]:
    """Those that apply to a record of this release. They go by its replay, which no forger wrote."""
    releases = table().releases
    since = releases[releases.index(version) :]
    replayed = again.to_dict() | {"risks_near_their_level": _risks_near_their_level(again)}
    later = [correction for correction in table().corrections if correction.last_release in since]
    return [correction for correction in later if correction.applies_to(replayed)]


def _risks_near_their_level(again: Record) -> list[float]:
    """Those so near the accepted risk that other draws could put the stock in another zone."""
    by_rules = again.status.values if again.status else {}
    near = []
    for values in (by_rules, by_rules.get("in_force")):
        for key, setting in (("b_lim", "b_risk"), ("f_lim", "f_risk")):
            accepted = again.provenance.settings.get(setting)
            for risk in _values_at({"status": values}, f"status.{key}.probability"):
                if isinstance(accepted, float) and risk is not None and abs(risk - accepted) <= _NEAR:
                    near.append(risk)
    return near


def _holds(replayed: dict[str, Any], part: str, wanted: str | list[str]) -> bool:
    values = [value for value in _values_at(replayed, part) if value not in (None, [], {})]
    if wanted == "present":
        return bool(values)
    if wanted == "absent":
        return not values
    choices = wanted if isinstance(wanted, list) else [wanted]
    return any(str(value) in choices for value in values)


def _values_at(replayed: dict[str, Any], part: str) -> list[Any]:
    values: list[Any] = [replayed]
    for name in part.split("."):
        inside = []
        for value in values:
            inside += [inner for key, inner in _named_items(value) if fnmatchcase(key, name)]
        values = inside
    return values


def _named_items(value: Any) -> list[tuple[str, Any]]:
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, list):
        return [(str(entry.get("id")), entry) for entry in value if isinstance(entry, dict)]
    return []
