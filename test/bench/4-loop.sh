#!/bin/sh
# Whole runs of pumpd-grow on all cores, beside the release.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# grow REPEATS PROGRAM CASE: the seconds of a whole run, pictures included.
# shellcheck disable=SC2016 # for the inner shell
grow() { best "$1" sh -c 'rm -rf run && "$1" -q "$2" run' - "$2" "$3"; }

for case in "$CASES"/strength/*.case; do
    between "${case##*/}, s" "$(grow 1 pumpd-grow "$case")" 0 60
done

needs "the release, from the project's history," build_release || exit 0
for name in square-plate beam; do
    released=$(grow 1 "$RELEASE/pumpd-grow" "$CASES/$name.case")
    now=$(grow 1 pumpd-grow "$CASES/$name.case")
    figure "$name.case in $now s, times as fast as the release ($released s)" "$(calc "$released / $now")"
done
