"""The option `profile` divides the statistics among the parts."""

import pickle

import libdc
import numpy as np

ORACLE = libdc.facility(np.random.default_rng(2).random((30, 12)))
COUNTS = "evaluations", "inner_nodes", "preserved", "corrected", "fixed", "fathomed", "branched"


def test_the_parts_come_slowest_first_and_add_up():
    solver = libdc.Solver(ORACLE, 4, profile=True)
    assert solver.profile == {}
    result = solver.solve()
    assert result.profile == solver.profile and "search" in result.profile
    shares = list(result.profile.values())
    assert all(share.keys() == {"seconds", "solutions", *COUNTS} for share in shares)
    seconds = [share["seconds"] for share in shares]
    assert seconds == sorted(seconds, reverse=True) and seconds[0] > 0
    for name in COUNTS:
        assert sum(share[name] for share in shares) == result.statistics[name]


def test_without_the_option_the_profile_is_empty():
    assert libdc.solve(ORACLE, 4).profile == {}


def test_a_result_that_was_pickled_without_a_profile_has_an_empty_one():
    result = libdc.solve(ORACLE, 4, profile=True)
    assert pickle.loads(pickle.dumps(result)).profile == result.profile != {}
    del vars(result)["profile"]
    assert pickle.loads(pickle.dumps(result)).profile == {}
