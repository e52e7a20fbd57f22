"""A limit that is defined on a series. All the data are invented."""

import pytest

from lrpexpert import consult, load_stock
from lrpexpert.engine.loading import load_rules
from lrpexpert.meeting.changes import apply_change, read_change
from lrpexpert.meeting.state import State
from lrpexpert.stock.describe import describe
from lrpexpert.stock.saving import StockText, StockWriter

TABLE = "year,ssb,cv,survey\n2000,10,0.1,4\n2001,20,0.2,NA\n2002,60,0.3,8\n2003,30,0.2,0\n"
SERIES = """data: t.csv
ssb: {column: ssb, unit: kt, cv_column: cv}
indices: [{name: Spring, column: survey, unit: kg/tow}, {name: Old, column: survey, unit: kg/tow, exclude: true}]
"""


def adopting(definition, more=""):
    return f"{SERIES}adopted:\n  b_lim: {{defined_as: {{{definition}}}{more}}}"


def test_a_definition_gives_the_value_unit_and_measure(folder):
    stock = folder.load(adopting("series: ssb, years: [2000, 2002], times: 0.5"), t=TABLE)
    limit = stock.adopted["b_lim"]
    assert (limit.value, limit.unit, limit.measure) == (15, "kt", "ssb")
    assert describe(stock)["Supplied"] == ["Adopted: b_lim 15 kt (50% of the mean SSB of 2000-2002)."]
    assert consult(stock, sensitivity=False).limits["b_lim"].in_force.value == 15


def test_years_with_no_survey_are_passed_over_and_named(folder):
    stock = folder.load(adopting("series: Spring, years: [2000, 2002]").replace("adopted", "previous"), t=TABLE)
    limit = stock.previous["b_lim"]
    assert (limit.value, limit.unit, limit.measure) == (6, "kg/tow", "index")
    assert stock.warnings == (
        "'previous.b_lim' is defined on 2000-2002, but 'Spring' has no value in 2001. The mean is of the other years.",
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            adopting("series: Spring, years: [2001, 2001]"),
            "line 7: 'adopted.b_lim' is defined on 2001, but 'Spring' has no value then.",
        ),
        (adopting("series: ssb, years: [1999, 2001]"), "but 'ssb' runs from 2000 to 2003."),
        (adopting("series: ssb, years: [2001, 2004]"), "but 'ssb' runs from 2000 to 2003."),
        (adopting("series: Sprung, years: [2000, 2001]"), "no SSB or index of that name. Did you mean 'Spring'?"),
        (adopting("series: Old, years: [2000, 2001]"), "which is excluded"),
        (adopting("series: Spring, years: [2003, 2003]"), "when 'Spring' is zero"),
        (adopting("series: ssb, years: [2000, 2001], times: 30"), "must be a percentage. Write 0.3."),
        (adopting("series: ssb, years: [2000, 2001]", ", value: 3"), "both 'defined_as' and 'value'"),
        (adopting("series: ssb, years: [2000, 2001]", ", unit: t"), "both 'defined_as' and 'unit'"),
        (adopting("series: ssb, years: [2000, 2001]", ", measure: index"), "so its measure is ssb"),
        (adopting("series: ssb, years: [2000, 2001]").replace("b_lim", "f_lim"), "only b_lim can have 'defined_as'"),
    ],
)
def test_a_bad_definition_is_refused(folder, keys, message):
    assert message in folder.refusal(keys, t=TABLE)


def test_a_trial_of_other_years_is_saved_with_its_definitions_and_errors(folder):
    folder.write("d.csv", "iter,year,catch\n1,2001,3\n1,2002,4\n2,2001,5\n2,2002,6\n")
    keys = (
        adopting("series: ssb, years: [2000, 2002]")
        + "\nprevious: {b_lim: {defined_as: {series: ssb, years: [2000, 2001]}}}"
    )
    stock = folder.load(keys + "\ncatch: {unit: t, draws: {file: d.csv, column: catch, draw_column: iter}}", t=TABLE)
    state = apply_change(read_change("years 2001-"), State(stock), load_rules().base, StockText(stock.path))
    assert (state.stock.adopted["b_lim"].value, state.stock.previous["b_lim"].value) == (40, 20)
    assert any("leaves 2000 out of 'ssb'" in warning for warning in state.stock.warnings)

    target = folder.write("elsewhere/other.txt", "").with_name("saved.yaml")
    StockWriter(stock, target).save(state.stock, state.edits)
    saved = load_stock(target)
    assert saved.model_dump() == state.stock.model_dump()
    assert saved.restored().model_dump(exclude={"warnings"}) == stock.restored().model_dump(exclude={"warnings"})


def test_a_definition_that_a_meeting_changes_is_saved_as_a_definition(folder):
    stock = folder.load(adopting("series: ssb, years: [2000, 2001]"), t=TABLE)
    with_reason = stock.adopted["b_lim"].model_copy(update={"reason": "As agreed"})
    target = folder.path / "saved.yaml"
    StockWriter(stock, target).save(stock.model_copy(update={"adopted": {"b_lim": with_reason}}))
    assert load_stock(target).adopted["b_lim"] == with_reason
