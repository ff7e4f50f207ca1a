"""The built-in functions: one module for each header of a family."""

from collections.abc import Callable

from .._arrays import Matrix
from ..oracle import Oracle


def from_matrix(create: Callable[..., None], matrix: Matrix, *arguments: object) -> Oracle:
    """Calls a constructor that starts with a dense or sparse matrix, and keeps its labels."""
    oracle = Oracle(create, *matrix.arguments, *arguments, labels=matrix.labels)
    oracle.client_labels = matrix.row_labels
    return oracle
