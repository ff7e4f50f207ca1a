"""Representative subsets. Rows are clients, with optional weights; columns are the elements."""

from typing import Literal

from .._arrays import Matrix
from .._native import lib
from .._oracle import Oracle
from .._types import Data
from . import from_matrix


def facility(similarities: Data, *, weights: Data = None) -> Oracle:
    """Maximises the sum of each row's best similarity to a chosen column."""
    matrix = Matrix(similarities, "similarities")
    return from_matrix(lib.dc_facility_create, matrix, matrix.by_row(weights, "weights"))


def coverage(covers: Data, *, weights: Data = None) -> Oracle:
    """Maximises the weight of the rows that have a nonzero entry in a chosen column."""
    matrix = Matrix(covers, "covers")
    return from_matrix(lib.dc_coverage_create, matrix, matrix.by_row(weights, "weights"))


def influence(probabilities: Data, *, weights: Data = None) -> Oracle:
    """Maximises the expected weight of the rows that some chosen column reaches."""
    matrix = Matrix(probabilities, "probabilities")
    return from_matrix(lib.dc_influence_create, matrix, matrix.by_row(weights, "weights"))


def feature(
    amounts: Data, *, weights: Data = None, shape: Literal["sqrt", "log1p"] = "sqrt"
) -> Oracle:
    """Maximises the sum over rows of a concave function of the chosen columns' sum."""
    matrix = Matrix(amounts, "amounts")
    return from_matrix(lib.dc_feature_create, matrix, matrix.by_row(weights, "weights"), shape)


def saturated(amounts: Data, caps: Data, *, weights: Data = None) -> Oracle:
    """Maximises the sum over rows of the lesser of the chosen columns' sum and the row's cap."""
    matrix = Matrix(amounts, "amounts")
    by_row = matrix.by_row(weights, "weights"), matrix.by_row(caps, "caps")
    return from_matrix(lib.dc_saturated_create, matrix, *by_row)
