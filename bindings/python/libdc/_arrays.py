"""Brings arrays, sparse matrices and frames into the layout and length that C expects.

SciPy and pandas are recognised by their methods, so neither is imported.
"""

import os
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError
from ._native import DC

Data: TypeAlias = Any
"""Anything that NumPy reads, a SciPy sparse matrix, or a pandas frame or series."""
Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]
Elements: TypeAlias = Iterable[int] | NDArray[np.integer[Any]]
Labels: TypeAlias = list[Any] | None
Path: TypeAlias = str | os.PathLike[str]


def is_sparse(data: Data) -> bool:
    return hasattr(data, "tocoo")


def summed(sparse: Data) -> Data:
    """Triplets without repeats. In SciPy, a repeated pair means the sum."""
    entries = sparse.tocoo(copy=True)
    entries.sum_duplicates()
    return entries


def axis_labels(data: Data, axis: int) -> Labels:
    return list(data.axes[axis]) if hasattr(data, "iloc") else None


def _any_layout(data: Data, name: str, dimensions: int) -> Floats:
    if is_sparse(data):
        data = data.toarray()
    elif hasattr(data, "iloc"):
        data = data.to_numpy()
    if np.iscomplexobj(data):
        raise ArgumentError(f"{name} must be real, not complex")
    if np.ma.isMaskedArray(data):
        data = np.ma.filled(data.astype(np.float64), np.nan)
    try:
        array = np.asarray(data, np.float64)
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"{name} must hold only numbers: {error}") from None
    if array.ndim != dimensions:
        raise ArgumentError(f"{name} must have {dimensions} dimensions, not shape {array.shape}")
    return array


def floats(data: Data, name: str, dimensions: int) -> Floats:
    return np.require(_any_layout(data, name, dimensions), requirements=["C", "A"])


def positions(wanted: Iterable[Any], labels: list[Any], name: str) -> list[int]:
    place = {label: position for position, label in enumerate(labels)}
    if len(place) < len(labels):
        raise ArgumentError(f"{name} has a label twice")
    try:
        return [place[label] for label in wanted]
    except KeyError as error:
        raise ArgumentError(f"{name} has no label {error}") from None


def vector(data: Data, length: int, name: str, labels: Labels = None) -> Floats | None:
    """One number a place. A series joins labelled places by name."""
    if data is None:
        return None
    array = floats(np.full(length, data) if np.isscalar(data) else data, name, 1)
    if len(array) != length:
        raise ArgumentError(f"{name} must have {length} numbers, not {len(array)}")
    own = axis_labels(data, 0)
    if labels is None or own is None or own == labels:
        return array
    return array[positions(labels, own, name)]


def indices(items: Elements, name: str = "elements") -> Indices:
    array = np.asarray(items if isinstance(items, np.ndarray) else list(items))
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise ArgumentError(f"{name} must be a list of indices, not a mask, labels or fractions")
    narrow = array.astype(np.int32)
    if (narrow != array).any():
        raise ArgumentError(f"{name}: the index {array[narrow != array][0]} is out of range")
    return narrow


def counted(items: Elements) -> tuple[Indices, int]:
    array = indices(items)
    return array, len(array)


def sized(content: bytes) -> tuple[bytes, int]:
    data = bytes(memoryview(content))
    return data, len(data)


def square(data: Data) -> Data:
    """Puts a frame's rows in the order of its columns, if they have the same labels."""
    rows, columns = axis_labels(data, 0), axis_labels(data, 1)
    if rows is None or columns is None or rows == columns or set(rows) != set(columns):
        return data
    return data.iloc[positions(columns, rows, "the matrix")]


def square_floats(data: Data, name: str, size: int | None = None) -> Floats:
    """A dense square matrix, of this size if one is given."""
    array = floats(square(data), name, 2)
    side = len(array) if size is None else size
    if array.shape != (side, side):
        raise ArgumentError(f"{name} must have shape {side, side}, not {array.shape}")
    return array


def edge_ends(edges: Data) -> tuple[Indices, Indices]:
    pairs = np.asarray(edges) if len(edges) else np.empty((0, 2), np.int32)
    if pairs.shape[1:] != (2,):
        raise ArgumentError(f"edges must be pairs, not of shape {pairs.shape}")
    return indices(pairs[:, 0], "edges"), indices(pairs[:, 1], "edges")


class Matrix:
    """A matrix whose columns are the elements, as the six `arguments` that C takes."""

    def __init__(self, data: Data, name: str) -> None:
        self.row_labels, self.labels = axis_labels(data, 0), axis_labels(data, 1)
        if is_sparse(data) and data.ndim == 2:
            entries = summed(data)
            rows, columns = indices(entries.row), indices(entries.col)
            self.shape: tuple[int, ...] = data.shape
            self.arguments: tuple[object, ...] = (
                *self.shape,
                len(rows),
                rows,
                columns,
                floats(entries.data, name, 1),
            )
            return
        array = _any_layout(data, name, 2)
        self.shape = array.shape
        by_columns = array.flags.f_contiguous
        order = DC.COLUMN_MAJOR if by_columns else DC.ROW_MAJOR
        values = floats(array.T if by_columns else array, name, 2)
        self.arguments = (*self.shape, order, None, None, values)

    def by_row(self, data: Data, name: str) -> Floats | None:
        return vector(data, self.shape[0], name, self.row_labels)

    def by_column(self, data: Data, name: str) -> Floats | None:
        return vector(data, self.shape[1], name, self.labels)
