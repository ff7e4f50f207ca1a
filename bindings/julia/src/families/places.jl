# What a planner's tables say beyond the problem itself.

export places, nearest

function table_client_count(oracle::Oracle)
    count = C.dc_places_client_count(oracle)
    return count < 0 ? throw(ArgumentError("$oracle came from no table of places")) : Int(count)
end

function table_numbers(shape, oracle, name)
    values = zeros(output(Int32, C.dc_places_numbers, oracle, name, C_NULL, 0))
    isempty(values) && return nothing
    output(Int32, C.dc_places_numbers, oracle, name, values, length(values))
    return shape(values)
end

function client_labels(oracle::Oracle)
    C.dc_places_client_label(oracle, 0) === nothing && return nothing
    return String[C.dc_places_client_label(oracle, i - 1) for i in 1:table_client_count(oracle)]
end

"What the table behind an oracle holds, as a named tuple; `nothing` stands for what it lacks."
function places(oracle::Oracle)
    clients = table_client_count(oracle) == 0 ? String[] : client_labels(oracle)
    text(name) = C.dc_places_text(oracle, name)
    points(name) = table_numbers(values -> permutedims(reshape(values, 2, :)), oracle, name)
    return (problem=text("problem"), shape=text("shape"), metric=text("metric"),
            reading=text("reading"), clients=clients,
            weights=table_numbers(identity, oracle, "weights"),
            fixed_costs=table_numbers(identity, oracle, "fixed_costs"),
            radius=table_numbers(only, oracle, "radius"),
            client_points=points("client_points"), site_points=points("site_points"))
end

"Each client's nearest site among those `open`, or `nothing`, and how far: `(sites, distances)`."
function nearest(oracle::Oracle, open)
    sites, distances = assign_with(C.dc_places_assign, oracle, open, table_client_count(oracle))
    return (; sites, distances)
end
