# Finds the shared library, and turns its declarations into functions that throw when they fail.

export DCError

"""
A call that the library refused. `code` is `:argument`, `:state`, `:memory`, `:callback`, `:file`,
`:format`, `:cut_off` or `:not_submodular`. With the last, `result` has the search's best set.
"""
struct DCError <: Exception
    code::Symbol
    message::String
    result::Any
end

DCError(code, message) = DCError(code, message, nothing)

Base.showerror(io::IO, error::DCError) = print(io, "DCError(:", error.code, "): ", error.message)

"The C functions under their own names. Here elements count from 0."
module C

using Libdl
using ..LibDC: DCError

const LIBRARY = Ref(C_NULL)
"Each function's address, which is null until its first call."
const ADDRESSES = Dict{Symbol,Base.RefValue{Ptr{Cvoid}}}()
"The argument types of each kind of callback."
const CALLBACKS = Dict{Symbol,Vector{Any}}()

function __init__()
    path = get(ENV, "DC_LIBRARY", "")
    isempty(path) && (path = Sys.isapple() ? "libdc.1.dylib" : "libdc.so.1")
    try
        LIBRARY[] = dlopen(path)
    catch cause
        error("cannot load $path; install libdc, or set DC_LIBRARY to the shared library's path\n",
              sprint(showerror, cause))
    end
end

function address(slot, name)
    slot[] == C_NULL && (slot[] = dlsym(LIBRARY[], name))
    return slot[]
end

text(pointer::Cstring) = pointer == C_NULL ? nothing : unsafe_string(pointer)

"The lower-case name of the constant that has this prefix and value."
function constant_name(prefix, value)
    for name in names(C; all=true)
        if startswith(String(name), prefix) && getfield(C, name) == value
            return Symbol(lowercase(chop(String(name); head=length(prefix), tail=0)))
        end
    end
    return :unknown
end

const PLACE = r"\b(?:element|row|column|client|site|oracle|entry|edge|constraint|city) \d+"
const NUMBERED = Regex(join(["\"[^\"]*\"", PLACE.pattern, raw"\{[\d, ]*", raw"joins \d+ and \d+",
                             raw"cities of 0 to \d+, not \d+ and \d+", raw"vertices from 0 to \d+",
                             raw"costs\[\d+\]", raw"count(?:ed|ing)? from 0"], "|"))

"Makes the indices in a message count from 1. Quoted text is the user's, and stays."
function renumber(message)
    next(number) = string(parse(Int64, number) + 1)
    shift(part) = startswith(part, '"') ? part : replace(part, r"\d+" => next)
    return replace(message, NUMBERED => shift)
end

@noinline function fail(status, name)
    storage = task_local_storage()
    haskey(storage, :libdc_exception) && throw(pop!(storage, :libdc_exception))
    message = dc_last_error()
    # A reader's messages count as the file does.
    startswith(String(name), "dc_reader") || (message = renumber(message))
    throw(DCError(constant_name("DC_ERROR_", status), message))
end

"""
Runs a callback's body. An exception must not unwind through C, so it waits for `fail`. Ctrl-C is
held back during a call, and let through only here, where it is caught.
"""
function guard(body)::Int32
    try
        reenable_sigint(body)
        return 0
    catch exception
        task_local_storage(:libdc_exception, exception)
        task_local_storage(:libdc_backtrace, catch_backtrace())
        return 1
    end
end

macro declare(signature)
    name, result = signature.args[1].args[1], signature.args[2]
    parameters = signature.args[1].args[2:end]
    arguments = [Symbol(parameter.args[1], :_) for parameter in parameters]
    types = [parameter.args[2] for parameter in parameters]
    slot = ADDRESSES[name] = Ref(C_NULL)
    body = :(ccall(address($slot, $(QuoteNode(name))), $(result == :Status ? :Int32 : result),
                   ($(types...),), $(arguments...)))
    if result == :Status
        body = :(disable_sigint() do
                     status = $body
                     status == DC_OK ? nothing : fail(status, $(QuoteNode(name)))
                 end)
    elseif result == :Cstring
        body = :(GC.@preserve $(arguments...) text($body))
    end
    return esc(:($name($(arguments...)) = $body))
end

macro callback(signature)
    CALLBACKS[signature.args[1]] = [Core.eval(C, each.args[2]) for each in signature.args[2:end]]
    return nothing
end

"""
`@entry dc_value_fn f T` is a C pointer to `f`, with the header's argument types. Its `user` pointer
arrives as a `T`, which must be mutable.
"""
macro entry(kind, f, user)
    types = CALLBACKS[kind][2:end]
    return esc(:(Base.@cfunction($f, Int32, (Ref{$user}, $(types...)))))
end

include("declarations.jl")

end

"The version of the shared library."
version() = VersionNumber(C.dc_version())

"The stack at which a callback of this task last threw, or `nothing`."
function callback_stacktrace()
    trace = get(task_local_storage(), :libdc_backtrace, nothing)
    return trace === nothing ? nothing : stacktrace(trace)
end

"Lists the `:solver` or `:reader` options, or the `:statistics`, with their defaults and help."
function describe(table)
    fields = (:name, :type, :default, :range, :help)
    row(index) = NamedTuple{fields}(map(field -> C.dc_describe(table, index, field), fields))
    rows = NamedTuple{fields}[]
    while C.dc_describe(table, length(rows), :name) !== nothing
        push!(rows, row(length(rows)))
    end
    isempty(rows) && throw(ArgumentError("there is no table $(repr(table))"))
    return rows
end
