export Interval, elements, size_range, set_size!, add_constraint!

const MEMBERSHIPS = (out=C.DC_OUT, in=C.DC_IN, free=C.DC_FREE)

"""
    Interval(n)

The sets between S and T, at first all subsets of `1:n`. `interval[i]` is `:in`, `:out` or `:free`.
"""
@handle Interval dc_interval

Interval(n::Integer) = create(Interval, C.dc_interval_create, n)
Base.copy(interval::Interval) = create(Interval, C.dc_interval_copy, interval)
Base.length(interval::Interval) = sum(code -> Int(C.dc_interval_count(interval, code)), MEMBERSHIPS)

function Base.getindex(interval::Interval, element::Integer)
    code = element < 1 ? -1 : C.dc_interval_get(interval, index(element))
    return code < 0 ? throw(BoundsError(interval, element)) : name_of(code, MEMBERSHIPS)
end

Base.setindex!(interval::Interval, membership, element::Integer) =
    C.dc_interval_set(interval, index(element), code_of(membership, MEMBERSHIPS))

"The elements that are `:in`, `:out` or `:free`, in ascending order."
function elements(interval::Interval, membership)
    code = code_of(membership, MEMBERSHIPS)
    return listed((room...) -> C.dc_interval_items(interval, code, room...))
end

"The sizes that the interval's sets may have."
function size_range(interval::Interval)
    at_least, at_most = Ref{Int32}(), Ref{Int32}()
    C.dc_interval_get_size(interval, at_least, at_most)
    return Int(at_least[]):Int(at_most[])
end

size_limits(k::Integer) = (k, k)
size_limits(k::AbstractUnitRange) = (first(k), last(k))

"Asks an interval or a solver for exactly `k` elements, or for a range of sizes such as `0:5`."
set_size!(interval::Interval, k) = (C.dc_interval_set_size(interval, size_limits(k)...); interval)

constraint(items, coefficients, lower, upper) =
    (indices(items), numbers(coefficients, length(items), "coefficients"),
     length(items), lower, upper)

"""
    add_constraint!(interval_or_solver, items, [coefficients]; lower=-Inf, upper=Inf)

Limits the sum of the chosen items' coefficients, which are 1 unless given.
"""
function add_constraint!(interval::Interval, items, coefficients=nothing; lower=-Inf, upper=Inf)
    C.dc_interval_add_constraint(interval, constraint(items, coefficients, lower, upper)...)
    return interval
end

function Base.show(io::IO, interval::Interval)
    interval.pointer == C_NULL && return print(io, "Interval(freed)")
    print(io, "Interval(in=", elements(interval, :in), ", free=", elements(interval, :free), ")")
end

"Calls `f` with an interval that the library lends, and that is unusable afterwards."
function borrow(f, pointer::Ptr{C.dc_interval})
    interval = Interval(pointer, [])
    try
        return f(interval)
    finally
        interval.pointer = C_NULL
    end
end
