struct Complaint <: Exception end
complain(_...) = throw(Complaint())

@testset "a callback's exception comes back, and the solver goes on" begin
    calls = 0
    solver = Solver(Oracle(set -> (calls += 1) == 20 ? complain() : SIMILARITY(set), 10); k=3)
    @test_throws Complaint solve!(solver)
    @test any(frame -> frame.func == :complain, LibDC.callback_stacktrace())
    @test solve!(solver).value ≈ BEST_THREE
    for listen! in (on_event!, on_progress!, on_log!)
        solver = listen!(complain, Solver(facility(SIMILARITIES); k=3))
        @test_throws Complaint solve!(solver)
        @test solve!(listen!(nothing, solver)).value ≈ BEST_THREE
    end
end

@testset "nothing, NaN, a short answer and re-entry are errors" begin
    @test refuses(() -> maximize(_ -> nothing, 3), "returned nothing")
    @test thrown(() -> maximize(_ -> NaN, 3)).code == :callback
    @test_throws DimensionMismatch gains(Oracle(length, 3; gains=(_, _) -> [1]), [])
    solver = nothing
    solver = Solver(Oracle(_ -> step!(solver), 3))
    @test thrown(() -> solve!(solver)).code == :state
    @test maximize(set -> length(set) * maximize(length, 2).value, 3; integer=true).value == 6
end

@testset "gains may work from a running state" begin
    state, consistent = Int[], Bool[]
    function batch(items, candidates)
        push!(consistent, state == items)
        return [SIMILARITY([state; candidate]) - SIMILARITY(state) for candidate in candidates]
    end
    result = maximize(SIMILARITY, 10; k=3, gains=batch, add=element -> push!(state, element),
                      undo=element -> push!(consistent, pop!(state) == element))
    @test result.value ≈ BEST_THREE && !isempty(consistent) && all(consistent)
end

@testset "a function that is not submodular is shown to be so" begin
    f(set) = length(set)^2
    shows(w) = w.smaller ⊆ w.larger &&
               f([w.smaller; w.element]) - f(w.smaller) < f([w.larger; w.element]) - f(w.larger)
    @test shows(find_violation(Oracle(f, 6)))
    @test find_violation(facility(WIDE)) === nothing
    solver = Solver(Oracle(f, 6); k=3)
    @test witness(solver) === nothing
    error = thrown(() -> solve!(solver))
    found = witness(solver)
    @test error.code == :not_submodular && shows(found)
    @test length(error.result.selected) == 3 && error.result.bound == Inf
    @test occursin("element $(found.element) ", error.message)
    @test occursin("{$(join(found.larger, ", "))}", error.message)
end

@testset "with several threads, every callback runs in the calling task" begin
    for own_function in (true, false)
        tasks, events, lines, results = Set(), [], [], []
        note(list, item) = (push!(tasks, current_task()); push!(list, item))
        oracle = own_function ? Oracle(set -> SIMILARITY(note([], set)[1]), 10) :
                 facility(SIMILARITIES)
        solver = Solver(oracle; k=3, threads=4, method=:dc1999)
        add_bounder!(solver, Bounder(box -> (note([], box); Inf), oracle))
        on_event!(event -> note(events, event), solver)
        on_log!(line -> note(lines, line), solver)
        on_progress!(result -> note(results, result), solver)
        @test solve!(solver).value ≈ BEST_THREE
        @test tasks == Set([current_task()]) && !isempty(lines) && results[end].status == :optimal
        @test any(event -> event.kind == :solution && event.amount ≈ BEST_THREE, events)
        @test all(event -> event.element in 1:10, filter(event -> event.kind == :branched, events))
    end
end

@testset "Ctrl-C keeps the best answer" begin
    Base.exit_on_sigint(false)
    random = MersenneTwister(2)
    hard = max_cut(400, [Tuple(rand(random, 1:400, 2)) for _ in 1:8000])
    maximize(hard; time_limit=0.01) # Compiles the call, so that the signal finds it running.
    sender = run(`sh -c "sleep 1; kill -INT $(getpid())"`; wait=false)
    result = maximize(hard; time_limit=20.0)
    wait(sender)
    @test result.status == :interrupted && result.value == hard(result.selected) < result.bound

    calls = 0
    slow(set) = (calls += 1) == 100 ? throw(InterruptException()) : SIMILARITY(set)
    result = maximize(slow, 10; k=3, start=1:3, method=:dc1999)
    @test result.status == :interrupted && result.value >= SIMILARITY(1:3)
    Base.exit_on_sigint(!isinteractive())
end
