"""The built-in functions: one module for each header of a family."""

from collections.abc import Callable

from .._arrays import Matrix
from .._oracle import Oracle, new_oracle


def from_matrix(create: Callable[..., None], matrix: Matrix, *arguments: object) -> Oracle:
    """Calls a constructor that starts with a dense or sparse matrix, and keeps its labels."""
    names = {"labels": matrix.labels, "client_labels": matrix.row_labels}
    return new_oracle(create, *matrix.arguments, *arguments, inputs=matrix, **names)
