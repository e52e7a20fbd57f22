"""What many tests need: the folders, and the command."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

from lrpexpert.cli.app import app
from tests import warm

ROOT = Path(__file__).resolve().parent.parent
STOCKS = ROOT / "stocks"
REFERENCE = ROOT.parent / "shared" / "reference"

needs_reference = pytest.mark.skipif(
    not REFERENCE.is_dir(), reason="the reference stocks cannot be redistributed, and ../shared/reference is absent"
)


def lrpexpert(*arguments, **options):
    """Run the command as a user would. No input may end in a traceback."""
    options.setdefault("input", "")
    words = list(map(str, arguments))
    if warm.can_run(words, options):
        done = warm.run(words, **options)
    else:
        command = [*warm.PYTHON, "-m", "lrpexpert", *words]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=warm.TIMEOUT, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def command(*arguments, **options):
    """The command, in this process."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, **options)


def write_stock(folder, text, name="stock.yaml"):
    """A stock file from the lines that follow its format and name."""
    path = folder / name
    path.write_text(f"format: 1\nname: Test stock\n{text}\n", encoding="utf-8")
    return path


def columns(path):
    return np.genfromtxt(path, delimiter=",", names=True, encoding="utf-8")
