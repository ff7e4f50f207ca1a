# Saving and resuming a search, and cutting it into jobs.

export checkpoint, resume!, split_job!, load_job!, merge_job!

"Reads bytes from `write(bytes, capacity, size)`, which only measures them when given no room."
function written(write)
    bytes = Vector{UInt8}(undef, output(Int64, write, C_NULL, 0))
    isempty(bytes) || output(Int64, write, bytes, length(bytes))
    return bytes
end

"""
    checkpoint(solver)
    checkpoint(solver, path)

The search as bytes, or in a file that is replaced whole or not at all.
"""
checkpoint(solver::Solver) = written((room...) -> C.dc_solver_save(solver, room...))
checkpoint(solver::Solver, path::AbstractString) = C.dc_solver_save_file(solver, path)

"Replaces a file whole or not at all, so that a reader never meets half a job or result."
write_file(path::AbstractString, content::AbstractVector{UInt8}) =
    C.dc_write_file(path, collect(content), length(content))

"Replaces the search by a checkpoint of the same problem, given as bytes or as a path."
resume!(solver::Solver, bytes::AbstractVector{UInt8}) =
    (C.dc_solver_load(solver, collect(bytes), length(bytes)); solver)
resume!(solver::Solver, path::AbstractString) = (C.dc_solver_load_file(solver, path); solver)

"Hands out open intervals for another solver to [`load_job!`](@ref); `nothing` if none is left."
function split_job!(solver::Solver, max_intervals::Integer=1)
    job = written((room...) -> C.dc_solver_split(solver, max_intervals, room...))
    return isempty(job) ? nothing : job
end

"Replaces the search by a job."
load_job!(solver::Solver, bytes::AbstractVector{UInt8}) =
    (C.dc_solver_load_job(solver, collect(bytes), length(bytes)); solver)

"Takes in the [`checkpoint`](@ref) of a solver that has worked on a job."
merge_job!(solver::Solver, bytes::AbstractVector{UInt8}) =
    (C.dc_solver_merge(solver, collect(bytes), length(bytes)); solver)
