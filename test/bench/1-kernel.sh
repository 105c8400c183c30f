#!/bin/sh
# Directed bond updates per second of the whole pd-run process, over those of LAMMPS's loop alone,
# on the same lattice of 201 x 201 nodes. Each time is the best of several, as cores are shared.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

export OMP_NUM_THREADS=1
cat >intact.case <<'END'
material E=3.25e9 nu=0.25 density=1200 Gc=500
rectangle 0 0 0.1 0.1
fix 0 0 0.1 0 uy=-1e-5
fix 0 0.1 0.1 0.1 uy=1e-5
load mode=dynamic time=1e-4 steps=1
pd horizon=0.002 nodes=vertex dt=1e-8
END
# The crack starts when the waves arrive, and is still running at the end.
sed 's/time=1e-4/time=1e-4 shape=step/; s/^fix 0 0 .*/traction 0 0 0.1 0 ty=-4e6/; s/^fix.*/traction 0 0.1 0.1 0.1 ty=4e6\
crack 0 0.05025 0.04 0.05025/' intact.case >running.case
bonds=1907196 steps=10000

needs 'LAMMPS (Debian: lammps)' command -v lmp || exit 0
loop=$(for _ in 1 2 3; do lmp -in "$ROOT/test/bench/peers/lammps-pmb.in" -log none; done | awk '/^Loop time/ && (!n++ || $4 < t) { t = $4 } END { print t }')
peer=$(calc "$bonds * 100 / $loop")
figure 'LAMMPS peri/pmb, bonds per second' "$peer"
ratio() { calc "$bonds * $steps / $1 / $peer"; }

cohesive_law() {
    for model in 'bond 0.25 150' 'state 0.35 80'; do
        # shellcheck disable=SC2086 # three words
        set -- $model
        seconds=$(best "$repeats" pd-run -q -s material.strength=25e6 -s material.nu="$2" running.case)
        between "$isa, cohesive law with a running crack, $1 model" "$(ratio "$seconds")" "$3" 1e9
        between 'that crack grows by, m' "$(crack-extract -q best.out | value - tracks length)" 0.015 0.06
    done
}

# The least time of a run over the release's. They take turns, so that both meet the same load.
over_release() {
    for _ in $(seq "$repeats"); do
        echo "$(best 1 pd-run -q "$@") $(best 1 "$RELEASE/pd-run" -q "$@")"
    done | awk 'NF == 2 { if (!n || $1 < now) now = $1; if (!n++ || $2 < released) released = $2 }
        END { if (n) print now / released }'
}

beside_release() {
    needs "the release, from the project's history," build_release || return 0
    between "the paper's law, time over the release's: bond model" "$(over_release intact.case)" 0 1
    between 'with a running crack' "$(over_release running.case)" 0 1
    between 'state model' "$(over_release -s material.nu=0.35 intact.case)" 0 1
}

for isa in avx512 avx2 portable; do
    export PUMPD_ISA=$isa
    needs "$isa" nodes-cat -l intact.case || continue
    [ $isa = avx512 ] && repeats=5 || repeats=2
    intact=$(best "$repeats" pd-run -q intact.case)
    state=$(best "$repeats" pd-run -q -s material.nu=0.35 intact.case)
    running=$(best "$repeats" pd-run -q running.case)
    if [ $isa = avx512 ]; then
        between 'the running crack grows by, m' "$(crack-extract -q best.out | value - tracks length)" 0.015 0.06
        between "$isa, bond model, times LAMMPS" "$(ratio "$intact")" 100 1e9
        between "$isa, with a running crack" "$(ratio "$running")" 100 1e9
        between "$isa, state model" "$(ratio "$state")" 40 1e9
        cohesive_law
        beside_release
        # The 48 bonds of a node take 296 slots of the multiply-add units: 80 for s, 48 for t, 96 for
        # the fade and 72 to sum. That is 6.2 each.
        figure 'share of the multiply-add peak' "$(calc "296 / 48 * $bonds * $steps / $intact / $("$BUILD/peak")")"
    else
        figure "$isa: bond, running, state, times LAMMPS" "$(ratio "$intact") $(ratio "$running") $(ratio "$state")"
    fi
done
