#!/bin/sh
# Whole-body PD against PUM and against dynamic fracture benchmarks.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# against_pum CASE HORIZON OPTION...: PD's Umax over PUM's, less one, in percent.
against_pum() {
    file=$CASES/$1.case horizon=$2
    shift 2
    calc "100 * ($(pd-run -q -s "pd.horizon=$horizon" "$@" "$file" | umax -) / $(pum-solve -q "$@" "$file" | umax -) - 1)"
}

between 'bar, nu = 0.25, % off PUM' "$(against_pum bar 0.004 -s material.nu=0.25)" -0.2 0.2
limit=1.5
for horizon in 0.004 0.002 0.001; do
    gap=$(against_pum mode1 $horizon -s material.nu=0.25)
    between "mode1, nu = 0.25, horizon $horizon, % off PUM" "$gap" "-$limit" "$limit"
    limit=${gap#-}
done
for plane in strain stress; do
    for nu in 0.1 0.35 0.45; do
        between "bar, plane $plane, nu = $nu, % off PUM" "$(against_pum bar 0.004 -s material.nu=$nu -s material.plane=$plane)" -1 1
        between "mode1, plane $plane, nu = $nu, % off PUM" "$(against_pum mode1 0.002 -s material.nu=$nu -s material.plane=$plane)" -2.2 2.2
    done
done

for pair in 0.00031:2 0.000311:4 0.00062:8; do
    { cat "$CASES/mode1.case" && echo 'window 0.04 0.01 0.06 0.03'; } |
        pum-solve -q -s material.nu=0.25 -s "pd.horizon=${pair%:*}" -s "pd.ratio=${pair#*:}" >local.gz
    between "local square, horizon:ratio $pair, L2 difference" "$(bc-extract -q local.gz | pd-run -q 2>/dev/null | compare-umax - local.gz | column l2_difference)" 0 0.005
done

for influence in constant linear; do
    printf 'material E=3e9 nu=0.3 Gc=300 strength=2e7\nrectangle 0 0 0.04 0.02\ntraction 0 0 0 0.02 tx=-2e7\ntraction 0.04 0 0.04 0.02 tx=2e7\npd law=paper influence=%s\n' $influence >strip.case
    equal "a strip holds at 0.95 of its strength ($influence)" "$(pd-run -q -l 0.95 strip.case | rows - bonds)" 0
    ends 'and breaks at 1.05' 0 'broken the body through' pd-run -l 1.05 strip.case
done

# The cohesive law is calibrated on one crack. Where a whole strip yields at once, it bears less.
sed 's/0\.04/0.012/g; s/0\.02/0.006/g; s/^pd.*/pd horizon=0.00031/' strip.case >cohesive.case
between 'with the cohesive law, the share of its strength that it bears' "$(pd-run -q -l peak cohesive.case | attribute nodes load)" 0.92 1

pd-run -q "$CASES/kalthoff.case" 2>/dev/null | crack-extract -q | nodes-cat --last -f binary >kalthoff.gz
for crack in 0 1; do
    for reach in 0.02 1; do
        angle=$(nodes-cat -t growth kalthoff.gz | awk -F, -v c=$crack -v reach=$reach '$1 == c && !n++ { x0 = $3; y0 = $4 }
            $1 == c && length_ < reach { dx = $3 - x0; dy = c ? y0 - $4 : $4 - y0; length_ = sqrt(dx ^ 2 + dy ^ 2) } END { print atan2(dy, dx) * 45 / atan2(1, 1) }')
        between "Kalthoff, angle of crack $crack over its first $reach m" "$angle" 62 72
    done
done
between 'its energy balance, %' "$(imbalance kalthoff.gz)" -0.15 0.15

pd-run -q "$CASES/branching.case" | crack-extract -q | nodes-cat --last -f binary >branching.gz
nodes-cat -t growth branching.gz >growth.csv
between 'branching, x of the first fork' "$(awk -F, '$1 == 1 && $5 == 0 { print $3; exit }' growth.csv)" 0.06 0.07
between 'the two branches are mirror images, sum of their last y' "$(awk -F, 'NR > 1 { y[$1] = $4 } END { print (y[0] * y[1] < -2.5e-5 ? y[0] + y[1] : 1) }' growth.csv)" -0.001 0.001
between 'its energy balance, %' "$(imbalance branching.gz)" -0.15 0.15
