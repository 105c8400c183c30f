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
set -- -q -s material.nu=0.35 -s material.strength=2e9 -c ux,damage --frames 2 kalthoff.case
equal 'the cohesive state model too, in some columns and frames' \
    "$(on_ranks 3 "$BUILD/mpi/bin/pd-run" "$@" 2>/dev/null | nodes-cat -t nodes -a | cksum)" \
    "$(pd-run "$@" 2>/dev/null | nodes-cat -t nodes -a | cksum)"
refuses 'an error ends all ranks' 'unstable' on_ranks 2 "$BUILD/mpi/bin/pd-run" -s pd.dt=1 kalthoff.case

mpi_run=$BUILD/mpi/bin/pd-run
on_ranks 2 "$mpi_run" -q -s material.nu=0.35 -o named.gz kalthoff.case 2>/dev/null
equal '-o writes the result of all ranks' "$(nodes-cat -t nodes named.gz | cksum)" "$(nodes-cat -t nodes one.gz | cksum)"
refuses 'and fails on a full disk' 'No space left' on_ranks 2 "$mpi_run" -o /dev/full kalthoff.case
refuses 'or in a missing folder' 'cannot write' on_ranks 2 "$mpi_run" -o nowhere/out.gz kalthoff.case

# The pipelines take their tools from beside themselves.
mkdir ranked && cp "$BUILD"/bin/* ranked && cp "$mpi_run" ranked
small_case | sed 's/steps=8/steps=2/; s/4e-6/1e-7/' >small.case
holds 'pumpd-grow runs as the one rank' on_ranks 1 ranked/pumpd-grow small.case grown
# shellcheck disable=SC2016 # for the rank's shell
holds 'a script may call pd-run twice there' on_ranks 1 sh -c \
    'for out in a.gz b.gz; do "$0" -u 3e-6 -o $out kalthoff.case || exit 2; done' "$mpi_run"
printf 'material.nu\n0.2\n0.3\n' >table.csv
ranked/pumpd-sweep --prepare small.case table.csv swept >/dev/null
holds 'each rank runs a row of a sweep' on_ranks 1 ranked/pumpd-sweep --row swept 1 : -n 1 ranked/pumpd-sweep --row swept 2
holds 'and no row fails' pumpd-sweep --gather swept
