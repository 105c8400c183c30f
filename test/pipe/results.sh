#!/bin/sh
# What the end of a run says and shows does not mislead.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

grow() { # FOLDER ARGUMENT...
    folder=$1
    shift
    pumpd-grow -q "$@" "$folder" 2>"$folder.log"
    sed -n '/warning/!s/^pumpd-grow: //p' "$folder.log" >"$folder.said"
}
first_words() { sed "1!d; s/[-0-9][-+0-9.e]*/N/g" "$1.said"; }
told() { sed -n "s/.*$2 \([-+0-9.e]*[0-9]\).*/\1/p" "$1.said"; } # FOLDER WORDS: the number after them

grow arms -s growth.by=k -s growth.step=2 -s load.mode=follow -s load.steps=3 "$CASES/double-cantilever.case"
equal 'under a displacement the peak force comes first' "$(first_words arms)" 'the peak force is N, at load N; a part under a fixed force fails there'
near 'and is that of the curve' "$(told arms 'peak force is')" "$(column force 1 <arms/curve.csv)" 0.05
holds 'and no load is called its peak' sh -c '! grep "peak load" arms.said'

# A crack that is wedged open at its mouth needs ever more force.
printf '%s\n' 'material E=3000 nu=0.3 KIc=30' 'rectangle 0 0 60 30' 'symmetry 0 0 0 30' 'crack 0 15 4 15' 'pum degree=2' \
    'body 0 15 0.5 15.5 by=400' 'body 0 14.5 0.5 15 by=-400' 'growth by=k step=1' 'load mode=follow steps=2' >wedge.case
grow wedge wedge.case
equal 'a rising load has no peak' "$(first_words wedge)" 'a crack first grew at load N; no peak was reached; the largest load so far is N; the cracks grew by N'
near 'but a largest load' "$(told wedge 'so far is')" "$(column load <wedge/curve.csv)" 0.05
printf '%s\n' 'material E=3000 nu=0.3 KIc=30' 'rectangle 0 0 20 20' 'crack 10 20 10 16' 'pum degree=2' 'fix 0 0 20 0 ux=0 uy=0' \
    'fix 0 0 0 20 ux=0' 'fix 20 0 20 20 ux=0' 'fix 9 20 ux=-0.1' 'fix 11 20 ux=0.1' 'growth by=k step=1 path=straight' 'load mode=follow steps=2' >pried.case
grow pried pried.case
equal 'nor has a rising force' "$(first_words pried)" 'no peak was reached; the largest force so far is N, at load N'

grow beam "$CASES/strength/concrete-50-half.case"
near 'a load that has fallen has its peak' "$(told beam 'the peak load is')" "$(summary beam peak_load)" 0.05

printf '%s\n' 'material E=70000 nu=0.3' 'rectangle 0 0 400 400' 'crack 99 200 101 200' 'traction 0 0 400 0 ty=-100' 'traction 0 400 400 400 ty=100' \
    'pum degree=2' 'fatigue C=1e-12 m=3' 'load mode=fatigue steps=3' >sheet.case
grow sheet sheet.case
holds 'a small crack gets a second picture, and a large one none' test -f sheet/crack-zoom.png -a ! -f arms/crack-zoom.png
equal "in fatigue, ParaView's time is the cycles" "$(sed -n 's/.*timestep="\([^"]*\)".*/\1/p' sheet/paraview/steps.pvd | tail -n 1)" "$(column life <sheet/curve.csv)"
printf '%s\n' 'load cycles,a' 0,1 5,2 | nodes-plot -x 'load cycles' -c a -o cycles.png
printf '%s\n' life,a 0,1 5,2 | nodes-plot -x life -c a -o life.png
holds 'and so is the axis of its pictures' cmp cycles.png life.png

needs Pillow /usr/bin/python3 -c 'import PIL, numpy' || exit 0
shows() { holds "$1" env PYTHONPATH="$ROOT/test/pipe" /usr/bin/python3 -B -c "from pictures import *; $2"; }

shows 'in which the crack spans half of the view' '
image = load("sheet/crack-zoom.png")[:-60, :900]; grown, view = extent(red(image)), extent(coloured(image))
assert 0.45 < (grown.right - grown.left) / (view.right - view.left) < 0.55'

# alike TEXT ONE OTHER: away from cracks and bonds, the two pictures have the same colours.
alike() {
    shows "$1" "
rows = load('$3').shape[0] - 60; one, other = load('$2')[40:rows], load('$3')[40:rows]
field = coloured(one) & coloured(other) & ~(pink(one) | red(one) | red(other))
assert field.sum() > 50000 and numpy.percentile(abs(one - other).max(axis=2)[field], 80) <= 2 and red(one).sum() > red(other).sum() + 10"
}
nodes-plot -t field -c s1 --peak beam/final.nodes.gz -o again.png beam/steps/00001.nodes.gz
holds "crack.png is the first step's field, taken to the peak" cmp again.png beam/crack.png
nodes-plot -t field -c s1 -r -1e6,3e6 --peak beam/final.nodes.gz -o shown.png beam/steps/00001.nodes.gz
pum-solve -q -l "$(summary beam peak_load)" "$CASES/strength/concrete-50-half.case" | nodes-plot -c s1 -r -1e6,3e6 -o solved.png
alike 'which is the stress at the peak load, under the final crack' shown.png solved.png
nodes-plot -t field -c s1 -o first.png arms/steps/00001.nodes.gz
alike 'by K it is the stress as the crack starts' arms/crack.png first.png

{ cat "$CASES/strength/concrete-50-half.case" && echo 'pressure crack=0 p=1e5 constant=yes'; } >wet.case
grow wet wet.case
pum-solve -q -l "$(summary wet peak_load)" wet.case | nodes-plot -t field -c s1 --peak wet/final.nodes.gz -o again.png
holds 'beside constant loads it is solved for at the peak load' cmp again.png wet/crack.png
