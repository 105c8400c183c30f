#!/bin/sh
# What the loop does for a long crack: it turns the lattice, and sheds the wake.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# By symmetry this crack goes straight on, 7 degrees off a row of the lattice. The horizon is 1.
cat >upright.case <<'END'
material E=1000 nu=0.25 Gc=0.001875 strength=1
rectangle -14 0 14 44
crack 0 0 0 6
fix -14 0 -14 44 ux=0 uy=0
fix 14 0 14 44 ux=0.01 uy=0
pd horizon=1
load mode=follow
END
{ turned 7 <upright.case && echo 'stop -99 -99 99 34'; } >plate.case
for extent in body windows; do grows $extent -s pd.extent=$extent plate.case; done

off_line() { calc "$(crossing "$1" y 32) + 32 * sin(7 / 45 * atan2(1, 1)) / cos(7 / 45 * atan2(1, 1))"; }
between 'on a lattice that cannot turn, it is drawn aside by' "$(off_line body)" 0.7 4
holds 'which gets a warning' grep 'near a row' body/warnings.txt
between 'on one that turns, by' "$(off_line windows)" -0.5 0.5
near 'the peak is the same' "$(summary windows peak_force)" "$(summary body peak_force)" 2

for last in windows/steps/*; do :; done
between 'the notch has grown to y' "$(nodes-cat -t notches "$last" | column y)" 14 34
per_length() { calc "$(column fracture <"$1/curve.csv") / $(summary "$1" grown_length)"; }
near 'and the crack takes as much energy as one that keeps its bonds' "$(per_length windows)" "$(per_length body)" 2
is_sound windows

# Faces that do not touch need no window of their own, nor the coarser horizon that goes with it.
printf '%s\n' 'material E=70000 nu=0.26 plane=stress KIc=400' 'rectangle 0 0 60 40' 'crack 0 20 16 20' \
    'traction 0 0 60 0 ty=-100' 'traction 0 40 60 40 ty=100' 'load mode=follow steps=1' >open.case
grows bare open.case
grows touching -s contact.friction=0.5 open.case
near 'contact changes nothing for an open crack' "$(summary touching peak_load)" "$(summary bare peak_load)" 0.5

printf '%s\n' 'material E=70000 nu=0.3 KIc=400 strength=100' 'rectangle 0 0 60 40' 'fix 0 0 0 40 ux=0 uy=0' \
    'force 60 20 fx=1000' 'load mode=follow' >pulled-pad.case
pum-solve -q -l next pulled-pad.case | bc-extract 2>notes >/dev/null
holds 'a crack that starts under a narrow pad gets a warning' grep 'under the point load of line 4' notes
