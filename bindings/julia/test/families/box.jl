@testset "a box gives the lowest point" begin
    f(point) = norm(point - [0.3, -1.1]) + 2
    flat(lower, upper) = lower, f(lower), norm(upper - lower)
    for means in ((lipschitz=1,), (regular=flat,))
        oracle = box(f, [-1, -2], [1, 3]; means...)
        result = solve(oracle; accuracy=1e-4)
        @test result.bound <= 2 <= result.value <= result.bound + 1e-4
        @test box_point(oracle, result.selected) ≈ [0.3, -1.1] atol = 1e-4
    end
    @test solve(box(f, [-1, -2], [1, 3]; lipschitz=1, halvings=3)).status == :limit
    @test refuses(() -> solve(box(_ -> error("no value"), [0], [1]; lipschitz=1)), "no value")
end
