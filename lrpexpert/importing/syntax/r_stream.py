"""The numbers and strings of an R data file, in its binary and its text form. Damage raises ValueError."""

import math
import re
import struct
from collections.abc import Iterator, Sequence

_INTEGER_NA = -(2**31)
_STRING = 9  # its type
_WORD = re.compile(rb"\s*(\S+)")
_ESCAPE = re.compile(rb"\\([0-7]{1,3}|.)")
_ESCAPED = {b"n": b"\n", b"t": b"\t", b"v": b"\v", b"b": b"\b", b"r": b"\r", b"f": b"\f", b"a": b"\a"}


class BinaryStream:
    def __init__(self, content: bytes, start: int, big_endian: bool) -> None:
        self._content = content
        self._at = start
        self._order = ">" if big_endian else "<"
        self._one_integer = struct.Struct(f"{self._order}i")

    def _advance(self, size: int) -> int:
        """Where the next `size` bytes start."""
        start = self._at
        self._at += size
        if size < 0 or self._at > len(self._content):
            raise ValueError("past the end")
        return start

    def integer(self) -> int:
        number: int = self._one_integer.unpack_from(self._content, self._advance(4))[0]
        return number

    def integers(self, count: int) -> list[int | None]:
        numbers = struct.unpack_from(f"{self._order}{count}i", self._content, self._advance(4 * count))
        return [None if number == _INTEGER_NA else number for number in numbers]

    def reals(self, count: int) -> Sequence[float]:
        return struct.unpack_from(f"{self._order}{count}d", self._content, self._advance(8 * count))

    def string(self, length: int) -> bytes:
        start = self._advance(length)
        return self._content[start : start + length]

    def strings(self, count: int) -> Iterator[bytes | None]:
        """Each has its type and its length before it. This is the inner loop of a long table, so it calls little."""
        type_and_length = struct.Struct(f"{self._order}2i").unpack_from
        for _ in range(count):
            flags, length = type_and_length(self._content, self._at)
            start = self._at + 8
            self._at = start + max(length, 0)
            if flags & 0xFF != _STRING or self._at > len(self._content):
                raise ValueError("not a string")
            yield None if length < 0 else self._content[start : self._at]

    def skip(self, count: int, size: int) -> None:
        """So many values, of `size` bytes each."""
        self._advance(count * size)


class TextStream:
    """What `ascii = TRUE` writes: a word for each value, with any space in a string as an escape."""

    def __init__(self, content: bytes, start: int) -> None:
        self._content = content
        self._at = start

    def _word(self) -> bytes:
        word = _WORD.match(self._content, self._at)
        if word is None or word.end() == len(self._content):  # a last line without its end may have lost digits
            raise ValueError("past the end")
        self._at = word.end()
        return word[1]

    def integer(self) -> int:
        return int(self._word())

    def integers(self, count: int) -> list[int | None]:
        words = [self._word() for _ in range(count)]
        return [None if word == b"NA" else int(word) for word in words]

    def reals(self, count: int) -> Sequence[float]:
        return [_real(self._word().decode("ascii")) for _ in range(count)]

    def string(self, length: int) -> bytes:
        if length == 0:
            return b""
        return _ESCAPE.sub(_unescaped, self._word())

    def strings(self, count: int) -> Iterator[bytes | None]:
        for _ in range(count):
            if self.integer() & 0xFF != _STRING:
                raise ValueError("not a string")
            length = self.integer()
            yield None if length < 0 else self.string(length)

    def skip(self, count: int, size: int) -> None:
        for _ in range(count):
            self._word()


Stream = BinaryStream | TextStream


def _real(word: str) -> float:
    if word == "NA":
        return math.nan
    if "0x" in word:
        return float.fromhex(word)
    return float(word)


def _unescaped(escape: re.Match[bytes]) -> bytes:
    if escape[1].isdigit():
        return bytes([int(escape[1], 8)])
    return _ESCAPED.get(escape[1], escape[1])
