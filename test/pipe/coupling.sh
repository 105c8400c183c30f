#!/bin/sh
# The two-way coupling: what PD decides, and what it hands back.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# A constant of the law, from pd-run's notes on standard input.
constant() { sed -n "s/.* $1=\([^ ]*\).*/\1/p"; }

# Doubling C and halving beta keeps PD's stiffness and doubles its toughness. The PUM is the same.
set -- -s load.steps=1 -s pd.horizon=0.002 -s pd.law=paper "$CASES/beam.case"
pum-solve -q -l next "$@" | bc-extract -q | pd-run 2>notes >/dev/null
c=$(constant C <notes) beta=$(constant beta <notes)
pumpd-grow -q -s "pd.C=$c" -s "pd.beta=$beta" "$@" once 2>/dev/null
pumpd-grow -q -s "pd.C=$(calc "2 * $c")" -s "pd.beta=$(calc "$beta / 2")" "$@" twice 2>/dev/null
for row in 1 2 3; do
    near "twice PD's toughness, load of row $row" "$(column load $row <twice/curve.csv)" \
        "$(calc "sqrt(2) * $(column load $row <once/curve.csv)")" 4
done

# A notched concrete beam, past its peak. K alone would give 3.03, and a cohesive crack gives 1.116.
beam=$CASES/strength/concrete-50-half.case
{ sed '/^stop/d' "$beam" && echo 'stop -1 0 1 0.039'; } >concrete.case
for extent in body windows; do pumpd-grow -q -s pd.extent=$extent concrete.case $extent 2>/dev/null; done
near 'the peak of a concrete beam, kN' "$(passed_peak body)" 1.116 5
near 'in windows' "$(passed_peak windows)" "$(passed_peak body)" 2

state=body/steps/00001.nodes.gz
# The factor on PD's forces is cut off at 0.5 and 2, where the two solvers no longer agree.
next() { pum-solve -q -l next "$@"; }
between "the PUM stores PD's energy with so many times its forces" "$(next $state | attribute response forces)" 0.6 1.6
between 'without them it takes another load, as a share' \
    "$(calc "$(nodes-cat -f binary -x forces $state | next | value - response load) / $(next $state | value - response load)")" 0 0.7

# Load steps must not pass a peak that lies far below the load at which K is critical.
printf '%s\n' 'material E=3000 nu=0.3 Gc=0.5 strength=10' 'rectangle 0 0 60 120' 'crack 0 60 54 60' \
    'traction 0 0 60 0 ty=-1' 'traction 0 120 60 120 ty=1' 'load mode=follow' >deep.case
pumpd-grow -q deep.case deep 2>/dev/null
sed "s/ty=\\(-*\\)1/ty=\\1$(calc "1.05 * $(passed_peak deep)")/; s/mode=follow/steps=2/" deep.case >overloaded.case
ends 'a deep notch breaks just above its peak in static mode too' 0 'broken through' pumpd-grow overloaded.case overloaded

# The next solve starts from the cells that enrich-update chose.
small_case >small.case
unknowns() { pum-solve -q | value - response unknowns; }
pum-solve -q -s pum.level=5 small.case | nodes-cat -t patches >fine.csv
enrich-update -q small.case | nodes-cat -f text >coarse.txt
awk 'NR == FNR { fine = fine $0 "\n"; next }
    /^# (table|end)/ { inside = /^# table enrichment/; print; if (inside) printf "%s", fine; next }
    !inside' fine.csv coarse.txt >edited.txt
between 'a finer enrichment gives more unknowns, times' "$(calc "$(unknowns <edited.txt) / $(unknowns <coarse.txt)")" 2 100

critical=$(pum-solve -q -l critical small.case | value - response load)
sed "s/4e-6/$(calc "4e-6 * 0.95 * $critical")/; s/steps=8/steps=3/" small.case >safe.case
ends 'just below the critical load, no crack grows' 0 'no crack grew' pumpd-grow safe.case safe
equal 'though PD ran' "$(calc "($(column fracture <safe/curve.csv) > 0)")" 1

# A half on its mirror line, and a constant load beside the scaled one.
pumpd-grow -q -s load.mode=follow -s load.steps=2 "$CASES/half-plate.case" half 2>/dev/null
near 'a crack along a mirror grows at its critical load' "$(column load <half/curve.csv)" \
    "$(sed "s/^crack.*/crack 0 0.5 $(column x <half/cracks.csv) 0.5/" "$CASES/half-plate.case" | pum-solve -q -l critical | value - response load)" 4
{ cat "$ROOT/test/faults/edge-crack.case" && printf 'traction 0 %s 1 %s ty=%s constant=yes\n' 0 0 -100 1 1 100; } >preloaded.case
pumpd-grow -q -s load.mode=follow -s load.steps=1 preloaded.case preloaded 2>/dev/null
near 'a preload takes its part of the critical load' "$(summary preloaded peak_load)" 0.109 4 0.209
ends 'and of the margin' 0 'one would at load 0\.109' sh -c "pum-solve -l next -s load.steps=20 preloaded.case | bc-extract | pd-run |
    crack-extract | enrich-update | enrich-update --verdict >&2"

{ cat "$ROOT/test/faults/edge-crack.case" && echo 'stop 0 0 0.51 1'; } >jolted.case
pumpd-grow -q -s load.steps=2 jolted.case jolted 2>/dev/null
near 'a load step far past the peak does not hide it' "$(summary jolted peak_load)" 0.2094 4

for sample in "$ROOT"/test/samples/v*; do
    cp -R "$sample/run" "${sample##*/}" && cd "${sample##*/}" && mkdir steps || exit 2
    nodes-cat -t curve state.nodes.gz | cut -d, -f1-8 >../before.csv
    ends "an unfinished folder of ${sample##*/} goes on" 0 'broken through' pumpd-grow "$sample/run/case.txt" .
    equal 'and keeps its rows' "$(cut -d, -f1-8 curve.csv | sed 4q)" "$(cat ../before.csv)"
    near 'and its load, once the process zone has formed' "$(awk -F, '$1 == 4 && $3 > top { top = $3 } END { print top }' curve.csv)" "$(column load <../before.csv)" 4
    cd ..
done
