"""The one place where a user's file becomes bytes, and bytes become text."""

import codecs
from pathlib import Path

from lrpexpert.common.errors import InputError


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(most + 1)
    except FileNotFoundError as error:
        raise InputError("there is no such file.", "Check the name and the folder.", path) from error
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}).", "Give a file that you may read.", path) from error
    if len(content) > most:
        raise InputError(f"is larger than the limit of {most // 2**20} MB.", "Check that it is the right file.", path)
    return content


def decode(content: bytes, path: Path) -> tuple[str, str]:
    """The text of a file, and the name of its encoding."""
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return content.decode(encoding), encoding
    except UnicodeDecodeError as error:
        raise InputError("is not UTF-8 text.", "Save it as UTF-8.", path) from error
