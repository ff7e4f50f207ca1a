"""Facility location, coverage and influence: libdc beside SubModST (LE-Score), on one thread.

libdc runs twice: with its built-in oracle, and seeing the function only through C callbacks.
Times leave out reading. "Calls" are those of the value and gains callbacks, "Figures" the values
and gains that they computed, and "Changes" the calls of add and undo. SubModST reports no calls.
"""

import argparse
import json
import math
import resource
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from .harness import GRACE_SECONDS, TOLERANCE
from .report import Table, mean_text, processor, ratio_text
from .submodular_instances import Instance, generate

# Clients, candidates and k, chosen by SubModST's time alone. The default ones take it 0.1 to 2 s.
DEFAULT = {
    "facility": ["100-100-5", "100-100-6", "60-60-8", "200-100-5"],
    "coverage": ["150-150-7", "100-100-8", "300-100-8", "200-200-7"],
    "influence": ["200-200-8", "150-150-10", "400-200-8", "200-200-10"],
}
LARGE = {
    "facility": ["80-80-8", "100-100-8", "200-150-6"],
    "coverage": ["200-200-8", "300-150-8", "300-100-10"],
    "influence": ["200-200-12", "400-200-10", "300-300-10"],
}
FUNCTIONS = {
    "facility": "FacilityLocation",
    "coverage": "WeightedCoverage",
    "influence": "BipartiteInfluence",
}
MODES = ("built-in", "callbacks")
HEADINGS = ("SubModST, s", "Built-in, s", "Ratio", "Callbacks, s", "Ratio")
COUNT_HEADINGS = ("Nodes", "Calls", "Figures", "Changes")


@dataclass(frozen=True)
class Answer:
    """One that ran out of time counts as taking the time limit."""

    proved: bool
    value: float
    solution: list[int]
    seconds: float
    nodes: int = 0
    calls: int = 0
    evaluations: int = 0
    changes: int = 0


def run(
    options: argparse.Namespace, *command: object, folder: Path | None = None
) -> tuple[str, float]:
    """A command's output, and the processor time that it took."""
    words = [str(word) for word in command]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    timeout = options.time_limit + GRACE_SECONDS
    output = subprocess.check_output(words, text=True, timeout=timeout, cwd=folder)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def timed(options: argparse.Namespace, answer: Answer, processor_seconds: float) -> Answer:
    if options.cpu_time:
        return replace(answer, seconds=processor_seconds)
    return answer if answer.proved else replace(answer, seconds=options.time_limit)


def run_submodst(options: argparse.Namespace, instance: Instance, folder: Path) -> Answer:
    source, result = folder / "instance.txt", folder / "result.json"
    instance.write_for_submodst(source)
    flags = ["-i", source, "-o", result, "-f", FUNCTIONS[instance.family], "-k", instance.k]
    flags += ["-n", "LE-Score", "-t", options.time_limit]
    _, seconds = run(options, options.submodst.absolute(), *flags)
    found = json.loads(result.read_text())
    # It prints its score to six digits only, so its set is valued here.
    value = instance.value(found["best-s"])
    if not math.isclose(value, found["best-score"], rel_tol=1e-5):
        sys.exit(f"SubModST gave {found['best-score']} for a set that is worth {value}")
    answer = Answer(not found["time-limit-exceeded"], value, found["best-s"], found["total-time"])
    return timed(options, answer, seconds)


def run_libdc(options: argparse.Namespace, instance: Instance, folder: Path, mode: str) -> Answer:
    source = folder / "instance.bin"
    instance.write_for_driver(source)
    words = [source, instance.family, mode, instance.k, "time_limit", options.time_limit]
    words += [word for setting in options.set for word in setting.split("=", 1)]
    output, seconds = run(options, options.driver.absolute(), *words)
    return timed(options, Answer(**json.loads(output)), seconds)


def faults_of(name: str, instance: Instance, answers: dict[str, Answer]) -> list[str]:
    """Each set must have k elements and its stated value, and none may beat a proved one."""
    best = max(answer.value for answer in answers.values())
    return [
        f"{name}: the best value is {best}, but {solver} gave {answer}"
        for solver, answer in answers.items()
        if len(set(answer.solution)) != instance.k
        or not math.isclose(answer.value, instance.value(answer.solution), rel_tol=TOLERANCE)
        or (answer.proved and not math.isclose(answer.value, best, rel_tol=TOLERANCE))
    ]


def time_text(answer: Answer) -> str:
    return f"{'' if answer.proved else 'over '}{answer.seconds:.3g}"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", default=list(DEFAULT), help="families, or FAMILY-CLIENTS-CANDIDATES-K")
    add("--driver", type=Path, required=True, help="the build's tests/submodular_driver")
    add("--submodst", type=Path, required=True, help="a SubModST binary")
    add("--large", action="store_true", help="add the larger instances of each family")
    add("--time-limit", type=float, default=120, help="seconds a run (default: %(default)s)")
    add("--cpu-time", action="store_true", help="on a busy machine: each process's, with reading")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="an option of libdc")
    return parser.parse_args()


def instance_names(given: list[str], listed: dict[str, list[str]]) -> list[str]:
    """Replaces each family by its listed instances."""
    names = []
    for name in given:
        family, *sizes = name.split("-")
        if name in listed:
            names += [f"{name}-{size}" for size in listed[name]]
        elif family in DEFAULT and len(sizes) == 3 and all(map(str.isdecimal, sizes)):
            names.append(name)
        else:
            sys.exit(f"{name} is none of {', '.join(DEFAULT)}, nor like coverage-200-100-8")
    return names


def main() -> None:
    options = parse_options()
    listed = {name: DEFAULT[name] + (LARGE[name] if options.large else []) for name in DEFAULT}
    names = instance_names(options.names, listed)
    print(f"{processor()}; {'processor' if options.cpu_time else 'elapsed'} time of one run\n")
    table = Table("Instance".ljust(max(map(len, names))), *HEADINGS, *COUNT_HEADINGS)
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)
    faults = []
    for name in names:
        instance = generate(name)
        with tempfile.TemporaryDirectory() as folder:
            theirs = run_submodst(options, instance, Path(folder))
            ours = {mode: run_libdc(options, instance, Path(folder), mode) for mode in MODES}
        cells = [time_text(theirs)]
        for mode, answer in ours.items():
            ratios[instance.family, mode].append(theirs.seconds / answer.seconds)
            cells += [time_text(answer), ratio_text(theirs.seconds / answer.seconds)]
        hosted = ours["callbacks"]
        counts = (hosted.nodes, hosted.calls, hosted.evaluations, hosted.changes)
        table.add(name, *cells, *(f"{count:,}" for count in counts))
        faults += faults_of(name, instance, {"SubModST": theirs, **ours})

    print("\nSubModST's time over libdc's, in geometric mean:")
    for (family, mode), found in ratios.items():
        print(f"- {family}, {mode}: {mean_text(found)}")
    if faults:
        sys.exit("\n".join(faults))
    print("Every proved value agrees with the others.")


if __name__ == "__main__":
    main()
