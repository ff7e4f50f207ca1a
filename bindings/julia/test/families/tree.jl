@testset "a tree is the cheapest" begin
    edges, pair_costs = [1 => 2, 2 => 3, 1 => 3, 3 => 4, 1 => 4], TALL * WIDE
    is_tree(set) = length(set) == 3 && !(set in ([1, 2, 3], [3, 4, 5]))
    @test agrees(spanning_tree(4, edges; costs=1:5, pair_costs),
                 set -> is_tree(set) ? sum(set) + sum(pair_costs[set, set]) : Inf; k=3)
    @test solve(spanning_tree(5, edges)).status == :infeasible
    @test refuses(() -> spanning_tree(3, edges), "edge 4 joins 3 and 4")
    @test refuses(() -> spanning_tree(3, edges), "vertices from 1 to 3")
    @test refuses(() -> spanning_tree(2, [1 => 2]; costs=[NaN]), "costs[1]")
end
