@testset "a tour is the shortest" begin
    arcs = rand(MersenneTwister(1), 1:30, 5, 5)
    for costs in (arcs, arcs', arcs + arcs')
        distance(order) = sum(costs[CartesianIndex.(order, circshift(order, -1))])
        oracle = tour(costs)
        result = solve(oracle)
        order = tour_order(oracle, result.selected)
        @test result.value == distance(order) == minimum(distance, orders(5))
        @test sort(tour_items(oracle, order)) == result.selected
        @test tour_element(oracle, order[1], order[2]) in result.selected
    end
    @test solve(tour(sparse(triu(arcs)))).status == :infeasible
    @test refuses(() -> tour_items(tour(arcs), 1:2), "5 cities")
    @test refuses(() -> tour([0 NaN; 1 0]), "from city 1 to city 2 (counting from 1)")
    @test refuses(() -> tour_element(tour(arcs), 2, 6), "of 1 to 5, not 2 and 6")
end
