"""A made-up survey whose B_lim is a plain share of its peak, so that every expected value can be worked by hand."""

import json

import lrpexpert
from lrpexpert.record.consultation import record_hash

INDEX = dict(zip(range(2001, 2013), [80, 100, 90, 70, 60, 50, 40, 30, 30, 20, 25, 20], strict=True))


def consult(folder, index=INDEX, more="", unit="t"):
    folder.mkdir(exist_ok=True)
    table = "year,survey\n" + "".join(f"{year},{value}\n" for year, value in index.items())
    (folder / "survey.csv").write_text(table, encoding="utf-8")
    stock = (
        f"format: 1\nname: Made up\ndata: survey.csv\nindices:\n  - {{name: Spring, column: survey, unit: {unit}}}\n"
    )
    (folder / "stock.yaml").write_text(stock + more, encoding="utf-8")
    return lrpexpert.consult(lrpexpert.load_stock(folder / "stock.yaml"))


def save(stored, path, rehash=False):
    """With `rehash`, the record is as another version or computer would have written it; without, it is edited."""
    if rehash:
        stored["provenance"]["record_sha256"] = record_hash(stored)
    path.write_text(json.dumps(stored), encoding="utf-8")
    return path
