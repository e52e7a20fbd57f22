"""What a scientist can do in YAML alone. The life history has F0.1 = 0.432, F35%SPR = 0.530, M = 0.2 and no Fmax."""

import math

import pytest

from lrpexpert import LrpError, consult
from lrpexpert.analyses.catalogue import FACTS, QUANTITIES
from lrpexpert.audit.replay import replay
from lrpexpert.consultation.validation import checked_rules
from lrpexpert.report.formats import compose_record, render_record
from lrpexpert.report.writers import markdown
from lrpexpert.report.writers.terminal import record_text
from tests.rules.made_up import QUICK, M, decided, made_up
from tests.support import ROOT, command

SAMPLE = ROOT / "tests" / "rules" / "formats" / "overlay_1_chaining.yaml"
F01 = M * (math.sqrt(10) - 1)
FIRST = {"f_lim": "f_lim_from_f_med", "b_lim": "b_lim_from_unfished_peak"}


def rule(limit, takes, more="", decide=""):
    """A method, and a rule that tries it first in Branch 3."""
    return (
        f"  - {{id: my_{limit}, title: our {limit}, {takes}}}\n",
        f"  - {{id: our_{limit}, before: {FIRST[limit]}, when: {{branch: 3}}, because: Ours., "
        f"source: {{basis: project}}, decide: {{limit: {limit}, method: my_{limit}, {decide}}}, {more}}}\n",
    )


def overlay(folder, *pairs):
    methods, rules = map("".join, zip(*pairs, strict=True))
    (folder / "council.yaml").write_text(f"methods:\n{methods}rules:\n{rules}", encoding="utf-8")
    return folder / "council.yaml"


def check(path):
    return command("rules", "check", "--rules", path)


@pytest.fixture
def stock(tmp_path):
    """SSB falls from 1,000 t to 100 t."""
    return made_up(tmp_path, "collapsed", at_age=True)


@pytest.mark.parametrize(
    ("test", "holds"),
    [
        ("fact: biomass.range, at_least: 10", True),
        ("fact: biomass.range, above: 10", False),
        ("fact: biomass.range, at_most: 10", True),
        ("fact: biomass.range, below: 10", False),
        ("fact: biomass.lowest_year, is: 2012", True),
        ("fact: biomass.lowest_year, is_not: 2012", False),
        ("fact: biomass.range, above: narrow_ssb_range", True),
        ("fact: biomass.recovered_from, known: no", True),
        ("fact: biomass.recovered_from, known: yes", False),
        ("fact: per_recruit.f01, below: per_recruit.f_spr", True),
        ("fact: per_recruit.f01, below: per_recruit.f_spr, times: 0.8", False),
        ("fact: value, above: fishing.natural_mortality, times: 2", True),
        ("fact: value, below: ceilings.fmax", False),
        ("fact: value, below: ceilings.fmax, if_known: yes", True),
        ("fact: stock_recruit.p_constant, below: 1", False),
    ],
)
def test_a_rule_tests_a_fact_or_compares_two(stock, tmp_path, test, holds):
    rules = overlay(tmp_path, rule("f_lim", "from: per_recruit.f01", f"if: [{{text: It, {test}}}]"))
    assert decided(stock, rules)["f_lim"].rule == ("our_f_lim" if holds else "f_lim_from_spr")


def test_a_failed_test_is_traced_with_its_numbers_and_the_rules_own_reason(stock, tmp_path):
    tests = "if: [{text: F0.1, fact: value, below: 0.4}], if_not: 'F0.1, {value}, is too high.'"
    record = consult(stock, rules=overlay(tmp_path, rule("f_lim", "from: per_recruit.f01", tests)))
    [made] = next(step for step in record.reasoning("f_lim") if step.id == "our_f_lim").checks
    assert (made.value, made.threshold, made.passed) == (pytest.approx(F01, rel=1e-4), 0.4, False)
    assert "F0.1, 0.432 per year, is too high." in record.limits["f_lim"].reasons


@pytest.mark.parametrize(("threshold", "chosen"), [(50, "our_f_lim"), (150, "f_lim_from_spr")])
def test_a_rule_waits_for_the_other_limit_that_a_later_rule_decides(stock, tmp_path, threshold, chosen):
    tests = f"if: [{{text: B_lim, fact: b_lim.value, above: {threshold}}}]"
    rules = overlay(tmp_path, rule("f_lim", "from: per_recruit.f01", tests), rule("b_lim", "from: biomass.lowest"))
    record = consult(stock, rules=rules)
    assert record.limits["f_lim"].rule == chosen
    assert record.limits["b_lim"].step in {step.step for step in record.reasoning("f_lim")}


def test_a_limit_that_waited_for_a_later_branch_comes_back_and_falls_to_its_next_rule(stock, tmp_path):
    tests = "if: [{text: B_lim, fact: b_lim.value, above: 0}]"
    found = decided(stock, overlay(tmp_path, rule("f_lim", "from: per_recruit.f01", tests)))
    assert (found["b_lim"].rule, found["f_lim"].rule) == ("no_b_lim", "f_lim_from_spr")


def test_one_limit_is_worked_out_from_the_other_and_is_as_provisional(tmp_path):
    rules = overlay(
        tmp_path,
        rule("f_lim", "from: at_limit.f", "given: b_lim"),
        rule("b_lim", "from: biomass.highest", decide="times: 0.375, provisional: yes"),
    )
    found = decided(made_up(tmp_path, "plateau", at_age=True, answers={"compensation": False}), rules)
    assert (found["b_lim"].value, found["f_lim"].value) == pytest.approx((450, math.log(2) - M), rel=1e-4)
    assert found["b_lim"].status == found["f_lim"].status == "provisional"


def test_two_limits_that_wait_for_each_other_are_refused(stock, tmp_path):
    rules = overlay(
        tmp_path,
        rule("f_lim", "from: per_recruit.f01", "if: [{text: B_lim, fact: b_lim.value, known: yes}]"),
        rule("b_lim", "from: biomass.lowest", "if: [{text: F_lim, fact: f_lim.value, known: yes}]"),
    )
    message = "each wait for a limit that is never settled: our_b_lim and our_f_lim"
    with pytest.raises(LrpError, match=message):
        consult(stock, rules=rules)
    done = check(rules)
    assert done.exit_code == 1 and message in " ".join(done.output.split())


@pytest.mark.parametrize(
    ("limit", "takes", "value"),
    [
        ("f_lim", "least_of: [per_recruit.f_spr, per_recruit.f01]", F01),
        ("f_lim", "greatest_of: [fishing.natural_mortality, per_recruit.f01]", F01),
        ("f_lim", "least_of: [per_recruit.f01, {from: fishing.natural_mortality, times: 2}]", 2 * M),
        ("f_lim", "least_of: [ceilings.fmax, f_med.f_med, per_recruit.f01]", F01),
        ("b_lim", "greatest_of: [biomass.lowest, {from: biomass.highest, times: bmsy_fraction}]", 300),
    ],
)
def test_the_least_or_greatest_is_taken_of_those_that_have_a_value(stock, tmp_path, limit, takes, value):
    found = decided(stock, overlay(tmp_path, rule(limit, takes)))[limit]
    assert (found.status, found.value) == ("determined", pytest.approx(value, rel=1e-4))


def test_where_none_has_a_value_the_next_rule_is_tried(stock, tmp_path):
    rules = overlay(tmp_path, rule("f_lim", "least_of: [ceilings.fmax, ceilings.lowest_fmsy]"))
    assert decided(stock, rules)["f_lim"].rule == "f_lim_from_spr"


def test_any_catalogued_quantity_can_be_a_limit_or_a_point(tmp_path):
    """One point for each quantity, in its own measure. The comparison of twelve curves is too slow to include."""
    takers = {"at_limit": "given: b_lim", "period": "given: years"}
    text = "questions: [{id: years, kind: years, text: When?, why: So., assume: 2001-2005, source: {basis: project}}]\n"
    points, methods, rules = "points:\n", "methods:\n", "rules:\n"
    keys = {name: name.replace(".", "_") for name in QUANTITIES if not name.startswith("curve_comparison.")}
    for name, key in keys.items():
        points += f"  - {{id: {key}, title: {key}, measures: [{', '.join(FACTS[name].measures())}]}}\n"
        methods += f"  - {{id: of_{key}, title: it, from: {name}}}\n"
        rules += f"  - {{id: to_{key}, decide: {{limit: {key}, method: of_{key}}}, because: Ours., "
        rules += f"source: {{basis: project}}, {takers.get(name.split('.')[0], '')}}}\n"
    (tmp_path / "all.yaml").write_text(text + points + methods + rules, encoding="utf-8")
    found = decided(made_up(tmp_path, "plateau", at_age=True, f=0.3), tmp_path / "all.yaml")
    expected = {"pattern.change_point": 450, "stock_recruit.b50": 225, "per_recruit.f01": F01, "period.mean_f": 0.3}
    assert {name: found[keys[name]].value for name in expected} == pytest.approx(expected, rel=1e-4)
    assert all(point.unit and point.measure for point in found.values())


@pytest.mark.parametrize(
    ("faulty", "message"),
    [
        (rule("b_lim", "from: per_recruit.f01"), "as B_lim"),
        (rule("f_lim", "from: biomass.lowest"), "as F_lim"),
        (rule("b_lim", "from: index_peak.peak, measure: ssb"), "has the measure 'ssb', but index_peak.peak is"),
        (rule("b_lim", "least_of: [biomass.lowest, per_recruit.f01]"), "compares unlike things"),
        (
            rule("b_lim", "from: biomass.lowest", "if: [{text: It, fact: value, below: ceilings.fmax}]"),
            "compares value",
        ),
        (rule("f_lim", "from: at_limit.f"), "takes an input"),
        (rule("f_lim", "from: per_recruit.f_01"), "Did you mean 'per_recruit.f01'"),
    ],
)
def test_rules_check_refuses_one_kind_of_thing_for_another_and_so_does_a_run(stock, tmp_path, faulty, message):
    rules = overlay(tmp_path, faulty)
    done = check(rules)
    assert done.exit_code == 1 and message in " ".join(done.output.split())
    with pytest.raises(LrpError, match=message):
        consult(stock, rules=rules)


def test_a_quantity_that_may_be_ssb_or_an_index_is_never_passed_off_as_ssb(tmp_path):
    survey = made_up(tmp_path, "survey")
    either = decided(survey, overlay(tmp_path, rule("b_lim", "from: biomass.lowest")))["b_lim"]
    assert (either.value, either.unit) == (10, "kg/tow") and "SSB" not in either.measure
    only_ssb = decided(survey, overlay(tmp_path, rule("b_lim", "from: biomass.lowest, measure: ssb")))["b_lim"]
    assert only_ssb.rule == "b_lim_from_unfished_peak"


def test_a_branch_between_two_others_comes_after_the_one_and_before_the_other(tmp_path):
    index = {"has_index": True, "index_valid": True, "peak_state": "bmsy"}
    between = decided(made_up(tmp_path, "collapsed", at_age=True, answers=index), SAMPLE)
    assert (between["b_lim"].branch, between["b_lim"].value) == (2.5, 200)
    assert (between["f_lim"].branch, between["f_lim"].value) == (3, pytest.approx(2 * M))
    production = {"has_catch_and_index": True, "production_fit_valid": True}
    assert decided(made_up(tmp_path, "collapsed", answers=production), SAMPLE)["b_lim"].branch == 2


def test_a_rule_marks_its_result_provisional_though_the_analyst_answered(tmp_path):
    stock = made_up(tmp_path, "collapsed", answers={"course": "varied", "reference_years": "2001-2003"})
    found = decided(stock, SAMPLE)
    assert (found["b_lim"].status, found["b_lim"].value) == ("provisional", pytest.approx(0.3 * 900))
    assert found["b_alert"].status == "provisional"


@pytest.mark.parametrize(("biomass", "zone"), [(190, "red"), (210, "amber"), (320, "amber"), (340, "green")])
def test_a_further_point_divides_the_zones(tmp_path, biomass, zone):
    current = {"biomass": {"value": biomass, "unit": "t", "measure": "ssb"}}
    record = consult(made_up(tmp_path, "collapsed", current=current), rules=SAMPLE, settings=QUICK)
    assert record.status.values["zone"] == zone


def test_a_further_point_reaches_the_record_the_reports_and_a_replay(stock):
    record = consult(stock, rules=SAMPLE, settings=QUICK)
    point = record.to_dict()["points"]["b_alert"]
    assert (point["value"], point["unit"]) == (pytest.approx(200 * math.exp(0.5)), "t")
    status = record.status.model_copy(update={"figures": []})
    undrawn = record.model_copy(update={"figures": [], "analyses": [], "chart": [], "status": status})  # for speed
    for text in (record_text(record), markdown.write(compose_record(undrawn)).decode()):
        for words in ("B_alert", "330 t", "Red Zone", "These rules were invented for a test."):
            assert words in " ".join(text.replace("<sub>", "_").replace("\\", "").split())
    assert repr(point["value"]) in render_record(record, "it", ["csv"])["it/points.csv"].decode()
    assert replay(record).points == record.points


def test_the_sample_is_sound():
    assert checked_rules(SAMPLE).base.label == "Example"
    assert check(SAMPLE).exit_code == 0
