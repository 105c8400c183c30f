#!/bin/sh
# A run that is killed again and again ends with the files of an unbroken one.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

small_case >static.case
small_case | sed 's/steps=8/mode=dynamic time=3e-5 steps=24/; s/4e-6/9e-6/' >dynamic.case
for name in static dynamic; do
    pumpd-grow $name.case $name-whole 2>/dev/null
    kills=0 runs=0 wrong=0
    while [ $kills -lt 20 ]; do
        runs=$((runs + 1))
        pause=$(calc "0.02 + ($runs * 0.381966) % 0.7")
        pumpd-grow $name.case $name 2>/dev/null &
        sleep "$pause"
        kill -KILL $! 2>/dev/null
        wait $! 2>/dev/null
        case $? in
        137) kills=$((kills + 1)) ;;
        0) diff -r -x '.*' $name $name-whole >/dev/null && rm -rf $name || wrong=$((wrong + 1)) ;;
        *) wrong=$((wrong + 1)) kills=20 ;;
        esac
    done
    equal "$name: no run between 20 kills went wrong" $wrong 0
    holds 'the last ends with the same files' sh -c "pumpd-grow $name.case $name && diff -r -x '.*' $name $name-whole"
done
