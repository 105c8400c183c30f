#!/bin/sh
# pum-solve on one core, with contact and without.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

export OMP_NUM_THREADS=1
grep -v ^contact "$CASES/fault.case" >sliding.case
sed 's/^crack .*/crack 0 6 0 19/' "$CASES/bend.case" | grep -v ^gauge >partly-closed.case
with_crack() { sed "s/^crack .*/crack $*/" "$ROOT/test/faults/wing45.case"; }
with_crack 21.3 37 20.9 41.5 19.7 44.7 30.3 55.3 29.1 58.5 28.7 63 >winged.case
with_crack 16.7 37 18 41.5 19.7 44.7 30.3 55.3 32 58.5 33.3 63 >kinked.case

ratio() { calc "$(best 7 pum-solve -q -s contact.friction=0.5 "$1") / $(best 7 pum-solve -q "$1")"; }

for name in sliding winged partly-closed kinked; do
    between "$name crack: time with contact over that without" "$(ratio $name.case)" 0 3
done
