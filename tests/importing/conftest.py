import pytest

from lrpexpert.stock.load import load_stock
from tests.importing.helpers import written
from tests.stock.conftest import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.fixture
def stocks(folder):
    return lambda source, **flags: list(map(load_stock, written(source, folder.path / "out", **flags)))
