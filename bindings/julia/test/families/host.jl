@testset "a problem of one's own is solved to its accuracy" begin
    Q = rand(MersenneTwister(1), -15:15, 5, 5)
    objective = Oracle(set -> sum(Q[set, set]), 5; integer=true)
    best = maximum(objective, subsets(5))
    function relax(sets)
        top = [sets.included; sets.free]
        return sum(max.(Q[top, top], 0)), sets.included
    end
    repair(sets, items) = items, sum(abs.([Q Q'][sets.free, :]))
    branch(sets) = last(sets.free)
    for accuracy in (0, 20), rest in ((), (; repair, branch), (repair=(_, _) -> nothing,))
        result = solve(problem(objective, relax; rest...); accuracy)
        @test result.value <= best <= result.bound <= result.value + accuracy
    end
    @test refuses(() -> solve(problem(objective, _ -> (1e9, 1:9))), "9 items")
end
