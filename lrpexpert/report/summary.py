"""One summary of a batch: every stock's limits, linked to its report, and the stocks that failed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

from lrpexpert.common.text import listing
from lrpexpert.record import Limit
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.report.document import Bullets, Document, Text, styled, typeset, verbatim
from lrpexpert.report.headline import STATUS, amount, method
from lrpexpert.report.wording import as_decided
from lrpexpert.report.writers import csvfiles


@dataclass(frozen=True)
class SummaryEntry:
    """One stock of a batch. One that failed has an `error` and no `limits`."""

    stem: str
    file: str
    name: str | None
    limits: dict[str, Limit] | None
    cautions: int
    error: str | None


def free_stem(entries: Sequence[SummaryEntry]) -> str:
    taken = {entry.stem.casefold() for entry in entries}
    stem = "batch-summary"
    while stem in taken:
        stem += "_"
    return stem


def _file(entry: SummaryEntry) -> str:
    return PureWindowsPath(entry.file).name


def _error(entry: SummaryEntry) -> str | None:
    """The message without the stock's folder, which a report never shows."""
    folder = entry.file.removesuffix(_file(entry))
    return entry.error.removeprefix(folder) if entry.error else None


def table(entries: Sequence[SummaryEntry]) -> bytes:
    """One row for each limit of each stock, and one for a stock that failed."""
    rows = []
    for entry in entries:
        limits: dict[str, Limit | None] = {**entry.limits} if entry.limits else {"": None}
        cautions = entry.cautions if entry.limits else None
        rows += [
            [
                entry.name,
                _file(entry),
                key,
                *csvfiles.limit_cells(limit),
                cautions,
                _error(entry),
                *csvfiles.in_force_cells(limit),
            ]
            for key, limit in limits.items()
        ]
    return csvfiles.table(
        ("stock", "file", "limit", *csvfiles.LIMIT_COLUMNS, "cautions", "error", *csvfiles.IN_FORCE_COLUMNS), rows
    )


def document(entries: Sequence[SummaryEntry], suffix: str) -> Document:
    done = [(entry, entry.limits) for entry in entries if entry.limits]
    failed = [entry for entry in entries if not entry.limits]
    page = Document(typeset("Limit reference points: summary of stocks"))
    sentences = [f"Results for {len(done)} of {len(entries)} stock file{'' if len(entries) == 1 else 's'}."]
    for key, name in LIMIT_NAMES.items() if done else ():
        counts: Counter[str] = Counter(limits[key].status for _, limits in done)
        tally = listing(f"{counts[status]} {word.lower()}" for status, word in STATUS.items() if counts[status])
        sentences.append(f"{name}: {tally}.")
    page.say(" ".join(sentences))
    if failed:
        page.heading(1, "Stocks that failed")
        page.add(Bullets([_failure(entry) for entry in failed]))
    if done:
        page.heading(1, "Limits")
        caption = "The limits of each stock. Values in different measures cannot be compared between stocks."
        rows = [
            [_link(entry, suffix), *(_limit(limits[key]) for key in LIMIT_NAMES), verbatim(str(entry.cautions))]
            for entry, limits in done
        ]
        page.table(caption, ["Stock", *LIMIT_NAMES.values(), "Cautions"], rows, [False, False, False, True])
    return page


def _failure(entry: SummaryEntry) -> Text:
    file, error = _file(entry), _error(entry) or "no result."
    return styled(verbatim(file), "bold") + verbatim(error[len(file) :] if error.startswith(file) else f": {error}")


def _link(entry: SummaryEntry, suffix: str) -> Text:
    return tuple(replace(span, link=f"{entry.stem}.{suffix}") for span in verbatim(entry.name or entry.stem))


def _limit(limit: Limit) -> Text:
    if limit.adopted is None:
        return _by_rules(limit, leads=True)
    aside = ", ".join(filter(None, [limit.adopted.measure, "adopted"]))
    return (
        styled(typeset(as_decided(limit.adopted)), "bold") + typeset(f" ({aside}). By the rules: ") + _by_rules(limit)
    )


def _by_rules(limit: Limit, leads: bool = False) -> Text:
    if limit.value is None:
        return typeset(STATUS[limit.status] + (f": {method(limit)}" if limit.method else ""))
    aside = ", ".join(
        filter(
            None,
            [
                limit.measure,
                "provisional" if limit.status == "provisional" else None,
                "poorly known" if limit.poorly_known else None,
            ],
        )
    )
    value = styled(typeset(amount(limit)), "bold") if leads else typeset(amount(limit))
    return value + typeset(f"{f' ({aside})' if aside else ''}; {method(limit)}")
