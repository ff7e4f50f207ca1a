"""Log-determinants: maximum-entropy sampling and D-optimal design."""

from .._arrays import Data, axis_labels, floats, square_floats
from .._native import lib
from .._oracle import Oracle, new_oracle


def logdet(covariance: Data) -> Oracle:
    """Maximises ln det of the chosen principal submatrix."""
    matrix = square_floats(covariance, "covariance")
    return new_oracle(lib.dc_logdet_create, len(matrix), matrix, labels=axis_labels(covariance, 1))


def design(features: Data, *, ridge: float = 1) -> Oracle:
    """Maximises ln det(ridge I + X'X) over the chosen rows X."""
    rows = floats(features, "features", 2)
    return new_oracle(
        lib.dc_design_create, *rows.shape, rows, ridge, labels=axis_labels(features, 0)
    )
