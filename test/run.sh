#!/bin/sh
# Runs test scripts, each in an empty folder with the programs on its PATH, and sums up their checks.
set -u
ROOT=$(pwd)
scratch=$(mktemp -d) || exit 2
trap 'rm -rf "$scratch"' EXIT
trap 'exit 2' HUP INT TERM
PATH=$BUILD/bin:$PATH CASES=$ROOT/data/cases TALLY=$scratch/tally LC_ALL=C
export ROOT PATH CASES TALLY LC_ALL
: >"$TALLY"
for script in "$@"; do
    echo "== $script"
    mkdir "$scratch/work" || exit 2
    (cd "$scratch/work" && sh "$ROOT/$script" </dev/null) || {
        echo "FAIL $script ended early"
        echo fail >>"$TALLY"
    }
    rm -rf "$scratch/work"
done
awk '{ n[$1]++ } END { printf "%d passed, %d failed, %d skipped\n", n["pass"], n["fail"], n["skip"]; exit n["fail"] || !n["pass"] }' "$TALLY"
