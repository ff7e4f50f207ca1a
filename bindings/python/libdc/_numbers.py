"""Turns values of any dtype into doubles. A missing one becomes NaN, which C refuses by place."""

import datetime
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError
from ._types import Data, Floats

_DURATIONS = np.timedelta64, datetime.timedelta
_UNIT_NAMES = {
    "Y": "years",
    "M": "months",
    "W": "weeks",
    "D": "days",
    "h": "hours",
    "m": "minutes",
    "s": "seconds",
    "ms": "milliseconds",
    "us": "microseconds",
    "ns": "nanoseconds",
}


def _is_missing(value: object) -> bool:
    return value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType")


def _as_duration(value: Any) -> NDArray[Any]:
    if hasattr(value, "to_timedelta64"):  # NumPy would drop the nanoseconds of pandas.
        value = value.to_timedelta64()
    return np.asarray(np.timedelta64(value))


class NumberReader:
    """Reads the numbers of one call, and keeps notes of what it guesses.

    All durations are counted in one `unit`, that of the first, so that they can be compared.
    """

    def __init__(self, unit: np.timedelta64 | None = None) -> None:
        self.unit = unit
        self.notes: list[str] = []

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def numbers(self, data: Data, name: str) -> Floats:
        """An array of the same shape and layout. One of doubles is not copied."""
        try:
            array = np.asarray(data)
        except (TypeError, ValueError) as error:
            raise ArgumentError(f"{name} must hold only numbers: {error}") from None
        if np.ma.isMaskedArray(data) and array.dtype.names is None:
            present, values = ~np.ma.getmaskarray(data), np.full(array.shape, np.nan)
            values[present] = self.numbers(array[present], name)
            return values
        kind = array.dtype.kind
        if kind in "biuf":
            return array.astype(np.float64, copy=False)
        if kind == "m":
            return self._durations(array, name)
        if kind == "c":
            raise ArgumentError(f"{name} must be real, not complex")
        if kind == "M":
            raise ArgumentError(f"{name} must hold numbers, not dates; subtract a first date")
        return self._objects(array.astype(object), name)

    def limit(self, value: Any, name: str) -> Any:
        """A number to compare with the data, which may be a duration if they are."""
        if self.unit is not None and isinstance(value, _DURATIONS):
            return float(self._durations(_as_duration(value), name))
        return value

    def _durations(self, array: NDArray[Any], name: str) -> Floats:
        own: np.timedelta64 = np.ones(1, array.dtype)[0]
        unit = self.unit = own if self.unit is None else self.unit
        counts = np.where(np.isnat(array), np.nan, array.astype(np.int64))
        try:
            # The factor is whole in one direction, so that equal durations stay equal.
            counts = counts * (own / unit) if own >= unit else counts / (unit / own)
        except (TypeError, OverflowError):
            raise ArgumentError(f"{name}: {own} is no fixed multiple of {unit}") from None
        code, multiple = np.datetime_data(unit.dtype)
        words = _UNIT_NAMES[code] if multiple == 1 and code in _UNIT_NAMES else f"units of {unit}"
        self.note(
            f"The durations in {name} are read as numbers of {words}. For another unit, divide "
            "them by it, such as np.timedelta64(1, 'm')."
        )
        return counts

    def _objects(self, array: NDArray[Any], name: str) -> Floats:
        if set(map(type, array.flat)) <= {bool, int, float, np.float64}:
            with suppress(OverflowError):
                return array.astype(np.float64)
        values = np.empty(array.size)
        for place, value in enumerate(array.flat):
            try:
                values[place] = self._object(value, name)
            except ArgumentError:
                raise
            except (TypeError, ValueError, OverflowError):
                where = [int(index) for index in np.unravel_index(place, array.shape)]
                found = f"{value!r:.60} at {where}" if where else f"a {type(value).__name__}"
                raise ArgumentError(f"{name} must hold only numbers, not {found}") from None
        return values.reshape(array.shape)

    def _object(self, value: Any, name: str) -> float:
        if _is_missing(value):
            return np.nan
        if isinstance(value, _DURATIONS):
            return float(self._durations(_as_duration(value), name))
        if isinstance(value, np.datetime64 | np.complexfloating):  # float() would take them.
            raise TypeError
        number = float(value)
        if isinstance(value, str | bytes):
            self.note(f"The text in {name} is read as numbers.")
        return number
