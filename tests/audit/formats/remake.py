"""Write the kept record of the current format: python tests/audit/formats/remake.py

Every later version must open, render and verify the records in this folder. Remake one only before its format is
released, or when a fault in a result has been mended on purpose.
"""

import json
from pathlib import Path

import lrpexpert
from lrpexpert.common.files import shipped, write_atomically
from lrpexpert.record.consultation import record_hash

if __name__ == "__main__":
    stored = lrpexpert.consult(lrpexpert.load_stock(shipped("stocks") / "north_sea_cod.yaml")).to_dict()
    stored["provenance"]["folder"] = None
    stored["provenance"]["record_sha256"] = record_hash(stored)
    write_atomically(Path(__file__).with_name(f"format_{stored['format']}.json"), f"{json.dumps(stored)}\n".encode())
