"""Remake what the manual takes from the program: python -m tests.docs.generate"""

import shutil
import tempfile
from pathlib import Path

from lrpexpert import consult, load_stock
from lrpexpert.analyses.catalogue import CATALOGUE
from lrpexpert.engine.chart import chart_rows, mermaid
from lrpexpert.engine.describe import describe
from lrpexpert.engine.facts import Facts
from lrpexpert.engine.loading import load_rules
from lrpexpert.report.formats import render_record
from tests.support import ROOT, STOCKS, lrpexpert

DOCS = ROOT / "docs"
REPLIES = [
    "why",
    "",
    "no",
    "B50 moves too much between the curves.",
    "note The chair asked to see the other outcome.",
    "back",
    "what if",
    "y",
    "b_lim",
    "80000",
    "",
    "Rounded for the advice.",
    "",
    "",
]
TRANSCRIPT = "$ lrpexpert ask north_sea_cod.yaml\n"


def rules_page():
    base = load_rules().base
    return f"""# The rules

<!-- Generated from rules/ by `python -m tests.docs.generate`. -->

{base.note}
Each citation gives its basis: *stated* in the source, *reconstructed* from its prose, or a *project default* where it
leaves the matter to judgement. Every threshold of evidence is a project default.

F_lim and B_lim are sought separately. Each takes the first method on its path that applies, and a later branch never
replaces it. A method that has no result is passed over. In the chart, a rule for a limit that is set is skipped,
and a dotted arrow is followed while the other limit is still sought.

```mermaid
{mermaid(chart_rows(base, Facts(base.defaults())))}
```

{describe(base)}
"""


def facts_page():
    page = [
        "# Facts and quantities\n\n<!-- Generated from the analyses by `python -m tests.docs.generate`. -->\n\n"
        "What each analysis offers to [your own rules](overlays.md). A question or a caution can test a *fact*,\n"
        "and quote it in text. A method of the same measure can make a *quantity* into a limit. A fact that does\n"
        "not exist for a stock meets no test.\n"
    ]
    for name, analysis in CATALOGUE.items():
        page += [
            f"## `{name}`\n\n{analysis.about}.\n",
            "| Name | Is a | Meaning | Unit | Measure |\n|---|---|---|---|---|",
        ]
        offered = {"fact": analysis.facts, "quantity": analysis.quantities}
        for key, fact in {**analysis.facts, **analysis.quantities}.items():
            kinds = ", ".join(kind for kind, names in offered.items() if key in names)
            measure = " or ".join(f"`{it}`" for it in (fact.measure, fact.or_measure) if it)
            page.append(f"| `{name}.{key}` | {kinds} | {fact.meaning} | {fact.unit or ''} | {measure} |")
        page.append("")
    return "\n".join(page)


def meeting_page():
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(STOCKS, Path(scratch) / "stocks")
        screen = lrpexpert("ask", "north_sea_cod.yaml", input="\n".join([*REPLIES, ""]), cwd=folder).stdout
    prose = (DOCS / "meeting.md").read_text(encoding="utf-8").partition(TRANSCRIPT)[0]
    return prose + TRANSCRIPT + "".join(f"{line.rstrip()}\n" for line in screen.splitlines()) + "```\n"


PAGES = {"rules.md": rules_page, "facts.md": facts_page, "meeting.md": meeting_page}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (DOCS / name).write_text(page(), encoding="utf-8", newline="\n")
    files = render_record(consult(load_stock(STOCKS / "north_sea_cod.yaml")), "cod", ["md"])
    (DOCS / "images" / "north_sea_cod.png").write_bytes(
        next(files[name] for name in files if name.endswith("stock_recruit.png"))
    )
