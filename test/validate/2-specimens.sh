#!/bin/sh
# Loads on many random bodies; whole-body PD on the specimens against the PUM; a half model in dynamics.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

PUMPD_TEST_FIGURES=1 PUMPD_TEST_BODIES=24 "$BUILD/unit-tests" pum-loads >unit.log
equal 'properties of 24 random bodies' $? 0
grep -e '^     .*: [-0-9]' -e 'not in' unit.log

# opening TOOL CASE X LOAD: of a crack along y = 0, from a probe a hair to each side.
opening() {
    { cat "$CASES/$2.case" && printf 'probe %s 0.001\nprobe %s -0.001\n' "$3" "$3"; } | "$1" -q -l "$4" >opened.gz
    calc "$(value opened.gz probes uy 1) - ($(value opened.gz probes uy 2))"
}
near 'compact, mouth opening in PD' "$(opening pd-run compact -12.5 1)" "$(opening pum-solve compact -12.5 1)" 1.2
near "the pipe's crack, in PD" "$(opening pd-run pipe 50.001 0.1)" "$(opening pum-solve pipe 50.001 0.1)" 2.3

# Kalthoff's upper crack, from the whole plate and from its half. The horizon is 2 mm.
upper_path() { pd-run -q "$1" 2>/dev/null | crack-extract -q | nodes-cat --last -f binary | tee "$2" | nodes-cat -t growth | awk -F, 'NR == 1 || $1 == 0'; }
upper_path "$CASES/kalthoff.case" whole.gz >whole.csv
for axis in 'symmetry 0 0 0.1 0' 'fix 0 0 0.1 0 uy=0'; do
    { sed 's/^rectangle 0 -0.1/rectangle 0 0/; /^crack 0 -/d; s/^fix 0 -0.025/fix 0 0/' "$CASES/kalthoff.case" && echo "$axis"; } >half.case
    upper_path half.case half.gz >half.csv
    between "half of Kalthoff's plate on '$axis', m off the whole's path" "$(off_path whole.csv half.csv)" 0 0.0008
    near 'the height of its tip' "$(column y <half.csv)" "$(column y <whole.csv)" 15 0.002
    equal 'it does not tear along its axis' "$(rows half.gz growth)" "$(($(wc -l <half.csv) - 1))"
    near 'it spends half the energy on fracture' "$(calc "2 * $(value half.gz energy fracture)")" "$(value whole.gz energy fracture)" 1.5
    between 'its energy balance, %' "$(imbalance half.gz)" -0.5 0.5
done
