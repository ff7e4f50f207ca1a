# Data that carries names. Only a file gives elements and clients labels to match them with, so
# elsewhere it is read by position, and a note says so.

"An argument for the library, with a note on how it was read."
struct Noted
    values::Array{Float64}
    note::String
end

Base.cconvert(::Type{Ptr{Float64}}, argument::Noted) = argument.values

argument_notes(arguments) = String[argument.note for argument in arguments if argument isa Noted]

"For an interval or a solver, to which the library adds no notes of a host."
function keep_notes!(handle::Handle, arguments)
    append!(handle.held, argument for argument in arguments if argument isa Noted)
    return handle
end

"The names of a collection's entries, or `nothing`. Named arrays extend `Base.names`."
entry_names(given::Union{NamedTuple,AbstractDict}) = string.(collect(keys(given)))
entry_names(given) = applicable(names, given, 1) ? string.(names(given, 1)) : nothing

"Whether names say more than the positions do."
are_names(labels) = labels !== nothing && labels != string.(1:length(labels))

"The numbers of a matrix, with a note if it has names."
function unnamed(values, matrix)
    applicable(names, matrix, 1) || return values
    any(axis -> are_names(string.(names(matrix, axis))), 1:2) || return values
    return Noted(values, "The names of a matrix are ignored, and it is read by position.")
end

same_names(own, labels) =
    own !== nothing && labels !== nothing && allunique(own) && issetequal(own, labels)

function by_position(name, own, labels)
    cause = !are_names(own) ? "it has no names, but the data that it goes with has" :
            !are_names(labels) ? "it has names, but the data that it goes with has none" :
            "its names differ from those of the data that it goes with"
    return "The join of $name is by position, as $cause."
end

"Puts numbers in the order of `labels` if they have those names, and else keeps their order."
function joined(given, count, name, labels)
    numbers = exactly(given isa AbstractDict ? values(given) : given, count, name)
    own = entry_names(given)
    wanted = given isa AbstractDict ? something(labels, string.(1:count)) : labels
    same_names(own, wanted) && return numbers[indexin(wanted, own)]
    if given isa AbstractDict
        absent = setdiff(wanted, own)
        throw(ArgumentError("$name is a dictionary, but lacks the keys $(first_few(absent))"))
    end
    count > 1 && (are_names(own) || are_names(labels)) || return numbers
    return Noted(numbers, by_position(name, own, labels))
end

first_few(labels) = join(Iterators.take(labels, 3), ", ") * (length(labels) > 3 ? ", ..." : "")
