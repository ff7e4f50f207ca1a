#!/usr/bin/env bash
# The comparison behind scripts/abi passes what is compatible and fails what is not, on a toy library.
set -euo pipefail
# shellcheck source=tests/abi/interface.sh
source "$(dirname "$0")/interface.sh"

if ! command -v abidw >/dev/null || ! command -v gcc >/dev/null; then
    echo "skipped: it needs gcc and abigail-tools"
    exit 77
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# describe_toy SED_SCRIPT
describe_toy() {
    sed "$1" >toy.h <<'END'
#include <stdint.h>
typedef struct pot pot;
typedef struct lid lid;
typedef int32_t (*visit_fn)(double weight);
END
    sed "$1" >toy.c <<'END'
#include "toy.h"
struct pot { int32_t depth; };
struct lid { int32_t width; };
int32_t fill(pot *one, int32_t litres, const double *heat) { return one->depth; }
void cover(lid *top, visit_fn visit) {}
END
    gcc "${debug_flags[@]}" -shared -fPIC toy.c -o libtoy.so
    describe_binary libtoy.so
}

# expect passes|fails SED_SCRIPT
expect() {
    local verdict=passes
    describe_toy "$2" >now.abi
    keeps_binary before.abi now.abi >report || verdict=fails
    [[ $verdict == "$1" ]] || {
        echo "FAIL: $2 $verdict"
        cat report
        exit 1
    }
}

describe_toy '' >before.abi
expect passes 's/^void cover.*/& void stir(pot *one) {}/'
expect passes 's/int32_t depth;/double radius; &/'
expect passes 's/litres/amount/'
expect fails '/^void cover/d'
expect fails 's/int32_t litres/int64_t litres/'
expect fails 's/int32_t litres/&, int32_t more/'
expect fails 's/const double/double/'
expect fails 's/double weight/float weight/'
expect fails 's/cover(lid/cover(pot/'

printf '%s\n' 'constant DC_IN = 1' 'flag --json' >before
keeps_names before <(cat before && echo 'flag --plot')
if keeps_names before <(sed 's/= 1/= 2/' before) || keeps_names before /dev/null; then
    echo "FAIL: a changed or removed name passes" >&2
    exit 1
fi >report
