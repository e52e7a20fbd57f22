"""The section's risk table and its plot of the options."""

import pytest

from lrpexpert.report.document import Grid
from lrpexpert.report.section.figure import section_figure
from lrpexpert.report.section.telling import Telling
from lrpexpert.report.section.templates import shipped_wording
from lrpexpert.report.typesetting import plain
from tests.report.reading import words_of
from tests.report.section.remake import record_for
from tests.report.shipped import section


def projected(**values):
    record = record_for("simulated_production-projected")
    (study,) = record.studies
    return record.model_copy(update={"studies": [study.model_copy(update={"values": study.values | values})]})


def risk_table(record, wording=None):
    return [block for block in section(record, wording).blocks if isinstance(block, Grid)][-1]


def options_plotted(record):
    layers = section_figure(Telling(record, shipped_wording())).panels[1].layers
    return {layer.label: layer for layer in layers if layer.kind == "points" and layer.label not in (None, "Latest")}


def test_the_table_agrees_with_the_study_s_own():
    record = projected()
    ours = risk_table(record)
    theirs = next(table for table in record.studies[0].tables if table.id == "risk_table")
    header = [plain(heading) for heading in ours.header]
    names = [column.name for column in theirs.columns]
    for row, their_row in zip(ours.rows, theirs.rows, strict=True):
        cells = [plain(cell) for cell in row]
        first_yield = float(cells[header.index("Yield 2025 (kt)")])
        growth = float(cells[header.index("P(B 2034 > B 2025)")].strip("<>%"))
        assert first_yield == pytest.approx(their_row[names.index("yield_2025")], rel=0.005)
        assert growth == pytest.approx(their_row[names.index("p_growth")], abs=1)


def test_a_long_projection_has_three_years_running_and_the_stock_s_risk_in_the_last():
    header = " | ".join(plain(heading) for heading in risk_table(projected()).header)
    assert "Yield 2025 (kt) | 2026 | 2027 | P(F > Flim) 2025 | 2026 | 2027 | " in header
    assert "P(B < Blim) 2026 | 2027 | 2028 | 2034 | " in header


@pytest.mark.parametrize(
    ("names", "told"),
    [
        (["Catch 1,200 t", "F of 2024 (0.4)"], "a constant catch of 1.2 kt or the F of 2024"),
        (["F 0.3", "2/3 F_lim"], "F = 0.3 or fishing at 2/3 Flim"),
        (["Leaf (upper) to 0.85 F_lim", "Leaf (lower) to 0.85 F_lim"], "any of the leaf options"),
        (["Ours", "Leaf (upper) to 0.85 F_lim"], "the option “Ours” or the upper leaf option"),
    ],
)
def test_the_options_that_pass_the_accepted_risk_are_named_in_words(names, told):
    options = projected().studies[0].values["options"]
    risky = [options[-1] | {"name": name} for name in names]
    text = words_of(section(projected(options=[*options[:2], *risky])))
    assert f"The risk of fishing above Flim in 2025–2027 exceeds 20% only with {told}." in text


def test_a_risk_just_over_the_accepted_one_is_neither_passed_nor_printed_as_within_it():
    options = projected().studies[0].values["options"]
    options = [*options[:-1], options[-1] | {"p_below_b_lim": [0.102] * 10}]
    record = projected(options=options)
    assert "exceeds 10% only with fishing at Flim" in words_of(section(record))
    assert "10.2%" in [plain(cell) for cell in risk_table(record).rows[-1]]


def test_doubts_and_a_rejected_model_stay_with_the_table():
    record = projected(doubts=["The risks are too low."], objection="It does not fit.")
    caption = plain(risk_table(record).caption)
    assert caption.endswith("The risks are too low.") and "a model that was rejected" in caption
    assert not options_plotted(record)


def test_fishing_at_f_lim_is_plotted_at_f_lim_and_near_bmsy():
    option = options_plotted(projected())["F_lim"]
    assert option.y == [pytest.approx(1, abs=0.03)]
    assert option.x == [pytest.approx(1 / 0.3, rel=0.1)]


def test_an_option_is_plotted_on_the_side_of_f_lim_that_its_risk_gives():
    record = projected(f_lim=10.0)  # the replicates' own limits decide, and not the estimate
    for option in record.studies[0].values["options"]:
        if option["name"] in options_plotted(record):
            assert (options_plotted(record)[option["name"]].y[0] > 1) == (option["p_above_f_lim"][-1] > 0.5)


def test_a_council_can_take_out_a_column():
    wording = shipped_wording()
    wording = wording.model_copy(update={"sentences": wording.sentences | {"column_growth": ""}})
    assert len(risk_table(projected(), wording).header) == len(risk_table(projected()).header) - 1


def test_a_settled_catch_is_told_and_the_table_starts_after_it():
    record = projected()
    (study,) = record.studies
    options = []
    for option in study.values["options"]:
        options.append(option | {"catch": {"median": [9.2, *option["catch"]["median"][1:]]}})
    study = study.model_copy(update={"tables": [], "values": study.values | {"options": options}})
    text = words_of(section(record.model_copy(update={"studies": [study]})))
    assert "Every option assumes a catch of 9.2 kt in 2025." in text
    assert "Yield 2026 (kt)" in text and "P(B < Blim) 2027" in text


def test_an_age_based_projection_says_what_it_assumes_of_recruitment():
    recruitment = {"method": "recent", "year_classes": [2010, 2011, 2012]}
    text = words_of(section(projected(model="age_structured", recruitment=recruitment)))
    assert "assume recruitment like that of the 2010–2012 year classes" in text


def test_a_projection_that_could_not_be_made_is_not_dropped_in_silence():
    assert "Projections\nNo projections were made" in words_of(section(projected(options=[])))


def test_the_table_has_no_row_or_year_that_is_beyond_the_data():
    first, second, *_ = projected().studies[0].values["options"]
    two_years = first | {"catch": {"median": [0, 0, *[None] * 8]}}
    never = second | {"name": "Too much", "catch": {"median": [None] * 10}}
    record = projected(options=[two_years, never])
    assert "does not allow projections with the option “Too much”." in words_of(section(record))
    assert len(risk_table(record).rows) == 1
    assert plain(risk_table(record).header[-1]) == "P(B 2026 > B 2025)"
