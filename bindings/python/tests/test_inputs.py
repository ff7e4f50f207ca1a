"""Edge cases get the plain answer, and bad input an error that names its cause."""

import json
import math
import subprocess
from pathlib import Path

import libdc
import numpy as np
import pytest
from libdc import _native

A = np.array([[4.0, 1, 7, 2, 3], [1, 8, 2, 2, 3], [5, 1, 1, 9, 3]])
IBERIA = Path(__file__).parents[3] / "examples" / "data" / "iberia.csv"


@pytest.mark.parametrize("n", [0, 1, 2, 5])
def test_identical_candidates_give_k_distinct_elements(n):
    for oracle in libdc.facility(np.zeros((3, n))), libdc.Oracle(lambda _: 0, n):
        for k in range(n + 1):
            assert len(set(libdc.solve(oracle, k).selected)) == k
        result = libdc.solve(oracle, n + 1)
        assert (result.status, result.selected) == ("infeasible", None)
        assert result.message in repr(result)


def test_forced_elements_are_indices():
    oracle = libdc.facility(A)
    assert libdc.solve(oracle, 1, force=[0]).selected == [0]
    assert libdc.solve(oracle, 2, force=(3, 1)).selected == [1, 3]
    assert libdc.solve(oracle, 1, force={3, 1}).status == "infeasible"


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"force": [3], "forbid": [3]}, "3"),
        ({"force": [True, False]}, "mask"),
        ({"force": [1.5]}, "indices"),
        ({"force": [2**32]}, "4294967296"),
        ({"k": 2**32 + 1}, "4294967297"),
        ({"k": 2, "start": [4, 4]}, "4"),
        ({"k": 2, "start": [0, 1, 2]}, "3"),
        ({"costs": [1, 2], "budget": 1}, "5 numbers"),
        ({"budget": 1}, "together"),
        ({"k": 1, "at_most": 2}, "either"),
        ({"time_limt": 1}, "time_limt"),
        ({"time_limt": None}, "time_limt"),
        ({"on_progress": print}, 'unknown option "on_progress"'),
        ({"method": "auto\0x"}, "null"),
    ],
)
def test_a_bad_argument_is_named(keywords, cause):
    with pytest.raises(libdc.ArgumentError, match=cause):
        libdc.solve(libdc.facility(A), **keywords)


def test_bad_data_is_named():
    for data in np.where(A == 9, np.nan, A), np.ma.masked_equal(A, 9):
        with pytest.raises(ValueError, match=r"2\D+3"):
            libdc.location(data)
    with pytest.raises(ValueError, match="complex"):
        libdc.facility(A * 1j)
    with pytest.raises(ValueError, match="3 numbers, not 5"):
        libdc.facility(A, weights=np.ones(5))
    with pytest.raises(TypeError, match="oracle"):
        libdc.Solver(libdc.Interval(3))


def test_an_infinite_pair_is_unusable():
    assert libdc.solve(libdc.location(np.where(A == 3, np.inf, A)), 1).value == 10
    result = libdc.solve(libdc.location([[1, 2, 3], [np.inf] * 3]))
    assert result.status == "infeasible" and "client 1" in result.message


@pytest.mark.parametrize("scale", [1e-9, 2**31, 1e12])
def test_scale_does_not_change_the_set(scale):
    assert libdc.solve(libdc.facility(A * scale), 3).selected == [1, 2, 3]


def test_a_size_limit_and_a_budget_both_hold():
    result = libdc.maximize(libdc.facility(A), at_most=2, costs=[1, 1, 1, 9, 1], budget=3)
    assert (result.selected, result.value) == ([0, 1], 17)


def test_no_time_is_a_limit():
    result = libdc.solve(libdc.facility(A), 2, time_limit=0)
    assert result.status == "limit" and result.bound >= 21


def test_a_file_gives_what_dcsolve_gives():
    command = [
        _native.LIBRARY.parent / "dcsolve",
        IBERIA,
        "--problem",
        "median",
        "-k",
        "5",
        "--json",
    ]
    expected = json.loads(subprocess.check_output(command))
    oracle = libdc.read(IBERIA, problem="median")
    result = libdc.solve(oracle, 5)
    assert (result.status, oracle.file_format) == (expected["status"], expected["format"])
    assert result.value == pytest.approx(expected["value"])
    table = libdc.places(oracle)
    assert (table.metric, table.client_points.shape, table.radius) == (
        "great-circle",
        (44, 2),
        None,
    )
    assert libdc.places(libdc.read(IBERIA, problem="cover", radius=np.float32(80.5))).radius == 80.5
    with pytest.raises(libdc.ArgumentError, match="table"):
        libdc.places(libdc.location(A))
    nearest, _ = libdc.nearest(oracle, result.selected)
    assert {oracle.labels[site] for site in nearest} == set(result.labels)


def test_names_stay_text_and_a_missing_pair_is_unusable():
    table = b"client,site,cost\n01,007,5\n02,007,5\n01,060750479.01,1\n"
    oracle = libdc.read_bytes(table, problem="median")
    assert libdc.solve(oracle, 1).labels == ["007"]
    assert oracle.client_labels == ["01", "02"]
    assert oracle(oracle.indices(["060750479.01"])) == math.inf
    with pytest.raises(libdc.FormatError, match="line 2"):
        libdc.read_bytes(table + b"01,007,6\n", problem="median")


def test_a_bad_file_is_refused(tmp_path):
    with pytest.raises(OSError, match="absent"):
        libdc.read(tmp_path / "absent")
    with pytest.raises(libdc.FormatError):
        libdc.read_bytes(b"2000000000 2000000000\n1 1\n", format="orlib-uncap")


def test_an_unknown_table_is_refused():
    with pytest.raises(libdc.ArgumentError, match="'methods' is not solver"):
        libdc.describe("methods")


def test_a_files_names_are_found_in_either_form_of_unicode(tmp_path):
    path = tmp_path / "times.csv"
    path.write_text("client,Leon,Le\u00f3n\na,1,2\n", encoding="utf-8")
    oracle = libdc.read(path, problem="median")
    assert oracle.indices(["Leo\u0301n", "Leon"]) == [1, 0]
    with pytest.raises(libdc.ArgumentError, match="no label 'leon'"):
        oracle.indices(["leon"])
