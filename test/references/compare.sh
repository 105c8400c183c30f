#!/bin/sh
# Computes the references of data/peaks.csv and data/paths anew, into build/references, by finite
# elements that share nothing with pumpd's solvers. The shipped ones must agree with them.
#
#   part.py       reads a case              peaks.py      a cohesive crack on the symmetry line
#   mesh.py       meshes it with Gmsh       intensity.py  K by the interaction integral
#   elements.py   quadratic triangles       paths.py      the hoop-stress rule
#
# FINER=2 in the environment halves the elements of the peaks and the steps of the paths.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

PERCENT=0.5 MILLIMETRES=0.2
needs 'Gmsh and SciPy (Debian: python3-gmsh, python3-scipy)' /usr/bin/python3 -c 'import gmsh, scipy' || exit 0
made=$BUILD/references
mkdir -p "$made"

compute() { # PROGRAM CASE...
    program=$1
    shift
    /usr/bin/python3 -B "$ROOT/test/references/$program" --finer "${FINER:-1}" "$@"
}

awk -F, 'NR > 1 && $2 != ""' "$ROOT/data/peaks.csv" >shipped
set --
while IFS=, read -r name _; do set -- "$@" "$CASES/strength/$name.case"; done <shipped
compute peaks.py "$@" >"$made/peaks.csv"

row=0
while IFS=, read -r name exponential linear _; do
    row=$((row + 1))
    near "$name, exponential" "$(column exponential $row <"$made/peaks.csv")" "$exponential" $PERCENT
    near "$name, linear" "$(column linear $row <"$made/peaks.csv")" "$linear" $PERCENT
done <shipped

# A path that ends early would be compared only as far as it goes.
length_of() { awk -F, 'NR > 2 { sum += sqrt(($1 - x) ^ 2 + ($2 - y) ^ 2) } { x = $1; y = $2 } END { print 1000 * sum }' "$1"; }

for shipped in "$ROOT"/data/paths/*.csv; do
    name=$(basename "$shipped" .csv)
    compute paths.py "$CASES/$name.case" >"$made/$name.csv"
    between "$name, mm from the new path" "$(calc "1000 * $(off_path "$made/$name.csv" "$shipped")")" 0 $MILLIMETRES
    between 'its load, % off' "$(off_path "$made/$name.csv" "$shipped" load)" 0 $PERCENT
    holds 'the new path is as long' test "$(calc "($(length_of "$made/$name.csv") + $MILLIMETRES > $(length_of "$shipped"))")" = 1
done
