#!/bin/sh
# Standard specimens, grown until they break.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

critical() { pum-solve -q -l critical "$CASES/$1.case" | value - response load; }
widest() { awk -F, -v axis="$2" 'NR > 1 && $1 == 0 && $axis ^ 2 > most ^ 2 { most = $axis } END { print most + 0 }' "$1/cracks.csv"; }

ends 'the compact specimen' 0 'broken through' pumpd-grow "$CASES/compact.case" compact
near 'its peak, against the load at which K is critical' "$(summary compact peak_load)" "$(critical compact)" 4
between 'its crack leaves the middle by, mm' "$(widest compact 3)" -0.05 0.05

ends 'the pipe' 0 'cut through to an edge' pumpd-grow "$CASES/pipe.case" pipe
near 'its peak' "$(summary pipe peak_load)" "$(critical pipe)" 4
near 'its crack ends on the outside' "$(column x <pipe/cracks.csv)" 100 0.01

ends 'the Brazilian disc' 0 'broken through' pumpd-grow "$CASES/brazilian.case" disc
near 'its peak, against pi D t strength / 2' "$(summary disc peak_load)" 2.356 10
between 'its crack leaves the loaded diameter by, mm' "$(widest disc 2)" -1 1
between 'and is so long, mm' "$(awk -F, '$1 == 0 { if ($3 > top) top = $3; if ($3 < bottom) bottom = $3 } END { print top - bottom }' disc/cracks.csv)" 90 100

sed 's/^circle.*/polygon 0 -50 50 0 0 50\
arc 0 -50 50 0 0 50/; s/^gauge.*/symmetry 0 -50 0 50/; s/-10000/-5000/' "$CASES/brazilian.case" >half.case
ends 'its half, which still bears a load when it has split' 0 'broken through' pumpd-grow half.case half
figure "its peak over the whole's" "$(calc "$(summary half peak_load) / $(summary disc peak_load)")"
near 'and against pi D t strength / 2' "$(summary half peak_load)" 2.356 10
