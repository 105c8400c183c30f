#!/bin/sh
# The paper's own PD runs, through pumpd-paper.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

holds 'pumpd-paper --full' pumpd-paper --full report
entry() { awk -F, -v name="$1" -v c="$2" '$1 == name { print $c }' report/results.csv; }
for name in bar-pd-1 bar-pd-4 bar-pd-8 bar-pd-12 mode1-coarse mode1-fine; do
    near "$name, Umax" "$(entry $name 2)" "$(entry $name 3)" 1
done
near "the coarse inclined crack passes the paper's Umax at" "$(entry inclined-coarse-time 2)" 1e-3 5
sed -n 's/^| \([^-q].*\)/     \1/p' report/report.md
