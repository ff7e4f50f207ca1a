"""The catalogue of options and statistics."""

from itertools import count, takewhile
from typing import Literal

from ._native import lib


def describe(table: Literal["solver", "reader", "statistics"]) -> dict[str, dict[str, str]]:
    """The type, default, range and help of each name in a table."""
    names = takewhile(bool, (lib.dc_describe(table, row, "name") for row in count()))
    fields = "type", "default", "range", "help"
    return {
        name: {field: lib.dc_describe(table, row, field) or "" for field in fields}
        for row, name in enumerate(names)
    }
