#!/bin/sh
# pum-solve on one core, with contact and without.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

export OMP_NUM_THREADS=1
grep -v ^contact "$CASES/fault.case" >sliding.case
sed 's/^crack .*/crack 16.7 37 18 41.5 19.7 44.7 30.3 55.3 32 58.5 33.3 63/' "$ROOT/test/faults/wing45.case" >winged.case
{ sed 's/^crack .*/crack 0 6 0 19/' "$CASES/bend.case" | grep -v ^gauge; } >partly-closed.case

for name in sliding winged partly-closed; do
    without=$(best 7 pum-solve -q $name.case)
    with=$(best 7 pum-solve -q -s contact.friction=0.5 $name.case)
    between "$name crack: time with contact over that without ($with s, $without s)" "$(calc "$with / $without")" 0 3
done
