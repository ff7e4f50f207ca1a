"""Finds the labels and columns of other packages' containers.

SciPy, pandas, polars, PyArrow and xarray are recognised by their attributes, so none is imported.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ._errors import ArgumentError
from ._types import Data, Labels


def is_sparse(data: Data) -> bool:
    return hasattr(data, "tocoo")


def is_pandas(data: Data) -> bool:
    return hasattr(data, "iloc")


def summed(sparse: Data) -> Data:
    """Triplets without repeats. In SciPy, a repeated pair means the sum."""
    entries = sparse.tocoo(copy=True)
    entries.sum_duplicates()
    return entries


def unwrapped(data: Data) -> Data:
    """The same data in a container that loses nothing on its way to NumPy."""
    if is_pandas(data):  # Its columns are attributes too, and may have any name.
        return data
    if hasattr(data, "coords") and hasattr(data, "to_pandas") and np.ndim(data) in (1, 2):
        return data.to_pandas()
    if hasattr(data, "num_chunks"):  # Chunks of categories give NumPy some category for a null.
        return data.combine_chunks()
    return data


def columns_of(data: Data) -> tuple[Labels, list[Data]] | None:
    """The labels and the columns of any kind of frame; None for other data."""
    if is_pandas(data):
        return (list(data.columns), [one for _, one in data.items()]) if data.ndim == 2 else None
    if isinstance(data, dict):
        return list(data), list(data.values())
    if isinstance(data, np.ndarray):
        fields = data.dtype.names if data.ndim == 1 else None
        return (list(fields), [data[field] for field in fields]) if fields else None
    if hasattr(data, "get_columns"):
        made_up = data.columns == [f"column_{place}" for place in range(data.width)]
        return None if made_up else data.columns, data.get_columns()
    if hasattr(data, "column_names") and hasattr(data, "schema"):
        return data.column_names, data.columns
    return None


def entry_labels(data: Data) -> Labels:
    """A series' index, or a dict's keys."""
    if is_pandas(data):
        return list(data.index)
    return list(data) if isinstance(data, dict) else None


def are_names(labels: Labels) -> bool:
    """Whether labels say more than the positions do, unlike a default index."""
    return labels is not None and any(
        not isinstance(label, int | np.integer) or label != place
        for place, label in enumerate(labels)
    )


def positions(wanted: Iterable[Any], labels: list[Any], name: str) -> list[int]:
    place = {label: position for position, label in enumerate(labels)}
    if len(place) < len(labels):
        raise ArgumentError(f"{name} has a label twice")
    try:
        return [place[label] for label in wanted]
    except KeyError as error:
        raise ArgumentError(f"{name} has no label {error}") from None
