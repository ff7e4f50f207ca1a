"""`plan` takes frames, and gives the loads that a plain loop gives."""

import json
import math
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import libdc
import numpy as np
import pytest
from libdc import _native

pd = pytest.importorskip("pandas")
IBERIA = Path(__file__).parents[3] / "examples" / "data" / "iberia.csv"


def towns(seed=0, n=9):
    random = np.random.default_rng(seed)
    columns = {axis: random.integers(0, 8, n) for axis in "xy"}  # with ties
    weights = random.integers(1, 9, n)
    return pd.DataFrame({"name": [f"town {i}" for i in range(n)], **columns, "weight": weights})


def features(made, folder, role):
    made.write_geojson(folder / "plan.geojson")
    found = json.loads((folder / "plan.geojson").read_text())["features"]
    return [one for one in found if one["properties"]["role"] == role]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("problem", ["median", "max-cover", "center"])
def test_loads_and_coverage_are_those_of_a_plain_loop(problem, seed):
    frame = towns(seed)
    made = libdc.plan(frame, 2, problem=problem, radius=3)
    points, weights = frame[["x", "y"]].to_numpy(), frame["weight"].to_numpy()
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    cost = {"median": lambda d: weights @ d, "max-cover": lambda d: -weights @ (d <= 3)}
    cost = cost.get(problem, max)
    chosen = list(made.sites.index)
    distances = apart[:, chosen].min(axis=1)
    best = min(cost(apart[:, pair].min(axis=1)) for pair in combinations(range(9), 2))
    assert cost(distances) == pytest.approx(best)

    served = (distances <= 3) | (problem != "max-cover")
    site_of = np.where(served, np.array(chosen)[apart[:, chosen].argmin(axis=1)], -1)
    assert list(made.assignments["site"].fillna("town -1")) == [f"town {i}" for i in site_of]
    assert list(made.assignments["distance"]) == pytest.approx(distances)
    assert list(made.assignments["covered"]) == list(distances <= 3)
    assert list(made.sites["load"]) == [weights[site_of == site].sum() for site in chosen]
    assert list(made.sites["clients"]) == [(site_of == site).sum() for site in chosen]
    assert made.covered_share == pytest.approx(weights @ (distances <= 3) / weights.sum())
    assert made.mean_distance == pytest.approx(np.average(distances[served], 0, weights[served]))
    assert made.worst_distance == pytest.approx(distances[served].max())


def test_the_further_answers_are_those_of_enumeration():
    frame = towns(1, n=6)
    made = libdc.plan(frame, range(1, 4), what_if=True, alternatives=4)
    points = frame[["x", "y"]].to_numpy()
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    sets = [one for k in (1, 2, 3) for one in combinations(range(6), k)]
    cost = {one: frame["weight"] @ apart[:, one].min(axis=1) for one in sets}
    ranked = sorted(sets, key=cost.get)
    chosen = made.result.selected
    expected = [
        *(min(cost[one] for one in sets if len(one) == k) for k in (1, 2, 3)),
        *(next(cost[one] for one in ranked if (i in one) != (i in chosen)) for i in range(6)),
        *(cost[one] for one in ranked[:4]),
    ]
    assert list(made.further_answers["value"]) == pytest.approx(expected)
    assert list(made.further_answers["subject"]) == [1, 2, 3, *frame["name"], 1, 2, 3, 4]


def test_the_command_writes_the_same_files(tmp_path):
    command = _native.LIBRARY.with_name("dcsolve")
    if not command.exists():
        pytest.skip("there is no dcsolve beside the library")
    flags = ["--problem", "median", "--report", "a.html", "--geojson", "a.geojson", "--threads=1"]
    flags += ["--existing=Vigo", "--add=1-3", "--forbid=Madrid", "--what-if", "--alternatives=3"]
    named = ["--weight-column", "population", "--name-column", "city"]
    subprocess.run([command, IBERIA, *flags, *named], cwd=tmp_path, check=True, timeout=60)
    questions = {"existing": ["Vigo"], "add": range(1, 4), "forbid": ["Madrid"]}
    questions |= {"what_if": True, "alternatives": 3}
    made = libdc.plan(IBERIA, weight_column="population", name_column="city", **questions)
    assert made.notes[0] == "Ruled out: Madrid."
    made.write_report(tmp_path / "b.html")
    made.write_geojson(tmp_path / "b.geojson")
    for ending in "html", "geojson":
        assert (tmp_path / f"a.{ending}").read_text() == (tmp_path / f"b.{ending}").read_text()


def test_the_frames_join_the_data_by_its_index():
    frame = towns().iloc[[7, 2, 5, 3]]
    made = libdc.plan(frame, 2, force=["town 5"], forbid="town 2")
    assert list(frame.join(made.assignments["client"])["client"]) == list(frame["name"])
    assert list(frame.loc[made.sites.index, "name"]) == list(made.sites["site"])
    assert 5 in made.sites.index and 2 not in made.sites.index


def test_the_names_are_the_index_if_a_row_was_left_out():
    made = libdc.plan(
        towns(), 1, sites=towns().assign(x=[math.nan, *range(8)], y=[math.nan, *range(8)])
    )
    assert list(made.sites.index) == made.result.labels
    assert not any("/" in note for note in made.notes)


def test_places_without_names_go_by_their_index():
    made = libdc.plan(towns().drop(columns="name").iloc[[7, 2, 5]], 1, force=[5])
    assert (list(made.sites["site"]), list(made.sites.index)) == (["5"], [5])
    assert libdc.plan(towns().set_index("name"), 1, force=["town 3"]).result.labels == ["town 3"]


def test_a_matrix_and_pairs_take_tables_of_sites_and_clients():
    matrix = pd.DataFrame({"Faro": [1, 9], "Porto": [8, 2]}, index=["south", "north"])
    pairs = matrix.rename_axis(index="client", columns="site").stack().rename("distance")
    sites = pd.DataFrame({"name": ["Porto", "Faro"], "fixed_cost": [30, 20]})
    clients = {"name": ["north", "south"], "weight": [1, 2.5]}
    for data in matrix, pairs.to_frame(), pairs.reset_index():
        made = libdc.plan(data, problem="location", sites=sites, clients=clients)
        assert (made.result.value, made.result.labels) == (20 + 2.5 + 9, ["Faro"])
        assert made.sites[["load", "fixed_cost"]].values.tolist() == [[3.5, 20]]


def test_a_plain_location_oracle_has_a_plan():
    oracle = libdc.location(pd.DataFrame({"a": [1, 9], "b": [8, 2]}), fixed_costs=[9, 8])
    made = libdc.Plan(oracle, libdc.solve(oracle))
    assert made.sites[["site", "clients", "fixed_cost"]].values.tolist() == [["b", 2, 8]]
    assert made.covered_share is None and repr(made).startswith("Plan(status='optimal'")


def test_what_is_wrong_is_named(tmp_path):
    with pytest.raises(libdc.ArgumentError, match="needs k"):
        libdc.plan(towns())
    with pytest.raises(libdc.ArgumentError, match="add needs existing sites"):
        libdc.plan(towns(), add=1)
    with pytest.raises(libdc.ArgumentError, match="there is no plan"):
        libdc.plan(towns(), 10)
    with pytest.raises(libdc.ArgumentError, match=r"force: .* no label 'Atlantis'"):
        libdc.plan(towns(), 1, force=["Atlantis"])
    with pytest.raises(libdc.ArgumentError, match="columns have names"):
        libdc.plan(np.eye(3), 1)
    with pytest.raises(libdc.ArgumentError, match="'weight' holds durations"):
        libdc.plan(towns().assign(weight=pd.Timedelta(minutes=5)), 1)
    with pytest.raises(libdc.FormatError, match=r"^sites\b"):
        libdc.plan(towns(), 1, sites=towns().assign(x=["east", *range(8)]))
    oracle = libdc.facility(np.eye(2))
    with pytest.raises(libdc.ArgumentError, match="not a facility oracle"):
        libdc.Plan(oracle, libdc.solve(oracle))
    with pytest.raises(libdc.ArgumentError, match="needs coordinates"):
        features(libdc.plan(pd.DataFrame({"a": [1], "b": [2]}, ["c"]), 1), tmp_path, "site")


def test_geojson_has_longitude_first_and_cuts_lines_at_the_antimeridian(tmp_path):
    names = ['</script> "Suva"', "Apia\\ é"]
    islands = {"name": names, "lat": [-18, -14], "lon": [178, -172], "weight": [2, 1]}
    made = libdc.plan(islands, 1, radius=100)
    (site,) = features(made, tmp_path, "site")
    assert site["geometry"] == {"type": "Point", "coordinates": [178, -18]}
    assert (site["properties"]["name"], site["properties"]["load"]) == (names[0], 3)
    clients = [one["properties"] for one in features(made, tmp_path, "client")]
    assert [(one["name"], one["covered"]) for one in clients] == [(names[0], 1), (names[1], 0)]
    (link,) = features(made, tmp_path, "link")
    halves = [[[-172, -14], [-180, -17.2]], [[180, -17.2], [178, -18]]]
    assert link["geometry"] == {"type": "MultiLineString", "coordinates": halves}


def test_a_geodataframe_gives_geodataframes_in_its_own_crs():
    geopandas = pytest.importorskip("geopandas")
    cities = pd.read_csv(IBERIA)
    expected = libdc.plan(cities, 3)
    points = geopandas.points_from_xy(cities.pop("longitude"), cities.pop("latitude"))
    on_globe = geopandas.GeoDataFrame(cities, geometry=points, crs=4326)
    projected = on_globe.to_crs(25830)
    for frame in on_globe, projected, projected.set_geometry(projected.buffer(500)):
        made = libdc.plan(frame, 3)
        assert made.result.labels == expected.result.labels
        assert made.mean_distance == pytest.approx(expected.mean_distance)
        assert made.sites.crs == frame.crs and made.assignments.geometry.equals(frame.geometry)
    depot = {"name": ["Depot"], "lat": [40.42], "lon": [-3.7]}  # in Madrid
    assert libdc.plan(on_globe, 1, sites=depot).assignments["distance"][0] == pytest.approx(0)
    assert "centroid" in made.notes[0] and "unit of its CRS" in made.notes[1]
    with pytest.raises(libdc.ArgumentError, match="no geometry in the row 0"):
        libdc.plan(on_globe.set_geometry([None, *points[1:]]), 3)


def test_a_plan_needs_no_pandas():
    script = (
        f"import sys; sys.path[:0] = {sys.path!r}; sys.modules['pandas'] = None; import libdc;"
        f"assert 'Madrid' in libdc.plan({str(IBERIA)!r}, 5)._repr_html_()"
    )
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
