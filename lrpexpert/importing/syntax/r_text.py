"""The text that R's `dput` and ADMB2R write. It is parsed as data: a call to any other function is refused."""

import re
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.importing.syntax.r_objects import RValue
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.grids import too_large

_SPACE = re.compile(r"(?:\s+|#[^\n]*)*+")
_TOKEN = re.compile(
    r"""(?P<unknown>-?1\.\#(?:QNAN|IND|INF)\w*(?:e[-+]\d+)?|-?(?:nan|inf|NaN|Inf)\b(?:\(ind\))?)
    |(?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?L?)
    |(?P<text>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|`[^`\n]*`)
    |(?P<name>[^\W\d][\w.]*|\.[\w.]+)
    |(?P<mark>[(),=:])""",
    re.VERBOSE | re.ASCII,
)
_CONSTANTS = {"TRUE": "TRUE", "FALSE": "FALSE"} | dict.fromkeys(["NA", "NA_real_", "NA_integer_", "NA_character_"])
_ATTRIBUTES = {".Names": "names", ".Dim": "dim", ".Dimnames": "dimnames", ".Label": "levels"}
_EMPTY_VECTORS = ("numeric", "integer", "character", "logical")


def is_r_text(text: str) -> bool:
    return re.match(rf"{_SPACE.pattern}(structure\s*\(|list\()", text) is not None


def parse_r_text(text: str, path: Path) -> RValue:
    parser = _Parser(text, path)
    value = parser.value(1)
    if parser.kind != "end":
        raise parser.error("the end of the file")
    return value


class _Parser:
    def __init__(self, text: str, path: Path) -> None:
        self.text = text
        self.path = path
        self.kind = self.token = ""
        self._start = self._end = self._count = 0
        self._advance()

    def error(self, expected: str) -> InputError:
        instead = "the file ends" if self.kind == "end" else f"found '{self.token[:30]}'"
        return self._fault(f"expected {expected}, but {instead}.", "Check that it is whole, or write it again.")

    def _fault(self, cause: str, mend: str) -> InputError:
        return InputError(cause, mend, self.path, self.text.count("\n", 0, self._start) + 1)

    def _advance(self) -> str:
        """Move on by one token, and return the one that was passed."""
        passed = self.token
        space = _SPACE.match(self.text, self._end)
        self._start = space.end() if space else self._end
        token = _TOKEN.match(self.text, self._start)
        if token:
            self.kind = str(token.lastgroup)
            self.token = token[0]
            self._end = token.end()
        else:
            self.token = self.text[self._start : self._start + 1]
            self.kind = "other" if self.token else "end"
        return passed

    def _counted(self, items: int) -> None:
        self._count += items
        if self._count > size_limits.CELLS:
            raise too_large(self.path)

    def value(self, depth: int) -> RValue:
        self._counted(1)
        kind = self.kind
        if kind == "number":
            return self._number_or_range()
        if kind not in ("text", "unknown", "name"):
            raise self.error("a value")
        token = self._advance()
        if kind == "text":
            return RValue([re.sub(r"""\\(["'\\])""", r"\1", token[1:-1])])
        if kind == "unknown" or token in _CONSTANTS:
            return RValue([_CONSTANTS.get(token)])
        if token == "NULL":
            return RValue()
        if token not in ("c", "list", "structure", *_EMPTY_VECTORS):
            cause = f"'{token[:30]}' is not plain data, and R code is never run."
            raise self._fault(cause, "Save the object with saveRDS(), or its table with write.csv().")
        return self._call(token, self._arguments(depth))

    def _number_or_range(self) -> RValue:
        first = float(self._advance().rstrip("L"))
        if self.token != ":":
            return RValue([first])
        self._advance()
        last = float(self.token.rstrip("L")) if self.kind == "number" else 0.5
        if not (first.is_integer() and last.is_integer()):
            raise self.error("a range of whole numbers")
        self._advance()
        self._counted(int(abs(last - first)))
        step = 1 if last >= first else -1
        return RValue([float(n) for n in range(int(first), int(last) + step, step)])

    def _arguments(self, depth: int) -> list[tuple[str, RValue]]:
        if depth > size_limits.DEPTH:
            cause = f"passes the limit of {size_limits.DEPTH} levels of nesting."
            raise self._fault(cause, "Check that it is the right file.")
        if self.token != "(":
            raise self.error("'('")
        self._advance()
        arguments: list[tuple[str, RValue]] = []
        while self.token != ")":
            if arguments and self.token != ",":
                raise self.error("',' or ')'")
            if arguments:
                self._advance()
            arguments.append((self._argument_name(), self.value(depth + 1)))
        self._advance()
        return arguments

    def _argument_name(self) -> str:
        space = _SPACE.match(self.text, self._end) if self.kind in ("name", "text") else None
        if space is None or not self.text.startswith("=", space.end()):
            return ""
        name = self._advance()
        self._advance()
        return name.strip("\"'`")

    def _call(self, function: str, arguments: list[tuple[str, RValue]]) -> RValue:
        names = [name for name, _ in arguments]
        values = [value for _, value in arguments]
        if function in _EMPTY_VECTORS or (function == "structure" and not values):
            return RValue()
        if function == "structure":
            attributes = {_ATTRIBUTES.get(name, name): value for name, value in arguments[1:]}
            result = RValue(values[0].items, values[0].attributes | attributes, values[0].is_list)
        elif function == "list":
            result = RValue(values, is_list=True)
        elif any(value.is_list for value in values):
            raise self.error("numbers or text in c() before this")
        else:
            result = RValue([item for value in values for item in value.items])
        if function != "structure" and any(names):
            result.attributes["names"] = RValue(names)
        if len(result.attribute("names").items) not in (0, len(result.items)):
            raise self._fault("the object that ends here has more or fewer names than values.", "Write it again.")
        return result
