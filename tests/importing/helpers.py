"""Importing in-process, and the invented files that several tests start from."""

import shutil
import subprocess
from pathlib import Path

import pytest

from lrpexpert.importing import writing
from lrpexpert.importing.draft import Options
from lrpexpert.importing.recognise import read_source

UNITS = {"ssb_unit": "t", "catch_unit": "t", "recruit_unit": "thousands", "index_unit": "index", "weight_unit": "kg"}
INVENTED = Path(__file__).parent / "invented"

needs_r = pytest.mark.skipif(shutil.which("Rscript") is None, reason="R is not installed")


def run_r(code, folder):
    (folder / "script.R").write_text(code, encoding="utf-8")
    subprocess.run(["Rscript", "--vanilla", "script.R"], cwd=folder, check=True, capture_output=True)


def frame(**columns):
    """A data frame as R's `dput` writes it."""
    return f'structure(list({", ".join(f"{name} = {cells}" for name, cells in columns.items())}), class = "data.frame")'


def drafts(source, **flags):
    return read_source(source, Options(**flags)).drafts


def written(source, out, **flags):
    """The stock files that an import writes."""
    files = writing.files(drafts(source, **flags))
    out.mkdir(exist_ok=True)
    for name, content in files.items():
        (out / name).write_bytes(content)
    return [out / name for name in files if name.endswith(".yaml")]


def uncommented(file):
    """The stock file with all that it offers taken up, as its reader would do by hand."""
    used, _, offered = file.read_text(encoding="utf-8").partition("# Not in use:\n")
    file.write_text(used + "".join(line[2:] for line in offered.splitlines(keepends=True)), encoding="utf-8")
    return file


def told(draft):
    """All that the import says of a stock."""
    return " ".join(draft.notes + draft.not_carried_over())


def values(draft, role):
    return draft.columns[draft.keys[role]["column"]]


def indices(draft):
    return {index["name"]: draft.columns[index["column"]] for index in draft.keys.get("indices", [])}


def synthesis_3_24(basis="_abs_F;_with_F=Exploit(bio)", eggs=(1, 0)):
    """Two areas and two seasons, with spawning in the second. Area 2 has twice the fish of area 1."""
    lines = ["#V3.24U", "SS-V3.24U-safe;_08/29/2014;_Stock_Synthesis_by_Richard_Methot_(NOAA)", "X TIME_SERIES", ""]
    lines += ["PARAMETERS", f"9 Eggs/kg_inter_Fem {eggs[0]} _ -3", f"10 Eggs/kg_slope_wt_Fem {eggs[1]} _ -3", ""]
    lines += ["DERIVED_QUANTITIES", f"F_report_basis: {basis}", "", " LABEL Value  StdDev", " SPB_Virgin 9000 1"]
    lines += [" SPB_2000 300 30", " SPB_2001 360 90", " SPB_2002 3000 1", " F_2000 0.2 0.01", " F_2001 0.25 0.05"]
    lines += [" SSB_MSY 500 50", " Fstd_MSY 0.3 0.03", "", "TIME_SERIES    BioSmry_age:_1    Continuous_F"]
    lines += ["Area Yr Era Seas Bio_all SpawnBio Recruit_0 dead(B):_1 retain(B):_1 dead(N):_1 dead(B):_2"]
    years = [(1998, "VIRG", 3000), (1999, "INIT", 2000), (2000, "TIME", 100), (2001, "TIME", 120), (2002, "FORE", 1000)]
    for area in (1, 2):
        for year, era, size in years:
            fleets = "7 6 99 _" if area == 1 else "_ _ _ 3"
            lines.append(f"{area} {year} {era} 1 999 _ {size * area // 10} {fleets}")
            lines.append(f"{area} {year} {era} 2 999 {size * area} {area} {fleets}")
    return "\n".join([*lines, "", "SPR_series", ""])


SUMMARY = """#V3.30.21.00;_safe
#_PARAMETERS
Eggs/kg_inter_Fem_GP_1 1 0 Fix 0.5
Eggs/kg_slope_wt_Fem_GP_1 0 0 Fix 0.5
ForeRecr_2002 0 0.6 Act 0.5
#_Derived_Quantities
SSB_Virgin 9000 1
SSB_2000 300.5 30
SSB_2001 360 90
SSB_2002 3000 1
Recr_2000 33 3
Recr_2001 39 13
#_F Basis= _abs_F;_with_F=sum(full_Fs)
F_2000 0.2 0.01
F_2001 0.25 0.05
ForeCatch_2002 5 1
"""

ASAP = """### This file written with ADMB2R
structure(list(
parms = structure(list(
styr = 2000,
endyr = 2002),
.Names = c("styr", "endyr"))
, catch.obs = structure(c(
1.0e+001, 1.0e+000,
2.0e+001, 2.0e+000,
3.0e+001, 3.0e+000),
.Dim = c(2,3))
, SSB = structure(c(
5.2e+003,
4.8e+003,
4.1e+003),
.Names = NULL)
), .Names = c("parms", "catch.obs", "SSB"))
"""

SAM_PAGE = """<table width="100%">
<tr><td colspan=7><b>Table 1.</b> Estimates</td></tr>
<tr><td>Year</td><td>R(age 1)</td><td>Low</td><td>High</td><td>SSB</td><td>Low</td><td>High</td></tr>
<tr><td><b>2000</b></td><td>32</td><td>30</td><td>34</td><td>900</td><td>800</td><td>1000</td></tr>
<tr><td><b>2001</b></td><td>38</td><td>36</td><td>40</td><td>1000</td><td>675.71</td><td>1479.93</td></tr>
</table>
"""

SAG_XML = """<?xml version='1.0' encoding='utf-8'?>
<Assessment>
<StockCode>xyz.1</StockCode>
<AssessmentYear>2001</AssessmentYear>
<StockSizeUnits>t</StockSizeUnits>
<Fish_Data>
<Year>2000</Year>
<StockSize>900</StockSize>
<Catches>1.234</Catches>
</Fish_Data>
<Fish_Data>
<Year>2001</Year>
<StockSize>880</StockSize>
</Fish_Data>
</Assessment>
"""

STOCK_SMART = """Stock Name,,Fish A,Fish A,Fish B,Fish B,Fish B,Fish B
Assessment Year,,2001,2001,2002,2002,2002,2002
Parameter,Year,Catch,Abundance,Catch,Recruitment,Abundance,Fmort
Description,,Total catch,Spawning biomass,Total catch,Age 1,Total biomass,Exploitation rate
Unit,,Metric Tons,Thousand Metric Tons,Thousand Pounds,Million Recruits,Metric Tons,Rate
,2000,27,90,1000,32,180,0.1
,2001,26,88,2000,38,177,0.2
,2002,,70,,34,140,0.3
"""
