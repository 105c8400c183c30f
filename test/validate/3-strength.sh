#!/bin/sh
# Failure loads from E, nu, Gc and the strength, against a cohesive crack with the same softening.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

parts=$CASES/strength

# A beam with no notch leaves PD to choose the place of its crack, and has twice the tolerance.
awk -F, 'NR > 1 && $2 != "" { print $1, $2, /-plain,/ ? 10 : 5 }' "$ROOT/data/peaks.csv" >references
while read -r name reference percent; do
    grows "$name" "$parts/$name.case"
    near "$name, peak load" "$(passed_peak "$name")" "$reference" "$percent"
    is_sound "$name"
    echo "$reference $(passed_peak "$name")" >>peaks
done <references
between 'the mean signed error, %' "$(awk '{ sum += 100 * ($2 / $1 - 1) } END { print sum / NR }' peaks)" -2 2
holds 'pmma-hole ends as broken or spent' grep -E '^(4|12),' pmma-hole/summary.csv

grows winkler "$parts/winkler.case"
between "Winkler's panel, kN" "$(passed_peak winkler)" 6.4 7.9
is_sound winkler
between 'its last load over its peak' "$(calc "$(summary winkler last_load) / $(summary winkler peak_load)")" 0 0.5
between 'its crack leaves the corner at, degrees' "$(heading winkler x 0.245 0.22)" 15 45
between 'and has levelled out to' "$(heading winkler x 0.12 0.06)" -5 10

for name in concrete-50-half vee-90 winkler; do
    grows $name-fine -s "pd.horizon=$(calc "$(first_horizon $name) / 2")" "$parts/$name.case"
    near "$name with half the horizon" "$(passed_peak $name-fine)" "$(passed_peak $name)" 3
done

# The first beam again.
cat >millimetres.case <<'END'
material E=37000 nu=0.2 plane=stress thickness=50 Gc=0.08 strength=3.9
rectangle 0 -87.5 50 87.5
crack 0 0 25 0
force 50 -1 50 1 fx=-1
force 0 -63.5 0 -61.5 fx=0.5
force 0 61.5 0 63.5 fx=0.5
load mode=follow
stop 0 -87.5 42.5 87.5
END
grows millimetres millimetres.case
near 'concrete-50-half on its side, in mm and N' "$(passed_peak millimetres)" "$(calc "1000 * $(passed_peak concrete-50-half)")" 1

sed '/^stop/d' "$parts/concrete-100-fifth.case" >tail.case
grows tail tail.case
is_sound tail
between 'concrete-100-fifth is traced to this share of its peak' "$(calc "$(summary tail last_load) / $(passed_peak tail)")" 0 0.1

# Windows against the whole body. No two runs end at the same point, so their energies are compared
# at the lowest force that both come down to.

last_force() { column force <"$1/curve.csv"; }

# fracture_at FOLDER FORCE: the energy that the cracks have taken when the force last falls to that.
fracture_at() {
    awk -F, -v low="$2" 'NR == 1 { for (i = 1; i <= NF; i++) c[$i] = i; next }
        NR > 2 && force > low + 0 && $c["force"] <= low + 0 {
            found = taken + ($c["fracture"] - taken) * (force - low) / (force - $c["force"])
        }
        { force = $c["force"]; taken = $c["fracture"] } END { print found }' "$1/curve.csv"
}

for path in strength/concrete-100-fifth strength/winkler benchmarks/nooru benchmarks/schlangen; do
    windows=${path#*/}-windows body=${path#*/}-body
    grows "$windows" -s pd.extent=windows "$CASES/$path.case"
    grows "$body" -s pd.extent=body "$CASES/$path.case"
    is_sound "$windows"
    is_sound "$body"
    holds 'they are two computations' test "$(cksum <"$windows/curve.csv")" != "$(cksum <"$body/curve.csv")"
    near "$windows, peak force" "$(summary "$windows" peak_force)" "$(summary "$body" peak_force)" 2

    low=$(awk -v a="$(last_force "$windows")" -v b="$(last_force "$body")" 'BEGIN { print (a + 0 > b + 0 ? a : b) }')
    near "$windows, dissipated energy" "$(fracture_at "$windows" "$low")" "$(fracture_at "$body" "$low")" 5
done
