# Oracles in general, and those that call Julia. None is declared safe for the library's own
# threads, which Julia does not know; so every callback runs in the task that called the library.

export Oracle, sense, kind, labels, find_label, gains, ranking, find_violation, linear, weighted_sum

const SENSES = (maximize=C.DC_MAXIMIZE, minimize=C.DC_MINIMIZE)

"""
    Oracle(f, n; sense=:maximize, gains, add, undo, integer=false, monotone=false)

The function `f(items)` on subsets of `1:n`: submodular if maximised, and supermodular if minimised.
`gains(items, candidates)` returns what each candidate adds; it may work from a running state that
`add(element)` and `undo(element)` keep. `integer` and `monotone` are promises that sharpen bounds.

Every oracle can be called: `oracle([1, 3])` is that set's value.
"""
@handle Oracle dc_oracle

mutable struct Host
    value::Any
    gains::Any
    add::Any
    undo::Any
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, host::Host) = user_pointer(host)

value_entry(host, items, count, out) = C.guard() do
    unsafe_store!(out, as_number(host.value(from_zero(items, count)), "value"))
end

gains_entry(host, items, count, candidates, candidate_count, out) = C.guard() do
    answers = host.gains(from_zero(items, count), from_zero(candidates, candidate_count))
    answers === nothing && throw(ArgumentError("the gains callback returned nothing"))
    converted = exactly(answers, candidate_count, "the gains callback's answer")::Vector{Float64}
    GC.@preserve converted unsafe_copyto!(out, pointer(converted), candidate_count)
end

add_entry(host, element) = C.guard(() -> host.add(element + 1))
undo_entry(host, element) = C.guard(() -> host.undo(element + 1))

function Oracle(f, n::Integer; sense=:maximize, gains=nothing, add=nothing, undo=nothing,
                integer::Bool=false, monotone::Bool=false)
    host = Host(f, gains, add, undo)
    oracle = create(Oracle, C.dc_oracle_create, n, code_of(sense, SENSES),
                    C.@entry(dc_value_fn, value_entry, Host), host; held=(host,))
    if gains !== nothing
        C.dc_oracle_set_gains(oracle, C.@entry(dc_gains_fn, gains_entry, Host))
    end
    if add !== nothing || undo !== nothing
        C.dc_oracle_set_incremental(oracle,
            add === nothing ? C_NULL : C.@entry(dc_change_fn, add_entry, Host),
            undo === nothing ? C_NULL : C.@entry(dc_change_fn, undo_entry, Host))
    end
    integer && C.dc_oracle_declare(oracle, "integer")
    monotone && C.dc_oracle_declare(oracle, "monotone")
    return oracle
end

"The `constant` plus the weights of the chosen elements."
function linear(weights::AbstractVector; sense=:maximize, constant=0)
    n = length(weights)
    return create(Oracle, C.dc_linear_create, n, code_of(sense, SENSES),
                  numbers(weights, n, "weights"), constant)
end

"The sum of `weights[i] * terms[i]`. The operators `+`, `-` and `*` make such sums too."
function weighted_sum(terms, weights=nothing; monotone::Bool=false)
    held = collect(Oracle, terms)
    total = create(Oracle, C.dc_sum_create, length(held), [live(term).pointer for term in held],
                   numbers(weights, length(held), "weights"); held)
    monotone && C.dc_oracle_declare(total, "monotone")
    return compare_labels!(total, labels.(held))
end

function compare_labels!(total::Oracle, by_term)
    named = filter(are_names, by_term)
    for own in (isempty(named) ? () : filter(!=(first(named)), by_term))
        same_names(own, first(named)) &&
            throw(ArgumentError("the terms of a sum have their labels in different orders"))
        add_note!(total, by_position("a term of the sum", own, first(named)))
    end
    return total
end

Base.:+(first::Oracle, others::Oracle...) = weighted_sum((first, others...))
Base.:-(first::Oracle, second::Oracle) = weighted_sum((first, second), (1, -1))
Base.:-(oracle::Oracle) = -1 * oracle
Base.:*(weight::Real, oracle::Oracle) = weighted_sum((oracle,), (weight,))
Base.:*(oracle::Oracle, weight::Real) = weight * oracle

Base.length(oracle::Oracle) = Int(C.dc_oracle_size(oracle))

"`:maximize` or `:minimize`."
sense(oracle::Oracle) = name_of(C.dc_oracle_sense(oracle), SENSES)

"The family, such as \"callback\" or \"location\"."
kind(oracle::Oracle) = C.dc_oracle_kind(oracle)

"The names that a file gives these elements, or `nothing` if they have only numbers."
function labels(oracle::Oracle, items=1:length(oracle))
    C.dc_oracle_label(oracle, 0) === nothing && return nothing
    foreach(item -> item in 1:length(oracle) || throw(BoundsError(oracle, item)), items)
    return String[C.dc_oracle_label(oracle, item) for item in indices(items)]
end

"The first element that a file gives this name, in either form of Unicode, or `nothing`."
function find_label(oracle::Oracle, label::AbstractString)
    element = output(Int32, C.dc_oracle_find_label, oracle, label)
    return element < 0 ? nothing : element + 1
end

(oracle::Oracle)(items) =
    output(Float64, C.dc_oracle_value, oracle, counted(items, length(oracle))...)

"What each candidate adds to the set `items`."
function gains(oracle::Oracle, items, candidates=1:length(oracle))
    added = zeros(length(candidates))
    n = length(oracle)
    C.dc_oracle_gains(oracle, counted(items, n)..., counted(candidates, n)..., added)
    return added
end

"Puts a set in greedy `order`, with the `gains` that each item adds to those before it."
function ranking(oracle::Oracle, items)
    order, added = zeros(Int32, length(items)), zeros(length(items))
    C.dc_oracle_rank(oracle, counted(items, length(oracle))..., order, added)
    return (order=from_zero(order), gains=added)
end

function read_witness(pointer, element)
    sets = own(Interval(pointer, []))
    return (element=element + 1, smaller=sets.included, larger=sort([sets.included; sets.free]))
end

"""
Looks at random for an `element` that adds more to a `larger` set than to a `smaller` one. Returns
`nothing` if it finds none, which proves nothing.
"""
function find_violation(oracle::Oracle; samples=1000, seed=0, noise=1e-9)
    sets, element = Ref{Ptr{C.dc_interval}}(C_NULL), Ref{Int32}(-1)
    try
        C.dc_oracle_check(oracle, samples, seed, noise, sets, element)
    catch
        sets[] == C_NULL && rethrow()
        return read_witness(sets[], element[])
    end
    return nothing
end

function Base.show(io::IO, oracle::Oracle)
    oracle.pointer == C_NULL && return print(io, "Oracle(freed)")
    print(io, "Oracle(", kind(oracle), ", ", length(oracle), " elements, :", sense(oracle), ")")
end
