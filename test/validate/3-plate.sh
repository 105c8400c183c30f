#!/bin/sh
# Griffith's load on the square plate.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

ends 'the square plate breaks through' 0 'broken through' pumpd-grow "$CASES/square-plate.case" plate
near 'a crack first grows at load' "$(summary plate first_load)" 0.8544 4
near 'it passes x = 5.5 at' "$(load_past plate 5.5)" 0.8552 4
near 'and x = 9 at' "$(load_past plate 9)" 0.8693 4
printf 'x,y\n-1,5\n11,5\n' >line.csv
between 'largest distance from y = 5' "$(off_path line.csv plate/cracks.csv)" 0 0.01

turned 30 <"$CASES/square-plate.case" >turned.case
ends 'turned by 30 degrees, it breaks through' 0 'broken through' pumpd-grow turned.case turned
for x in 5.5 9; do
    near "it passes $x" "$(awk -F, -v x=$x 'NR > 1 && $6 * sqrt(3) / 2 + $7 / 2 > x { print $3; exit }' turned/history.csv)" "$(load_past plate $x)" 2
done

# The largest gap, in percent, between a row's load and the one at which K is critical there.
off_griffith() { # FOLDER KIC
    awk -F, -v toughness="$2" 'NR > 1 { gap = 100 * ($8 / toughness - 1); if (gap ^ 2 > worst ^ 2) worst = gap }
        END { if (NR > 3) print worst }' "$1/history.csv"
}
{ cat "$CASES/square-plate.case" && echo 'stop 0 0 6.5 10'; } >short.case
for plane in strain stress; do
    for nu in 0.1 0.25 0.45; do
        set -- -s material.nu=$nu -s material.plane=$plane -s load.mode=follow short.case
        pumpd-grow -q "$@" $plane$nu 2>/dev/null
        between "plane $plane, nu = $nu: the worst row, % off Griffith" \
            "$(off_griffith $plane$nu "$(pum-solve -q -l critical "$@" | value - tips KI)")" -4 4
    done
done

# Fifty cycles at a safe load: the shipped loop, whose steps are all near it, and a user's own.
nodes-cat -f binary "$CASES/inclined-growth.case" >held.gz
load=$(calc "0.95 * $(pum-solve -q -l critical held.gz | value - response load)")
drawn=$(enrich-update -q held.gz | nodes-cat -t cracks)
for _ in $(seq 50); do
    pum-solve -q -l "$load" held.gz | bc-extract -q | pd-run -q | crack-extract -q | enrich-update -q -b 2>/dev/null >next.gz && mv next.gz held.gz
done
equal "50 cycles of a user's pipe at 0.95 of the critical load all ran PD" "$(rows held.gz history),$(rows held.gz windows)" 100,2
equal 'and moved no tip' "$(nodes-cat -t cracks held.gz)" "$drawn"

{
    sed '/^load/d; s/1000/0.01/' "$ROOT/test/faults/edge-crack.case"
    printf 'traction 0 %s 1 %s ty=%s constant=yes\n' 0 0 -199 1 1 199
    echo 'load steps=50'
} >held.case
ends 'the shipped loop at 0.95 of the critical load' 0 'no crack grew' pumpd-grow held.case held
equal 'ran PD in each of 50 steps' "$(for state in held/steps/*; do rows "$state" windows; done | grep -c 1)" 50
equal 'and moved no tip' "$(column x <held/cracks.csv)" 0.5
