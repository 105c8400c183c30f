#!/bin/sh
# The PUM where two features meet: cracks that overlap or end on a mirror, thin boxes, probes on corners.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"
faults=$ROOT/test/faults

# solve NAME LINE...: into NAME.gz, with its remarks in NAME.log.
solve() {
    name=$1
    shift
    printf '%s\n' "$@" | pum-solve -q >"$name.gz" 2>"$name.log"
}
agree() { near "$1" "$(value "$2.gz" "$4" "$5")" "$(value "$3.gz" "$4" "$5")" "$6"; } # TEXT ONE OTHER TABLE COLUMN PERCENT

solve merged "$(cat "$faults/merged-pressure.case")"
near 'the pressure in cracks that overlap counts once' "$(value merged.gz tips KI 1)" 1011 0.1
rock='material E=3e10 nu=0.2
rectangle 0 0 4 4'
solve one "$rock" 'crack 1.7 1.6 2.3 2.4' 'pressure crack=0 p=5e6'
overlapping='crack 1.7 1.6 2.15 2.2
crack 2.3 2.4 2 2
crack 1.76 1.68 1.79 1.72'
solve three "$rock" "$overlapping" 'pressure crack=0 p=2e6' 'pressure crack=0 p=3e6' 'pressure crack=1 p=5e6' 'pressure crack=2 p=5e6'
agree 'so it does in three, while lines for one crack add' three one tips KI 0.01
holds 'equal pressures need no warning' test ! -s three.log
solve unequal "$rock" "$overlapping" 'pressure crack=0 p=1e6' 'pressure crack=2 p=5e6'
agree 'of unequal ones the highest fills all' unequal one tips KI 0.01
holds 'with a warning' grep 'warning: .*:6: this pressure is not used.* line 7' unequal.log

solve half "$(cat "$faults/vee-half.case")"
near 'an oblique crack from a mirror line, K_I' "$(value half.gz tips KI)" 201.2 0.1
solve whole "$(sed '/^symmetry/d; s/^rectangle -50 0/rectangle -50 -50/; s/^crack/crack 10 -10/' "$faults/vee-half.case")" 'traction -50 -50 50 -50 ty=-100'
agree 'and its opening' half whole response gauge0 1
solve half "$rock" 'symmetry 0 0 0 4' 'crack 0.7 2.3 0 2' 'pressure crack=0 p=1e6' 'gauge crack=0'
solve whole 'material E=3e10 nu=0.2' 'rectangle -4 0 4 4' 'crack -0.7 2.3 0 2 0.7 2.3' 'pressure crack=0 p=1e6' 'gauge crack=0'
agree 'a blunter one under pressure, K_II' half whole tips KII 0.3
agree 'and its opening' half whole response gauge0 0.3
solve half "$rock" 'symmetry 0 0 0 4' 'fix 4 0 4 4 ux=0 uy=0' 'fix 0 4 0.5 4 uy=1e-4' 'crack 0 2 1 0' 'gauge crack=0'
solve other "$rock" 'symmetry 0 0 0 4' 'fix 4 0 4 4 ux=0 uy=0' 'fix 0 4 0.5 4 uy=1e-4' 'crack 1 0 0 2' 'gauge crack=0'
agree 'an edge is the mouth, whichever end is typed first' half other response gauge0 0.1

# A layer of body force on the faces is a pressure, but for a share of K that goes as the root of its depth.
solve thin "$(cat "$faults/thin-body.case")"
solve thinner "$(sed 's/0[.]02/0.0002/; s/5000/500000/' "$faults/thin-body.case")"
solve pressed "$(sed '/^body/d' "$faults/thin-body.case")" 'pressure crack=0 p=100'
near 'a body force in a thin box, K_I' "$(value thin.gz tips KI)" 477.4 0.1
near 'and in the limit of no depth' "$(calc "(10 * $(value thinner.gz tips KI) - $(value thin.gz tips KI)) / 9")" "$(value pressed.gz tips KI)" 0.1

# A thin box along an edge is a traction on it.
plate="$rock
crack 0 2 1.5 2.2
fix 0 0 4 0 ux=0 uy=0"
solve strip "$plate" 'body 0.2 3.9999 1.2 4 bx=1e10 by=2e10'
solve edge "$plate" 'traction 0.2 4 1.2 4 tx=1e6 ty=2e6'
agree 'a thin box along an edge, K_I' strip edge tips KI 0.05
agree 'and its energy' strip edge response strain 0.05

# ellipse SIDES: a hole whose stress at its ends would be five times that of the plate.
ellipse() {
    solve ellipse 'material E=1e4 nu=0.3' 'rectangle -40 -40 40 40' 'traction -40 40 40 40 ty=1' 'traction -40 -40 40 -40 ty=-1' 'probe 2 0' \
        "$(awk -v n="$1" 'BEGIN { printf "hole polygon"; for (k = 0; k < n; k++) printf " %.9f %.9f", 2 * cos(8 * atan2(1, 1) * k / n), sin(8 * atan2(1, 1) * k / n) }')"
}
ellipse 12
holds 'a probe on the corner of a faceted hole' grep 'warning: the probe at (2, 0) is on a re-entrant corner.*no limit' ellipse.log
ellipse 200
holds 'gets no warning on a finely drawn one' test ! -s ellipse.log
near 'where its stress is right' "$(value ellipse.gz probes syy)" 5 5
solve notch 'material E=3e9 nu=0.35' 'polygon 0 0.01 0.004 0 0.05 0 0.05 0.04 0 0.04' 'symmetry 0 0.01 0 0.04' 'traction 0.05 0 0.05 0.04 tx=1e6' \
    'crack 0.05 0.02 0.04 0.02 0.035 0.025' 'probe 0 0.01' 'probe 0.004 0' 'probe 0.04 0.02' 'probe 0.035 0.025' 'probe 0 0.04'
equal 'a notch on a mirror, a kink and a tip, but no convex corner' "$(sed -n 's/.*the probe at \(([^)]*)\).*/\1/p' notch.log | paste -sd' ' -)" \
    '(0, 0.01) (0.04, 0.02) (0.035, 0.025)'
