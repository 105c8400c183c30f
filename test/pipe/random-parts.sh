#!/bin/sh
# Two small random parts, each with its twin; see test/validate/6-random.sh.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

for seed in 14 38; do
    run_twins $seed
    is_sound part-$seed
    is_sound twin-$seed
    twins_agree $seed
done
