#!/bin/sh
# Seeded random cases must all end with status 0 and a reason.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

for seed in ${SEEDS:-$(seq 30)}; do
    awk -v seed="$seed" -f "$ROOT/test/validate/random-case.awk" >"$seed.case"
    ends "random case $seed" 0 '^pumpd-grow: .*(step' pumpd-grow "$seed.case" "$seed"
    figure ended "$(tail -n 1 ends.err)"
    rm -r "$seed"
done
