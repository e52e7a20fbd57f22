"""Remake docs/reference from the program: python -m tests.docs.generate"""

import shutil
import tempfile
from itertools import groupby
from pathlib import Path

from lrpexpert.analyses.catalogue import CATALOGUE
from lrpexpert.common.text import fill
from lrpexpert.engine.chart import chart_rows, mermaid
from lrpexpert.engine.describe import describe
from lrpexpert.engine.facts import Facts
from lrpexpert.engine.loading import LAID_OVER, load_rules
from tests.docs import from_code
from tests.rules.made_up import SETS
from tests.support import ROOT, STOCKS, lrpexpert

DOCS = ROOT / "docs"
REPLIES = [
    "show the Ricker",
    "try sr_model=ricker",
    "drop",
    "try without 1996 1997",
    "keep because the ageing of those year classes is in doubt",
    "back",
    "",
    "y",
    "b_lim",
    "80000",
    "",
    "Rounded for the advice.",
    "",
    "",
]
GENERATED = "<!-- Generated from rules/ by `python -m tests.docs.generate`. -->"


def _lead(item):
    if item.kind == "reference":
        return ""
    if item.kind == "rule":
        return f"Rule **{item.id}**. "
    return f"**{item.id}**. "


def as_markdown(items, level=2):
    lines = []
    for heading, inside in groupby(items, lambda item: item.heading):
        lines += [f"{'#' * level} {heading}", ""]
        for item in inside:
            lines.append(fill(_lead(item) + item.text, "- ", "  "))
            lines += [fill(point, "  - ", "    ") for point in item.points]
        lines.append("")
    return "\n".join(lines).rstrip()


def _rules(base, level):
    chart = mermaid(chart_rows(base, Facts(base.defaults())))
    beneath = describe(load_rules(name=LAID_OVER.get(base.name, "nafo_2004")).base)
    shared = set() if base.name == "nafo_2004" else {(it.kind, it.id, it.text) for it in beneath}
    always = () if base.name in LAID_OVER else ("rule",)
    items = [it for it in describe(base) if it.kind in always or (it.kind, it.id, it.text) not in shared]
    return f"```mermaid\n{chart}\n```\n\n{as_markdown([it for it in items if it.kind != 'setting' or shared], level)}"


def rules_page():
    base = load_rules().base
    return f"""# The default rules

{GENERATED}

{base.note}
Each citation gives its basis: *stated* in the source, *reconstructed* from its prose, or a *project default* where it
leaves the matter to judgement. Every threshold of evidence is a project default, and a [setting](settings.md).

F_lim and B_lim are sought separately. Each takes the first method on its path that applies, and a later branch never
replaces it. A method that has no result is passed over. In the chart, a rule for a limit that is set is skipped,
and a dotted arrow is followed while the other limit is still sought.

{_rules(base, 2)}
"""


def other_rules_page():
    page = [
        f"# The other rule sets\n\n{GENERATED}\n\nEach set's chart and rules, with the questions, cautions, "
        "zones and settings in which it differs from\n[the default](rules.md). "
        "Of `with_priors` it lists only what differs from `extended`.\n"
        "`lrpexpert rules show --rules NAME` prints all of it."
    ]
    for name in SETS:
        base = load_rules(name=name).base
        page += [f"## {name}", fill(f"{base.caveat} {base.note}"), _rules(base, 3)]
    return "\n\n".join(page) + "\n"


def settings_page():
    settings = as_markdown(item for item in describe(load_rules().base) if item.kind == "setting")
    return f"""# Settings

{GENERATED}

Change a setting under `settings:` in the stock file, with `--set NAME=VALUE`, or at a meeting with `try NAME=VALUE`.
An overlay can change its default. [The other rule sets](other-rules.md) add a few of their own.

{settings}
"""


def facts_page():
    page = [
        "# Facts and quantities\n\n<!-- Generated from the analyses by `python -m tests.docs.generate`. -->\n\n"
        "What each analysis offers to [your own rules](../choosing.md#your-own-rules).\n"
        "A rule, question or caution can test any of\n"
        "these, and quote it in text. A method can make a *quantity* into a limit. A fact that does\n"
        "not exist for a stock meets no test.\n"
    ]
    for name, analysis in CATALOGUE.items():
        page += [
            f"## `{name}`\n\n{analysis.about}.{f' A rule must give it {analysis.takes}.' if analysis.takes else ''}\n",
            "| Name | Is a | Meaning | Unit | Measure |\n|---|---|---|---|---|",
        ]
        for key, fact in analysis.facts.items():
            kinds = "quantity" if fact.measure else "fact"
            measure = " or ".join(f"`{it}`" for it in (fact.measure, fact.or_measure) if it)
            page.append(f"| `{name}.{key}` | {kinds} | {fact.meaning} | {fact.unit or ''} | {measure} |")
        page.append("")
    return "\n".join(page)


def transcript_page():
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(STOCKS, Path(scratch) / "stocks")
        screen = lrpexpert("ask", "north_sea_cod.yaml", input="\n".join([*REPLIES, ""]), cwd=folder).stdout
    lines = "".join(f"{line.rstrip()}\n" for line in screen.splitlines())
    return f"""# One meeting

<!-- Generated from a run by `python -m tests.docs.generate`. -->

A [meeting](../meeting.md) on North Sea cod tries two changes, takes one back, and adopts a rounded B_lim.

```text
$ lrpexpert ask north_sea_cod.yaml
{lines}```
"""


PAGES = {
    "reference/rules.md": rules_page,
    "reference/other-rules.md": other_rules_page,
    "reference/settings.md": settings_page,
    "reference/facts.md": facts_page,
    "reference/commands.md": from_code.commands_page,
    "reference/stock-file.md": from_code.stock_file_page,
    "reference/rule-file.md": from_code.rule_file_page,
    "reference/record.md": from_code.record_page,
    "reference/python.md": from_code.python_page,
    "reference/methods.md": from_code.methods_page,
    "reference/transcript.md": transcript_page,
}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (DOCS / name).write_text(page(), encoding="utf-8", newline="\n")
    print("tests/docs/pictures.py remakes the pictures.")
