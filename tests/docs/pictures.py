"""Remake the manual's pictures from the program: python -m tests.docs.pictures

It needs LibreOffice, pdftoppm, Chromium and chromedriver.
"""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

from tests.cli.interview.room import Terminal, projector
from tests.support import ROOT, STOCKS, lrpexpert

IMAGES = ROOT / "docs" / "images"
STOCK = "simulated_production"  # that of the README's first run


def _save(picture, name):
    with Image.open(picture) as image:
        image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(IMAGES / name, optimize=True)


def section(folder):
    lrpexpert("run", f"{STOCK}.yaml", "--include", "project", "--style", "section", "--out", "out", cwd=folder)
    for command in (
        ["soffice", "--headless", "--convert-to", "pdf", f"{STOCK}.docx"],
        ["pdftoppm", "-r", "110", "-png", "-singlefile", f"{STOCK}.pdf", "page"],
    ):
        subprocess.run(command, cwd=folder / "out", check=True, capture_output=True)
    with Image.open(folder / "out" / "page.png") as page:
        page.crop((60, 60, page.width - 60, page.height - 95)).save(folder / "cropped.png")  # of its margins
    _save(folder / "cropped.png", "section.png")


def screen(folder):
    with projector() as page:
        terminal = Terminal(folder, "north_sea_cod.yaml", "--screen")
        page.follow(terminal)
        terminal.type("try sr_model=ricker")
        page.wait_for("73,100 t")
        time.sleep(1)  # for its figure to load
        page.driver.save_screenshot(str(folder / "screen.png"))
        terminal.close()
    _save(folder / "screen.png", "screen.png")


def main():
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(STOCKS, Path(scratch) / "examples"))
        section(folder)
        screen(folder)


if __name__ == "__main__":
    main()
