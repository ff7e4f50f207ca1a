"""Log-determinants: maximum-entropy sampling and D-optimal design."""

from .._arrays import Inputs
from .._native import lib
from .._oracle import Oracle, new_oracle
from .._types import Data


def logdet(covariance: Data) -> Oracle:
    """Maximises ln det of the chosen principal submatrix."""
    inputs = Inputs()
    matrix = inputs.square(covariance, "covariance")
    arguments = len(matrix.values), matrix.row_major
    return new_oracle(lib.dc_logdet_create, *arguments, inputs=inputs, labels=matrix.columns)


def design(features: Data, *, ridge: float = 1) -> Oracle:
    """Maximises ln det(ridge I + X'X) over the chosen rows X."""
    inputs = Inputs()
    table = inputs.table(features, "features")
    arguments = *table.values.shape, table.row_major, ridge
    return new_oracle(lib.dc_design_create, *arguments, inputs=inputs, labels=table.rows)
