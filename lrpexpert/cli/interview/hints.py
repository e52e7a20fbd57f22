"""The nearest command to a reply that was not understood, for the things that a room says."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.loading import RULE_SETS
from lrpexpert.meeting.adopting import limit_and_rest
from lrpexpert.meeting.changes import read_change
from lrpexpert.stock.model import Stock


def nearest_command(reply: str, commands: Iterable[str], stock: Stock, base: RuleBase) -> str | None:
    text = " ".join(reply.lower().rstrip("?.!").split())
    if read_change(reply):
        return f"try {reply}"
    key, _ = limit_and_rest(text)
    if key and " " in text:
        return f"adopt {reply}"
    if re.search(r"\b(tac|quota|catch|catches)\b", text):
        return "catch"
    meant = _about_years(text) or _about_names(text, stock, base)
    if meant:
        return meant
    if re.search(r"last (year|time)|previous|where (are|is|do)|zone|stand", text):
        return "status"
    if re.search(r"\bundo\b|go back", text):
        return "back"
    first, _, rest = text.partition(" ")
    near = get_close_matches(text, commands, 1) or get_close_matches(first, commands, 1)
    if near and near[0] in ("try", "keep", "note"):
        return f"{near[0]} {rest}".strip()
    return near[0] if near else None


def _about_years(text: str) -> str | None:
    years = re.findall(r"\b(?:19|20)\d\d\b", text)
    leaves_out = re.search(r"drop|leave out|without|remove|exclude|omit", text)
    is_a_range = re.search(r"\d ?(-|–|to|through|until) ?\d|between", text)
    if len(years) > 1 and leaves_out and not is_a_range:
        return f"try without {', '.join(years)}"
    if len(years) > 1:
        return f"try {'without' if leaves_out else 'years'} {years[0]}-{years[1]}"
    if not years:
        return None
    if re.search(r"before|prior|pre-" if leaves_out else r"from|since|start", text):
        return f"try years {years[0]}-"
    if re.search(r"after" if leaves_out else r"until|up to|end", text):
        return f"try years -{years[0]}"
    return f"try without {years[0]}" if leaves_out else None


def _about_names(text: str, stock: Stock, base: RuleBase) -> str | None:
    words = set(re.findall(r"\w{3,}", text)) - {"the", "survey", "index", "out"}
    for index in stock.indices:
        stems = {word[:5] for word in re.findall(r"\w{3,}", index.name.lower())}
        if any(word[:5] in stems for word in words):
            return f"try without {index.name}"
    for name in ("sr_model", "production_model"):
        for choice in base.settings[name].choices if name in base.settings else []:
            if choice.split("_")[0] in words:
                return f"try {name}={choice}"
    return next((f"try rules {name}" for name in RULE_SETS if name in words), None)
