#!/bin/sh
# Contact in the PUM: crack faces and one-way supports, against exact solutions.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# extreme FILE TABLE COLUMN SIGN: the largest value of a column, or with the sign -1 its least.
extreme() {
    nodes-cat -t "$2" "$1" | awk -F, -v name="$3" -v sign="$4" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i; next }
        NR == 2 || sign * $c > sign * best { best = $c } END { print best }'
}

# A fault that slides. In an infinite plane, friction leaves 25.38 MPa of the shear on it.
pum-solve "$CASES/fault.case" >fault.nodes 2>fault.err
near 'fault: K_II' "$(value fault.nodes tips KII)" 44.99e6 0.2
near 'fault: K_I, on the scale of K_II' "$(value fault.nodes tips KI)" 0 0.2 44.99e6
near 'fault: T, the stress along it' "$(value fault.nodes tips T)" -88.30e6 0.3
near 'fault: slip at the centre' "$(extreme fault.nodes faces slip 1)" 3.808e-3 0.15
near 'fault: least pressure' "$(extreme fault.nodes faces pressure -1)" 11.698e6 1
holds 'fault: no warning' test "$(grep -c warning fault.err)" = 0
pum-solve -q -l critical "$CASES/fault.case" >critical.nodes
near 'fault: the load at which wings start' "$(value critical.nodes response load)" 0.0385 0.2
grep -v ^contact "$CASES/fault.case" >free.case
ends 'without contact, the warning names the line' 0 "add the line 'contact friction=" pum-solve free.case

# With more friction it sticks, and the stress is the uncracked one, also beside a tip.
{ cat "$CASES/fault.case" && echo 'probe 0.95 0.35'; } >stuck.case
pum-solve -q -s contact.friction=3 stuck.case >stuck.nodes
between 'stuck: largest change of any stress in the field, %' "$(nodes-cat -t field stuck.nodes |
    awk -F, 'NR > 1 { d = sqrt(($5 + 1e8) ^ 2 + $6 ^ 2 + $7 ^ 2); if (d > worst) worst = d } END { print worst / 1e6 }')" 0 0.005
near 'stuck: ux beside a tip' "$(value stuck.nodes probes ux)" "$(calc '-0.95 * 1e8 * 0.9375 / 25e9')" 0.01
refuses 'stuck: no load is critical' 'no load is critical' pum-solve -l critical -s contact.friction=3 stuck.case

# A crack from -1 to 1 across a strip with the bending stress y is closed below y = -1/3.
cat >bent.case <<'END'
material E=1000 nu=0.3
rectangle -120 -20 120 20
crack 0 -1 0 1
traction 120 0 120 20 tx=13.333333
traction 120 -20 120 0 tx=-13.333333
traction -120 0 -120 20 tx=-13.333333
traction -120 -20 -120 0 tx=13.333333
contact
END
sed -e 's/^rectangle -120/rectangle 0/' -e '/^traction -120/d' -e '$a\
symmetry 0 -20 0 20' bent.case >half.case
for name in bent half; do
    pum-solve -q $name.case >bent.nodes
    near "$name: K_I of the open tip" "$(value bent.nodes tips KI)" "$(calc 'sqrt(3.14159265) * (2 / 3) ^ 1.5')" 0.1
    near "$name: K_I of the closed tip, on that scale" "$(value bent.nodes tips KI 1)" 0 0.5 0.9648
    near "$name: closed length" "$(nodes-cat -t faces bent.nodes |
        awk -F, 'NR > 1 && $9 == 0 { print (s + $2) / 2; exit } { s = $2 }')" 0.66667 1.5
done

# An edge crack slides round two kinks. Its tip is closed, so it has no K_I.
sed 's/^crack .*/crack 0 40 10 48 16 58 24 62/' "$ROOT/test/faults/wing45.case" | pum-solve -q -s contact.friction=0.5 >kinked.nodes
near 'kinks: K_I, on the scale of K_II' "$(value kinked.nodes tips KI)" 0 1 "$(calc "0 - $(value kinked.nodes tips KII)")"

# In fatigue under a constant confinement, K at the least load is not in proportion to the greatest.
# The crack is at 30 degrees, and K_II = sqrt(pi) (shear - 0.6 pressure) at both.
cat >cycled.case <<'END'
material E=1e4 nu=0.25 KIc=20
rectangle -60 -60 60 60
crack -0.8660254 -0.5 0.8660254 0.5
traction -60 -60 -60 60 tx=20
traction 60 -60 60 60 tx=-20
traction -60 -60 60 -60 ty=1 constant=yes
traction -60 60 60 60 ty=-1 constant=yes
contact friction=0.6
load mode=fatigue
fatigue C=1e-8 m=3 ratio=0.25
END
sliding_under() { calc "sqrt(3.14159265) * (($1 - 1) * sqrt(3) / 4 - 0.6 * ($1 + 3) / 4)"; }
pum-solve -q -l next cycled.case >cycled.nodes
near 'fatigue: K_II at the maximum' "$(value cycled.nodes levels KII 2)" "$(sliding_under 20)" 0.1
near 'fatigue: K_II at the minimum' "$(value cycled.nodes levels KII 3)" "$(sliding_under 5)" 0.1

# A block on a joint is held by friction alone, until the shear passes 0.5 times the pressure.
cat >joint.case <<'END'
material E=1000 nu=0.3
rectangle 0 0 4 1
crack 0 0.5 4 0.5
fix 0 0 4 0 ux=0 uy=0
traction 0 1 4 1 ty=-1 constant=yes
traction 0 1 4 1 tx=1
contact friction=0.5
END
pum-solve -q -l 0.49 joint.case >joint.nodes
near 'joint: the support takes the shear' "$(value joint.nodes reactions fx)" -1.96 0.01
refuses 'joint: more shear is an error' 'slides, tips or lifts off' pum-solve -l 0.51 joint.case

# Rollers that are pressed act as two-way ones, and cannot hold a pull.
pum-solve -q "$CASES/bend.case" >held.nodes
pum-solve -q -s fix.oneway=yes "$CASES/bend.case" >rollers.nodes
near 'rollers: K_I' "$(value rollers.nodes tips KI)" "$(value held.nodes tips KI)" 0.01
near 'rollers: deflection' "$(value rollers.nodes response displacement)" "$(value held.nodes response displacement)" 0.01
refuses 'rollers: a pull is an error' 'lifts off' pum-solve -l -1 -s fix.oneway=yes "$CASES/bend.case"
sed 's/^fix 50 0 uy=0/fix 50 0 ux=0 oneway=yes/' "$CASES/bend.case" >sideways.case
refuses 'a one-way support along its edge' 'sideways.case:6: .*no side to push from' pum-solve sideways.case

# A second component is not one-way, and gets a warning unless it has a line of its own.
sed 's/^fix 50 0 uy=0/fix 50 0 ux=0.001 uy=0 oneway=yes/' "$CASES/bend.case" >guided.case
ends 'a one-way support with two components' 0 'guided.case:6: .*to uy alone, and ux stays held' pum-solve guided.case
{ sed '6s/ux=0.001//' guided.case && echo 'fix 50 0 ux=0.001'; } | pum-solve >guide.nodes 2>guide.err
holds 'a guide of its own: no warning' test "$(grep -c warning guide.err)" = 0
near 'and the same K_I' "$(value guide.nodes tips KI)" "$(pum-solve -q guided.case 2>/dev/null | value - tips KI)" 0.01

# A beam on a smooth platen, pushed down at its middle, lifts its ends.
cat >platen.case <<'END'
material E=1000 nu=0.3
rectangle -5 0 5 1
fix -5 0 5 0 uy=0 oneway=yes
force 0 1 fy=-1
probe 0 0
probe 5 0
END
pum-solve -q platen.case >platen.nodes
near 'platen: reaction' "$(value platen.nodes reactions fy)" 1 0.001
between 'platen: the ends rise' "$(value platen.nodes probes uy)" 1e-3 1
between 'platen: the middle does not' "$(value platen.nodes probes uy 1)" -1e-6 1e-6

# A bar that is struck at 0.01 takes the stress E v / c. The wave that returns from its free end,
# at time 2, carries it off at twice that speed.
cat >bounce.case <<'END'
material E=1 nu=0 density=1
rectangle 0 0 1 0.25
fix 0 0 0 0.25 ux=0.04 oneway=yes
load mode=dynamic time=4 steps=8
END
pum-solve -q bounce.case >bounce.nodes
near 'bounce: the work is the kinetic energy at twice the speed' "$(value bounce.nodes energy work)" 5e-5 0.4
equal 'bounce: the striker is left behind' "$(value bounce.nodes reactions fx)" 0
between 'bounce: energy imbalance, %' "$(imbalance bounce.nodes)" -0.1 0.1

# In dynamics, a block that has long lain on a platen stays at rest under its weight.
cat >resting.case <<'END'
material E=1000 nu=0.3 density=1
rectangle 0 0 1 1
fix 0 0 1 0 uy=0 oneway=yes
body by=-1 constant=yes
load mode=dynamic time=0.1 steps=2
END
pum-solve -q resting.case >resting.nodes
near 'resting: the platen bears the weight' "$(value resting.nodes reactions fy)" 1 0.001

# The striker of a bend specimen loses touch, where a two-way one would pull.
cp "$ROOT/test/faults/impact-striker.case" .
set -- -s pum.degree=2 -s pum.level=4 impact-striker.case
ends 'striker: a two-way one pulls' 0 'line 7 has pushed, and now pulls' pum-solve "$@"
pum-solve -s fix.oneway=yes "$@" >struck.nodes 2>struck.err
holds 'striker: a one-way one never does' test "$(grep -c 'now pulls' struck.err)" = 0
between 'striker: energy imbalance, %' "$(imbalance struck.nodes)" -0.01 0.01
ends 'dynamics says that faces have no contact' 0 'no contact between crack faces' \
    pum-solve -s contact.friction=0 bounce.case
