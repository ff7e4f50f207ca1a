"""
Chooses the best subset under diminishing returns, and proves how good the choice is. Start with
[`maximize`](@ref), [`minimize`](@ref) and [`solve`](@ref). Elements count from 1.
"""
module LibDC

using SparseArrays

include("library.jl")
include("handles.jl")
include("arrays.jl")
include("joins.jl")
include("interval.jl")
include("oracle.jl")
include("parts.jl")
include("solver.jl")
include("results.jl")
include("notes.jl")
include("solving.jl")
include("study.jl")
include("checkpoint.jl")
include("reader.jl")

# Naming the folder makes a new file in it recompile the package.
include_dependency(joinpath(@__DIR__, "families"))
for family in readdir(joinpath(@__DIR__, "families"); join=true)
    endswith(family, ".jl") && include(family)
end

end
