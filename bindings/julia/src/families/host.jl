export problem

mutable struct Problem
    n::Int
    relax::Any
    repair::Any
    f::Any # the rule for branching, named as in a `Closure`
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, host::Problem) = user_pointer(host)

function store_set(host::Problem, found, items, count)
    found === nothing && return unsafe_store!(count, -1)
    length(found) <= host.n ||
        throw(ArgumentError("the callback gave $(length(found)) items, of $(host.n) elements"))
    foreach(((place, item),) -> unsafe_store!(items, item, place), enumerate(indices(found)))
    return unsafe_store!(count, length(found))
end

relax_entry(host, interval, bound, items, count) = C.guard() do
    answer = borrow(host.relax, interval)
    figure, found = answer isa Tuple ? answer : (answer, nothing)
    unsafe_store!(bound, as_number(figure, "relax"))
    store_set(host, found, items, count)
end

repair_entry(host, interval, items, count, proximity) = C.guard() do
    given = unsafe_load(count) < 0 ? nothing : from_zero(items, unsafe_load(count))
    answer = borrow(sets -> host.repair(sets, given), interval)
    found, distance = answer isa Tuple{Union{Indices,Nothing},Any} ? answer : (answer, Inf)
    unsafe_store!(proximity, as_number(distance, "repair"))
    store_set(host, found, items, count)
end

"""
    problem(objective::Oracle, relax; repair, branch)

Optimises any objective, submodular or not, by Algorithm DC. `relax(interval)` returns a bound, or
`(bound, items)`. `repair(interval, items)` returns a feasible set, `(set, proximity)` or `nothing`.
`branch(interval)` is as for a [`Brancher`](@ref).
"""
function problem(objective::Oracle, relax; repair=nothing, branch=nothing)
    host = Problem(length(objective), relax, repair, branch)
    return create(Oracle, C.dc_host_create, objective, C.@entry(dc_relax_fn, relax_entry, Problem),
                  repair === nothing ? C_NULL : C.@entry(dc_repair_fn, repair_entry, Problem),
                  branch === nothing ? C_NULL : C.@entry(dc_branch_fn, branch_entry, Problem),
                  host; held=(objective, host))
end
