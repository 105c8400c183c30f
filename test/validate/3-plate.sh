#!/bin/sh
# Griffith's load on the square plate.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

ends 'the square plate breaks through' 0 'broken through' pumpd-grow "$CASES/square-plate.case" plate
near 'a crack first grows at load' "$(summary plate first_load)" 0.8544 4

# The load at which a crack has taken the energy of so much growth. load_after FOLDER LENGTH
energy=$(sed -n 's/^material.* Gc=\([^ ]*\).*/\1/p' "$CASES/square-plate.case")
load_after() {
    awk -F, -v energy="$(calc "$2 * $energy")" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "fracture") c = i }
        NR > 1 && $c > energy + 0 { print $3; exit }' "$1/curve.csv"
}
near 'it passes x = 5.5 at' "$(load_after plate 0.5)" 0.8552 4
near 'and x = 9 at' "$(load_after plate 4)" 0.8693 4
printf 'x,y\n-1,5\n11,5\n' >line.csv
between 'largest distance from y = 5, in horizons' "$(calc "$(off_path line.csv plate/cracks.csv) / $(last_horizon plate)")" 0 1

turned 30 <"$CASES/square-plate.case" >turned.case
ends 'turned by 30 degrees, it breaks through' 0 'broken through' pumpd-grow turned.case turned
for length in 0.5 4; do near "it has grown by $length" "$(load_after turned $length)" "$(load_after plate $length)" 2; done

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
equal 'ran PD in each of 50 steps' "$(for state in held/steps/*; do value "$state" path load; done | sort -u | grep -c .)" 50
equal 'and moved no tip' "$(column x <held/cracks.csv)" 0.5
