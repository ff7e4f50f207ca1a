#!/usr/bin/env bash
# dcsolve --checkpoint under kills, signals, a full disk and damage.
set -euo pipefail
dcsolve=$(realpath "$1")
kept=$(realpath "$(dirname "$0")")/kept
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

field() {
    sed -n "s/.*\"$1\": *\"\{0,1\}\([^,\"]*\).*/\1/p" | head -n 1
}

job=("$dcsolve" "$kept/sites.txt" --json)
optimum=$("${job[@]}" | field value)

expect_optimum() {
    local answer
    answer=$("${job[@]}" "$@")
    [[ $(field status <<<"$answer") == optimal && $(field value <<<"$answer") == "$optimum" ]] ||
        fail "$* gave $answer"
}

# Written by the first release of format version 1; it must open for good.
cp "$kept/version1.checkpoint" old
[[ $("${job[@]}" --checkpoint old --node-limit 0 | field nodes) == 20 ]] || fail "version 1 lost its nodes"
expect_optimum --checkpoint old

# A method without bounds is slow enough to be caught at work.
RANDOM=1
slow=("${job[@]}" --method custom --checkpoint killed --checkpoint-every 0)
for _ in 1 2 3 4 5 6; do
    timeout --foreground --preserve-status --signal=KILL "0.$((RANDOM % 3))$((RANDOM % 9 + 1))" \
        "${slow[@]}" >/dev/null && break
    (($? == 137)) || fail "a killed run did not resume"
done
expect_optimum --checkpoint killed

"${job[@]}" --method custom --checkpoint stopped >answer &
while [[ ! -e stopped ]]; do sleep 0.05; done
sleep 0.3
kill -TERM $!
wait $!
[[ $(field status <answer) == interrupted ]] || fail "SIGTERM gave $(cat answer)"
[[ $("${job[@]}" --checkpoint stopped --node-limit 0 | field nodes) == "$(field nodes <answer)" ]] ||
    fail "SIGTERM did not save"

# A limit of 0 on the size of files stands for a full disk.
cp stopped before
listed=$(ls -A)
full=$( (ulimit -f 0 && "${job[@]}" --checkpoint stopped 2>&1) || echo "status $?")
[[ $full == *"cannot write the checkpoint"*'"optimal"'*"status 1" ]] || fail "a full disk gave $full"
cmp before stopped
[[ $(ls -A) == "$listed" ]] || fail "a temporary file was left behind"

expect_refusal() {
    cp "$1" before
    if "${job[@]}" --checkpoint "$1" "${@:3}" 2>message || ! grep -q "$2" message; then
        fail "$1 was not refused with \"$2\": $(cat message)"
    fi
    cmp before "$1"
}

head -c -3 stopped >short
expect_refusal short "damaged"
expect_refusal stopped "another problem" -k 3
expect_refusal answer "no libdc checkpoint"
expect_refusal stopped "already an input or an output" --assignments stopped

ln -s stopped link
expect_optimum --checkpoint link
[[ -L link ]] || fail "the link was replaced"
expect_optimum --checkpoint stopped --node-limit 0

# A pipe gets one checkpoint, the last.
mkfifo pipe
cat pipe >piped &
expect_optimum --checkpoint pipe --checkpoint-every 0
wait $!
[[ -p pipe ]] || fail "the pipe was replaced"
expect_optimum --checkpoint piped --node-limit 0

# The check of a path does not open a pipe, which would end its reader.
cat pipe >piped &
expect_optimum --assignments pipe
wait $!
grep -q client,site piped || fail "the pipe's reader got no assignments"

# A signal ends the wait for a reader, and the answer is not lost.
"${job[@]}" --checkpoint before_pipe --assignments pipe >answer 2>message &
until cp before_pipe copy 2>/dev/null && [[ $("${job[@]}" --checkpoint copy --node-limit 0) == *'"optimal"'* ]]; do
    sleep 0.05
done
while kill -TERM $! 2>/dev/null; do sleep 0.05; done
wait $! && fail "a pipe without a reader counts as written"
[[ $(field status <answer) == optimal ]] || fail "a pipe without a reader gave $(cat answer message)"

# Runs that share a path never tear it.
for _ in 1 2; do
    "${job[@]}" --method custom --checkpoint shared --checkpoint-every 0 --time-limit 0.3 &>/dev/null &
done
wait
expect_optimum --checkpoint shared
echo "12 passed, 0 failed"
