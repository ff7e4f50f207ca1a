# Quadratic assignment. Element `(facility - 1) * n + location` puts that facility there.

export assignment, general_assignment, permutation

"Minimises the sum of `flows[i, j] * distances[p[i], p[j]]`, plus that of `linear[i, p[i]]`."
function assignment(flows::AbstractMatrix, distances::AbstractMatrix; linear=nothing)
    n = square_size(flows)
    return create(Oracle, C.dc_assignment_create, n, row_major(flows),
                  square(distances, n, "distances"), square(linear, n, "linear"))
end

"Minimises the sum of `costs[e, f]` over the ordered pairs of a permutation's elements."
function general_assignment(costs::AbstractMatrix)
    n = isqrt(square_size(costs))
    return create(Oracle, C.dc_assignment_create_general, n, square(costs, n^2, "costs"))
end

"Each facility's location in a solution."
function permutation(items)
    n = length(items)
    locations = [item - (facility - 1) * n for (facility, item) in enumerate(sort(collect(items)))]
    isperm(locations) || throw(ArgumentError("the items are no permutation"))
    return locations
end
