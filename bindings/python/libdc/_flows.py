"""Who is served where in a solution of a capacitated problem."""

import ctypes
from collections.abc import Callable

import numpy as np

from ._native import lib, output
from ._oracle import Oracle
from ._result import Flow


def sourcing_of(oracle: Oracle) -> str | None:
    sourcing: str | None = lib.dc_places_text(oracle, "sourcing")
    return sourcing


def listed_flows(function: Callable[..., None], *arguments: object) -> list[Flow]:
    """Calls a function that ends in (clients, sites, shares, capacity, count)."""
    count = output(ctypes.c_int32, function, *arguments, None, None, None, 0)
    columns = np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count)
    output(ctypes.c_int32, function, *arguments, *columns, count)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [Flow(client, site if site >= 0 else None, share) for client, site, share in rows]
