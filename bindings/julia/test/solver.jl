const SIMILARITIES = rand(MersenneTwister(1), 14, 10) .^ 3
const SIMILARITY = best_similarity(SIMILARITIES)
const BEST_THREE = maximum(SIMILARITY, subsets(10, 3))

@testset "a closure is solved in either sense" begin
    @test agrees(Oracle(SIMILARITY, 10), SIMILARITY; k=3)
    @test maximize(SIMILARITY, 10; k=3, monotone=true).value ≈ BEST_THREE
    @test minimize(set -> -SIMILARITY(set), 10; k=3).value ≈ -BEST_THREE
    @test_throws ArgumentError minimize(facility(WIDE))
    @test solve!(Solver(facility(SIMILARITIES); k=3); cooperative=false).value ≈ BEST_THREE
end

@testset "every step has the optimum between value and bound" begin
    results = collect(steps(Solver(Oracle(SIMILARITY, 10); k=3, method=:dc1999), 1))
    @test length(results) > 1 && results[end].status == :optimal
    @test all(result -> result.value - 1e-9 <= BEST_THREE <= result.bound + 1e-9, results)
end

@testset "options and statistics go by name" begin
    solver = Solver(facility(WIDE); accuracy=0.5, method="dc1999", time_limit=nothing)
    @test (solver[:accuracy], solver[:method], solver[:time_limit]) == (0.5, "dc1999", Inf)
    @test refuses(() -> solver[:speed] = 1, "speed")
    @test all(row -> statistic(solver, row.name) >= 0, LibDC.describe(:statistics))
    @test LibDC.version() >= v"1"
    @test Result(interrupt!(solver)).status == :running
    @test step!(solver).status == :interrupted
end

@testset "the profile divides the statistics among the parts" begin
    solver = Solver(facility(SIMILARITIES); k=3, profile=true)
    result = solve!(solver)
    @test profile(result) == result.profile == profile(solver)
    @test result.profile["search"][:seconds] > 0 && !haskey(result.profile["search"], :memory)
    for name in (:evaluations, :fixed, :fathomed, :solutions)
        @test sum(share[name] for share in values(result.profile)) == statistic(solver, name)
    end
    @test isempty(solve(facility(SIMILARITIES); k=3).profile)
end

@testset "sums, gains and ranks are those of the function" begin
    f, prices = best_similarity(WIDE), [1, -2, 3, 0.5, 4]
    oracle = 2facility(WIDE) - linear(prices; constant=1)
    @test agrees(oracle, set -> 2f(set) - sum(prices[set]) - 1; k=0:5)
    @test kind(facility(WIDE) + Oracle(f, 5)) == "sum"
    @test gains(facility(WIDE), [2], [5, 1]) == [f([2, 5]), f([2, 1])] .- f([2])
    @test ranking(facility(WIDE), [1, 5]) == (order=[5, 1], gains=[16, 7])
end

@testset "an interval narrows a search" begin
    interval = Interval(10)
    interval[1], interval[10] = true, false
    add_constraint!(set_size!(interval, 2, 3), [2, 3], [1, 2]; lower=2)
    twin = copy(interval)
    twin[2] = false
    @test (interval[2], twin.excluded, twin.size, length(twin)) ==
          (nothing, [2, 10], (2, 3), 10)
    @test_throws BoundsError interval[11]
    @test_throws ArgumentError interval[2] = :in
    allowed = filter(set -> 1 in set && 3 in set && !(10 in set), subsets(10, 2:3))
    solver = set_interval!(Solver(facility(SIMILARITIES)), interval)
    @test solve!(solver).value ≈ maximum(SIMILARITY, allowed)
end

@testset "parts work alone and in a solver" begin
    f(set) = SIMILARITY(set) - 0.6length(set)
    oracle, optimum = Oracle(f, 10), maximum(f, subsets(10))
    reducer, interval = Reducer(oracle, :pp), Interval(10)
    @test reduce!(reducer, interval) == 0
    @test Bounder(oracle, "khachaturov")(interval) >= optimum - 1e-9
    @test Brancher(oracle, "largest-gain")(Interval(10)).element in 1:10
    greedy = Bounder(oracle, :greedy)
    @test solution(greedy) === nothing
    greedy(Interval(10))
    @test 0 < f(solution(greedy).items) ≈ solution(greedy).value <= optimum

    lent = []
    bounder = Bounder(oracle) do box
        push!(lent, box)
        SIMILARITY([box.included; box.free]) - 0.6length(box.included)
    end
    brancher = Brancher(box -> (last(box.free), false), oracle)
    @test brancher(Interval(10)) == (element=10, included=false)
    solver = add_bounder!(add_reducer!(Solver(oracle; method=:custom), reducer), bounder)
    set_brancher!(solver, brancher)
    @test solve!(solver).value ≈ optimum
    @test refuses(() -> lent[1][1], "lent")

    best = filter(set -> f(set) == optimum, subsets(10))[1]
    misled = watch!(add_bounder!(Solver(oracle; method=:custom), Bounder(_ -> -Inf, oracle)), best)
    @test thrown(() -> solve!(misled)).code == :cut_off
end
