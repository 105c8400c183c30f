#!/bin/sh
# Whole runs of pumpd-grow on all cores, beside earlier commits.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# grow REPEATS PROGRAM CASE: the seconds of a whole run, pictures included.
# shellcheck disable=SC2016 # for the inner shell
grow() { best "$1" sh -c 'rm -rf run && "$1" -q "$2" run' - "$2" "$3"; }

total=0
for case in "$CASES"/strength/*.case; do
    seconds=$(grow 1 pumpd-grow "$case")
    between "${case##*/}, s" "$seconds" 0 20
    total=$(calc "$total + $seconds")
done

for extent in windows body; do
    { cat "$CASES/strength/flaw-30.case" && echo "pd extent=$extent"; } >$extent.case
done
windows=$(grow 1 pumpd-grow windows.case) body=$(grow 1 pumpd-grow body.case)
between "flaw-30 with windows in $windows s, times as fast as the whole body ($body s)" "$(calc "$body / $windows")" 5 1e9

# In this commit K steers the crack, and bonds weaken only across its line.
steered_by_k=fc7dbab
if needs "commit $steered_by_k, from the project's history," build_commit $steered_by_k; then
    before=0
    for case in "$CASES"/strength/*.case; do
        before=$(calc "$before + $(grow 1 "$(programs_of $steered_by_k)/pumpd-grow" "$case")")
    done
    between "the strength cases in $total s, times as long as at $steered_by_k ($before s)" "$(calc "$total / $before")" 0 1.5
fi

needs "the release, from the project's history," build_release || exit 0
against_release() { # CASE LEAST-RATIO
    released=$(grow 1 "$RELEASE/pumpd-grow" "$CASES/$1")
    now=$(grow 1 pumpd-grow "$CASES/$1")
    between "$1 in $now s, times as fast as the release ($released s)" "$(calc "$released / $now")" "$2" 1e9
}
against_release square-plate.case 3
against_release beam.case 1
