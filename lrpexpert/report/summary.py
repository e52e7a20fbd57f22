"""One summary of a batch: every stock's limits, linked to its report, and the stocks that failed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath, PureWindowsPath
from typing import get_args

from lrpexpert.common.text import counted, listing, number, rounded, sentence_case, show
from lrpexpert.record import Limit, Record
from lrpexpert.record.consultation import LIMIT_NAMES, limit_name
from lrpexpert.record.reasoning import Status
from lrpexpert.report.document import Bullets, Document, Paragraph
from lrpexpert.report.in_force import value_text
from lrpexpert.report.status import StockRatio, possible_zones, stock_ratio
from lrpexpert.report.typesetting import Text, styled, typeset, verbatim
from lrpexpert.report.wording import B_FIRST, NOTHING, status_words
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
    b_ratio: StockRatio | None = None
    f_ratio: StockRatio | None = None
    zone: str = ""
    caveat: str = ""  # of its rule set
    page: Document | None = None  # its section, where the batch is one document


def entry_of(record: Record, file: PurePath, page: Document | None = None) -> SummaryEntry:
    return SummaryEntry(
        stem=file.stem,
        file=str(file),
        name=record.stock.name,
        limits=record.limits,
        cautions=len(record.cautions),
        error=None,
        b_ratio=stock_ratio(record, "b_lim"),
        f_ratio=stock_ratio(record, "f_lim"),
        zone=_zone_in_brief(record),
        caveat=record.rule_set.caveat,
        page=page,
    )


def _zone_in_brief(record: Record) -> str:
    zones = possible_zones(record)
    if len(zones) > 2:
        return "Above B_lim"
    names = [zone.name.removesuffix(" Zone").removeprefix("Zone of ") for zone in zones]
    return listing(names, "or")


def free_stem(entries: Sequence[SummaryEntry]) -> str:
    taken = {entry.stem.casefold() for entry in entries}
    stem = "batch-summary"
    while stem in taken:
        stem += "_"
    return stem


def _file_name(entry: SummaryEntry) -> str:
    return PureWindowsPath(entry.file).name


def _error(entry: SummaryEntry) -> str | None:
    """The message without the stock's folder, which a report never shows."""
    if not entry.error:
        return None
    folder = entry.file.removesuffix(_file_name(entry))
    return entry.error.removeprefix(folder)


def table(entries: Sequence[SummaryEntry]) -> bytes:
    """One row for each limit of each stock, and one for a stock that failed."""
    rows = []
    for entry in entries:
        stock: dict[str, object] = {"stock": entry.name, "file": _file_name(entry), "error": _error(entry)}
        if not entry.limits:
            rows.append(stock)
            continue
        for key, limit in entry.limits.items():
            rows.append({**stock, "limit": key, "cautions": entry.cautions, **csvfiles.limit_cells(limit)})
    header = ["stock", "file", "limit", *csvfiles.LIMIT_COLUMNS, "cautions", "error"]
    return csvfiles.table_by_name([*header, *csvfiles.IN_FORCE_COLUMNS], rows)


def document(entries: Sequence[SummaryEntry], suffix: str | None) -> Document:
    """With a `suffix`, each name links to the stock's report in that format. Without, its section follows."""
    done = [entry for entry in entries if entry.limits]
    failed = [entry for entry in entries if not entry.limits]
    page = Document(typeset("Limit reference points: summary of stocks"))
    sentences = [f"Results for {len(done)} of {counted(len(entries), 'stock')}."]
    if done:
        sentences += [f"{name}: {_tally(done, key)}." for key, name in LIMIT_NAMES.items()]
    page.say(" ".join(sentences))
    _add_caveats(page, done)
    if failed:
        page.heading(1, "Stocks that failed")
        page.add(Bullets([_failure(entry) for entry in failed]))
    if done:
        page.heading(1, "Overview")
        _add_overview(page, done, suffix)
    for entry in done:
        if entry.page:
            page.include(entry.page)
    return page


def _add_caveats(page: Document, done: list[SummaryEntry]) -> None:
    """That of each rule set, after the stocks that it is for."""
    names_by_caveat: dict[str, list[str]] = {}
    for entry in done:
        if entry.caveat:
            names_by_caveat.setdefault(entry.caveat, []).append(entry.name or entry.stem)
    for caveat, names in names_by_caveat.items():
        stocks = "every stock" if len(names) == len(done) else "; ".join(names)
        page.add(Paragraph(verbatim(f"For {stocks}: ") + typeset(caveat)))


def _tally(done: list[SummaryEntry], key: str) -> str:
    """How many stocks have this limit adopted, determined, and so on."""
    counts: Counter[str] = Counter()
    for entry in done:
        assert entry.limits is not None
        limit = entry.limits[key]
        counts["adopted" if limit.adopted else limit.status] += 1
    statuses = [status for status in ("adopted", *get_args(Status)) if counts[status]]
    words = {status: status_words(status) for status in statuses}
    words["determined"] = "estimated with no assumed answer"  # which does not make it well known
    return listing(f"{counts[status]} {words[status]}" for status in statuses)


def _add_overview(page: Document, done: list[SummaryEntry], suffix: str | None) -> None:
    caption = "The limits in force, and the latest stock over each. Values in different measures cannot be compared."
    header = ["Stock", "B_lim", "F_lim", "B/B_lim (year)", "F/F_lim (year)", "Zone"]
    rows = [_overview_row(entry, suffix) for entry in done]
    page.table(caption, header, rows, [False, False, False, True, True, False])
    if any(entry.b_ratio or entry.f_ratio for entry in done):
        from lrpexpert.report.plots import stocks_chart  # matplotlib, which CSV does not need

        stocks = []
        for entry in done:
            stocks.append(stocks_chart.Row(entry.name or entry.stem, entry.b_ratio, entry.f_ratio))
        page.picture("stocks", stocks_chart.CAPTION, *stocks_chart.draw(stocks))


def _overview_row(entry: SummaryEntry, suffix: str | None) -> list[Text]:
    assert entry.limits is not None
    name = verbatim(entry.name or entry.stem)
    if suffix:
        name = tuple(replace(span, link=f"{entry.stem}.{suffix}") for span in name)
    row = [name]
    for key in B_FIRST:
        row.append(_limit_cell(key, entry.limits[key], in_full=bool(suffix)))
    for latest in (entry.b_ratio, entry.f_ratio):
        row.append(typeset(_ratio_cell(latest)))
    row.append(typeset(entry.zone or NOTHING))
    return row


def _ratio_cell(latest: StockRatio | None) -> str:
    if latest is None:
        return NOTHING
    # Two figures, unless they would hide which side of the limit the stock is on.
    figures = 3 if rounded(latest.ratio, 2) == 1 else 2
    ratio = number(latest.ratio, figures)
    return f"{ratio} ({latest.year})" if latest.year else ratio


def _failure(entry: SummaryEntry) -> Text:
    file = _file_name(entry)
    error = _error(entry) or "no result."
    if not error.startswith(file):
        error = f"{file}: {error}"
    return styled(verbatim(file), "bold") + verbatim(error.removeprefix(file))


def _limit_cell(key: str, limit: Limit, in_full: bool) -> Text:
    by_the_rules = _by_the_rules(key, limit)
    if in_full and limit.method_title:
        by_the_rules += f"; {limit.method_title}"
    if not limit.adopted:
        return typeset(by_the_rules)
    cell = typeset(f"{value_text(limit)} (adopted)")
    if in_full:
        cell += typeset(". By the rules: ") + typeset(by_the_rules)
    return cell


def _by_the_rules(key: str, limit: Limit) -> str:
    if limit.value is None:
        return sentence_case(status_words(limit.status))
    remarks = []
    if limit_name(key, limit) != LIMIT_NAMES[key]:
        remarks.append(limit_name(key, limit))
    if key == "b_lim" and limit.measure and limit.measure != "spawning stock biomass":
        remarks.append(limit.measure)
    if limit.status == "provisional":
        remarks.append("provisional")
    if limit.poorly_known:
        remarks.append("poorly known")
    value = show(limit.value, limit.unit)
    if remarks:
        return f"{value} ({', '.join(remarks)})"
    return value
