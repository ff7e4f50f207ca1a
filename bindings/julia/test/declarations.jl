include(joinpath(@__DIR__, "..", "generate.jl"))

@testset "the declarations are those of the headers; generate.jl renews them" begin
    @test setdiff(split(Generate.declarations(), '\n'), readlines(Generate.TARGET), [""]) == []
    @test isequal(Generate.declarations(), read(Generate.TARGET, String))
    headers = join(read.(readdir(Generate.HEADERS; join=true), String))
    @test length(LibDC.C.ADDRESSES) == count(r"^DC_API "m, headers)
end

@testset "every C function was called through the package" begin
    @test [name for (name, address) in LibDC.C.ADDRESSES if address[] == C_NULL] == []
end
