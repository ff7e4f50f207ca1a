"""Reads location files for the peers. It shares no code with libdc, so each checks the other."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Location:
    """`costs` has a row for each client. `open_count` is the p of a p-median problem."""

    fixed_costs: NDArray[np.float64]
    costs: NDArray[np.float64]
    open_count: int | None = None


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


def read_location(path: Path, file_format: str) -> Location:
    return READERS[file_format](path.read_text())
