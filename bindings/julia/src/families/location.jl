export location, location_from_points, client_count, fixed_costs, assign, hammer

"""
Minimises fixed plus service costs, where `costs[client, site]` is per unit of the client's weight.
A pair is unusable if it costs `Inf`, or is not stored in a sparse matrix.
"""
function location(costs::AbstractMatrix; fixed_costs=nothing, weights=nothing)
    clients, sites = size(costs)
    rest = (numbers(fixed_costs, sites, "fixed_costs"), numbers(weights, clients, "weights"))
    return create(Oracle, C.dc_location_create, entries(costs)..., rest...)
end

function coordinates(points::AbstractMatrix)
    size(points, 2) == 2 || throw(DimensionMismatch("points need a row each, and two columns"))
    return row_major(points)
end

"""
Location among points, one a row: (x, y), or (latitude, longitude) for "great-circle". A metric that
ends in "-floor", "-nearest" or "-ceiling" rounds each distance to a whole number.
"""
function location_from_points(clients, sites=clients; metric="euclidean", fixed_costs=nothing,
                              weights=nothing)
    return create(Oracle, C.dc_location_create_points, size(clients, 1), size(sites, 1), metric,
                  coordinates(clients), sites === clients ? C_NULL : coordinates(sites),
                  numbers(fixed_costs, size(sites, 1), "fixed_costs"),
                  numbers(weights, size(clients, 1), "weights"))
end

"The number of clients of a location, facility or coverage oracle."
function client_count(oracle::Oracle)
    count = C.dc_location_client_count(oracle)
    return count < 0 ? throw(ArgumentError("$oracle has no clients")) : Int(count)
end

"What each site costs to open."
function fixed_costs(oracle::Oracle)
    costs = zeros(length(oracle))
    C.dc_location_fixed_costs(oracle, costs)
    return costs
end

function assign_with(assign, oracle, open, clients)
    sites, amounts = zeros(Int32, clients), zeros(clients)
    assign(oracle, counted(open, length(oracle))..., sites, amounts)
    return optional_index.(sites), amounts
end

"Each client's best site among those `open`, or `nothing`, and its weighted cost: `(sites, costs)`."
function assign(oracle::Oracle, open)
    sites, costs = assign_with(C.dc_location_assign, oracle, open, client_count(oracle))
    return (; sites, costs)
end

term_entry(closure, sites, degree, coefficient) =
    C.guard(() -> closure.f(from_zero(sites, degree) => coefficient))

"The Hammer polynomial, as `sites => coefficient` terms in variables that are 1 for a closed site."
function hammer(oracle::Oracle, interval::Union{Interval,Nothing}=nothing)
    terms = Pair{Vector{Int},Float64}[]
    C.dc_location_hammer(oracle, something(interval, C_NULL),
                         C.@entry(dc_term_fn, term_entry, Closure), Closure(t -> push!(terms, t)))
    return terms
end
