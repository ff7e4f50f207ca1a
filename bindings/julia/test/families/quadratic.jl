@testset "the quadratic functions are their formulas" begin
    Q, terms = rand(MersenneTwister(7), -5:5, 5, 5), [3, -1, 4, -1, 5]
    @test agrees(quadratic(Q; linear=terms, sense=:minimize),
                 set -> sum(Q[set, set]) + sum(terms[set]))
    edges, weights = [(1, 2), (2, 3), (3, 1), (4, 1)], [1, 2, 3, 4]
    @test agrees(max_cut(4, edges; weights),
                 set -> weights ⋅ [(u in set) != (v in set) for (u, v) in edges]; k=0:4)
    S = abs.(Q)
    @test agrees(graph_cut(S; redundancy=0.5), set -> sum(S[:, set]) - 0.5sum(S[set, set]))
end
