"""Log-determinants: maximum-entropy sampling and D-optimal design."""

from .._arrays import Data, axis_labels, floats, square
from .._native import lib
from ..errors import ArgumentError
from ..oracle import Oracle


def logdet(covariance: Data) -> Oracle:
    """Maximises ln det of the chosen principal submatrix."""
    matrix = floats(square(covariance), "covariance", 2)
    if matrix.shape[0] != matrix.shape[1]:
        raise ArgumentError(f"covariance must be square, not {matrix.shape}")
    return Oracle(lib.dc_logdet_create, len(matrix), matrix, labels=axis_labels(covariance, 1))


def design(features: Data, ridge: float = 1) -> Oracle:
    """Maximises ln det(ridge I + X'X) over the chosen rows X."""
    rows = floats(features, "features", 2)
    return Oracle(lib.dc_design_create, *rows.shape, rows, ridge, labels=axis_labels(features, 0))
