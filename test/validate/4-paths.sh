#!/bin/sh
# Curved paths against classical fracture mechanics.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

paths=$ROOT/data/paths
grow() {
    folder=$1
    shift
    holds "$folder ends with status 0" pumpd-grow "$@" "$folder"
}
millimetres() { calc "1000 * $(off_path "$1" "$2")"; }

# follows NAME MM PERCENT: within so many millimetres of the reference path, and at its load.
follows() {
    grow "$1" "$CASES/$1.case"
    between "$1, mm off the reference" "$(millimetres "$paths/$1.csv" "$1/history.csv")" 0 "$2"
    between 'its load, % off' "$(off_path "$paths/$1.csv" "$1/history.csv" load)" 0 "$3"
}
follows beam 1 4
follows inclined-growth 0.25 4
follows beam-holes 1 5 # near a rim, the load falls steeply within a horizon

# steered NAME ALIGN MM: where PD chooses the direction, the path is another.
steered() {
    ends "$1 with align=$2 reaches the stop box" 0 'stop box' pumpd-grow -s "pd.align=$2" "$CASES/$1.case" "$1-$2"
    between 'its load, % off' "$(off_path "$paths/$1.csv" "$1-$2/history.csv" load)" 0 6
    between "$1 with align=$2, mm off the reference" "$(millimetres "$paths/$1.csv" "$1-$2/history.csv")" 0 "$3"
    between 'and off the path that K steers' "$(millimetres "$1/cracks.csv" "$1-$2/history.csv")" 0.2 "$3"
}
steered beam tip 5
steered beam axes 5
steered inclined-growth tip 6
steered inclined-growth axes 2

between 'the beam crack reaches the stop box' "$(column y <beam/cracks.csv)" 0.1778 0.19
between 'both inclined tips reach it' "$(calc "$(column x <inclined-growth/cracks.csv) - $(column x 1 <inclined-growth/cracks.csv)")" 0.078 0.1

near 'the beam with holes ends on the middle hole' "$(calc "sqrt(($(column x <beam-holes/cracks.csv) - 0.1524) ^ 2 + ($(column y <beam-holes/cracks.csv) - 0.12065) ^ 2)")" 0.00635 0.01

horizon=$(attribute windows horizon <beam/steps/00001.nodes.gz)
grow halved -s "pd.horizon=$(calc "$horizon / 2")" "$CASES/beam.case"
between 'half the horizon moves the path by, mm' "$(millimetres beam/cracks.csv halved/cracks.csv)" 0 1
grow finer -s pum.level=5 "$CASES/beam.case"
between 'one more level moves it by, mm' "$(millimetres beam/cracks.csv finer/cracks.csv)" 0 1
awk -v CONVFMT=%.12g '$1 == "crack" || $1 == "force" { $2 = 0.508 - $2; $4 = 0.508 - $4 } 1' "$CASES/beam.case" >mirrored.case
grow mirrored mirrored.case
awk -F, -v OFS=, -v CONVFMT=%.12g 'NR > 1 { $2 = 0.508 - $2 } 1' mirrored/cracks.csv >back.csv
between 'the mirrored path is off by, mm' "$(millimetres beam/cracks.csv back.csv)" 0 0.1
grow pmma -s material.nu=0.35 "$CASES/beam.case"
between 'nu = 0.35, mm off the reference' "$(millimetres "$paths/beam.csv" pmma/history.csv)" 0 1

ends 'two offset cracks link up' 0 'broken through' pumpd-grow "$CASES/offset-cracks.case" offset
between 'the lower one first bends away, to y' "$(awk -F, '$1 == 0 && (!low || $3 < low) { low = $3 } END { print low }' offset/cracks.csv)" 0.06 0.071
# Once they overlap, each shields the other, and round-off decides which one goes on.
between 'and then one curves in, to this far from its own end of the plate' "$(awk -F, 'NR > 1 { y[$1] = $3 }
    END { print (y[0] > 0.16 - y[1] ? y[0] : 0.16 - y[1]) }' offset/cracks.csv)" 0.08 0.088
