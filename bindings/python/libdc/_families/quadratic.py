"""Quadratic functions of a set: QUBO, max-cut and graph-cut selection."""

from .._arrays import Inputs, Matrix
from .._elements import edge_ends
from .._native import lib
from .._oracle import Oracle, Sense, new_oracle, sense_code
from .._types import Data
from . import from_matrix


def quadratic(q: Data, *, linear: Data = None, sense: Sense = "maximize") -> Oracle:
    """x'Qx + linear'x, where x is 1 on the set and 0 elsewhere."""
    matrix = Matrix(q, "q", square=True)
    rest = matrix.by_column(linear, "linear"), sense_code(sense)
    return from_matrix(lib.dc_quadratic_create, matrix, *rest)


def max_cut(n: int, edges: Data, *, weights: Data = None) -> Oracle:
    """Maximises the weight of the edges, given as pairs, that have just one end in the set."""
    tails, heads, labels = edge_ends(edges)
    inputs = Inputs()
    array = inputs.vector(weights, len(tails), "weights", labels, strict=False)
    return new_oracle(lib.dc_max_cut_create, n, len(tails), tails, heads, array, inputs=inputs)


def graph_cut(similarities: Data, *, relevance: Data = None, redundancy: float = 1) -> Oracle:
    """Maximises relevance, by default each column's sum, less the similarity within the set."""
    matrix = Matrix(similarities, "similarities", square=True)
    rest = matrix.by_column(relevance, "relevance"), redundancy
    return from_matrix(lib.dc_graph_cut_create, matrix, *rest)
