"""Compressed files, unpacked no further than the limit of size."""

import io
from pathlib import Path

from lrpexpert.common.errors import InputError
from lrpexpert.common.reading import read_bytes
from lrpexpert.stock import size_limits

_GZIP = b"\x1f\x8b"
_BZIP2 = tuple(b"BZh%d1AY" % level for level in range(1, 10))
_XZ = b"\xfd7zXZ\0"


def read_unpacked(path: Path) -> bytes:
    return unpack(read_bytes(path, size_limits.TABLE_BYTES), path)


def unpack(content: bytes, path: Path, most: int | None = None) -> bytes:
    """What gzip, bzip2 or xz packed. Anything else is returned as it is."""
    if not _is_packed(content):
        return content
    most = most or size_limits.TABLE_BYTES
    unpacked = _unpacked(content, path, most + 1)
    if len(unpacked) > most:
        cause = f"unpacks to more than the limit of {most // 2**20} MB."
        raise InputError(cause, "Save the part that you need on its own.", path)
    if _is_packed(unpacked):
        raise InputError("is compressed twice.", "Unpack it once.", path)
    return unpacked


def start_of(content: bytes, path: Path) -> bytes:
    """Enough of what is packed to tell its format."""
    return _unpacked(content, path, 64) if _is_packed(content) else content[:64]


def _unpacked(content: bytes, path: Path, size: int) -> bytes:
    import bz2
    import gzip
    import lzma
    import zlib

    packed = io.BytesIO(content)
    stream: io.BufferedIOBase
    if content.startswith(_GZIP):
        stream = gzip.GzipFile(fileobj=packed)
    elif content.startswith(_XZ):
        stream = lzma.LZMAFile(packed)  # noqa: SIM115 (closed below)
    else:
        stream = bz2.BZ2File(packed)
    try:
        with stream:
            return stream.read(size)
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        raise InputError("is compressed, but damaged or cut short.", "Copy or save it again.", path) from None


def _is_packed(content: bytes) -> bool:
    return content.startswith((_GZIP, _XZ, *_BZIP2))
