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

for pair in beam:1 inclined-growth:0.5; do
    name=${pair%:*}
    grow "$name" "$CASES/$name.case"
    between "$name, mm off the reference" "$(millimetres "$paths/$name.csv" "$name/history.csv")" 0 "${pair#*:}"
    between 'its load, % off' "$(off_path "$paths/$name.csv" "$name/history.csv" load)" 0 3
    for align in tip axes; do
        grow "$name-$align" -s pd.align=$align "$CASES/$name.case"
        figure "align=$align, mm off" "$(millimetres "$paths/$name.csv" "$name-$align/history.csv")"
    done
done
between 'the beam crack reaches the stop box' "$(column y <beam/cracks.csv)" 0.1778 0.19
between 'both inclined tips reach it' "$(calc "$(column x <inclined-growth/cracks.csv) - $(column x 1 <inclined-growth/cracks.csv)")" 0.078 0.1

grow beam-holes "$CASES/beam-holes.case"
between 'beam with holes, mm off the reference' "$(millimetres "$paths/beam-holes.csv" beam-holes/cracks.csv)" 0 1.5
near 'it ends on the middle hole' "$(calc "sqrt(($(column x <beam-holes/cracks.csv) - 0.1524) ^ 2 + ($(column y <beam-holes/cracks.csv) - 0.12065) ^ 2)")" 0.00635 0.01

horizon=$(nodes-cat -f text beam/final.nodes.gz | sed -n 's/^# table windows horizon=//p')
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
between 'and then curves in, to y' "$(awk -F, '$1 == 0 { y = $3 } END { print y }' offset/cracks.csv)" 0.08 0.088
