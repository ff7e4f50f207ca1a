# Notes: sentences that say what was guessed, ignored or tolerated.

export notes, add_note!

function sentences(note, handle::Handle)
    found = String[]
    while (sentence = note(live(handle), length(found))) !== nothing
        push!(found, from_one(sentence))
    end
    return found
end

"""
What was guessed, ignored or tolerated, in sentences. An oracle has the notes of what it is made
from, a solver those of its oracle, and a result those of its solver.
"""
notes(oracle::Oracle) = sentences(C.dc_oracle_note, oracle)
notes(solver::Solver) = union(sentences(C.dc_solver_note, solver), argument_notes(solver.held))
notes(result::Result) = result.notes

"Adds a note of your own, before a solver, a part or a sum holds the oracle."
add_note!(oracle::Oracle, sentence::AbstractString) =
    (C.dc_oracle_add_note(oracle, sentence); oracle)

show_notes(io::IO, owner) = foreach(note -> print(io, "\n  Note: ", note), notes(owner))

# A handle's two-argument `show` stays on one line, as it is part of error messages.
function Base.show(io::IO, ::MIME"text/plain", handle::Union{Oracle,Solver})
    show(io, handle)
    handle.pointer == C_NULL || show_notes(io, handle)
    return nothing
end
