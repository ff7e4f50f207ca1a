# Covering models. `distances` is a location oracle, or a matrix as for `location`.

export cover, max_cover, center, set_cover, set_partition

as_location(distances::Oracle) = distances
as_location(distances::AbstractMatrix) = location(distances)

"Minimises the sites' fixed costs, or their number, such that each client has one within `radius`."
cover(distances, radius) = create(Oracle, C.dc_cover_create, as_location(distances), radius)

"Maximises the weight of the clients that have a site within `radius`."
function max_cover(distances, radius; weights=nothing)
    oracle = as_location(distances)
    return create(Oracle, C.dc_max_cover_create, oracle, radius,
                  numbers(weights, client_count(oracle), "weights", client_labels(oracle)))
end

"Minimises the largest distance from a client to its nearest site."
center(distances) = create(Oracle, C.dc_center_create, as_location(distances))

by_columns(constructor, matrix, costs) =
    create(Oracle, constructor, entries(matrix)..., numbers(costs, size(matrix, 2), "costs"))

"Minimises the cost of columns such that each row has a nonzero entry in at least one."
set_cover(matrix; costs=nothing) = by_columns(C.dc_set_cover_create, matrix, costs)

"Minimises the cost of columns such that each row has a nonzero entry in exactly one."
set_partition(matrix; costs=nothing) = by_columns(C.dc_set_partition_create, matrix, costs)
