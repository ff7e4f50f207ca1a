# `julia bindings/julia/generate.jl` rewrites src/declarations.jl from the public headers.
module Generate

const HEADERS = joinpath(@__DIR__, "..", "..", "include", "dc")
const TARGET = joinpath(@__DIR__, "src", "declarations.jl")
const SCALARS = Dict("void" => "Cvoid", "char" => "UInt8", "double" => "Float64",
                     "int32_t" => "Int32", "int64_t" => "Int64", "uint8_t" => "UInt8",
                     "uint32_t" => "UInt32", "uint64_t" => "UInt64", "dc_status" => "Status")

function julia_type(c_type; is_buffer=false)
    base = strip(replace(c_type, r"\bconst\b|\*" => ""))
    endswith(base, "_fn") && return "Ptr{Cvoid}"
    name = startswith(base, "dc_") ? get(SCALARS, base, base) : SCALARS[base]
    stars = count(==('*'), c_type)
    if base == "char" && occursin("const", c_type) && !is_buffer
        name, stars = "Cstring", stars - 1
    end
    return "Ptr{"^stars * name * "}"^stars
end

function parameters(list)
    list == "void" && return ""
    typed = map(split(list, ", ")) do parameter
        c_type, name = match(r"^(.*?)(\w+)$", parameter).captures
        "$name::$(julia_type(c_type; is_buffer=name == "bytes"))"
    end
    return join(typed, ", ")
end

function declare(io, header)
    text = replace(replace(header, r"/\*.*?\*/|^#[^\n]*"sm => " "), r"\s+" => " ")
    for found in eachmatch(r"\b(DC_\w+) = (-?\d+)", text)
        println(io, "const $(found[1]) = Int32($(found[2]))")
    end
    for found in eachmatch(r"typedef int32_t \(\*(\w+)\)\( ?(.*?)\);", text)
        println(io, "@callback $(found[1])($(parameters(found[2])))")
    end
    for found in eachmatch(r"DC_API (.*?)(\w+)\( ?(.*?)\);", text)
        println(io, "@declare $(found[2])($(parameters(found[3])))::$(julia_type(found[1]))")
    end
end

function declarations()
    names = filter(name -> endswith(name, ".h") && name != "dc.h", readdir(HEADERS))
    headers = [read(joinpath(HEADERS, name), String) for name in names]
    return sprint() do io
        println(io, "# Written by generate.jl from include/dc. Do not edit.\n")
        for found in eachmatch(r"typedef struct (\w+) ", join(headers))
            println(io, "abstract type $(found[1]) end")
        end
        for (name, header) in zip(names, headers)
            println(io, "\n# $name")
            declare(io, header)
        end
    end
end

end

if abspath(PROGRAM_FILE) == @__FILE__
    write(Generate.TARGET, Generate.declarations())
end
