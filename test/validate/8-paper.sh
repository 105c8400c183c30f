#!/bin/sh
# The paper's own PD runs, through pumpd-paper.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

holds 'pumpd-paper --full' pumpd-paper --full report
entry() { awk -F, -v name="$1" -v c="$2" '$1 == name { print $c }' report/results.csv; }
for name in bar-pd-1 bar-pd-4 bar-pd-8 bar-pd-12 mode1-coarse mode1-fine; do
    near "$name, Umax" "$(entry $name 2)" "$(entry $name 3)" 1
done
for size in coarse fine; do
    between "the $size inclined crack reaches the paper's Umax" "$(entry inclined-$size-umax 2)" "$(entry inclined-$size-umax 3)" 1
    near 'at the time' "$(entry inclined-$size-time 2)" "$(entry inclined-$size-time 3)" 4.1
done
sed -n 's/^| \([^-q].*\)/     \1/p' report/report.md
