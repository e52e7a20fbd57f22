"""The sentences of the section: the shipped ones, with any that an editor has changed."""

import re
from functools import cache
from pathlib import Path

from lrpexpert.common.errors import suggest
from lrpexpert.common.files import shipped
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import MAX_BYTES, Schema, YamlFile, parse_yaml
from lrpexpert.report.typesetting import Text, typeset

_NAME = re.compile(r"\{([^{}]*)\}")


class Wording(Schema):
    sentences: dict[str, str | None] = {}
    methods: dict[str, str | None] = {}
    assumptions: dict[str, str | None] = {}
    caveats: dict[str, str | None] = {}

    def say(self, sentence: str, /, **values: str | Text) -> Text:
        return filled(self.sentences[sentence], **values)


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
        if name not in ours.sentences:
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
    allowed = []
    if part == "caveats":
        allowed = ["text"]
    elif part == "sentences":
        allowed = _NAME.findall(shipped_wording().sentences[name] or "")
    unknown = set(_NAME.findall(template or "")) - set(allowed)
    if not unknown:
        return
    mend = "Remove the braces."
    if allowed:
        in_braces = [f"{{{value}}}" for value in allowed]
        mend = f"It can use {listing(in_braces)}."
    raise document.error((part, name), f"'{name}' cannot use {{{min(unknown)}}}.", mend)
