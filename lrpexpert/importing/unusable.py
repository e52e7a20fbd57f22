"""Files that are recognised but cannot serve, each with what to give instead."""

import re
from pathlib import Path

from lrpexpert.common.errors import InputError

_RDAT = "Import the .rdat file that ASAP writes after a run."
_SSO = "Import the Report.sso or ss_summary.sso of the run."
_CSV = "Save the table by year as CSV, and import that."
# A pattern for the start of the file, what the file then is, and the mend.
_KNOWN = (
    (
        r"(?im)^# ?ASAP VERSION|^# ?Number of Years\s+\d+\s+# ?First year",
        "an ASAP input file, which holds no SSB",
        _RDAT,
    ),
    (r"\A\s*Age Structured Assessment Program", "the text report of ASAP", _RDAT),
    (r"(?m)#_(StartYr|styr|N_Growth_Patterns)\b|^\S+ +#_datfile", "an input file of Stock Synthesis", _SSO),
    (r"\A\s*# Number of parameters", "a file of ADMB's parameters", "Import the Report.sso or .rdat of the run."),
    (r"\A\s*index\s+name\s+value\s+std", "a file of ADMB's errors", "Import the Report.sso or .rdat of the run."),
    (r"ASPIC -- A Surplus-Production Model", "the output of ASPIC", "Import its .inp file."),
    (r"(?m)^\$minAge", "the configuration of SAM", "Import SAM's data folder, or its summary table."),
    (
        r"(?i)\A[^\n]*\bresilience\b[^\n]*\bstb.low",
        "CMSY's table of stocks",
        "Import its table of catches, with this as --metadata.",
    ),
    (r"\A%PDF", "a PDF document", _CSV),
    (r"\A\s*(\[\s*)?\{\s*\"", "JSON", _CSV),
)


def refuse_if_known(content: bytes, path: Path) -> None:
    start = content[:5000].decode("latin-1").replace("\0", "").lstrip("\xef\xbb\xbf\xff\xfe")
    for pattern, what, mend in _KNOWN:
        if re.search(pattern, start):
            raise InputError(f"is {what}.", mend, path)
