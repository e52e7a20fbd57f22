import io

import openpyxl
import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.stock.load import load_stock


class Folder:
    """A folder in which to write a stock file and its tables, and load them."""

    def __init__(self, path):
        self.path = path

    def write(self, name, content):
        file = self.path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return file

    def load(self, keys, **tables):
        for name, content in tables.items():
            self.write(f"{name}.csv", content)
        return load_stock(self.write("stock.yaml", f"format: 1\nname: Test\n{keys}\n"))

    def ssb(self, table, keys=""):
        return self.load(f"ssb: {{file: t.csv, column: ssb, unit: t, {keys}}}", t=table).ssb.by_year()

    def refusal(self, keys, **tables):
        with pytest.raises(InputError) as caught:
            self.load(keys, **tables)
        return str(caught.value)

    @staticmethod
    def workbook(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(content := io.BytesIO())
        return content.getvalue()


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
