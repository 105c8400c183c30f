#!/bin/sh
# pd-run on whole bodies, windows and clouds.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

small_case | sed 's/steps=8/mode=dynamic time=2.4e-5 steps=6/; s/4e-6/7e-6/' >fast.case
OMP_NUM_THREADS=1 pd-run -q fast.case >one.gz
between 'a running crack loses bonds' "$(rows one.gz bonds)" 500 1e5
between 'the energy balance closes, %' "$(imbalance one.gz)" -1 1
for threads in 2 5; do
    equal "$threads threads give the same bits" "$(OMP_NUM_THREADS=$threads pd-run -q fast.case | tables)" "$(tables one.gz)"
done
equal 'a continued run equals the unbroken one' "$(pd-run -q --until 2e-5 fast.case | nodes-cat | pd-run -q | tables)" "$(tables one.gz)"

sed 's/nu=0.25/nu=0.35 strength=1e7/' fast.case >cohesive.case
OMP_NUM_THREADS=1 pd-run -q cohesive.case >cohesive.gz
between 'a crack runs in the cohesive state model too' "$(rows cohesive.gz bonds)" 500 1e5
equal 'with the same bits when stopped, and continued on 5 threads' \
    "$(OMP_NUM_THREADS=2 pd-run -q --until 2e-5 cohesive.case | OMP_NUM_THREADS=5 pd-run -q | tables)" "$(tables cohesive.gz)"

# Fewer columns and frames.
node_columns() { nodes-cat -l "$1" | awk '$1 == "nodes" { print $3 }' | uniq -c | awk '{ print $1, $2 }'; }
pd-run -q --columns broken,ux --frames 3 fast.case >few.gz
equal '--columns and --frames keep what is asked for' "$(node_columns few.gz)" '3 x,y,ux,broken'
equal 'which is the first, a middle and the last frame of the full run' "$(nodes-cat -t nodes -a few.gz | cksum)" \
    "$(nodes-cat -t nodes -a one.gz | awk -F, -v OFS=, '{ frame += $10 != time; time = $10 }
        NR == 1 || frame == 2 || frame == 4 || frame == 7 { print $1, $2, $3, $7, $10 }' | cksum)"
equal 'and they leave the other tables alone' "$(tables -x nodes few.gz)" "$(tables -x nodes one.gz)"
state=ux,uy,volume,vx,vy
pd-run -q -c $state --until 2e-5 fast.case | pd-run -q -c ux >continued.gz
equal 'a run continues from its state alone' "$(tables continued.gz)" "$(pd-run -q -c ux fast.case | tables)"
pd-run -q -c ux,uy,volume --frames 1 --until 6e-6 fast.case >stopped.gz
equal 'a run that stops early writes its last frame' "$(node_columns stopped.gz)" '1 x,y,ux,uy,volume'
refuses 'but does not continue without velocities' "kept $state: table 'nodes' has no column 'vx'" pd-run stopped.gz
refuses 'crack-extract names a dropped column' "no column 'damage'" crack-extract -m damage few.gz
refuses 'so does compare-umax' "no column 'uy'" compare-umax few.gz
refuses 'and nodes-plot' damage nodes-plot -c damage few.gz
pum-solve -q -l next fast.case | bc-extract -q | pd-run -q -c ux,uy >window.gz
equal 'windows keep the columns that tell their nodes apart' "$(node_columns window.gz)" '1 x,y,ux,uy,collar,window'
refuses 'and their next step misses the velocities' "no column 'vx'" \
    sh -c 'crack-extract window.gz | enrich-update | pum-solve -l next | bc-extract'
refuses 'an unknown column is refused' "unknown column 'damge'.*damage" pd-run -c ux,damge fast.case
refuses 'so is an empty list' 'needs names' pd-run -c '' fast.case
refuses 'and a count of no frames' 'whole number from 1' pd-run --frames 0 fast.case

crack-extract -q one.gz >growth.gz
between 'the tip runs below the Rayleigh speed' "$(nodes-cat -t tracks growth.gz | awk -F, 'NR > 1 && $7 > top { top = $7 } END { print top }')" 500 3080
near 'Algorithm 1 finds the tip within two horizons' "$(crack-extract -q -m damage one.gz | value - tracks x 5)" "$(value growth.gz tracks x 5)" 200 0.002

# Pulled by forces, as PUM could not replay a support that tears off.
small_case | sed 's/steps=8/mode=dynamic time=4.6e-5 steps=23/; 4s/.*/traction 0 0 0.06 0 ty=-2.3e6/; 5s/.*/traction 0 0.05 0.06 0.05 ty=2.3e6/' |
    pd-run -q | crack-extract -q >history.gz
between 'a crack runs under forces' "$(value history.gz tracks length)" 0.008 0.03
replayed() { pum-solve -q "$@" history.gz 2>/dev/null | nodes-cat -f binary -x nodes | compare-umax history.gz - | column l2_difference; }
between 'PUM replays that history, L2 difference' "$(replayed --replay)" 0 0.15
between 'which it misses without the growth' "$(replayed)" 0.2 10

small_case | sed 's/nu=0.25/nu=0.38/' >slow.case
pum-solve -q -l 0.05 slow.case >pum.gz
OMP_NUM_THREADS=1 pd-run -q -l 0.05 slow.case >static.gz
equal 'relaxation too is the same on any number of threads' "$(OMP_NUM_THREADS=3 pd-run -q -l 0.05 slow.case | tables)" "$(tables static.gz)"
holds 'static PD agrees with PUM at nu = 0.38' compare-umax --l2 -t 0.02 static.gz pum.gz
near 'so does its probe' "$(value static.gz probes uy)" "$(value pum.gz probes uy)" 1
ends 'a comparison that fails has status 1' 1 '' sh -c 'compare-umax --l2 -t 1e-6 static.gz pum.gz >&2'

# A jittered cloud, coarser than the lattice.
awk 'BEGIN { print "x,y,volume"; for (k = 0; k < 3000; k++)
    print (k % 60 + 0.5 + 0.2 * sin(k * k)) * 0.001 "," (int(k / 60) + 0.5 + 0.2 * cos(k * k * 3)) * 0.001 ",1e-6" }' >cloud.csv
pd-run -q -l 0.05 -s pd.horizon=0.003 -s material.nu=0.25 -n cloud.csv slow.case >cloud.gz
holds 'a cloud agrees with PUM' sh -c 'pum-solve -l 0.05 -s material.nu=0.25 slow.case | compare-umax --l2 -t 0.03 cloud.gz -'
awk -F, 'NR == 1 || ($1 - 0.03) ^ 2 + ($2 - 0.026) ^ 2 < 0.016 ^ 2' cloud.csv >disc.csv
bc-extract -q -s pd.horizon=0.003 -n disc.csv pum.gz >disc.gz
holds 'bc-extract -n evaluates PUM on the points' compare-umax --l2 -t 1e-9 disc.gz pum.gz
between 'and marks a collar, as a share' "$(nodes-cat -t nodes disc.gz | awk -F, 'NR > 1 { n += $6 } END { print n / (NR - 1) }')" 0.4 0.75

{ cat "$CASES/mode1.case" && echo 'window 0.04 0.01 0.06 0.03'; } | pum-solve -q -s pd.horizon=0.001 >local.gz
between 'in a fixed window PD follows PUM, L2 difference' "$(bc-extract -q local.gz | pd-run -q | compare-umax - local.gz | column l2_difference)" 0 0.02

for crack in '0 0.5 0.4 0.5' '0.3 0.3 0.7 0.7'; do
    printf 'material E=1e9 nu=0.25 Gc=1\nrectangle 0 0 1 1\ncrack %s\ntraction 0 0 1 0 ty=-1\ntraction 0 1 1 1 ty=1\npd horizon=0.04 nodes=vertex align=axes\n' "$crack" >through.case
    half=$(calc "$(pum-solve -q -l critical through.case | value - response load) / 2")
    equal "a crack through nodes ($crack) loses no bond at half its critical load" "$(pd-run -q -l "$half" through.case | rows - bonds)" 0
    equal 'nor in a window' "$(pum-solve -q -l "$half" through.case | bc-extract -q | pd-run -q | rows - bonds)" 0
done
ends 'an overloaded body breaks through' 0 'broken the body through' pd-run -l "$(calc "$half * 3")" through.case
{ small_case && echo 'window 0.02 0.015 0.04 0.035'; } >tight.case
ends 'a crack that reaches a fixed collar is noticed' 0 'warning: a crack reached the collar' sh -c 'pum-solve -l 3 tight.case | bc-extract | pd-run'
