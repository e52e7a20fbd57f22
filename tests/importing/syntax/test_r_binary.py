"""R's own files, written by R."""

import gzip
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lrpexpert.common.errors import InputError
from lrpexpert.importing import writing
from lrpexpert.importing.syntax.r_binary import parse_r_binary
from lrpexpert.stock import size_limits
from tests.importing.helpers import INVENTED, drafts, needs_r, run_r
from tests.stock.properties import scratch, seeded

# The data come last, and use names that were first met within the code, so any slip in stepping over it shows.
SCRIPT = r"""
deep <- quote(x)
for (level in 1:300) deep <- call("+", deep, level)
cycle <- new.env()
cycle$self <- cycle
delayedAssign("later", stop("never run"), assign.env = cycle)
code <- list(
  compiler::cmpfun(function(real, ...) switch(real, a = sum(...), function(text) text + 1)), stats::lm, stats::optim,
  deep, cycle, sum, `if`, y ~ x, expression(1, a), 1i, as.raw(0:9), new("externalptr"), globalenv(), emptyenv(),
  asNamespace("stats"), (function(...) environment())(1, 2), alist(a = ), methods::getClass("numeric")
)
x <- list(
  code = code, real = c(1.5, NA, -2e300, NaN), whole = c(7L, NA), truth = c(TRUE, NA, FALSE), run = 3:1,
  text = c("a b\n\\\"", "", NA, "Ann\u00e9e", iconv("\u00e9", "UTF-8", "latin1")), deferred = as.character(1999:2000),
  sorted = sort(c(2, 1)), marked = structure(5, self = "x", later = 2)
)
for (version in 2:3) {
  saveRDS(x, sprintf("xdr%d.rds", version), version = version, compress = FALSE)
  saveRDS(x, sprintf("text%d.rds", version), version = version, ascii = TRUE, compress = FALSE)
  saveRDS(x, sprintf("hex%d.rds", version), version = version, ascii = NA, compress = FALSE)
  writeBin(serialize(x, NULL, xdr = FALSE, version = version), sprintf("native%d.rds", version))
  save(list = names(x), envir = list2env(x),
       file = sprintf("space%d.rds", version), version = version, compress = FALSE)
}
"""


@needs_r
def test_data_come_back_from_behind_any_code_in_every_form(tmp_path):
    run_r(SCRIPT, tmp_path)
    files = list(tmp_path.glob("*.rds"))
    assert len(files) == 10
    for file in files:
        top = parse_r_binary(file.read_bytes(), file)
        assert {name: part.items for name, part in top.named() if name != "code"} == {
            "real": [1.5, None, -2e300, None],
            "whole": [7, None],
            "truth": ["TRUE", None, "FALSE"],
            "run": [3, 2, 1],
            "text": ['a b\n\\"', "", None, "Année", "é"],
            "deferred": ["1999", "2000"],
            "sorted": [1, 2],
            "marked": [5],
        }
        assert {name: part.items for name, part in top.part("marked").attributes.items()} == {
            "self": ["x"],
            "later": [2],
        }


@needs_r
def test_a_short_form_cannot_fill_the_memory(tmp_path):
    run_r('saveRDS(1:2000000000, "run.rds")', tmp_path)
    with pytest.raises(InputError, match="20,000,000 cells"):
        drafts(tmp_path / "run.rds")


def test_the_limit_on_what_is_unpacked(monkeypatch):
    monkeypatch.setattr(size_limits, "R_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        drafts(INVENTED / "benchmark.rds")


def unpacked(name):
    return gzip.decompress((INVENTED / name).read_bytes())


def test_a_file_that_is_cut_short_anywhere_is_called_so():
    whole = unpacked("sam_with_function.RData")
    for length in range(30, len(whole), 37):
        with pytest.raises(InputError, match="cut short"):
            parse_r_binary(whole[:length], Path("x"))


@pytest.mark.parametrize("name", ["sam_with_function.RData", "jabba_fit.rds", "two_sexes.rds", "iterations.rds"])
@seeded(25)
@given(data=st.data())
def test_a_changed_byte_never_gives_a_traceback(name, data):
    content = bytearray(unpacked(name))
    for _ in range(3):
        content[data.draw(st.integers(0, len(content) - 1))] = data.draw(st.sampled_from([0, 1, 2, 19, 127, 255]))
    with scratch() as folder:
        (folder / name).write_bytes(content)
        try:
            assert writing.files(drafts(folder / name))
        except InputError as error:
            assert error.file and error.mend
