"""A meeting room: the installed command on a pseudo-terminal, and a headless Chromium as the projector."""

import os
import re
import shutil
import signal
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DRIVER = shutil.which("chromedriver")
needs_a_terminal = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminal for pexpect")
needs_chromium = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="chromium and chromedriver are not installed")
_QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"


class Terminal:
    """`screen` is what a real terminal of that size would be showing."""

    def __init__(self, folder, *arguments, rows=24, columns=80):
        import pexpect
        import pyte

        hidden = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER", "NO_COLOR", "COLUMNS", "LINES")
        environment = {name: value for name, value in os.environ.items() if name not in hidden}
        self._child = pexpect.spawn(
            str(Path(sys.executable).with_name("lrpexpert")),
            ["ask", *map(str, arguments)],
            cwd=folder,
            env=environment | {"TERM": "xterm", "PYTHONUTF8": "1"},
            dimensions=(rows, columns),
            encoding="utf-8",
            timeout=120,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a test run may have inherited none
        )
        self._child.delaybeforesend = None
        self.screen = pyte.Screen(columns, rows)
        self._stream = pyte.Stream(self.screen)
        self.opening = self._until_a_prompt()

    def _until_a_prompt(self):
        import pexpect

        ended = self._child.expect([r"[\]\w)] > $", pexpect.EOF])
        text = self._child.before + ("" if ended else self._child.after)
        self._stream.feed(text)
        assert "Traceback" not in text, text
        return " ".join(re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", text).split())

    def type(self, keys):
        """Gives all that was printed in reply, on one line."""
        self._child.sendline(keys)
        return self._until_a_prompt()

    def press(self, keys, echo):
        """Keys with no Enter after them. Gives the line that is being edited, once `echo` has appeared on it."""
        self._child.send(keys)
        self._child.expect_exact(echo)
        self._stream.feed(self._child.before + self._child.after)
        return self.lines()[self.screen.cursor.y]

    def style_of(self, words):
        """The character at which these words begin, with its colour and weight."""
        row = max(at for at, line in enumerate(self.lines()) if words in line)
        return self.screen.buffer[row][self.lines()[row].index(words)]

    def lines(self):
        return [line.rstrip() for line in self.screen.display]

    def close(self):
        self._child.close(force=True)


class Projector:
    def __init__(self, driver):
        self.driver = driver

    def follow(self, terminal):
        self.driver.get(re.search(r"file://\S+", terminal.opening)[0])

    def text(self):
        return self.driver.execute_script("return document.body.textContent.split('// Everything')[0]")

    def wait_for(self, words):
        deadline = time.monotonic() + 30
        while words not in self.text():
            assert time.monotonic() < deadline, self.text()
            time.sleep(0.05)

    def run(self, script):
        return self.driver.execute_script(script)


@contextmanager
def projector():
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    for flag in ("--headless", "--disable-sync", "--disable-dev-shm-usage", *_QUIET.split()):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # Chromium will not start as root with its sandbox
        options.add_argument("--no-sandbox")
    driver = webdriver.Chrome(options, webdriver.ChromeService(DRIVER))
    try:
        size = {"width": 1280, "height": 720, "deviceScaleFactor": 1, "mobile": False}
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        yield Projector(driver)
    finally:
        driver.quit()
