#!/usr/bin/env bash
# Each mutant still changes its file and names a suite, so that run.sh stays usable.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=tests/mutants/mutant.sh
source tests/mutants/mutant.sh

for mutant in tests/mutants/*.mutant; do
    broken=$(mutated "$mutant")
    suite=$(field "$mutant" test)
    if [[ $broken == "$(cat "$(field "$mutant" file)")" ]]; then
        echo "$mutant changes nothing"
        exit 1
    elif [[ ! -f tests/${suite%/*}/test_${suite##*/}.c ]]; then
        echo "$mutant names no suite: $suite"
        exit 1
    fi
done
