@testset "a plan has the loads, the coverage and the page" begin
    table = "name,x,y,weight\nA,0,0,1\nB,3,4,2\nC,6,8,9\n"
    made = plan(IOBuffer(table); k=1, problem="max-cover", radius=4, title="</script>")
    @test Result(made).status == :optimal && notes(made) == Result(made).notes
    @test (open_sites(made).site, open_sites(made).clients, open_sites(made).load) == (["C"], [1], [9])
    @test isequal(assignments(made).site, [missing, missing, "C"])
    @test assignments(made).distance == [10, 5, 0]
    @test (covered_share(made), mean_distance(made), worst_distance(made)) == (0.75, 0, 0)
    mktempdir() do folder
        write_report(joinpath(folder, "plan.html"), made)
        write_geojson(joinpath(folder, "plan.geojson"), made)
        @test occursin("\"title\":\"\\u003c/script>\"", read(joinpath(folder, "plan.html"), String))
        @test occursin("\"role\":\"site\",\"name\":\"C\"", read(joinpath(folder, "plan.geojson"), String))
    end
    @test startswith(repr("text/html", made), "<iframe")

    asked = further_answers(plan(IOBuffer(table); k=1:2, what_if=true, alternatives=2))
    @test [one.value for one in asked] == [20, 5, 10, 10, 45, 5, 10]
    grown = plan(IOBuffer(table); existing=[1], add=1)
    @test Result(grown).selected == [1, 3] && only(further_answers(grown)).value == 100
    named = plan(IOBuffer(table); existing="A", add=1, forbid=["C"], start=[1, "B"])
    @test Result(named).labels == ["A", "B"] && only(further_answers(named)).value == 100
    @test refuses(() -> plan(IOBuffer(table); k=1, force=["D"]), "force: no site is called \"D\"")
    marked = plan(IOBuffer("name,x,y,weight,built\nA,0,0,1,yes\nB,3,4,2,no\nC,6,8,9,\n");
                  existing_column="built", add=1)
    @test Result(marked).labels == ["A", "C"] && only(further_answers(marked)).value == 100

    oracle = add_note!(location(WIDE), "A note.")
    made = Plan(oracle, solve(oracle; k=1))
    @test open_sites(made).site == [4] && covered_share(made) === nothing
    add_answer!(made, :what_if, 4, solve(oracle; k=1, forbid=[4]))
    @test occursin("what_if&quot;,&quot;subject&quot;:3,", repr("text/html", made))
    @test occursin("A note.", repr("text/html", made))
end
