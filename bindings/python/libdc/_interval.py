"""The sets between a smallest and a largest one."""

import ctypes
import math

from ._arrays import Inputs
from ._elements import counted, mask_notes
from ._errors import ArgumentError
from ._frames import are_names, entry_labels, is_pandas
from ._native import DC, Handle, lib, listed
from ._result import Witness
from ._types import Data, Elements, Labels


def constraint(
    items: Elements, coefficients: Data, lower: float, upper: float, n: int, labels: Labels = None
) -> tuple[tuple[object, ...], list[str]]:
    """The arguments by which C takes a constraint on n elements, and the notes on reading them.

    Plain coefficients pair with the items in order. Named ones join the index of a series of items,
    or else the items' labels.
    """
    array, count = counted(items, n, "items")
    names, own = None, entry_labels(coefficients)
    if isinstance(coefficients, dict) or are_names(own):
        names = array.tolist()
        if is_pandas(items) and set(entry_labels(items) or ()) == set(own or ()):
            names = entry_labels(items)
        elif labels is not None and all(0 <= item < n for item in names):
            names = [labels[item] for item in names]
    inputs = Inputs()
    factors = inputs.vector(coefficients, count, "coefficients", names, strict=False)
    limits = inputs.limit(lower, "lower"), inputs.limit(upper, "upper")
    notes = mask_notes(items, array, n, "of a constraint's items") + inputs.notes
    return (array, factors, count, *limits), notes


class Interval(Handle):
    """Starts as all subsets of n elements. `interval[e]` is True (in), False (out) or None."""

    _c_type = "dc_interval"
    _free = lib.dc_interval_free
    _notes: tuple[str, ...] = ()  # on its constraints, for a solver to take over

    def __init__(self, n: int) -> None:
        self._open(lib.dc_interval_create, n)

    def copy(self) -> "Interval":
        twin = copy_of(self._pointer)
        twin._notes = self._notes
        return twin

    def __getitem__(self, element: int) -> bool | None:
        membership = lib.dc_interval_get(self, element)
        if membership < 0:
            raise IndexError(f"the interval has no element {element}")
        return None if membership == DC.FREE else bool(membership == DC.IN)

    def __setitem__(self, element: int, chosen: bool | None) -> None:
        if chosen not in (True, False, None):
            raise ArgumentError(f"an element is True, False or None, not {chosen!r}")
        membership = DC.FREE if chosen is None else DC.IN if chosen else DC.OUT
        lib.dc_interval_set(self, element, membership)

    def _items(self, membership: int) -> list[int]:
        items: list[int] = listed(lib.dc_interval_items, self, membership).tolist()
        return items

    @property
    def included(self) -> list[int]:
        return self._items(DC.IN)

    @property
    def excluded(self) -> list[int]:
        return self._items(DC.OUT)

    @property
    def free(self) -> list[int]:
        return self._items(DC.FREE)

    @property
    def size(self) -> tuple[int, int]:
        """The least and the most elements that a set may have."""
        at_least, at_most = ctypes.c_int32(), ctypes.c_int32()
        lib.dc_interval_get_size(self, at_least, at_most)
        return at_least.value, at_most.value

    def set_size(self, at_least: int, at_most: int) -> None:
        lib.dc_interval_set_size(self, at_least, at_most)

    def add_constraint(
        self,
        items: Elements,
        coefficients: Data = None,
        *,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> None:
        """Keeps the sum of the chosen items' coefficients, 1 by default, within the limits."""
        arguments, notes = constraint(items, coefficients, lower, upper, sum(self._counts()))
        lib.dc_interval_add_constraint(self, *arguments)
        self._notes += tuple(notes)

    def _counts(self) -> list[int]:
        return [lib.dc_interval_count(self, side) for side in (DC.IN, DC.OUT, DC.FREE)]

    def __repr__(self) -> str:
        return "<Interval: {} in, {} out, {} free>".format(*self._counts())


def copy_of(pointer: int | None) -> Interval:
    """A callback gets a copy of the interval that C lends, so it may keep it."""
    interval = Interval.__new__(Interval)
    interval._open(lib.dc_interval_copy, ctypes.c_void_p(pointer))
    return interval


def read_witness(sets: ctypes.c_void_p, element: ctypes.c_int32) -> Witness:
    """Takes over the interval `sets`."""
    interval = Interval.__new__(Interval)
    interval._pointer = sets.value
    return Witness(element.value, interval.included, sorted(interval.included + interval.free))
