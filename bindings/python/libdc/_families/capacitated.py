"""Location where each site can serve only so much."""

from typing import Literal

from .._arrays import Inputs
from .._errors import ArgumentError
from .._native import lib
from .._oracle import Oracle, new_oracle
from .._types import Data
from .location import client_count, location


def capacitated(
    costs: Data,
    capacities: Data,
    *,
    demands: Data = None,
    sourcing: Literal["single", "split"] = "single",
    fixed_costs: Data = None,
    least_loads: Data = None,
    unserved_costs: Data = None,
) -> Oracle:
    """Minimises fixed plus service costs within the sites' capacities. A result has `flows`.

    `costs` is a matrix of clients by sites, or a location oracle. Each cost is that of a client's
    whole demand; for costs of a unit, pass `location(costs, weights=demands)`. Demands are 1 unless
    given. With `unserved_costs`, for a unit of demand, clients may go unserved.
    """
    if isinstance(costs, Oracle) and fixed_costs is not None:
        raise ArgumentError("give the fixed costs to the location oracle")
    source = costs if isinstance(costs, Oracle) else location(costs, fixed_costs=fixed_costs)
    inputs, clients = Inputs(), client_count(source)
    return new_oracle(
        lib.dc_capacitated_create,
        source,
        sourcing,
        inputs.vector(demands, clients, "demands", source.client_labels),
        inputs.vector(capacities, source.n, "capacities", source.labels),
        inputs.vector(least_loads, source.n, "least_loads", source.labels),
        inputs.vector(unserved_costs, clients, "unserved_costs", source.client_labels),
        inputs=inputs,
        labels=source.labels,
        client_labels=source.client_labels,
    )
