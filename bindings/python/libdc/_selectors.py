"""Selectors in the style of scikit-learn. They choose rows, and bound the best possible choice."""

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, Literal, TypeVar

import numpy as np

from ._arrays import Inputs, Table
from ._errors import ArgumentError, StateError
from ._families import quadratic, selection
from ._frames import is_pandas, is_sparse
from ._one_call import solve
from ._oracle import Oracle
from ._result import with_notes
from ._types import Data, Elements, Labels

_Self = TypeVar("_Self", bound="Selector")
# A script written for apricot must not start our exact search of the same name.
_APRICOT_OPTIMIZERS = {"naive": "greedy", "lazy": "lazy-greedy"}


def _row_count(data: Data) -> int:
    if isinstance(data, dict):
        return len(Inputs().table(data, "X").values)
    return int(np.shape(data)[0])


def _rows(data: Data, rows: Data) -> Data:
    if is_sparse(data):
        return data.tocsr()[rows]
    if is_pandas(data):
        return data.iloc[rows]
    if isinstance(data, dict):
        return dict(zip(data, Inputs().table(data, "X").values[rows].T, strict=True))
    return (data if np.ma.isMaskedArray(data) else np.asarray(data))[rows]


@dataclass(eq=False, repr=False)
class Selector(ABC):
    """Chooses n_samples rows. `optimizer` is a method: "auto" works toward a proof.

    Fitting sets `ranking_` (the rows in greedy order), `gains_`, `value_`, `bound_` and `result_`.
    """

    n_samples: int
    _: KW_ONLY
    optimizer: str = "greedy"
    initial_subset: Elements | None = None
    relative_accuracy: float = 0
    time_limit: float | None = None
    verbose: bool = False

    @abstractmethod
    def _oracle(self, X: Data) -> Oracle:
        """From a plain array or a sparse matrix."""

    def _read(self, inputs: Inputs, X: Data) -> tuple[Data, Labels]:
        """The numbers of X, and the labels of its rows."""
        if is_sparse(X):
            return X, None
        table = inputs.table(X, "X")
        return table.row_major, table.rows

    def fit(self: _Self, X: Data, y: Data = None, *, sample_cost: Data = None) -> _Self:
        """With `sample_cost`, n_samples is a budget. The initial subset counts towards it."""
        for stale in "ranking_", "result_":
            self.__dict__.pop(stale, None)
        inputs = Inputs()
        rows, labels = self._read(inputs, X)
        oracle = self._oracle(rows)
        cost_inputs = Inputs()  # A budget does not share the unit of the features.
        costs = cost_inputs.vector(sample_cost, oracle.n, "sample_cost", labels, strict=False)
        for note in inputs.notes + cost_inputs.notes:
            oracle.add_note(note)
        self.result_ = result = solve(
            oracle,
            self.n_samples if sample_cost is None else None,
            costs=costs,
            budget=None if sample_cost is None else cost_inputs.limit(self.n_samples, "n_samples"),
            force=self.initial_subset,
            progress=self.verbose,
            method=_APRICOT_OPTIMIZERS.get(self.optimizer, self.optimizer),
            relative_accuracy=self.relative_accuracy,
            time_limit=self.time_limit,
        )
        if result.selected is not None:
            order, self.gains_ = oracle.ranking(result.selected)
            self.ranking_ = np.array(order, np.intp)
            self.value_, self.bound_, self._row_count = result.value, result.bound, oracle.n
        if result.status == "interrupted":
            raise KeyboardInterrupt  # A pipeline must not carry on as if it were fitted in full.
        if result.selected is None:
            raise ArgumentError(f"nothing was selected: {result.message}")
        return self

    def transform(self, X: Data, y: Data = None) -> Data:
        """The chosen rows of X, or of both X and y, in the order of the ranking."""
        if not hasattr(self, "ranking_"):
            raise StateError("call fit before transform")
        tables = [X] if y is None else [X, y]
        if any(_row_count(table) != self._row_count for table in tables):
            raise ArgumentError(f"the selector was fitted on {self._row_count} rows")
        chosen = tuple(_rows(table, self.ranking_) for table in tables)
        return chosen[0] if y is None else chosen

    def fit_transform(self, X: Data, y: Data = None, *, sample_cost: Data = None) -> Data:
        return self.fit(X, y, sample_cost=sample_cost).transform(X, y)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def set_params(self: _Self, **parameters: Any) -> _Self:
        if unknown := parameters.keys() - self.get_params().keys():
            raise ArgumentError(f"unknown parameters: {sorted(unknown)}")
        self.__dict__.update(parameters)
        return self

    @property
    def ranking(self) -> Data:
        """apricot's name for `ranking_`."""
        return self.ranking_

    @property
    def gains(self) -> Data:
        """apricot's name for `gains_`."""
        return self.gains_

    @property
    def notes(self) -> list[str]:
        """What the latest fit guessed, ignored or tolerated."""
        return self.result_.notes if hasattr(self, "result_") else []

    def __repr__(self) -> str:
        parameters = ", ".join(f"{name}={value!r}" for name, value in self.get_params().items())
        return with_notes(f"{type(self).__qualname__}({parameters})", self.notes)


@dataclass(eq=False, repr=False)
class _BySimilarity(Selector):
    metric: Literal["euclidean", "cosine", "precomputed"] = "euclidean"

    def _similarities(self, X: Data) -> Data:
        """A column for each row of X."""
        if self.metric == "precomputed":
            return X.T
        rows = Inputs().table(X, "X").row_major
        if not np.isfinite(rows).all():
            row, column = np.argwhere(~np.isfinite(rows))[0]
            raise ArgumentError(f"X is not finite in row {row}, column {column}")
        if self.metric == "cosine":
            norms = np.linalg.norm(rows, axis=1, keepdims=True)
            rows = rows / np.where(norms > 0, norms, 1)
            return np.square(rows @ rows.T)
        if self.metric != "euclidean":
            raise ArgumentError(f"{self.metric!r} is not euclidean, cosine or precomputed")
        rows = rows - rows[:1]  # Far from the origin, the squares below would cancel.
        squares = np.square(rows).sum(axis=1)
        distances = squares[:, None] + squares - 2 * (rows @ rows.T)
        return distances.max(initial=0) - distances


class FacilityLocationSelection(_BySimilarity):
    """Rows such that every row is like some chosen one."""

    def _oracle(self, X: Data) -> Oracle:
        return selection.facility(self._similarities(X))


@dataclass(eq=False, repr=False)
class GraphCutSelection(_BySimilarity):
    """Rows that are like the rest, and unlike each other."""

    redundancy: float = 1

    def _read(self, inputs: Inputs, X: Data) -> tuple[Data, Labels]:
        if self.metric != "precomputed" or is_sparse(X):
            return super()._read(inputs, X)
        values, rows, columns = inputs.table(X, "X")
        turned = inputs.paired(Table(values.T, columns, rows), "X")
        return Table(turned.values.T).row_major, rows

    def _oracle(self, X: Data) -> Oracle:
        return quadratic.graph_cut(self._similarities(X), redundancy=self.redundancy)


@dataclass(eq=False, repr=False)
class SaturatedCoverageSelection(_BySimilarity):
    """Rows that give each row up to the share `alpha` of its total similarity."""

    alpha: float = 0.1

    def _oracle(self, X: Data) -> Oracle:
        similarities = self._similarities(X)
        totals = np.asarray(similarities.sum(axis=1)).ravel()
        return selection.saturated(similarities, self.alpha * totals)


@dataclass(eq=False, repr=False)
class FeatureBasedSelection(Selector):
    """Rows that together have much of every feature."""

    concave_func: Literal["sqrt", "log"] = "sqrt"

    def _oracle(self, X: Data) -> Oracle:
        shape = "log1p" if self.concave_func == "log" else self.concave_func
        return selection.feature(X.T, shape=shape)


class MaxCoverageSelection(Selector):
    """Rows that together have a nonzero entry in the most columns."""

    def _oracle(self, X: Data) -> Oracle:
        return selection.coverage(X.T)
