#!/bin/sh
# Fatigue lives, and paths and loads by K.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

paths=$ROOT/data/paths
grow() { # FOLDER ENDING [OPTION]... CASE
    folder=$1 ending=$2
    shift 2
    ends "$folder: $ending" 0 "$ending" pumpd-grow -q "$@" "$folder"
}
in_mm() { calc "1000 * $(off_path "$1" "$2")"; }
from_point() { calc "sqrt(($(column x <"$1/cracks.csv") - $2) ^ 2 + ($(column y <"$1/cracks.csv") - $3) ^ 2)"; }

# The reference lives are by quadrature, with the secant formula for K.
virkler() { # NAME REFERENCE [OPTION]...
    law=$1 reference=$2
    shift 2
    grow "$law" 'stop box' "$@" "$CASES/virkler.case"
    figure 'its life' "$(summary "$law" life)"
    near "Virkler's panel by $law" "$(summary "$law" life)" "$reference" 0.6
    between 'its solves' "$(column step <"$law/curve.csv")" 1 28
    grow "$law-2mm" 'stop box' "$@" -s growth.step=0.002 "$CASES/virkler.case"
    grow "$law-1mm" 'stop box' "$@" -s growth.step=0.001 "$CASES/virkler.case"
    near 'half the step' "$(summary "$law-1mm" life)" "$(summary "$law-2mm" life)" 0.1
    near 'the automatic step' "$(summary "$law" life)" "$(summary "$law-1mm" life)" 0.1
}
virkler paris 241735
virkler forman 212354 -s fatigue.law=forman -s fatigue.C=7.13e-9 -s fatigue.m=2.7 -s fatigue.Kc=71.3

# The measured path is from D. Wagner's thesis (University of Texas at San Antonio, 2018).
grow wagner 'no tip is left' "$CASES/wagner.case"
near 'it ends on the upper hole' "$(from_point wagner 0.018 0.01)" 0.004 0.01
grow wagner-fine 'no tip is left' -s growth.step=0.0002 "$CASES/wagner.case"
between 'steps of 0.2 mm move the path by, mm' "$(in_mm wagner-fine/cracks.csv wagner/cracks.csv)" 0 0.02
near 'and the life' "$(summary wagner life)" "$(summary wagner-fine life)" 0.2
printf 'x,y\n0.01116,0.00175\n0.01408,0.00208\n0.01699,0.00284\n0.01943,0.00433\n' >measured.csv
between 'from the first four measured points, mm' "$(in_mm wagner/cracks.csv measured.csv)" 0 1.2
figure 'from the fifth, at the hole, mm (the aim of 1.2 is missed)' "$(calc "1000 * $(from_point wagner 0.02028 0.00621)")"

# The crack starts so near to the pins that their fit matters, and the test's fit is not known.
sed 's/^pin 0 \(-*\)0.011/force 0 \10.016/' "$CASES/wagner.case" >loose.case
grow loose 'no tip is left' loose.case
between 'on loose pins, from the first four points, mm' "$(in_mm loose/cracks.csv measured.csv)" 0 1.2
between 'and from the fifth' "$(calc "1000 * $(from_point loose 0.02028 0.00621)")" 0 1.2

for name in beam beam-holes inclined-growth; do
    grow $name 'stop box\|no tip is left' -s growth.by=k "$CASES/$name.case"
    between "$name by K, mm off the reference" "$(in_mm "$paths/$name.csv" $name/cracks.csv)" 0 0.12
    between 'and the reference off its chords, mm' "$(in_mm $name/cracks.csv "$paths/$name.csv")" 0 0.2
    between 'its load, % off' "$(off_path "$paths/$name.csv" $name/history.csv load)" 0 0.15
done
near 'the beam with holes ends on the middle one' "$(from_point beam-holes 0.1524 0.12065)" 0.00635 0.01

grow row 'fracture' "$CASES/rivet-row.case"
equal 'its six tips have linked up into two' "$(rows row/final.nodes.gz tips)" 2
figure 'its life' "$(summary row life)"
awk '$1 == "crack" { $2 = -$2; $4 = -$4 } 1' "$CASES/rivet-row.case" >mirrored.case
grow mirrored 'fracture' mirrored.case
near 'the mirrored row' "$(summary mirrored life)" "$(summary row life)" 0.02
awk '{ for (i = 2; i <= NF; i++) if ($i ~ /^-?[0-9]/) $i /= 1000 } 1' "$CASES/rivet-row.case" |
    sed 's/E=72e3/E=72e9/; s/=1.6 KIc=1600/=0.0016 KIc=50.5964e6/; s/ty=-*100/&e6/; s/e-8/e-11/; s/unit=31.6228/unit=1e6/' >metres.case
grow metres 'fracture' metres.case
near 'the row in metres' "$(summary metres life)" "$(summary row life)" 0.02
grow row-fine 'fracture' -s growth.step=0.25 "$CASES/rivet-row.case"
near 'the row in steps of 0.25 mm' "$(summary row life)" "$(summary row-fine life)" 0.2

# Two cracks in line, in inches and psi: a whole plate, and its half turned by 61 degrees.
cat >whole.case <<'END'
material E=10.4e6 nu=0.33 plane=stress KIc=40e3
polygon -3 -3 3 -3 3 3 -3 3
crack -0.9 0 -0.1 0
crack 0.2 0 0.7 0
pressure -3 3 3 3 p=-8000
pressure -3 -3 3 -3 p=-8000
fatigue C=3e-9 m=3 unit=1000
load mode=fatigue
END
{
    sed '/^pressure/d; s/^polygon.*/polygon -3 0 3 0 3 3 -3 3/' whole.case | turned 61
    echo 'crack -3 0 3 0' | turned 61 | sed 's/crack/symmetry/'
    echo 'crack -3 3 3 3' | turned 61 | sed 's/crack\(.*\)/pressure\1 p=-8000/'
} >half.case
grow whole fracture whole.case
grow half fracture half.case
near 'the turned half' "$(summary half life)" "$(summary whole life)" 0.1

for name in beam inclined-growth; do
    grow $name-pd 'stop box' "$CASES/$name.case"
    awk -F, 'NR == 1 || $5 == 1' $name/history.csv >one-tip.csv
    between "$name by PD, % off the load by K" "$(off_path one-tip.csv $name-pd/history.csv load)" 0 4
    figure 'the peak by K and by PD' "$(summary $name peak_load) $(summary $name-pd peak_load)"
done
