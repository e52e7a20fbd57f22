import pytest

from lrpexpert.stock.load import load_stock
from tests.stock.importers.helpers import written


@pytest.fixture
def stocks(folder):
    return lambda source, **flags: list(map(load_stock, written(source, folder.path / "out", **flags)))
