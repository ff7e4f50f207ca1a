"""The quadratic minimum spanning tree."""

from .._arrays import Inputs
from .._elements import edge_ends
from .._native import lib
from .._oracle import Oracle, new_oracle
from .._types import Data


def spanning_tree(n: int, edges: Data, *, costs: Data = None, pair_costs: Data = None) -> Oracle:
    """Minimises the costs of a tree's edges, plus pair_costs[e, f] over their ordered pairs.

    The graph has n vertices, and the elements are its edges, given as pairs.
    """
    tails, heads, labels = edge_ends(edges)
    inputs, count = Inputs(), len(tails)
    singles = inputs.vector(costs, count, "costs", labels, strict=False)
    pairs = None
    if pair_costs is not None:
        pairs = inputs.aligned(pair_costs, "pair_costs", count, labels, labels)
    return new_oracle(lib.dc_tree_create, n, count, tails, heads, singles, pairs, inputs=inputs)
