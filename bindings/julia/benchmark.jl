# Measures what the binding adds to a built-in solve, and the cost of a callback.
using LibDC, Printf, Random

"The seconds of a whole call from Julia, and those of them that the library spent in steps."
function timed_solve(oracle; keywords...)
    seconds = @elapsed result = solve(oracle; keywords...)
    return seconds, result.seconds
end

function built_in(clients, sites, k)
    matrix = rand(MersenneTwister(1), clients, sites)
    runs = map(1:6) do _
        conversion = @elapsed LibDC.entries(matrix)
        whole, inside = timed_solve(facility(matrix); k=k, time_limit=0.2)
        (share=(conversion + whole - inside) / inside, inside=inside)
    end
    middle = sort(runs[2:end]; by=run -> run.share)[3]
    @printf("facility %d x %d: %.3f s in the library, and %.2f%% more outside its steps\n",
            clients, sites, middle.inside, 100middle.share)
end

function callbacks()
    n, calls = 1000, 200
    plain = Oracle(length, n)
    batched = Oracle(length, n; gains=(_, candidates) -> ones(length(candidates)))
    for (name, oracle) in (("plain", plain), ("batched", batched))
        seconds = minimum(@elapsed(foreach(_ -> gains(oracle, 1:5, 6:n), 1:calls)) for _ in 1:5)
        @printf("%s callback: %.0f ns a gain\n", name, 1e9seconds / (calls * (n - 5)))
    end
end

built_in(200, 100, 10)
built_in(1000, 500, 20)
callbacks()
