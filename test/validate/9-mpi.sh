#!/bin/sh
# The MPI build against the single process.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

equal 'the default build has no trace of MPI' "$(grep -c -a -e MPI_ -e libmpi "$BUILD/bin/pd-run")" 0
needs 'Open MPI' mpicc --version || exit 0
build_mpi || exit 2

{ cat "$CASES/kalthoff.case" && echo 'probe 0.05 0' && echo 'probe 0.1 0.1'; } | sed 's/steps=30/steps=3/' >kalthoff.case
for nu in 0.25 0.35; do
    pd-run -q -s material.nu=$nu kalthoff.case >one.gz 2>/dev/null
    for count in 2 3 4; do
        on_ranks $count "$BUILD/mpi/bin/pd-run" -q -s material.nu=$nu kalthoff.case >split.gz 2>/dev/null
        for table in nodes bonds probes; do
            equal "nu = $nu, $count ranks: the same $table, bit for bit" "$(nodes-cat -t $table split.gz | cksum)" "$(nodes-cat -t $table one.gz | cksum)"
        done
        near 'and the same work' "$(value split.gz energy work)" "$(value one.gz energy work)" 1e-9
    done
done
refuses 'an error ends all ranks' 'unstable' on_ranks 2 "$BUILD/mpi/bin/pd-run" -s pd.dt=1 kalthoff.case
