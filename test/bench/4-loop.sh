#!/bin/sh
# Whole runs of pumpd-grow, on all cores.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# shellcheck disable=SC2016 # for the inner shell
grow() { best "$1" sh -c 'rm -rf "$2" && pumpd-grow -q "$1" "$2"' - "$CASES/$2.case" "$2"; }
between 'the demo, s' "$(grow 1 square-plate)" 0 60
beam=$(grow 3 beam)
cycles=$(($(wc -l <beam/curve.csv) - 1))
between "the beam in $cycles cycles, s" "$beam" 0 10

# Start-up and I/O: the same streams through as many processes, which only copy them.
pum-solve -q -l next "beam/steps/$(printf %05d $((cycles / 2))).nodes.gz" >solved.gz
bc-extract -q solved.gz | pd-run -q | cat >full.gz
# shellcheck disable=SC2016 # for the inner shell
copying=$(best 10 sh -c 'c="nodes-cat -f binary"; $c solved.gz | $c >/dev/null; $c full.gz | $c | $c -x nodes >state.gz; nodes-cat -t status state.gz')
between 'share of start-up and stream I/O' "$(calc "$cycles * $copying / $beam")" 0 0.1

whole=$(best 1 pd-run -q -l 0.4 "$CASES/beam.case")
between "times cheaper than a whole-body relaxation ($whole s) per cycle" "$(calc "$cycles * $whole / $beam")" 30 1e9
