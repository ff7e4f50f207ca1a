"""Files as oracles, and what a planner's tables say beyond the problem."""

import os
from typing import TypeAlias

import numpy as np

from ._arrays import Elements, Floats, Indices, counted
from ._native import Handle, lib, listed
from .oracle import Oracle

Option: TypeAlias = str | float | bool | os.PathLike[str] | None


class _Reader(Handle):
    _c_type = "dc_reader"
    _free = lib.dc_reader_free

    def __init__(self, options: dict[str, Option]) -> None:
        self._open(lib.dc_reader_create)
        for name, value in options.items():
            if isinstance(value, bool):
                value = "yes" if value else "no"
            if value is not None:
                lib.dc_reader_set_text(self, name, str(value))


class Places:
    """The clients and sites of a csv table; see <dc/places.h>."""

    def __init__(self, oracle: Oracle) -> None:
        self._oracle = oracle
        self.client_count: int = lib.dc_places_client_count(oracle)

    def text(self, name: str) -> str | None:
        """The table's "problem", "shape", "metric" or "reading"."""
        text: str | None = lib.dc_places_text(self._oracle, name)
        return text

    def numbers(self, name: str) -> Floats:
        """Its "weights", "fixed_costs", "radius", "client_points" or "site_points"."""
        numbers: Floats = listed(lib.dc_places_numbers, self._oracle, name, dtype=np.float64)
        return numbers.reshape(-1, 2) if name.endswith("_points") else numbers

    def assign(self, sites: Elements) -> tuple[Indices, Floats]:
        """Each client's nearest of these sites (-1 if none is usable), and its distance."""
        nearest, distances = np.empty(self.client_count, np.int32), np.empty(self.client_count)
        lib.dc_places_assign(self._oracle, *counted(sites), nearest, distances)
        return nearest, distances


class FileOracle(Oracle):
    """An oracle that knows its file's format."""

    format: str

    @property
    def places(self) -> Places | None:
        return Places(self) if lib.dc_places_client_count(self) >= 0 else None


def _described(oracle: FileOracle, reader: _Reader) -> FileOracle:
    oracle.format = lib.dc_reader_format(reader)
    if lib.dc_places_client_label(oracle, 0) is not None:
        clients = range(lib.dc_places_client_count(oracle))
        oracle.client_labels = [lib.dc_places_client_label(oracle, client) for client in clients]
    return oracle


def read(path: str | os.PathLike[str], **options: Option) -> FileOracle:
    """Opens any supported file. The keywords are the options of `describe("reader")`."""
    reader = _Reader(options)
    return _described(FileOracle(lib.dc_reader_read_file, reader, os.fsdecode(path)), reader)


def read_bytes(content: bytes, name: str | None = None, **options: Option) -> FileOracle:
    """Reads a file's content from memory. Messages call it `name`."""
    reader, data = _Reader(options), bytes(memoryview(content))
    return _described(FileOracle(lib.dc_reader_read_bytes, reader, data, len(data), name), reader)
