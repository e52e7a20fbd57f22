"""The `scenarios:` part of a stock file."""

from lrpexpert.common.yamlfile import Schema


class Scenarios(Schema):
    """What `project`, `risk` and `simulate` run."""
