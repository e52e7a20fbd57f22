"""What `rules show` prints."""

from collections.abc import Iterable, Mapping
from itertools import groupby

from lrpexpert.common.errors import InputError, suggest
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.describe import Item, describe
from lrpexpert.report.writers.screen_layout import heading, marked, wrap


def chosen_items(base: RuleBase, wanted: Mapping[str | None, str]) -> list[Item]:
    """`wanted` maps a kind to an id; None is any kind. A rule comes with its questions."""
    items = list(describe(base))
    chosen = [] if wanted else items
    for kind, name in wanted.items():
        by_name: dict[str, list[Item]] = {}
        for item in items:
            if kind in (None, "branch") and item.branch is not None:
                by_name.setdefault(str(item.branch), []).append(item)
            if kind in (None, item.kind):
                asked = base.questions_of(base.rules[item.id]) if item.kind == "rule" else []
                questions = [other for other in items if other.kind == "question" and other.id in asked]
                by_name.setdefault(item.id, []).extend([item, *questions])
        if name not in by_name:
            mend = suggest(name, by_name, None if kind == "branch" else "'lrpexpert rules show' lists them all.")
            raise InputError(f"The rules have no {kind or 'branch or id'} '{name}'.", mend)
        chosen += by_name[name]
    return [item for item in items if item in chosen]


def print_items(items: Iterable[Item]) -> None:
    for title, inside in groupby(items, lambda item: item.heading):
        print(heading(title))
        for item in inside:
            if item.kind != "reference":
                print(marked(wrap(f"{item.kind.capitalize()} {item.id}"), "strong"))
            print(wrap(item.text.replace("`", ""), "    "))
            for point in item.points:
                print(wrap(point.replace("`", ""), "    - "))
