#!/bin/sh
# pumpd-grow on small cases.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

small_case >small.case
ends 'a plate is grown until it breaks' 0 'broken through' pumpd-grow small.case 'out dir'
ln -s 'out dir' out
for file in history.csv cracks.csv curve.csv final.nodes.gz crack.png curve.png steps/00001.nodes.gz; do
    holds "it leaves $file" test -s out/$file
done
equal 'the history has reactions and probes' "$(sed 1q out/history.csv)" step,cycle,load,crack,end,x,y,KI,KII,fx0,fy0,fx1,fy1,ux0,uy0
critical=$(pum-solve -q -l critical small.case | value - response load)
between 'growth starts at the first step past the critical load' "$(load_past out 0.0305)" "$critical" "$(calc "$critical + 0.125")"
near 'the crack ends on the far edge' "$(column x <out/cracks.csv)" 0.06 1e-9
equal 'no PD runs far below critical' "$(rows out/steps/00001.nodes.gz windows)" 0

# The largest difference between the numbers of two streams, each against the largest of its column.
stream_gap() {
    for file; do nodes-cat -f text "$file" | sed '/^# command/d; s/ serial=[0-9]*$//' | tr ' =' ,, >"$file.txt"; done
    paste -d '\n' "$1.txt" "$2.txt" | awk -F, 'NR % 2 { n = split($0, one); tables += /^#/; next }
        n != NF { worst = 1 }
        {
            for (i = 1; i <= NF; i++) {
                if ($i !~ /^-?[0-9]/ && $i != one[i]) worst = 1
                if (($i - one[i]) ^ 2 > gap[tables, i]) gap[tables, i] = ($i - one[i]) ^ 2
                if ($i ^ 2 + one[i] ^ 2 > size[tables, i]) size[tables, i] = $i ^ 2 + one[i] ^ 2
            }
        }
        END { for (c in gap) if (gap[c] > worst * size[c]) worst = gap[c] / size[c]; if (NR) print sqrt(worst) }'
}
{ small_case && printf '%s\n' 'hole circle 0.045 0.012 0.004' 'gauge crack=0' 'contact friction=0.3'; } >quiet.case
set -- -s material.strength=10e6 -s load.steps=40
cycle() { pum-solve -q -l next "$@" | bc-extract -q --above 0.9 | pd-run -q | crack-extract -q | enrich-update -q -b; }
mkdir skipped
cycle "$@" quiet.case >first.gz
last=$(enrich-update -q --skip skipped --above 0.9 first.gz)
cycle first.gz | cycle >third.gz
between 'a skipped step is the one that a cycle gives' "$(stream_gap third.gz skipped/00003.nodes.gz)" 0 1e-6
between 'and not the one before' "$(stream_gap third.gz skipped/00002.nodes.gz)" 0.1 1e9
equal 'skipping ends at the step that opens a window' "$(rows "$last" windows) $(cycle "$last" | rows - windows)" '0 1'
echo 'traction 0 0 0 0.02 tx=1 constant=yes' >>quiet.case
equal 'with a constant load no step is skipped' "$(cycle "$@" quiet.case | enrich-update --skip skipped --above 0.9; echo $?)" 0

cp -R 'out dir' before
refuses 'another case is refused' 'another case' pumpd-grow -s material.Gc=9 small.case out
holds 'a finished run is left as it is' sh -c 'pumpd-grow small.case out && diff -r out/ before'
refuses 'a case that cannot run' 'needs Gc' pumpd-grow "$CASES/shear.case" mended
holds 'does not block its folder' pumpd-grow -s material.Gc=1e3 -s load.steps=1 "$CASES/shear.case" mended
mkdir foreign && echo mine >foreign/history.csv
refuses "a folder with someone's results is refused" 'already holds' pumpd-grow small.case foreign

pumpd-grow small.case resumed 2>/dev/null &
while [ ! -f resumed/steps/00005.nodes.gz ] && kill -0 $! 2>/dev/null; do sleep 0.05; done
kill -KILL $! 2>/dev/null
wait
holds 'a killed run continues to the same files' sh -c 'pumpd-grow small.case resumed && diff -r -x ".part.*" resumed before'

{ small_case && echo 'stop 0 0 0.04 1'; } >stop.case
ends 'follow mode ends at the stop box' 0 'stop box' pumpd-grow -s load.mode=follow -s load.steps=99 stop.case follow
near 'its first load is the critical one' "$(column load 1 <follow/curve.csv)" "$critical" 4
near 'its curve has the displacement of the support' "$(column displacement 1 <follow/curve.csv)" "$(calc "$(column load 1 <follow/curve.csv) * 4e-6")" 1e-6
near 'and its reaction' "$(column force 1 <follow/curve.csv)" "$(column fy1 1 <follow/curve.csv)" 1e-6
equal 'a load of the user is not driven past critical' "$(pum-solve -q -l "$(calc "0.9 * $critical")" -s load.mode=follow small.case | bc-extract -q | pd-run -q | crack-extract -q | rows - growth)" 0
awk '$1 == "crack" { $3 = 0.05 - $3; $5 = 0.05 - $5 } 1' stop.case >mirrored.case
pumpd-grow -s load.mode=follow -s load.steps=99 mirrored.case mirrored 2>/dev/null
near 'a mirrored case gives the mirrored path' "$(calc "0.05 - $(column y <mirrored/cracks.csv)")" "$(column y <follow/cracks.csv)" 10 0.002
sed 's/^crack.*/crack 0 0.025 0.03 0.025/; s/4e-6/-4e-6/' small.case >closed.case
ends 'a crack that is pressed shut does not grow' 0 'arrested' pumpd-grow -s load.mode=follow closed.case closed
ends 'a body without cracks has no tip' 0 'no tip is left' pumpd-grow "$CASES/bar.case" bar

{ cycle "$ROOT/test/faults/cracked-at-rest.case" | cycle >at-rest.gz; } 2>/dev/null
equal 'beside constant loads, the history has the load of its solve' "$(value at-rest.gz history load)" 0
