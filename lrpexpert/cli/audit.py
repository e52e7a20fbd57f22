"""`lrpexpert verify` and `lrpexpert diff`."""

from pathlib import Path
from typing import Annotated

import typer

from lrpexpert.cli.reporting import RecordFile
from lrpexpert.common.text import fill, percent, printable

_MOST_DIFFERENCES = 8


def _say(text: str, first: str = "", rest: str = "") -> None:
    print(fill(printable(text), first, rest))


def verify(path: RecordFile) -> None:
    """Replay a record and check that it comes out the same.

    Only the record is needed. It also says whether the record has been edited, and whether the program, the rules
    or the source files have changed since. The exit status is 1 if the results differ.

    \b
    Example: lrpexpert verify results/north_sea_cod.json
    """
    from lrpexpert.audit.mismatches import TOLERANCE
    from lrpexpert.audit.verify import verify as check

    found = check(path)
    record, differences = found.record, found.differences
    tolerance = f"numbers to within {percent(TOLERANCE)}"
    if differences:
        _say(f"NOT VERIFIED: {record.stock.name}. The replay differs from the record ({tolerance}).")
    else:
        same = f"Every step, both limits and every table come out the same ({tolerance})."
        _say(f"Verified: {record.stock.name}. {same}")
    for line in differences[:_MOST_DIFFERENCES]:
        _say(line, "  - ", "    ")
    if more := differences[_MOST_DIFFERENCES:]:
        _say(f"and {len(more)} more.", "    ")
    print()
    for topic, finding in found.findings.items():
        _say(finding, f"{topic + ':':<14}", " " * 14)
    raise typer.Exit(1 if differences else 0)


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

    before, after = open_record(old), open_record(new)
    for side, path, (record, edited, _) in (("Old: ", old, before), ("New: ", new, after)):
        made = record.provenance.created[:10]
        if edited:
            made += ", EDITED since"
        _say(f"{record.stock.name} ({path}, made {made})", side, " " * 5)
    changes = compare(before.record, after.record)
    for heading, lines in changes.items():
        if lines:
            print(f"\n{heading}")
        for line in lines:
            _say(line, "  ", "    ")
    if same := [heading.lower() for heading, lines in changes.items() if not lines]:
        print()
        _say(f"No change in: {', '.join(same)}.")
