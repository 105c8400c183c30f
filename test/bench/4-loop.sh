#!/bin/sh
# Whole runs of pumpd-grow on all cores, beside the release.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# grow REPEATS PROGRAM CASE: the seconds of a whole run, pictures included.
# shellcheck disable=SC2016 # for the inner shell
grow() { best "$1" sh -c 'rm -rf run && "$1" -q "$2" run' - "$2" "$3"; }

for case in "$CASES"/strength/*.case; do
    between "${case##*/}, s" "$(grow 1 pumpd-grow "$case")" 0 20
done

needs "the release, from the project's history," build_release || exit 0
against_release() { # CASE LEAST-RATIO
    released=$(grow 1 "$RELEASE/pumpd-grow" "$CASES/$1")
    now=$(grow 1 pumpd-grow "$CASES/$1")
    between "$1 in $now s, times as fast as the release ($released s)" "$(calc "$released / $now")" "$2" 1e9
}
against_release square-plate.case 3
against_release beam.case 1
