"""Turns Ctrl-C into an orderly stop.

Python raises KeyboardInterrupt wherever it happens to be, and ctypes drops one that is raised on
the way into or out of a callback. So a step replaces the default handler with one that raises only
inside the host's own code, and otherwise just asks the solver to stop.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from ._native import run_host_code


class CtrlC(KeyboardInterrupt):
    """Cuts a slow callback short."""


def in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _in_host_code(frame: FrameType | None) -> bool:
    while frame is not None and frame.f_code.co_name != "guarded":
        if frame.f_code is run_host_code.__code__:
            return True
        frame = frame.f_back
    return False


@contextmanager
def on_ctrl_c(stop: Callable[[], None]) -> Iterator[None]:
    """Leaves alone a handler that the host, or an outer solver, has set."""
    if not in_main_thread() or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def handler(_number: int, frame: FrameType | None) -> None:
        stop()
        if _in_host_code(frame):
            raise CtrlC

    signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def on_sigterm(stop: Callable[[], None]) -> Iterator[None]:
    """Lets a batch system's request to end stop the search, unless the host handles it."""
    if not in_main_thread() or signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, lambda *_: stop())
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
