#!/bin/sh
# pum-solve on one core: beside GetFEM's XFEM, and over sizes.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

export OMP_NUM_THREADS=1
if needs 'GetFEM (Debian: python3-getfem, libopenblas0-serial)' /usr/bin/python3 -c 'import getfem'; then
    peer=$(for _ in 1 2 3; do /usr/bin/python3 "$ROOT/test/bench/peers/getfem-xfem.py"; done | sort -n | awk 'NR == 1 { print $1 }')
    own=$(best 7 pum-solve -q "$CASES/mode1.case")
    near 'mode1 Umax' "$(umax best.out)" 8.42220e-8 0.33
    between "times GetFEM's speed ($own s against $peer s)" "$(calc "$peer / $own")" 8 1e9
fi

# Levels 6 and 9 at degree 1 span 25,000 to 1,600,000 unknowns; levels 5 and 8 at degree 3 nearly so.
for pair in 1:6 3:5; do
    : >sizes
    for level in ${pair#*:} $((${pair#*:} + 3)); do
        set -- pum-solve -q -s "pum.degree=${pair%:*}" -s "pum.level=$level" -s pum.refine=0 "$CASES/mode1.case"
        "$BUILD/measure" "$@" 2>&1 >best.out | awk '$1 == "measured" { printf "%s %s ", $2, $3 }' >>sizes
        value best.out response unknowns >>sizes
    done
    figure "degree ${pair%:*}: seconds, bytes, unknowns" "$(paste -sd ';' sizes)"
    between 'exponent of the time' "$(awk 'NR == 1 { t = $1; n = $3 } END { print log($1 / t) / log($3 / n) }' sizes)" 0 1.5
    between 'growth of the memory over that of n log n' "$(awk 'NR == 1 { m = $2; n = $3 } END { print $2 / m / ($3 * log($3) / (n * log(n))) }' sizes)" 0 1
done
