# The sites of a location answer, and whom they serve.

export Plan, plan, open_sites, assignments, covered_share, mean_distance, worst_distance, write_report,
       write_geojson, add_answer!, further_answers, flows, unserved

"""
    Plan(oracle, result; title)

The sites of a location oracle's `result`, and whom they serve. A notebook shows its page.
"""
@handle Plan dc_plan

# The places of a plan's `held`; its oracle comes first.
const PLAN_RESULT, PLAN_TITLE, PLAN_ANSWERS = 2:4

function Plan(oracle::Oracle, result::Result; title=nothing)
    result.selected === nothing && throw(ArgumentError("there is no plan: $(result.message)"))
    made = create(Plan, C.dc_plan_create, oracle, counted(result.selected, length(oracle))...,
                  STATES[result.status], result.bound; held=(oracle, result, title, NamedTuple[]))
    assign!(made, result)
    foreach(note -> C.dc_plan_add_note(made, note), result.notes)
    return made
end

function assign!(made::Plan, result)
    hasproperty(result, :flows) && result.flows !== nothing &&
        C.dc_places_text(made.held[ORACLE], "sourcing") == "single" || return
    sites = Int32[something(flow.site, 0) - 1 for flow in result.flows]
    C.dc_plan_assign(made, sites, length(sites))
end

Result(made::Plan) = made.held[PLAN_RESULT]
notes(made::Plan) = notes(Result(made))

function ask_further!(made::Plan, solver::Solver, sizes, with_what_if, alternative_count)
    function add!(question, study)
        foreach(answer -> add_answer!(made, question, answer.subject, answer), study.answers)
        return study.status != :interrupted
    end
    sizes isa AbstractUnitRange && length(sizes) > 1 && !add!(:k, frontier(solver, sizes)) && return
    with_what_if && !add!(:what_if, what_if(solver)) && return
    alternative_count > 0 && add!(:alternative, alternatives(solver, alternative_count))
    return
end

site_indices(::Oracle, ::Nothing, keyword) = nothing
site_indices(oracle::Oracle, name::Name, keyword) = site_indices(oracle, [name], keyword)
site_indices(::Oracle, mask::AbstractVector{Bool}, keyword) = mask

"Each site is given by its name or by its index."
function site_indices(oracle::Oracle, sites, keyword)
    index(site) = site
    function index(name::Name)
        found = find_label(oracle, String(name))
        found === nothing && throw(ArgumentError("$keyword: no site is called $(repr(String(name)))"))
        return found
    end
    return isempty(sites) ? Int[] : [index(site) for site in sites]
end

# Valuing the existing sites may take as long as the first answer did, or else so long.
const LEAST_SECONDS = 2

"With capacities it takes a search. If they fall short, the result gets a note that says why."
function existing_alone!(result::Result, oracle::Oracle, kept, time_limit)
    has_capacities(oracle) || return (status=:running, selected=kept, value=oracle(kept), bound=NaN)
    alone = solve(oracle; k=length(kept), force=kept,
                  time_limit=min(max(result.seconds, LEAST_SECONDS), time_limit / 10))
    if alone.status == :infeasible
        push!(result.notes, "The existing sites alone cannot serve the demand:" *
                            last(split(alone.message, ':'; limit=2)))
    elseif alone.selected === nothing
        push!(result.notes, "The search stopped before it found whether the existing sites alone will do.")
    end
    return (status=alone.status, selected=kept, value=alone.value, bound=alone.bound, flows=alone.flows)
end

"A capacity or a least load may be the name of a column."
limit_option((name, given)) =
    (name in (:capacity, :least_load) && given isa Name ? Symbol(name, :_column) : name) => given

"""
Chooses sites for the table at a path or in an `IO`, as `dcsolve` does. Other keywords are those of
`read_problem`, such as `radius`, and of `solve`. `existing`, `force`, `forbid` and `start` list
sites by name or by index. With a range for `k` or `add`, the plan is the best of all its sizes, and
the page has each. `capacity`, a number or the name of a column, turns capacities on.
"""
function plan(data; k=nothing, problem=:median, sites=nothing, clients=nothing, existing=Int[],
              add=nothing, what_if=false, alternatives=0, title=nothing, keywords...)
    reading = Set(Symbol(row.name) for row in describe(:reader))
    oracle = read_problem(data; problem=problem, sites=sites, clients=clients,
                          (limit_option(pair) for pair in keywords if first(pair) in reading)...)
    marked = table_numbers(marks -> findall(!iszero, marks), oracle, "existing")
    kept = union(site_indices(oracle, existing, :existing), something(marked, Int[]))
    add === nothing || (k === nothing && !isempty(kept)) ||
        throw(ArgumentError("add needs existing sites, and takes the place of k"))
    sizes = add === nothing ? k : add .+ length(kept)
    solving = (name => name in (:force, :forbid, :start) ? site_indices(oracle, given, name) : given
               for (name, given) in keywords if !(name in reading))
    solver = Solver(oracle; k=sizes, solving...)
    force!(solver, kept)
    title === nothing && data isa AbstractString && (title = basename(data))
    result = solve!(solver)
    before = isempty(kept) ? nothing : existing_alone!(result, oracle, kept, solver[:time_limit])
    made = Plan(oracle, result; title=title)
    ask_further!(made, solver, sizes, what_if, alternatives)
    before === nothing || add_answer!(made, :before, 0, before)
    return made
end

"""
Shows a further result on the page. The `question` is `:k`, `:budget`, `:what_if`, `:alternative` or
`:before`, and `subject` is the result's k, budget, site or rank.
"""
function add_answer!(made::Plan, question::Name, subject::Real, result)
    open = counted(something(result.selected, Int[]), length(made.held[ORACLE]))
    C.dc_plan_add_answer(made, question, subject - (Symbol(question) == :what_if), open...,
                         STATES[result.status], result.value, result.bound)
    assign!(made, result)
    push!(made.held[PLAN_ANSWERS], (; question=Symbol(question), subject, status=result.status,
                                    value=result.value, bound=result.bound, selected=result.selected))
    return made
end

"A named tuple for each further answer: each k, what-if and alternative."
further_answers(made::Plan) = copy(made.held[PLAN_ANSWERS])

function plan_numbers(made::Plan, name)
    values = zeros(output(Int32, C.dc_plan_numbers, made, name, C_NULL, 0))
    output(Int32, C.dc_plan_numbers, made, name, values, length(values))
    return values
end

site_names(oracle::Oracle) = something(labels(oracle, 1:length(oracle)), 1:length(oracle))

limit_columns(made::Plan) =
    has_capacities(made.held[ORACLE]) ?
    (capacity=plan_numbers(made, "capacities"), used=plan_numbers(made, "used")) : NamedTuple()

"A named tuple of columns, with a row for each open site."
open_sites(made::Plan) =
    (site=site_names(made.held[ORACLE])[Result(made).selected],
     clients=Int.(plan_numbers(made, "clients")), load=plan_numbers(made, "loads"),
     mean_distance=plan_numbers(made, "mean_distances"),
     worst_distance=plan_numbers(made, "worst_distances"),
     fixed_cost=plan_numbers(made, "fixed_costs"), limit_columns(made)...)

"""
A named tuple of columns, with a row for each client. One without a site has `missing`, and one that
is split has the site of its largest share.
"""
function assignments(made::Plan)
    names, site_of = site_names(made.held[ORACLE]), Int.(plan_numbers(made, "assignment"))
    return (client=something(client_labels(made.held[ORACLE]), eachindex(site_of)),
            site=[site < 0 ? missing : names[site + 1] for site in site_of],
            distance=plan_numbers(made, "distances"), weight=plan_numbers(made, "weights"),
            covered=plan_numbers(made, "covered") .!= 0)
end

"A named tuple of columns, with a row for each client and each of its sites, or `missing` if unserved."
function flows(made::Plan)
    names, clients = site_names(made.held[ORACLE]), Int.(plan_numbers(made, "flow_clients")) .+ 1
    known = client_labels(made.held[ORACLE])
    return (client=known === nothing ? clients : known[clients],
            site=[site < 0 ? missing : names[Int(site) + 1] for site in plan_numbers(made, "flow_sites")],
            share=plan_numbers(made, "flow_shares"), amount=plan_numbers(made, "flow_amounts"),
            distance=plan_numbers(made, "flow_distances"))
end

"The weight that no site serves."
unserved(made::Plan) = only(plan_numbers(made, "unserved"))

"The fraction of the weight within the radius; `nothing` without a radius."
function covered_share(made::Plan)
    share = only(plan_numbers(made, "covered_share"))
    return isnan(share) ? nothing : share
end

"Weighted, over the clients that have a site."
mean_distance(made::Plan) = only(plan_numbers(made, "mean_distance"))
worst_distance(made::Plan) = only(plan_numbers(made, "worst_distance"))

plan_text(made::Plan, format) =
    written((room...) -> C.dc_plan_write(made, format, something(made.held[PLAN_TITLE], C_NULL),
                                         room...))

"Writes the page of `dcsolve --report`."
write_report(path::AbstractString, made::Plan) = write_file(path, plan_text(made, "html"))

"Writes the file of `dcsolve --geojson`."
write_geojson(path::AbstractString, made::Plan) = write_file(path, plan_text(made, "geojson"))

Base.show(io::IO, made::Plan) = print(io, "Plan(", Result(made), ")")

function Base.show(io::IO, ::MIME"text/html", made::Plan)
    page = replace(replace(String(plan_text(made, "html")), "&" => "&amp;"), "\"" => "&quot;")
    print(io, "<iframe title=\"Location plan\" sandbox=\"allow-scripts\" srcdoc=\"", page,
          "\" style=\"width:100%;height:920px;border:0\"></iframe>")
end
