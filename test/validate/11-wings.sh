#!/bin/sh
# Wings from a closed crack in compression, grown by K and by PD.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# The path of the upper tip, and the load at each point of it.
upper_wing() { awk -F, 'NR == 1 || $5 == 1' "$1/history.csv"; }

# turn FILE: the angle in degrees from the crack, which ends at the first point, to the first step.
turn() {
    awk -F, 'NR == 2 { x = $6; y = $7 }
        NR > 2 && ($6 != x || $7 != y) { print (atan2($7 - y, $6 - x) - atan2(y - 50, x - 25)) * 45 / atan2(1, 1); exit }' "$1"
}

# The angle in degrees from the load to the last step.
last_heading() {
    awk -F, 'NR > 1 && ($6 != x || $7 != y) { angle = atan2(x - $6, $7 - y); x = $6; y = $7 }
        END { print angle * 45 / atan2(1, 1) }' "$1"
}

# The least ratio of a step's load to the one before.
least_rise() { awk -F, 'NR > 2 && (!least || $3 / load < least) { least = $3 / load } { load = $3 } END { print least }' "$1"; }

for name in wing45 wing-arrests; do
    set -- -s contact.friction=0.3 "$ROOT/test/faults/$name.case"
    holds "$name grows by K" pumpd-grow -s growth.by=k -s load.steps=16 "$@" $name-k
    upper_wing $name-k >k.csv
    between "$name by K: the wing leaves at" "$(turn k.csv)" 70 71
    between "$name by K: its last angle from the load" "$(last_heading k.csv)" 0 10
    between "$name by K: the load rises at each step" "$(least_rise k.csv)" 1 2

    grows $name-pd "$@"
    horizon=$(last_horizon $name-pd)
    upper_wing $name-pd >pd.csv
    between "$name by PD: its last angle from the load" "$(last_heading pd.csv)" 0 10
    # Further on, in a plate this narrow, the load levels off by K too.
    awk -F, -v last="$(column y <k.csv)" 'NR == 1 || $7 <= last + 0' pd.csv >rising.csv
    between "$name by PD: the load rises at each step" "$(least_rise rising.csv)" 1 2
    between "$name by PD: length of the wings, in horizons" "$(calc "$(summary $name-pd grown_length) / 2 / $horizon")" 3 100
    between "$name by PD: distance from the path by K, in horizons" "$(calc "$(off_path k.csv $name-pd/cracks.csv) / $horizon")" 0 1
    # A wing that is shorter than a horizon is not resolved.
    awk -F, -v first="$(column y 1 <k.csv)" -v horizon="$horizon" 'NR == 1 || $7 > first + horizon' rising.csv >resolved.csv
    between "$name by PD: load off that by K, %" "$(off_path k.csv resolved.csv load)" 0 4
done
