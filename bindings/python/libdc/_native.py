"""Loads the library, and gives each function of the headers checked arguments.

A call through `lib` takes numbers, text, handles and NumPy arrays, frees the GIL, and raises if
its status is a failure.
"""

import ctypes
import operator
import os
import threading
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any, ClassVar, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _errors, _headers


def _locate() -> tuple[Path, Path]:
    """The library and its headers: the wheel's own, or those of a checkout."""
    package = Path(__file__).resolve().parent
    if (package / "native").is_dir():
        return package / "native" / "libdc.so", package / "native" / "dc"
    if "DC_LIBRARY" not in os.environ:
        raise ImportError("install libdc with pip, or set DC_LIBRARY to this checkout's libdc.so")
    return Path(os.environ["DC_LIBRARY"]), package.parents[2] / "include" / "dc"


LIBRARY, HEADERS = _locate()
DECLARATIONS = _headers.parse(HEADERS)
DC = SimpleNamespace(**{name[3:]: value for name, value in DECLARATIONS.constants.items()})

_NUMBERS: dict[str, Any] = {
    "dc_status": ctypes.c_int32,
    "double": ctypes.c_double,
    "int32_t": ctypes.c_int32,
    "int64_t": ctypes.c_int64,
    "uint8_t": ctypes.c_uint8,
    "uint32_t": ctypes.c_uint32,
    "uint64_t": ctypes.c_uint64,
}
_ERRORS: dict[int, type[_errors.Error]] = {
    DC.ERROR_ARGUMENT: _errors.ArgumentError,
    DC.ERROR_STATE: _errors.StateError,
    DC.ERROR_MEMORY: _errors.OutOfMemoryError,
    DC.ERROR_CALLBACK: _errors.CallbackError,
    DC.ERROR_FILE: _errors.FileError,
    DC.ERROR_FORMAT: _errors.FormatError,
    DC.ERROR_CUT_OFF: _errors.CutOffError,
    DC.ERROR_NOT_SUBMODULAR: _errors.NotSubmodularError,
}

# An exception waits here, as `error`, while the C frames above its callback return.
_pending = threading.local()


class Handle:
    """Owns a C handle, and keeps alive the callbacks and handles on which it relies."""

    _c_type: ClassVar[str]
    _free: ClassVar[Callable[[int], None]]
    _pointer: int | None = None

    def _open(self, create: Callable[..., None], *arguments: object) -> None:
        self._kept = [argument for argument in arguments if _must_outlive(argument)]
        self._pointer = output(ctypes.c_void_p, create, *arguments)

    def _attach(self, attach: Callable[..., None], *arguments: object) -> None:
        attach(self, *arguments)
        self._kept += [argument for argument in arguments if _must_outlive(argument)]

    def __del__(self) -> None:
        pointer, self._pointer = self._pointer, None
        if pointer is not None:
            type(self)._free(pointer)

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"{type(self).__name__} objects cannot be pickled or copied")


def _must_outlive(argument: object) -> bool:
    return isinstance(argument, Handle) or callable(argument)


def _ctype(c_type: str) -> Any:
    if c_type in _NUMBERS:
        return _NUMBERS[c_type]
    if c_type in _CALLBACKS:
        return _CALLBACKS[c_type]
    if c_type[:-1] in _NUMBERS:
        return ctypes.POINTER(_NUMBERS[c_type[:-1]])
    if c_type.endswith("*"):
        return ctypes.c_char_p if c_type == "char*" else ctypes.c_void_p
    if c_type == "void":
        return None
    raise ImportError(f"the headers use the type {c_type}, which the binding does not know")


def _converter(c_type: str) -> Callable[[Any], Any]:
    """Refuses what ctypes would wrap round, cut short or misread in silence."""
    kind = _ctype(c_type)

    def integer(value: Any) -> int:
        number = operator.index(value)
        if kind(number).value != number:
            raise _errors.ArgumentError(f"{number} is out of range for {c_type}")
        return number

    def real(value: Any) -> float:
        if getattr(getattr(value, "dtype", None), "kind", "f") in "cmM":
            raise _errors.ArgumentError(f"expected a plain real number, not {value!r}")
        return float(value)

    def text(value: Any) -> Any:
        if isinstance(value, str) and "\0" in value:
            raise _errors.ArgumentError(f"{value!r} holds a null character")
        return value.encode(errors="surrogateescape") if isinstance(value, str) else value

    def array(value: Any) -> Any:
        if not isinstance(value, np.ndarray):
            return value
        if value.dtype != kind._type_ or not (value.flags.c_contiguous and value.flags.aligned):
            raise TypeError(f"an array of {value.dtype} cannot be passed as {c_type}")
        return ctypes.cast(value.ctypes.data, kind)

    def handle(value: Any) -> Any:
        if value is None or (isinstance(value, Handle) and value._c_type == c_type[:-1]):
            return value and value._pointer
        if isinstance(value, ctypes.c_void_p):
            return value
        raise TypeError(f"expected a libdc {c_type[3:-1]}, not {type(value).__name__}")

    if c_type in _NUMBERS:
        return real if c_type == "double" else integer
    if c_type in _CALLBACKS:
        return lambda value: kind() if value is None else value
    if c_type[:-1] in _NUMBERS:
        return array
    if c_type == "char*":
        return text
    return handle if c_type.startswith("dc_") and c_type[-2] != "*" else lambda value: value


def _failure(status: int) -> BaseException:
    raised: BaseException | None = vars(_pending).pop("error", None)
    if raised is not None and status == DC.ERROR_CALLBACK:
        return raised
    return _ERRORS.get(status, _errors.Error)(lib.dc_last_error())


def _bind(function: Any, signature: _headers.Signature) -> Any:
    function.restype = _ctype(signature.result)
    function.argtypes = [_ctype(parameter) for parameter in signature.parameters]
    if function.__name__.endswith("_free"):
        return function  # It may run while the interpreter takes this module apart.
    converters = [_converter(parameter) for parameter in signature.parameters]

    def call(*arguments: Any) -> Any:
        pairs = zip(converters, arguments, strict=True)
        result = function(*[convert(argument) for convert, argument in pairs])
        if signature.result == "dc_status" and result != DC.OK:
            raise _failure(result)
        return decode(result) if isinstance(result, bytes) else result

    return call


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def output(kind: Any, function: Callable[..., None], *arguments: object) -> Any:
    """Calls a function whose last parameter is its one output."""
    result = kind()
    function(*arguments, ctypes.byref(result))
    return result.value


def listed(function: Callable[..., None], *arguments: object, dtype: type = np.int32) -> Any:
    """Calls a function that ends in (items, capacity, count): once to count, once to list."""
    items: NDArray[Any] = np.empty(output(ctypes.c_int32, function, *arguments, None, 0), dtype)
    output(ctypes.c_int32, function, *arguments, items, len(items))
    return items


def written(function: Callable[..., None], *arguments: object) -> bytes:
    """Calls a function that ends in (bytes, capacity, size): once to measure, once to write."""
    room = ctypes.create_string_buffer(output(ctypes.c_int64, function, *arguments, None, 0))
    output(ctypes.c_int64, function, *arguments, room, len(room))
    return room.raw


def sentences(function: Callable[[Handle, int], str | None], handle: Handle) -> list[str]:
    """Calls a function of (handle, index) until it gives null."""
    found: list[str] = []
    while (sentence := function(handle, len(found))) is not None:
        found.append(sentence)
    return found


def run_host_code(body: Callable[..., object], arguments: tuple[Any, ...]) -> None:
    """Marks the frames from which an exception is sure to be caught; see _interrupt.py."""
    body(*arguments)


def callback(c_type: str, body: Callable[..., object]) -> Any:
    """A C callback that passes on all but its `user`, and turns an exception into a failure."""

    def guarded(_user: object, *arguments: Any) -> int:
        try:
            run_host_code(body, arguments)
        except BaseException as error:
            _pending.error = error
            return 1
        return 0

    return _CALLBACKS[c_type](guarded)


_CALLBACKS: dict[str, Any] = {}
for _name, _signature in DECLARATIONS.callbacks.items():
    _CALLBACKS[_name] = ctypes.CFUNCTYPE(*map(_ctype, (_signature.result, *_signature.parameters)))

_library = ctypes.CDLL(str(LIBRARY))
lib = SimpleNamespace(
    **{name: _bind(_library[name], value) for name, value in DECLARATIONS.functions.items()}
)
