"""The names of the types that the binding's signatures share."""

import os
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Data: TypeAlias = Any
"""Anything that NumPy reads, a SciPy sparse matrix, a frame, a series or a dict."""
Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]
Elements: TypeAlias = Iterable[int] | NDArray[np.integer[Any]]
Labels: TypeAlias = list[Any] | None
Path: TypeAlias = str | os.PathLike[str]
