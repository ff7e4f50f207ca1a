# Setting up a solver: options, constraints, parts and listeners.

export Solver, add_budget!, force!, forbid!, set_interval!, add_reducer!, add_bounder!,
       set_brancher!, offer!, watch!, on_event!, on_progress!, on_log!

"""
    Solver(oracle; k, at_least, at_most, costs, budget, force, forbid, start, options...)

A search for the best set: of exactly `k` elements, or of `at_least` to `at_most`, which may also be
written `k=0:5`. The `costs` of the chosen elements stay within the `budget`; `force`, `forbid` and
`start` list elements. Other keywords are options, also read and set as `solver[:time_limit]`;
`LibDC.describe(:solver)` lists them.
"""
@handle Solver dc_solver

# The first places of a solver's `held`; added parts follow.
const ORACLE, BRANCHER, EVENT, PROGRESS, LOG = 1:5

size_limits(k::Nothing) = nothing
size_limits(k::Integer) = (k, k)
size_limits(k::AbstractUnitRange) = (first(k), last(k))

function size_limits(n, k, at_least, at_most)
    at_least === at_most === nothing && return size_limits(k)
    k === nothing || throw(ArgumentError("give either k, or at_least and at_most"))
    least = something(at_least, 0)
    return least, something(at_most, max(least, n))
end

function Solver(oracle::Oracle; k=nothing, at_least=nothing, at_most=nothing, costs=nothing,
                budget=nothing, force=nothing, forbid=nothing, start=nothing, options...)
    (costs === nothing) == (budget === nothing) ||
        throw(ArgumentError("costs and budget come together"))
    sizes = size_limits(length(oracle), k, at_least, at_most)
    # The library's solver keeps its oracle, so this alias works even after `finalize(oracle)`.
    alias = Oracle(oracle.pointer, Any[oracle])
    solver = create(Solver, C.dc_solver_create, oracle;
                    held=(alias, nothing, Closure(nothing), Closure(nothing), Closure(nothing)))
    for (name, setting) in options
        setting === nothing || (solver[name] = setting)
    end
    sizes === nothing || set_size!(solver, sizes...)
    costs === nothing || add_budget!(solver, costs, budget)
    force === nothing || force!(solver, force)
    forbid === nothing || forbid!(solver, forbid)
    start === nothing || offer!(solver, start)
    return solver
end

oracle_of(solver::Solver) = live(solver).held[ORACLE]::Oracle
counted(items, solver::Solver) = counted(items, length(oracle_of(solver)))

Base.setindex!(solver::Solver, value::Real, name::Name) =
    C.dc_solver_set_number(solver, name, value)
Base.setindex!(solver::Solver, value::Name, name::Name) = C.dc_solver_set_text(solver, name, value)

function Base.getindex(solver::Solver, name::Name)
    if any(option -> option.name == String(name) && option.type == "text", describe(:solver))
        return GC.@preserve solver C.text(output(Cstring, C.dc_solver_get_text, solver, name))
    end
    return output(Float64, C.dc_solver_get_number, solver, name)
end

set_size!(solver::Solver, at_least, at_most) =
    (C.dc_solver_set_size(solver, at_least, at_most); solver)

function add_constraint!(solver::Solver, items, coefficients=nothing; lower=-Inf, upper=Inf)
    oracle = oracle_of(solver)
    arguments = constraint(items, coefficients, length(oracle), () -> labels(oracle, items))
    C.dc_solver_add_constraint(solver, arguments..., lower, upper)
    return keep_notes!(solver, arguments)
end

"Keeps the chosen elements' costs, one given for each element, within a budget."
function add_budget!(solver::Solver, costs, budget)
    oracle = oracle_of(solver)
    amounts = numbers(costs, length(oracle), "costs", labels(oracle))
    C.dc_solver_add_budget(solver, amounts, budget)
    return keep_notes!(solver, (amounts,))
end

"Puts these elements in every solution."
force!(solver::Solver, items) = (C.dc_solver_force(solver, counted(items, solver)...); solver)

"Keeps these elements out of every solution."
forbid!(solver::Solver, items) = (C.dc_solver_forbid(solver, counted(items, solver)...); solver)

"Searches only this interval."
set_interval!(solver::Solver, interval::Interval) =
    (C.dc_solver_set_interval(solver, interval); keep_notes!(solver, interval.held))

"Offers a solution, which is kept if it is the best so far."
offer!(solver::Solver, items) = (C.dc_solver_offer(solver, counted(items, solver)...); solver)

"Follows a known optimum through the search, and throws when a rule loses it wrongly."
watch!(solver::Solver, items) = (C.dc_solver_watch(solver, counted(items, solver)...); solver)

function add_part!(add, solver, part)
    push!(solver.held, part)
    add(solver, part)
    return solver
end

"Runs a reducer at every node."
add_reducer!(solver::Solver, reducer::Reducer) = add_part!(C.dc_solver_add_reducer, solver, reducer)

"Runs a bounder at every node."
add_bounder!(solver::Solver, bounder::Bounder) = add_part!(C.dc_solver_add_bounder, solver, bounder)

"Replaces the method's brancher; `nothing` restores it."
function set_brancher!(solver::Solver, brancher::Union{Brancher,Nothing})
    disable_sigint() do
        C.dc_solver_set_brancher(solver, something(brancher, C_NULL))
        solver.held[BRANCHER] = brancher
    end
    return solver
end

const EVENT_KINDS = [C.constant_name("DC_EVENT_", code)
                     for code in 0:count(startswith("DC_EVENT_"), String.(names(C; all=true))) - 1]

event_entry(closure, code, rule, element, side, amount) = C.guard() do
    closure.f((kind=get(EVENT_KINDS, code + 1, :unknown), rule=C.text(rule),
               element=optional_index(element), included=membership(side), amount=amount))
end

progress_entry(closure, _) = C.guard(closure.f)
log_entry(closure, line) = C.guard(() -> closure.f(C.text(line)))

function listen!(f, solver, place, register, entry)
    closure = solver.held[place]::Closure
    disable_sigint() do
        register(solver, f === nothing ? C_NULL : entry, closure)
        closure.f = f
    end
    return solver
end

"Calls `f((; kind, rule, element, included, amount))` on each thing that the search does."
on_event!(f, solver::Solver) =
    listen!(f, solver, EVENT, C.dc_solver_on_event, C.@entry(dc_event_fn, event_entry, Closure))

"Calls `f(result)` after a better solution, every `progress_interval` seconds, and at the stop."
on_progress!(f, solver::Solver) =
    listen!(f === nothing ? nothing : () -> f(Result(solver)), solver, PROGRESS,
            C.dc_solver_on_progress, C.@entry(dc_progress_fn, progress_entry, Closure))

"Calls `f(line)` on each line of the log."
on_log!(f, solver::Solver) =
    listen!(f, solver, LOG, C.dc_solver_on_log, C.@entry(dc_log_fn, log_entry, Closure))
