"""The standard streams: their encodings, and output that fails because its reader left or its disk is full."""

import codecs
import errno
import io
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from lrpexpert.common.reading import decode


class OutputLost(Exception):
    """Standard output takes no more. It stops a command that has nothing else to do."""


class GuardedStream(io.TextIOWrapper):
    """A stream that keeps its first failure, and discards all that is printed after it."""

    failure: OSError | None = None
    stops_the_command = False

    def write(self, text: str) -> int:
        if self.failure and self.stops_the_command:  # `input` hides the failure of its prompt
            raise OutputLost
        try:
            return super().write(text)
        except OSError as error:
            self._give_up(error)
            return len(text)

    def flush(self) -> None:
        try:
            super().flush()
        except OSError as error:
            self._give_up(error)

    def finish(self) -> None:
        """Send what is still waiting, while a failure can still be told."""
        self.stops_the_command = False
        self.flush()

    def reader_left(self) -> bool:
        """A reader that has seen enough needs no message. Windows calls its closed pipe an invalid argument."""
        return self.failure is not None and self.failure.errno in (errno.EPIPE, errno.EINVAL)

    def _give_up(self, error: OSError) -> None:
        self.failure = error
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), self.fileno())
        if self.stops_the_command:
            raise OutputLost from error


class PipedReplies(io.TextIOBase):
    """Standard input from a pipe or a file, decoded as files are.

    It goes a line at a time, since a program that sends replies may wait for each question.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._decoded = io.StringIO()

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        line = self._decoded.readline()
        if line:
            return line
        content = self._stream.buffer.readline()
        if b"\0" in content or content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            content += self._stream.buffer.read()  # UTF-16 cannot be cut at the byte that ends a line
        self._decoded = io.StringIO(self._text(content), newline=None)
        return self._decoded.readline()

    def _text(self, content: bytes) -> str:
        text, encoding = decode(content, Path("standard input"))
        if not encoding.startswith("UTF"):
            # That was a guess, and this computer's own code page is likelier, if it has one.
            with suppress(UnicodeDecodeError):
                return content.decode(self._stream.encoding)
        return text


def guard() -> GuardedStream:
    """Put guarded streams in place of the standard ones, and give that of standard output."""
    if sys.stdin is None:
        sys.stdin = io.StringIO()
    elif isinstance(sys.stdin, io.TextIOWrapper) and sys.stdin.isatty():
        sys.stdin.reconfigure(errors="replace")
    elif isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin = PipedReplies(sys.stdin)
    output = _guarded(sys.stdout)
    output.stops_the_command = True
    sys.stdout = output
    sys.stderr = _guarded(sys.stderr)
    return output


def _guarded(stream: object) -> GuardedStream:
    if not isinstance(stream, io.TextIOWrapper):  # the command was started with this stream closed
        return GuardedStream(io.BytesIO(), encoding="utf-8", errors="replace")
    encoding = "utf-8"  # Windows would write a file or a pipe in a code page, which lacks most letters
    if stream.isatty() or os.environ.get("PYTHONIOENCODING"):
        encoding = stream.encoding
    return GuardedStream(
        stream.buffer,
        encoding=encoding,
        errors="replace",  # a console that is not UTF-8 shows '?' and carries on
        line_buffering=stream.line_buffering,
        write_through=stream.write_through,
    )


def show_if_possible(text: str) -> None:
    """Print, for a command that still has files to write or errors to tell. A failure is told when it ends."""
    with suppress(OutputLost):
        print(text, flush=True)
