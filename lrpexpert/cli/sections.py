"""Showing and saving the result of `estimate`, `project`, `risk` and `simulate`, and progress for long work."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from lrpexpert.cli.common import report_formats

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


def emit(
    section: "Section", stock: "Consultation", as_json: bool, out: Path | None, formats: str | None, force: bool
) -> None:
    from lrpexpert.common.files import OutputFolder
    from lrpexpert.consultation.consult import provenance
    from lrpexpert.report import terminal
    from lrpexpert.report.formats import render_section

    asked, name = report_formats(formats, out), stock.stock.name
    content = {"format": 1, "stock": {"name": name}, "id": section.id, **section.values}
    content |= section.model_dump(mode="json", include={"paragraphs", "tables"})
    content["provenance"] = provenance(stock, []).model_dump(mode="json", exclude={"record_sha256", "studies"})
    as_text = json.dumps(content, allow_nan=False)
    print(as_text if as_json else "\n".join([terminal.wrap(name), *terminal.section_lines(section)]), flush=True)
    if out is not None:
        stem = f"{Path(stock.stock.path or name).stem}_{section.id}"
        files = {f"{stem}.json": f"{as_text}\n".encode()} | render_section(section, name, stem, asked)
        say_written(OutputFolder(out, force).write(files), out)


def say_written(paths: list[Path], folder: Path) -> None:
    from lrpexpert.common.text import listing, printable

    names = sorted({path.relative_to(folder).parts[0] + "/" * (path.parent != folder) for path in paths})
    print(
        printable(f"\nWrote {listing(names) if len(names) <= 8 else f'{len(paths)} files'} in {folder}"),
        file=sys.stderr,
    )
