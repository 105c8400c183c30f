#!/bin/sh
# PD over threads, ranks and sizes.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# square SIDE STEPS: so many nodes each way, at ratio 4.
square() {
    printf 'material E=1 nu=0.25 density=1 Gc=1\nrectangle 0 0 %s %s\ncrack 0 50 50 50\nfix 0 0 %s 0 uy=0\ntraction 0 %s %s %s ty=1e-3\n' "$1" "$1" "$1" "$1" "$1" "$1"
    printf 'load mode=dynamic time=%s steps=1\npd horizon=4 dt=1\n' "$2"
}
square 316 10000 >small.case
square 1000 1000 >large.case
export OMP_NUM_THREADS=1
piped() { best "$1" sh -c 'pd-run -q "$@" | cat >/dev/null' - "$2"; }
small=$(piped 4 small.case) large=$(piped 3 large.case)
between 'time per bond at ten times the nodes' "$(calc "$large / $small")" 0 1.3
between 'two threads over one' "$(calc "$small / $(OMP_NUM_THREADS=2 && export OMP_NUM_THREADS && piped 6 small.case)")" 1.8 1e9
for nu in 0.25 0.35; do
    between "bytes per node at a million nodes, nu = $nu" "$(calc "$(peak pd-run -q -s load.time=5 -s material.nu=$nu large.case) / 1e6")" 0 200
done

needs 'Open MPI' mpicc --version || exit 0
build_mpi || exit 2
for _ in 1 2 3; do
    on_ranks 2 "$BUILD/measure" "$BUILD/mpi/bin/pd-run" -q small.case >/dev/null
done 2>ranks.log
figure 'two ranks over one process' "$(awk -v one="$small" '$1 == "measured" && one / $2 > top { top = one / $2 } END { print top }' ranks.log)"
before=1e99
for count in 1 2 3 4; do
    on_ranks $count "$BUILD/measure" "$BUILD/mpi/bin/pd-run" -q -s load.time=5 large.case 2>&1 >/dev/null | awk '$1 == "measured" { print $3 / 1e6 }' | sort -n >ranks.log
    between "$count ranks, MB of the largest (the others have $(sed 1q ranks.log))" "$(tail -n 1 ranks.log)" 0 "$before"
    before=$(tail -n 1 ranks.log)
done
