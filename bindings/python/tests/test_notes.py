"""What was guessed, ignored or tolerated reaches the answer, and is shown with it."""

import pickle
import warnings

import libdc
import numpy as np
import pytest

KM = np.array([[2, 8], [9, 3]])


def test_notes_pass_to_sums_solvers_and_results_and_are_shown():
    oracle, bonus = libdc.facility(KM), libdc.linear([1, 2])
    for _ in range(2):
        oracle.add_note("Größen are 100%s estimates.")
    bonus.add_note("Bonuses are rounded.")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        solver = libdc.Solver(total := oracle + bonus, 1)
        result = solver.solve()
    for owner in total, solver, result, pickle.loads(pickle.dumps(result)):
        assert owner.notes == ["Größen are 100%s estimates.", "Bonuses are rounded."]
        assert str(owner).splitlines()[1:] == [f"  Note: {note}" for note in owner.notes]
    assert "Bonuses are rounded." in repr(libdc.solve(total, 3))
    with pytest.raises(libdc.StateError):
        oracle.add_note("Too late.")


def test_a_plain_problem_has_no_notes():
    result = libdc.solve(libdc.facility(KM), 1)
    assert result.notes == [] and "\n" not in repr(result)


def test_a_result_that_was_pickled_without_notes_has_none():
    result = libdc.solve(libdc.facility(KM), 1)
    del vars(result)["notes"]
    assert pickle.loads(pickle.dumps(result)).notes == []


def test_a_selector_has_the_notes_of_its_fit():
    class Noted(libdc.MaxCoverageSelection):
        def _oracle(self, rows):
            oracle = super()._oracle(rows)
            oracle.add_note("Rows were sampled.")
            return oracle

    selector = Noted(1)
    assert selector.notes == [] and "Noted(n_samples=1, optimizer='greedy'" in repr(selector)
    assert selector.fit(KM).notes == ["Rows were sampled."]
    assert repr(selector).endswith(")\n  Note: Rows were sampled.")


def test_a_weighted_oracle_keeps_its_meaning_and_says_so():
    weighted = libdc.location(KM, weights=[100, 400])
    result = libdc.solve(libdc.max_cover(weighted, 5), 1)
    assert result.value == 0 and "weight times distance" in result.notes[0]
    plain = libdc.solve(libdc.max_cover(KM, 5, weights=[100, 400]), 1)
    assert (plain.selected, plain.value, plain.notes) == ([1], 400, [])
