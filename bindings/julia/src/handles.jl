# Ownership. The library counts references atomically and calls nothing back when it frees, so
# finalizers may run in any order and on any thread. Each handle keeps, in `held`, the Julia objects
# that the library may call through it.

"Owns a pointer to the C type `T`. `finalize(handle)` frees it at once."
abstract type Handle{T} end

function live(handle::Handle)
    handle.pointer == C_NULL &&
        throw(ArgumentError("this $(nameof(typeof(handle))) was freed, or lent to a past callback"))
    return handle
end

Base.unsafe_convert(::Type{Ptr{T}}, handle::Handle{T}) where {T} = live(handle).pointer

Base.deepcopy_internal(handle::Handle, ::IdDict) =
    throw(ArgumentError("a $(nameof(typeof(handle))) cannot be copied deeply"))

Base.broadcastable(handle::Handle) = Ref(handle)

# The collector cannot see the library's memory, so it is prompted when handles pile up. A smaller
# allowance trades time for memory.
const HANDLE_ALLOWANCE = 500
const LIVE_HANDLES = Threads.Atomic{Int}(0)
const NEXT_COLLECTION = Threads.Atomic{Int}(HANDLE_ALLOWANCE)

function collect_if_crowded()
    live = LIVE_HANDLES[]
    Threads.atomic_min!(NEXT_COLLECTION, 2live + HANDLE_ALLOWANCE)
    if live > NEXT_COLLECTION[]
        GC.gc(false)
        NEXT_COLLECTION[] = 2LIVE_HANDLES[] + HANDLE_ALLOWANCE
    end
end

function release(handle::Handle)
    pointer, handle.pointer = handle.pointer, C_NULL
    free(pointer)
    Threads.atomic_sub!(LIVE_HANDLES, 1)
    return nothing
end

function own(handle::Handle)
    Threads.atomic_add!(LIVE_HANDLES, 1)
    return finalizer(release, handle)
end

"Calls the C `constructor` with `arguments` and an output, and gives the result to a new `H`."
function create(::Type{H}, constructor, arguments...; held=()) where {T,H<:Handle{T}}
    collect_if_crowded()
    out = Ref{Ptr{T}}(C_NULL)
    handle = disable_sigint() do
        constructor(arguments..., out)
        own(H(out[], Any[held...]))
    end
    foreach(note -> add_note!(handle, note), argument_notes(arguments))
    return handle
end

"`@handle Name dc_name` defines the Julia type of a C handle."
macro handle(name, c_name)
    return esc(quote
        Base.@__doc__ mutable struct $name <: Handle{C.$c_name}
            pointer::Ptr{C.$c_name}
            held::Vector{Any}
            $name(pointer::Ptr, held::Vector{Any}) = new(pointer, held)
        end
        free(pointer::Ptr{C.$c_name}) = C.$(Symbol(c_name, :_free))(pointer)
    end)
end

"Gives a function an address, to serve as a callback's `user` pointer."
mutable struct Closure
    f::Any
end

user_pointer(user) = pointer_from_objref(user)
Base.unsafe_convert(::Type{Ptr{Cvoid}}, closure::Closure) = user_pointer(closure)

function as_number(answer, callback)::Float64
    answer isa Real && return answer
    throw(ArgumentError("the $callback callback returned $(repr(answer)), which is no real number"))
end
