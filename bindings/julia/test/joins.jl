"An array with names, which it gives as those of NamedArrays.jl do."
struct Named{N} <: AbstractArray{Float64,N}
    values::Array{Float64,N}
    names::NTuple{N,Vector{String}}
end

Base.size(array::Named) = size(array.values)
Base.getindex(array::Named, place::Int...) = array.values[place...]
Base.names(array::Named, axis::Integer) = array.names[axis]

towns(text="client,North,South\nhill,2,8\nvale,9,3\n") =
    read_problem(IOBuffer(text); problem=:median)
position_notes(owner) = filter(contains("by position"), notes(owner))

@testset "numbers with names join a file's labels by name" begin
    for costs in ((South=9, North=1), Dict(:South => 9, :North => 1),
                  Named([9.0, 1], (["South", "North"],)))
        result = solve(towns(); k=1, costs=costs, budget=5)
        @test result.labels == ["North"] && isempty(position_notes(result))
        solver = add_constraint!(Solver(towns(); k=1), [1, 2], costs; upper=5)
        @test solve!(solver).labels == ["North"] && isempty(position_notes(solver))
    end
    @test max_cover(towns(), 5; weights=(vale=400, hill=100))([2]) == 400
    @test fixed_costs(location(WIDE; fixed_costs=Dict(i => 2i for i in 5:-1:1))) == 2:2:10
    @test refuses(() -> Solver(towns(); costs=Dict("North" => 1, "East" => 2), budget=1), "South")
    @test refuses(() -> towns() + towns("client,South,North\nhill,8,2\nvale,3,9\n"), "orders")
end

@testset "a join by position gets a note if either side has names" begin
    named = Named(WIDE, (["a", "b", "c"], string.(1:5)))
    limited = copy(add_constraint!(Interval(2), [1, 2], (b=1, a=2); upper=2))
    for owner in (Solver(towns(); costs=[1, 9], budget=5), location(named),
                  location(WIDE; weights=(c=1, b=2, a=3)), design(named),
                  towns() + linear([1, 2]; sense=:minimize), set_interval!(Solver(towns()), limited))
        @test length(position_notes(owner)) == 1
    end
    @test agrees(location(named), service_cost(WIDE))
    @test location(WIDE; weights=(c=1, b=2, a=3))([1]) == 4 + 2 * 2 + 3 * 9
    for owner in (Solver(towns(); costs=1, budget=5), towns() + towns(),
                  add_constraint!(Solver(towns()), [2, 1], [1, 9]; upper=5),
                  location(WIDE; weights=[1, 2, 3]))
        @test isempty(position_notes(owner))
    end
end
