#!/usr/bin/env bash
# run.sh [NAME...] breaks one pruning rule at a time in a copy of the sources. Each mutant's suite
# must pass before, and fail an assertion after.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"
# shellcheck source=tests/mutants/mutant.sh
source tests/mutants/mutant.sh

mutants=(tests/mutants/*.mutant)
if (($# > 0)); then
    mutants=("${@/#/tests/mutants/}")
    mutants=("${mutants[@]/%/.mutant}")
fi

need_packages "${test_tools[@]}"
copy=$build_root/mutants-source
log=$build_root/mutants/suite.log
rm -rf "$copy"
mkdir -p "$copy"
cp -r CMakeLists.txt cli cmake docs examples include lib tests "$copy"
cd "$copy"
configure mutants -DCMAKE_C_FLAGS_RELEASE=-O1 -DDC_BUILD_TESTS=ON -DDC_BUILD_EXAMPLES=OFF \
    -DDC_INSTALL=OFF

# run_suite TARGET sets `status`. A source that does not compile ends the script.
run_suite() {
    build mutants "$1" 2>"$log" || { cat "$log" && exit 1; }
    status=0
    timeout 600 "$build_root/mutants/tests/$1" >"$log" 2>&1 || status=$?
}

declare -A passes_unbroken
survivors=0
for mutant in "${mutants[@]}"; do
    broken=$(mutated "$mutant")
    name=$(basename "$mutant" .mutant)
    file=$(field "$mutant" file)
    suite=$(field "$mutant" test)
    if [[ -z ${passes_unbroken[$suite]:-} ]]; then
        run_suite "test_${suite//\//_}"
        ((status == 0 || status == 77)) || { cat "$log" && echo "$suite fails unbroken" && exit 1; }
        passes_unbroken[$suite]=yes
    fi

    cp "$file" original
    printf '%s\n' "$broken" >"$file"
    run_suite "test_${suite//\//_}"
    cp original "$file"

    # Check reports a failed assertion as FILE:LINE:F:TEST:...
    catcher=$(awk -F : '$3 == "F" { print $4; exit }' "$log")
    if [[ -n $catcher ]]; then
        echo "caught   $name, by $suite: $catcher"
    else
        echo "SURVIVED $name: no assertion of $suite failed, and its status was $status"
        survivors=$((survivors + 1))
    fi
done
echo "${#mutants[@]} mutants, $survivors survivors"
((survivors == 0))
