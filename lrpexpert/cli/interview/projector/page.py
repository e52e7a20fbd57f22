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
from lrpexpert.cli.interview.views import View
from lrpexpert.common.errors import InputError
from lrpexpert.common.files import real_path, write_atomically
from lrpexpert.common.text import printable
from lrpexpert.consultation.firing import Paused
from lrpexpert.meeting.outlook import Consequences
from lrpexpert.meeting.state import Position
from lrpexpert.stock.saving import unused_name

_PAGE = "index.html"
_STATE = "state.js"
_TRIES = 5  # Windows cannot replace a file in the instant that a browser is reading it


class Projector:
    def __init__(self, saved: Path, stock_name: str) -> None:
        page = files(__package__).joinpath("screen.html").read_bytes()
        self._folder = _folder(saved, page)
        waiting = View("The evidence is being prepared.")
        self._shown: dict[str, Any] = {"stock": printable(stock_name), "view": content.of_view(waiting)}
        write_atomically(self._folder / _PAGE, page)
        self._write()
        address = real_path(self._folder / _PAGE).as_uri()
        print(f"The page for the projector is at {address}", flush=True)
        if _has_a_desktop():  # without one, a text browser would take over the terminal
            threading.Thread(target=_open, args=(address,), daemon=True).start()

    def show_question(self, position: Position, pending: Paused, ahead: Consequences) -> None:
        self.show_result(position, content.question_view(position, pending, ahead))

    def show_result(self, position: Position, view: View) -> None:
        self._shown = content.of_position(position) | {"view": content.of_view(view)}
        self._write()

    def show_in_front(self, view: View | None, is_a_trial: bool) -> None:
        self._shown["front"] = content.of_view(view) | {"trial": is_a_trial} if view else None
        self._write()

    def show_work(self, label: str) -> None:
        self._shown["working"] = label
        self._write()

    def close(self) -> None:
        self._shown |= {"ended": True, "front": None}
        self._write()

    def _write(self) -> None:
        """The meeting goes on whatever becomes of the page."""
        state = json.dumps(self._shown | {"version": str(time.time_ns())})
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
