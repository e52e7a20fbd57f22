"""The page's two files. It needs no server: the page reads the other file again several times a second."""

import json
import os
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import Any

from lrpexpert.cli.interview.projector import content
from lrpexpert.common.errors import InputError
from lrpexpert.common.files import real_path, write_atomically
from lrpexpert.common.text import printable
from lrpexpert.consultation.firing import Paused
from lrpexpert.meeting.outlook import Consequences
from lrpexpert.meeting.state import Position
from lrpexpert.meeting.trying import Comparison
from lrpexpert.record import Record
from lrpexpert.stock.saving import unused_name

_PAGE, _STATE = "index.html", "state.js"
_TRIES = 5  # Windows cannot replace a file in the instant that a browser is reading it


class Projector:
    def __init__(self, saved: Path, stock_name: str) -> None:
        page = files(__package__).joinpath("screen.html").read_bytes()
        self._folder = _folder(saved, page)
        self._shown: dict[str, Any] = {"stock": printable(stock_name), "question": "The evidence is being prepared."}
        self._trial: dict[str, Any] | None = None
        write_atomically(self._folder / _PAGE, page)
        self._write()
        address = real_path(self._folder / _PAGE).as_uri()
        print(f"The page for the projector is at {address}", flush=True)
        if _has_a_desktop():  # without one, a text browser would take over the terminal
            threading.Thread(target=_open, args=(address,), daemon=True).start()

    def show_question(self, position: Position, pending: Paused, ahead: Consequences) -> None:
        self._shown, self._trial = content.of_question(position, pending, ahead), None
        self._write()

    def show_result(self, record: Record) -> None:
        self._shown, self._trial = content.of_result(record), None
        self._write()

    def show_trial(self, comparison: Comparison | None) -> None:
        self._trial = content.of_trial(comparison) if comparison else None
        self._write()

    def close(self) -> None:
        self._shown, self._trial = self._shown | {"ended": True}, None
        self._write()

    def _write(self) -> None:
        """The meeting goes on whatever becomes of the page."""
        state = json.dumps(self._shown | {"trial": self._trial, "version": str(time.time_ns())})
        for attempt in range(1, _TRIES + 1):
            try:
                return write_atomically(self._folder / _STATE, f"show({state});\n".encode())
            except InputError as error:
                if attempt == _TRIES:
                    print(printable(f"The page is NOT up to date. {error}"))
                time.sleep(0.02)


def _folder(saved: Path, page: bytes) -> Path:
    """Beside the saved file. That of an earlier sitting is used again, so that a page that is open carries on."""
    folder = saved.with_name(f"{saved.stem}_screen")
    with suppress(OSError):
        if not folder.is_symlink() and (folder / _PAGE).read_bytes() == page:
            return folder
    return unused_name(folder.parent, folder.name, "")


def _has_a_desktop() -> bool:
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))


def _open(address: str) -> None:
    with suppress(webbrowser.Error, OSError):
        webbrowser.open(address)
