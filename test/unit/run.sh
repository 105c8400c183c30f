#!/bin/sh
# The unit tests, as one check among the scripts.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

if "$BUILD/unit-tests"; then record pass 'the unit tests'; else record fail 'the unit tests'; fi
