"""What many tests need: the folders, and the command."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent
STOCKS = ROOT / "stocks"
REFERENCE = ROOT.parent / "shared" / "reference"

needs_reference = pytest.mark.skipif(
    not REFERENCE.is_dir(), reason="the reference stocks cannot be redistributed, and ../shared/reference is absent"
)


def lrpexpert(*arguments, **options):
    """Run the command as a user would. No input may end in a traceback."""
    options.setdefault("input", "")
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-W", "error", "-m", "lrpexpert", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        **options,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def write_stock(folder, text, name="stock.yaml"):
    """A stock file from the lines that follow its format and name."""
    path = folder / name
    path.write_text(f"format: 1\nname: Test stock\n{text}\n", encoding="utf-8")
    return path


def columns(path):
    return np.genfromtxt(path, delimiter=",", names=True, encoding="utf-8")
