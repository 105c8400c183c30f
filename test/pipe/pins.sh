#!/bin/sh
# A pin bears on the side that its net force pushes, at every load factor.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

faults=$ROOT/test/faults
solved() { # TABLE COLUMN [OPTION]... < CASE
    table=$1 name=$2
    shift 2
    pum-solve -q "$@" 2>>warnings | value - "$table" "$name" 1
}

grep -v '^pin' "$faults/pin-twice.case" >lug.case
near 'two pin lines in one hole are one pin' "$(solved tips KI <"$faults/pin-twice.case")" 226.7 0.05
pushed=$(with lug.case 'pin 0 0 fx=-1000' | solved tips KI)
near 'which changes sides when their net force does' "$(solved tips KI -l 3 <"$faults/pin-twice.case")" "$pushed" 0.05
near 'and is critical on that side' "$(solved response load -l critical <"$faults/pin-twice.case")" \
    "$(calc "2 + $(with lug.case 'pin 0 0 fx=-1000' | solved response load -l critical)")" 0.05
near 'scaled lines add up to one force' "$(with lug.case 'pin 0 0 fx=900 fy=400' 'pin 0 0 fx=-600' | solved response force)" 500 1e-6
near 'so do body forces' "$(with lug.case 'body -90 -25 -40 25 bx=10' 'body -70 -25 -40 0 bx=-6' | pum-solve -q 2>/dev/null | value - response force)" \
    "$(calc '10 * 50 * 50 - 6 * 30 * 25')" 1e-6

# A link in metres, with an oblique crack.
cat >link.case <<'END'
material E=200e9 nu=0.3 KIc=50e6 thickness=0.004
rectangle 0 0 0.12 0.05
hole circle 0.03 0.025 0.007
crack 0.03 0.032 0.032 0.037
END
clamp='fix 0.12 0 0.12 0.05 ux=0 uy=0'
oblique=$(with link.case "$clamp" 'pin 0.03 0.025 fx=-4000 fy=1000' | solved tips KI)
near 'a pin goes round its hole beside a constant force' \
    "$(with link.case "$clamp" 'pin 0.03 0.025 fy=1000 constant=yes' 'pin 0.03 0.025 fx=1000' | solved tips KI -l -4)" "$oblique" 0.05

with link.case 'pin 0.03 0.025 ux=0 uy=0' >held.case
hung=$(with held.case 'force 0.12 0 0.12 0.05 fx=4000' | solved tips KI)
near 'a held pin turns with the load' "$(with held.case 'force 0.12 0 0.12 0.05 fx=-2000' | solved tips KI -l -2)" "$hung" 0.05
near 'and with contact' "$(with held.case 'force 0.12 0 0.12 0.05 fx=-2000' 'contact friction=0.2' | solved tips KI -l -2)" "$hung" 0.05
near 'a moved pin likewise' "$(with link.case "$clamp" 'pin 0.03 0.025 ux=1e-5 uy=0' | solved reactions fx -l -1)" \
    "$(with link.case "$clamp" 'pin 0.03 0.025 ux=-1e-5 uy=0' | solved reactions fx)" 0.05
with link.case "$clamp" 'pin 0.03 0.025 fx=-4000' 'pin 0.03 0.025 uy=1e-4' | pum-solve -q >guided.gz
near 'a pin that is pulled and guided bears the sum' "$(value guided.gz tips KI)" \
    "$(with link.case "$clamp" "pin 0.03 0.025 fx=-4000 fy=$(value guided.gz reactions fy)" | solved tips KI)" 0.05
holds 'none of these gets a warning' test ! -s warnings

opening() { # FORCE LOAD
    with link.case "$clamp" "pin 0.03 0.025 fx=$1" 'gauge crack=0' 'pd horizon=0.003' |
        pd-run -q -s material.KIc=500e6 -l "$2" 2>/dev/null | value - gauges reading
}
near 'PD at a negative load bears on the other side' "$(opening 4000 -1)" "$(opening -4000 1)" 0.1

pum-solve -q "$faults/pin-half.case" >half.gz
near 'a pin on a cracked mirror line: the force' "$(value half.gz response force)" 500 1e-6
near 'and the displacement' "$(value half.gz response displacement)" 0.045 0.05
pum-solve -q "$CASES/pipe.case" >pipe.gz
sed 's/^circle.*/polygon -100 0 100 0 0 100/' "$CASES/pipe.case" >half-pipe.case
with half-pipe.case 'arc 100 0 0 100 -100 0' 'symmetry -100 0 100 0' | pum-solve -q >half.gz
near 'half a pipe has half the force' "$(value half.gz response force)" "$(calc "$(value pipe.gz response force) / 2")" 0.01
near 'and the same displacement' "$(value half.gz response displacement)" "$(value pipe.gz response displacement)" 0.01

refuses 'the PD loop cannot turn a pin' 'line 6 .*PD cannot turn' pum-solve -s load.mode=follow -l next "$faults/pin-twice.case"
sed 's/fx=-1000/fx=1000/' "$faults/pin-twice.case" >one-side.case
holds 'but takes one that keeps its side' pum-solve -s load.mode=follow -l next one-side.case
sed 's/fx=-1000/fx=-3000/; s/nu=/density=1 &/' "$faults/pin-twice.case" >reversing.case
refuses 'nor can dynamics' 'reversing.case:6: .*cannot turn' pum-solve -s load.mode=dynamic -s load.time=1e-5 reversing.case
with held.case 'force 0.12 0 0.12 0.05 fx=4000' 'load mode=dynamic time=1e-5' | sed 's/nu=/density=7800 &/' >shaken.case
ends 'where a held pin gets a warning' 0 'held pin on line 5 keeps to one side' nodes-cat shaken.case
with lug.case 'hole circle -50 25 8' 'pin -50 25 fy=-100' >notch.case
refuses 'a pin that leaves its notch' 'at load -1, the pin on line 7 has too little of the rim' pum-solve -l -1 notch.case
