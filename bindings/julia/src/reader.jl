export Reader, read_problem, file_format

"`Reader(; options...)` turns files into oracles; `LibDC.describe(:reader)` lists the options."
@handle Reader dc_reader

function Reader(; options...)
    reader = create(Reader, C.dc_reader_create)
    for (name, setting) in options
        setting === nothing || (reader[name] = setting)
    end
    return reader
end

Base.setindex!(reader::Reader, value::Union{Name,Real}, name::Name) =
    C.dc_reader_set_text(reader, name, option_text(value))

option_text(value::Name) = String(value)
option_text(value::Bool) = value ? "yes" : "no"
option_text(value::Integer) = string(value)
option_text(value::Real) = string(Float64(value))

"""
    read_problem(path_or_io; options...)
    read_problem(reader, path_or_io)

Reads any supported file into an oracle.
"""
read_problem(source; options...) = read_problem(Reader(; options...), source)
read_problem(reader::Reader, path::AbstractString) =
    create(Oracle, C.dc_reader_read_file, reader, path)

function read_problem(reader::Reader, io::IO)
    bytes = read(io)
    return create(Oracle, C.dc_reader_read_bytes, reader, bytes, length(bytes), C_NULL)
end

"The format of the reader's latest file."
file_format(reader::Reader) = C.dc_reader_format(reader)
