"""The terminal and the projector, kept in step."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from lrpexpert.cli.interview import results, screens
from lrpexpert.cli.interview.views import View
from lrpexpert.meeting.outlook import Consequences
from lrpexpert.meeting.state import Position
from lrpexpert.report.writers.screen_layout import marked, wrap

if TYPE_CHECKING:
    from lrpexpert.cli.interview.projector.page import Projector


_PATIENCE = 0.7  # seconds before the first dot, and between dots
_MOST_DOTS = 10


@contextmanager
def _dots(label: str) -> Iterator[None]:
    """Shows a terminal that slow work is going on. Quick work shows nothing."""
    done = threading.Event()

    def draw() -> None:
        ticks = 0
        while not done.wait(_PATIENCE):
            dots = "." * (1 + ticks % _MOST_DOTS)
            print(f"\r{label} {dots:<{_MOST_DOTS}}", end="", file=sys.stderr, flush=True)
            ticks += 1
        if ticks:
            print(f"\r{' ' * (len(label) + 1 + _MOST_DOTS)}\r", end="", file=sys.stderr, flush=True)

    if not sys.stderr.isatty():
        yield
        return
    drawer = threading.Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield
    finally:
        done.set()
        drawer.join()


class Display:
    position: Position  # where the meeting stands

    def __init__(self, projector: "Projector | None") -> None:
        self.projector = projector
        self.ahead = Consequences()  # of the question that is open

    @contextmanager
    def working(self, label: str) -> Iterator[None]:
        """Nothing may be printed meanwhile, since that line is rubbed out afterwards."""
        if self.projector:
            self.projector.show_work(label)
        try:
            with _dots(label):
                yield
        finally:
            if self.projector:
                self.projector.show_work("")

    def question(self, told: set[str]) -> None:
        """`told` holds the analyses that the screen before has already put into words."""
        assert self.position.pending is not None
        print(*screens.question_screen(self.position, self.position.pending, self.ahead, told), sep="\n", flush=True)
        self.project_question()

    def project_question(self) -> None:
        if self.projector and self.position.pending:
            self.projector.show_question(self.position, self.position.pending, self.ahead)

    def result(self, view: View, ending: str) -> None:
        print("", *results.view_lines(view, [wrap(ending)]), sep="\n", flush=True)
        if self.projector:
            self.projector.show_result(self.position, view)

    def show(self, view: View, ending: str = "", is_a_trial: bool = False) -> None:
        """In front of the question or the result, until the next thing is shown."""
        last_lines = [*wrap(ending).splitlines(), *self._open_question()]
        print("", *results.view_lines(view, last_lines), sep="\n", flush=True)
        self.project(view, is_a_trial)

    def project(self, view: View | None, is_a_trial: bool = False) -> None:
        if self.projector:
            self.projector.show_in_front(view, is_a_trial)

    def remind(self) -> None:
        """Go back to the question or the result."""
        self.project(None)
        for line in self._open_question():
            print(line)

    def _open_question(self) -> list[str]:
        pending = self.position.pending
        if pending is None:
            return []
        return [marked(wrap(screens.question_text(self.position, pending)), "strong")]
