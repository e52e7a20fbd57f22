"""The one place where a user's file becomes bytes, and bytes become text."""

import codecs
import errno
import re
from pathlib import Path

from lrpexpert.common.errors import InputError

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "UTF-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "UTF-16"),
    ((codecs.BOM_UTF8,), "UTF-8"),
)
_MENDS = {
    errno.EACCES: "If it is open in Excel or another program, close it. Otherwise ask for permission to read it.",
    errno.ENAMETOOLONG: "Check the name.",
}


def read_fault(path: Path, error: OSError) -> InputError:
    # Windows calls a name with a wildcard in it an invalid argument.
    if error.errno in (errno.ENOENT, errno.EINVAL) and re.search(r"[*?]", str(path).removeprefix(path.anchor)):
        return InputError("no file matches this pattern.", "Check the name and the folder.", path)
    if error.errno == errno.ENOENT:
        return InputError("there is no such file.", "Check the name and the folder.", path)
    mend = _MENDS.get(error.errno or 0, "Give a file that you may read.")
    return InputError(f"cannot be read ({error.strerror}).", mend, path)


def is_folder(path: Path) -> bool:
    """A path that cannot be examined is taken for a file, so that reading it says what is wrong."""
    try:
        return path.is_dir()
    except OSError:
        return False


def folder_contents(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError as error:
        cause = f"this folder cannot be read ({error.strerror})."
        raise InputError(cause, "Ask for permission to read it.", folder) from error


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(min(most, 2**18) + 1)  # a read reserves all the memory that it asks for
            while len(content) <= most:
                more = stream.read(len(content))
                if not more:
                    break
                content += more
    except OSError as error:
        raise read_fault(path, error) from error
    except ValueError as error:
        raise InputError("is not a possible file name.", "Check the name.", path) from error
    if len(content) > most:
        raise InputError(f"is larger than the limit of {most // 2**20} MB.", "Check that it is the right file.", path)
    return content


def decode(content: bytes, path: Path, encoding: str | None = None) -> tuple[str, str]:
    """The text of a file, and the name of its encoding. A byte-order mark outranks a stated encoding."""
    marked = next((name for marks, name in _MARKS if content.startswith(marks)), None)
    known = marked or encoding
    line = None if known else _stray_byte(content)
    if line:
        raise InputError("this line is not UTF-8, though the rest of the file is.", "Type it again.", path, line)
    for name in [known] if known else _likely_encodings(content):
        try:
            text = content.decode(name)
        except LookupError:
            raise InputError(f"'{name}' is not an encoding.", "Use a name such as Windows-1252.", path) from None
        except ValueError:
            continue
        if "\0" in text:
            break
        return text.lstrip("\ufeff").rstrip("\x1a"), name  # DOS programs end a file with Ctrl-Z
    cause = f"is not {known} text." if known else "is not a text file."
    raise InputError(cause, "Save it as text in UTF-8.", path)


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
    likely = ["UTF-8"]
    japanese_pairs = re.search(rb"(?:[\x81-\x9f][\x40-\xfc]){2}|\x94N[,;\t ]", start)
    curly_quotes = re.search(rb"\x93[ -~]*\x94", start)
    if japanese_pairs and not curly_quotes:
        likely.append("CP932")
    if re.search(rb"[\xc0-\xff]{3}", start):  # a Cyrillic word
        likely.append("Windows-1251")
    return [*likely, "Windows-1252", "CP850"]
