"""Brings the arrays of one call into the layout, length and order that C expects."""

from datetime import timedelta
from typing import NamedTuple

import numpy as np

from ._elements import indices
from ._errors import ArgumentError
from ._frames import (
    are_names,
    columns_of,
    entry_labels,
    is_pandas,
    is_sparse,
    positions,
    summed,
    unwrapped,
)
from ._native import DC
from ._numbers import NumberReader
from ._types import Data, Floats, Labels


class Table(NamedTuple):
    """Numbers in any layout, with the labels of the rows and, if it has any, the columns."""

    values: Floats
    rows: Labels = None
    columns: Labels = None

    @property
    def row_major(self) -> Floats:
        return np.require(self.values, requirements=["C", "A"])


def _is_plain(line: Data) -> bool:
    """Whether NumPy can stack it and lose neither a mask nor labels."""
    return type(line) in (list, tuple, np.ndarray) or np.isscalar(line)


def _check_square(table: Table, name: str, size: int | None) -> Table:
    side = len(table.values) if size is None else size
    if table.values.shape != (side, side):
        raise ArgumentError(f"{name} must have shape {side, side}, not {table.values.shape}")
    return table


class Inputs(NumberReader):
    """Reads the arguments of one call, and joins them to each other by their labels."""

    def table(self, data: Data, name: str, dimensions: int = 2) -> Table:
        data = unwrapped(data.toarray() if is_sparse(data) else data)
        found = self._matrix(data, name) if dimensions == 2 else self._line(data, name)
        if found.values.ndim != dimensions:
            shape = found.values.shape
            raise ArgumentError(f"{name} must have {dimensions} dimensions, not shape {shape}")
        return found

    def _line(self, data: Data, name: str) -> Table:
        values = list(data.values()) if isinstance(data, dict) else data
        return Table(self.numbers(values, name), entry_labels(data))

    def _matrix(self, data: Data, name: str) -> Table:
        if is_pandas(data) and data.ndim == 2:
            return Table(self._pandas_numbers(data, name), list(data.index), list(data.columns))
        if (frame := columns_of(data)) is not None:
            labels, columns = frame
            values, rows = self._stack(columns, labels, name, "column")
            return Table(values.T, rows, labels)
        if isinstance(data, list | tuple) and not all(map(_is_plain, data)):
            values, labels = self._stack(list(data), None, name, "row")
            return Table(values, None, labels)
        return Table(self.numbers(data, name))

    def _pandas_numbers(self, frame: Data, name: str) -> Floats:
        if all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in set(frame.dtypes)):
            return np.asarray(frame.to_numpy(np.float64))
        columns = [column.array for _, column in frame.items()]
        return self._stack(columns, list(frame.columns), name, "column")[0].T

    def _stack(
        self, lines: list[Data], labels: Labels, name: str, axis: str
    ) -> tuple[Floats, Labels]:
        """Reads each line by its own dtype, as a row in the order of the first labelled line."""
        lines = [unwrapped(line) for line in lines]
        entries = next(filter(None, map(entry_labels, lines)), None)
        values = np.empty((0, 0))
        for place, line in enumerate(lines):
            try:
                if place == 0:
                    values = np.empty((len(lines), len(self.table(line, name, 1).values)))
                values[place] = self._joined(line, values.shape[1], name, entries, strict=False)
            except ArgumentError as error:
                label = place if labels is None else labels[place]
                raise ArgumentError(f"{axis} {label!r} of {error}") from None
        return values, entries

    def order(
        self, own: Labels, labels: Labels, name: str, *, strict: bool = False
    ) -> list[int] | slice:
        """The index that puts an axis with the labels `own` into the order of `labels`.

        Where names cannot be matched, it keeps the positions and leaves a note; but if `strict`,
        two lists of names must match. A default index is no list of names.
        """
        named, others_named = are_names(own), are_names(labels)
        if not (named or others_named) or own == labels:
            return slice(None)
        if own is not None and labels is not None:
            same = set(own) == set(labels) and len(set(own)) == len(own)
            both = named and others_named
            if (same or both) if strict else (same and both):
                return positions(labels, own, name)
        if named and others_named:
            cause = "its names differ from those of the data that it goes with"
        elif named:
            cause = "it has names, but the data that it goes with has none"
        else:
            cause = "it has no names, but the data that it goes with has"
        if len(own or labels or ()) > 1:
            self.note(f"The join of {name} is by position, as {cause}.")
        return slice(None)

    def _joined(self, data: Data, length: int, name: str, labels: Labels, strict: bool) -> Floats:
        values, own, _ = self.table(data, name, 1)
        if len(values) != length:
            raise ArgumentError(f"{name} must have {length} numbers, not {len(values)}")
        if isinstance(data, dict):
            if labels is None and set(data) != set(range(length)):
                raise ArgumentError(f"{name} is a dict, but the data has no names for its keys")
            return values[positions(labels or range(length), list(data), name)]
        return values[self.order(own, labels, name, strict=strict)]

    def vector(
        self, data: Data, length: int, name: str, labels: Labels = None, *, strict: bool = True
    ) -> Floats | None:
        """One number a place, or one for all. A series or a dict joins by name; see `order`."""
        if data is None:
            return None
        if np.isscalar(data) or isinstance(data, timedelta):
            return np.full(length, self.numbers(data, name))
        return Table(self._joined(data, length, name, labels, strict)).row_major

    def paired(self, table: Table, name: str) -> Table:
        """A matrix over one list of elements, with its rows in the order of its columns."""
        values, rows, columns = table
        if rows is None or columns is None or rows == columns:
            return table
        if set(rows) == set(columns):
            return Table(values[positions(columns, rows, name)], columns, columns)
        if are_names(rows) and are_names(columns):
            self.note(f"The rows of {name} join its columns by position, as their names differ.")
        return table

    def square(self, data: Data, name: str, size: int | None = None) -> Table:
        """The same, dense, and of this size if one is given."""
        return self.paired(_check_square(self.table(data, name), name, size), name)

    def aligned(self, data: Data, name: str, size: int, rows: Labels, columns: Labels) -> Floats:
        """A square matrix whose axes are joined to those of other data."""
        table = _check_square(self.table(data, name), name, size)
        if set(table.rows or ()) == set(table.columns or ()):
            table = self.paired(table, name)
        by_rows = table.values[self.order(table.rows, rows, name)]
        return Table(by_rows[:, self.order(table.columns, columns, name)]).row_major


def floats(data: Data, name: str) -> Floats:
    """A callback's list of numbers."""
    return Inputs().table(data, name, 1).row_major


def sized(content: bytes) -> tuple[bytes, int]:
    data = bytes(memoryview(content))
    return data, len(data)


class Matrix(Inputs):
    """A matrix whose columns are the elements, as the six `arguments` that C takes."""

    def __init__(self, data: Data, name: str, *, square: bool = False) -> None:
        super().__init__()
        self.row_labels: Labels = None
        self.labels: Labels = None
        if is_sparse(data) and data.ndim == 2:
            entries = summed(data)
            rows, columns = indices(entries.row), indices(entries.col)
            self.shape: tuple[int, ...] = data.shape
            values = self.table(entries.data, name, 1).row_major
            self.arguments: tuple[object, ...] = (*self.shape, len(rows), rows, columns, values)
            return
        array, self.row_labels, self.labels = (self.square if square else self.table)(data, name)
        self.shape = array.shape
        by_columns = array.flags.f_contiguous
        order = DC.COLUMN_MAJOR if by_columns else DC.ROW_MAJOR
        values = Table(array.T if by_columns else array).row_major
        self.arguments = (*self.shape, order, None, None, values)

    def by_row(self, data: Data, name: str) -> Floats | None:
        return self.vector(data, self.shape[0], name, self.row_labels)

    def by_column(self, data: Data, name: str) -> Floats | None:
        return self.vector(data, self.shape[1], name, self.labels)
