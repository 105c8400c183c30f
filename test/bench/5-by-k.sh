#!/bin/sh
# The beam by K, beside the release, which grows it by PD.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

needs "the release, from the project's history," build_release || exit 0

# shellcheck disable=SC2016 # for the inner shell
grow() { best 3 sh -c 'rm -rf beam && "$@" beam' - "$@" -q "$CASES/beam.case"; }
released=$(grow "$RELEASE/pumpd-grow")
by_k=$(grow pumpd-grow -s growth.by=k)
between "the beam by K ($by_k s), as a share of the release's time ($released s)" "$(calc "$by_k / $released")" 0 0.25
