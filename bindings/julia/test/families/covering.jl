@testset "the covering models are their formulas" begin
    near, costs = WIDE .<= 3, [3, 1, 4, 1, 5]
    hits(set) = sum(near[:, set]; dims=2)
    @test agrees(cover(WIDE, 3), set -> all(>(0), hits(set)) ? length(set) : Inf; k=0:5)
    @test agrees(max_cover(WIDE, 3; weights=1:3), set -> (1:3) ⋅ (hits(set) .> 0); k=1)
    @test agrees(center(WIDE), set -> isempty(set) ? Inf : maximum(minimum(WIDE[:, set]; dims=2)))
    for (model, fits) in ((set_cover, >(0)), (set_partition, ==(1)))
        @test agrees(model(sparse(near); costs),
                     set -> all(fits, hits(set)) ? sum(costs[set]) : Inf; k=0:5)
    end
end
