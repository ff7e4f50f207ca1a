function make_handles()
    oracle = Oracle(best_similarity(copy(WIDE)), 5)
    total = oracle + linear(zeros(5))
    bounder, brancher = Bounder(_ -> Inf, total), Brancher(box -> box.free[1], total)
    solver = set_brancher!(add_bounder!(Solver(total; k=2, method=:custom), bounder), brancher)
    return solver, Any[oracle, total, bounder, brancher]
end

@testset "a solver outlives its parts, freed in any order or collected during a callback" begin
    random, optimum = MersenneTwister(4), maximum(best_similarity(WIDE), subsets(5, 2))
    for _ in 1:24
        solver, parts = make_handles()
        foreach(finalize, shuffle(random, parts))
        @test solve!(solver).value == optimum
        finalize(solver)
        @test_throws ArgumentError step!(solver)
    end
    @test solve!(on_log!(_ -> GC.gc(), make_handles()[1])).value == optimum
end

resident_megabytes() = parse(Int, split(read("/proc/self/statm", String))[2]) *
                       ccall(:getpagesize, Cint, ()) / 2^20

"Solves and drops handles at random. Some fail, and some are in a cycle through their callback."
function churn(solves, random)
    kept = Vector{Any}(undef, 16)
    return count(1:solves) do round
        oracle = isodd(round) ? linear([1.0, 3, 2]) : Oracle(round % 100 == 0 ? complain : sum, 3)
        solver = Solver(oracle; k=1)
        round % 7 == 0 && on_log!(_ -> solver, solver)
        kept[rand(random, 1:16)] = rand(random, Bool) ? oracle : solver
        round % 100 == 0 ? thrown(() -> solve!(solver)) isa Complaint : solve!(solver).value == 3
    end
end

@testset "100,000 solves leave nothing behind" begin
    random = MersenneTwister(5)
    churn(10_000, random)
    GC.gc()
    handles, megabytes = LibDC.LIVE_HANDLES[], Sys.islinux() ? resident_megabytes() : 0
    @test churn(100_000, random) == 100_000
    GC.gc()
    @test LibDC.LIVE_HANDLES[] <= handles + 32
    if Sys.islinux()
        @test resident_megabytes() < megabytes + 10
    else
        @test_skip resident_megabytes() < megabytes + 10
    end
end
