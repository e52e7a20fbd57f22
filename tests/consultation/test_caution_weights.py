from lrpexpert import consult, load_stock
from lrpexpert.record import Caution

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
