#!/bin/sh
# Benchmarks in which cracks compete. Most have no exact answer, and are judged by what must hold
# in any case: see sound.awk.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

benchmarks=$CASES/benchmarks
benchmark() { grows "$1" "$benchmarks/$1.case"; }

# from_point FOLDER X Y: how far the nearest vertex of a crack is.
from_point() {
    awk -F, -v x="$2" -v y="$3" 'NR > 1 { d = sqrt(($2 - x) ^ 2 + ($3 - y) ^ 2); if (NR == 2 || d < least) least = d }
        END { print least }' "$1/cracks.csv"
}

# The column of curve.csv at the largest force. at_peak FOLDER COLUMN
at_peak() {
    row=$(awk -F, 'NR > 1 && $5 > top { top = $5; row = NR - 1 } END { print row }' "$1/curve.csv")
    column "$2" "$row" <"$1/curve.csv"
}

# Nooru-Mohamed's plate. The shear sends the left crack down and the right one up.
benchmark nooru
is_sound nooru
between 'its peak force, N' "$(summary nooru peak_force)" 17000 21000
between 'a crack starts this far from the left notch, mm' "$(from_point nooru 25 100)" 0 5
between 'and from the right one' "$(from_point nooru 175 100)" 0 5
between 'the left one is below the notches at x = 60' "$(crossings nooru x 60 | head -n 1)" 70 100
between 'the right one is above them at x = 140' "$(crossings nooru x 140 | tail -n 1)" 100 130
between 'cracks at mid-width' "$(crossings nooru x 100 | grep -c .)" 1 2

# Schlangen's beam. The near load's pad ends at x = 30.
benchmark schlangen
is_sound schlangen
between 'a crack starts this far from the notch, mm' "$(from_point schlangen 0 80)" 0 5
between 'it is the only one at half the depth, at x' "$(crossing schlangen y 50)" 2.5 50
between 'it comes down beyond the near load, at x' "$(crossing schlangen y 15)" 30 70
between 'it curves by, degrees' "$(calc "$(heading schlangen y 78 60) - $(heading schlangen y 35 15)")" 10 90

benchmark preload
sed '/constant=yes/d' "$benchmarks/preload.case" >unloaded.case
grows unloaded unloaded.case
is_sound preload
near 'with the 4 kN that are constant, it bears' "$(calc "$(passed_peak preload) + 4")" 5.6 5
near 'and against the beam without them' "$(calc "$(passed_peak preload) + 4")" "$(passed_peak unloaded)" 1
between 'its crack first grows at no negative load' "$(summary preload first_load)" 0 "$(summary preload peak_load)"

benchmark three-holes
is_sound three-holes
equal 'it is broken through' "$(summary three-holes outcome)" 4
for x in 1 22 39 59; do between "cracks in its ligament at x = $x" "$(crossings three-holes x $x | grep -c .)" 1 2; done

# The Koyna dam. Its peak of about 10 m is not from a source that could be checked.
# Past the peak, each step takes a minute.
grows dam -s load.steps=11 "$benchmarks/dam.case"
figure dam "$(soundness dam)"
near 'its peak overflow, m' "$(passed_peak dam)" 10 20
between 'its crack first grows at no negative load' "$(summary dam first_load)" 0 "$(summary dam peak_load)"
between 'it dips towards the other face, degrees' \
    "$(calc "atan2($(crossings dam x 8 | tail -n 1) - 66.5, 8 - 1.93) * 45 / atan2(1, 1)")" -60 -5

# Miehe's square.
benchmark shear
figure shear "$(soundness shear)"
near 'its peak force, N' "$(summary shear peak_force)" 500 10
between 'its crack heads for the lower right, at x' "$(crossing shear y 0.2)" 0.55 1
between 'at this angle from straight down, degrees' "$(heading shear y 0.49 0.2)" 10 60

benchmark rock-flaw
figure rock-flaw "$(soundness rock-flaw)"
holds 'it ends as broken, arrested or spent' grep -E '^(4|6|12),' rock-flaw/summary.csv
between 'its upper wing has turned to the load, degrees' "$(heading rock-flaw y 12 20)" -10 10
between 'and its lower one' "$(heading rock-flaw y -12 -20)" -10 10
between 'they grow as the load rises: its peak over that of the first growth' \
    "$(calc "$(summary rock-flaw peak_load) / $(summary rock-flaw first_load)")" 1.2 100
# Further from the axis than twice the flaw's length, the prism feels only the pressure.
nodes-cat -t weakened "$(printf 'rock-flaw/steps/%05d.nodes.gz' "$(at_peak rock-flaw step)")" >weakened.csv
equal 'bonds that the pressure alone has weakened at the peak' \
    "$(awk -F, 'NR > 1 && $1 ^ 2 > 28 ^ 2 { n++ } END { if (NR > 1) print n + 0 }' weakened.csv)" 0

benchmark corner
benchmark corner-turned
near 'the turned corner, peak load' "$(passed_peak corner-turned)" "$(passed_peak corner)" 3

benchmark cantilever
is_sound cantilever
turned 33 <"$benchmarks/cantilever.case" >cantilever-turned.case
grows cantilever-turned cantilever-turned.case
is_sound cantilever-turned
near 'its peak load' "$(passed_peak cantilever-turned)" "$(passed_peak cantilever)" 3

benchmark pulled
is_sound pulled
between 'rows of its tail, from 0.8 to 0.2 of the peak' "$(awk -F, -v peak="$(at_peak pulled force)" '
    past && $5 < 0.8 * peak && $5 > 0.2 * peak { n++ } $5 == peak { past = 1 } END { print n + 0 }' pulled/curve.csv)" 3 1e9

# splits FOLDER: a Brazilian disc cracks near pi D t strength / 2, and not before.
textbook=$(calc "4 * atan2(1, 1) * 100 * 50 * 3 / 2 / 10000")
splits() {
    equal "$1 breaks through" "$(summary "$1" outcome)" 4
    near 'its peak load' "$(summary "$1" peak_load)" "$textbook" 15
    near 'the load of its first crack' "$(summary "$1" first_load)" "$textbook" 15
}
# Past the peak, further cracks run in from the rim beside the loads.
along_diameter() { # FOLDER
    horizon=$(last_horizon "$1")
    for y in -20 0 20; do
        between "its one crack at y = $y, mm off the diameter" "$(crossing "$1" y $y)" "-$horizon" "$horizon"
    done
}

grows disc "$CASES/brazilian.case"
splits disc
along_diameter disc

grows fine-disc -s "pd.horizon=$(calc "$(first_horizon disc) / 2")" "$CASES/brazilian.case"
splits fine-disc
along_diameter fine-disc

sed 's/^circle.*/polygon 0 -50 50 0 0 50\
arc 0 -50 50 0 0 50/; s/^gauge.*/symmetry 0 -50 0 50/; s/-10000/-5000/' "$CASES/brazilian.case" >half.case
grows half-disc half.case
splits half-disc
