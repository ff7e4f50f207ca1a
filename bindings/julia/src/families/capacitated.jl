export capacitated

"""
Minimises fixed plus service costs within the sites' capacities. A result has `flows`. `costs` is a
matrix of clients by sites, or a location oracle, and each cost is that of a client's whole demand.
`sourcing` is `:single` or `:split`. With `unserved_costs`, for a unit of demand, clients may go
unserved.
"""
function capacitated(costs, capacities; demands=nothing, sourcing=:single, fixed_costs=nothing,
                     least_loads=nothing, unserved_costs=nothing)
    costs isa Oracle && fixed_costs !== nothing &&
        throw(ArgumentError("give the fixed costs to the location oracle"))
    oracle = costs isa Oracle ? costs : location(costs; fixed_costs=fixed_costs)
    by_site(given, name) = numbers(given, length(oracle), name, labels(oracle))
    by_client(given, name) = numbers(given, client_count(oracle), name, client_labels(oracle))
    return create(Oracle, C.dc_capacitated_create, oracle, sourcing, by_client(demands, "demands"),
                  by_site(capacities, "capacities"), by_site(least_loads, "least_loads"),
                  by_client(unserved_costs, "unserved_costs"))
end
