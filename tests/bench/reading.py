"""Times the reading of each format at two sizes, ten times apart in the number of entries.

A read ends with the oracle built. Run as `python -m bench.reading [NAME...]`, with the package
libdc on the path. Each input has a process of its own; times are CPU times, and memory is what the
read adds to the process's peak.
"""

import argparse
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import libdc

from .harness import ONE_THREAD

Lines = Iterator[str]
SCALES = (1, 10)
TURNS = 2
DRAW = random.Random(1)
NUMBERS = [str(DRAW.randrange(1, 1000)) for _ in range(4096)]


def numbers(count: int, separator: str = " ") -> str:
    return separator.join(DRAW.choices(NUMBERS, k=count))


def ring(vertices: int, steps: int) -> Iterator[tuple[int, int]]:
    """Distinct edges that join each vertex to the next one and to some further ones."""
    for step in [1, *DRAW.sample(range(2, vertices // 2), steps - 1)]:
        yield from ((vertex + 1, (vertex + step) % vertices + 1) for vertex in range(vertices))


def orlib_uncap(entries: int) -> Lines:
    n = math.isqrt(entries)
    yield f"{n} {n}"
    yield from (numbers(2) for _ in range(n))
    yield from (numbers(n + 1) for _ in range(n))


def ufllib(entries: int) -> Lines:
    n = math.isqrt(entries)
    yield f"FILE: made\n{n} {n} 0"
    yield from (f"{site + 1} {numbers(n + 1)}" for site in range(n))


def orlib_pmed(entries: int) -> Lines:
    """As dense as OR-Library's, so that the edges grow like the distances."""
    n = math.isqrt(entries)
    yield f"{n} {n * (n // 50)} 5"
    yield from (f"{one} {other} {numbers(1)}" for one, other in ring(n, n // 50))


def indices(highest: int, count: int) -> str:
    return " ".join(map(str, [count, *DRAW.sample(range(1, highest + 1), count)]))


def orlib_scp(entries: int) -> Lines:
    n = entries // 20
    yield f"{n} {n}\n{numbers(n)}"
    yield from (indices(n, 20) for _ in range(n))


def orlib_spp(entries: int) -> Lines:
    n = entries // 20
    yield f"{n // 10} {n}"
    yield from (f"{numbers(1)} {indices(n // 10, 20)}" for _ in range(n))


def rudy(entries: int) -> Lines:
    n = entries // 15
    yield f"{n} {5 * n}"
    yield from (f"{one} {other} {DRAW.choice(NUMBERS)}" for one, other in ring(n, 5))


def qubo(entries: int) -> Lines:
    n = entries // 15
    yield f"{n} {5 * n}"
    yield from (f"{one} {one} -{DRAW.choice(NUMBERS)}" for one in range(1, n + 1))
    yield from (f"{one} {other} {DRAW.choice(NUMBERS)}" for one, other in ring(n, 4))


def orlib_qubo(entries: int) -> Lines:
    yield "1"
    yield from qubo(entries)


def covariance(entries: int) -> Lines:
    n = math.isqrt(entries)
    for row in range(n):
        yield " ".join(["0.25"] * row + ["2.5"] + ["0.25"] * (n - 1 - row))


def qaplib(entries: int) -> Lines:
    n = math.isqrt(entries // 2)
    yield str(n)
    yield from (numbers(n) for _ in range(2 * n))


def qmst(entries: int) -> Lines:
    n = math.isqrt(entries) // 2
    edges = [f"{one},{other}" for one, other in ring(n, 2)]
    yield f"param n := {n}; param m := {2 * n}; set Edges := ({') ('.join(edges)});"
    yield "param c := ; param q :="
    for edge in edges:
        yield " ".join(f"[{edge},{other}] {DRAW.choice(NUMBERS)}" for other in edges)
    yield ";"


def tsplib_matrix(entries: int) -> Lines:
    n = math.isqrt(entries)
    yield f"DIMENSION: {n}\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION"
    yield from (numbers(n) for _ in range(n))


def tsplib_points(entries: int) -> Lines:
    """The entries are the distances."""
    n = math.isqrt(entries)
    yield f"DIMENSION: {n}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION"
    yield from (f"{city + 1} {numbers(2)}" for city in range(n))


def table(rows: int, columns: int) -> Lines:
    yield ",".join(["client", *(f"s{column}" for column in range(columns))])
    yield from (f"c{row},{numbers(columns, ',')}" for row in range(rows))


def sheet(entries: int) -> Lines:
    """Quoted, with semicolons, decimal commas and DOS line ends."""
    n = math.isqrt(entries)
    yield ";".join(["client", *(f'"s {column}"' for column in range(n))]) + "\r"
    yield from (f'"c {row}";{numbers(n, ",5;")}\r' for row in range(n))


def pairs(entries: int) -> Lines:
    """Ten usable sites a client, of as many sites as clients."""
    n = entries // 30
    yield "site,client,distance"
    yield from (f"s{site},c{client},{DRAW.choice(NUMBERS)}" for client, site in ring(n, 10))


def points(entries: int) -> Lines:
    """The entries are the distances."""
    yield "name,x,y"
    yield from (f"p{point},{numbers(2, ',')}" for point in range(math.isqrt(entries)))


@dataclass(frozen=True)
class Case:
    write: Callable[[int], Lines]
    entries: int = 200_000  # of the smaller file
    options: dict[str, str] = field(default_factory=dict)


FACILITY = {"problem": "facility"}
MEDIAN = {"problem": "median"}
CASES = {
    "orlib-uncap": Case(orlib_uncap),
    "ufllib": Case(ufllib),
    "orlib-pmed": Case(orlib_pmed),
    "orlib-scp": Case(orlib_scp),
    "orlib-spp": Case(orlib_spp),
    "rudy": Case(rudy),
    "qubo": Case(qubo),
    "orlib-qubo": Case(orlib_qubo),
    "covariance": Case(covariance),
    "qaplib": Case(qaplib, 13_000),
    "qmst": Case(qmst, 50_000),
    "tsplib-matrix": Case(tsplib_matrix, 90_000),
    "tsplib-points": Case(tsplib_points, 1_100_000),
    "csv-square": Case(lambda size: table(math.isqrt(size), math.isqrt(size)), options=FACILITY),
    "csv-tall": Case(lambda size: table(size // 10, 10), options=MEDIAN),
    "csv-wide": Case(lambda size: table(10, size // 10), options=MEDIAN),
    "csv-sheet": Case(sheet, options=MEDIAN),
    "csv-pairs": Case(pairs, options=MEDIAN),
    "csv-pairs-cover": Case(pairs, options={"problem": "cover", "radius": "500"}),
    "csv-pairs-center": Case(pairs, options={"problem": "center"}),
    "csv-points": Case(points, 10_000_000, MEDIAN),
}


def peak_megabytes() -> float:
    """Unlike getrusage, this leaves out the parent's memory."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def seconds_a_read(path: Path, case: Case, repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        libdc.read(path, **case.options)
    return (time.process_time() - start) / repeats


def measure(folder: Path, case: Case) -> None:
    """Prints a row's cells. The sizes take turns as long, so that a busy machine slows both."""
    before = peak_megabytes()
    times = dict.fromkeys(SCALES, 0.0)
    memory: dict[int, float] = {}
    for _ in range(TURNS):
        for scale in SCALES:
            seconds = seconds_a_read(folder / str(scale), case, max(SCALES) // scale)
            times[scale] += 1e3 * seconds / TURNS
            memory.setdefault(scale, peak_megabytes() - before)
    sizes = {scale: (folder / str(scale)).stat().st_size / 1e6 for scale in SCALES}
    figures = (column.values() for column in (sizes, times, memory))
    print(" | ".join(f"{large:.1f} | {large / max(small, 1e-3):.1f}" for small, large in figures))


def write_and_read(name: str) -> str:
    case = CASES[name]
    with tempfile.TemporaryDirectory() as folder:
        for scale in SCALES:
            with Path(folder, str(scale)).open("w", newline="") as file:
                file.writelines(line + "\n" for line in case.write(scale * case.entries))
        command = [sys.executable, "-m", f"{__package__}.reading", name, "--folder", folder]
        return subprocess.check_output(command, env=os.environ | ONE_THREAD, text=True).strip()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--folder", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.folder is not None:
        measure(options.folder, CASES[options.names[0]])
        return
    print("| Input | Larger file, MB | Growth | Time, ms | Growth | Memory, MB | Growth |")
    print("|---|---:|---:|---:|---:|---:|---:|")
    for name in options.names:
        print(f"| {name} | {write_and_read(name)} |", flush=True)


if __name__ == "__main__":
    main()
