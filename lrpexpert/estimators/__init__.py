"""The mathematics: pure functions on arrays that return frozen dataclasses.

The names in `__all__` are public. A function raises `CannotEstimate`, with the reason, where the data
cannot support it.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lrpexpert.estimators._public import *  # noqa: F403
else:
    # They are imported on first use, so that a consultation loads only the methods that its stock needs.
    def __getattr__(name: str) -> Any:
        if name == "__all__" or not name.startswith("_"):
            public = import_module(f"{__name__}._public")
            if name in ("__all__", *public.__all__):
                return getattr(public, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__getattr__("__all__")})
