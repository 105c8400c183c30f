#!/bin/sh
# The pipelines under other shells, and beside each other.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

printf '%s\n' 'material E=3000 nu=0.3 KIc=30' 'rectangle 0 0 20 20' 'crack 0 10 5 10' 'traction 0 0 20 0 ty=-1' 'traction 0 20 20 20 ty=1' \
    'pum degree=1 refine=0' 'growth by=k' 'load mode=follow steps=1' >plate.case
printf '%s\n' material.nu 0.2 0.3 >table.csv
pum-solve -q plate.case >start.gz
pumpd-grow -q start.gz usual 2>usual.log
equal "a folder's checksum is that of cksum" "$(cat usual/.input-sum)" "$(nodes-cat start.gz | sed -n '/^# table /,$p' | cksum)"

# runs_under NAME SHELL...
runs_under() {
    name=$1
    shift
    "$@" "$BUILD/bin/pumpd-grow" -q start.gz "$name" 2>"$name.log"
    equal "pumpd-grow under $name" "$? $(cat "$name.log" "$name/summary.csv" "$name/.input-sum")" "0 $(cat usual.log usual/summary.csv usual/.input-sum)"
    equal "pumpd-sweep under $name" "$("$@" "$BUILD/bin/pumpd-sweep" -r pum plate.case table.csv "$name-sweep" 2>&1 | cut -d, -f1,3 | paste -sd' ' -)" 'row,status 1,0 2,0'
}
if needs yash yash --version; then runs_under yash yash --posix; fi
if needs busybox busybox true; then
    mkdir box && "$(command -v busybox)" --install -s box && rm -f box/cksum
    runs_under busybox env PATH="$PWD/box" "$PWD/box/sh"
fi

# The test holds the locks that a first sweep would.
pumpd-sweep -r pum plate.case table.csv sweep >first.csv
exec 8<>sweep/.lock 7<>sweep/rows/1/.row-lock
pumpd-lock <&8 && pumpd-lock <&7
pumpd-sweep --row sweep 1 2>row.log 7>&- 8>&- &
refuses 'a second sweep into one folder' 'sweep is in use by another run' pumpd-sweep -r pum plate.case table.csv sweep
wait $!
equal 'a second run of one row' "$? $(cat row.log)" '2 pumpd-lock: row 1 is in use by another run; wait for it, or choose another folder'
holds 'another row may run meanwhile' pumpd-sweep --row sweep 2
equal 'and no result is lost' "$(pumpd-sweep --gather sweep)" "$(cat first.csv)"
