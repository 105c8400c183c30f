#!/bin/sh
# Failure loads from E, nu, Gc and the strength, and what the coupling adds to them.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

parts=$CASES/strength
# peak_of FOLDER ARGUMENT...: nothing if the load still rose at the end.
peak_of() {
    folder=$1
    shift
    pumpd-grow -q "$@" "$folder" 2>"$folder.log" && ! grep -q 'so far' "$folder.log" && summary "$folder" peak_load
}

sed 1d "$ROOT/data/peaks.csv" >peaks.csv
while IFS=, read -r name exponential linear _; do
    [ -n "$linear" ] || continue
    between "$name, peak load" "$(peak_of "$name" "$parts/$name.case" </dev/null)" "$(calc "0.97 * $exponential")" "$(calc "1.03 * $linear")"
done <peaks.csv
holds 'pmma-hole breaks through' grep 'broken through' pmma-hole.log

between "Winkler's panel, kN" "$(peak_of winkler "$parts/winkler.case")" 6.4 7.9
between 'its last load over its peak' "$(calc "$(summary winkler last_load) / $(summary winkler peak_load)")" 0 0.5
slope() { awk -F, -v from="$1" -v to="$2" 'NR > 1 && $1 == 0 { if ($2 >= from) { x = $2; y = $3 } if ($2 >= to) rise = atan2($3 - y, x - $2) }
    END { print rise * 45 / atan2(1, 1) }' winkler/cracks.csv; }
between 'its crack leaves the corner at, degrees' "$(slope 0.25 0.22)" 15 45
between 'and has levelled out to' "$(slope 0.12 0.05)" -5 10

# Whole bodies take too long at the default horizons, so that comparison has coarser ones.
for pair in concrete-50-half:0.0025 vee-90:0.0015 winkler:0.01; do
    name=${pair%:*} coarse=${pair#*:}
    horizon=$(attribute windows horizon <"$name/steps/00001.nodes.gz") peak=$(summary "$name" peak_load)
    set -- -s "load.steps=$(awk -F, -v peak="$peak" '$3 == peak { print $1 + 5 }' "$name/curve.csv")"
    near "$name with twice the room" "$(peak_of "$name-room" "$@" -s pd.room=20 "$parts/$name.case")" "$peak" 1
    near 'with half the horizon' "$(peak_of "$name-fine" "$@" -s "pd.horizon=$(calc "$horizon / 2")" "$parts/$name.case")" "$peak" 3
    near "at horizon $coarse, against whole-body PD" "$(peak_of "$name-fixed" "$@" -s "pd.horizon=$coarse" "$parts/$name.case")" \
        "$(pd-run -q -l peak -s "pd.horizon=$coarse" "$parts/$name.case" | attribute nodes load)" 3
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
near 'concrete-50-half on its side, in mm and N' "$(peak_of millimetres millimetres.case)" "$(calc "1000 * $(summary concrete-50-half peak_load)")" 1

# The work is the area under the curve, which no part of the loop keeps.
sed '/^stop/d' "$parts/concrete-100-fifth.case" >tail.case
peak=$(peak_of tail tail.case)
between 'concrete-100-fifth is traced to this share of its peak' "$(calc "$(summary tail last_load) / $peak")" 0 0.1
near 'work done at a tenth of the peak, against stored and taken energy' "$(awk -F, -v low="$(calc "$peak / 10")" '
    NR == 1 { for (i = 1; i <= NF; i++) c[$i] = i; next }
    { work += (force + $c["force"]) / 2 * ($c["displacement"] - moved); force = $c["force"]; moved = $c["displacement"] }
    $c["load"] > low { risen = 1 }
    risen && $c["load"] <= low { print work / ($c["strain"] + $c["fracture"]); exit }' tail/curve.csv)" 1 3
