#!/bin/sh
# Cracks that start where there was none, and dynamic coupling.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# One side goes through first, and the other is then a hinge that bears next to nothing.
ends 'a plate with a hole breaks' 0 'the body is .*broken' pumpd-grow "$CASES/hole.case" hole
peak=$(summary hole peak_load)
printf 'x,y\n-1,0.08\n1,0.08\n' >line.csv
between 'across the load, distance from the middle' "$(off_path line.csv hole/cracks.csv)" 0 0.002
equal 'from both sides' "$(awk -F, 'NR > 1 && !seen[$1]++ { side[$2 > 0.05]++ } END { print side[0], side[1] }' hole/cracks.csv)" '1 1'
sed 's/1e6/1e7/; s/mode=follow/steps=20/' "$CASES/hole.case" >steps.case
ends 'in static mode too' 0 'the body is .*broken' pumpd-grow steps.case steps
near 'at the same load' "$(calc "10 * $(summary steps peak_load)")" "$peak" 2

printf 'material E=3e3 nu=0.3 Gc=0.3 strength=15\nrectangle 0 0 80 30\ntraction 0 0 0 30 tx=-20\ntraction 80 0 80 30 tx=20\nload steps=40\n' >even.case
ends 'an evenly stressed bar breaks' 0 'the body is .*broken' pumpd-grow even.case even
near 'at its strength' "$(calc "20 * $(summary even peak_load)")" 15 5

ends 'an L-shaped panel cracks' 0 'stop box' pumpd-grow "$CASES/l-panel.case" panel
between 'from its inner corner, distance' "$(calc "sqrt(($(column x 1 <panel/cracks.csv) - 0.25) ^ 2 + ($(column y 1 <panel/cracks.csv) - 0.25) ^ 2)")" 0 0.004

sed '/^stop/d; s/^material.*/& strength=15e6/' "$CASES/beam-holes.case" >far-side.case
echo 'stop 0 0 0.508 0.15' >>far-side.case
ends 'with a strength, a crack that has entered a hole goes on' 0 'stop box' pumpd-grow far-side.case far
between 'from its far side, as a new crack' "$(column crack <far/cracks.csv)" 1 3

pd-run -q "$CASES/inclined-dynamic.case" | crack-extract -q | enrich-update -q | nodes-cat --last -f binary >whole.gz
nodes-cat -t cracks whole.gz >whole.csv
ends 'dynamic coupling breaks the plate' 0 'broken through' pumpd-grow "$CASES/inclined-dynamic.case" dynamic
when() { nodes-cat -t tracks "$1" | awk -F, -v reach="$2" 'NR > 1 && $6 > reach { print $3; exit }'; }
for reach in 0.001 0.03; do
    for state in dynamic/steps/*; do
        coupled=$(when "$state" $reach)
        [ -z "$coupled" ] || break
    done
    near "time at which it has grown by $reach" "$coupled" "$(when whole.gz $reach)" 5
done
between 'its path, horizons off whole-body PD' "$(calc "$(off_path whole.csv dynamic/cracks.csv) / 0.001")" 0 2
between 'energy that the updates take out, over Gc times the growth' \
    "$(calc "$(column released <dynamic/curve.csv) / 310 / ($(column x <dynamic/history.csv) - 0.05954) / 2")" 1 2.5
