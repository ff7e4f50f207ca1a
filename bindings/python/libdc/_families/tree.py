"""The quadratic minimum spanning tree."""

from .._arrays import Data, edge_ends, square_floats, vector
from .._native import lib
from .._oracle import Oracle, new_oracle


def spanning_tree(n: int, edges: Data, *, costs: Data = None, pair_costs: Data = None) -> Oracle:
    """Minimises the costs of a tree's edges, plus pair_costs[e, f] over their ordered pairs.

    The graph has n vertices, and the elements are its edges, given as pairs.
    """
    tails, heads = edge_ends(edges)
    count = len(tails)
    pairs = None if pair_costs is None else square_floats(pair_costs, "pair_costs", count)
    return new_oracle(
        lib.dc_tree_create, n, count, tails, heads, vector(costs, count, "costs"), pairs
    )
