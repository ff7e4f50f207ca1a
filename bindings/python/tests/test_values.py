"""Missing values, durations and masks are never read as plain numbers or indices in silence."""

import datetime
import os
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import libdc
import numpy as np
import pandas as pd
import polars as pl
import pytest

A = np.array([[4, 1, 2], [1, 8, 2], [2, 2, 9]])
EDGES = [(0, 1), (1, 2), (0, 2)]
MINUTE = np.timedelta64(1, "m")

# Each is 1, a missing value and 1.
GAPS = {
    "none": [1, None, 1],
    "na": [1, pd.NA, 1],
    "nat": np.array([1, "NaT", 1], "m8[m]"),
    "nat object": np.array([1.0, np.timedelta64("NaT", "ns"), 1.0], object),
    "masked": np.ma.array([1, 1, 1], mask=[0, 1, 0]),
    "masked durations": np.ma.array([1, 1, 1], "m8[s]", mask=[0, 1, 0]),
    "masked text": np.ma.array(["1", "?", "1"], mask=[0, 1, 0]),
    "pandas Int64": pd.Series([1, None, 1], dtype="Int64"),
    "pandas boolean": pd.Series([True, None, True], dtype="boolean"),
    "pandas category": pd.Series([1, None, 1], dtype="category"),
    "pandas duration": pd.Series(pd.to_timedelta([1, None, 1])),
    "pandas NaT": [pd.Timedelta(1), pd.NaT, pd.Timedelta(1)],
    "polars": pl.Series([1, None, 1]),
    "polars boolean": pl.Series([True, None, True]),
    "polars decimal": pl.Series([Decimal(1), None, Decimal(1)]),
    "polars duration": pl.Series([1, None, 1], dtype=pl.Duration("ns")),
}
TAKES_A_VECTOR = [
    libdc.linear,
    lambda v: libdc.location(A, fixed_costs=v),
    lambda v: libdc.location(A, weights=v),
    lambda v: libdc.location_from_points(A[:, :2], weights=v),
    lambda v: libdc.max_cover(A, 2, weights=v),
    lambda v: libdc.set_cover(A, costs=v),
    lambda v: libdc.feature(A, weights=v),
    lambda v: libdc.saturated(A, v),
    lambda v: libdc.quadratic(A, linear=v),
    lambda v: libdc.graph_cut(A, relevance=v),
    lambda v: libdc.max_cut(3, EDGES, weights=v),
    lambda v: libdc.spanning_tree(3, EDGES, costs=v),
    lambda v: libdc.box(sum, [0, 0, 0], v, lipschitz=2),
    lambda v: libdc.weighted_sum([libdc.facility(A)] * 3, v),
    lambda v: libdc.Solver(libdc.facility(A), costs=v, budget=1),
    lambda v: libdc.Interval(3).add_constraint([0, 1, 2], v, upper=1),
    lambda v: libdc.FeatureBasedSelection(2).fit(A, sample_cost=v),
]
TAKES_A_MATRIX = [
    *(libdc.location, libdc.facility, libdc.coverage, libdc.feature, libdc.center),
    *(libdc.set_cover, libdc.set_partition, libdc.quadratic, libdc.graph_cut, libdc.influence),
    *(libdc.logdet, libdc.design, libdc.tour),
    lambda m: libdc.assignment(A, m),
    lambda m: libdc.assignment(A, A, linear=m),
    lambda m: libdc.spanning_tree(3, EDGES, pair_costs=m),
    lambda m: libdc.FacilityLocationSelection(1).fit(m),
    lambda m: libdc.MaxCoverageSelection(1).fit(m),
]


@pytest.mark.parametrize("gap", GAPS)
def test_a_missing_value_is_refused_everywhere(gap):
    ones = [1, 1, 1]
    for use in TAKES_A_VECTOR:
        use(ones)
        with pytest.raises(libdc.ArgumentError):
            use(GAPS[gap])
    for use in TAKES_A_MATRIX:
        use([ones] * 3)
        for matrix in [GAPS[gap], ones, ones], {"a": GAPS[gap], "b": ones, "c": ones}:
            with pytest.raises(libdc.ArgumentError):
                use(matrix)


@pytest.mark.parametrize(
    "matrix",
    [
        np.array([[1, 2], [3, 4], ["NaT", 6]], "m8[m]"),
        pd.DataFrame({"a": pd.to_timedelta([1, 3, None]), "b": pd.to_timedelta([2, 4, 6])}),
        pd.DataFrame({"a": [1, 3, None], "b": [2, 4, 6]}).convert_dtypes(),
        pl.DataFrame({"a": pl.Series([1, 3, None], dtype=pl.Duration("ms")), "b": [2, 4, 6]}),
        np.ma.array([(1, 2), (3, 4), (5, 6)], "i8,i8", mask=[(0, 0), (0, 0), (1, 0)]),
    ],
)
def test_a_missing_value_is_named_by_its_place(matrix):
    with pytest.raises(libdc.ArgumentError, match=r"row 2\D+column 0"):
        libdc.location(matrix)


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        (np.array([1, 2, 3], "M8[D]"), "not dates"),
        (pl.Series([datetime.date(2020, 1, 1)] * 3), "not dates"),
        (pd.Series(pd.date_range("2020", periods=3, tz="UTC")), r"Timestamp.* at \[0\]"),
        (np.array([1, np.datetime64(2, "ns"), 3], object), r"at \[1\]"),
        (np.array([1, np.complex128(2j), 3], object), r"at \[1\]"),
        (np.complex128(1), "complex"),
        ([1, "many", 3], r"'many' at \[1\]"),
        ([1, 10**400, 3], r"at \[1\]"),
    ],
)
def test_what_is_no_real_number_is_refused(weights, cause):
    with pytest.raises(libdc.ArgumentError, match=f"weights.*{cause}"):
        libdc.facility(A, weights=weights)


def test_text_is_named_by_its_column_or_read_with_a_note():
    with pytest.raises(libdc.ArgumentError, match=r"column 'town' of costs.*'Faro'"):
        libdc.location(pl.DataFrame({"town": ["Faro"], "a": [1]}))
    oracle = libdc.location(pl.DataFrame({"code": ["007"], "a": [1]}))
    assert oracle([0]) == 7 and oracle.notes == ["The text in costs is read as numbers."]


def test_durations_keep_their_unit_and_a_note_names_it():
    for unit, words in ("m", "minutes"), ("ns", "nanoseconds"), ("15m", "units of 15 minutes"):
        result = libdc.solve(libdc.location(A.astype(f"m8[{unit}]")), 1)
        assert result.value == 7 and f"numbers of {words}." in result.notes[0]
    assert libdc.location([[MINUTE, np.inf], [2 * MINUTE, MINUTE]])([0]) == 3
    assert libdc.location(A * MINUTE / MINUTE).notes == []


def test_the_durations_of_one_call_share_a_unit():
    fixed = np.array([600, 0, 30], "m8[s]")
    assert list(libdc.fixed_costs(libdc.location(A * MINUTE, fixed_costs=fixed))) == [10, 0, 0.5]
    for radius in 2 * MINUTE, pd.Timedelta("2min"), datetime.timedelta(seconds=120):
        for times in A * MINUTE, libdc.location((A * MINUTE).astype("m8[ns]")):
            assert [libdc.max_cover(times, radius)([site]) for site in range(3)] == [2, 2, 2]
        assert list(libdc.fixed_costs(libdc.location(A * MINUTE, fixed_costs=radius))) == [2] * 3
    result = libdc.solve(libdc.linear([9, 1, 2]), costs=fixed, budget=MINUTE)
    assert result.selected == [1, 2] and "seconds" in result.notes[0]
    with pytest.raises(libdc.ArgumentError, match="no fixed multiple"):
        libdc.location(A * MINUTE, fixed_costs=np.timedelta64(1, "Y"))


def test_a_lone_duration_has_no_unit_to_be_read_in():
    with pytest.raises(libdc.ArgumentError, match="timedelta"):
        libdc.cover(A, np.timedelta64(5, "ns"))
    with pytest.raises(libdc.ArgumentError, match="timedelta"):
        libdc.Solver(libdc.facility(A), time_limit=np.timedelta64(5, "ns"))


@pytest.mark.parametrize(
    "mask",
    [
        np.array([0, 1, 1]),
        np.array([0, 0, 1], np.uint8),
        [0, 0, 0],
        (1, 1, 1),
        [0, True, 2],
        pd.Series([1, 0, 1], dtype="Int64"),
        pl.Series([1, 0, 1]),
        pd.DataFrame([[1, 0, 1]]),
        {0: False, 2: True},
        {0: 1, 1: 0, 2: 1},
        np.ma.array([0, 2], mask=[1, 0]),
    ],
)
def test_a_mask_is_refused_wherever_elements_are_listed(mask):
    oracle = libdc.location(A)
    solver = libdc.Solver(oracle)
    for use in (
        *(solver.force, solver.forbid, solver.offer, solver.watch, solver.add_constraint),
        *(oracle, oracle.gains, oracle.ranking, libdc.Interval(3).add_constraint),
        lambda items: oracle.gains([0], items),
        lambda items: libdc.assign(oracle, items),
        lambda items: libdc.FeatureBasedSelection(2, initial_subset=items).fit(A),
        lambda items: libdc.solve(libdc.problem(oracle, lambda _: (0, items))),
    ):
        with pytest.raises(libdc.ArgumentError, match="mask"):
            use(mask)


@pytest.mark.parametrize("items", [[0, 1], [1, 0], [0], [1], [2, 2, 2], [0, 1, 2], {1: 0, 2: 1}])
def test_indices_that_are_zero_or_one_stay_indices(items):
    result = libdc.solve(libdc.linear([-1, -1, -1]), force=items)
    assert (result.selected, result.notes) == (sorted(set(items)), [])


@pytest.mark.parametrize(("n", "items"), [(2, [0, 1]), (2, [1, 0]), (1, [0]), (5, [0, 1, 0, 1])])
def test_indices_that_could_be_a_mask_get_a_note(n, items):
    oracle, chosen = libdc.linear([-1] * n), sorted(set(items))
    result = libdc.solve(oracle, force=items)
    assert result.selected == chosen and f"indices {chosen}, not as a 0/1 mask" in result.notes[0]
    assert len(libdc.Solver(oracle, forbid=items).notes) == 1
    assert libdc.Solver(oracle, force=set(items)).notes == []


def test_the_notes_of_an_interval_reach_its_solver():
    interval, solver = libdc.Interval(2), libdc.Solver(libdc.linear([1, 2]))
    interval.add_constraint([0, 1], upper=1)
    solver.set_interval(interval.copy())
    assert solver.solve().selected == [1] and "mask" in solver.result.notes[0]


@pytest.mark.parametrize("header", [False, True])
def test_a_numpy_bool_is_a_bool(header):
    for flag in np.bool_(header), np.array(header):
        oracle = libdc.read_bytes(b"1,2\n3,4\n", problem="facility", header=flag)
        assert oracle([0]) == (3 if header else 4)


def test_no_package_of_frames_is_imported():
    packages = "{'pandas', 'polars', 'pyarrow', 'scipy', 'xarray'}"
    code = f"import libdc, sys; libdc.location(dict(a=[1])); print({packages} & set(sys.modules))"
    found = os.environ | {"PYTHONPATH": str(Path(libdc.__file__).parents[1])}
    assert subprocess.check_output([sys.executable, "-c", code], env=found) == b"set()\n"
