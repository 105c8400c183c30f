#!/bin/sh
# Contact, friction and one-way supports in PD.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

cat >shut.case <<'END'
material E=3000 nu=0.35 KIc=35
rectangle 0 0 40 40
crack 12 14 28 26
traction 0 40 40 40 ty=-1
traction 0 0 40 0 ty=1
pd horizon=2
END
ends 'without contact, the warning names the line' 0 "pass through.*contact friction=" pd-run shut.case

# So coarse a horizon makes any crack too compliant: by 18% in the slip of this one when it is open.
for friction in 0 0.4; do
    pum-solve -q -s contact.friction=$friction shut.case >pum.gz
    pd-run -q -s contact.friction=$friction shut.case >pd.gz 2>pd.err
    between "friction $friction: the slip over the PUM's" "$(slip_ratio pd.gz pum.gz)" 1.1 1.25
    holds 'with no warning' test ! -s pd.err
done
between 'and the field, L2 difference' "$(l2_gap pd.gz pum.gz)" 0 0.05

awk 'BEGIN { print "x,y,volume"; for (k = 0; k < 3600; k++)
    print (k % 60 + 0.5 + 0.2 * sin(k * k)) * 2 / 3 "," (int(k / 60) + 0.5 + 0.2 * cos(k * k * 3)) * 2 / 3 "," 4 / 9 }' >cloud.csv
pd-run -q -s contact.friction=0.4 -n cloud.csv shut.case >cloud.gz
near "a cloud slips as the lattice does" "$(most_slip cloud.gz facets)" "$(most_slip pd.gz facets)" 2

pd-run -q -s contact.friction=2 shut.case >stuck.gz 2>stuck.err
grep -v '^crack' shut.case | pd-run -q >uncracked.gz
between 'a stuck crack against none, L2 difference' "$(l2_gap stuck.gz uncracked.gz)" 0 0.015
holds 'with no warning' test ! -s stuck.err
ends 'a compression that bonds cannot bear gets a warning' 0 'compression is near the strength' pd-run -l 30 -s contact.friction=2 shut.case
between 'an open crack feels nothing, L2 difference' \
    "$(pd-run -q -l -1 shut.case >open.gz && pd-run -q -l -1 -s contact.friction=0.4 shut.case | l2_gap - open.gz)" 0 1e-12

{ cat shut.case && echo 'crack 12 26 28 14'; } >crossed.case
ends 'corners that do overlap get a warning' 0 'pass through.*contact misses' pd-run -s contact.friction=0.3 crossed.case

# One crack lies along the mirror, and another meets its own image there.
printf 'material E=3000 nu=0.35 KIc=35\ncontact friction=0.2\npd horizon=2\ncrack 4 0 12 0\ntraction 0 16 32 16 ty=-1\n' >common.case
{ cat common.case && printf 'rectangle 0 0 32 16\nsymmetry 0 0 32 0\ncrack 18 0 26 7\n'; } | pd-run -q >half.gz
{ cat common.case && printf 'rectangle 0 -16 32 16\ntraction 0 -16 32 -16 ty=1\ncrack 26 -7 18 0 26 7\n'; } | pd-run -q >whole.gz
near "a half has half the whole's energy" "$(calc "2 * $(value half.gz energy work)")" "$(value whole.gz energy work)" 0.01

set -- -q -s pd.horizon=0.008 -s load.steps=10 -s contact.friction=0.5 "$CASES/kalthoff.case"
OMP_NUM_THREADS=1 pd-run "$@" >struck.gz 2>struck.err
holds 'Kalthoff: no overlap' test ! -s struck.err
between 'the energy balance closes, %' "$(imbalance struck.gz)" -0.3 0.3
between 'of which friction is a share' "$(calc "$(value struck.gz energy contact) / $(value struck.gz energy work)")" 0.02 0.1
equal 'three threads give the same bits' "$(OMP_NUM_THREADS=3 pd-run "$@" | tables)" "$(tables struck.gz)"
pd-run --until 6.3e-5 "$@" | pd-run -q >continued.gz
between 'a continued run is the unbroken one, L2 difference' "$(l2_gap continued.gz struck.gz)" 0 1e-9
near "and has friction's energy" "$(value continued.gz energy contact)" "$(value struck.gz energy contact)" 1e-6

# A load on the left span lifts the right end off its support.
cat >beam.case <<'END'
material E=3000 nu=0.25 KIc=35
rectangle 0 0 40 8
fix 2 0 ux=0 uy=0 width=2
fix 19 0 21 0 uy=0 oneway=yes
fix 38 0 uy=0 width=2 oneway=yes
force 11 8 fy=-1 width=2
probe 38 0.5
pd horizon=1
END
near "a beam lifts off as in the PUM" "$(pd-run -q beam.case | value - probes uy)" "$(pum-solve -q beam.case | value - probes uy)" 3

struck() { pd-run -q -s pd.horizon=1.6 -s load.steps=2 | bonds_under_striker; }
between 'a two-way striker tears bonds' "$(struck <"$ROOT/test/faults/impact-striker.case")" 5 1e4
equal 'a one-way one tears none' "$(sed '/uy=-/s/$/ oneway=yes/' "$ROOT/test/faults/impact-striker.case" | struck)" 0

set -- -s contact.friction=0.3 -s load.steps=1 "$ROOT/test/faults/wing45.case"
holds 'the coupled loop grows wings' pumpd-grow "$@" wings
grows by-k "$@" -s growth.by=k -s load.steps=4
awk -F, 'NR == 1 || $5 == 1' by-k/history.csv >k.csv
between 'they are so many horizons long' "$(calc "$(summary wings grown_length) / 2 / $(last_horizon wings)")" 2 10
between 'and so many off the path by K' "$(calc "$(off_path k.csv wings/cracks.csv) / $(last_horizon wings)")" 0 0.25
between 'under a load that rises past the critical one' "$(calc "$(summary wings last_load) / $(column load 1 <wings/history.csv)")" 1.1 1.4
ends 'a horizon at which the compression counts' 0 'compression is near the strength' pumpd-grow -s pd.horizon=1.25 "$@" coarse
