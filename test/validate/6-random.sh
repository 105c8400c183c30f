#!/bin/sh
# Seeded random cases must end with status 0, and with a reason that their results bear out.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# The largest K at the end of a run, over the critical one.
severity() {
    nodes-cat -f binary -x forces "$1/final.nodes.gz" | pum-solve -q -l critical 2>/dev/null | value - response load |
        awk -v load="$(summary "$1" last_load)" '{ worst = $1 > 0 ? load / $1 : 0 } END { print worst + 0 }'
}

is_true() { # FOLDER
    final=$1/final.nodes.gz
    case $(tail -n 1 ends.err) in
    *'broken through'* | *'as good as broken'*) [ "$(calc "($(summary "$1" grown_length) > 0)")" = 1 ] ;;
    *'no tip is left'*) [ "$(rows "$final" tips)" = 0 ] && grep 'does not say that' ends.err ;;
    *'last load step'*) [ "$(value "$final" status step)" -gt "$(sed -n 's/^load.*steps=\([0-9]*\).*/\1/p' "$1.case")" ] ;;
    *'arrested'*) [ "$(calc "($(severity "$1") < 1.04)")" = 1 ] ;;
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
