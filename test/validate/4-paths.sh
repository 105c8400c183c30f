#!/bin/sh
# Curved paths against classical fracture mechanics: by K, and by PD at any angle to its lattice.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

paths=$ROOT/data/paths
ANGLES='0 7 20 35'

# by_k NAME MM PERCENT: within so many millimetres of the reference path, and at its load.
by_k() {
    grows "$1-k" -s growth.by=k "$CASES/$1.case"
    between "$1 by K, mm off the reference" "$(calc "1000 * $(off_path "$paths/$1.csv" "$1-k/history.csv")")" 0 "$2"
    between 'its load, % off' "$(off_path "$paths/$1.csv" "$1-k/history.csv" load)" 0 "$3"
}
by_k beam 1 4
by_k inclined-growth 0.25 4
by_k beam-holes 1 5 # near a rim, the load falls steeply

# turned_points DEGREES < CSV: its columns x and y turned about the origin.
turned_points() {
    awk -F, -v OFS=, -v CONVFMT=%.12g -v degrees="$1" '
        BEGIN { c = cos(degrees * atan2(1, 1) / 45); s = sin(degrees * atan2(1, 1) / 45) }
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        NR > 1 { x = $at["x"]; y = $at["y"]; $at["x"] = x * c - y * s; $at["y"] = x * s + y * c } 1'
}

# stays_near TEXT PATH.csv POINTS.csv FOLDER: within one horizon of that run.
stays_near() { between "$1, in horizons" "$(calc "$(off_path "$2" "$3") / $(last_horizon "$4")")" 0 1; }

# grow_turned NAME CASE PATH.csv DEGREES: into NAME-DEGREES, until the crack is as high as the
# path's end. Its cracks and its history, turned back, are in that folder's back-*.csv.
grow_turned() {
    {
        sed '/^stop/d' "$2" | turned "$4"
        echo "stop -1 -1 1 $(turned_points "$4" <"$3" | column y)"
    } >"$1-$4.case"
    grows "$1-$4" "$1-$4.case"
    for table in cracks history; do turned_points "-$4" <"$1-$4/$table.csv" >"$1-$4/back-$table.csv"; done
}

# at_all_angles NAME CASE PATH.csv: the same path and the same peak.
at_all_angles() {
    earlier=''
    for angle in $ANGLES; do
        grow_turned "$@" "$angle"
        run=$1-$angle
        stays_near "$run off the reference" "$3" "$run/back-cracks.csv" "$run"
        between 'and short of its end by' "$(awk -F, -v end="$(column y <"$3")" -v horizon="$(last_horizon "$run")" '
            NR > 1 && $3 > top { top = $3 } END { print (top > end + 0 ? 0 : end - top) / horizon }' "$run/back-cracks.csv")" 0 1
        for other in $earlier; do
            stays_near "$run off $other" "$other/back-cracks.csv" "$run/back-cracks.csv" "$run"
            near 'its peak' "$(passed_peak "$run")" "$(passed_peak "$other")" 3
        done
        earlier="$earlier $run"
    done
}

# A notched plate in tension, with a strength. By symmetry its crack goes straight on.
printf 'x,y\n0,0.03\n0,0.08\n' >straight.csv
at_all_angles plate "$CASES/strength/flaw-30.case" straight.csv

for name in beam beam-holes; do
    at_all_angles $name "$CASES/$name.case" "$paths/$name.csv"
    for angle in $ANGLES; do
        near "$name-$angle, its peak against Griffith's" "$(passed_peak "$name-$angle")" "$(column load 1 <"$paths/$name.csv")" 4
        between 'its worst load on the way, % off' "$(off_path "$paths/$name.csv" "$name-$angle/back-history.csv" load)" 0 4
    done
done
near 'the beam with holes ends on the middle hole' \
    "$(calc "sqrt(($(column x <beam-holes-0/cracks.csv) - 0.1524) ^ 2 + ($(column y <beam-holes-0/cracks.csv) - 0.12065) ^ 2)")" 0.00635 0.01

grows inclined "$CASES/inclined-growth.case"
stays_near 'inclined-growth off the reference' "$paths/inclined-growth.csv" inclined/cracks.csv inclined
between 'its load, % off' "$(off_path "$paths/inclined-growth.csv" inclined/history.csv load)" 0 4
between 'both its tips reach the stop box' "$(calc "$(column x <inclined/cracks.csv) - $(column x 1 <inclined/cracks.csv)")" 0.078 0.1

# varied FOLDER SETTING: the beam keeps its path.
varied() {
    grows "$1" -s "$2" "$CASES/beam.case"
    stays_near "$2 moves the beam's path" beam-0/cracks.csv "$1/cracks.csv" beam-0
}
varied halved "pd.horizon=$(calc "$(first_horizon beam-0) / 2")"
varied finer pum.level=5
varied pmma material.nu=0.35

awk -v CONVFMT=%.12g '$1 == "crack" || $1 == "force" { $2 = 0.508 - $2; $4 = 0.508 - $4 } 1' "$CASES/beam.case" >mirrored.case
grows mirrored mirrored.case
awk -F, -v OFS=, -v CONVFMT=%.12g 'NR > 1 { $2 = 0.508 - $2 } 1' mirrored/cracks.csv >back.csv
stays_near 'a mirror moves it' beam-0/cracks.csv back.csv beam-0

ends 'two offset cracks link up' 0 'broken through' pumpd-grow "$CASES/offset-cracks.case" offset
between 'the lower one first bends away, to y' "$(awk -F, '$1 == 0 && (!low || $3 < low) { low = $3 } END { print low }' offset/cracks.csv)" 0.06 0.071
# Once they overlap, each shields the other, and round-off decides which one goes on.
between 'and then one curves in, to this far from its own end of the plate' "$(awk -F, 'NR > 1 { y[$1] = $3 }
    END { print (y[0] > 0.16 - y[1] ? y[0] : 0.16 - y[1]) }' offset/cracks.csv)" 0.08 0.088
