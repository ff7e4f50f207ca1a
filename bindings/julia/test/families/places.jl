@testset "a table of places gives back its names, weights and points" begin
    oracle = read_problem(IOBuffer("name,x,y,weight\nA,0,0,1\nB,3,4,2\nC,6,8,9\n"); problem=:median)
    table = places(oracle)
    @test (table.problem, table.clients, table.weights) == ("median", ["A", "B", "C"], [1, 2, 9])
    @test table.client_points == [0 0; 3 4; 6 8] && table.radius === nothing
    @test nearest(oracle, [3]) == (sites=[3, 3, 3], distances=[10, 5, 0])
    @test_throws ArgumentError places(location(WIDE))
end
