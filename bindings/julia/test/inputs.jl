@testset "every layout and number type gives the same function" for matrix in (WIDE, TALL)
    padded = zeros(2 .* size(matrix))
    padded[1:2:end, 1:2:end] = matrix
    strided = view(padded, 1:2:size(padded, 1), 1:2:size(padded, 2))
    for form in (matrix, permutedims(matrix)', strided,
                 Float32.(matrix), Int.(matrix), sparse(matrix), sparse(permutedims(matrix))',
                 SparseMatrixCSC{Float32,Int32}(sparse(matrix)))
        @test agrees(facility(form), best_similarity(matrix))
        @test agrees(location(form), service_cost(matrix))
    end
end

@testset "sizes at the edges have the plain answer" begin
    @test allunique(solve(facility(zeros(3, 5)); k=3).selected)
    @test length(solve(facility(ones(3, 5)); k=3).selected) == 3
    @test [solve(facility(WIDE); k=k).selected for k in (0, 1, 5)] == [[], [5], 1:5]
    @test [maximize(length, n).selected for n in 0:2] == [[], [1], [1, 2]]
    @test refuses(() -> solve(facility(WIDE); k=1, at_most=2), "either")
    result = solve(facility(WIDE); at_least=6)
    @test result.status == :infeasible && result.selected === nothing
    @test occursin("only 5", result.message)
end

@testset "lists are lists of indices from 1" begin
    oracle = facility(WIDE)
    @test solve(oracle; k=2, force=[3, 1]).selected == [1, 3]
    @test solve(oracle; k=1, force=(3, 1)).status == :infeasible
    @test refuses(() -> solve(oracle; force=[2], forbid=Set(2)), "element 2 cannot")
    @test refuses(() -> solve(oracle; force=[0]), "from 1")
    @test refuses(() -> solve(oracle; force=trues(5)), "mask")
    @test refuses(() -> solve(oracle; force=[6]), "no element 6 among 5 counted from 1")
    @test refuses(() -> solve(oracle; start=[4, 4]), "element 4 is listed twice")
    @test refuses(() -> solve(oracle; start=[4], forbid=[4]), "element 4")
end

@testset "bad numbers are named by Julia's row and column" begin
    costs = copy(WIDE)
    costs[2, 4] = NaN
    @test refuses(() -> location(costs), r"row 2\b.*column 4\b")
    @test refuses(() -> facility(sparse(costs)), r"row 2\b.*column 4\b")
    costs[2, 4] = Inf
    @test agrees(location(costs), service_cost(costs))
    costs[2, :] .= Inf
    result = solve(location(costs))
    @test result.status == :infeasible && occursin("client 2 ", result.message)
    @test_throws DimensionMismatch facility(WIDE; weights=ones(5))
    @test_throws DimensionMismatch solve(facility(WIDE); costs=ones(3), budget=1)
end

@testset "a 0/1 mask is refused wherever elements are listed" for mask in
        ([0, 1, 0, 0, 1], ones(Int, 5))
    oracle = location(WIDE)
    for use in (items -> Solver(oracle; force=items), items -> Solver(oracle; forbid=items),
                items -> Solver(oracle; start=items), items -> add_constraint!(Interval(5), items),
                items -> assign(oracle, items), items -> gains(oracle, [1], items), oracle)
        @test refuses(() -> use(mask), "mask")
    end
    @test solve(oracle; k=1, force=[1, 1]).selected == [1]
    @test solve(linear([-1]); force=[1]).selected == [1]
end

@testset "$(repr(bad)) is refused by its place" for bad in
        (missing, nothing, 'a', "7", 2im, Minute(5), Date(2020))
    costs = Matrix{Any}(WIDE)
    costs[2, 3] = bad
    @test refuses(() -> location(costs), "not $(repr(bad)) at [2, 3]")
    @test refuses(() -> tour(costs[:, 1:3]), "at [2, 3]")
    @test refuses(() -> location(WIDE; weights=costs[:, 3]), "weights must hold real numbers")
    bad === nothing || @test refuses(() -> location(WIDE; weights=bad), "weights")
end

@testset "the type of a container does not hide what it holds" begin
    @test agrees(location(Matrix{Union{Missing,Float64}}(WIDE)), service_cost(WIDE))
    @test refuses(() -> location(sparse([1, 2], [1, 3], [1.0, missing])), "missing at [2, 3]")
    @test refuses(() -> location(WIDE; weights="123"), "'1' at [1]")
    @test refuses(() -> location(WIDE; weights=Set([1, 2, 3])), "no order")
end

@testset "one number stands for a vector, but not in a callback's answer" begin
    @test agrees(location(WIDE; fixed_costs=3), set -> service_cost(WIDE)(set) + 3 * length(set))
    @test_throws DimensionMismatch gains(Oracle(length, 3; gains=(_, _) -> 1), Int[])
end

@testset "sign and scale change nothing" begin
    @test agrees(location(WIDE .- 5), service_cost(WIDE .- 5))
    costs = rand(MersenneTwister(3), 1:1000, 7, 9)
    plain = solve(location(costs); k=3).selected
    @test all(scale -> solve(location(scale * costs); k=3).selected == plain, (1e-9, 1e12, 2^31))
end

@testset "limits hold together, and are reported honestly" begin
    costs = collect(1:10)
    solver = Solver(facility(SIMILARITIES); at_most=3, costs=costs, budget=12)
    result = solve!(add_constraint!(solver, [1, 2, 3]; upper=1))
    allowed = filter(set -> sum(set) <= 12 && count(<=(3), set) <= 1, subsets(10, 0:3))
    @test result.selected in allowed && result.value ≈ maximum(SIMILARITY, allowed)
    result = maximize(SIMILARITY, 10; k=3, time_limit=0)
    @test result.status == :limit && result.bound >= BEST_THREE
end

@testset "50,000 sparse candidates stay sparse" begin
    n = 50_000
    matrix = sparse(1:n, 1:n, 1.0:n, n + 1, n)
    @test solve(facility(matrix); k=2, method=:greedy).selected == [n - 1, n]
    @test facility(matrix')([n]) == n
end

@testset "files keep their names, and their errors their places" begin
    median(text) = read_problem(IOBuffer(text); problem=:median, skip_lines=0)
    pairs = "client,site,distance\na,007,1\na,060750479.01,5\nb,007,4\nb,060750479.01,2\nc,007,3\n"
    oracle = median(pairs)
    @test (file_format(oracle), file_format(facility(WIDE))) == ("csv", nothing)
    @test sort(labels(oracle)) == ["007", "060750479.01"]
    @test labels(oracle, [find_label(oracle, "007")]) == ["007"]
    @test find_label(oracle, "7") === nothing
    @test solve(oracle; k=1).labels == ["007"]
    @test refuses(() -> median(pairs * "a,007,9\n"),
                  r"\b2\b.*\b7\b|\b7\b.*\b2\b")
    result = solve(median(replace(pairs, "c," => "7,")); forbid=[1])
    @test result.status == :infeasible && !occursin("8", result.message)
    uncovered = read_problem(IOBuffer("2 3\n1 1 1\n1 1\n1 2\n"); format="orlib-scp")
    @test occursin("row 2 ", solve(uncovered; forbid=[2]).message)
    @test thrown(() -> read_problem(tempname())).code == :file
    boastful = IOBuffer("2000000000 5\n")
    @test thrown(() -> read_problem(boastful; format="orlib-uncap")).code == :format
end
