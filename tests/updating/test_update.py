"""`update`, on an invented survey stock whose B_lim is a share of the highest index value."""

import json
import random

import pytest

from lrpexpert import consult, load_stock
from lrpexpert.audit.diff import diff
from lrpexpert.importing.remembered import as_keys, from_keys
from lrpexpert.meeting.adopting import propose
from lrpexpert.report.formats import Style, render_record
from lrpexpert.report.wording import change_text
from lrpexpert.running.consult import prepare
from lrpexpert.stock.saving import StockText
from tests.support import ROOT, command, lrpexpert

SURVEY = [50, 100, 80, 70, 60, 55, 40, 42, 30, 28, 25, 20, 22, 24]
HEADER = "year,ssb,recruits,spring,autumn"
FLAGS = "--ssb-unit t --recruit-unit thousands --recruits-by calendar_year --recruit-age 2 --index-unit kg/tow"
QUICK = "settings: {bootstrap_draws: 100, intervals: given_model}\n"


def table(path, years=12, header=HEADER, ssb_times=1, recruits_later=0, survey=SURVEY):
    generator = random.Random(1)
    recruits = [round(generator.lognormvariate(6, 0.6)) for _ in range(20)]
    rows = [header]
    for n in range(years):
        ssb = (9000 - 500 * n) * ssb_times
        rows.append(f"{2001 + n},{ssb},{recruits[n + 3 - recruits_later]},{survey[n]},{-9 if n == 3 else 7 + n}")
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")
    return path


def imported(folder, more="", name="cod"):
    source = table(folder / f"{name}.csv")
    chosen = ["--column", "index=spring", "--column", "index=autumn", "--missing", "-9"]
    done = lrpexpert("import", source, "--out", folder / "last", *FLAGS.split(), *chosen)
    assert done.returncode == 0, done.stderr
    path = folder / "last" / f"{name}.yaml"
    path.write_text(path.read_text(encoding="utf-8") + QUICK + more, encoding="utf-8")
    return path


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def updated(last, new):
    out = new.parent / "next"
    done = lrpexpert("update", last, new, "--out", out)
    assert done.returncode == 0, done.stderr
    return load_stock(out / "cod.yaml"), " ".join(done.stdout.split())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_choices_and_limits_are_carried_and_last_year_is_left_alone(tmp_path):
    last = imported(
        tmp_path,
        "rules: extended\nadopted: {b_lim: {value: 4000, unit: t, reason: Agreed}}\n"
        "answers: {index_valid: {value: yes, reason: It covers the stock}}\n"
        "trials: [{change: without 2003, kept: true, reason: Ageing}, {change: rules ices}]\n"
        "current: {biomass: {value: 3000, unit: t, measure: ssb}}\n",
    )
    edit(last, "  unit: t\n", "  unit: t\n  years: [2002, null]\n  exclude_years: [2003]  # the otoliths were lost\n")
    edit(last, "    column: autumn\n", "    column: autumn\n    exclude: true\n")
    before = contents(last.parent)
    stock, said = updated(last, table(tmp_path / "new.csv", 14))
    assert contents(last.parent) == before
    assert stock.ssb.years == (2002, *range(2004, 2015))
    assert 2004 not in stock.dropped_indices[0].years  # the code for a gap was remembered
    assert (stock.rules, stock.recruits.age, stock.settings["bootstrap_draws"]) == ("extended", 2, "100")
    for limit in (stock.adopted["b_lim"], stock.previous["b_lim"]):
        assert (limit.value, limit.unit, limit.measure, limit.reason) == (4000, "t", "ssb", "Agreed")
    assert stock.answers["index_valid"].reason == "It covers the stock"
    assert [(trial.change, trial.reason) for trial in stock.trials] == [("without 2003", "Ageing")]
    assert "the otoliths were lost" in " ".join(stock.notes)
    assert not stock.current and "'current' (biomass) came from last year's assessment" in said
    assert "Now: B in 2014 is 0.625 times B_lim" in said  # 2,500 over 4,000
    assert "SSB: years added: 2013-2014" in said


def test_a_limit_of_the_rules_becomes_previous_and_an_answer_about_another_peak_is_asked_again(tmp_path):
    peak = "peak_state: {value: bmsy, reason: Long fished}"
    last = imported(tmp_path, f"answers: {{compensation: no, sr_usable: yes, {peak}}}\n")
    stock, said = updated(last, table(tmp_path / "new.csv", 14, survey=[*SURVEY[:13], 140]))
    assert (stock.previous["b_lim"].value, stock.previous["b_lim"].measure) == (30, "index")
    assert not stock.adopted
    assert list(stock.answers) == ["sr_usable"]
    assert "Last year: no. " in said and "(now met)" in said
    assert "The year of the highest index value was 2002, and is now 2014." in said
    assert "Long fished" in " ".join(stock.notes)


@pytest.mark.parametrize(
    ("peak", "by_update", "by_run"),
    [(110, "up 9.3%", "is up by 9.3%"), (100.5, "as good as unchanged", "is unchanged")],
)
def test_update_diff_and_run_give_one_figure_for_the_move_of_a_limit(tmp_path, peak, by_update, by_run):
    """B_lim was 15% of 100.36, and reported as 15.1. From that to 16.5 is 9.3%, and from 15.054 it is 9.6%."""
    last = imported(tmp_path, "answers: {compensation: no, peak_state: unexploited}\n")
    edit(last.with_name("cod-series.csv"), ",100,", ",100.36,")
    stock, said = updated(last, table(tmp_path / "new.csv", 14, survey=[50, peak, *SURVEY[2:]]))
    record = consult(stock)
    assert by_run in change_text("B_lim", record.limits["b_lim"])
    assert f": {by_update}." in said
    assert f": {by_update}." in " ".join(diff(consult(load_stock(last)), record)["Limits"])


def test_an_update_tries_no_other_rule_set_and_leaves_the_room_s_catches_behind(tmp_path, monkeypatch):
    last = imported(tmp_path, "scenarios: {project: {more_catches: [500]}}\n")
    assert consult(load_stock(last)).limits["b_lim"].alternatives
    monkeypatch.setattr("lrpexpert.consultation.alternatives.under_rules", None)
    done = command("update", last, table(tmp_path / "new.csv", 14), "--out", tmp_path / "next")
    assert "The catches that were added" in done.stdout and "The scenarios" not in done.stdout
    assert not load_stock(tmp_path / "next" / "cod.yaml").scenarios.project.more_catches


def test_a_definition_follows_the_new_assessment(tmp_path):
    last = imported(tmp_path, "adopted: {b_lim: {defined_as: {series: ssb, years: [2005, 2005]}}}\n")
    stock, said = updated(last, table(tmp_path / "new.csv", 14, ssb_times=1.5))
    assert stock.adopted["b_lim"].value == 7000 * 1.5
    assert stock.previous["b_lim"].value == 7000
    assert "about 1.5 times what they were" in said
    assert "keeps its definition, the SSB of 2005, but its value has moved from 7,000 t to 10,500 t: up 50%" in said
    record = consult(stock)
    section = render_record(record, "cod", ["md"], Style(section_only=True))["cod.md"].decode().replace("\u00a0", " ")
    assert "which makes it 10,500 t. The same definition gave 7,000 t at the previous assessment." in section
    assert "retained" not in section and "unchanged" not in section
    assert "is kept, but the new assessment moves its value from 7,000 t to 10,500 t" in change_text(
        "B_lim", record.limits["b_lim"]
    )
    (again,) = propose(prepare(stock, None, {}), "b_lim", "previous").readings
    assert (again.value, again.defined_as) == (10_500, stock.adopted["b_lim"].defined_as)

    third = tmp_path / "third"
    lrpexpert("update", tmp_path / "next", table(tmp_path / "cod.csv", 14, ssb_times=2), "--out", third)
    stock = load_stock(third / "cod.yaml")
    assert (stock.previous["b_lim"].value, stock.adopted["b_lim"].value) == (10_500, 14_000)


def test_last_year_s_tests_are_read_from_its_record_and_an_update_gives_run_s_limits(tmp_path):
    last = imported(tmp_path, "answers: {compensation: no}\n")
    last.with_suffix(".json").write_text(consult(load_stock(last)).to_json())
    stock, said = updated(last, table(tmp_path / "new.csv", 14, survey=[*SURVEY[:13], 140]))
    assert "Last year: no. " in said and "(now met)" in said and not stock.answers
    b_lim = consult(stock).limits["b_lim"].value
    assert f"B_lim is now {b_lim:.3g} kg/tow" in said and f"Now: B in 2014 is {140 / b_lim:.3g} times" in said


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"header": HEADER.replace("spring", "other")}, "has no column 'spring', from which the index 'spring' was"),
        ({"header": HEADER.replace("ssb", "other")}, "has no column 'ssb', from which the SSB was read last year"),
        ({"header": HEADER.replace("ssb", "ssb_kt")}, "whose unit is kt and not t"),
        ({"header": HEADER.replace("recruits", "age3_thousands")}, "whose recruit age is 3 and not 2"),
        ({"ssb_times": 0.001}, "0.001 times last year's"),
        ({"recruits_later": 1}, "1 year(s) later. The recruit age"),
    ],
)
def test_a_source_that_has_changed_its_footing_stops_it(tmp_path, change, message):
    done = lrpexpert("update", imported(tmp_path), table(tmp_path / "new.csv", 14, **change), "--out", tmp_path / "out")
    assert done.returncode == 1
    assert message in done.stderr and "new.csv" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_change_that_is_meant_comes_in_as_a_stock_file(tmp_path):
    last = imported(tmp_path, "adopted: {b_lim: {value: 4000, unit: t}}\n")
    table(tmp_path / "new.csv", 14, ssb_times=0.001)
    new = tmp_path / "new.yaml"
    new.write_text("format: 1\nname: x\ndata: new.csv\nssb: {column: ssb, unit: kt}\n", encoding="utf-8")
    stock, said = updated(last, new)
    assert consult(stock).status.values["in_force"]["b_lim"]["ratio"] == pytest.approx(2.5 / 4)
    assert "This year's file does not have the index 'spring'." in said


def test_a_file_that_was_written_by_hand_keeps_its_names_and_its_other_tables(tmp_path):
    header = "year,Mature,recruits,Spring (kg),autumn"
    table(tmp_path / "last" / "t.csv", header=header)
    (tmp_path / "last" / "own.csv").write_text("year,w\n" + "".join(f"{2001 + n},{n + 1}\n" for n in range(12)))
    last = tmp_path / "last" / "cod.yaml"
    last.write_text(
        "format: 1\nname: Cod\ndata: {file: t.csv, missing: -9}\nssb: {column: Mature, unit: t, cv: 0.2}\nindices:\n"
        "  - {name: Winter, file: own.csv, column: w, unit: kt}\n"
        f"  - {{name: Spring survey, column: Spring (kg), unit: kg/tow, timing: start}}\n{QUICK}"
    )
    stock, said = updated(last, table(tmp_path / "new.csv", 14, header=header))
    spring, winter = stock.indices
    assert (spring.name, spring.unit, spring.timing, spring.years[-1]) == ("Spring survey", "kg/tow", "start", 2014)
    assert (winter.years[-1], stock.index_for_proxies, stock.ssb.cv, stock.recruits) == (2012, "Winter", 0.2, None)
    assert "does not have the index 'Winter', so last year's values stand" in said


def test_recruits_that_were_only_assumed_last_year_come_back(tmp_path):
    note = "The recruits of 2012 seem to be assumed and not estimated, so 'exclude_years' leaves them out."
    last = imported(tmp_path, f"notes: [{json.dumps(note)}]\n")
    edit(last, "  age: 2\n", "  age: 2\n  exclude_years: [2005, 2012]\n")
    stock, _ = updated(last, table(tmp_path / "new.csv", 14))
    assert stock.recruits.dropped_years == (2005,)


def test_a_folder_takes_each_stock_s_last_sitting_and_goes_on_past_a_fault(tmp_path):
    cod = imported(tmp_path)
    imported(tmp_path, name="hake")
    meeting = cod.with_name("cod_meeting.yaml")
    meeting.write_text(cod.read_text() + "adopted: {b_lim: {value: 4000, unit: t}}\n")
    table(tmp_path / "sources" / "cod_2015.csv", 14)
    table(tmp_path / "sources" / "hake.csv", 14, ssb_times=1000)
    done = lrpexpert("update", cod.parent, tmp_path / "sources", "--out", tmp_path / "out")
    assert done.returncode == 1
    assert "hake.yaml is not updated" in done.stderr and "Updated 1 of 2 stocks" in done.stdout
    assert load_stock(tmp_path / "out" / "cod.yaml").adopted["b_lim"].value == 4000
    _, said = updated(cod, tmp_path / "sources" / "cod_2015.csv")
    assert "cod_meeting.yaml, and they are NOT carried" in said


def test_previous_is_what_the_record_says_when_the_table_has_been_written_over(tmp_path):
    last = imported(tmp_path, "answers: {compensation: no}\n")
    last.with_suffix(".json").write_text(consult(load_stock(last)).to_json())
    edit(last.with_name("cod-series.csv"), ",100,", ",200,")
    stock, said = updated(last, table(tmp_path / "new.csv", 14))
    assert stock.previous["b_lim"].value == 15
    assert "against cod.json" in said


def test_not_even_force_writes_into_last_year_s_folder(tmp_path):
    last = imported(tmp_path)
    before = contents(last.parent)
    done = lrpexpert("update", last, table(tmp_path / "new.csv", 14), "--out", last.parent, "--force")
    assert done.returncode == 1 and "never changed" in done.stderr
    assert contents(last.parent) == before


def test_the_options_of_format_1_are_read_and_written_alike():
    written = StockText(str(ROOT / "tests/stock/formats/format_1/imported.yaml")).keys(()).imported_with
    options = from_keys(written)
    assert (options.interval_level, options.stocks) == (0.9, ("Northern",))
    assert options.columns == (("index", "Autumn survey"),)
    assert (options.table.sheet, options.table.missing) == ("Results", ("-9",))
    assert from_keys(as_keys(options)) == options
