# shellcheck shell=sh
# Checks and small helpers for the test scripts. Every check prints a line and adds to the tally.
set -u

record() { # pass|fail|skip TEXT
    echo "$1" >>"$TALLY"
    case $1 in pass) printf 'ok   %s\n' "$2" ;; fail) printf 'FAIL %s\n' "$2" ;; *) printf 'skip %s\n' "$2" ;; esac
}

# holds TEXT COMMAND...: the command succeeds.
holds() {
    text=$1
    shift
    if "$@" >holds.out 2>&1; then record pass "$text"; else record fail "$text" && tail -n 5 holds.out; fi
}

# ends TEXT STATUS PATTERN COMMAND...: the command has that status and says so on standard error.
ends() {
    text=$1 wanted=$2 pattern=$3
    shift 3
    "$@" >ends.out 2>ends.err
    status=$?
    if [ $status = "$wanted" ] && grep -q -e "$pattern" ends.err; then
        record pass "$text"
    else
        record fail "$text: status $status, $(tail -n 3 ends.err)"
    fi
}

refuses() {
    text=$1
    shift
    ends "$text" 2 "$@"
}

between() { # TEXT VALUE LOW HIGH
    if awk -v v="$2" -v low="$3" -v high="$4" 'BEGIN { exit !(v ~ /^[-+]?[.]?[0-9]/ && v + 0 >= low + 0 && v + 0 <= high + 0) }'; then
        record pass "$(printf '%s: %.5g (%g to %g)' "$@")"
    else
        record fail "$1: '$2' is not from $3 to $4"
    fi
}

near() { # TEXT VALUE REFERENCE PERCENT [SCALE]
    between "$1, % off $3" "$(awk -v v="$2" -v r="$3" -v s="${5:-$3}" 'BEGIN { if (v != "") print 100 * (v - r) / s }')" "-$4" "$4"
}

equal() { # TEXT VALUE WANTED
    if [ -n "$2" ] && [ "$2" = "$3" ]; then record pass "$1"; else record fail "$1: '$2' is not '$3'"; fi
}

figure() { printf '     %s: %s\n' "$1" "$2"; }
with() { cat "$1" && shift && printf '%s\n' "$@"; } # FILE LINE...: the file, and then those lines
calc() { awk "BEGIN { OFMT = \"%.12g\"; print $1 }"; }

# Skips the check, or in CI fails it, unless the command succeeds. needs TEXT COMMAND...
needs() {
    text=$1
    shift
    "$@" >/dev/null 2>&1 && return
    if [ -n "${CI-}" ]; then record fail "$text is missing"; else record skip "$text is missing"; fi
    return 1
}

# column NAME [ROW]: from the CSV on standard input; the last row by default.
column() {
    awk -F, -v name="$1" -v row="${2:-0}" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i }
        c && NR > 1 && (!row || NR == row + 1) { value = $c } END { print value }'
}

value() { nodes-cat -t "$2" "$1" | column "$3" "${4:-0}"; } # FILE TABLE COLUMN [ROW]
attribute() { nodes-cat -t "$1" -f text | sed -n "s/^# table .* $2=\([^ ]*\).*/\1/p"; } # TABLE NAME < STREAM
rows() { nodes-cat -t "$2" "$1" | awk 'END { if (NR) print NR - 1 }'; }
umax() { compare-umax "$@" | column umax; }
tables() { nodes-cat -f text "$@" | grep -v -e '^# command' -e '^# source' | cksum; }

# field_error STREAM COMPARE-UMAX: the L2 difference between a stream's samples and its coefficients.
field_error() {
    nodes-cat -t field "$1" >samples.csv
    nodes-cat -f binary -x nodes "$1" | "$2" samples.csv - | column l2_difference
}

# The largest of kinetic + strain + fracture + contact over work, less one, in percent; from a tenth of the run on.
imbalance() {
    nodes-cat -t energy "$1" | awk -F, 'NR > 1 { gap[NR] = 100 * (($2 + $3 + $4 + $6) / $5 - 1) }
        END { for (r = 2 + int(NR / 10); r <= NR; r++) if (gap[r] ^ 2 >= worst ^ 2) worst = gap[r]; print worst }'
}

# The largest slip in a table of a stream. most_slip FILE TABLE
most_slip() {
    nodes-cat -t "$2" "$1" | awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "slip") c = i }
        NR > 1 && $c ^ 2 > top ^ 2 { top = $c } END { print top }'
}
slip_ratio() { calc "$(most_slip "$1" facets) / $(most_slip "$2" faces)"; } # PD PUM
l2_gap() { compare-umax "$@" | column l2_difference; }

# From a stream of impact-striker.case on standard input.
bonds_under_striker() { nodes-cat -t bonds | awk -F, 'NR > 1 && $1 ^ 2 < 2 ^ 2 && $2 > 23 { n++ } END { if (NR) print n + 0 }'; }

# The load at which a tip in history.csv is first beyond x.
load_past() { awk -F, -v x="$2" 'NR > 1 && $6 > x { print $3; exit }' "$1/history.csv"; }

# off_path PATH.csv POINTS.csv [load]: the largest distance of the points from the path, or with
# `load` the largest difference in percent from the path's load. Points past its ends do not count.
off_path() {
    awk -F, -v what="${3:-}" 'FNR == 1 { for (i = 1; i <= NF; i++) c[$i] = i; next }
        NR == FNR { n++; x[n] = $c["x"]; y[n] = $c["y"]; if (what) l[n] = $c["load"]; next }
        {
            best = -1
            for (i = 1; i < n; i++) {
                dx = x[i + 1] - x[i]; dy = y[i + 1] - y[i]
                if (!dx && !dy) continue
                raw = (($c["x"] - x[i]) * dx + ($c["y"] - y[i]) * dy) / (dx ^ 2 + dy ^ 2)
                t = raw < 0 ? 0 : raw > 1 ? 1 : raw
                d = sqrt((x[i] + t * dx - $c["x"]) ^ 2 + (y[i] + t * dy - $c["y"]) ^ 2)
                if (best >= 0 && d >= best) continue
                best = d; past = (i == 1 && raw < 0) || (i == n - 1 && raw > 1)
                gap = what ? 100 * sqrt(($c["load"] / (l[i] + t * (l[i + 1] - l[i])) - 1) ^ 2) : d
            }
            if (!past) { counted++; if (gap > worst) worst = gap }
        }
        END { if (counted) print worst + 0 }' "$1" "$2"
}

# The last row of a run's summary.csv. summary FOLDER COLUMN
summary() { column "$2" <"$1/summary.csv"; }

# The largest load of a run; nothing if the load still rose at its end. passed_peak FOLDER
passed_peak() {
    awk -v peak="$(summary "$1" peak_load)" -v last="$(summary "$1" last_load)" 'BEGIN { if (last + 0 < peak + 0) print peak }'
}

# The horizon that the case gave a run, and the largest in the last of its steps that had windows.
first_horizon() { attribute windows horizon <"$1/steps/00001.nodes.gz"; } # FOLDER
last_horizon() {
    for state in "$1"/steps/*.nodes.gz; do nodes-cat -t windows "$state" 2>/dev/null; done |
        awk -F, '$1 == "window" { for (i = 1; i <= NF; i++) if ($i == "spacing") c = i; is_new = 1; next }
            is_new || $c > spacing { spacing = $c; is_new = 0 } END { if (spacing) print 4 * spacing }'
}

# crossings FOLDER x|y VALUE: the other coordinate wherever a crack crosses that line, the lowest first.
crossings() {
    awk -F, -v axis="$2" -v at="$3" 'NR == 1 { next }
        { u = axis == "x" ? $2 : $3; v = axis == "x" ? $3 : $2 }
        NR > 2 && $1 == crack && (u < at + 0) != (last_u < at + 0) { printf "%.9f\n", v + (last_v - v) * (at - u) / (last_u - u) }
        { crack = $1; last_u = u; last_v = v }' "$1/cracks.csv" | sort -n
}

# The same where there must be just one; else words, which fail any check of a number.
crossing() { crossings "$@" | awk '{ all = all " " $1 } END { print NR == 1 ? $1 : "crossings at:" all }'; }

# heading FOLDER x|y FROM TO: the angle in degrees between that axis and the one crack, between two lines across it.
heading() {
    { crossing "$1" "$2" "$3" && crossing "$1" "$2" "$4"; } | awk -v run="$(calc "sqrt(($4 - ($3)) ^ 2)")" '
        /^crossings/ { exit } NR == 2 { print atan2($1 - first, run) * 45 / atan2(1, 1) } { first = $1 }'
}

# soundness FOLDER: one line with the verdict of sound.awk and its figures; fails unless the run is sound.
soundness() { awk -f "$ROOT/test/sound.awk" "$1/case.txt" "$1/summary.csv" "$1/curve.csv" 2>&1; }

is_sound() { # FOLDER
    if verdict=$(soundness "$1"); then record pass "$1 is $verdict"; else record fail "$1 is $verdict"; fi
}

# grows FOLDER ARGUMENT...: pumpd-grow runs to its end.
grows() {
    folder=$1
    shift
    holds "$folder runs to its end" pumpd-grow -q "$@" "$folder" </dev/null
}

# run_twins SEED: the random part and its twin side by side, into part-SEED and twin-SEED.
run_twins() {
    awk -v seed="$1" -f "$ROOT/test/random.awk" -f "$ROOT/test/random-part.awk" >"part-$1.case"
    awk -v seed="$1" -v twin=1 -f "$ROOT/test/random.awk" -f "$ROOT/test/random-part.awk" >"twin-$1.case"
    for run in "part-$1" "twin-$1"; do OMP_NUM_THREADS=1 pumpd-grow -q "$run.case" "$run" 2>"$run.log" & done
    wait
}

# A random part's peak force over E times the square of its thickness, which has no unit.
pure_peak() { # FOLDER
    sed -n 's/^material E=\([^ ]*\) .* thickness=\(.*\)/\1 \2/p' "$1.case" |
        awk -v force="$(summary "$1" peak_force)" 'force != "" { print force / ($1 * $2 ^ 2) }'
}
twins_agree() { near "the peak of twin-$1" "$(pure_peak "twin-$1")" "$(pure_peak "part-$1")" 3; } # SEED

# turned DEGREES < CASE: the case turned about the origin, with six digits as awk prints them.
# A component that is not given is 0, so each fix must hold both. A stop box is left as it is.
turned() {
    awk -v degrees="$1" 'function pair(x, y, between) { return (x * c - y * s) between (x * s + y * c) }
        BEGIN { c = cos(degrees * atan2(1, 1) / 45); s = sin(degrees * atan2(1, 1) / 45) }
        $1 == "rectangle" { $0 = "polygon " $2 " " $3 " " $4 " " $3 " " $4 " " $5 " " $2 " " $5 }
        $1 == "hole" && $2 == "circle" { $0 = "hole circle " pair($3, $4, " ") " " $5 }
        $1 !~ /^(polygon|crack|fix|force|traction)$/ { print; next }
        {
            line = $1; key = ""; part["x"] = part["y"] = 0
            for (i = 2; i < NF && $i !~ /=/; i += 2) line = line " " pair($i, $(i + 1), " ")
            for (; i <= NF; i++)
                if ($i ~ /^[uft][xy]=/) { key = substr($i, 1, 1); part[substr($i, 2, 1)] = substr($i, 4) }
                else line = line " " $i
            print line (key ? " " key "x=" pair(part["x"], part["y"], " " key "y=") : "")
        }'
}

# A plate that breaks in a few seconds.
small_case() {
    cat <<'END'
material E=70e9 nu=0.25 density=2500 Gc=8
rectangle 0 0 0.06 0.05
crack 0 0.024 0.03 0.026
fix 0 0 0.06 0 ux=0 uy=0
fix 0 0.05 0.06 0.05 ux=0 uy=4e-6
probe 0 0.04
load steps=8
pd horizon=0.002
END
}

build_mpi() { "$MAKE" -s -C "$ROOT" BUILD="$BUILD/mpi" MPI=1 "$BUILD/mpi/bin/pd-run"; }

# programs_of COMMIT: where build_commit puts that commit's programs.
programs_of() { echo "$BUILD/history/$1/build/bin"; }

# build_commit COMMIT: builds it from the project's history, once.
build_commit() {
    tree=$BUILD/history/$1
    [ ! -f "$tree/built" ] || return 0
    mkdir -p "$tree" &&
        git -C "$ROOT" archive -o "$tree/source.tar" "$1" &&
        tar -C "$tree" -xf "$tree/source.tar" &&
        "$MAKE" -s -C "$tree" BUILD=build all &&
        [ -x "$(programs_of "$1")/pumpd-grow" ] && : >"$tree/built"
}

# Release 1.0.0. Once it is built, its programs are in $RELEASE.
RELEASE_COMMIT=d239594
# shellcheck disable=SC2034 # for the benchmarks
RELEASE=$(programs_of $RELEASE_COMMIT)
build_release() { build_commit $RELEASE_COMMIT; }

# on_ranks COUNT COMMAND...: the ranks share memory only, whatever network the machine has.
on_ranks() {
    OMP_NUM_THREADS=1 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
        mpirun --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo -n "$@"
}

# best COUNT COMMAND...: the least seconds of so many runs; their last output is in best.out.
best() {
    count=$1
    shift
    for _ in $(seq "$count"); do "$BUILD/measure" "$@" 2>&1 >best.out | tail -n 1; done |
        awk '$1 == "measured" && (!n++ || $2 < least) { least = $2 } END { print least }'
}

# The peak bytes of a command.
peak() { "$BUILD/measure" "$@" 2>&1 >best.out | awk '$1 == "measured" { print $3 }'; }
