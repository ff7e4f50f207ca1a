export Result, profile, statistic, witness

const STATES = (running=C.DC_RUNNING, optimal=C.DC_OPTIMAL, within_accuracy=C.DC_WITHIN_ACCURACY,
                infeasible=C.DC_INFEASIBLE, limit=C.DC_LIMIT, interrupted=C.DC_INTERRUPTED)

const Flow = NamedTuple{(:client, :site, :share),Tuple{Int,Union{Int,Nothing},Float64}}
const PartStatistics = Dict{String,Dict{Symbol,Float64}}

"""
    Result(solver)

What a solver knows at one moment. The optimum lies between `value` and `bound`, which are `gap`
apart. `selected` is `nothing` while there is no solution, and `labels` unless a file names them.
`status` is `:running`, `:optimal`, `:within_accuracy`, `:infeasible`, `:limit` or `:interrupted`.
`notes` says what was guessed, ignored or tolerated, and [`profile`](@ref) where the time went.
With capacities, `flows` lists who is served where, as `(; client, site, share)`; the site is
`nothing` for what is not served.
"""
struct Result
    status::Symbol
    selected::Union{Vector{Int},Nothing}
    labels::Union{Vector{String},Nothing}
    value::Float64
    bound::Float64
    gap::Float64
    nodes::Int64
    seconds::Float64
    message::String
    notes::Vector{String}
    profile::PartStatistics
    flows::Union{Vector{Flow},Nothing}
end

Result(status, selected, labels, value, bound, gap, nodes, seconds, message, notes=String[]) =
    Result(status, selected, labels, value, bound, gap, nodes, seconds, message, notes,
           PartStatistics(), nothing)

status(solver::Solver) = name_of(C.dc_solver_state(solver), STATES)

"One of the statistics that `LibDC.describe(:statistics)` lists."
statistic(solver::Solver, name::Name) = output(Float64, C.dc_solver_statistic, solver, name)

function share_of(solver::Solver, part)
    share = Dict{Symbol,Float64}()
    for row in describe(:statistics)
        try
            share[Symbol(row.name)] = statistic(solver, "$(row.name):$part")
        catch exception # Some, such as memory, belong to the whole search.
            exception isa DCError && exception.code == :argument || rethrow()
        end
    end
    return share
end

"""
Under the option `profile`: the statistics of each part, as in
`profile(solver)["lagrangean"][:seconds]`.
"""
profile(solver::Solver) = PartStatistics(part => share_of(solver, part)
                                         for part in sentences(C.dc_solver_profiled_part, solver))
profile(result::Result) = result.profile

"""
After a `:not_submodular` error, the `element` that adds more to `larger` than to `smaller`; else
`nothing`.
"""
witness(solver::Solver) = if_any() do
    sets, element = Ref{Ptr{C.dc_interval}}(C_NULL), Ref{Int32}(-1)
    C.dc_solver_witness(solver, sets, element)
    read_witness(sets[], element[])
end

has_capacities(oracle::Oracle) = C.dc_places_text(oracle, "sourcing") !== nothing

"Reads flows from `list(clients, sites, shares, capacity, count)`, if the oracle has any."
function listed_flows(list, oracle::Oracle, selected)
    selected !== nothing && has_capacities(oracle) || return nothing
    count = output(Int32, list, C_NULL, C_NULL, C_NULL, 0)
    clients, sites, shares = zeros(Int32, count), zeros(Int32, count), zeros(count)
    output(Int32, list, clients, sites, shares, count)
    return [Flow((clients[i] + 1, optional_index(sites[i]), shares[i])) for i in 1:count]
end

function Result(solver::Solver)
    selected = if_any(() -> listed((room...) -> C.dc_solver_solution(solver, room...)))
    return Result(status(solver), selected,
                  selected === nothing ? nothing : labels(oracle_of(solver), selected),
                  C.dc_solver_value(solver), C.dc_solver_bound(solver), C.dc_solver_gap(solver),
                  statistic(solver, "nodes"), statistic(solver, "seconds"),
                  from_one(C.dc_solver_message(solver)), notes(solver), profile(solver),
                  listed_flows((room...) -> C.dc_solver_flows(solver, room...), oracle_of(solver), selected))
end

"Renumbers a message or a note that says it counts from 0. In any other, numbers are a file's own."
from_one(text) = occursin("counting from 0", text) ? C.renumber(text) : text

function Base.show(io::IO, result::Result)
    print(io, "Result(:", result.status, ", ")
    if result.selected === nothing
        print(io, repr(result.message))
    else
        print(IOContext(io, :limit => true), something(result.labels, result.selected))
    end
    print(io, ", value=", result.value, ", bound=", result.bound, ")")
    show_notes(io, result)
end

Base.show(io::IO, solver::Solver) =
    print(io, "Solver(", solver.pointer == C_NULL ? "freed" : repr(status(solver)), ")")
