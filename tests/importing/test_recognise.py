"""Files that are recognised but cannot serve, and the limits that every reader keeps."""

import gzip
import lzma
import struct

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.stock import size_limits
from tests.importing.helpers import ASAP, SAG_XML, SAM_PAGE, SUMMARY, drafts, values

RDS = b"X\n" + struct.pack(">3i", 2, 0x40300, 0x20300)
REFUSED = {
    "ASAP input file.*rdat": "# ASAP VERSION 3.0\n# Number of Years\n44\n",
    "text report of ASAP.*rdat": "Age Structured Assessment Program (ASAP) Version 3.0\n",
    "input file of Stock Synthesis.*Report.sso": "#V3.30\n1971 #_StartYr\n",
    "Stock Synthesis, but not.*Report.sso": "#V3.30.21\nComposition_Database\n",
    "CMSY.*--metadata": "Stock,Name,Resilience,r.low,stb.low\na,b,Low,NA,NA\n",
    "PDF": "%PDF-1.4",
    "XML, but not that of ICES": "<?xml version='1.0'?><a><b>1</b></a>",
    "XML entities": "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>",
    "web page with no tables": "<html><body>Hello</body></html>",
    r"R data file.*write\.csv": gzip.compress(RDS + struct.pack(">2id", 14, 1, 5200)),
    "R data file that is damaged": RDS + struct.pack(">2i", 19, 5),
    "'system' is not plain data": 'structure(list(a = system("ls")))',
    "damaged or cut short": gzip.compress(SUMMARY.encode())[:-9],
    "compressed twice": gzip.compress(gzip.compress(b"year,ssb\n")),
    "passes the limit of 30 levels": "list(" * 40 + ")" * 40,
    "1: passes the limit of 30 levels": "<?xml version='1.0'?>" + "<a>" * 40 + "</a>" * 40,
    "limit of 30 levels of nesting. In R": RDS + struct.pack(">2i", 19, 1) * 40 + struct.pack(">i", 254),
    "20,000,000 cells": "list(a = 1:2000000000)",
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_serve_is_named(folder, message):
    with pytest.raises(InputError, match=message):
        drafts(folder.write("file", REFUSED[message]))


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress])
def test_a_compressed_file_is_read_within_the_limit(folder, monkeypatch, pack):
    file = folder.write("ss_summary.sso.gz", pack(SUMMARY.encode() + b"\n" * 5000))
    assert values(drafts(file)[0], "ssb") == {2000: 300.5, 2001: 360}
    monkeypatch.setattr(size_limits, "TABLE_BYTES", 2000)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        drafts(file)


@pytest.mark.parametrize("text", [ASAP, SAG_XML, SAM_PAGE], ids=["R", "XML", "HTML"])
def test_cells_are_counted_in_every_syntax(folder, monkeypatch, text):
    monkeypatch.setattr(size_limits, "CELLS", 5)
    with pytest.raises(InputError, match="limit"):
        drafts(folder.write("file", text))
