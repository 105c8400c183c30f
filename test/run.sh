#!/bin/sh
# Runs test scripts, each in an empty folder with the programs on its PATH, and sums up their checks.
# With JOBS above 1, so many run at once, each on one thread.
set -u

run_script() {
    echo "== $1"
    (cd "$work" && sh "$ROOT/$1" </dev/null) || {
        echo "FAIL $1 ended early"
        echo fail >>"$TALLY"
    }
}

if [ "${1-}" = --one ]; then
    work=$(mktemp -d "$SCRATCH/work.XXXXXX") || exit 2
    if [ "$JOBS" = 1 ]; then run_script "$2"; else run_script "$2" >"$work.log" 2>&1 && cat "$work.log"; fi
    rm -rf "$work"
    exit
fi

ROOT=$(pwd) JOBS=${JOBS:-1}
SCRATCH=$(mktemp -d) || exit 2
trap 'rm -rf "$SCRATCH"' EXIT
trap 'exit 2' HUP INT TERM
PATH=$BUILD/bin:$PATH CASES=$ROOT/data/cases TALLY=$SCRATCH/tally LC_ALL=C
export ROOT JOBS SCRATCH PATH CASES TALLY LC_ALL
[ "$JOBS" = 1 ] || export OMP_NUM_THREADS=1
: >"$TALLY"
printf '%s\n' "$@" | xargs -P "$JOBS" -n 1 sh "$0" --one || echo fail >>"$TALLY"
awk '{ n[$1]++ } END { printf "%d passed, %d failed, %d skipped\n", n["pass"], n["fail"], n["skip"]; exit n["fail"] || !n["pass"] }' "$TALLY"
