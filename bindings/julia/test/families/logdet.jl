@testset "log-determinants tell low rank from a tiny determinant" begin
    kernel = TALL * WIDE + I
    @test agrees(log_determinant(kernel), set -> isempty(set) ? 0 : logdet(kernel[set, set]))
    @test agrees(design(TALL; ridge=2), set -> logdet(2I + TALL[set, :]' * TALL[set, :]))
    @test_throws DimensionMismatch log_determinant(WIDE)
    result = solve(log_determinant(TALL * WIDE); k=4)
    @test result.status == :infeasible && occursin("rank 3", result.message)
    factors = randn(MersenneTwister(6), 32, 5)
    @test solve(log_determinant(0.1I + factors * factors'); k=30).status == :optimal
end
