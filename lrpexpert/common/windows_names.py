"""The names that Windows will not give a file. Its own error is only "Invalid argument", or none."""

import os
import re
import sys
from pathlib import Path

from lrpexpert.common.errors import InputError

_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com[1-9]|lpt[1-9])[. :]*")
_FORBIDDEN = re.compile(r'[<>:"|?*]')
_LONGEST = 255


def check_name(path: Path) -> None:
    """On Windows, refuse to write to a path that has such a name in it."""
    if sys.platform != "win32":
        return
    for name in path.relative_to(path.anchor).parts:
        fault = name_fault(name)
        if fault:
            raise InputError(f"cannot be written ({fault}).", "Choose another name.", path)


def name_fault(name: str) -> str | None:
    # Whether con.json is a device too depends on the version of Windows, so that is asked.
    if _DEVICE.fullmatch(name) or os.path.abspath(name).startswith("\\\\.\\"):  # noqa: PTH100
        return f"Windows reserves the name '{name}' for a device"
    forbidden = _FORBIDDEN.search(name)
    if forbidden:
        return f"Windows allows no {forbidden[0]} in a name"
    if len(name) > _LONGEST:
        return f"Windows allows at most {_LONGEST} characters in a name"
    return None
