@testset "capacities" begin
    demands, limits = [2, 3, 4], [5, 4, 4, 6, 3]
    function cheapest(set)
        fits(sites) = all(site -> sum(demands[collect(sites) .== site]) <= limits[site], set)
        costs = [sum(WIDE[client, sites[client]] for client in 1:3)
                 for sites in Iterators.product(set, set, set) if fits(sites)]
        return isempty(costs) ? Inf : minimum(costs)
    end
    oracle = capacitated(WIDE, limits; demands=demands)
    @test agrees(oracle, cheapest)
    solver = Solver(oracle; k=2)
    result = solve!(solver)
    cost(answer) = sum(flow.share * WIDE[flow.client, flow.site] for flow in answer.flows)
    @test cost(result) == result.value
    @test all(answer -> cost(answer) == answer.value, alternatives(solver, 3).answers)
    @test sum(open_sites(Plan(oracle, result)).load) == 9
    @test solve(location(WIDE)).flows === nothing
    @test refuses(() -> capacitated(location(WIDE), 5; fixed_costs=1), "location oracle")

    line() = IOBuffer("name,x,y,demand,beds\na,0,0,4,5\nb,1,0,3,0\nc,9,0,1,2\n")
    made = plan(line(); k=2, capacity="beds", sourcing=:split, unserved_cost=20)
    @test isequal(flows(made).site, ["a", missing, "a", "c", "c"])
    @test flows(made).amount == [4, 1, 1, 1, 1] && unserved(made) == 1
    @test open_sites(made).used == [1, 1]
    made = plan(line(); capacity=5, existing=["c"], add=1:2)
    @test any(contains("existing sites alone cannot serve"), notes(made))
    @test occursin("single", repr(MIME"text/html"(), made))
end
