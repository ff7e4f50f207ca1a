export leveling_bound

linear_entry(closure, costs, n, forced, out) = C.guard() do
    unsafe_store!(out, as_number(closure.f(copied(costs, n), optional_index(forced)), "linear"))
end

"""
    leveling_bound(least, Q, ones; iterations=100, spread=0)

Bounds `x'Q*x` from below, where every solution `x` has exactly `ones` ones. `least(costs, forced)`
returns the least linear cost of a solution that has the element `forced`, or of any if that is
`nothing`; `Inf` if there is none.
"""
leveling_bound(least, Q::AbstractMatrix, ones::Integer; iterations=100, spread=0) =
    output(Float64, C.dc_leveling_bound, square_size(Q), ones, row_major(Q),
           C.@entry(dc_linear_fn, linear_entry, Closure), Closure(least), iterations, spread)
