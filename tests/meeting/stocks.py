"""Stock files for a meeting, with few draws so that each trial is quick."""

import shutil

from tests.support import STOCKS, write_stock

FEW_DRAWS = "settings: {bootstrap_draws: 100, intervals: given_model}\n"


def cod(folder, more=""):
    """North Sea cod. Its B_lim is 79,700 t, by way of two questions that the evidence answers with yes."""
    (folder / "data").mkdir(exist_ok=True)
    shutil.copyfile(STOCKS / "data" / "north_sea_cod.csv", folder / "data" / "north_sea_cod.csv")
    path = folder / "cod.yaml"
    path.write_text((STOCKS / "north_sea_cod.yaml").read_text(encoding="utf-8") + FEW_DRAWS + more, encoding="utf-8")
    return path


def surveyed(folder, more=""):
    """Two surveys that began after the catches. B_lim is 15% of a peak: 40 kg/tow in one, and 20 in the other.

    The test of the earlier catches is turned off, so that a meeting is offered an unfished peak.
    """
    russian = dict(enumerate([30, 40, 34, 28, 25, 20, 18, 15, 12, 10, 9, 8], 2001))
    canadian = dict(enumerate([17, 20, 16, 12, 9, 7, 5, 4, 3, 2, 2], 2003))
    lines = [
        "catch: {values: {1980: 900, 1981: 700, 1982: 300}, unit: t}",
        "indices:",
        f"  - {{name: Russian survey, values: {russian}, unit: kg/tow}}",
        f"  - {{name: Canadian survey, values: {canadian}, unit: kg/tow}}",
        "index_for_proxies: Russian survey",
    ]
    settings = FEW_DRAWS.replace("}", ", peak_catch_share: 2}")
    return write_stock(folder, "\n".join(lines) + f"\n{settings}{more}", "surveyed.yaml")
