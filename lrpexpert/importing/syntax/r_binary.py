"""R's .rds, .rda and .RData files, as R's own serialize.c reads them.

Only data is kept. Functions, environments and compiled code are stepped over, and nothing is run.
"""

import math
import re
import struct
from enum import Enum, IntEnum, auto
from functools import cache
from pathlib import Path
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.importing.syntax.r_stream import BinaryStream, Stream, TextStream
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.grids import too_large

ONE_OBJECT = 'In R, save the fit or the table on its own, as in saveRDS(x, "stock.rds").'
_START = re.compile(rb"(?:RD[XAB][23]\r?\n)?(?=X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6})")
_HAS_ATTRIBUTES = 1 << 9
_HAS_TAG = 1 << 10


class _Type(IntEnum):
    """The low byte of the number that starts each item."""

    SYMBOL = 1
    PAIR = 2
    FUNCTION = 3
    ENVIRONMENT = 4
    PROMISE = 5
    CALL = 6
    SPECIAL = 7
    BUILTIN = 8
    STRING = 9
    LOGICAL = 10
    INTEGER = 13
    REAL = 14
    COMPLEX = 15
    CHARACTER = 16
    DOTS = 17
    LIST = 19
    EXPRESSION = 20
    BYTECODE = 21
    POINTER = 22
    WEAK_REFERENCE = 23
    RAW = 24
    S4 = 25
    COMPACT = 238  # R calls it ALTREP
    PAIR_WITH_ATTRIBUTES = 239
    CALL_WITH_ATTRIBUTES = 240
    BASE_ENVIRONMENT = 241
    EMPTY_ENVIRONMENT = 242
    REPEATED_CALL = 243
    FIRST_OF_REPEATED_CALL = 244
    PERSISTENT = 247
    PACKAGE = 248
    NAMESPACE = 249
    BASE_NAMESPACE = 250
    MISSING_ARGUMENT = 251
    UNBOUND = 252
    GLOBAL_ENVIRONMENT = 253
    NULL = 254
    REFERENCE = 255


_WITHOUT_CONTENT = (
    _Type.BASE_ENVIRONMENT,
    _Type.EMPTY_ENVIRONMENT,
    _Type.BASE_NAMESPACE,
    _Type.MISSING_ARGUMENT,
    _Type.UNBOUND,
    _Type.GLOBAL_ENVIRONMENT,
    _Type.NULL,
)
_CHAINED = (_Type.PAIR, _Type.FUNCTION, _Type.PROMISE, _Type.CALL, _Type.DOTS)
_VECTORS = (_Type.LOGICAL, _Type.INTEGER, _Type.REAL, _Type.CHARACTER, _Type.LIST, _Type.S4)
_SIZES = {_Type.LOGICAL: 4, _Type.INTEGER: 4, _Type.REAL: 8, _Type.RAW: 1}  # in bytes
_COMPILED_WITH_ATTRIBUTES = (_Type.PAIR_WITH_ATTRIBUTES, _Type.CALL_WITH_ATTRIBUTES)
_COMPILED_CALLS = (_Type.PAIR, _Type.CALL, *_COMPILED_WITH_ATTRIBUTES)


class _Next(Enum):
    """What the stream holds next, within something that is stepped over."""

    ITEM = auto()
    CONSTANTS = auto()  # of compiled code: their number, and then each
    CONSTANT = auto()


_Steps = list[tuple[_Next, int]]  # each with its count


def is_r_binary(content: bytes) -> bool:
    return _START.match(content) is not None


def parse_r_binary(content: bytes, path: Path) -> RValue:
    """The object of an .rds file, or the objects of a workspace as a named list."""
    try:
        return _Reader(_past_header(content), path).value(depth=1)
    except (ValueError, IndexError, OverflowError, struct.error):
        cause = "is an R data file that is damaged or cut short."
        raise InputError(cause, "Copy it again, or save it again from R.", path) from None


def _past_header(content: bytes) -> Stream:
    start = _START.match(content)
    if start is None:
        raise ValueError("no header")
    form = content[start.end() : start.end() + 1]
    stream: Stream
    if form == b"A":
        stream = TextStream(content, start.end() + 1)
    else:
        stream = BinaryStream(content, start.end() + 2, big_endian=form == b"X")
    version = stream.integer()
    stream.integers(2)  # the versions of R that wrote it, and that can read it
    if version == 3:
        stream.string(stream.integer())  # the name of an encoding
    return stream


class _Reader:
    def __init__(self, stream: Stream, path: Path) -> None:
        self._stream = stream
        self._path = path
        self._count = 0
        self._references: list[str] = []  # each symbol; an environment or the like only holds a place
        self._decoded = cache(_decoded)  # a long table repeats a few labels many times

    def value(self, depth: int) -> RValue:
        return self._value(self._stream.integer(), depth)

    def _value(self, flags: int, depth: int) -> RValue:
        if depth > size_limits.DEPTH:
            raise InputError(f"passes the limit of {size_limits.DEPTH} levels of nesting.", ONE_OBJECT, self._path)
        kind = _Type(flags & 0xFF)
        if kind == _Type.PAIR:
            return self._pairs(flags, depth)
        if kind == _Type.COMPACT:
            return self._compact(depth)
        if kind in (_Type.SYMBOL, _Type.REFERENCE):
            name = self._symbol(flags)
            return RValue([name] if name else [])
        if kind not in _VECTORS:
            self._step_over(flags)
            return RValue()
        vector = RValue(self._items(kind, depth), is_list=kind == _Type.LIST)
        if flags & _HAS_ATTRIBUTES:
            vector.attributes = dict(self.value(depth).named())
        return vector

    def _counted(self, items: int) -> int:
        if items < 0:
            raise ValueError("a negative length")
        self._count += items
        if self._count > size_limits.CELLS:
            raise too_large(self._path)
        return items

    def _items(self, kind: _Type, depth: int) -> list[Any]:
        if kind == _Type.S4:
            return []
        length = self._counted(self._stream.integer())
        if kind == _Type.LIST:
            return [self.value(depth + 1) for _ in range(length)]
        if kind == _Type.CHARACTER:
            return list(map(self._decoded, self._stream.strings(length)))
        if kind == _Type.REAL:
            return [None if math.isnan(number) else number for number in self._stream.reals(length)]
        integers = self._stream.integers(length)
        if kind == _Type.LOGICAL:
            return [None if number is None else str(bool(number)).upper() for number in integers]
        return [None if number is None else float(number) for number in integers]

    def _symbol(self, flags: int) -> str:
        """A symbol is spelt out once, and referred to by its number from then on."""
        if flags & 0xFF == _Type.SYMBOL:
            self._references.append(self._decoded(next(self._stream.strings(1))) or "")
            return self._references[-1]
        number = flags >> 8 or self._stream.integer()
        if number < 1:
            raise ValueError("not a reference")
        return self._references[number - 1]

    def _pairs(self, flags: int, depth: int) -> RValue:
        """A chain of named values, such as a workspace or an object's attributes."""
        names = []
        values = []
        while flags & 0xFF == _Type.PAIR:
            self._counted(1)
            if flags & _HAS_ATTRIBUTES:
                self.value(depth + 1)
            name = ""
            if flags & _HAS_TAG:
                name = "".join(self.value(depth + 1).texts())
            names.append(name)
            values.append(self.value(depth + 1))
            flags = self._stream.integer()
        self._step_over(flags)
        return RValue(values, {"names": RValue(names)}, is_list=True)

    def _compact(self, depth: int) -> RValue:
        """A vector in one of R's short forms, as 1:100 is stored in three numbers."""
        description = self.value(depth + 1)
        state = self.value(depth + 1)
        attributes = dict(self.value(depth).named())
        if not description.is_list:
            raise ValueError("no description")
        form = "".join(description.items[0].texts())
        if form in ("compact_intseq", "compact_realseq"):
            length, first, step = (number or 0.0 for number in state.numbers())
            return RValue([first + step * n for n in range(self._counted(int(length)))], attributes)
        if form == "deferred_string" and state.is_list:
            numbers = state.items[0].numbers()
            return RValue([None if number is None else f"{number:.15g}" for number in numbers], attributes)
        if form.startswith("wrap_") and state.is_list:
            return RValue(state.items[0].items, attributes, state.items[0].is_list)
        cause = f"holds a vector in the form '{form[:40]}', which only its own R package can read."
        raise InputError(cause, 'In R, save it with saveRDS(x, "stock.rds", version = 2).', self._path)

    def _step_over(self, flags: int) -> None:
        """Code nests far deeper than data, so this keeps a list of what is to come, and does not recurse."""
        waiting = self._inside_item(flags)[::-1]
        while waiting:
            step, count = waiting.pop()
            if count <= 0:
                continue
            self._counted(1)
            if count > 1:
                waiting.append((step, count - 1))
            number = self._stream.integer()
            if step is _Next.ITEM:
                inside = self._inside_item(number)
            elif step is _Next.CONSTANTS:
                inside = [(_Next.CONSTANT, number)]
            else:
                inside = self._inside_constant(number)
            waiting += reversed(inside)

    def _inside_item(self, flags: int) -> _Steps:
        """Step over the start of an item, and say what else belongs to it."""
        kind = _Type(flags & 0xFF)
        attributes = int(bool(flags & _HAS_ATTRIBUTES))
        if kind in _WITHOUT_CONTENT:
            return []
        if kind in (_Type.SYMBOL, _Type.REFERENCE):
            self._symbol(flags)
            return []
        if kind in _CHAINED:  # its attributes, its tag, its value and the rest of the chain
            return [(_Next.ITEM, attributes + bool(flags & _HAS_TAG) + 2)]
        if kind == _Type.COMPACT:
            return [(_Next.ITEM, 3)]
        if kind == _Type.ENVIRONMENT:  # whether it is locked; then its parent, frame, hash table and attributes
            self._references.append("")
            self._stream.integer()
            return [(_Next.ITEM, 4)]
        if kind in (_Type.PERSISTENT, _Type.PACKAGE, _Type.NAMESPACE):  # a zero, and then the parts of its name
            self._references.append("")
            self._stream.integer()
            return [(_Next.ITEM, self._stream.integer())]
        return [*self._inside_body(kind), (_Next.ITEM, attributes)]

    def _inside_body(self, kind: _Type) -> _Steps:
        """The same, for the items whose attributes come last."""
        if kind == _Type.S4:
            return []
        if kind == _Type.WEAK_REFERENCE:
            self._references.append("")
            return []
        if kind == _Type.POINTER:
            self._references.append("")
            return [(_Next.ITEM, 2)]
        length = self._stream.integer()
        if kind == _Type.BYTECODE:
            return self._inside_constant(kind)
        if kind in (_Type.CHARACTER, _Type.LIST, _Type.EXPRESSION):
            return [(_Next.ITEM, length)]
        if kind in (_Type.STRING, _Type.SPECIAL, _Type.BUILTIN):
            self._stream.string(max(length, 0))
        elif kind == _Type.COMPLEX:
            self._stream.skip(2 * length, _SIZES[_Type.REAL])
        elif kind in _SIZES:
            self._stream.skip(length, _SIZES[kind])
        else:
            raise ValueError("a type that belongs within compiled code")
        return []

    def _inside_constant(self, kind: int) -> _Steps:
        """Compiled code writes its calls in a form of its own, so that they can share their parts."""
        if kind == _Type.BYTECODE:
            return [(_Next.ITEM, 1), (_Next.CONSTANTS, 1)]
        if kind == _Type.REPEATED_CALL:
            self._stream.integer()
            return []
        if kind == _Type.FIRST_OF_REPEATED_CALL:
            self._stream.integer()
            kind = self._stream.integer()
        if kind in _COMPILED_CALLS:  # any attributes and its tag; then its value and the rest of the chain
            return [(_Next.ITEM, 1 + (kind in _COMPILED_WITH_ATTRIBUTES)), (_Next.CONSTANT, 2)]
        return [(_Next.ITEM, 1)]


def _decoded(encoded: bytes | None) -> str | None:
    if encoded is None:
        return None
    try:
        return encoded.decode("utf-8")
    except UnicodeDecodeError:
        return encoded.decode("cp1252", "replace")
