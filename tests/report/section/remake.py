"""The shipped stocks' sections as text. To remake expected/: python -m tests.report.section.remake"""

import re
from functools import cache
from pathlib import Path

from lrpexpert import consult
from lrpexpert.report.writers import markdown
from tests.consultation.examples import example
from tests.report.shipped import NAMES, consulted, section

EXPECTED = Path(__file__).parent / "expected"
CASES = [
    *NAMES,
    "simulated_production-projected",
    "simulated_no_compensation-extended",
    "simulated_age_based-ices",
    "simulated_age_based-dfo",
    "simulated_age_based-with_priors",
]
CASES.remove("template")


@cache
def record_for(case):
    name, _, variant = case.partition("-")
    if variant == "projected":
        return consult(example(name), settings={"bootstrap_draws": 40, "framework": "nafo_2024"}, include=["project"])
    return consulted(name, variant or "nafo_2004")


def text_for(case):
    """A sentence to a line, so that a change is easy to see."""
    text = markdown.write(section(record_for(case))).decode()
    text = re.sub(r"\(data:image.*", "", text)
    return re.sub(r"(?<=\.) (?=[A-Z(])", "\n", text)


if __name__ == "__main__":
    EXPECTED.mkdir(exist_ok=True)
    for case in CASES:
        (EXPECTED / f"{case}.txt").write_text(text_for(case), encoding="utf-8", newline="\n")
