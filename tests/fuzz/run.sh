#!/usr/bin/env bash
# run.sh BUILD_FOLDER [SECONDS [TARGET...]] runs the fuzzers of a build made with -DDC_FUZZ=ON.
# Without SECONDS each makes a fixed number of seeded executions. With it, each runs for that much
# CPU time, and keeps its corpus for next time. Corpora, logs and the inputs of findings go to
# BUILD_FOLDER/fuzzing; to replay an input, give its path to BUILD_FOLDER/tests/fuzz/fuzz_TARGET.
set -euo pipefail

build=${1:?usage: run.sh BUILD_FOLDER [SECONDS [TARGET...]]}
seconds=${2:-}
here=$(dirname "$0")
work=$build/fuzzing
targets=("${@:3}")
if ((${#targets[@]} == 0)); then
    targets=("$here"/seeds/*)
    targets=("${targets[@]##*/}")
fi

fuzz() {
    local flags=(-max_len=2048 -timeout=60 -print_final_stats=1 "-dict=$here/words.dict"
        "-artifact_prefix=$work/$1-")
    local corpus=$work/$1
    if [[ -n $seconds ]]; then
        ulimit -S -t "$seconds"
    else
        corpus=$work/$1.short
        rm -rf "$corpus"
        flags+=(-seed=1 -runs=1500 -reload=0)
    fi
    mkdir -p "$corpus"
    "$build/tests/fuzz/fuzz_$1" "${flags[@]}" "$corpus" "$here/seeds/$1"
}

mkdir -p "$work"
TIMEFORMAT='cpu: %U %S'
failed=0
for target in "${targets[@]}"; do
    log=$work/$target.log
    findings=0
    { time (fuzz "$target"); } >"$log" 2>&1 || findings=1
    awk -v target="$target" -v findings=$findings '
        /^stat::number_of_executed_units/ { runs = $2 }
        /^cpu: / { cpu = $2 + $3 }
        END { printf "%s: %.1f CPU seconds, %d executions, %d findings\n", target, cpu, runs, findings }
    ' "$log"
    if ((findings > 0)); then
        grep -v '^#[0-9]*[[:space:]][A-Zp]' "$log" | tail -n 60 >&2
        failed=1
    fi
done
exit $failed
