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


def _save(picture, name):
    with Image.open(picture) as image:
        image.convert("RGB").quantize(128).save(IMAGES / name, optimize=True)


def section(folder):
    lrpexpert("run", "north_sea_cod.yaml", "--style", "section", "--format", "docx", "--out", "out", cwd=folder)
    for command in (
        ["soffice", "--headless", "--convert-to", "pdf", "north_sea_cod.docx"],
        ["pdftoppm", "-r", "110", "-png", "-singlefile", "north_sea_cod.pdf", "page"],
    ):
        subprocess.run(command, cwd=folder / "out", check=True, capture_output=True)
    _save(folder / "out" / "page.png", "section.png")


def screen(folder):
    with projector() as page:
        terminal = Terminal(folder, "north_sea_cod.yaml", "--screen")
        page.follow(terminal)
        terminal.type("try sr_model=ricker")
        page.wait_for("Trial: sr model = ricker")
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
