#!/bin/sh
# A run that writes many frames, on one core, beside the release.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

export OMP_NUM_THREADS=1
needs "the release, from the project's history," build_release || exit 0
set -- -q -s load.steps=300 "$CASES/kalthoff.case"

released=$(best 2 "$RELEASE/pd-run" "$@")
mv best.out released.gz
now=$(best 3 pd-run "$@")
between "kalthoff.case with 300 frames in $now s, over the release's $released s" "$(calc "$now / $released")" 0 0.3333
between "the size of its file over the release's" "$(calc "$(wc -c <best.out) / $(wc -c <released.gz)")" 0 1.05
equal 'the release reads it, and finds the same frames and columns' \
    "$("$RELEASE/nodes-cat" -l best.out | grep '^nodes')" "$("$RELEASE/nodes-cat" -l released.gz | grep '^nodes')"
figure 'with --columns damage, s' "$(best 2 pd-run --columns damage "$@")"
figure 'with --frames 10, s' "$(best 2 pd-run --frames 10 "$@")"
