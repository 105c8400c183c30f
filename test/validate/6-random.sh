#!/bin/sh
# Seeded random cases must end with status 0, and with a reason that their results bear out.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# Whether no load makes a tip critical, or only one that is many times the first.
is_arrested() { # FOLDER
    pum-solve -q -l critical "$1/final.nodes.gz" >critical.gz || return 0
    [ "$(calc "($(value critical.gz response load) > 50 * $(summary "$1" first_load))")" = 1 ]
}

is_true() { # FOLDER
    final=$1/final.nodes.gz
    case $(tail -n 1 ends.err) in
    *'broken through'* | *'as good as broken'*) [ "$(calc "($(summary "$1" grown_length) > 0)")" = 1 ] ;;
    *'no tip is left'*) [ "$(rows "$final" tips)" = 0 ] && grep 'does not say that' ends.err ;;
    *'last load step'*) [ "$(value "$final" status step)" -gt "$(sed -n 's/^load.*steps=\([0-9]*\).*/\1/p' "$1.case")" ] ;;
    *'arrested'*) is_arrested "$1" ;;
    *'cannot decide'*) grep 'pass through each other' "$1/warnings.txt" ;;
    *) false ;;
    esac
}

for seed in ${SEEDS:-$(seq 30)}; do
    awk -v seed="$seed" -f "$ROOT/test/validate/random-case.awk" >"$seed.case"
    ends "random case $seed" 0 '^pumpd-grow: .*(step' pumpd-grow "$seed.case" "$seed"
    holds "$(tail -n 1 ends.err)" is_true "$seed"
    rm -r "$seed"
done
