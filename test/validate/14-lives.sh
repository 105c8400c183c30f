#!/bin/sh
# Lives and loads by K where two features meet. Each case of test/faults has a second of its kind.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

faults=$ROOT/test/faults
grow() { # FOLDER [OPTION]... CASE
    folder=$1
    shift
    pumpd-grow -q "$@" "$folder" >"$folder.log" 2>&1 || tail -n 3 "$folder.log" >&2
}
life() { grow "$@" && summary "$1" life; }
widest() { awk -F, 'NR > 1 && $3 ^ 2 > top { top = $3 ^ 2 } END { print sqrt(top) }' "$1/cracks.csv"; }

near 'a pin that pulls first' "$(life pull "$faults/pin-pull.case")" 226 0.2
near 'or pushes first' "$(life push "$faults/pin-push.case")" "$(summary pull life)" 0.01
near 'a pin that opens the crack both ways' "$(life both "$faults/pin-both-ways.case")" 198054 0.1
sed 's/^pin.*/pin 0 0 ux=0 uy=0/; s/^fix \(.*\) ux.*/force \1 fy=0.005/' "$faults/pin-both-ways.case" >held.case
near 'a held one likewise' "$(life held held.case)" "$(calc "$(life held-once -s fatigue.ratio=0 held.case) / 2")" 0.1

near 'reversed shear' "$(life shear "$faults/reversed-shear.case")" 1440 0.1
cat >flaw.case <<'END'
material E=30e6 nu=0.3
polygon -4 -4 4 -4 4 4 -4 4
crack -0.2 -0.2 0.2 0.2
pressure -4 4 4 4 p=-9000
pressure -4 -4 4 -4 p=-9000
pressure 4 -4 4 4 p=9000
pressure -4 -4 -4 4 p=9000
fatigue C=4e-10 m=3 unit=1000 ratio=-0.5
growth path=straight
load mode=fatigue
stop -0.3 -0.3 0.3 0.3
END
near 'and in inches, at 45 degrees' "$(life flaw flaw.case)" "$(calc "$(life flaw-once -s fatigue.ratio=0 flaw.case) / 1.5 ^ 3")" 0.1

# With contact, the faces of its cracks never pass through each other.
grow borehole -s growth.step=0.002 "$faults/borehole.case"
grow contact -s growth.step=0.002 -s contact.friction=0 "$faults/borehole.case"
for row in 3 4 5; do
    near "a borehole, load $row" "$(column load $row <borehole/curve.csv)" "$(column load $row <contact/curve.csv)" 0.1
done
holds 'with no warning' sh -c '! grep warning borehole.log'
near 'the first load' "$(summary borehole first_load)" 15.29 0.05

near 'a crack under residual stress' "$(life zigzag "$faults/zigzag.case")" \
    "$(life straight -s growth.path=straight -s growth.step=0.25 "$faults/zigzag.case")" 0.05
between 'runs straight' "$(widest zigzag)" 0 1e-4
cat >clamped.case <<'END'
material E=200e9 nu=0.3
rectangle 0 -0.1 0.1 0.1
crack 0 0 0.01 1e-5
traction 0 0.1 0.1 0.1 ty=200e6
traction 0 -0.1 0.1 -0.1 ty=-200e6
pressure crack=0 p=-180e6 constant=yes
fatigue C=1e-11 m=3 unit=1e6
load mode=fatigue
stop 0 -0.1 0.016 0.1
END
grow clamped clamped.case
between 'so does an edge crack in metres, after a slant of 1e-5' "$(widest clamped)" 0 2e-5

near 'two cracks link up' "$(life whole "$faults/link-whole.case")" 12862 0.1
near 'into one of the size' "$(summary whole critical_size)" 10.25 0.1
near 'a crack links up with its image' "$(life half "$faults/link-half.case")" "$(summary whole life)" 0.1
near 'into the same size' "$(summary half critical_size)" 10.25 0.1
cat >quarter.case <<'END'
material E=70e9 nu=0.3 KIc=18.97367e6 plane=stress
rectangle 0 0 0.05 0.05
symmetry 0 0 0 0.05
symmetry 0 0 0.05 0
traction 0.05 0 0.05 0.05 tx=100e6
crack 0 0.002 0 0.008
load mode=fatigue
fatigue C=1e-10 m=3 unit=1e6 ratio=0.1
END
near 'also along a second mirror, in metres' "$(life quarter quarter.case)" "$(summary whole life)" 0.1
sed 's/^crack -8.*/crack -50 0 -46 0/; s/^crack 2.*/crack -44.5 0 -42 0/; s/=600/=700/' "$faults/link-whole.case" >edge.case
grow edge edge.case
near 'an edge crack that has linked up counts in full' "$(summary edge critical_size)" "$(calc "$(column x <edge/cracks.csv) + 50")" 0.01

near 'a table with knees, against quadrature' "$(life knees "$faults/rate-knees.case")" 498060 0.3
cat >ceramic.case <<'END'
material E=380e9 nu=0.22
rectangle 0 0 0.02 0.04
symmetry 0 0 0.02 0
symmetry 0 0 0 0.04
crack 0 0 0.0001 0
traction 0 0.04 0.02 0.04 ty=150e6
fatigue C=1e-22 m=30 unit=1e6
load mode=fatigue
stop 0 0 0.00012 0.04
END
near 'a ceramic with m = 30, against the integral' "$(life ceramic ceramic.case)" \
    "$(calc '(1e-4 ^ -14 - 1.2e-4 ^ -14) / (14 * 1e-22 * (150 * sqrt(3.14159265)) ^ 30)')" 0.3
near 'a column of rates for each R' "$(life ratios "$faults/rates-by-ratio.case")" 66725 0.1
near "a table shifted by Walker's law" "$(life walker "$faults/rates-walker.case")" 66054 0.1

grow limit "$faults/count-zero.case"
near 'a load with count 0 sets the critical size' "$(summary limit critical_size)" 18.13 0.1

net_stress() { sed -n 's/.*net stress ahead of a tip is then \([^,]*\),.*/\1/p' "$1.log"; }
grow net "$faults/net-section.case"
near 'a net stress beyond yield is told' "$(net_stress net)" 1430 2
cat >tough.case <<'END'
material E=200e9 nu=0.3 KIc=150e6
rectangle -0.01 -0.04 0.01 0.04
crack -0.006 0 0.006 0
traction -0.01 0.04 0.01 0.04 ty=400e6
traction -0.01 -0.04 0.01 -0.04 ty=-400e6
fatigue C=1e-11 m=3 unit=1e6
load mode=fatigue
stop -0.0085 -1 0.0085 1
END
grow tough tough.case
near 'also at a stop box' "$(net_stress tough)" "$(calc '400e6 / 0.15')" 2
holds 'but not below it' sh -c '! grep "net stress" whole.log'

grow unused "$faults/unused-load.case"
holds 'a load that never occurs gets no warning' sh -c '! grep warning unused.log'

# The same random cycles, as a million rows and as their first quarter.
"$MAKE" -s -C "$ROOT" BUILD="$BUILD" "$BUILD/measure"
with "$faults/net-section.case" 'block file=rows.csv' >rows.case
for count in 250000 1000000; do
    awk -v count=$count 'BEGIN { print "from,to"; for (n = 1; n <= count; n++) printf "%.5f,%.5f\n", 0.5 + sin(n) / 2, 0.5 + sin(n * n % 9973) / 2 }' >rows.csv
    "$BUILD/measure" nodes-cat -q -o rows.gz rows.case 2>measured.$count
    figure "seconds and bytes to read $count rows" "$(cut -d' ' -f2,3 measured.$count)"
done
times_more() { calc "$(cut -d' ' -f"$1" measured.1000000) / $(cut -d' ' -f"$1" measured.250000)"; }
between 'four times the rows take so many times as long' "$(times_more 2)" 1 6
between 'and so many times the memory' "$(times_more 3)" 1 4.5
near 'the life under a million rows' "$(life million rows.case)" "$(awk -F, -v life="$(summary net life)" '
    NR > 1 { sum += (($1 - $2) ^ 2) ^ 1.45 } END { print life * 0.9 ^ 2.9 * (NR - 1) / sum }' rows.csv)" 0.05
