# shellcheck shell=bash
# A mutant is a deliberately broken pruning rule. Its file says what is wrong, and has four fields:
# in `file`, the one occurrence of `old` becomes `new`, after which the suite `test` must fail.

# field MUTANT NAME
field() {
    sed -n "s/^$2: //p" "$1"
}

# mutated MUTANT prints the broken source. It runs in the root of a checkout.
mutated() {
    local file old source LC_ALL=C # Matching bytes is much faster.
    file=$(field "$1" file)
    old=$(field "$1" old)
    source=$(cat "$file") || return
    if [[ $source != *"$old"* || ${source#*"$old"} == *"$old"* ]]; then
        echo "$1 no longer applies, as $file must hold this just once: $old" >&2
        return 1
    fi
    printf '%s\n' "${source%%"$old"*}$(field "$1" new)${source#*"$old"}"
}
