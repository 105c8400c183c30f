#!/bin/sh
# 500 generated cases that combine features; see test/combined/combined.sh. In the environment,
# SEED chooses other cases, and CASE one of them.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"
# shellcheck source=test/combined/combined.sh
. "$ROOT/test/combined/combined.sh"

plan 500 >plan.txt
if [ -z "${CASE-}" ]; then
    equal 'pairs of features that no case tests' "$(untested_pairs plan.txt | awk 'END { print NR }')" 0
    check_cases plan.txt
else
    row=$(awk -v number="$CASE" '$1 == number' plan.txt)
    rm -rf "$BUILD/combined" && mkdir "$BUILD/combined" && cd "$BUILD/combined" && explain_case "$row"
fi
