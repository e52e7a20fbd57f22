import json
import shutil

import pytest

from tests.support import STOCKS, lrpexpert, write_stock

COD = STOCKS / "north_sea_cod.yaml"


def records(done):
    found = [json.loads(line) for line in done.stdout.splitlines()]
    for record in found:
        del record["provenance"]["created"]
    return found


def test_the_output_ends_with_the_limits_and_fits_80_columns_of_ascii():
    done = lrpexpert("run", COD, "--sensitivity")
    lines = done.stdout.splitlines()
    result = lines[lines.index("Result") :]
    assert done.returncode == 0 and len(result) < 24
    assert [line for line in result if line[1:5] == "_lim"] == ["F_lim  undetermined", "B_lim  79,700 t (determined)"]
    assert done.stdout.isascii() and max(map(len, lines)) < 80
    text = " ".join(done.stdout.split())
    assert "needs below 0.05 (met)" in text and "[NAFO 2004, 5, 6.3 and 3.8.2; stated]" in text
    assert "What would unlock F_lim" in text


def test_a_batch_carries_on_past_a_bad_stock_and_is_the_same_for_any_jobs(tmp_path):
    bad = write_stock(tmp_path, "sbb: {}")
    stocks = [path for path in sorted(STOCKS.glob("*.yaml")) if path.stem != "simulated_replacement"]  # a slow fit
    one = lrpexpert("run", bad, *stocks, "--json")
    two = lrpexpert("run", bad, *stocks, "--json", "--jobs", 2)
    assert one.returncode == two.returncode == 1 and one.stderr == two.stderr
    assert "stock.yaml, line 3: unknown key 'sbb'. Did you mean 'ssb'?" in one.stderr
    assert len(records(one)) == len(stocks) and records(one) == records(two)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ([COD, "--strict"], 0),
        ([STOCKS / "nafo_2004_yellowtail.yaml", "--strict"], 3),
        (["nowhere.yaml"], 1),
        ([COD, "--set", "spr_percent=abc"], 1),
        ([COD, "--set", "spr_percent"], 2),
        ([COD, "--format", "md"], 2),
        ([COD, "--include", "all"], 2),
        ([], 2),
    ],
)
def test_exit_status(arguments, status):
    assert lrpexpert("run", *arguments).returncode == status


def test_out_replaces_its_own_files_but_never_an_edited_one(tmp_path):
    record = tmp_path / "north_sea_cod.json"
    for seed in (1, 2):
        assert lrpexpert("run", COD, "--out", tmp_path, "--set", f"seed={seed}").returncode == 0
    assert json.loads(record.read_bytes())["provenance"]["seed"] == 2
    assert json.loads((tmp_path / "previous" / record.name).read_bytes())["provenance"]["seed"] == 1
    record.write_bytes(b"mine")
    done = lrpexpert("run", COD, "--out", tmp_path)
    assert (done.returncode, record.read_bytes()) == (1, b"mine") and "--force" in done.stderr
    assert lrpexpert("run", COD, "--out", tmp_path, "--force").returncode == 0 and record.read_bytes() != b"mine"


def test_two_stocks_with_one_stem_are_refused_before_anything_is_written(tmp_path):
    shutil.copy(STOCKS / "template.yaml", tmp_path)
    done = lrpexpert("run", STOCKS / "template.yaml", tmp_path / "template.yaml", "--out", tmp_path / "out")
    assert done.returncode == 1 and not (tmp_path / "out").exists()


def test_init_keeps_an_edited_example(tmp_path):
    assert lrpexpert("init", tmp_path).returncode == lrpexpert("init", tmp_path).returncode == 0
    (tmp_path / "template.yaml").write_bytes(b"mine")
    assert (lrpexpert("init", tmp_path).returncode, (tmp_path / "template.yaml").read_bytes()) == (1, b"mine")


def test_users_text_stays_text_in_the_terminal(tmp_path):
    (tmp_path / "a.yaml").write_text('format: 1\nname: "[bold]:fish: \\e[31m{seed}"\n', encoding="utf-8")
    assert lrpexpert("run", tmp_path / "a.yaml").stdout.startswith("[bold]:fish: \\x1b[31m{seed}\n")
