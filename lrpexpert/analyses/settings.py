"""The settings of one consultation. Each is declared in rules/, and nowhere else."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from lrpexpert.common.errors import InputError


class Settings:
    """Read one as `settings.name`, or with `named` where its name is data. `by_name` holds them all."""

    def __init__(self, by_name: Mapping[str, Any]) -> None:
        self.by_name = dict(by_name)
        self.read: set[str] = set()  # so that one that was given in vain can be reported
        self._watchers: list[set[str]] = []

    def named(self, name: str) -> Any:
        self.read.add(name)
        return self.peek(name)

    def peek(self, name: str) -> Any:
        """The value, for a use that does not count as the setting having had its effect."""
        if name not in self.by_name:
            raise InputError(f"The overlay drops the setting '{name}', which an analysis needs.", "Keep it.")
        for watcher in self._watchers:
            watcher.add(name)
        return self.by_name[name]

    @contextmanager
    def watching(self) -> Iterator[set[str]]:
        """Gives a set, which fills with the name of each setting that is looked at meanwhile."""
        self._watchers.append(set())
        try:
            yield self._watchers[-1]
        finally:
            self._watchers.pop()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # Python's own questions, as when it copies an object
            raise AttributeError(name)
        return self.named(name)
