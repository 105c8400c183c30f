#!/bin/sh
# pum-solve with default settings, against converged finite element values.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

for name in bar mode1 inclined shear; do
    pum-solve -q "$CASES/$name.case" >$name.gz
done
near 'bar Umax' "$(umax bar.gz)" 1.235327e-4 0.02
near 'mode1 Umax' "$(umax mode1.gz)" 8.42220e-8 0.2
near 'mode1 K_I' "$(value mode1.gz tips KI)" 824.885 0.1
near 'mode1 Umax, nu = 0.25' "$(pum-solve -q -s material.nu=0.25 "$CASES/mode1.case" | umax)" 8.929e-8 0.2
near 'inclined Umax' "$(umax inclined.gz)" 6.4983e-5 0.02
for tip in 1 2; do
    near "inclined K_I, tip $tip" "$(value inclined.gz tips KI $tip)" 7.22571e5 0.1
    near "inclined K_II, tip $tip" "$(value inclined.gz tips KII $tip)" 2.25073e5 0.1 7.22571e5
done
near 'shear K_I' "$(value shear.gz tips KI)" 34.042 0.1
near 'shear K_II' "$(value shear.gz tips KII)" 4.5369 0.1 34.042
near 'shear reaction' "$(value shear.gz reactions fx)" -7 1e-6

strip() {
    printf 'material E=2e11 nu=0.3\nrectangle 0 0 1 4\ntraction 0 0 1 0 ty=-1e6\ntraction 0 4 1 4 ty=1e6\ncrack %s\n' "$1" |
        pum-solve -q | value - tips KI
}
near 'edge crack K_I' "$(strip '0 2 0.5 2')" 3.5401e6 0.1
near 'centre crack K_I' "$(strip '0.3 2 0.7 2')" 8.7936e5 0.1
near 'square plate G' "$(pum-solve -q "$CASES/square-plate.case" | value - tips G)" 2.0549 0.5
near 'critical load' "$(pum-solve -q -l critical "$CASES/inclined-growth.case" | value - response load)" 5.428 0.5

{
    printf 'material E=2e11 nu=0.3\nrectangle 0 0 1 1\nfix 0 0 1 0 uy=0\ntraction 0 1 1 1 ty=1e6\n'
    awk 'BEGIN { for (k = 1; k <= 10; k++) print "crack", k / 12, 0.4, k / 12 + 0.04, 0.4 + k / 300 }'
} | pum-solve -q >row.gz
between "a stream's coefficients give the field of ten cracks again" "$(field_error row.gz compare-umax)" 0 1e-9

pum-solve -q -s material.nu=0 -s load.mode=dynamic -s load.time=1e-3 -s load.steps=5 "$CASES/bar.case" >wave.gz
near 'dynamic bar Umax' "$(umax wave.gz)" 1.5771e-4 0.02
between 'its energy balance, %' "$(imbalance wave.gz)" -1 1
equal 'it has a frame per step' "$(nodes-cat -l wave.gz | grep -c '^field')" 5

ends 'closed faces get a warning' 0 'K_I < 0' pum-solve -l -1 "$CASES/mode1.case"
ends 'a cover that is too coarse gets a warning' 0 'too coarse' pum-solve -s pum.level=1 -s pum.degree=1 -s pum.refine=0 "$CASES/shear.case"

# Loads that strain nothing leave only round-off, whose error no refinement would lower.
gripped() { { small_case && printf '%s\n' "$@"; } | pum-solve -q | value - response unknowns; }
equal 'a constant traction on a held edge refines nothing' "$(gripped 'traction 0 0.05 0.06 0.05 ty=1e6 constant=yes')" "$(gripped)"
printf '%s\n' 'material E=70000 nu=0.3' 'rectangle 0 0 60 40' 'crack 28 12 31 28' 'contact' 'pressure crack=0 p=100' >sucked.case
between 'suction in a shut crack, unknowns over those under pressure' \
    "$(calc "$(sed 's/p=100/p=-100/' sucked.case | pum-solve -q | value - response unknowns) / $(pum-solve -q sucked.case | value - response unknowns)")" 0 2
