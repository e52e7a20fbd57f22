"""The sentences of the section: the shipped ones, with any that an editor has changed."""

import re
from functools import cache
from pathlib import Path

from lrpexpert.common.errors import suggest
from lrpexpert.common.files import shipped
from lrpexpert.common.reading import read_bytes
from lrpexpert.common.text import listing
from lrpexpert.common.yamlfile import MAX_BYTES, Schema, YamlFile, parse_yaml
from lrpexpert.report.document import Text, typeset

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
    for at, part in enumerate(_NAME.split(template or "")):
        value = values[part] if at % 2 else part
        text += typeset(value) if isinstance(value, str) else value
    return text


def _read(path: Path) -> tuple[YamlFile, Wording]:
    document = parse_yaml(read_bytes(path, MAX_BYTES), path)
    return document, document.validate(Wording)


@cache
def shipped_wording() -> Wording:
    return _read(shipped("rules") / "wording" / "section.yaml")[1]


def read_wording(path: Path) -> Wording:
    ours = shipped_wording()
    document, theirs = _read(path)
    for name in theirs.sentences.keys() - ours.sentences.keys():
        raise document.error(("sentences", name), f"there is no sentence '{name}'.", suggest(name, ours.sentences))
    for part, templates in theirs:
        for name, template in templates.items():
            allowed = ["text"] if part == "caveats" else []
            if part == "sentences":
                allowed = _NAME.findall(ours.sentences[name] or "")
            for unknown in sorted(set(_NAME.findall(template or "")) - set(allowed)):
                mend = f"It can use {listing(f'{{{it}}}' for it in allowed)}." if allowed else "Remove the braces."
                raise document.error((part, name), f"'{name}' cannot use {{{unknown}}}.", mend)
    return Wording(**{part: getattr(ours, part) | templates for part, templates in theirs})
