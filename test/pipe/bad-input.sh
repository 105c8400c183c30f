#!/bin/sh
# Bad input gets status 2 and a message with its place and cause, within a second.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# The limit is on processor time, which a busy machine does not change.
# shellcheck disable=SC3045 # dash, bash and busybox have it
quickly() { (ulimit -t 1 && exec "$@"); }

# bad TEXT PATTERN SED-SCRIPT [TOOL OPTION...]
bad() {
    text=$1 pattern=$2
    small_case | sed "$3" >bad.case
    shift 3
    [ $# -gt 0 ] || set -- pum-solve
    refuses "$text" "$pattern" quickly "$@" bad.case
}
add() { printf '8s/$/\\\n%s/' "$1"; }

bad 'a mistyped keyword' "bad.case:3: .*did you mean 'crack'" 's/^crack/crakc/'
bad 'a mistyped key' "bad.case:8: .*did you mean 'horizon'" 's/horizon/horizn/'
bad 'a mistyped choice' "bad.case:7: .*did you mean 'follow'" 's/steps=8/mode=folow/'
bad 'a mistyped override' "did you mean 'degree'" '' pum-solve -s pum.degre=2
bad 'a load off the outline' 'bad.case:9: .*not on the outline' "$(add 'traction 0 0.051 0.06 0.051 ty=1')"
bad 'a load that overhangs' 'bad.case:9: .*not on the outline' "$(add 'force 0.06 0.01 0.06 0.07 fx=1')"
bad 'NaN' 'bad.case:1: .*not a finite number' 's/70e9/NaN/'
bad 'a negative modulus' 'bad.case:1: E=.*positive' 's/70e9/-70e9/'
bad 'nu of 0.5' 'bad.case:1: nu=0.5' 's/0.25/0.5/'
bad 'a key given twice' 'bad.case:1: .*twice' 's/Gc=8/Gc=8 E=1/'
bad 'a missing number' 'bad.case:3: crack takes' 's/ 0.026//'
bad 'a comma that may group thousands' "bad.case:1: .*'2,500'" 's/2500/2,500/'
bad 'an outline that crosses itself' 'bad.case:2: the outline crosses' 's/^rectangle.*/polygon 0 0 0.06 0.05 0.06 0 0 0.05/'
bad 'a hole outside the body' 'bad.case:9: the hole lies outside' "$(add 'hole circle 1 1 0.01')"
bad 'a hole that parts the body' 'bad.case:9: the hole cuts the body' "$(add 'hole circle 0.03 0.025 0.031')"
bad 'a hole that only touches' 'bad.case:9: the hole only touches' "$(add 'hole polygon 0.06 0.01 0.05 0.005 0.05 0.015')"
bad 'a pin outside a hole' 'bad.case:9: pin at (0.05, 0.01) is in no hole' "$(add 'pin 0.05 0.01 fx=1')"
bad 'a pin in a square hole' 'bad.case:10: .*not round' "$(add 'hole polygon 0.04 0.01 0.05 0.01 0.05 0.02 0.04 0.02')
$(add 'pin 0.045 0.015 fx=1')"
bad 'a pin with no rim to bear on' 'bad.case:10: .*too little of the rim' "$(add 'hole circle 0.06 0.01 0.005')
$(add 'pin 0.06 0.01 fx=1')"
bad 'a pin both loaded and held' 'bad.case:9: .*not both' "$(add 'pin 0.05 0.01 fx=1 uy=0')"
bad 'a fillet too large' 'bad.case:9: the fillet is too large.*radius of 0.05' "$(add 'fillet 0.06 0 0.051')"
bad 'a fillet at no corner' 'bad.case:9: .*is no corner' "$(add 'fillet 0.05 0 0.001')"
bad 'an arc through corners apart' 'bad.case:9: .*three successive' "$(add 'arc 0 0 0.06 0.05 0.06 0')"
bad 'a mirror line off the outline' 'bad.case:9: the mirror line .*not on the outline' "$(add 'symmetry 0.03 0 0.03 0.05')"
bad 'a mirror line typed short' 'bad.case:9: the outline goes on' "$(add 'symmetry 0.06 0 0.06 0.03')"
bad 'a mirror line with material beyond it' 'bad.case:10: the body reaches across' "$(add 'hole polygon 0.05 0.03 1 0.03 1 1 0.05 1')
$(add 'symmetry 0.05 0.03 0.06 0.03')"
bad 'a fix on a mirror line' 'bad.case:4: .*lies on a mirror line' "$(add 'symmetry 0 0 0.06 0')"
bad 'a fix that leaves a mirror line' 'bad.case:5: .*off the mirror line' "5s/ux=0/ux=1e-6/;$(add 'symmetry 0.06 0 0.06 0.05')"
bad 'a load round a corner' 'bad.case:9: .*not on the outline' "$(add 'pressure 0.05 0 0.06 0.01 p=1')"
bad 'a load on half a rim, either way' 'bad.case:10: .*either way round' "$(add 'hole circle 0.045 0.01 0.005')
$(add 'pressure 0.04 0.01 0.05 0.01 p=1')"
bad 'a force at a point inside' 'bad.case:9: force at (0.05, 0.01) is not on the outline' "$(add 'force 0.05 0.01 fx=1')"
bad 'a point that conflicts with a fix' 'bad.case:9: .*conflicts with the one on line 4' "$(add 'fix 0.01 0 uy=1')"
bad 'pressure in a hole that is not there' 'bad.case:9: pressure names hole 0' "$(add 'pressure hole=0 p=1')"
bad 'pressure in a crack that is not there' 'bad.case:9: pressure names crack 1' "$(add 'pressure crack=1 p=1')"
bad 'pressure with no place' 'bad.case:9: pressure takes either' "$(add 'pressure p=1')"
bad 'a gauge outside the body' "bad.case:9: the gauge's point" "$(add 'gauge 0 0 1 1')"
bad 'fatigue with no law' "needs a line 'fatigue'" 's/steps=8/mode=fatigue/'
bad 'constant loads that balance only with the others' 'do not balance' '4s/.*/traction 0 0 0.06 0 ty=-1 constant=yes/;5s/.*/traction 0 0.05 0.06 0.05 ty=1/'
bad 'a crack outside the body' 'bad.case:9: the crack lies outside' "$(add 'crack 1 1 2 2')"
bad 'a probe outside the body' 'bad.case:9: the probe' "$(add 'probe 1 1')"
bad 'conflicting supports' 'bad.case:9: .*conflicts with the one on line 4' "$(add 'fix 0.01 0 0.02 0 uy=1')"
bad 'unbalanced loads on a free body' 'do not balance' '4d;5s/.*/traction 0 0 0.06 0 ty=1/'
bad 'the same in PD' 'do not balance' '4d;5s/.*/traction 0 0 0.06 0 ty=1/' pd-run
bad 'no load' 'nothing loads' 's/4e-6/0/'
bad 'no material' 'needs a line' 1d
bad 'PD without toughness' 'needs Gc' 's/Gc=8//' pd-run
bad 'a horizon of 1e-12' 'GB of memory.*raise pd horizon' '' pd-run -s pd.horizon=1e-12
bad 'a level beyond memory' 'GB of memory.*lower pum level' '' pum-solve -s pum.level=18
bad 'an unstable dt' 'dt=1e-06 is unstable; the limit' 's/steps=8/mode=dynamic time=1e-5/' pd-run -s pd.dt=1e-6
bad 'a missing points file' 'bad.case:3: nowhere.csv: No such file' 's/^crack.*/crack file=nowhere.csv/'
bad 'text that looks like a format' "unknown keyword '%s%n'" 's/^probe/%s%n/'
refuses 'a missing file' 'No such file' pum-solve nowhere.case
refuses 'a folder' 'Is a directory' pum-solve .
refuses 'an unknown option' 'unknown option' pum-solve --lod 1

small_case >good.case
ends 'a coarse horizon gets a warning' 0 'too coarse' pd-run -l 0.01 -s pd.horizon=0.02 good.case
echo keep >kept.png
refuses 'a failing plot' 'unknown column' sh -c 'pum-solve good.case | nodes-plot -c nothing -o kept.png'
equal 'leaves the old file' "$(cat kept.png*)" keep

# Sanitizers need more address space than the cap allows.
# shellcheck disable=SC3045
capped() { (ulimit -v 300000 && quickly "$@"); }
if capped nodes-cat --version >/dev/null 2>&1; then
    head -c 16000000 /dev/zero | tr '\0' 1 | gzip >block.gz
    for head in '' '# pumpd stream 1 text\n# case ' '# pumpd stream 1 binary\n# table t rows=200000000\nx\n'; do
        printf '%b' "$head" | gzip >bomb.gz
        for _ in $(seq 100); do cat block.gz; done >>bomb.gz
        refuses 'a gzip bomb under a memory cap' 'limit for this kind\|16 MB long\|GB of memory' capped "$(test -z "$head" && echo pum-solve || echo nodes-cat)" bomb.gz
    done
    refuses 'the same as CSV' 'GB of memory' capped sh -c 'for i in 1 2 3 4 5 6 7 8 9 10 11 12; do cat block.gz; done | nodes-cat'
fi

for program in "$BUILD"/bin/*; do
    holds "${program##*/} has -h, --help and --version" sh -c "'$program' -h | grep usage && '$program' --help | grep -e ' -s' && '$program' --version | grep pumpd"
done
