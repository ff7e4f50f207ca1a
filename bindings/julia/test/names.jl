const UNEXPORTED = [:callback_stacktrace, :describe, :version, :write_file]

"The signature of one definition, which has a further method for each optional argument."
function signature(name, methods)
    sort!(methods; by=method -> method.nargs)
    arguments = String.(Base.method_argnames(last(methods))[2:end])
    arguments[first(methods).nargs:end] .*= "?"
    keywords = Base.kwarg_decl(last(methods))
    return "$name($(join(arguments, ", "))$(isempty(keywords) ? "" : "; ")$(join(keywords, ", ")))"
end

function public_lines()
    lines = ["Result.$field" for field in fieldnames(Result)]
    append!(lines, "DCError.$field" for field in fieldnames(DCError))
    append!(lines, "Interval.$property" for property in propertynames(Interval(0)))
    for name in setdiff([names(LibDC); UNEXPORTED], [:LibDC, :DCError])
        definitions = Dict()
        for method in methods(getfield(LibDC, name))
            push!(get!(definitions, (method.file, method.line), []), method)
        end
        append!(lines, signature(name, each) for each in values(definitions))
    end
    # Julia gives each type constructors from its fields.
    return sort(unique(filter(!contains(r"\((pointer|status), "), lines)))
end

@testset "the public names are those of names.txt, which may only grow" begin
    kept = readlines(joinpath(@__DIR__, "names.txt"))
    @test setdiff(kept, public_lines()) == []
    @test setdiff(public_lines(), kept) == []
end
