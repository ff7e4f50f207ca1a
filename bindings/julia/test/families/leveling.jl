@testset "leveling rises from the decomposition bound, and stays true" begin
    Q, sets = TALL * WIDE, subsets(5, 3)
    least(costs, forced) =
        minimum(sum(costs[set]) for set in sets if forced === nothing || forced in set)
    start, later = (leveling_bound(least, Q, 3; iterations) for iterations in (1, 20))
    @test start ≈ least([least(Q[i, :], i) for i in 1:5], nothing)
    @test start <= later <= minimum(set -> sum(Q[set, set]), sets)
    @test refuses(() -> leveling_bound((_, _) -> error("no solver"), Q, 3), "no solver")
end
