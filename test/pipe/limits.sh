#!/bin/sh
# Memory caps, exit statuses, and what differs on other systems.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# perforated COLUMNS ROWS: a plate whose cover is nearly all refinement, since its rims can soften.
perforated() {
    awk -v nx="$1" -v ny="$2" 'BEGIN {
        print "material E=1e9 nu=0.3 Gc=100 strength=1e6\nrectangle 0 0", nx, ny
        for (i = 0; i < nx; i++) for (j = 0; j < ny; j++) print "hole circle", i + 0.5, j + 0.5, 0.2
        print "traction 0 0", nx, "0 ty=-1\ntraction 0", ny, nx, ny, "ty=1" }'
}
perforated 18 15 >many.case
perforated 5 4 >some.case
small_case >small.case

# mock FILE LINE...: writes a file of the mock system.
mock() {
    file=system/$1
    shift
    mkdir -p "${file%/*}" && printf '%s\n' "$@" >"$file"
}
# shellcheck disable=SC3045 # dash, bash and busybox have it
mocked() { (ulimit -t 10 && PUMPD_SYSROOT=$PWD/system exec "$@"); }
available() { sed -n 's/.* and \([^ ]*\) GB are available.*/\1/p' ends.err; }

job=sys/fs/cgroup/slurm/job_7
mock proc/self/mountinfo '30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw'
mock proc/self/cgroup 0::/slurm/job_7/step_0
mock $job/step_0/memory.max max
mock $job/memory.max 150000000
refuses "a limit on a cgroup above the process's own" 'PUM solve needs about 0.1[5-9].* GB' mocked pum-solve some.case
between 'leaves that less what is held' "$(available)" 0.01 0.149

mock $job/memory.max 4000000000
mock $job/memory.current 3950000000
mock $job/memory.stat 'anon 3900000000' 'inactive_file 30000000' 'active_file 20000000'
refuses "the memory of the job's other processes counts" 'GB are available' mocked pum-solve some.case
near 'but not its cache of files' "$(available)" 0.1 1e-6
mock $job/memory.stat 'inactive_file 3000000000'
holds 'a case that fits finishes' mocked pum-solve small.case

rm -r system
mock proc/self/mountinfo '31 24 0:27 /docker/c0 /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu' \
    '32 24 0:28 /docker/c0 /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory'
mock proc/self/cgroup 5:cpu:/docker/c0 4:memory:/docker/c0/unit 0::/
mock sys/fs/cgroup/memory/memory.limit_in_bytes 9223372036854771712
mock sys/fs/cgroup/memory/unit/memory.limit_in_bytes 1000000000
mock sys/fs/cgroup/memory/unit/memory.usage_in_bytes 920000000
refuses 'a cgroup of version 1 inside a container binds PD' 'PD.* GB are available' mocked pd-run -s pd.horizon=1e-4 small.case
near 'with what it has left' "$(available)" 0.08 1e-6

# shellcheck disable=SC3045 # dash, bash and busybox have these
capped() { (ulimit -v "$1" && ulimit -t 3 && shift && exec "$@"); }
if capped 2000000 pum-solve --version >/dev/null 2>&1; then # not under a sanitizer
    refuses '270 holes under ulimit -v are refused at once' 'PUM solve needs about 2.[3-9].* GB' capped 2000000 pum-solve many.case
    for kilobytes in 100000 260000 330000; do
        OMP_NUM_THREADS=1 capped $kilobytes pum-solve -q some.case >/dev/null 2>capped.err && echo finished >capped.err
        holds "under $kilobytes kB a case finishes or gets its estimate" grep -q -e finished -e 'needs about' capped.err
    done
    for kilobytes in 14000 17000 20000 23000 26000; do OMP_NUM_THREADS=1 capped $kilobytes pum-solve -q some.case >/dev/null; done 2>starved.err
    equal "out of memory, the advice is the PUM's" "$(sed -n 's/.*out of memory.*; //p' starved.err | sort -u)" 'lower pum level, degree or refine'

    OMP_NUM_THREADS=8 OMP_STACKSIZE=1G capped 2000000 pum-solve -q small.case >/dev/null 2>&1
    holds 'threads that cannot start do not give the status of a failed comparison' test $? != 1
fi

if needs /dev/full test -w /dev/full; then
    for program in pumpd-grow pumpd-paper; do
        "$program" --help >/dev/full 2>/dev/null
        equal "$program has status 2 if it cannot print" $? 2
    done
    pumpd-grow -q -s load.steps=1 -s fix.uy=0 small.case unheard 2>/dev/full
    equal 'or cannot tell its result' $? 2
fi

mkdir links && ln -s "$BUILD/bin/pumpd-paper" links/first && ln -s first links/second
ends 'pumpd-paper finds its data through two links' 2 'nu=7 must be' links/second -s material.nu=7 --only bar report
cp "$BUILD/bin/pumpd-paper" links/copied
refuses 'a copy says where it looked' 'data are not in' links/copied --only bar report

# MPICH's wrapper takes any option but -show for the compiler's.
cat >mpicc <<'END'
#!/bin/sh
[ "$1" = -show ] && echo 'gcc -Wl,-z,relro -I/opt/mpich/include -L/opt/mpich/lib -lmpich'
END
chmod +x mpicc
MAKEFLAGS='' "${MAKE:-make}" -n -C "$ROOT" BUILD="$PWD/dry" MPI=1 MPICC="$PWD/mpicc" "$PWD/dry/bin/pd-run" >commands
holds "the build takes MPICH's headers" grep -q -e '-isystem /opt/mpich/include.*team.mpi.c' commands
holds 'and its library' grep -q -e 'bin/pd-run .*-Wl,-z,relro -L/opt/mpich/lib -lmpich' commands
