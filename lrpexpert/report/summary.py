"""One summary of a batch: every stock's limits, linked to its report, and the stocks that failed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath, PureWindowsPath
from typing import get_args

from lrpexpert.common.text import counted, listing, number, sentence_case, show
from lrpexpert.record import Limit, Record
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name
from lrpexpert.record.reasoning import Status
from lrpexpert.report.document import Bullets, Document, Text, styled, typeset, verbatim
from lrpexpert.report.standing import Stands, stands, zones_of
from lrpexpert.report.wording import B_FIRST, NOTHING, as_decided, status_words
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
    b: Stands | None = None
    f: Stands | None = None
    zone: str = ""
    caveat: str = ""  # of its rule set
    page: Document | None = None  # its section, where the batch is one document


def entry_of(record: Record, file: PurePath, page: Document | None = None) -> SummaryEntry:
    zones = [zone.name.removesuffix(" Zone").removeprefix("Zone of ") for zone in zones_of(record)]
    zone = listing(zones, "or") if len(zones) <= 2 else "Above B_lim"
    state = stands(record, "b_lim"), stands(record, "f_lim"), zone, record.rule_set.caveat
    return SummaryEntry(
        file.stem, str(file), record.stock.name, record.limits, len(record.cautions), None, *state, page
    )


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


def document(entries: Sequence[SummaryEntry], suffix: str | None) -> Document:
    """With a `suffix`, each name links to the stock's own report in that format. Without, its section follows."""
    done = [(entry, entry.limits) for entry in entries if entry.limits]
    failed = [entry for entry in entries if not entry.limits]
    page = Document(typeset("Limit reference points: summary of stocks"))
    sentences = [f"Results for {len(done)} of {counted(len(entries), 'stock')}."]
    for key, name in LIMIT_NAMES.items() if done else ():
        counts = Counter("adopted" if limits[key].adopted else limits[key].status for _, limits in done)
        tally = [f"{counts[it]} {status_words(it)}" for it in ("adopted", *get_args(Status)) if counts[it]]
        sentences.append(f"{name}: {listing(tally)}.")
    page.say(" ".join([*sentences, *dict.fromkeys(entry.caveat for entry in entries if entry.caveat)]))
    if failed:
        page.heading(1, "Stocks that failed")
        page.add(Bullets([_failure(entry) for entry in failed]))
    if done:
        page.heading(1, "Overview")
        _add_overview(page, done, suffix)
    for entry, _ in done:
        if entry.page:
            page.include(entry.page)
    return page


def _add_overview(page: Document, done: list[tuple[SummaryEntry, dict[str, Limit]]], suffix: str | None) -> None:
    caption = "The limits in force, and the latest stock over each. Values in different measures cannot be compared."
    rows = [
        [
            _link(entry, suffix),
            *(_limit(key, limits[key], in_full=bool(suffix)) for key in B_FIRST),
            *(typeset(number(it.ratio) if it else NOTHING) for it in (entry.b, entry.f)),
            typeset(entry.zone or NOTHING),
        ]
        for entry, limits in done
    ]
    header = ["Stock", "B_lim", "F_lim", "B/B_lim", "F/F_lim", "Zone"]
    page.table(caption, header, rows, [False, False, False, True, True, False])
    if any(entry.b or entry.f for entry, _ in done):
        from lrpexpert.report.plots import stocks_chart  # matplotlib, which a summary in CSV does not need

        parts = stocks_chart.draw([(entry.name or entry.stem, entry.b, entry.f) for entry, _ in done])
        page.picture("stocks", stocks_chart.CAPTION, *parts)


def _failure(entry: SummaryEntry) -> Text:
    file, error = _file(entry), _error(entry) or "no result."
    return styled(verbatim(file), "bold") + verbatim(error[len(file) :] if error.startswith(file) else f": {error}")


def _link(entry: SummaryEntry, suffix: str | None) -> Text:
    link = suffix and f"{entry.stem}.{suffix}"
    return tuple(replace(span, link=link) for span in verbatim(entry.name or entry.stem))


def _limit(key: str, limit: Limit, in_full: bool) -> Text:
    if limit.adopted is None:
        return _by_rules(key, limit, in_full)
    adopted = typeset(f"{as_decided(limit.adopted)} (adopted)")
    return adopted + typeset(". By the rules: ") + _by_rules(key, limit, in_full) if in_full else adopted


def _by_rules(key: str, limit: Limit, in_full: bool) -> Text:
    method = f"; {limit.method_title}" if in_full and limit.method_title else ""
    if limit.value is None:
        return typeset(sentence_case(status_words(limit.status)) + method)
    asides = {
        limit_name(key, limit): limit_name(key, limit) != LIMIT_NAMES[key],
        limit.measure or "": key == "b_lim" and limit.measure != "spawning stock biomass",
        "provisional": limit.status == "provisional",
        "poorly known": limit.poorly_known,
    }
    aside = ", ".join(words for words, applies in asides.items() if applies and words)
    return typeset(f"{show(limit.value, limit.unit)}{f' ({aside})' if aside else ''}{method}")
