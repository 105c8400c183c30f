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

# k_gap STREAM FINER: the largest difference in K at any tip, in percent of the root mean square of K.
k_gap() {
    nodes-cat -t tips "$2" >finer.csv
    nodes-cat -t tips "$1" | paste -d, - finer.csv | awk -F, 'NR > 1 {
            gap = ($5 - $13) ^ 2 + ($6 - $14) ^ 2
            if (gap > worst) worst = gap
            sum += $13 ^ 2 + $14 ^ 2
        }
        END { if (sum) print 100 * sqrt(worst * (NR - 1) / sum) }'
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

for count in 50 1000; do
    { pulled_plate && awk -v count=$count -f "$ROOT/test/bench/scattered-cracks.awk"; } >"scattered-$count.case"
done
# shellcheck disable=SC3045 # dash, bash and busybox have it
bytes=$(ulimit -v 2500000 && peak pum-solve -q scattered-1000.case)
between '1,000 scattered cracks: peak bytes, under a ulimit of 2.5 GB' "$bytes" 0 2e9
equal 'each of their tips has a K' "$(rows best.out tips)" 2000

# A given refinement puts fine cells in the place of the cracks' own fields.
pum-solve -q scattered-50.case >scattered.gz 2>warnings.txt
pum-solve -q -s pum.level=5 -s pum.refine=5 scattered-50.case >finer.gz 2>warnings.txt
between '50 such cracks: the worst K against fine cells, %' "$(k_gap scattered.gz finer.gz)" 0 0.2

for vertices in 1000 10000; do
    { pulled_plate && wavy_crack $vertices; } >"wavy-$vertices.case"
done
short=$(best 3 pum-solve -q wavy-1000.case)
long=$(best 3 pum-solve -q wavy-10000.case)
between "a crack of 10,000 vertices over one of 1,000 ($long s against $short s)" "$(calc "$long / $short")" 0 15
