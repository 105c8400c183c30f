#!/bin/sh
# Standard specimens and each kind of load in pum-solve, against handbooks and exact solutions.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# solve NAME LINE...: a case of these lines, into NAME.gz.
solve() {
    name=$1
    shift
    printf '%s\n' "$@" >"$name.case"
    pum-solve -q "$name.case" >"$name.gz"
}

for name in compact bend half-plate pipe centre-crack double-cantilever brazilian semicircular-bend lug; do
    pum-solve -q "$CASES/$name.case" >$name.gz 2>>warnings
done
holds 'no example gets a warning' test ! -s warnings

# ASTM E399's formula is good to 0.5%. A short crack lies so near to the holes that the width of the
# contact matters: there the formula fits a loose pin, and a cosine over half the rim gives more.
e399() { calc "1000 / 25 / sqrt(50) * (2 + $1) * (0.886 + 4.64 * $1 - 13.32 * $1^2 + 14.72 * $1^3 - 5.6 * $1^4) / (1 - $1)^1.5"; }
compact() { sed "s/^crack.*/crack -12.5 0 $(calc "50 * $1") 0/;${2-}" "$CASES/compact.case" | pum-solve -q | value - tips KI; }
near 'compact, K_I' "$(value compact.gz tips KI)" 54.64 0.5
near 'compact, a/W = 0.7' "$(compact 0.7)" "$(e399 0.7)" 0.1
near 'compact, a/W = 0.3, on loose pins' "$(compact 0.3 's/^pin \(0 -*\)13.75/force \120/')" "$(e399 0.3)" 0.1
near 'the same on pins that fit, against cubic finite elements' "$(compact 0.3)" 32.205 0.1
figure 'which is over the formula by, %' "$(calc "100 * ($(compact 0.3) / $(e399 0.3) - 1)")"
near 'bend, K_I' "$(value bend.gz tips KI)" 169.2 0.1
near 'bend, mouth opening' "$(value bend.gz response gauge0)" 0.03627 0.1
near 'bend, a roller' "$(value bend.gz reactions fy)" 500 1e-6
near 'half plate, K_I' "$(value half-plate.gz tips KI)" 3770 0.1
near 'pipe, K_I' "$(value pipe.gz tips KI)" 2355 0.1
near 'quarter of a centre crack, K_I' "$(value centre-crack.gz tips KI)" "$(calc '100 * 0.87936 * sqrt(100)')" 0.1
near "double cantilever, G by Kanninen's beam" "$(value double-cantilever.gz tips G)" \
    "$(calc '3 * 70000 * 2^3 * 2^2 / (4 * (50 + 0.64 * 2)^4)')" 1
near 'Brazilian disc, stress at the centre (Hondros)' "$(sed '$s/.*/probe 0 0/' "$CASES/brazilian.case" |
    pum-solve -q | value - probes sxx)" "$(calc '10000 / (3.14159265 * 50 * 50) * (sin(0.2) - 0.1) / 0.1')" 0.5
near 'lug, the force is that of the pin' "$(value lug.gz response force)" 20000 1e-6

# A crack of half-length 1 in a plate 200 wide.
plate='material E=1e4 nu=0.3 KIc=10
rectangle -100 -100 100 100'
solve sneddon "$plate" 'crack -1 0 1 0' 'pressure crack=0 p=1' 'gauge crack=0'
near "Sneddon's crack, K_I" "$(value sneddon.gz tips KI)" 1.772454 0.1
near 'its opening' "$(value sneddon.gz response gauge0)" "$(calc '4 * 0.91 / 1e4')" 0.1
for b in 0 30 60 90; do
    tip=$(calc "cos($b * atan2(1, 1) / 45) \" \" sin($b * atan2(1, 1) / 45)")
    solve t "$plate" "crack -${tip% *} -${tip#* } $tip" 'traction -100 -100 -100 100 tx=-1' 'traction 100 -100 100 100 tx=1'
    near "T at $b degrees to the stress" "$(value t.gz tips T)" "$(calc "cos($b * atan2(1, 1) / 22.5)")" 0.3 1
done

printf '%s\n' "$plate" 'crack -1 0 1 0' 'pressure crack=0 p=2 constant=yes' \
    'traction -100 100 100 100 ty=1' 'traction -100 -100 100 -100 ty=-1' >preload.case
near 'the critical load leaves a constant pressure alone' "$(pum-solve -q -l critical preload.case | value - response load)" \
    "$(calc '10 / 1.772454 - 2')" 0.1
ends 'constant loads that break the part' 0 'constant loads alone break' pum-solve -s pressure.p=6 preload.case

# Lame's ring, with radii 50 and 100: u = A r + B / r. With nu = 0.25, lambda = mu = 4e4.
ring='material E=1e5 nu=0.25
circle 0 0 100
hole circle 0 0 50
pressure hole=0 p=100
probe 30 40
probe 0 75
probe 100 0'
solve lame "$ring"
near "Lame's ring, the bore's displacement" "$(value lame.gz probes uy 1)" "$(calc '0.8 * (50 / 4800 + 25 / 6 / 50)')" 0.1
near 'that of the outside' "$(value lame.gz probes ux 3)" "$(calc '100 / 4800 + 25 / 6 / 100')" 0.1
near 'that in the wall' "$(value lame.gz probes uy 2)" "$(calc '75 / 4800 + 25 / 6 / 75')" 0.1
near 'hoop stress outside' "$(value lame.gz probes syy 3)" "$(calc '200 / 3')" 0.1
near 'hoop stress at the bore' "$(calc "$(value lame.gz probes sxx 1) + $(value lame.gz probes syy 1) + 100")" "$(calc '500 / 3')" 0.1
worst_hoop() { # LEAST-RADIUS LARGEST-RADIUS
    nodes-cat -t field lame.gz | awk -F, -v low="$1" -v high="$2" 'NR > 1 {
        r2 = $1^2 + $2^2; gap = ($5 * $2^2 + $6 * $1^2 - 2 * $7 * $1 * $2) / (100 / 3 * (r2 + 1e4)) - 1
        if (r2 >= low^2 && r2 < high^2 && gap^2 > worst^2) worst = gap } END { print 100 * worst }'
}
between 'the worst hoop stress at the bore and in the wall, % off' "$(worst_hoop 0 99)" -0.1 0.1
figure "and on the outline, which shows its polygon's corners" "$(worst_hoop 99 101)"
solve preloaded "$ring" 'pressure hole=0 p=-40 constant=yes'
near 'sxx at the bore, with a constant part and at load 2' \
    "$(pum-solve -q -l 2 preloaded.case | value - probes sxx 1)" "$(calc '0.36 * -160 + 0.64 * 160 * 5 / 3')" 0.1
solve held "$ring" 'fix 100 0 -50 86.6025 ux=0 uy=0' 'fix -50 86.6025 -50 -86.6025 ux=0 uy=0' 'fix -50 -86.6025 100 0 ux=0 uy=0'
near 'the ring in a rigid sleeve' "$(value held.gz probes uy 1)" "$(calc '0.8 * (200 - 50) / 4800')" 0.1

# The same half lug with the pin loaded, with it held, and with it moved.
half='material E=72000 nu=0.33 KIc=1100 plane=stress thickness=10
polygon -100 0 25 0 17.67767 17.67767 0 25 -100 25
arc 25 0 17.67767 17.67767 0 25
hole circle 0 0 10
symmetry -100 0 25 0
crack 0 10 0 14'
solve pulled "$half" 'fix -100 0 -100 25 ux=0' 'pin 0 0 fx=10000'
solve hung "$half" 'force -100 0 -100 25 fx=-10000' 'pin 0 0 ux=0 uy=0'
solve moved "$half" 'fix -100 0 -100 25 ux=0' "pin 0 0 ux=$(value pulled.gz response displacement)"
near 'half a lug, the force' "$(value pulled.gz response force)" 10000 1e-6
near 'a held pin gives the K of a loaded one' "$(value hung.gz tips KI)" "$(value pulled.gz tips KI)" 0.1
near 'a moved pin takes its force' "$(value moved.gz response force)" 10000 0.1

# A semicircular notch in a half plane has the stress concentration 3.065 (Ling).
solve notch "$plate" 'hole circle -100 0 0.5' 'traction -100 100 100 100 ty=1' 'traction -100 -100 100 -100 ty=-1' 'probe -99.5 0'
near 'a hole that cuts the outline' "$(value notch.gz probes syy)" 3.065 0.5
solve rounded "$plate" 'fillet 100 100 100' 'fillet -100 100 100' 'fix -100 -100 100 -100 uy=0' 'body by=-1e-3'
near 'fillets take their area away' "$(value rounded.gz reactions fy)" "$(calc '20 + 5 * 3.14159265')" 0.01

sed 's/^fix -50 0/fix -52.5 0 -47.5 0/' "$CASES/bend.case" >padded.case
ends 'a short fix that clamps gets a warning' 0 "line 5 .*'fix -50 0'" pum-solve padded.case
solve carried "$plate" 'crack -100 0 -50 0' 'fix -100 100 100 100 uy=0.1' 2>warnings
equal 'one support strains nothing, and that is all' "$(grep -c 'nothing strains' warnings) $(grep -c . warnings)" '1 1'
ends 'a modulus in GPa' 0 'strain is above' pum-solve -s material.E=210 "$CASES/half-plate.case"
ends 'a modulus in Pa' 0 'check the units of E' pum-solve -s material.E=210e9 "$CASES/half-plate.case"
ends 'a toughness in MPa sqrt(m)' 0 '31.6 MPa' pum-solve -s material.KIc=50 "$CASES/pipe.case"
ends 'a strength in kPa' 0 'process zone' pum-solve -s material.strength=6e4 "$CASES/half-plate.case"

holds 'frames shorter than the time step' pum-solve -s load.mode=dynamic -s load.time=1e-5 -s load.steps=12 "$CASES/bar.case"
printf '%s\n' 'material E=3270 nu=0.35 density=1.19e-9 thickness=10' 'rectangle -55 0 55 25' 'crack 10 0 10 7' \
    'fix -50 0 uy=0' 'fix 50 0 uy=0' 'fix -1.5 25 1.5 25 uy=-0.56' 'load mode=dynamic time=2.8e-4 steps=28' 'pum level=3' >struck.case
ends 'a striker that pulls gets a warning' 0 'line 6 .*oneway=yes' pum-solve struck.case

# PD windows, held at the PUM's field, must stay near it under each kind of load that they contain.
in_window() { # TEXT CASE LOAD HORIZON BOX LIMIT
    { cat "$2" && echo "window $5"; } | pum-solve -q -l "$3" -s "pd.horizon=$4" >local.gz
    between "$1, L2 difference" "$(bc-extract -q local.gz | pd-run -q | compare-umax - local.gz | column l2_difference)" 0 "$6"
}
in_window "a window on the pipe's crack" "$CASES/pipe.case" 0.1 1.5 '40 -15 85 15' 0.008
in_window 'a window on a mirror line' "$CASES/half-plate.case" 0.02 0.02 '0.3 0.5 0.7 0.7' 0.008
in_window 'a window on a part of a held pin' hung.case 0.1 1 '-10 4 14 24' 0.008

small_case | sed 's/^rectangle 0 0 /rectangle 0 0.025 /; s/^crack.*/crack 0 0.025 0.03 0.025/; s/^fix 0 0 .*/symmetry 0 0.025 0.06 0.025/
    s/nu=0.25/nu=0.35/; s/steps=8/mode=dynamic time=1.8e-5 steps=6/' >running.case
pd-run -q running.case >running.gz
between 'a crack runs along a mirror line' "$(crack-extract -q running.gz | value - tracks length)" 0.005 0.03
between 'its energy balance, %' "$(imbalance running.gz)" -0.5 0.5
equal 'that run can be continued, on more threads' "$(pd-run -q --until 1.5e-5 running.case | OMP_NUM_THREADS=3 pd-run -q | tables)" "$(tables running.gz)"

# Half a cracked plate, whose mirror line rises by 3 in 4.
printf '%s\n' 'material E=3e9 nu=0.25 density=1200 Gc=300' 'polygon 0 0 0.08 0.06 0.05 0.1 -0.03 0.04' 'symmetry 0 0 0.08 0.06' \
    'crack 0 0 0.024 0.018' 'pressure -0.03 0.04 0.05 0.1 p=-6e6' 'load mode=dynamic time=1.4e-4 steps=6' \
    'pd horizon=0.004' 'pum degree=2 level=4' >inclined.case
pumpd-grow -q inclined.case inclined 2>inclined.err
holds 'in dynamics, windows line up with an inclined mirror line' test "$(grep -c 'line up' inclined.err)" = 0
between 'and the grown tip stays by it, in horizons' \
    "$(awk -F, 'END { if ($2 > 0.03) print (0.8 * $3 - 0.6 * $2) / 0.004 }' inclined/cracks.csv)" -0.001 0.5

# A hole that a mirror line halves is a part of the outline, and must still be resolved.
sed 's/^rectangle -0.1 -0.1/rectangle -0.1 0/; /^traction/s/ -0.1 \(-*0.1 0.1\)/ 0 \1/; $a\
symmetry -0.1 0 0.1 0' "$CASES/strength/hole-1.case" >half-hole.case
spacing() { pum-solve -q -l next "$1" | bc-extract -q | value - windows spacing; }
near "a hole on a mirror line has the whole hole's nodes" "$(spacing half-hole.case)" "$(spacing "$CASES/strength/hole-1.case")" 0.001

near 'a gauge reads in PD as in the PUM' "$(pd-run -q -s pd.horizon=1.5 "$CASES/compact.case" | value - gauges reading)" \
    "$(pum-solve -q "$CASES/compact.case" | value - response gauge0)" 3
