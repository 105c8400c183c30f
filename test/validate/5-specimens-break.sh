#!/bin/sh
# Standard specimens, grown until they break.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

critical() { pum-solve -q -l critical "$CASES/$1.case" | value - response load; }
widest() { awk -F, -v axis="$2" 'NR > 1 && $1 == 0 && $axis ^ 2 > most ^ 2 { most = $axis } END { print most + 0 }' "$1/cracks.csv"; }

ends 'the compact specimen' 0 'broken through' pumpd-grow "$CASES/compact.case" compact
near 'its peak, against the load at which K is critical' "$(summary compact peak_load)" "$(critical compact)" 4
between 'its crack leaves the middle by, horizons' "$(calc "$(widest compact 3) / $(last_horizon compact)")" -1 1

ends 'the pipe' 0 'cut through to an edge' pumpd-grow "$CASES/pipe.case" pipe
near 'its peak' "$(summary pipe peak_load)" "$(critical pipe)" 4
near 'its crack ends on the outside' "$(column x <pipe/cracks.csv)" 100 0.01
