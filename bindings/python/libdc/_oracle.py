"""Set functions: the host's own, linear ones, and sums."""

import ctypes
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, SupportsFloat, TypeAlias

import numpy as np

from ._arrays import Inputs, floats
from ._elements import counted
from ._errors import ArgumentError, CallbackError, NotSubmodularError
from ._frames import are_names, positions
from ._interval import read_witness
from ._native import DC, Handle, callback, lib, output, sentences
from ._result import Witness, with_notes
from ._types import Data, Elements, Floats, Labels

Sense: TypeAlias = Literal["maximize", "minimize"]
SetFunction: TypeAlias = Callable[[list[int]], float]
GainsFunction: TypeAlias = Callable[[list[int], list[int]], Data]
Change: TypeAlias = Callable[[int], object]


def sense_code(sense: Sense) -> int:
    if sense not in ("maximize", "minimize"):
        raise ArgumentError(f"the sense is 'maximize' or 'minimize', not {sense!r}")
    return int(DC.MAXIMIZE if sense == "maximize" else DC.MINIMIZE)


def write_number(target: Any, number: object) -> None:
    try:
        target[0] = number
    except TypeError:
        raise CallbackError(f"the callback returned {number!r}, not a number") from None


def _value_callback(f: SetFunction) -> Any:
    def write(items: Any, count: int, target: Any) -> None:
        write_number(target, f(items[:count]))

    return callback("dc_value_fn", write)


def _gains_callback(gains: GainsFunction) -> Any:
    def write(items: Any, count: int, candidates: Any, wanted: int, target: Any) -> None:
        answer = floats(gains(items[:count], candidates[:wanted]), "the callback's gains")
        if len(answer) != wanted:
            raise CallbackError(f"the callback gave {len(answer)} gains for {wanted} candidates")
        ctypes.memmove(target, answer.tobytes(), answer.nbytes)

    return callback("dc_gains_fn", write)


class Oracle(Handle):
    """A function of the subsets of range(n), and the sense in which to optimise it.

    This constructor wraps f(items), which is submodular if maximised and supermodular if minimised.
    `gains(items, candidates)` gives many gains in one call. It may work from a running state that
    `add(element)` and `undo(element)` keep. `integer` and `monotone` are promises that sharpen
    bounds.
    """

    _c_type = "dc_oracle"
    _free = lib.dc_oracle_free
    _labels: Labels = None
    _client_labels: Labels = None
    _file_format: str | None = None
    _unit: np.timedelta64 | None = None  # of the durations that it was made from
    __array_ufunc__ = None  # A NumPy number times an oracle is then left to __rmul__.

    def __init__(
        self,
        f: SetFunction,
        n: int,
        *,
        sense: Sense = "maximize",
        gains: GainsFunction | None = None,
        add: Change | None = None,
        undo: Change | None = None,
        integer: bool = False,
        monotone: bool = False,
    ) -> None:
        self._open(lib.dc_oracle_create, n, sense_code(sense), _value_callback(f), None)
        if gains is not None:
            self._attach(lib.dc_oracle_set_gains, _gains_callback(gains))
        if add is not None or undo is not None:
            changes = [change and callback("dc_change_fn", change) for change in (add, undo)]
            self._attach(lib.dc_oracle_set_incremental, *changes)
        if integer:
            lib.dc_oracle_declare(self, "integer")
        if monotone:
            lib.dc_oracle_declare(self, "monotone")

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

    @property
    def client_labels(self) -> Labels:
        """The names of the data's rows, from a frame or a file."""
        return self._client_labels

    @property
    def file_format(self) -> str | None:
        """The format of the file that it was read from."""
        return self._file_format

    @property
    def notes(self) -> list[str]:
        """What was guessed, ignored or tolerated in making it, or what it is made from."""
        return sentences(lib.dc_oracle_note, self)

    def add_note(self, sentence: str) -> None:
        """Adds a note of your own, before a solver, a part or a sum holds the oracle."""
        lib.dc_oracle_add_note(self, sentence)

    def indices(self, labels: Iterable[Any]) -> list[int]:
        """The elements that have these labels. A file's names match in either form of Unicode."""
        own = self.labels or []
        known = set(own)
        wanted = (label if label in known else self._respelt(label) for label in labels)
        return positions(wanted, own, "the oracle")

    def _respelt(self, label: object) -> object:
        if not isinstance(label, str) or not label.isprintable():
            return label
        element = output(ctypes.c_int32, lib.dc_oracle_find_label, self, label)
        return lib.dc_oracle_label(self, element) if element >= 0 else label

    def __call__(self, items: Elements) -> float:
        return float(output(ctypes.c_double, lib.dc_oracle_value, self, *counted(items, self.n)))

    def gains(self, items: Elements, candidates: Elements | None = None) -> Floats:
        """What each candidate, by default each element, adds to the items."""
        array, count = counted(range(self.n) if candidates is None else candidates, self.n)
        gains = np.empty(count)
        lib.dc_oracle_gains(self, *counted(items, self.n), array, count, gains)
        return gains

    def ranking(self, items: Elements) -> tuple[list[int], Floats]:
        """The items in greedy order, and what each adds to those before it."""
        order, count = counted(items, self.n)
        gains = np.empty(count)
        lib.dc_oracle_rank(self, order, count, order, gains)
        return order.tolist(), gains

    def find_violation(
        self, *, samples: int = 1000, seed: int = 0, noise: float = 1e-9
    ) -> Witness | None:
        """Looks at random for a breach of submodularity. Finding none proves nothing."""
        sets, element = ctypes.c_void_p(), ctypes.c_int32()
        try:
            lib.dc_oracle_check(self, samples, seed, noise, ctypes.byref(sets), element)
        except NotSubmodularError:
            if not sets:  # It came from a solver inside the callback.
                raise
            return read_witness(sets, element)
        return None

    def __add__(self, other: "Oracle") -> "Oracle":
        return weighted_sum([self, other]) if isinstance(other, Oracle) else NotImplemented

    def __sub__(self, other: "Oracle") -> "Oracle":
        return weighted_sum([self, other], [1, -1]) if isinstance(other, Oracle) else NotImplemented

    def __mul__(self, weight: float) -> "Oracle":
        if not isinstance(weight, SupportsFloat):
            return NotImplemented
        return weighted_sum([self], [weight])

    __rmul__ = __mul__

    def __neg__(self) -> "Oracle":
        return self * -1

    def __repr__(self) -> str:
        return with_notes(f"<Oracle: {self.sense} {self.kind} over {self.n} elements>", self.notes)


def new_oracle(
    create: Callable[..., None],
    *arguments: object,
    inputs: Inputs | None = None,
    labels: Labels = None,
    client_labels: Labels = None,
) -> Oracle:
    """Calls any C constructor of an oracle, on arguments that `inputs` has read."""
    oracle = Oracle.__new__(Oracle)
    oracle._open(create, *arguments)
    oracle._labels, oracle._client_labels = labels, client_labels
    if inputs is not None:
        oracle._unit = inputs.unit
        for note in inputs.notes:
            oracle.add_note(note)
    return oracle


def linear(weights: Data, *, sense: Sense = "maximize", constant: float = 0) -> Oracle:
    """The constant plus the chosen elements' weights."""
    inputs = Inputs()
    table = inputs.table(weights, "weights", 1)
    array = table.row_major
    arguments = len(array), sense_code(sense), array, inputs.limit(constant, "constant")
    return new_oracle(lib.dc_linear_create, *arguments, inputs=inputs, labels=table.rows)


def _shared_labels(terms: Sequence[Oracle], inputs: Inputs) -> Labels:
    labelled = [term.labels for term in terms if term.labels is not None]
    names = next(filter(are_names, labelled), None)
    if names is None:
        return labelled[0] if labelled else None
    for labels in labelled:
        if labels != names and (are_names(labels) or set(labels) == set(names)):
            raise ArgumentError("the terms of a sum must have the same labels, in the same order")
    if any(term.labels != names for term in terms):
        inputs.order(None, names, "a term of the sum")
    return names


def weighted_sum(
    terms: Sequence[Oracle], weights: Data = None, *, monotone: bool = False
) -> Oracle:
    """The sum of oracles on the same elements. A negative weight turns a term's sense round.

    The operators +, - and * make such sums too.
    """
    if not all(isinstance(term, Oracle) for term in terms):
        raise TypeError("the terms of a sum must be oracles")
    inputs = Inputs()
    labels = _shared_labels(terms, inputs)
    pointers = (ctypes.c_void_p * len(terms))(*[term._pointer for term in terms])
    arguments = len(terms), pointers, inputs.vector(weights, len(terms), "weights")
    total = new_oracle(lib.dc_sum_create, *arguments, inputs=inputs, labels=labels)
    total._kept += terms
    if monotone:
        lib.dc_oracle_declare(total, "monotone")
    return total
