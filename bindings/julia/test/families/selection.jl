@testset "the selection functions are their formulas" begin
    weights, caps, marks = [1, 2, 3], [5, 9, Inf], WIDE .> 4
    total(set) = vec(sum(WIDE[:, set]; dims=2))
    @test agrees(facility(WIDE; weights), best_similarity(weights .* WIDE))
    @test agrees(coverage(marks; weights), set -> weights ⋅ any(marks[:, set]; dims=2))
    @test agrees(influence(WIDE / 10), set -> sum(1 .- prod(1 .- WIDE[:, set] / 10; dims=2)))
    @test agrees(feature(WIDE; shape=:log1p), set -> sum(log1p, total(set)))
    @test agrees(saturated(WIDE, caps), set -> sum(min.(total(set), caps)))
end
