using Dates, LibDC, LinearAlgebra, Random, SparseArrays, Test

const ROOT = joinpath(@__DIR__, "..", "..", "..")
const WIDE = [4.0 1 7 3 9; 2 8 1 6 5; 9 3 5 1 2]
const TALL = permutedims(WIDE)

subsets(n) = [[i for i in 1:n if isodd(mask >> (i - 1))] for mask in 0:2^n-1]
subsets(n, k) = filter(set -> length(set) in k, subsets(n))
orders(n) = n == 0 ? [Int[]] : [insert!(copy(rest), at, n) for rest in orders(n - 1) for at in 1:n]
best_similarity(matrix) = set -> isempty(set) ? 0.0 : sum(maximum(matrix[:, set]; dims=2))
service_cost(matrix) = set -> isempty(set) ? Inf : sum(minimum(matrix[:, set]; dims=2))

"Whether the oracle is `f` on every set, and its best set of `k` is the one that enumeration finds."
function agrees(oracle, f; k=2)
    n = length(oracle)
    optimum = (sense(oracle) == :maximize ? maximum : minimum)(f, subsets(n, k))
    result = solve(oracle; k=k)
    return all(set -> isapprox(oracle(set), f(set); atol=1e-9), subsets(n)) &&
           result.status == :optimal && result.value ≈ optimum && f(result.selected) ≈ optimum
end

function thrown(f)
    try
        f()
    catch exception
        return exception
    end
end

function refuses(f, words)
    error = thrown(f)
    return error !== nothing && occursin(words, sprint(showerror, error))
end

families = readdir(joinpath(@__DIR__, "families"); join=true)
@testset "LibDC" begin
    # The declarations come last, as they ask which functions the rest has called.
    for file in ["solver.jl"; "callbacks.jl"; "inputs.jl"; "notes.jl"; "joins.jl"; "checkpoint.jl";
                 "study.jl"; families; "memory.jl"; "docs.jl"; "names.jl"; "declarations.jl"]
        include(file)
    end
end
