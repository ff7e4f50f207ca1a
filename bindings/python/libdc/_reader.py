"""Files as oracles."""

import os
from collections.abc import Callable
from typing import SupportsFloat, TypeAlias

import numpy as np

from ._arrays import sized
from ._families.places import client_labels
from ._native import Handle, lib
from ._oracle import Oracle, new_oracle
from ._types import Floats, Path

Option: TypeAlias = float | bool | np.bool_ | Path | None


class _Reader(Handle):
    _c_type = "dc_reader"
    _free = lib.dc_reader_free

    def __init__(self, options: dict[str, Option]) -> None:
        self._open(lib.dc_reader_create)
        for name, value in options.items():
            if isinstance(value, bool) or getattr(value, "dtype", None) == np.bool_:
                lib.dc_reader_set_text(self, name, "yes" if value else "no")
            elif name == "sheet" and value is not None:
                lib.dc_reader_set_text(self, name, str(value))
            elif isinstance(value, SupportsFloat) and not isinstance(value, str):
                lib.dc_reader_set_number(self, name, value)
            elif value is not None:
                lib.dc_reader_set_text(self, name, str(value))

    def read(self, read: Callable[..., None], *source: object) -> Oracle:
        oracle = new_oracle(read, self, *source)
        oracle._file_format = lib.dc_reader_format(self)
        oracle._client_labels = client_labels(oracle)
        return oracle


def read(path: Path, **options: Option) -> Oracle:
    """Opens any supported file. The keywords are the options of `describe("reader")`."""
    return _Reader(options).read(lib.dc_reader_read_file, os.fsdecode(path))


def read_bytes(content: bytes, *, name: str | None = None, **options: Option) -> Oracle:
    """Reads a file's content from memory. Messages call it `name`."""
    return _Reader(options).read(lib.dc_reader_read_bytes, *sized(content), name)


def read_costs(path: Path, oracle: Oracle, *, decimal: str | None = None) -> Floats:
    """Reads a cost for each element from a table, for a budget. The oracle gets its notes."""
    costs = np.empty(oracle.n)
    lib.dc_reader_read_costs(_Reader({"decimal": decimal}), os.fsdecode(path), oracle, costs)
    return costs
