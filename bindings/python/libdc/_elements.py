"""Lists of elements, which are always indices. A mask is refused, whatever its dtype."""

from collections.abc import Set

import numpy as np

from ._errors import ArgumentError
from ._frames import columns_of, entry_labels, is_pandas, unwrapped
from ._types import Data, Elements, Indices, Labels

_UNMASK = "np.flatnonzero(mask) gives a mask's indices"


def indices(items: Elements, name: str = "elements") -> Indices:
    if isinstance(items, np.ndarray) or getattr(items, "ndim", 1) != 1:
        if np.ma.is_masked(items):
            raise ArgumentError(f"{name} has a masked entry in place of an index")
        array, has_bool = np.asarray(items), False
    else:
        entries = list(items)
        array, has_bool = np.asarray(entries), not {bool, np.bool_}.isdisjoint(map(type, entries))
    if array.ndim != 1 or has_bool or (array.size and array.dtype.kind not in "iu"):
        raise ArgumentError(
            f"{name} must be a list of indices, not a mask, labels, fractions or missing values"
        )
    narrow = array.astype(np.int32)
    if (narrow != array).any():
        raise ArgumentError(f"{name}: the index {array[narrow != array][0]} is out of range")
    return narrow


def _is_binary(array: Indices) -> bool:
    return len(array) > 0 and 0 <= array[0] <= 1 and bool(array.min() >= 0 and array.max() <= 1)


def _is_mask_dict(items: Elements, n: int) -> bool:
    if not isinstance(items, dict):
        return False
    flags = np.asarray([flag for flag in items.values() if np.isscalar(flag)])
    if flags.dtype.kind not in "biuf" or len(flags) < len(items) or flags.all():
        return False
    return flags.dtype == bool or (len(flags) == n and bool(np.isin(flags, (0, 1)).all()))


def counted(items: Elements, n: int, name: str = "elements") -> tuple[Indices, int]:
    """The two arguments by which C takes some of n elements.

    n zeros and ones are a mask unless they are distinct elements, which takes n <= 2.
    """
    array = indices(items, name)
    if len(array) == n and _is_binary(array) and sorted(array.tolist()) != list(range(n)):
        raise ArgumentError(f"{name} must be a list of indices, not a 0/1 mask; {_UNMASK}")
    if _is_mask_dict(items, n):
        raise ArgumentError(f"{name} must be a list of indices, not a dict that is a mask")
    return array, len(array)


def mask_notes(items: Elements, array: Indices, n: int, name: str) -> list[str]:
    """A note if indices that `counted` let pass could be a mask, also one of a wrong length."""
    if isinstance(items, Set | range) or not _is_binary(array):
        return []
    distinct = sorted(set(array.tolist()))
    if len(array) == n or len(array) > len(distinct):
        return [f"The list {name} is read as the indices {distinct}, not as a 0/1 mask; {_UNMASK}."]
    return []


def edge_ends(edges: Data) -> tuple[Indices, Indices, Labels]:
    """The tails, the heads and the edges' labels, from pairs or a frame of two columns."""
    edges = unwrapped(edges)
    if not len(edges):
        return indices([]), indices([]), None
    if isinstance(edges, dict) and not all(isinstance(key, str) for key in edges):
        raise ArgumentError("edges must be pairs, not a dict of neighbours or of weights")
    if (frame := columns_of(edges)) is not None:
        ends = [np.asanyarray(unwrapped(column)) for column in frame[1]]
        if len(ends) != 2 or ends[0].shape != ends[1].shape:
            raise ArgumentError("edges must be pairs, or a frame of two equally long columns")
    else:
        pairs = np.asanyarray(edges) if np.ma.isMaskedArray(edges) else np.asarray(edges)
        if pairs.shape[1:] != (2,):
            raise ArgumentError(f"edges must be pairs, not of shape {pairs.shape}")
        ends = list(pairs.T)
    labels = entry_labels(edges) if is_pandas(edges) else None
    return indices(ends[0], "edges"), indices(ends[1], "edges"), labels
