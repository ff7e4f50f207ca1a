export box, box_point

mutable struct Box
    dimensions::Int
    value::Any
    regular::Any
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, host::Box) = user_pointer(host)

point_entry(host, point, out) = C.guard() do
    unsafe_store!(out, as_number(host.value(copied(point, host.dimensions)), "value"))
end

regular_entry(host, lower, upper, point, value, error) = C.guard() do
    size = host.dimensions
    place, best, most = host.regular(copied(lower, size), copied(upper, size))
    converted = exactly(place, size, "the regular callback's point")::Vector{Float64}
    GC.@preserve converted unsafe_copyto!(point, pointer(converted), size)
    unsafe_store!(value, as_number(best, "regular"))
    unsafe_store!(error, as_number(most, "regular"))
end

"""
    box(f, lower, upper; sense=:minimize, lipschitz, regular, halvings=40)

`f(point)` between two corners. Solve it to an `accuracy`, then call [`box_point`](@ref). It needs a
`lipschitz` constant, or `regular(lower, upper)`, which approximates `f` on a cell and returns the
approximation's best point, its value there, and its largest error in the cell.
"""
function box(f, lower, upper; sense=:minimize, lipschitz=Inf, regular=nothing, halvings=40)
    size = length(lower)
    host = Box(size, f, regular)
    return create(Oracle, C.dc_box_create, size, numbers(lower, size, "lower"),
                  numbers(upper, size, "upper"), code_of(sense, SENSES),
                  C.@entry(dc_point_fn, point_entry, Box),
                  regular === nothing ? C_NULL : C.@entry(dc_regular_fn, regular_entry, Box),
                  host, lipschitz, halvings; held=(host,))
end

"The point that a solution stands for."
function box_point(oracle::Oracle, items)
    list = counted(items, length(oracle))
    point = zeros(output(Int32, C.dc_box_point, oracle, list..., C_NULL, 0))
    output(Int32, C.dc_box_point, oracle, list..., point, length(point))
    return point
end
