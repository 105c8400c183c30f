#!/bin/sh
# No tip outruns the Rayleigh wave: not where cracks fork and meet again, nor between close frames.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

top_speed() { pd-run -q --columns damage --frames 1 "$@" | crack-extract -q | nodes-cat -t tracks | awk -F, 'NR > 1 && $7 > top { top = $7 } END { print top }'; }

between 'the fastest tip in glass, m/s' "$(top_speed "$ROOT/test/faults/tip-speed.case")" 1500 3100

# PMMA in mm, N and tonnes, whose Rayleigh speed is 0.925e6 mm/s. Between two frames a tip runs a fifth of a spacing.
printf '%s\n' 'material E=3240 nu=0.35 plane=stress density=1.19e-9 Gc=0.3' 'rectangle 0 -12 48 12' 'crack 0 0 12 0' \
    'traction 0 12 48 12 ty=9' 'traction 0 -12 48 -12 ty=-9' 'load mode=dynamic time=6e-5 shape=step steps=1000' 'pd horizon=0.6' >pmma.case
between 'the fastest tip in PMMA, mm/s' "$(top_speed pmma.case)" 0.4e6 0.925e6

# The same run, taken for that of a material whose waves are half as fast.
pd-run -q --columns damage --frames 1 -s load.steps=20 pmma.case >run.gz
ends 'a tip that is too fast gets a warning' 0 'warning: crack 0 seems to outrun the Rayleigh wave' crack-extract -s material.density=4.76e-9 run.gz
