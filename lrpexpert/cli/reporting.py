"""`lrpexpert report`: documents from a saved record."""

from pathlib import Path
from typing import Annotated

import typer

from lrpexpert.cli.common import Force, Formats, Out, Style, StyleName, Template, WordingFile, report_formats
from lrpexpert.common.errors import InputError
from lrpexpert.common.text import printable

RecordFile = Annotated[Path, typer.Argument(metavar="RECORD.json", help="A record, as 'run --out' writes it.")]


def report(
    path: RecordFile,
    formats: Formats = None,
    out: Out = None,
    force: Force = False,
    style: Style = StyleName.full,
    wording: WordingFile = None,
    template: Template = None,
) -> None:
    """Write reports from a saved record.

    Nothing is recalculated. Without --format all four are written, and without --out they go beside the record.

    \b
    Example: lrpexpert report results/north_sea_cod.json --format docx,html
    """
    from lrpexpert.common.output_folder import OutputFolder
    from lrpexpert.common.second_process import second_process
    from lrpexpert.record import Caution
    from lrpexpert.record.consultation import open_record
    from lrpexpert.report.formats import DOCUMENTS, FORMATS, has_figures, prepare_to_draw, read_style, render_record

    out = out or path.parent
    chosen = read_style(style is StyleName.section, wording, template)
    if chosen.notice:
        typer.echo(chosen.notice, err=True)
    asked = report_formats(formats, out) or (DOCUMENTS if chosen.section_only else FORMATS)
    record, edited, _ = open_record(path)
    folder = OutputFolder(out, force)
    folder.check()
    if edited:
        text = "This record was edited after the program wrote it, so its numbers may not be the program's."
        record = record.model_copy(update={"cautions": [Caution(id="edited", text=text, step=0), *record.cautions]})
    several_figures = has_figures(asked) and not chosen.section_only
    try:
        with second_process([prepare_to_draw] if several_figures else []):
            files = render_record(record, path.stem, asked, chosen)
    except InputError as error:
        raise InputError(error.cause, error.mend, path) from None
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        if not edited:
            raise
        cause = "this record was edited after it was written, and can no longer be drawn."
        raise InputError(cause, "Use the record as written, or run the stock again.", path) from error
    if edited:
        warning = f"Warning: {path} was edited after it was written. Check it with 'lrpexpert verify'."
        typer.echo(printable(warning), err=True)
    for written in folder.write(files):
        print(printable(str(written)))
