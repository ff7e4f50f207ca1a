# Between Julia's arrays, by column and from 1, and the library's, mostly by row and from 0. It
# cannot see an array's length, so every length is checked here.

const Indices = Union{AbstractVector,AbstractSet,Tuple}

function index(element)::Int32
    if !(element isa Integer) || element isa Bool || !(1 <= element <= typemax(Int32))
        throw(ArgumentError("$(repr(element)) is no index; indices are integers from 1, and " *
                            "findall turns a mask into them"))
    end
    return element - 1
end

indices(elements::Indices) = Int32[index(element) for element in elements]

"The two arguments by which the library takes some of `n` elements."
function counted(elements, n)
    items = indices(elements)
    # Any other 0/1 mask holds a 0, which is no index.
    if length(items) == n > 1 && all(iszero, items)
        throw(ArgumentError("$n ones are a mask, not indices; findall turns a mask into them"))
    end
    return items, length(items)
end

from_zero(items::Vector{Int32}) = Int[item + 1 for item in items]
from_zero(items::Ptr{Int32}, count) = Int[unsafe_load(items, i) + 1 for i in 1:count]
copied(values::Ptr{Float64}, count) = Float64[unsafe_load(values, i) for i in 1:count]
optional_index(item) = item < 0 ? nothing : item + 1

is_real(value) = value isa Number && isreal(value)

function refuse_value(value, name, place="")
    throw(ArgumentError("$name must hold real numbers, not $(repr(value))$place"))
end

"Names the first entry that is missing or no real number. Julia would convert a character."
function reals(values::AbstractArray, name)
    eltype(values) <: Real && return values
    place = findfirst(!is_real, values)
    place === nothing && return values
    refuse_value(values[place], name, " at [$(join(Tuple(place), ", "))]")
end

"One number for each of `count` places, which may have `labels`; see `joined`."
numbers(::Nothing, count, name, labels=nothing) = C_NULL
numbers(value::Real, count, name, labels=nothing) = fill(Float64(value), count)
function numbers(given, count, name, labels=nothing)
    applicable(length, given) || refuse_value(given, name)
    return joined(given, count, name, labels)
end

"A callback must answer in full, so here one number does not stand for all."
function exactly(values, count, name)
    length(values) == count ||
        throw(DimensionMismatch("$name has $(length(values)) entries, and needs $count"))
    values isa AbstractSet && throw(ArgumentError("$name is a set, which has no order"))
    return vec(collect(Float64, reals(collect(values), name)))
end

row_major(matrix::AbstractMatrix) =
    unnamed(Matrix{Float64}(transpose(reals(matrix, "the matrix"))), matrix)

function square_size(matrix::AbstractMatrix)
    rows, columns = size(matrix)
    rows == columns || throw(DimensionMismatch("the matrix is $rows x $columns, and not square"))
    return rows
end

square(::Nothing, n, name) = C_NULL
function square(matrix::AbstractMatrix, n, name)
    size(matrix) == (n, n) ||
        throw(DimensionMismatch("$name is $(join(size(matrix), " x ")), and must be $n x $n"))
    return row_major(matrix)
end

function edge_ends(edges)
    all(edge -> length(edge) == 2, edges) || throw(ArgumentError("an edge is two vertices"))
    return indices([first(edge) for edge in edges]), indices([last(edge) for edge in edges])
end

"Whether this is a sparse matrix, or a transpose, view or other wrapper of one."
is_sparse(matrix) = issparse(matrix) || (parent(matrix) !== matrix && is_sparse(parent(matrix)))

"The six arguments by which the library takes a matrix. A `Matrix{Float64}` is not copied."
function entries(matrix::AbstractMatrix)
    if !is_sparse(matrix)
        values = convert(Matrix{Float64}, reals(matrix, "the matrix"))
        return (size(matrix)..., C.DC_COLUMN_MAJOR, C_NULL, C_NULL, unnamed(values, matrix))
    end
    rows, columns, values = triplets(matrix)
    return (size(matrix)..., length(values), indices(rows), indices(columns), values)
end

function triplets(matrix::AbstractMatrix)
    rows, columns, values = findnz(sparse(matrix))
    entry = findfirst(!is_real, values)
    entry === nothing ||
        refuse_value(values[entry], "the matrix", " at [$(rows[entry]), $(columns[entry])]")
    return rows, columns, Float64.(values)
end

"Reads a list from `list(items, capacity, count)`, which only counts when given no room."
function listed(list)
    count = Ref{Int32}(0)
    list(C_NULL, 0, count)
    items = Vector{Int32}(undef, count[])
    list(items, length(items), count)
    return from_zero(items)
end

"Calls `f` with `arguments` and an output of type `T`, and returns that."
function output(::Type{T}, f, arguments...) where {T}
    out = Ref{T}()
    f(arguments..., out)
    return out[]
end

function code_of(name, codes::NamedTuple)
    name isa Symbol && haskey(codes, name) && return codes[name]
    throw(ArgumentError("$(repr(name)) is none of $(join(repr.(keys(codes)), ", "))"))
end

name_of(code, codes::NamedTuple) = findfirst(==(code), codes)
