#!/bin/sh
# pumpd-grow and pumpd-sweep on small cases.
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
near 'its first load is the critical one' "$(column load 1 <follow/curve.csv)" "$critical" 1e-6
near 'its curve has the displacement of the support' "$(column displacement 1 <follow/curve.csv)" "$(calc "$critical * 4e-6")" 1e-6
near 'and its reaction' "$(column force 1 <follow/curve.csv)" "$(column fy1 1 <follow/history.csv)" 1e-6
equal 'a load of the user is not driven past critical' "$(pum-solve -q -l "$(calc "0.9 * $critical")" -s load.mode=follow small.case | bc-extract -q | pd-run -q | crack-extract -q | rows - growth)" 0
awk '$1 == "crack" { $3 = 0.05 - $3; $5 = 0.05 - $5 } 1' stop.case >mirrored.case
pumpd-grow -s load.mode=follow -s load.steps=99 mirrored.case mirrored 2>/dev/null
near 'a mirrored case gives the mirrored path' "$(calc "0.05 - $(column y <mirrored/cracks.csv)")" "$(column y <follow/cracks.csv)" 10 0.002
sed 's/^crack.*/crack 0 0.025 0.03 0.025/; s/4e-6/-4e-6/' small.case >closed.case
ends 'a crack that is pressed shut does not grow' 0 'arrested' pumpd-grow -s load.mode=follow closed.case closed
ends 'a body without cracks has no tip' 0 'no tip is left' pumpd-grow "$CASES/bar.case" bar

printf '\357\273\277material.nu;pum.degree\r\n0,1;2\r\n0.7;3\r\n0.3;\r\n' >table.csv
refuses 'a sweep reports its failing row' 'row 2 failed.*nu=0.7' pumpd-sweep -r pum -j 2 small.case table.csv sweep
equal 'and finishes the others' "$(awk -F, 'NR > 1 { sub(/"0,1"/, "0.1"); printf "%s ", $4 }' sweep/sweep.csv)" '0 2 0 '
equal 'with their results' "$(column KI 3 <sweep/sweep.csv)" "$(pum-solve -q -s material.nu=0.3 small.case | value - tips KI)"
pumpd-sweep -r pum --prepare small.case table.csv jobs | xargs -n 1 -P 2 pumpd-sweep --row jobs
equal 'its job list runs under xargs' "$(pumpd-sweep --gather jobs 2>/dev/null)" "$(cat sweep/sweep.csv)"
if needs 'GNU parallel' parallel --version; then
    pumpd-sweep -r pum --prepare small.case table.csv more | HOME=$PWD parallel pumpd-sweep --row more
    equal 'and under GNU parallel' "$(pumpd-sweep --gather more 2>/dev/null)" "$(cat sweep/sweep.csv)"
fi
# shellcheck disable=SC2016 # the point of the test
printf 'material.nu\n$(touch hacked)\n' >odd.csv
refuses 'a cell is never run as a command' 'not a finite number' pumpd-sweep -r pum small.case odd.csv odd
