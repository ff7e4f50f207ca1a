@testset "the snippets of $page run, and give what their comments say" for page in
        ("README.md", "docs/julia.md")
    blocks = collect(eachmatch(r"```julia\n(.*?)```"s, read(joinpath(ROOT, page), String)))
    @test !isempty(blocks)
    scope = Module()
    for block in blocks
        answer = cd(() -> include_string(scope, block[1]), ROOT)
        promised = match(r"# => (.*)\n$", block[1])
        promised === nothing || @test repr(answer) == promised[1]
    end
end
