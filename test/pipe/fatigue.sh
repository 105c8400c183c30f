#!/bin/sh
# Growth by K and fatigue, mostly on a quarter of Virkler's panel.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

cat >quarter.case <<'END'
material E=72e9 nu=0.33 plane=stress
rectangle 0 0 0.0762 0.2794
symmetry 0 0 0.0762 0
symmetry 0 0 0 0.2794
crack 0 0 0.009 0
traction 0 0.2794 0.0762 0.2794 ty=60.35e6
fatigue C=8.586e-11 m=2.9 unit=1e6 ratio=0.2
load mode=fatigue
stop 0 0 0.0498 0.2794
END
sed 's/^stop .*/stop 0 0 0.011 0.2794/' quarter.case >short.case

# loop [OPTION]... FILE: the short pipe until the run ends, with no pictures. It leaves state.gz and loop.log.
loop() {
    nodes-cat -f binary -o state.gz "$@" 2>loop.log || return
    for _ in $(seq 100); do
        { pum-solve -q -l next state.gz | crack-advance -q | enrich-update -q -o state.gz; } 2>>loop.log || return
        [ "$(value state.gz status outcome)" = 0 ] || return 0
    done
    return 1
}
life() { loop "$@" && value state.gz summary life; }
step() { pum-solve -q -l next "$@" | crack-advance -q | enrich-update -q; }

ends 'the quarter panel reaches its stop box' 0 'grew by 0.0408 in 24[0-9]* cycles' pumpd-grow quarter.case quarter
near 'its life' "$(summary quarter life)" 241735 0.5
between 'in so many solves' "$(column step <quarter/curve.csv)" 15 28
near 'it lands on the box' "$(column x <quarter/cracks.csv)" 0.0498 1e-7
for table in history curve intensity; do
    equal "life trails $table.csv" "$(awk -F, 'NR == 1 { name = $NF } END { print name, $NF }' quarter/$table.csv)" "life $(summary quarter life)"
done
equal 'summary.csv has no critical size' "$(head -n 1 quarter/summary.csv | cut -d, -f6-) $(summary quarter critical_size)" 'life,critical_size 0'
holds 'it draws the length and K' test -s quarter/life.png -a -s quarter/intensity.png
near 'K at the end, by the secant formula' "$(column KI <quarter/intensity.csv)" \
    "$(calc '60.35e6 * sqrt(3.14159 * 0.0498 / cos(3.14159 * 0.0498 / 0.1524))')" 0.4

short=$(life short.case)
printf 'DK;Rate\n5;%s\n20;%s\n' "$(calc '8.586e-11 * 5 ^ 2.9')" "$(calc '8.586e-11 * 20 ^ 2.9')" >rates.csv
sed 's/C=.* m=2.9/file=rates.csv/' short.case >table.case
near 'a table of the same rates' "$(life table.case)" "$short" 1e-6
holds 'gets no warning' test ! -s loop.log
printf 'maximum,minimum,count\n1,0.2,1\n0.8,0.4,3\n' >block.csv
with short.case 'block file=block.csv' >block.case
near 'a block sums its amplitudes' "$(life block.case)" "$(calc "$short * 4 / (1 + 3 * 0.5 ^ 2.9)")" 1e-6
walker=$(life -s fatigue.law=walker -s fatigue.gamma=0.6 short.case)
near "Walker's law" "$walker" "$(calc "$short * 0.8 ^ (0.4 * 2.9)")" 1e-6
with short.case 'traction 0 0.2794 0.0762 0.2794 ty=12.07e6 constant=yes' | sed 's/60.35e6/48.28e6/; s/ratio=0.2/law=walker gamma=0.6/' >mean.case
near 'a constant load is a mean stress' "$(life mean.case)" "$walker" 1e-4

loop -s material.KIc=12e6 quarter.case
ends 'fracture names the critical size' 0 'critical crack size is a = 0.0122' sh -c 'enrich-update --verdict state.gz >&2'
near 'and so does the summary' "$(value state.gz summary critical_size)" "$(value state.gz cracks x)" 1e-6
near 'K is then at the toughness' "$(value state.gz intensity Kmax)" 12e6 0.05
loop -s fatigue.threshold=8.3 quarter.case
equal 'below the threshold nothing grows' "$(value state.gz summary outcome) $(value state.gz summary grown_length)" '9 0'

sed '/^stop/d; s/0.009 0/0.074 0/' quarter.case >through.case
ends 'a crack along the mirror parts the body' 0 'broken through' pumpd-grow through.case through

# A wedge holds a strip's end open, so K falls as the crack grows.
cat >wedge.case <<'END'
material E=200e3 nu=0.3 KIc=900
rectangle 0 0 100 10
symmetry 0 0 100 0
crack 0 0 30 0
fix 0 0 0 10 uy=0.27
growth by=k
load steps=2
END
loop wedge.case
near 'a stable crack stops where it bears the last load' "$(value state.gz history KI)" 900 0.1
equal 'which is 1' "$(value state.gz summary outcome) $(value state.gz history load)" '1 1'
between 'after growing by' "$(value state.gz summary grown_length)" 2 30
with wedge.case 'fatigue C=1e-12 m=3 threshold=950' | sed 's/steps=2/mode=fatigue/; s/ KIc=900//' >arrest.case
loop arrest.case
near 'a fatigue crack stops at the threshold' "$(value state.gz intensity dK)" 950 0.1

{ small_case | grep -v '^load' && echo 'load mode=follow' && echo 'growth by=k'; } >plate.case
with plate.case 'path 0.03 0.026 0.033 0.026 0.036 0.0265' >path.case
loop path.case
equal 'a tip follows its path to the end' "$(value state.gz summary outcome) $(nodes-cat -t cracks state.gz | tail -n 1)" '10 0,0.036,0.0265'
sed 's/^crack .*/& 0.033 0.026 0.036 0.0265/' plate.case | pum-solve -q -o whole.gz
near 'with the K of that crack at load 1' "$(value state.gz intensity KI)" "$(value whole.gz tips KI)" 0.05
step -s growth.path=straight plate.case >straight.gz
near 'path=straight keeps the slope' "$(calc "($(value straight.gz cracks y) - 0.026) / ($(value straight.gz cracks x) - 0.03)")" "$(calc '1 / 15')" 1e-6
step plate.case | crack-advance -q >/dev/null 2>stale.log
holds 'an old solve is refused' grep -q 'pum-solve first' stale.log
step short.case | pum-solve -q -l next | crack-advance -q >once.gz
equal 'a second pass counts no cycle twice' "$(crack-advance -q once.gz | tables)" "$(tables once.gz)"

ends 'a short crack gets a warning' 0 'not long against' step -s material.strength=5e6 plate.case
ends 'so does a rate below an atom' 0 'less than an atom.*units' step -s fatigue.C=8.586e-14 short.case
ends 'a rate in the wrong unit' 0 'first cycle.*units' step -s fatigue.unit=1 short.case
ends 'a threshold in the wrong unit' 0 'far below threshold' step -s fatigue.threshold=3e6 short.case
ends 'a life under one cycle' 0 'under one cycle.*units' step -s material.KIc=30 short.case
ends 'a dK beyond the table' 0 'above the table' step -s fatigue.unit=1e5 table.case
ends 'and a Kc that is not used' 0 'Kc= is not used' step -s fatigue.Kc=70 short.case

bad() { # TEXT PATTERN SED-SCRIPT
    sed "$3" short.case >bad.case
    refuses "$1" "$2" pumpd-grow bad.case bad
}
bad 'no m' 'bad.case:7: .*C= and m=' 's/ m=2.9//'
bad 'C and m swapped' 'bad.case:7: m=.* no exponent' 's/C=.* m=2.9/C=2.9 m=8.586e-11/'
bad 'a rate that overflows' 'gives a rate of' 's/m=2.9 unit=1e6/m=50/'
bad 'a missing table' 'bad.case:7: .*none.csv' 's/C=.* m=2.9/file=none.csv/'
printf 'dK,rate\n5,1e-8\n4,1e-7\n' >falling.csv
bad 'a falling dK' 'bad.case:7: falling.csv, row 2' 's/C=.* m=2.9/file=falling.csv/'
bad 'a maximum below its minimum' 'bad.case:9: block, row 1' 's/^stop.*/block 0.2 1 5/'
bad 'a path from no tip' 'bad.case:9: .*tip' 's/^stop.*/path 0.02 0 0.03 0/'
bad 'growth by K in dynamics' 'bad.case:9: .*inertia' 's/^stop.*/growth by=k/; s/=fatigue/=dynamic time=1/; s/nu=/density=1 &/'
