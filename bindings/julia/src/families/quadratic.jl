export quadratic, max_cut, graph_cut

"`x'Q*x + linear'x`, where `x` is 1 on the set and 0 elsewhere, to `:maximize` or `:minimize`."
quadratic(Q::AbstractMatrix; linear=nothing, sense=:maximize) =
    create(Oracle, C.dc_quadratic_create, entries(Q)..., numbers(linear, square_size(Q), "linear"),
           code_of(sense, SENSES))

"Maximises the weight of the edges, each `(u, v)` or `u => v`, that have just one end in the set."
function max_cut(n::Integer, edges; weights=nothing)
    tails, heads = edge_ends(edges)
    return create(Oracle, C.dc_max_cut_create, n, length(tails), tails, heads,
                  numbers(weights, length(tails), "weights"))
end

"Maximises the members' relevance, less `redundancy` times the similarities among them."
graph_cut(similarities::AbstractMatrix; relevance=nothing, redundancy=1) =
    create(Oracle, C.dc_graph_cut_create, entries(similarities)...,
           numbers(relevance, square_size(similarities), "relevance"), redundancy)
