export read_problem, read_costs, file_format

@handle Reader dc_reader

set_option(reader, name, value::Name) = C.dc_reader_set_text(reader, name, value)
set_option(reader, name, value::Real) =
    name == :sheet ? C.dc_reader_set_text(reader, name, string(value)) :
    C.dc_reader_set_number(reader, name, value)
set_option(reader, name, value::Bool) = set_option(reader, name, value ? "yes" : "no")
set_option(reader, name, ::Nothing) = nothing

read_source(reader, path::AbstractString) = create(Oracle, C.dc_reader_read_file, reader, path)

function read_source(reader, io::IO)
    bytes = read(io)
    return create(Oracle, C.dc_reader_read_bytes, reader, bytes, length(bytes), C_NULL)
end

"Marks an oracle as read from a file."
struct FromFile
    format::String
end

"Reads any supported file, from a path or an `IO`. `LibDC.describe(:reader)` lists the options."
function read_problem(source::Union{AbstractString,IO}; options...)
    reader = create(Reader, C.dc_reader_create)
    for (name, value) in options
        set_option(reader, name, value)
    end
    oracle = read_source(reader, source)
    push!(oracle.held, FromFile(C.dc_reader_format(reader)))
    return oracle
end

"Reads a cost for each element from a table, for a budget. The oracle gets the table's notes."
function read_costs(path::AbstractString, oracle::Oracle; decimal=nothing)
    reader = create(Reader, C.dc_reader_create)
    set_option(reader, :decimal, decimal)
    costs = zeros(length(oracle))
    C.dc_reader_read_costs(reader, path, oracle, costs)
    return costs
end

"The format of the file that an oracle was read from, or `nothing`."
function file_format(oracle::Oracle)
    place = findfirst(held -> held isa FromFile, oracle.held)
    return place === nothing ? nothing : oracle.held[place].format
end
