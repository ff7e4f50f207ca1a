@testset "checkpoints, jobs and threads end at the optimum" begin
    matrix = rand(MersenneTwister(3), 1:99, 30, 12)
    best = maximum(best_similarity(matrix), subsets(12, 4))
    fresh() = Solver(facility(matrix); k=4, method=:dc1999)
    solver = fresh()
    @test step!(solver, 5).status == :running
    mktempdir() do folder
        path = joinpath(folder, "search")
        checkpoint(solver, path)
        for saved in (checkpoint(solver), path)
            resumed = resume!(fresh(), saved)
            @test Result(resumed).bound == Result(solver).bound
            @test solve!(resumed).value == best
        end
        LibDC.write_file(path, b"a\0b")
        @test read(path) == b"a\0b"
        @test refuses(() -> LibDC.write_file(folder, b""), "cannot write")
    end
    @test refuses(() -> resume!(fresh(), checkpoint(solver)[1:end-1]), "damaged")
    while (job = split_job!(solver, 2)) !== nothing
        worker = load_job!(fresh(), job)
        solve!(worker)
        merge_job!(solver, checkpoint(worker))
    end
    @test (Result(solver).status, Result(solver).value) == (:optimal, best)

    tasks = Set{Task}()
    noted(set) = (push!(tasks, current_task()); best_similarity(matrix)(set))
    @test maximize(noted, 12; k=4, threads=4).value == best
    @test tasks == Set([current_task()])
end
