"""What a planner's tables say beyond the problem itself."""

from dataclasses import dataclass

import numpy as np

from .._errors import ArgumentError
from .._native import lib, listed
from .._oracle import Oracle
from .._types import Elements, Floats, Indices, Labels
from .location import assign_with


@dataclass(frozen=True, eq=False, kw_only=True)
class Places:
    """What a csv table holds; see <dc/places.h>. None stands for what it lacks."""

    problem: str
    shape: str
    metric: str
    reading: str
    clients: Labels
    weights: Floats | None
    fixed_costs: Floats | None
    radius: float | None
    client_points: Floats | None
    site_points: Floats | None


def _client_count(oracle: Oracle) -> int:
    count: int = lib.dc_places_client_count(oracle)
    if count < 0:
        raise ArgumentError(f"this {oracle.kind} oracle came from no table of places")
    return count


def client_labels(oracle: Oracle) -> Labels:
    if lib.dc_places_client_label(oracle, 0) is None:
        return None
    return [lib.dc_places_client_label(oracle, client) for client in range(_client_count(oracle))]


def places(oracle: Oracle) -> Places:
    """The table behind an oracle that `read` made for a location problem."""

    def numbers(name: str, *width: int) -> Floats | None:
        found: Floats = listed(lib.dc_places_numbers, oracle, name, dtype=np.float64)
        return found.reshape(-1, *width) if len(found) else None

    radius = numbers("radius")
    texts = "problem", "shape", "metric", "reading"
    return Places(
        **{name: lib.dc_places_text(oracle, name) for name in texts},
        clients=oracle.client_labels,
        weights=numbers("weights"),
        fixed_costs=numbers("fixed_costs"),
        radius=None if radius is None else float(radius[0]),
        client_points=numbers("client_points", 2),
        site_points=numbers("site_points", 2),
    )


def nearest(oracle: Oracle, sites: Elements) -> tuple[Indices, Floats]:
    """Each client's nearest of these sites (-1 if none is usable), and its distance."""
    return assign_with(lib.dc_places_assign, oracle, sites, _client_count(oracle))
