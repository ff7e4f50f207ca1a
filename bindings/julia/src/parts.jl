# Reducers, bounders and branchers. Each is called on an interval, or added to a solver.

export Reducer, Bounder, Brancher, reduce!, solution

"`Reducer(oracle, rule)` shrinks intervals; see [`reduce!`](@ref)."
@handle Reducer dc_reducer

"""
    Bounder(oracle, rule)
    Bounder(f, oracle)

`bounder(interval)` is a value that no set of the interval beats; `f(interval)` must return one.
"""
@handle Bounder dc_bounder

"""
    Brancher(oracle, rule)
    Brancher(f, oracle)

`brancher(interval)` is `(element, included)`: a free element, and whether the half that holds it is
searched first. `f(interval)` returns both, or just the element.
"""
@handle Brancher dc_brancher

const Name = Union{AbstractString,Symbol}

Reducer(oracle::Oracle, rule::Name) =
    create(Reducer, C.dc_reducer_create, oracle, rule; held=(oracle,))
Bounder(oracle::Oracle, rule::Name) =
    create(Bounder, C.dc_bounder_create, oracle, rule; held=(oracle,))
Brancher(oracle::Oracle, rule::Name) =
    create(Brancher, C.dc_brancher_create, oracle, rule; held=(oracle,))

bound_entry(closure, interval, out) = C.guard() do
    unsafe_store!(out, as_number(borrow(closure.f, interval), "bound"))
end

branch_entry(closure, interval, element, first) = C.guard() do
    answer = borrow(closure.f, interval)
    chosen, included = answer isa Union{Tuple,NamedTuple,Pair} ? answer : (answer, true)
    unsafe_store!(element, index(chosen))
    unsafe_store!(first, membership_code(included))
end

function Bounder(f, oracle::Oracle)
    closure = Closure(f)
    return create(Bounder, C.dc_bounder_create_callback, oracle,
                  C.@entry(dc_bound_fn, bound_entry, Closure), closure; held=(oracle, closure))
end

function Brancher(f, oracle::Oracle)
    closure = Closure(f)
    return create(Brancher, C.dc_brancher_create_callback, oracle,
                  C.@entry(dc_branch_fn, branch_entry, Closure), closure; held=(oracle, closure))
end

"Fixes elements of the interval. Returns how much of the accuracy that spent."
reduce!(reducer::Reducer, interval::Interval; accuracy=0) =
    output(Float64, C.dc_reducer_apply, reducer, interval, accuracy)

(bounder::Bounder)(interval::Interval) = output(Float64, C.dc_bounder_apply, bounder, interval)

function (brancher::Brancher)(interval::Interval)
    element, first = Ref{Int32}(), Ref{Int32}()
    C.dc_brancher_apply(brancher, interval, element, first)
    return (element=element[] + 1, included=first[] == C.DC_IN)
end

"The answer of `ask()`, or `nothing` where the library has none yet."
function if_any(ask)
    try
        return ask()
    catch error
        error isa DCError && error.code == :state || rethrow()
        return nothing
    end
end

"The best set that a bounder's last call came across, as `(items, value)`; else `nothing`."
function solution(bounder::Bounder)
    value = Ref(NaN)
    items = if_any(() -> listed((room...) -> C.dc_bounder_solution(bounder, room..., value)))
    return items === nothing ? nothing : (items=items, value=value[])
end
