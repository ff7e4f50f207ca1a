"""The library's failures. An exception raised by a callback comes back as itself instead."""

from ._result import Result, Witness


class Error(Exception):
    """The base of all of them."""


class ArgumentError(Error, ValueError):
    """An unknown name, a value out of range, an array of the wrong shape."""


class StateError(Error, RuntimeError):
    """A call out of order, or from inside a callback."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


class CallbackError(Error, ValueError):
    """A callback gave an answer that cannot be."""


class FileError(Error, OSError):
    """A file could not be opened or read."""


class FormatError(Error, ValueError):
    """A file's content is not what its format says."""


class CutOffError(Error):
    """A rule lost the solution given to Solver.watch."""


class NotSubmodularError(Error, ValueError):
    """The function was seen to break its promise. `result` has the search's best set."""

    witness: Witness | None = None
    result: Result | None = None
