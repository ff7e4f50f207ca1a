"""Times quadratic spanning trees beside OR-Tools CP-SAT, each on one thread."""

import statistics

from .harness import Run, argument_parser, find_instances, run_dcsolve, run_peer


def describe(run: Run) -> str:
    """The time of a proof, or else the value and the bound."""
    return f"{run.seconds:.3g} s" if run.proved else f"open: {run.value}, bound {run.bound}"


def main() -> None:
    """Prints a table in Markdown."""
    parser = argument_parser(__doc__, ["qmst-cp"])
    parser.add_argument("--no-peer", action="store_true", help="run libdc alone")
    options = parser.parse_args()
    print("| File | Listed | libdc | Nodes | CP-SAT |\n|---|---|---|---|---|")
    ratios = []
    for instance in find_instances(options.data, options.names):
        ours = run_dcsolve(options, instance)
        peer = None if options.no_peer else run_peer("trees_peer", instance, options.time_limit)
        for run in filter(None, (ours, peer)):
            if not run.agrees_with(instance.optimum):
                raise SystemExit(f"{instance.name}: {run} disagrees with {instance.optimum}")
        cells = [instance.name, f"{instance.optimum:g}", describe(ours), str(ours.nodes)]
        print("|", " | ".join([*cells, describe(peer) if peer else ""]), "|", flush=True)
        if peer:
            ratios.append(peer.seconds / ours.seconds)
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"\nCP-SAT's time over libdc's, an open run counting as the limit: {mean:.0f}")


if __name__ == "__main__":
    main()
