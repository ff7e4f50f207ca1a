@testset "location serves each client from its cheapest open site" begin
    fixed, weights = [3, 1, 4, 1, 5], [1, 2, 3]
    cost(set) = sum(fixed[set]) + service_cost(weights .* WIDE)(set)
    oracle = location(WIDE; fixed_costs=fixed, weights)
    @test agrees(oracle, cost; k=0:5)
    @test (client_count(oracle), fixed_costs(oracle)) == (3, fixed)
    @test assign(oracle, [1, 4]) == (sites=[4, 1, 4], costs=[3, 4, 3])
    polynomial(set) = sum(isempty(sites ∩ set) ? term : 0 for (sites, term) in hammer(oracle))
    @test all(set -> polynomial(set) == cost(set), subsets(5, 1:5))

    clients, sites = TALL[:, 1:2], WIDE[:, 1:2]
    distances = [norm(client - site) for client in eachrow(clients), site in eachrow(sites)]
    @test agrees(location_from_points(clients, sites), service_cost(distances))
end
