export Interval, set_size!, add_constraint!

"""
    Interval(n)

The sets between S and T, at first all subsets of `1:n`. `interval[i]` is `true` (in), `false` (out)
or `nothing` (free). The properties `included`, `excluded` and `free` list those elements, and
`size` is the least and the most elements that a set may have.
"""
@handle Interval dc_interval

const LISTS = (included=C.DC_IN, excluded=C.DC_OUT, free=C.DC_FREE)

Interval(n::Integer) = create(Interval, C.dc_interval_create, n)
Base.copy(interval::Interval) = create(Interval, C.dc_interval_copy, interval; held=interval.held)
Base.length(interval::Interval) = sum(code -> Int(C.dc_interval_count(interval, code)), LISTS)

membership_code(included::Bool) = included ? C.DC_IN : C.DC_OUT
membership_code(::Nothing) = C.DC_FREE
membership_code(other) = throw(ArgumentError("$(repr(other)) is none of true, false and nothing"))
membership(code) = code in (C.DC_IN, C.DC_OUT) ? code == C.DC_IN : nothing

function Base.getindex(interval::Interval, element::Integer)
    code = element < 1 ? -1 : C.dc_interval_get(interval, index(element))
    return code < 0 ? throw(BoundsError(interval, element)) : membership(code)
end

Base.setindex!(interval::Interval, included, element::Integer) =
    C.dc_interval_set(interval, index(element), membership_code(included))

elements(interval::Interval, code) =
    listed((room...) -> C.dc_interval_items(interval, code, room...))

function sizes(interval::Interval)
    at_least, at_most = Ref{Int32}(), Ref{Int32}()
    C.dc_interval_get_size(interval, at_least, at_most)
    return Int(at_least[]), Int(at_most[])
end

Base.propertynames(::Interval) = (keys(LISTS)..., :size)

function Base.getproperty(interval::Interval, name::Symbol)
    name in (:pointer, :held) && return getfield(interval, name)
    return name == :size ? sizes(interval) : elements(interval, code_of(name, LISTS))
end

"Asks an interval or a solver for `at_least` to `at_most` elements."
set_size!(interval::Interval, at_least, at_most) =
    (C.dc_interval_set_size(interval, at_least, at_most); interval)

"Plain coefficients pair with the items in order. Named ones join the items' labels, or indices."
function constraint(items, coefficients, n, item_labels=() -> nothing)
    list, count = counted(items, n)
    named = coefficients isa AbstractDict || are_names(entry_names(coefficients))
    wanted = named ? something(item_labels(), string.(list .+ 1)) : nothing
    return list, numbers(coefficients, count, "coefficients", wanted), count
end

"""
    add_constraint!(interval_or_solver, items, [coefficients]; lower=-Inf, upper=Inf)

Limits the sum of the chosen items' coefficients, which are 1 unless given.
"""
function add_constraint!(interval::Interval, items, coefficients=nothing; lower=-Inf, upper=Inf)
    arguments = constraint(items, coefficients, length(interval))
    C.dc_interval_add_constraint(interval, arguments..., lower, upper)
    return keep_notes!(interval, arguments)
end

function Base.show(io::IO, interval::Interval)
    interval.pointer == C_NULL && return print(io, "Interval(freed)")
    print(io, "Interval(included=", interval.included, ", free=", interval.free, ")")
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
