#!/bin/sh
# Generated cases that combine features; see test/combined/combined.sh. These are the quick ones, and
# test/validate/13-combined.sh has the rest.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"
# shellcheck source=test/combined/combined.sh
. "$ROOT/test/combined/combined.sh"

# The reader lists its keywords when it meets one that it does not know.
echo 'no-such-keyword' | pum-solve 2>&1 | sed 's/.*(known: \(.*\))$/\1/' | tr '|' '\n' >grammar
holds 'the reader tells its keywords' grep -x material grammar

# Prints the keywords of the grammar that start no line of the file, and then fails.
has_all_keywords() { awk 'NR == FNR { has[$1]; next } !($1 in has) { print; lacks = 1 } END { exit lacks }' "$1" grammar; }

plan 0 $ALL_CASES >all.plan
sed -n 's/^  *//p' "$HERE/features.txt" >feature-lines
holds 'each keyword has a row in keywords.txt' has_all_keywords "$HERE/keywords.txt"
holds 'and a feature that uses it' has_all_keywords feature-lines
holds "each pair of features is in one of the $ALL_CASES cases" tests_all_pairs all.plan
grep -v ' pin .* fatigue-reversed ' all.plan >fewer.plan
ends 'a pair that is taken out is missed' 1 '^pin fatigue-reversed$' tests_all_pairs fewer.plan

# check_some SEED COUNT FEATURES
check_some() {
    plan "$@" >some.plan || record fail "no plan has $3"
    check_cases some.plan
}

# Contact, held pins and whole bodies take seconds a run, so the runs go without them.
plain='default no-contact unmirrored clamp'
check_some 1 14 'solve no-contact'
check_some 2 4 'solve no-contact mirrored'
check_some 3 3 'solve default unmirrored friction'
check_some 4 2 "$plain by-k follow"
check_some 5 2 "$plain by-k fatigue-walker-block"
check_some 6 1 "$plain by-k fatigue-reversed pin"

# The coupled loop: on the whole body, in a window with the PUM outside it, and in dynamics.
check_some 7 1 "$plain by-pd follow traction"
check_some 8 1 "$plain by-pd-in-window static traction"
check_some 9 1 "$plain by-pd dynamic traction"

grep -e ' circle .* mirrored ' -e ' dynamic by-k ' -e ' fatigue-paris by-pd ' all.plan >refused.plan
check_cases refused.plan
