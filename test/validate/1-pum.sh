#!/bin/sh
# The PUM's exactness, orders and properties, and its dynamics.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

PUMPD_TEST_FIGURES=1 PUMPD_TEST_CRACKS=240 "$BUILD/unit-tests" pum-exact pum-cracks >unit.log
equal 'exact fields, and 240 random cracks' $? 0
grep -e '^     .*: [-0-9]' -e 'not in' unit.log

pum-solve -q -s load.mode=dynamic -s load.time=3e-3 -s load.steps=10 "$CASES/mode1.case" >slow.gz
near 'slowly ramped mode1, Umax' "$(umax slow.gz)" 8.42220e-8 1
near 'its K_I' "$(value slow.gz tips KI)" 824.885 1
between 'its energy balance, %' "$(imbalance slow.gz)" -0.01 0.01
