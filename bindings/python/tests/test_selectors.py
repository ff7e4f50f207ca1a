"""The selectors choose rows, and their bounds hold."""

import pickle
import runpy
from itertools import combinations
from pathlib import Path

import libdc
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.base import clone

X = np.random.default_rng(3).integers(0, 4, (9, 5)).astype(float)
SQUARES = ((X[:, None] - X) ** 2).sum(2)
S = SQUARES.max() - SQUARES
FORMULAS = {
    libdc.FacilityLocationSelection: lambda s: S[s].max(0).sum(),
    libdc.GraphCutSelection: lambda s: S[s].sum() - S[np.ix_(s, s)].sum(),
    libdc.SaturatedCoverageSelection: lambda s: np.minimum(S[s].sum(0), 0.1 * S.sum(0)).sum(),
    libdc.FeatureBasedSelection: lambda s: np.sqrt(X[s].sum(0)).sum(),
    libdc.MaxCoverageSelection: lambda s: X[s].any(0).sum(),
}


@pytest.mark.parametrize("kind", FORMULAS)
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_matrix, pd.DataFrame])
def test_the_optimum_lies_between_value_and_bound(kind, form):
    best = max(FORMULAS[kind](list(rows)) for rows in combinations(range(9), 3))
    selector = pickle.loads(pickle.dumps(clone(kind(3)).fit(form(X))))
    assert selector.value_ == pytest.approx(FORMULAS[kind](selector.ranking_))
    assert selector.gains_.sum() == pytest.approx(selector.value_)
    assert selector.bound_ >= best - 1e-9
    rows, targets = selector.transform(form(X), range(9))
    assert rows.shape == (3, 5) and list(targets) == list(selector.ranking_)
    assert selector.set_params(optimizer="auto").fit(form(X)).value_ == pytest.approx(best)


def test_costs_make_the_count_a_budget():
    costs = np.arange(1, 10)
    selector = libdc.FeatureBasedSelection(7, initial_subset=[3]).fit(X, sample_cost=costs)
    assert 3 in selector.ranking_ and costs[selector.ranking_].sum() <= 7


def test_selected_digits_teach_more_than_random_ones():
    example = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "digits.py"))
    assert example["accuracy"]["selected"] > example["accuracy"]["random"]


@pytest.mark.parametrize(("alias", "method"), [("naive", "greedy"), ("lazy", "lazy-greedy")])
def test_apricots_optimizers_are_greedy(alias, method):
    rows = np.random.default_rng(1).random((30, 3))
    result = libdc.FacilityLocationSelection(6, optimizer=alias).fit(X=rows).result_
    assert f"{method} is a heuristic" in result.message
