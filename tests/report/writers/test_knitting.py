"""The Markdown, knitted by bookdown as a child of a document in another folder."""

import shutil
import subprocess

import docx
import lxml.html
import pytest

from lrpexpert.report.formats import Style, render_record
from tests.report.reading import tiny_pictures
from tests.report.shipped import consulted

CHAPTER = """---
title: Advice
---

See Figure \\@ref(fig:cod-north-sea-year-classes-1963-1999-overview).

```{r, child = c("../results/north_sea_cod.md", "../results/simulated_age_based.md")}
```
"""
KNIT = "for (format in c('word', 'html')) rmarkdown::render('advice.Rmd', paste0('bookdown::', format, '_document2'))"


def has_bookdown():
    if not (shutil.which("Rscript") and shutil.which("pandoc")):
        return False
    asked = ["Rscript", "-e", "quit(status = !nzchar(system.file(package = 'bookdown')))"]
    return subprocess.run(asked, capture_output=True, check=False).returncode == 0


@tiny_pictures()
def test_two_sections_knit_with_their_figures_and_numbered_captions(tmp_path):
    if not has_bookdown():
        pytest.skip("R, bookdown or pandoc is not installed")
    book = tmp_path / "book"
    for folder in (book, tmp_path / "results"):
        folder.mkdir()
    for name in ("north_sea_cod", "simulated_age_based"):
        made = render_record(consulted(name), name, ["md"], Style(section_only=True))
        (tmp_path / "results" / f"{name}.md").write_bytes(made[f"{name}.md"])
    (book / "advice.Rmd").write_text(CHAPTER, encoding="utf-8")
    knitted = subprocess.run(["Rscript", "-e", KNIT], cwd=book, capture_output=True, text=True, check=False)
    assert knitted.returncode == 0, knitted.stderr
    word = docx.Document(book / "advice.docx")
    page = lxml.html.parse(book / "advice.html").getroot()
    assert len(word.inline_shapes) == len(page.xpath("//img[starts-with(@src, 'data:image/png')]")) == 2
    for text in (" ".join(paragraph.text for paragraph in word.paragraphs), page.body.text_content()):
        text = " ".join(text.split())
        for caption in ("See Figure 1.1.", "Table 1.1: Status", "Table 2.1: Status", "Figure 1.1:", "Figure 2.1:"):
            assert caption in text
        assert "#fig" not in text and "#tab" not in text
