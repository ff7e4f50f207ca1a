"""Reads location files for the peers. It shares no code with libdc, so each checks the other."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Limits:
    """Each client's demand and each site's capacity."""

    demands: NDArray[np.float64]
    capacities: NDArray[np.float64]
    single_source: bool


@dataclass(frozen=True)
class Location:
    """`costs` has a row for each client. `open_count` is the p of a p-median problem."""

    fixed_costs: NDArray[np.float64]
    costs: NDArray[np.float64]
    open_count: int | None = None
    limits: Limits | None = None


def _read_orlib_uncap(text: str) -> Location:
    numbers = np.array(text.replace("capacity", "0").split(), dtype=np.float64)
    sites, clients = int(numbers[0]), int(numbers[1])
    site_rows = numbers[2 : 2 + 2 * sites].reshape(sites, 2)
    client_rows = numbers[2 + 2 * sites :].reshape(clients, 1 + sites)
    return Location(site_rows[:, 1], client_rows[:, 1:])


def _read_ufllib(text: str) -> Location:
    numbers = np.array(text.split("\n", 1)[1].split(), dtype=np.float64)
    sites, clients = int(numbers[0]), int(numbers[1])
    site_rows = numbers[3:].reshape(sites, 2 + clients)
    return Location(site_rows[:, 1], site_rows[:, 2:].T)


def _read_orlib_pmed(text: str) -> Location:
    (vertices, _, open_count), *edges = np.array(text.split(), dtype=np.int64).reshape(-1, 3)
    distances = np.full((vertices, vertices), np.inf)
    for tail, head, length in edges:
        distances[tail - 1, head - 1] = distances[head - 1, tail - 1] = length
    np.fill_diagonal(distances, 0)
    for via in range(vertices):
        np.minimum(distances, distances[:, via, None] + distances[via], out=distances)
    return Location(np.zeros(vertices), distances, int(open_count))


READERS = {"orlib-uncap": _read_orlib_uncap, "ufllib": _read_ufllib, "orlib-pmed": _read_orlib_pmed}


def _read_orlib_cap(text: str) -> Location:
    numbers = np.array(text.split(), dtype=np.float64)
    sites = int(numbers[0])
    limits = Limits(numbers[2 + 2 * sites :: 1 + sites], numbers[2 : 2 + 2 * sites : 2], False)
    return replace(_read_orlib_uncap(text), limits=limits)


def _read_plc(text: str) -> Location:
    numbers = np.array(text.split(), dtype=np.float64)
    clients, sites = int(numbers[0]), int(numbers[1])
    demands, capacities, fixed, rates = np.split(numbers[2:], np.cumsum([clients, sites, sites]))
    costs = (rates.reshape(sites, clients) * demands).T
    return Location(fixed, costs, limits=Limits(demands, capacities, False))


def _read_holmberg(text: str) -> Location:
    numbers = np.array(text.split("\0")[0].split(), dtype=np.float64)
    sites, clients = int(numbers[0]), int(numbers[1])
    pairs, demands, costs, _ = np.split(
        numbers[2:], np.cumsum([2 * sites, clients, sites * clients])
    )
    limits = Limits(demands, pairs[::2], True)
    return Location(pairs[1::2], costs.reshape(sites, clients).T, limits=limits)


def _read_pmedcap(text: str) -> Location:
    numbers = np.array(text.split(), dtype=np.float64)
    count, open_count, capacity = numbers[2:5]
    _, x, y, demands = numbers[5:].reshape(int(count), 4).T
    distances = np.floor(np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2))
    limits = Limits(demands, np.full(x.size, capacity), True)
    return Location(np.zeros(x.size), distances, int(open_count), limits)


CAPACITATED_READERS = {
    "orlib-cap": _read_orlib_cap,
    "plc": _read_plc,
    "holmberg": _read_holmberg,
    "pmedcap": _read_pmedcap,
}


def read_location(path: Path, file_format: str, capacity: str = "") -> Location:
    """`capacity` is for the files that have that word in place of a number."""
    text = path.read_text().replace("capacity", capacity or "0")
    return (READERS | CAPACITATED_READERS)[file_format](text)
