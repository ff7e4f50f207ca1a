@testset "further questions agree with enumeration" begin
    f = best_similarity(WIDE)
    solver = Solver(Oracle(f, 5); k=2)
    chosen = solve!(solver).selected
    values(study) = [answer.value for answer in study.answers]

    @test values(frontier(solver, 1:3)) == [maximum(f, subsets(5, k)) for k in 1:3]
    costs = [3, 1, 2, 1, 2]
    within(budget) = filter(set -> sum(costs[set]) <= budget, subsets(5, 2))
    @test values(frontier(solver, [2, 4]; costs)) == [maximum(f, within(b)) for b in (2, 4)]

    reversing(i) = filter(set -> (i in set) != (i in chosen), subsets(5, 2))
    study = what_if(solver)
    @test study.status == :optimal
    @test values(study) == [maximum(f, reversing(i)) for i in 1:5]
    @test [answer.subject for answer in study.answers] == 1:5

    ranked = alternatives(solver, 20)
    @test values(ranked) == sort(f.(subsets(5, 2)); rev=true)
    @test all(answer -> f(answer.selected) == answer.value, ranked.answers)
end
