@testset "one workbook holds all tables" begin
    workbook = joinpath(@__DIR__, "..", "..", "..", "..", "tests", "dcsolve", "kept", "plan.xlsx")
    tables = (sites="$workbook#Sites", clients="$workbook#Clients")
    oracle = try
        read_problem(workbook; sheet=1, problem=:location, tables...)
    catch error
        occursin("this build of libdc cannot read", sprint(showerror, error)) || rethrow()
        @warn "skipped: reading xlsx needs minizip and expat"
        nothing
    end
    if oracle !== nothing
        costs = read_costs("$workbook#Prices", oracle)
        @test file_format(oracle) == "xlsx"
        @test costs == [1200, 900]
        @test solve(oracle).value == 60 + 3 * 10 + 2 * 20 + 40
        @test solve(oracle; costs, budget=1000).value == 100 + 3 * 30 + 2 * 15 + 5
    end
end
