from lrpexpert import consult, load_stock
from lrpexpert.engine.loading import RULE_SETS, rule_set
from lrpexpert.record import Caution
from lrpexpert.report.writers.brief import brief_text
from lrpexpert.report.writers.terminal import record_text
from tests.support import write_stock

OVERLAY = """
cautions:
  - {id: minor, weight: low, text: Minor., source: {basis: project}}
  - {id: unweighted, text: Unweighted., source: {basis: project}}
"""


def test_a_caution_without_a_weight_is_high_and_comes_first(tmp_path):
    (tmp_path / "stock.yaml").write_text("format: 1\nname: No data\n")
    (tmp_path / "overlay.yaml").write_text(OVERLAY)
    record = consult(load_stock(tmp_path / "stock.yaml"), rules=tmp_path / "overlay.yaml")
    assert [(caution.id, caution.weight) for caution in record.cautions] == [("unweighted", "high"), ("minor", "low")]


def test_a_caution_of_an_earlier_release_has_no_weight_and_may_matter():
    caution = Caution.model_validate({"id": "few_pairs", "text": "Few pairs.", "step": 3})
    assert caution.weight is None
    assert caution.is_weighty


def with_cautions(tmp_path, cautions):
    overlay = tmp_path / "overlay.yaml"
    overlay.write_text("cautions:\n" + "".join(f"  - {{{each}, source: {{basis: project}}}}\n" for each in cautions))
    return consult(load_stock(write_stock(tmp_path, "")), rules=overlay)


def test_the_screen_shows_what_could_change_the_decision_and_what_was_given_in_vain(tmp_path):
    record = with_cautions(
        tmp_path,
        [
            "id: minor, weight: low, text: Minor.",
            "id: in_vain, weight: low, about_input: yes, text: In vain.",
            "id: major, text: Major.",
            "id: first, leads: yes, text: First.",
        ],
    )
    assert [caution.id for caution in record.cautions] == ["first", "major", "minor", "in_vain"]
    for screen in (record_text(record), brief_text(record)):
        assert [screen.count(text) for text in ("First.", "Major.", "In vain.", "Minor.")] == [1, 1, 1, 0]
    assert "1 lesser caution is in the full report" in record_text(record)


def test_a_caution_gives_way_only_to_one_that_is_raised(tmp_path):
    record = with_cautions(
        tmp_path,
        [
            "id: vague, unless: [exact], text: Vague.",
            "id: exact, unless: [few_pairs], text: Exact.",
        ],
    )
    assert [caution.id for caution in record.cautions] == ["exact"]


def test_the_brief_screen_never_cuts_a_caution(tmp_path):
    record = with_cautions(tmp_path, [f"id: long_{at}, text: {'Word ' * 60}end." for at in range(9)])
    screen = brief_text(record)
    assert len(screen.splitlines()) <= 23
    assert 0 < screen.count("! Word") == screen.count("end.") < 9


def test_each_shipped_caution_gives_way_only_to_a_real_one():
    for name in RULE_SETS:
        for caution in rule_set(name).base.cautions.values():
            assert all(any(other in rule_set(each).base.cautions for each in RULE_SETS) for other in caution.unless)
