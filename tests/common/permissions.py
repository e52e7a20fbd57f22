"""Permissions that bind, even when the tests are run by root."""

import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

_NOBODY = 65534


@contextmanager
def ordinary_user():
    """Gives a folder of that user's own. Import what is needed first, since the user may not be able to read it."""
    if os.name != "posix":
        pytest.skip("the mode of a folder means nothing outside POSIX")
    is_root = os.geteuid() == 0
    if is_root:
        try:
            os.setresuid(_NOBODY, _NOBODY, 0)
        except (AttributeError, OSError):
            pytest.skip("root cannot act as an ordinary user on this system")
    try:
        with tempfile.TemporaryDirectory(dir="/tmp") as folder:
            yield Path(folder)
    finally:
        if is_root:
            os.setresuid(0, 0, 0)
