"""Showing and saving the result of `estimate`, `project`, `risk` and `simulate`, and progress for long work."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from lrpexpert.cli.common import report_formats
from lrpexpert.cli.streams import show_if_possible
from lrpexpert.common.output_folder import OutputFolder
from lrpexpert.common.text import listing, printable

if TYPE_CHECKING:
    from lrpexpert.consultation.deciding import Consultation
    from lrpexpert.record import Section


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """Gives `update(done, total)`. The bar is drawn on standard error, and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


class Output:
    """Made before the work, so that wrong usage, or a folder that cannot be written, is told at once."""

    def __init__(self, as_json: bool, out: Path | None, formats: str | None, force: bool) -> None:
        self.as_json = as_json
        self.formats = report_formats(formats, out)
        self.folder = None if out is None else OutputFolder(out, force)
        if self.folder:
            self.folder.check()


def emit(section: "Section", consultation: "Consultation", output: Output) -> None:
    from lrpexpert.report.formats import render_section
    from lrpexpert.report.writers import terminal
    from lrpexpert.report.writers.screen_layout import wrap
    from lrpexpert.running.provenance import provenance

    name = consultation.stock.name
    content = {"format": 1, "stock": {"name": name}, "id": section.id, **section.values}
    content |= section.model_dump(mode="json", include={"paragraphs", "tables"})
    content["provenance"] = provenance(consultation, []).model_dump(mode="json", exclude={"record_sha256", "studies"})
    as_text = json.dumps(content, allow_nan=False)
    shown = as_text if output.as_json else "\n".join([wrap(name), *terminal.section_lines(section)])
    if output.folder is None:
        print(shown, flush=True)
        return
    stem = f"{Path(consultation.stock.path or name).stem}_{section.id}"
    indices = [index.name for index in consultation.stock.indices]
    try:
        files = {f"{stem}.json": f"{as_text}\n".encode()} | render_section(section, name, stem, output.formats, indices)
        written = output.folder.write(files)
    finally:
        show_if_possible(shown)  # after the files, and even if they failed: either may be all that is left
    say_written(written, output.folder.folder)


def say_written(paths: list[Path], folder: Path) -> None:
    names = set()
    for path in paths:
        first = path.relative_to(folder).parts[0]
        names.add(first if path.parent == folder else f"{first}/")
    what = listing(sorted(names)) if len(names) <= 8 else f"{len(paths)} files"
    print(printable(f"\nWrote {what} in {folder}"), file=sys.stderr)
