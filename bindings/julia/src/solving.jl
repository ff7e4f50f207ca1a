# Running a solver. A step returns within about 100 ms, so Ctrl-C and other tasks get their turn.

export maximize, minimize, solve, solve!, step!, steps, interrupt!

"Works on up to `nodes` intervals, for at most about 100 ms. Returns the status."
function step!(solver::Solver, nodes::Integer=typemax(Int64))
    C.dc_solver_step(solver, nodes)
    return status(solver)
end

"Stops the current or next step. Any task or thread may call this."
interrupt!(solver::Solver) = (C.dc_solver_interrupt(solver); solver)

"""
Runs a solver until it stops, and returns its [`Result`](@ref). After an exception, Ctrl-C included,
the solver keeps its solution and can go on. `cooperative=false` stays in the library to the end.
"""
function solve!(solver::Solver; cooperative::Bool=true)
    cooperative || C.dc_solver_run(solver)
    while cooperative && step!(solver) == :running
        yield()
    end
    return Result(solver)
end

struct Steps
    solver::Solver
    nodes::Int64
end

"Iterates over the [`Result`](@ref) after each step of up to `nodes` nodes, until the solver stops."
steps(solver::Solver; nodes::Integer=typemax(Int64)) = Steps(solver, nodes)

Base.IteratorSize(::Type{Steps}) = Base.SizeUnknown()
Base.eltype(::Type{Steps}) = Result

function Base.iterate(steps::Steps, running=true)
    running || return nothing
    running = step!(steps.solver, steps.nodes) == :running
    return Result(steps.solver), running
end

function interrupted(result::Result)
    result.status == :running || return result
    return Result(:interrupted, result.selected, result.labels, result.value, result.bound,
                  result.gap, result.nodes, result.seconds, "Interrupted.")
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
maximize(problem...; keywords...) = solve_in_sense(:max, problem...; keywords...)

"As [`maximize`](@ref), for the smallest value of a supermodular function."
minimize(problem...; keywords...) = solve_in_sense(:min, problem...; keywords...)
