"""R's .rds, .rda and .RData files, through the `rdata` package. Functions and environments in them are passed over."""

import re
import warnings
from pathlib import Path
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.grids import too_large

EXPORT = 'In R, write the table by year with write.csv(x, "stock.csv"), and import that.'
_START = re.compile(rb"(RD[XAB][23]\n)?(X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6})")


def is_r_binary(content: bytes) -> bool:
    return _START.match(content) is not None


def parse_r_binary(content: bytes, path: Path) -> RValue:
    """The object of an .rds file, or the objects of a workspace as a named list."""
    from rdata.parser import DEFAULT_ALTREP_MAP, parse_data

    converter = _Converter(path)

    def counted(expand: Any) -> Any:
        """R stores 1:n as three numbers, so a tiny file could fill the memory."""

        def expand_within_limits(state: Any) -> Any:
            converter.count(abs(int(state.value[0])))
            return expand(state)

        return expand_within_limits

    compact = {name: counted(expand) for name, expand in DEFAULT_ALTREP_MAP.items() if name.startswith(b"compact")}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about the file's extension
            parsed = parse_data(content, altrep_constructor_dict={**DEFAULT_ALTREP_MAP, **compact})
        return converter.value(parsed.object, 1)
    except InputError:
        raise
    except Exception as error:  # rdata passes on whatever a damaged or unusual file causes
        raise InputError("is an R data file that is damaged, or holds what cannot be read.", EXPORT, path) from error


class _Converter:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._count = 0

    def count(self, items: int) -> None:
        self._count += items
        if self._count > size_limits.CELLS:
            raise too_large(self.path)

    def value(self, node: Any, depth: int) -> RValue:
        if depth > size_limits.DEPTH:
            raise InputError(f"passes the limit of {size_limits.DEPTH} levels of nesting.", EXPORT, self.path)
        kind = node.info.type.name
        if kind == "LIST":
            pairs = self._pairs(node, depth)
            return RValue(list(pairs.values()), {"names": RValue(list(pairs))}, is_list=True)
        if kind not in ("REAL", "INT", "LGL", "STR", "VEC", "S4"):
            return RValue()
        attributes = self._pairs(node.attributes, depth)
        if kind == "S4":
            return RValue([], attributes)
        self.count(len(node.value))
        if kind == "VEC":
            return RValue([self.value(item, depth + 1) for item in node.value], attributes, is_list=True)
        if kind == "STR":
            return RValue([_text(item) for item in node.value], attributes)
        convert = _logical if kind == "LGL" else float
        # A masked NA is None in the list, and NaN is unequal to itself.
        items = [None if item is None or item != item else convert(item) for item in node.value.tolist()]
        return RValue(items, attributes)

    def _pairs(self, node: Any, depth: int) -> dict[str, RValue]:
        pairs = {}
        while node is not None and node.info.type.name == "LIST":
            item, rest = node.value
            if node.tag is not None:
                symbol = node.tag.referenced_object or node.tag
                pairs[_text(symbol.value) or ""] = self.value(item, depth + 1)
            node = rest
        return pairs


def _logical(item: object) -> str:
    return "TRUE" if item else "FALSE"


def _text(node: Any) -> str | None:
    if node.value is None:
        return None
    try:
        return str(node.value.decode("utf-8"))
    except UnicodeDecodeError:
        return str(node.value.decode("cp1252", "replace"))
