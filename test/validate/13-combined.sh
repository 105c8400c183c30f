#!/bin/sh
# Generated cases that combine features; see test/combined/combined.sh. In the environment,
# SEED chooses other cases, and CASE one of them.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"
# shellcheck source=test/combined/combined.sh
. "$ROOT/test/combined/combined.sh"

plan "${SEED:-0}" $ALL_CASES >plan.txt
if [ -z "${CASE-}" ]; then
    holds 'each pair of features is in some case' tests_all_pairs plan.txt
    check_cases plan.txt
else
    row=$(awk -v number="$CASE" '$1 == number' plan.txt)
    rm -rf "$BUILD/combined" && mkdir "$BUILD/combined" && cd "$BUILD/combined" && explain_case "$row"
fi
