#!/bin/sh
# pum-solve on one core, on parts with many holes, many cracks, or a crack of many vertices.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

export OMP_NUM_THREADS=1

# The largest syy of a stream's field, which in the plate with holes is on a rim.
peak_stress() { nodes-cat -t field "$1" | awk -F, 'NR > 1 && $6 > peak { peak = $6 } END { print peak }'; }

pulled_plate() {
    printf '%s\n' 'material E=3.27e9 nu=0.25' 'rectangle 0 0 1 1' 'traction 0 0 1 0 ty=-1e6' 'traction 0 1 1 1 ty=1e6'
}

# wavy_crack VERTICES
wavy_crack() {
    awk -v n="$1" 'BEGIN {
        printf "crack"
        for (k = 0; k < n; k++) printf " %.12g %.12g", 0.2 + 0.6 * k / (n - 1), 0.5 + 0.03 * sin(12 * k / (n - 1))
        print ""
    }'
}

holes=$CASES/holes-100.case
own=$(best 3 pum-solve -q "$holes")
own_bytes=$(peak pum-solve -q "$holes")
mv best.out holes.gz
pum-solve -q -s pum.level=6 "$holes" >finer.gz
near '100 holes: strain energy' "$(value holes.gz response strain)" 200.06 0.1
near '100 holes: peak stress against a finer solve' "$(peak_stress holes.gz)" "$(peak_stress finer.gz)" 1

if needs 'GetFEM and Gmsh (Debian: python3-getfem, python3-gmsh)' /usr/bin/python3 -c 'import getfem, gmsh'; then
    set -- /usr/bin/python3 "$ROOT/test/bench/peers/getfem-holes.py" 6
    peer=$(best 2 "$@")
    peer_bytes=$(peak "$@")
    between "times their speed ($own s against $peer s)" "$(calc "$peer / $own")" 3 1e9
    between "share of their memory ($own_bytes against $peer_bytes bytes)" "$(calc "$own_bytes / $peer_bytes")" 0 0.5
fi

for vertices in 1000 10000; do
    { pulled_plate && wavy_crack $vertices; } >"wavy-$vertices.case"
done
short=$(best 3 pum-solve -q wavy-1000.case)
long=$(best 3 pum-solve -q wavy-10000.case)
between "a crack of 10,000 vertices over one of 1,000 ($long s against $short s)" "$(calc "$long / $short")" 0 15
