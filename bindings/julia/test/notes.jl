@testset "notes pass from an oracle to sums, solvers and results, and are shown" begin
    oracle = add_note!(add_note!(facility(WIDE), "Größen are estimates."), "Größen are estimates.")
    total = oracle + add_note!(linear(ones(5)), "Bonuses are rounded.")
    solver = Solver(total; k=2)
    result = solve!(solver)
    expected = ["Größen are estimates.", "Bonuses are rounded."]
    @test notes(total) == notes(solver) == notes(result) == result.notes == expected
    ending = ")\n  Note: Größen are estimates.\n  Note: Bonuses are rounded."
    @test all(owner -> endswith(repr("text/plain", owner), ending), (total, solver, result))
    @test endswith(string(result), ending)
    @test LibDC.interrupted(Result(Solver(total))).notes == expected
    @test thrown(() -> add_note!(oracle, "Too late.")).code == :state
    @test isempty(solve(facility(WIDE); k=2).notes)
    finalize(solver)
    @test repr("text/plain", solver) == "Solver(freed)"
end

@testset "a covering model says that its distances are weighted" begin
    weighted = location(WIDE; weights=[1, 2, 3])
    for model in (cover(weighted, 9), max_cover(weighted, 9), center(weighted))
        @test occursin("weight times distance", only(solve(model; k=2).notes))
    end
    @test isempty(notes(max_cover(WIDE, 9; weights=[1, 2, 3])))
end
