#!/bin/sh
# Griffith's load on the square plate.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

ends 'the square plate breaks through' 0 'broken through' pumpd-grow "$CASES/square-plate.case" plate
between 'the tip first moves at load' "$(load_past plate 5)" 0.81 0.89
between 'it passes x = 5.5 at' "$(load_past plate 5.5)" 0.83 0.89
between 'and x = 9 at' "$(load_past plate 9)" 0.83 0.92
printf 'x,y\n-1,5\n11,5\n' >line.csv
between 'largest distance from y = 5' "$(off_path line.csv plate/cracks.csv)" 0 0.0625

turned 30 <"$CASES/square-plate.case" >turned.case
ends 'turned by 30 degrees, it breaks through' 0 'broken through' pumpd-grow turned.case turned
for x in 5.5 9; do
    near "it passes $x" "$(awk -F, -v x=$x 'NR > 1 && $6 * sqrt(3) / 2 + $7 / 2 > x { print $3; exit }' turned/history.csv)" "$(load_past plate $x)" 2
done

{ cat "$CASES/square-plate.case" && echo 'stop 0 0 5.5 10'; } >short.case
for plane in strain stress; do
    for nu in 0.1 0.35 0.45; do
        set -- -s material.nu=$nu -s material.plane=$plane
        pumpd-grow -q "$@" short.case $plane$nu 2>/dev/null
        near "plane $plane, nu = $nu: load at x = 5.5" "$(load_past $plane$nu 5.5)" \
            "$(sed 's/^crack.*/crack 0 5 5.5 5/' short.case | pum-solve -q -l critical "$@" | value - response load)" 4
    done
done

nodes-cat -f binary "$CASES/inclined-growth.case" >held.gz
load=$(calc "0.9 * $(pum-solve -q -l critical held.gz | value - response load)")
for _ in $(seq 50); do
    pum-solve -q -l "$load" -s load.mode=static held.gz | bc-extract -q | pd-run -q | crack-extract -q | enrich-update -q -b >next.gz && mv next.gz held.gz
done
equal '50 cycles at 0.9 of the critical load all ran PD' "$(rows held.gz history),$(rows held.gz windows)" 100,2
equal 'and moved no tip' "$(nodes-cat -t cracks held.gz)" "$(enrich-update -q "$CASES/inclined-growth.case" | nodes-cat -t cracks)"
