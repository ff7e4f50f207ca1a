"""Capacities, against enumeration of all assignments. Whole demands split into whole units."""

import json
import math
import pickle
from itertools import combinations, product

import libdc
import numpy as np
import pytest

pd = pytest.importorskip("pandas")

SITES = 4
SETS = [set(one) for k in range(SITES + 1) for one in combinations(range(SITES), k)]


def tables(seed):
    random = np.random.default_rng(seed)
    clients = pd.DataFrame(random.integers(0, 9, (4, 2)), list("abcd"), ["x", "y"])
    clients["demand"] = random.permutation([0 if seed % 2 else 1, 1, 2, 2])
    sites = pd.DataFrame(random.integers(0, 9, (SITES, 2)), list("PQRS"), ["x", "y"])
    sites["beds"] = random.permutation([2, 2, 3, 5])
    sites["fixed cost"] = random.integers(0, 9, SITES)
    return clients, sites


def enumerated(clients, sites, sourcing, problem, **terms):
    """The value of each set of sites, in the order of SETS; infinite if it has none."""
    offsets = clients[["x", "y"]].to_numpy()[:, None] - sites[["x", "y"]].to_numpy()
    distances = np.hypot(*offsets.transpose(2, 0, 1))
    parts = [
        (client, amount)
        for client, demand in enumerate(clients["demand"])
        for amount in ([1] * demand if sourcing == "split" and demand else [demand])
    ]
    reach = terms.get("radius", terms.get("max_distance", math.inf))
    unit = {"cover": 0 * distances, "max-cover": 0 * distances - 1}.get(problem, distances)
    unserved = 0 if problem == "max-cover" else terms.get("unserved_cost", math.inf)
    choices = np.array(list(product(range(SITES + 1), repeat=len(parts))))
    costs, loads = np.zeros(len(choices)), np.zeros((len(choices), SITES + 1))
    for (client, amount), chosen in zip(parts, choices.T, strict=True):
        row = np.where(distances[client] <= reach, amount * unit[client], math.inf)
        costs += np.append(row, amount * unserved if unserved < math.inf else math.inf)[chosen]
        loads[np.arange(len(choices)), chosen] += amount
    costs[(loads[:, :SITES] > sites["beds"].to_numpy()).any(1)] = math.inf
    fixed = sites["fixed cost"].to_numpy() * (problem in {"location", "cover"})
    values = []
    for opened in map(list, SETS):
        fits = np.isin(choices, [*opened, SITES]).all(1)
        fits &= (loads[:, opened] >= terms.get("least_load", 0)).all(1)
        values.append(costs[fits].min(initial=math.inf) + fixed[opened].sum())
    return values


def least(values, allowed):
    return min(value for opened, value in zip(SETS, values, strict=True) if allowed(opened))


CASES = [
    ("location", {}),
    ("location", {"least_load": 2, "unserved_cost": 6}),
    ("median", {"max_distance": 8}),
    ("median", {"max_distance": 4, "unserved_cost": 5}),
    ("cover", {"radius": 8}),
    ("max-cover", {"radius": 4}),
]


@pytest.mark.parametrize("sourcing", ["single", "split"])
@pytest.mark.parametrize(("problem", "terms"), CASES)
@pytest.mark.parametrize("seed", range(2))
def test_each_question_agrees_with_enumeration(seed, problem, terms, sourcing):
    clients, sites = tables(seed)
    values = enumerated(clients, sites, sourcing, problem, **terms)
    sign = -1 if problem == "max-cover" else 1
    keywords = {"problem": problem, "sites": sites, "capacity": "beds", "sourcing": sourcing}
    made = libdc.plan(clients, range(1, 5), what_if=True, alternatives=4, **keywords, **terms)
    assert sign * made.result.value == pytest.approx(least(values, len))
    answers = dict(list(made.further_answers.groupby("question")))
    by_size = [least(values, lambda one, k=k: len(one) == k) for k in range(1, 5)]
    assert list(sign * answers["k"]["value"]) == pytest.approx(by_size)
    chosen = set(made.result.selected)
    reversals = [
        least(values, lambda one, site=site: one and (site in one) != (site in chosen))
        for site in range(SITES)
    ]
    assert list(sign * answers["what_if"]["value"]) == pytest.approx(reversals)
    best = [value for value in sorted(values[1:]) if value < math.inf][:4]
    assert list(sign * answers["alternative"]["value"]) == pytest.approx(best)

    flows = made.flows
    assert flows.groupby("client")["share"].sum().tolist() == pytest.approx([1] * 4)
    loads = flows.groupby("site")["amount"].sum().reindex(made.sites.index, fill_value=0)
    assert list(loads) == list(made.sites["load"])
    assert (made.sites["load"] <= sites["beds"][made.sites.index]).all()
    assert (made.sites["load"] >= terms.get("least_load", 0)).all()
    assert made.unserved == clients["demand"].sum() - loads.sum()
    served = flows.dropna(subset="site")
    assert (served["distance"] <= terms.get("radius", terms.get("max_distance", 99))).all()
    travel = served["amount"] @ served["distance"] + terms.get("unserved_cost", 0) * made.unserved
    service = {"cover": 0, "max-cover": loads.sum()}.get(problem, travel)
    assert service + made.sites["fixed_cost"].sum() == pytest.approx(made.result.value)

    for site in sorted(chosen):
        made = libdc.plan(clients, existing=[sites.index[site]], at_most=4, **keywords, **terms)
        before = made.further_answers.set_index("question")["value"]["before"]
        assert sign * before == pytest.approx(values[SETS.index({site})])
        assert any("sites alone cannot" in note for note in made.notes) == math.isinf(before)


@pytest.mark.parametrize("sourcing", ["single", "split"])
def test_added_sites_agree_with_enumeration(sourcing):
    clients, sites = tables(2)
    values = enumerated(clients, sites, sourcing, "median")
    made = libdc.plan(
        clients, sites=sites, capacity="beds", sourcing=sourcing, existing="Q", add=range(1, 4)
    )
    expected = [least(values, lambda one, k=k: 1 in one and len(one) == k) for k in (2, 3, 4)]
    assert list(made.further_answers.query("question == 'k'")["value"]) == pytest.approx(expected)


def test_an_oracle_joins_by_name_and_its_result_has_flows():
    costs = pd.DataFrame([[2, 8], [6, 15], [4, 12]], ["a", "b", "c"], ["P", "Q"])
    demands = {"c": 4, "a": 2, "b": 3}
    oracle = libdc.capacitated(costs, {"Q": 6, "P": 6}, demands=demands, fixed_costs=1)
    result = libdc.solve(oracle)
    assert (result.value, result.labels) == (2 + 2 + 6 + 12, ["P", "Q"])
    assert result.flows == [(0, 0, 1), (1, 0, 1), (2, 1, 1)]
    assert pickle.loads(pickle.dumps(result)).flows[2].site == 1
    assert list(libdc.Plan(oracle, result).sites["used"]) == [5 / 6, 4 / 6]

    oracle = libdc.capacitated(costs, [6, 0], demands=demands, sourcing="split", unserved_costs=9)
    result = libdc.solve(oracle, 1)
    assert result.flows == [(0, 0, 1), (1, None, 1), (2, 0, 1)]
    assert libdc.solve(libdc.location(costs)).flows is None
    with pytest.raises(libdc.ArgumentError, match="location oracle"):
        libdc.capacitated(libdc.location(costs), 6, fixed_costs=1)


LINE = {"name": ["a", "b", "c"], "x": [0, 1, 9], "y": [0, 0, 0], "demand": [4, 3, 1]}


def test_a_split_client_has_a_row_and_a_link_for_each_site(tmp_path):
    made = libdc.plan(LINE, 2, capacity=5, sourcing="split", force=["a", "c"])
    assert made.flows[["client", "site", "amount"]].values.tolist() == [
        ["a", "a", 4],
        ["b", "a", 1],
        ["b", "c", 2],
        ["c", "c", 1],
    ]
    assert made.assignments.loc["b", ["site", "share"]].tolist() == ["c", 2 / 3]
    made.write_geojson(tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    rows = pd.DataFrame(feature["properties"] for feature in features).set_index("role")
    assert rows.loc["site", ["load", "capacity", "used"]].values.tolist() == [
        [5, 5, 1],
        [3, 5, 0.6],
    ]
    assert rows.loc["link", ["site", "weight"]].values.tolist() == [["a", 1], ["c", 2]]


@pytest.mark.parametrize("sourcing", ["single", "split"])
def test_where_distance_is_free_a_client_takes_the_nearest_site_with_room(sourcing):
    terms = {"capacity": 8, "sourcing": sourcing, "force": ["a", "c"]}
    made = libdc.plan(LINE, 2, problem="max-cover", radius=9, **terms)
    assert list(made.assignments["site"]) == ["a", "a", "c"]
    made = libdc.plan({**LINE, "demand": [4, 0, 0]}, 2, **terms)
    assert list(made.assignments["site"]) == ["a", "a", "c"]


@pytest.mark.parametrize("sourcing", ["single", "split"])
@pytest.mark.parametrize("seed", range(3))
def test_full_sites_swap_clients_until_no_swap_is_shorter(seed, sourcing):
    random = np.random.default_rng(seed)
    clients, sites = (pd.DataFrame(random.random((n, 2)), columns=["x", "y"]) for n in (12, 3))
    terms = {"problem": "cover", "radius": 2, "capacity": 4, "sourcing": sourcing}
    made = libdc.plan(clients, sites=sites, **terms)
    assert list(made.sites["load"]) == [4, 4, 4]
    distances = np.hypot(*(clients.to_numpy()[:, None] - sites.to_numpy()).transpose(2, 0, 1))
    crossed = distances[:, made.assignments["site"].astype(int)]
    own = made.assignments["distance"].to_numpy()
    assert (own[:, None] + own <= crossed + crossed.T + 1e-12).all()


def test_capacities_that_are_no_number_or_column_are_refused():
    with pytest.raises(libdc.ArgumentError, match="name of a column"):
        libdc.plan(LINE, 2, capacity=[5, 5, 5])
    with pytest.raises(libdc.ArgumentError, match="capacit"):
        libdc.plan(LINE, 1, capacity=5)
