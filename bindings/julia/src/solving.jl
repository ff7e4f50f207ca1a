# Running a solver. A step returns within about 100 ms, so Ctrl-C and other tasks get their turn.

export maximize, minimize, solve, solve!, step!, steps, interrupt!

"A search that meets a function that is not submodular still hands over its best set."
function with_best_set(work, solver::Solver)
    try
        work()
    catch exception
        is_ours = exception isa DCError && exception.code == :not_submodular
        is_ours && exception.result === nothing || rethrow()
        rethrow(DCError(exception.code, exception.message, Result(solver)))
    end
end

"Whether the solver is still running after one more step."
function advance!(solver::Solver, max_nodes=typemax(Int64))
    with_best_set(() -> C.dc_solver_step(solver, max_nodes), solver)
    return C.dc_solver_state(solver) == C.DC_RUNNING
end

"Works on up to `max_nodes` intervals, for at most about 100 ms, and returns the [`Result`](@ref)."
function step!(solver::Solver, max_nodes::Integer=typemax(Int64))
    advance!(solver, max_nodes)
    return Result(solver)
end

"Stops the current or next step. Any task or thread may call this."
interrupt!(solver::Solver) = (C.dc_solver_interrupt(solver); solver)

"""
Runs a solver until it stops, and returns its [`Result`](@ref). After an exception, Ctrl-C included,
the solver keeps its solution and can go on. `cooperative=false` stays in the library to the end.
"""
function solve!(solver::Solver; cooperative::Bool=true)
    cooperative || with_best_set(() -> C.dc_solver_run(solver), solver)
    while cooperative && advance!(solver)
        yield()
    end
    return Result(solver)
end

struct Steps
    solver::Solver
    max_nodes::Int64
end

"Iterates over the [`Result`](@ref) of each [`step!`](@ref), until the solver stops."
steps(solver::Solver, max_nodes::Integer=typemax(Int64)) = Steps(solver, max_nodes)

Base.IteratorSize(::Type{Steps}) = Base.SizeUnknown()
Base.eltype(::Type{Steps}) = Result

function Base.iterate(steps::Steps, running=true)
    running || return nothing
    result = step!(steps.solver, steps.max_nodes)
    return result, result.status == :running
end

function interrupted(result::Result)
    result.status == :running || return result
    return Result(:interrupted, result.selected, result.labels, result.value, result.bound,
                  result.gap, result.nodes, result.seconds, "Interrupted.", result.notes,
                  result.profile, result.flows)
end

"""
    solve(oracle; k, accuracy, time_limit, ...)

Solves in the oracle's own sense, with the keywords of [`Solver`](@ref). Ctrl-C returns the best
answer so far, with the status `:interrupted`.
"""
function solve(oracle::Oracle; keywords...)
    solver = Solver(oracle; keywords...)
    try
        return solve!(solver)
    catch exception
        exception isa InterruptException || rethrow()
        return interrupted(Result(solver))
    finally
        finalize(solver)
    end
end

function solve_in_sense(wanted, oracle::Oracle; keywords...)
    sense(oracle) == wanted ||
        throw(ArgumentError("$oracle cannot be solved in the sense :$wanted"))
    return solve(oracle; keywords...)
end

function solve_in_sense(wanted, f, n::Integer; gains=nothing, add=nothing, undo=nothing,
                        integer=false, monotone=false, keywords...)
    return solve(Oracle(f, n; sense=wanted, gains, add, undo, integer, monotone); keywords...)
end

"""
    maximize(f, n; k, accuracy, time_limit, ...)
    maximize(oracle; ...)

The subset of `1:n` with the largest `f(items)`, which must be submodular. Takes the keywords of
[`Oracle`](@ref) and of [`solve`](@ref).
"""
maximize(problem...; keywords...) = solve_in_sense(:maximize, problem...; keywords...)

"As [`maximize`](@ref), for the smallest value of a supermodular function."
minimize(problem...; keywords...) = solve_in_sense(:minimize, problem...; keywords...)
