"""A second process shares the retrospective runs and the figures, and changes nothing."""

import json
import os
import shutil

from tests.support import STOCKS, lrpexpert


def test_the_record_and_the_figures_are_the_same_on_one_core_as_on_two(tmp_path):
    shutil.copytree(STOCKS / "data", tmp_path / "data")
    text = (STOCKS / "simulated_production.yaml").read_text(encoding="utf-8")
    (tmp_path / "simulated_production.yaml").write_text(text.replace("Spring survey", "B50"), encoding="utf-8")
    command = ["run", tmp_path / "simulated_production.yaml", "--sensitivity", "--format", "md"]
    command += ["--set", "retrospective_years=2", "--set", "bootstrap_draws=100", "--out"]
    alone = lrpexpert(*command, tmp_path / "one")
    shared = lrpexpert(*command, tmp_path / "two", env=os.environ)  # a real start, so it has its second process
    assert alone.stdout == shared.stdout

    def written(folder):
        record = json.loads((folder / "simulated_production.json").read_text(encoding="utf-8"))
        assert record["data"]["indices"][0]["name"] == "B50"  # which neither process may set as a symbol
        return record["studies"], {path.name: path.read_bytes() for path in folder.rglob("*.png")}

    assert written(tmp_path / "one") == written(tmp_path / "two")
