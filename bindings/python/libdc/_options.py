"""The catalogue of options and statistics."""

from itertools import count, takewhile
from typing import Literal

from ._errors import ArgumentError
from ._native import lib


def describe(table: Literal["solver", "reader", "statistics"]) -> dict[str, dict[str, str]]:
    """The type, default, range and help of each name in a table."""
    if not lib.dc_describe(table, 0, "name"):
        raise ArgumentError(f"{table!r} is not solver, reader or statistics")
    names = takewhile(bool, (lib.dc_describe(table, row, "name") for row in count()))
    fields = "type", "default", "range", "help"
    return {
        name: {field: lib.dc_describe(table, row, field) or "" for field in fields}
        for row, name in enumerate(names)
    }
