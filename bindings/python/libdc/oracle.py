"""Set functions: the host's own, linear ones, and sums."""

import ctypes
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _arrays
from ._arrays import Data, Elements, Floats, Labels, counted, floats, vector
from ._native import DC, Handle, callback, lib, output
from .errors import ArgumentError, CallbackError, NotSubmodularError
from .interval import add_witness

Sense: TypeAlias = Literal["maximize", "minimize"]
SetFunction: TypeAlias = Callable[[list[int]], float]
GainsFunction: TypeAlias = Callable[[list[int], list[int]], Data]


def sense_code(sense: Sense) -> int:
    if sense not in ("maximize", "minimize"):
        raise ArgumentError(f"the sense is 'maximize' or 'minimize', not {sense!r}")
    return int(DC.MAXIMIZE if sense == "maximize" else DC.MINIMIZE)


def write_number(target: Any, number: object) -> None:
    try:
        target[0] = number
    except TypeError:
        raise CallbackError(f"the callback returned {number!r}, not a number") from None


class Oracle(Handle):
    """A function of the subsets of range(n), and the sense in which to optimise it."""

    _c_type = "dc_oracle"
    _free = lib.dc_oracle_free
    client_labels: Labels = None
    """The names of the data's rows, if it has any."""

    def __init__(
        self, create: Callable[..., None], *arguments: object, labels: Labels = None
    ) -> None:
        """For the binding's own use: call `function`, `read` or a family's constructor."""
        self._open(create, *arguments)
        self._labels = labels

    @property
    def n(self) -> int:
        return int(lib.dc_oracle_size(self))

    @property
    def sense(self) -> Sense:
        return "maximize" if lib.dc_oracle_sense(self) == DC.MAXIMIZE else "minimize"

    @property
    def kind(self) -> str:
        return str(lib.dc_oracle_kind(self))

    @cached_property
    def labels(self) -> Labels:
        """The elements' names, from a frame or a file."""
        if self._labels is not None or lib.dc_oracle_label(self, 0) is None:
            return self._labels
        return [lib.dc_oracle_label(self, element) for element in range(self.n)]

    def indices(self, labels: Iterable[Any]) -> list[int]:
        """The elements that have these labels."""
        return _arrays.positions(labels, self.labels or [], "the oracle")

    def __call__(self, items: Elements) -> float:
        return float(output(ctypes.c_double, lib.dc_oracle_value, self, *counted(items)))

    def gains(self, items: Elements, candidates: Elements | None = None) -> Floats:
        """What each candidate, by default each element, adds to the items."""
        array, count = counted(range(self.n) if candidates is None else candidates)
        gains = np.empty(count)
        lib.dc_oracle_gains(self, *counted(items), array, count, gains)
        return gains

    def rank(self, items: Elements) -> tuple[list[int], Floats]:
        """The items in greedy order, and what each adds to those before it."""
        order, count = counted(items)
        gains = np.empty(count)
        lib.dc_oracle_rank(self, order, count, order, gains)
        return order.tolist(), gains

    def declare(self, promise: Literal["integer", "monotone"]) -> None:
        """Promises a property, on which the bound then relies."""
        lib.dc_oracle_declare(self, promise)

    def check(self, samples: int = 1000, *, seed: int = 0, noise: float = 1e-9) -> None:
        """Raises NotSubmodularError if random sets show a breach. Passing proves nothing."""
        sets, element = ctypes.c_void_p(), ctypes.c_int32()
        try:
            lib.dc_oracle_check(self, samples, seed, noise, ctypes.byref(sets), element)
        except NotSubmodularError as error:
            add_witness(error, sets, element)
            raise

    def __repr__(self) -> str:
        return f"<Oracle: {self.sense} {self.kind} over {self.n} elements>"


def _gains_callback(gains: GainsFunction) -> Any:
    def write(items: Any, count: int, candidates: Any, wanted: int, target: Any) -> None:
        answer = floats(gains(items[:count], candidates[:wanted]), "the callback's gains", 1)
        if len(answer) != wanted:
            raise CallbackError(f"the callback gave {len(answer)} gains for {wanted} candidates")
        ctypes.memmove(target, answer.tobytes(), answer.nbytes)

    return callback("dc_gains_fn", write)


def function(
    f: SetFunction,
    n: int,
    sense: Sense = "maximize",
    *,
    gains: GainsFunction | None = None,
    incremental: tuple[Callable[[int], object], Callable[[int], object]] | None = None,
    monotone: bool = False,
    integer: bool = False,
) -> Oracle:
    """Wraps f(items), which is submodular if maximised and supermodular if minimised.

    `gains(items, candidates)` gives many gains in one call. With `incremental=(add, undo)` it may
    work from a running state, in which the additions not yet undone are exactly its items.
    """

    def write(items: Any, count: int, target: Any) -> None:
        write_number(target, f(items[:count]))

    value = callback("dc_value_fn", write)
    oracle = Oracle(lib.dc_oracle_create, n, sense_code(sense), value, None)
    if gains is not None:
        oracle._attach(lib.dc_oracle_set_gains, _gains_callback(gains))
    if incremental is not None:
        changes = [callback("dc_change_fn", change) for change in incremental]
        oracle._attach(lib.dc_oracle_set_incremental, *changes)
    if monotone:
        oracle.declare("monotone")
    if integer:
        oracle.declare("integer")
    return oracle


def linear(weights: Data, constant: float = 0, sense: Sense = "maximize") -> Oracle:
    """The constant plus the chosen elements' weights."""
    array = floats(weights, "weights", 1)
    arguments = len(array), sense_code(sense), array, constant
    return Oracle(lib.dc_linear_create, *arguments, labels=_arrays.axis_labels(weights, 0))


def weighted_sum(terms: Sequence[Oracle], weights: Data = None) -> Oracle:
    """The sum of oracles on the same elements. A negative weight turns a term's sense round."""
    if not all(isinstance(term, Oracle) for term in terms):
        raise TypeError("the terms of a sum must be oracles")
    labels = [term.labels for term in terms if term.labels is not None]
    if any(other != labels[0] for other in labels):
        raise ArgumentError("the terms of a sum must have the same labels, in the same order")
    pointers = (ctypes.c_void_p * len(terms))(*[term._pointer for term in terms])
    arguments = len(terms), pointers, vector(weights, len(terms), "weights")
    total = Oracle(lib.dc_sum_create, *arguments, labels=labels[0] if labels else None)
    total._kept += terms
    return total
