"""Every kind of frame keeps its names. Data joins by name, or by position with a note."""

import libdc
import numpy as np
import pandas as pd
import polars as pl
import pytest

TABLE = {"A": [1, 9, 4], "B": [8, 2, 4], "C": [9, 3, 9]}
PLAIN = np.transpose(list(TABLE.values()))
FRAME = pd.DataFrame(TABLE, list("xyz"))
FIXED = {"C": 0, "B": 100, "A": 100}
FRAMES = {
    "pandas": pd.DataFrame(TABLE),
    "polars": pl.DataFrame(TABLE),
    "records": FRAME.to_records(index=False),
    "dict": TABLE,
    "dict of dicts": FRAME.to_dict(),
    "series in other orders": {"A": FRAME.A, "B": FRAME.B[::-1], "C": FRAME.C.sort_values()},
    "rows in other orders": [FRAME.loc["x"], FRAME.loc["y"][::-1], FRAME.loc["z"].to_dict()],
}


def by_position(owner):
    return [note for note in owner.notes if "by position" in note]


@pytest.mark.parametrize("kind", FRAMES)
@pytest.mark.parametrize("fixed", [FIXED, pd.Series(FIXED)])
def test_a_frame_keeps_its_names(kind, fixed):
    oracle = libdc.location(FRAMES[kind], fixed_costs=fixed)
    result = libdc.solve(oracle, 1)
    assert (result.labels, result.value, result.notes) == (["C"], 21, [])
    assert oracle([0, 1]) == 200 + 1 + 2 + 4
    result = libdc.solve(libdc.location(FRAMES[kind]), 1, costs=fixed, budget=1)
    assert (result.labels, result.notes) == (["C"], [])
    selector = libdc.FeatureBasedSelection(1).fit(FRAMES[kind])
    assert list(selector.ranking_) == [np.sqrt(PLAIN).sum(1).argmax()]


def test_arrow_keeps_its_names_and_its_nulls():
    pa = pytest.importorskip("pyarrow")
    for form in pa.table, pa.record_batch:
        assert libdc.solve(libdc.location(form(TABLE), fixed_costs=FIXED), 1).labels == ["C"]
        assert libdc.max_cut(3, form({"u": [0, 1], "v": [1, 2]}))([1]) == 2
    for gap in pa.array([1, 3, None]), pa.array([1, 3, None]).dictionary_encode():
        with pytest.raises(libdc.ArgumentError, match=r"row 2\D+column 1"):
            libdc.location(pa.table(TABLE | {"B": gap}))
        with pytest.raises(libdc.ArgumentError, match="client 2"):
            libdc.location(PLAIN, weights=pa.chunked_array([gap]))


def test_xarray_keeps_its_names():
    xr = pytest.importorskip("xarray")
    oracle = libdc.location(xr.DataArray(FRAME), fixed_costs=xr.DataArray(pd.Series(FIXED)))
    assert (libdc.solve(oracle, 1).labels, oracle.client_labels) == (["C"], ["x", "y", "z"])


@pytest.mark.parametrize(
    ("matrix", "fixed", "cause"),
    [
        (PLAIN, pd.Series(FIXED), "it has names"),
        (pl.DataFrame(PLAIN), pd.Series(FIXED), "it has names"),
        (pd.DataFrame(PLAIN), pd.Series(FIXED), "it has names"),
        (FRAME, [0, 100, 100], "it has no names"),
        (FRAME, pl.Series([0, 100, 100]), "it has no names"),
        (pl.DataFrame(TABLE), pd.Series([0, 100, 100]), "it has no names"),
    ],
)
def test_names_on_one_side_join_by_position_with_a_note(matrix, fixed, cause):
    oracle = libdc.location(matrix, fixed_costs=fixed)
    assert list(libdc.fixed_costs(oracle)) == [0, 100, 100]
    assert len(oracle.notes) == 1 and f"fixed_costs is by position, as {cause}" in oracle.notes[0]
    result = libdc.solve(libdc.location(matrix), 1, costs=fixed, budget=1)
    assert result.selected == [0] and f"costs is by position, as {cause}" in repr(result)


@pytest.mark.parametrize(
    ("matrix", "fixed", "expected"),
    [
        (PLAIN, pd.Series([1, 2, 3]), [1, 2, 3]),
        (pd.DataFrame(PLAIN), pl.Series([1, 2, 3]), [1, 2, 3]),
        (pd.DataFrame(PLAIN), pd.Series([3, 2, 1], [2, 1, 0]), [1, 2, 3]),
        (PLAIN, {2: 3, 1: 2, 0: 1}, [1, 2, 3]),
        (FRAME, 7, [7, 7, 7]),
        (FRAME[["A"]], [7], [7]),
    ],
)
def test_a_join_without_doubt_has_no_note(matrix, fixed, expected):
    oracle = libdc.location(matrix, fixed_costs=fixed)
    assert (list(libdc.fixed_costs(oracle)), oracle.notes) == (expected, [])


def test_names_that_do_not_match_are_refused():
    for fixed in {"A": 1, "B": 2, "D": 3}, pd.Series({"A": 1, "B": 2, "D": 3}):
        with pytest.raises(libdc.ArgumentError, match="fixed_costs has no label 'C'"):
            libdc.location(pl.DataFrame(TABLE), fixed_costs=fixed)
    with pytest.raises(libdc.ArgumentError, match="no names for its keys"):
        libdc.location(PLAIN, fixed_costs=FIXED)
    with pytest.raises(libdc.ArgumentError, match="column 'B' of costs must have 3 numbers"):
        libdc.location(TABLE | {"B": [1, 2]})


def test_the_terms_of_a_sum_join_by_their_labels():
    named = libdc.facility(pl.DataFrame(TABLE))
    assert (named + libdc.facility(FRAME)).notes == []
    for plain in [1, 2, 3], pd.Series([1, 2, 3]):
        total = libdc.linear(plain) + named
        assert total.labels == ["A", "B", "C"] and by_position(total)
    with pytest.raises(libdc.ArgumentError, match="same order"):
        named + libdc.linear(FIXED)


def test_the_rows_of_a_square_frame_join_its_columns():
    square = pd.DataFrame(TABLE, list("ABC"))
    assert libdc.quadratic(square[::-1])([0]) == 1
    assert libdc.quadratic(pl.DataFrame(TABLE)).notes == []
    assert by_position(libdc.quadratic(FRAME)) and by_position(libdc.tour(FRAME))
    selector = libdc.GraphCutSelection(1, "precomputed")
    assert selector.fit(square[["C", "A", "B"]]).value_ == selector.fit(PLAIN).value_ == 17


def test_an_assignment_joins_facilities_and_locations():
    flows, distances = pd.DataFrame(0, list("xyz"), list("xyz")), pd.DataFrame(0, TABLE, TABLE)
    oracle = libdc.assignment(flows, distances, linear=FRAME.iloc[::-1, [1, 2, 0]])
    assert (oracle([0, 4, 8]), oracle.notes) == (1 + 2 + 9, [])


@pytest.mark.parametrize(
    "form", [dict, lambda ends: pd.DataFrame(ends).convert_dtypes(), pl.DataFrame]
)
def test_edges_may_be_any_frame(form):
    assert libdc.max_cut(3, form({"u": [0, 1], "v": [1, 2]}))([1]) == 2
    with pytest.raises(libdc.ArgumentError, match="missing"):
        libdc.max_cut(3, form({"u": [0, None], "v": [1, 2]}))


def test_what_only_looks_like_edges_is_refused():
    for edges in {0: [1, 2], 1: [0, 2]}, np.ma.masked_equal([[0, 1], [1, 2]], 2), FRAME:
        with pytest.raises(libdc.ArgumentError, match="edges"):
            libdc.max_cut(3, edges)


def test_the_weights_of_edges_join_them():
    edges = pd.DataFrame({"u": [0, 1], "v": [1, 2], "w": [10, 1]}, [7, 4])
    oracle = libdc.max_cut(3, edges[["u", "v"]], weights=edges.w.sort_values())
    assert (oracle([0]), oracle.notes) == (10, [])
    oracle = libdc.max_cut(3, edges[["u", "v"]], weights=pd.Series([1, 10], ["a", "b"]))
    assert oracle([0]) == 1 and "names differ" in oracle.notes[0]


def test_the_costs_of_samples_join_the_rows():
    costs = pd.Series({"z": 5, "x": 5, "y": 1})
    selector = libdc.FeatureBasedSelection(1).fit(FRAME, sample_cost=costs)
    assert (list(selector.ranking_), selector.notes) == ([1], [])
    selector.fit(TABLE, sample_cost=costs)
    assert list(selector.ranking_) == [2] and by_position(selector)
    assert selector.transform(TABLE) == {"A": [4], "B": [4], "C": [9]}


@pytest.mark.parametrize(
    ("items", "coefficients"),
    [
        ([2, 0], [1, 5]),
        ([2, 0], pd.Series([1, 5])),
        ([2, 0], pd.Series({"A": 5, "C": 1})),
        ([2, 0], {"A": 5, "C": 1}),
        (pd.Series([2, 0], [7, 4]), pd.Series([5, 1], [4, 7])),
    ],
)
def test_coefficients_join_their_items(items, coefficients):
    solver = libdc.Solver(libdc.linear({"A": 9, "B": -1, "C": 1}))
    solver.add_constraint(items, coefficients, upper=2)
    assert (solver.solve().labels, solver.notes) == (["C"], [])


def test_coordinates_join_by_name():
    plane = pd.DataFrame({"x": [0, 3], "y": [9, 5]})
    assert libdc.location_from_points(plane, plane[["y", "x"]])([0]) == 5
    globe = pd.DataFrame({"Longitude": [0, 90], "Latitude": [60, 60]})
    oracle = libdc.location_from_points(globe, metric="great-circle")
    assert oracle([0]) == libdc.location_from_points([[60, 0], [60, 90]], metric="great-circle")(
        [0]
    )
    assert "longitude and latitude" in oracle.notes[0]
    lower, upper = pd.Series({"x": 0, "y": 10}), pd.Series({"y": 11, "x": 1})
    peak = libdc.box(sum, lower, upper, sense="maximize", lipschitz=2)
    assert libdc.solve(peak, accuracy=0.01).value == pytest.approx(12, abs=0.01)
