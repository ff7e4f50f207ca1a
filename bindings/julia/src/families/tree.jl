export spanning_tree

"""
Minimises the `costs` of a tree's edges, plus `pair_costs[e, f]` over their ordered pairs. The graph
has `n` vertices, and the elements are its edges, each `(u, v)` or `u => v`.
"""
function spanning_tree(n::Integer, edges; costs=nothing, pair_costs=nothing)
    count = length(edges)
    return create(Oracle, C.dc_tree_create, n, count, edge_ends(edges)...,
                  numbers(costs, count, "costs"), square(pair_costs, count, "pair_costs"))
end
