"""What an update tells the analyst, beside the files that it writes."""

from dataclasses import dataclass, field


@dataclass
class Account:
    """Each list holds sentences."""

    carried: list[str] = field(default_factory=list)
    left_behind: list[str] = field(default_factory=list)
    asked_again: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
