"""The sentences of the section: the shipped ones, with any that an editor has changed."""

import re
from functools import cache
from pathlib import Path

from lrpexpert.common.errors import suggest
from lrpexpert.common.files import shipped
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.text import first_few, listing
from lrpexpert.common.yamlfile import MAX_BYTES, Schema, YamlFile, parse_yaml
from lrpexpert.report.typesetting import Text, typeset

_NAME = re.compile(r"\{([^{}]*)\}")

# Sentences of release 1.1.0. A wording file may still hold them, so no new sentence may take one of these names.
_RETIRED = frozenset(
    """
    limit limit_provisional adopted_source rules_would_give rules_interval rules_poorly_known rules_give_none
    no_limit passed_over supplied interval no_interval previous_stands alternatives alternative
    could_adopt point point_from_adopted stock_size fishing in_year at_present ratio_interval risk_below
    risk_above zone_unknown no_state against_alternatives table column_point column_value column_interval
    column_previous column_ratio not_determined
    """.split()  # noqa: SIM905
)
# What a template may use in each part but `sentences`, where it is whatever the shipped one uses.
_NAMES_BY_PART = {
    "limits": ["name", "is", "value", "details", "method", "share", "whole", "year", "b_lim"],
    "rule_sets": ["framework"],
    "zones": ["side", "point", "doubt"],
    "caveats": ["text"],
}


class Wording(Schema):
    sentences: dict[str, str | None] = {}
    rule_sets: dict[str, str | None] = {}
    names: dict[str, str | None] = {}
    limits: dict[str, str | None] = {}
    titles: dict[str, str | None] = {}
    methods: dict[str, str | None] = {}
    zones: dict[str, str | None] = {}
    assumptions: dict[str, str | None] = {}
    caveats: dict[str, str | None] = {}

    def say(self, sentence: str, /, **values: str | Text) -> Text:
        return filled(self.sentences[sentence], **values)

    def is_reworded(self, name: str, part: str = "sentences") -> bool:
        return bool(getattr(self, part).get(name) != getattr(shipped_wording(), part).get(name))

    def notice(self) -> str:
        """For an editor whose file has sentences that the section no longer uses."""
        unused = [f"'{name}'" for name in self.sentences if name in _RETIRED]
        if not unused:
            return ""
        return f"the section no longer uses {first_few(unused, 8)}. 'lrpexpert rules export' gives those that it does."


def names_in(template: str | None) -> list[str]:
    return _NAME.findall(template or "")


def filled(template: str | None, /, **values: str | Text) -> Text:
    """A value that is a string is the program's, and is typeset. Users' text comes ready made."""
    text: Text = ()
    for place, part in enumerate(_NAME.split(template or "")):
        is_a_name = place % 2 == 1
        value = values[part] if is_a_name else part
        if isinstance(value, str):
            value = typeset(value)
        text += value
    return text


def _read(path: Path) -> tuple[YamlFile, Wording]:
    document = parse_yaml(read_bytes(path, MAX_BYTES), path)
    return document, document.validate(Wording)


@cache
def shipped_wording() -> Wording:
    _, wording = _read(shipped("rules") / "wording" / "section.yaml")
    return wording


def read_wording(path: Path) -> Wording:
    ours = shipped_wording()
    document, theirs = _read(path)
    for name in theirs.sentences:
        if name not in ours.sentences and name not in _RETIRED:
            cause = f"there is no sentence '{name}'."
            raise document.error(("sentences", name), cause, suggest(name, ours.sentences))
    merged = {}
    for part, templates in theirs:
        for name, template in templates.items():
            _check_names(document, part, name, template)
        merged[part] = getattr(ours, part) | templates
    return Wording(**merged)


def _check_names(document: YamlFile, part: str, name: str, template: str | None) -> None:
    """Whatever a template has in braces must be something that its sentence is given."""
    allowed = _NAMES_BY_PART.get(part, [])
    if part == "sentences":
        if name in _RETIRED:
            return
        allowed = names_in(shipped_wording().sentences[name])
    unknown = set(names_in(template)) - set(allowed)
    if not unknown:
        return
    mend = "Remove the braces."
    if allowed:
        in_braces = [f"{{{value}}}" for value in allowed]
        mend = f"It can use {listing(in_braces)}."
    raise document.error((part, name), f"'{name}' cannot use {{{min(unknown)}}}.", mend)
