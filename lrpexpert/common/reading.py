"""The one place where a user's file becomes bytes, and bytes become text."""

import codecs
import re
from pathlib import Path

from lrpexpert.common.errors import InputError

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "UTF-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "UTF-16"),
    ((codecs.BOM_UTF8,), "UTF-8"),
)


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(min(most, 2**18) + 1)  # a read reserves all the memory that it asks for
            while len(content) <= most and (more := stream.read(len(content))):
                content += more
    except FileNotFoundError as error:
        raise InputError("there is no such file.", "Check the name and the folder.", path) from error
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}).", "Give a file that you may read.", path) from error
    except ValueError as error:
        raise InputError("is not a possible file name.", "Check the name.", path) from error
    if len(content) > most:
        raise InputError(f"is larger than the limit of {most // 2**20} MB.", "Check that it is the right file.", path)
    return content


def decode(content: bytes, path: Path, encoding: str | None = None) -> tuple[str, str]:
    """The text of a file, and the name of its encoding. A byte-order mark outranks a stated encoding."""
    marked = next((name for marks, name in _MARKS if content.startswith(marks)), None)
    mend = "Save it as text in UTF-8."
    if not (marked or encoding) and (line := _stray_byte(content)):
        raise InputError("this line is not UTF-8, though the rest of the file is.", "Type it again.", path, line)
    for name in [known] if (known := marked or encoding) else _likely_encodings(content):
        try:
            text = content.decode(name)
        except LookupError:
            raise InputError(f"'{name}' is not an encoding.", "Use a name such as Windows-1252.", path) from None
        except ValueError:
            continue
        if "\0" in text:
            break
        return text.lstrip("\ufeff").rstrip("\x1a"), name  # DOS programs end a file with Ctrl-Z
    raise InputError(f"is not {known} text." if known else "is not a text file.", mend, path)


def _stray_byte(content: bytes) -> int | None:
    """The line that spoils a UTF-8 file. Reading it all in a code page would garble every other accent."""
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        text = content.decode("utf-8", "replace")
        if len(re.findall("[\xc0-\xff]", text)) > text.count("\ufffd"):
            return content.count(b"\n", 0, error.start) + 1
    return None


def _likely_encodings(content: bytes) -> list[str]:
    """Nothing marks a code page. Digits are the same in all, so a wrong choice can spoil only a name."""
    if b"\0" in content[:200]:
        return ["UTF-16-LE" if content[1:200:2].count(0) > content[:200:2].count(0) else "UTF-16-BE"]
    if content.isascii():
        return ["UTF-8"]
    start = content[:100_000]
    japanese = re.search(rb"(?:[\x81-\x9f][\x40-\xfc]){2}|\x94N[,;\t ]", start) and not re.search(
        rb"\x93[ -~]*\x94", start
    )
    cyrillic = re.search(rb"[\xc0-\xff]{3}", start)
    return ["UTF-8", *["CP932"] * bool(japanese), *["Windows-1251"] * bool(cyrillic), "Windows-1252", "CP850"]
