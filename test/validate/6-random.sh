#!/bin/sh
# Seeded random parts, each beside its twin: 19 pairs in 20 are sound, a run that is not says so,
# and twins bear the same. SEEDS in the environment chooses others than 1 to 40.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# Whether the run warns of its energy, gives up (outcome 13) or says that it is not finished.
admits_fault() { grep -e 'does not balance' -e 'not finished' "$1.log" || [ "$(summary "$1" outcome)" = 13 ]; } # FOLDER

pairs=0 sound_pairs=0
for seed in ${SEEDS:-$(seq 40)}; do
    run_twins "$seed"
    both_sound=1
    for run in "part-$seed" "twin-$seed"; do
        if verdict=$(soundness "$run"); then
            figure "$run" "$verdict"
        else
            both_sound=0
            holds "$run says that it is $verdict" admits_fault "$run"
        fi
    done
    twins_agree "$seed"
    pairs=$((pairs + 1)) sound_pairs=$((sound_pairs + both_sound))
    rm -rf "part-$seed" "twin-$seed"
done
between 'parts that are sound, and their twins too' $sound_pairs $((pairs - pairs / 20)) $pairs
