# The questions that follow the first answer: every size or budget, what-if, and alternatives.

export frontier, what_if, alternatives

@handle Study dc_study

function study_answer(study::Study, solver::Solver, index, subject)
    figure(name) = output(Float64, C.dc_study_number, study, index, name)
    selected = if_any(() -> listed((room...) -> C.dc_study_solution(study, index, room...)))
    return (; subject, status=name_of(figure("state"), STATES), selected,
            labels=selected === nothing ? nothing : labels(oracle_of(solver), selected),
            value=figure("value"), bound=figure("bound"), gap=figure("gap"),
            margin=figure("margin"),
            flows=listed_flows((room...) -> C.dc_study_flows(study, index, room...), oracle_of(solver),
                               selected))
end

"Ctrl-C returns the answers so far."
function run_study(constructor, solver::Solver, subjects, arguments...)
    study = create(Study, (out) -> constructor(solver, arguments..., out); held=(solver,))
    step() = output(Int32, C.dc_study_step, study)
    try
        state = C.DC_RUNNING
        try
            while (state = step()) == C.DC_RUNNING
                yield()
            end
        catch exception
            exception isa InterruptException || rethrow()
            interrupt!(solver)
            state = step()
        end
        answers = [study_answer(study, solver, place - 1, subjects[place])
                   for place in 1:C.dc_study_count(study)]
        return (; status=name_of(state, STATES), answers,
                notes=union(notes(solver), argument_notes(arguments)))
    finally
        finalize(study)
    end
end

"""
The optimum for each exact size in `limits`, or with `costs` for each budget, as
`(; status, answers, notes)`. Each answer has `subject`, `status`, `selected`, `labels`, `value`,
`bound`, `gap`, `margin` and `flows`.
"""
function frontier(solver::Solver, limits; costs=nothing)
    oracle = oracle_of(solver)
    prices = costs === nothing ? C_NULL : numbers(costs, length(oracle), "costs", labels(oracle))
    subjects = collect(limits)
    return run_study(C.dc_study_frontier, solver, subjects, prices, Float64.(subjects),
                     length(subjects))
end

"""
The optimum with the decision on each of `items` reversed, in the form of [`frontier`](@ref). The
solver must have a solution.
"""
function what_if(solver::Solver, items=1:length(oracle_of(solver)))
    elements, count = counted(items, solver)
    return run_study(C.dc_study_what_if, solver, from_zero(elements), elements, count)
end

"The `count` best different sets, the optimum first, in the form of [`frontier`](@ref)."
alternatives(solver::Solver, count::Integer) =
    run_study(C.dc_study_alternatives, solver, 1:count, count)
