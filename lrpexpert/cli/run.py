"""`lrpexpert run`: stock files in, limits and reasoning out."""

import sys
from collections.abc import Callable
from contextlib import closing, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpexpert.cli import common
from lrpexpert.cli.sections import progress, say_written
from lrpexpert.cli.streams import show_if_possible
from lrpexpert.common.errors import InputError, LrpError, suggest
from lrpexpert.common.output_folder import OutputFolder
from lrpexpert.common.text import printable

if TYPE_CHECKING:
    from lrpexpert.record import Record
    from lrpexpert.report.formats import Style
    from lrpexpert.report.summary import SummaryEntry

_LINES_TO_SAY_WRITTEN = 3  # a blank one, and a list of files that may run on to a second

Jobs = Annotated[int, typer.Option("--jobs", min=1, metavar="N", help="Run this many stocks at once.")]
Sensitivity = Annotated[
    bool, typer.Option("--sensitivity", help="Also test other answers, shorter series and other error models.")
]
Include = Annotated[
    str, typer.Option("--include", metavar="LIST", help="Studies to add: any of compare,project,risk,simulate.")
]
Brief = Annotated[bool, typer.Option("--brief", help="Show only the limits, the status and the cautions.")]
Strict = Annotated[
    bool, typer.Option("--strict", help="Exit with 3 if a limit is provisional, method-only or needs an answer.")
]


@dataclass(frozen=True)
class _Done:
    entry: "SummaryEntry"
    shown: str | None
    files: dict[str, bytes]
    record_hash: str


@dataclass(frozen=True)
class _Job:
    """What is done to each stock. It may run in another process, so it gives back text and bytes."""

    rules: list[str] | None
    settings: dict[str, str]
    sensitivity: bool
    include: list[str]
    as_json: bool
    alone: bool
    brief: bool
    formats: tuple[str, ...] | None  # None when nothing is written
    style: "Style"

    def __call__(self, file: Path) -> _Done:
        from lrpexpert.report.formats import DOCUMENTS, compose_record, has_figures, render_record
        from lrpexpert.report.summary import entry_of
        from lrpexpert.running.consult import consult
        from lrpexpert.stock.load import load_stock

        record = consult(
            load_stock(file),
            rules=self.rules,
            settings=self.settings,
            sensitivity=self.sensitivity,
            include=self.include,
        )
        stored = record.to_json() if self.as_json or self.formats is not None else None
        files = {}
        page = None
        formats = self.formats
        if formats is not None:
            if self.style.section_only and not self.alone and has_figures(formats):
                page = compose_record(record, self.style)  # the batch is one document
                formats = tuple(name for name in formats if name not in DOCUMENTS)
            files[f"{file.stem}.json"] = f"{stored}\n".encode()
            files |= render_record(record, file.stem, formats, self.style)
        shown = None
        if self.as_json:
            shown = stored
        elif self.alone:
            shown = self._text(record)
        return _Done(entry_of(record, file, page), shown, files, record.provenance.record_sha256)

    def preparations(self) -> list[Callable[[], None]]:
        """Those of a second process that helps with one stock. A batch shares its work by --jobs."""
        from lrpexpert.report.formats import has_figures, prepare_to_draw

        preparations = []
        if self.alone and self.sensitivity:
            preparations.append(_prepare_for_retrospective)
        if self.alone and has_figures(self.formats or ()):
            preparations.append(prepare_to_draw)
        return preparations

    def _text(self, record: "Record") -> str:
        from lrpexpert.report.writers.brief import brief_text
        from lrpexpert.report.writers.terminal import record_text

        if not self.brief:
            return record_text(record)
        return brief_text(record, lines_after=0 if self.formats is None else _LINES_TO_SAY_WRITTEN)


def _prepare_for_retrospective() -> None:
    import lrpexpert.studies.retrospective  # noqa: F401


def run(
    paths: common.Paths,
    as_json: common.Json = False,
    out: common.Out = None,
    formats: common.Formats = None,
    settings: common.Settings = None,
    rules: common.Rules = None,
    jobs: Jobs = 1,
    sensitivity: Sensitivity = False,
    include: Include = "",
    strict: Strict = False,
    force: common.Force = False,
    brief: Brief = False,
    style: common.Style = common.StyleName.full,
    wording: common.WordingFile = None,
    template: common.Template = None,
) -> None:
    """Choose F_lim and B_lim for each stock, and show the reasoning.

    One stock is shown in full, and several as a table.

    \b
    Example: lrpexpert run examples/north_sea_cod.yaml --out results --format docx
    """
    from lrpexpert.common.second_process import second_process
    from lrpexpert.report.formats import read_style, render_summary

    asked = common.report_formats(formats, out)
    overrides = common.overrides(settings)
    studies = _studies(include)
    if out is None and (style is common.StyleName.section or wording or template):
        raise typer.BadParameter("reports are files, so add --out DIR to say where they go.", param_hint="--style")
    chosen = read_style(style is common.StyleName.section, wording, template)
    if chosen.notice:
        typer.echo(chosen.notice, err=True)
    if not asked and (chosen.section_only or template):
        asked = ("docx",)
    files = common.stock_files(paths)
    folder = None if out is None else OutputFolder(out, force)
    alone = len(files) == 1
    job = _Job(rules, overrides, sensitivity, studies, as_json, alone, brief, asked if folder else None, chosen)
    with second_process(job.preparations()):
        _say_which_have_met(files)
        _check(job, files, folder)
        entries, written = _run_all(job, files, jobs, folder)
    errors = [entry.error for entry in entries if entry.error]
    if folder and len(files) > 1:
        try:
            written += folder.write(render_summary(entries, asked, chosen))
        except InputError as error:
            errors.append(str(error))
    if len(files) > 1 and not as_json:
        show_if_possible(_summary(entries))
    for message in errors:
        common.complain(message)
    if folder and written:
        say_written(written, folder.folder)
    if errors:
        raise typer.Exit(1)
    if strict and not all(map(_is_settled, entries)):
        raise typer.Exit(3)


def _say_which_have_met(files: list[Path]) -> None:
    from lrpexpert.stock.saving import latest_sittings, stem_of_stock

    for latest in latest_sittings(files):
        if latest.stem != stem_of_stock(latest) and latest.with_stem(stem_of_stock(latest)) in files:
            notice = f"{stem_of_stock(latest)} is run as it was before its meeting too. Its decisions are in {latest}."
            typer.echo(printable(notice), err=True)


def _is_settled(entry: "SummaryEntry") -> bool:
    return all(limit.status in ("determined", "undetermined") for limit in (entry.limits or {}).values())


def _studies(include: str) -> list[str]:
    from lrpexpert.studies.catalogue import STUDIES

    names = include.replace(",", " ").split()
    for name in names:
        if name not in STUDIES:
            raise typer.BadParameter(f"'{name}' is not a study. {suggest(name, STUDIES)}", param_hint="--include")
    return names


def _check(job: _Job, files: list[Path], folder: OutputFolder | None) -> None:
    """A fault here is one message, not one a stock."""
    from lrpexpert.consultation.validation import checked_rules, read_overrides

    read_overrides(checked_rules(job.rules).base, job.settings)
    if folder:
        _refuse_shared_stems(files)
        folder.check()


def _refuse_shared_stems(files: list[Path]) -> None:
    seen: dict[str, Path] = {}
    for file in files:
        other = seen.setdefault(file.stem.casefold(), file)
        if other != file:
            raise InputError(f"its results would replace those of {other}.", "Rename one, or run them apart.", file)


def _run_all(
    job: _Job, files: list[Path], jobs: int, folder: OutputFolder | None
) -> tuple[list["SummaryEntry"], list[Path]]:
    from lrpexpert.report.summary import SummaryEntry
    from lrpexpert.running.batch import each_stock

    entries = []
    written = []
    prints_meanwhile = job.alone or (job.as_json and sys.stdout.isatty())
    bar = nullcontext(lambda done, total: None) if prints_meanwhile else progress("Stocks")
    with bar as update, closing(each_stock(job, files, jobs)) as results:
        for file, done in zip(files, results, strict=True):
            try:
                if isinstance(done, LrpError):
                    raise done
                written += _deliver(done, folder)
                entries.append(done.entry)
            except LrpError as error:
                entries.append(SummaryEntry(file.stem, str(file), None, None, 0, str(error)))
            update(len(entries), len(files))
    return entries, written


def _deliver(done: _Done, folder: OutputFolder | None) -> list[Path]:
    """Write one stock's files, and then print it. With a folder to fill, a lost screen does not stop the batch."""
    if folder is None:
        if done.shown:
            print(done.shown, flush=True)
        return []
    try:
        return folder.write(done.files, versions={f"{done.entry.stem}.json": done.record_hash})
    finally:
        if done.shown:
            show_if_possible(done.shown)


def _summary(entries: list["SummaryEntry"]) -> str:
    from lrpexpert.record.consultation import limit_name
    from lrpexpert.report.writers.screen_layout import grid, wrap
    from lrpexpert.report.writers.terminal import in_force, state, tersely

    rows = []
    for entry in entries:
        if not entry.limits:
            rows.append([entry.stem, "", "FAILED", "", ""])
        for position, (key, limit) in enumerate((entry.limits or {}).items()):
            name = "" if position else entry.stem
            cautions = "" if position else str(entry.cautions)
            by_rules = [tersely(state(limit)), limit.method_title or ""]
            if limit.adopted:
                rows.append([name, limit_name(key, limit), in_force(limit), "", cautions])
                rows.append(["", "rules", *by_rules, ""])
            else:
                rows.append([name, limit_name(key, limit), *by_rules, cautions])
    failed = sum(entry.limits is None for entry in entries)
    tally = f"{len(entries) - failed} of {len(entries)} stocks done. The last column counts cautions. "
    caveats = dict.fromkeys(entry.caveat for entry in entries)
    tally += " ".join(["Run a stock alone to see its reasoning.", *caveats]).strip()
    return f"{grid(['Stock', 'Limit', 'Value', 'Method', '!'], rows)}\n\n{wrap(tally)}"
