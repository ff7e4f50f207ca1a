export tour, tour_element, tour_order, tour_items

"""
Minimises a closed tour's length. `costs[i, j]` leads from `i` to `j`, and `Inf` forbids it, as does
leaving it out of a sparse matrix.
"""
function tour(costs::AbstractMatrix)
    n = square_size(costs)
    is_sparse(costs) || return create(Oracle, C.dc_tour_create, n, row_major(costs))
    rows, columns, values = triplets(costs)
    dense = fill(Inf, n, n)
    dense[CartesianIndex.(rows, columns)] = values
    return tour(dense)
end

function city_count(oracle::Oracle)
    count = C.dc_tour_city_count(oracle)
    count >= 0 || throw(ArgumentError("$oracle is no tour"))
    return count
end

"The element that joins two cities, to force or forbid."
tour_element(oracle::Oracle, from, to) =
    output(Int32, C.dc_tour_element, oracle, index(from), index(to)) + 1

"The cities in the order in which a solution visits them, from city 1."
function tour_order(oracle::Oracle, items)
    cities = zeros(Int32, city_count(oracle))
    C.dc_tour_order(oracle, counted(items, length(oracle))..., cities)
    return from_zero(cities)
end

"The elements of the tour through all cities in this order."
function tour_items(oracle::Oracle, cities)
    n = city_count(oracle)
    length(cities) == n || throw(DimensionMismatch("a tour has $n cities, not $(length(cities))"))
    items = zeros(Int32, n)
    C.dc_tour_items(oracle, indices(cities), items)
    return n > 1 ? from_zero(items) : Int[]
end
