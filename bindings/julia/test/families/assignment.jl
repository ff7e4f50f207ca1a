@testset "both forms of assignment find the best permutation" begin
    A, B, linear = (rand(MersenneTwister(seed), 1:30, 4, 4) for seed in 1:3)
    cost(order) = A ⋅ B[order, order] + sum(linear[CartesianIndex.(1:4, order)])
    general = kron(A, B) + Diagonal(vec(linear'))
    for oracle in (assignment(A, B; linear), general_assignment(general))
        result = solve(oracle)
        @test result.value == cost(permutation(result.selected)) == minimum(cost, orders(4))
    end
    @test refuses(() -> assignment(A, WIDE), "distances")
end
