#!/bin/sh
# No ending may read as safe unless the part is.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

faults=$ROOT/test/faults
grow() { rm -rf run && pumpd-grow -q "$@" run; }

ends 'a safe plate tells its margin' 0 'no crack grew; one would at load 209\.' grow "$faults/safe.case"
near 'and writes it down' "$(summary run first_load)" 209.4 0.2
ends 'so does a compact specimen' 0 'one would at load 16\.5' grow -s load.mode=static -s load.steps=1 "$CASES/compact.case"

ends 'a body that nothing can break says so' 0 'warning: this does not say that the body holds' grow "$faults/half-ligament.case"
sed 's/ strength=[^ ]*//' "$CASES/hole.case" >hole.case
ends 'so does a plate with a hole' 0 'no crack and no strength=' grow hole.case

ends 'a body on one support is not strained' 0 'pumpd-grow: nothing strains the body' grow "$faults/one-support.case"
sed 's/^fix.*/fix 0 0 50 0 ux=0.1 uy=0.1/; s/mode=follow/steps=2/' "$faults/one-support.case" >carried.case
ends 'nor is one that is carried sideways' 0 'pumpd-grow: nothing strains the body' grow carried.case

refuses 'a strength in Pa, in a case in mm' 'same units' grow "$faults/strength-in-pa.case"
sed 's/strength=[^ ]*/strength=15e12/' "$CASES/hole.case" >strong.case
refuses 'a strength beyond all measure, in PD alone' 'same units' pd-run strong.case

refuses 'a case with no Gc' 'growing a crack needs Gc=' grow "$CASES/shear.case"
holds 'hears of no option' sh -c '! grep -e " -l" ends.err'

for name in wing45 wing-arrests; do
    ends "$name.case without contact" 0 'the model cannot decide' grow -s load.steps=2 "$faults/$name.case"
done

ends 'a straight path that is unstable' 0 'straight path of crack 0 is unstable' grow -s load.steps=1 "$faults/dcb-veers.case"
sed '/^growth/d' "$CASES/double-cantilever.case" >ungrooved.case
ends 'so is that of the example, without its grooves' 0 'path=straight' grow -s load.mode=follow -s load.steps=1 ungrooved.case
grow -s load.steps=4 -s growth.path=straight "$faults/dcb-veers.case" 2>notes
holds 'path=straight gets no such warning' sh -c '! grep unstable notes'
between 'and holds the crack on its line' "$(column y <run/cracks.csv)" -1e-12 1e-12
between 'as it grows' "$(summary run grown_length)" 0.3 10
near 'its force is largest as it starts' "$(summary run peak_force)" 74.48 4
grow -s load.mode=static -s load.steps=2 "$faults/dcb-veers.case" 2>notes
holds 'a force that still rises is no peak' sh -c '! grep "peak force is" notes'
ends 'a displacement that rises past the peak force' 0 'the peak force is' \
    grow -s growth.by=k -s growth.step=2 -s load.mode=follow -s load.steps=3 "$CASES/double-cantilever.case"

printf '%s\n' 'material E=3000 nu=0.3 KIc=30' 'rectangle 0 0 10 40' 'crack 5 0 5 34' 'pressure crack=0 p=1' \
    'fix 0 0 10 0 ux=0 uy=0' 'growth by=k path=straight' 'load mode=follow' >split.case
ends 'a post that splits is broken, though both halves stand' 0 'broken through' grow split.case

# With no horizon given, the collar that bc-extract marks must fit the horizon that pd-run takes.
pum-solve -q -l 0.1 "$faults/edge-crack.case" >solved.gz
for spacing in 0.01 0.013; do
    awk -v h=$spacing 'BEGIN { print "x,y,volume"; for (i = 0.5; i < 40; i++) for (j = 0.5; j < 40; j++) print 0.3 + i * h "," 0.3 + j * h "," h * h }' >cloud.csv
    bc-extract -q -n cloud.csv solved.gz >cloud.gz
    horizon=$(pd-run cloud.gz 2>&1 >/dev/null | sed -n 's/^pd-run: horizon \([^,]*\),.*/\1/p')
    equal "a cloud of spacing $spacing has the collar of horizon $horizon" "$(nodes-cat -t nodes cloud.gz | cksum)" \
        "$(bc-extract -q -n cloud.csv -s "pd.horizon=$horizon" solved.gz | nodes-cat -t nodes | cksum)"
done
