"""`lrpexpert verify` and `lrpexpert diff`."""

from pathlib import Path
from typing import Annotated

import typer

from lrpexpert.cli.reporting import RecordFile
from lrpexpert.common.text import fill, printable

_MOST_DIFFERENCES = 8
_MOST_FOR_A_CORRECTION = 4


def _say(text: str, first: str = "", rest: str = "") -> None:
    print(fill(printable(text), first, rest))


def verify(
    path: RecordFile,
    every: Annotated[bool, typer.Option("--all", help="List every difference, and not only the first few.")] = False,
) -> None:
    """Replay a record and check that it comes out the same.

    Only the record is needed. It also says whether the record has been edited, and whether the program, the rules
    or the source files have changed since. For a record of an earlier release, it shows what has been corrected
    since. The exit status is 1 if anything else differs.

    \b
    Example: lrpexpert verify results/north_sea_cod.json
    """
    from lrpexpert.audit.verify import verify as check

    verification = check(path)
    _say(verification.verdict())
    _list(verification.differences, _MOST_DIFFERENCES, every)
    for reason, differences in verification.corrected.items():
        print()
        _say(f"Corrected since: {reason}")
        _list(differences, _MOST_FOR_A_CORRECTION, every)
    print()
    for topic, finding in verification.findings.items():
        _say(finding, f"{topic + ':':<14}", " " * 14)
    raise typer.Exit(1 if verification.differences else 0)


def _list(sentences: list[str], most: int, every: bool) -> None:
    shown = sentences if every else sentences[:most]
    for sentence in shown:
        _say(sentence, "  - ", "    ")
    if len(shown) < len(sentences):
        _say(f"and {len(sentences) - len(shown)} more (--all lists them).", "    ")


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD.json", help="The earlier record.")],
    new: Annotated[Path, typer.Argument(metavar="NEW.json", help="The later record.")],
) -> None:
    """Show why the limits moved between two records.

    It gives the old and new limits, the step where the paths part, and what changed in the data, answers,
    settings and rules.

    \b
    Example: lrpexpert diff 2023/cod.json 2024/cod.json
    """
    from lrpexpert.audit.diff import diff as compare
    from lrpexpert.record.consultation import open_record

    before = open_record(old)
    after = open_record(new)
    for side, path, opened in (("Old: ", old, before), ("New: ", new, after)):
        made = opened.record.provenance.created[:10]
        if opened.edited:
            made += ", EDITED since"
        _say(f"{opened.record.stock.name} ({path}, made {made})", side, " " * 5)
    changes = compare(before.record, after.record)
    for heading, lines in changes.items():
        if lines:
            print(f"\n{heading}")
        for line in lines:
            _say(line, "  ", "    ")
    unchanged = [heading.lower() for heading, lines in changes.items() if not lines]
    if unchanged:
        print()
        _say(f"No change in: {', '.join(unchanged)}.")
