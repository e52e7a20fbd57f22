import pytest

from lrpexpert import LrpError, consult, load_stock
from tests.support import write_stock


def test_a_path_in_place_of_a_stock_is_told_the_mend():
    with pytest.raises(LrpError, match=r"not a str\. Write consult\(load_stock\(path\)\)"):
        consult("x.yaml")


def test_one_study_may_be_named_without_a_list(tmp_path):
    stock = load_stock(write_stock(tmp_path, ""))
    assert consult(stock, include="compare").provenance.studies == ["compare"]
    with pytest.raises(LrpError, match=r"no study called 'compar'\. Did you mean 'compare'"):
        consult(stock, include="compar")
