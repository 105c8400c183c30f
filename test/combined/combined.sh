# shellcheck shell=sh
# Generated cases that combine features, judged by relations that need no reference.
#
#   features.txt   what is combined, and which pairs must be refused
#   keywords.txt   a row for each keyword: its units, and how it turns and unfolds
#   plan.awk       chooses each case's features, so that every pair meets; pairs.awk checks that
#   compose.awk    writes a case from its features
#   twin.awk       writes the same problem in another way
#   readings.awk   takes a twin's results back to the drawn case
#   judge.awk      compares them, and has the tolerances
#
# Each case has two twins, which between them use every relation. They are solved once, or run
# for a few cycles. A long brittle crack that PD grows is also grown by K.
#
# To look into a failure, run its case alone. That keeps its files in build/combined, and tries each
# relation by itself:
#
#   CASE=17 make validate ONLY=13-combined

HERE=$ROOT/test/combined
MOVED='mirror turn units order'
RESTATED='whole overlap split flip'
CYCLES=2 MOST_PD_CYCLES=8
# shellcheck disable=SC2034 # for the test scripts
ALL_CASES=500

with_features() { # SCRIPT [ASSIGNMENT]...
    script=$1
    shift
    awk -f "$ROOT/test/random.awk" -f "$HERE/features.awk" -f "$HERE/$script" "$HERE/features.txt" "$@"
}

# plan SEED COUNT [FEATURES]
plan() { with_features plan.awk seed="$1" count="$2" given="${3-}" /dev/null; }
compose() { with_features compose.awk row="$1" /dev/null; } # ROW
tests_all_pairs() { with_features pairs.awk "$1" >&2; }     # PLAN
noted() { sed -n "s/^# $1 //p" drawn.case; }

# write_twin NAME RELATIONS: NAME.case, from drawn.case.
write_twin() {
    awk -v name="$1" -v relations="$2" -v seed="$number" -f "$ROOT/test/random.awk" -f "$HERE/keywords.awk" \
        -f "$HERE/statements.awk" -f "$HERE/unfold.awk" -f "$HERE/twin.awk" "$HERE/keywords.txt" drawn.case >"$1.case"
}

# read_back NAME: NAME.readings, from the streams in NAME.text.
read_back() { awk -f "$HERE/keywords.awk" -f "$HERE/readings.awk" "$HERE/keywords.txt" "$1.case" "$1.text" >"$1.readings"; }

# Prints why the twin NAME failed, and fails.
tell_error() {
    echo "$1: $(grep -v -e ': warning: ' -e ': note: ' -e 'cut short' "$1.log" | tail -n 1)"
    return 1
}

judge() { # STAGE NAME NAME
    read_back "$2" && read_back "$3" && awk -v stage="$1" -f "$HERE/judge.awk" "$2.readings" "$3.readings" >verdict && return
    sed "s/^/$1, /" verdict
    return 1
}

# solve NAME RELATIONS: the twin at the case's load factor.
solve() {
    factor=$(noted factor)
    case $2 in *flip*) factor=$(calc "-($factor)") ;; esac
    write_twin "$1" "$2" || return
    pum-solve -q -l "$factor" "$1.case" 2>"$1.log" | nodes-cat -f text -x field >"$1.text" 2>/dev/null || tell_error "$1"
}

# Sets `outcome`, `mode`, `growth` and `threshold` from a case or a state.
ask_next() {
    { read -r _ && IFS=, read -r _ _ _ outcome _ mode growth _ threshold _; } <<ROW
$(enrich-update -q --next "$1" 2>/dev/null)
ROW
}

grow_tips() {
    if [ "$growth" = k ]; then crack-advance -q; else bc-extract -q --above "$threshold" | pd-run -q | crack-extract -q; fi
}

cycle() { pum-solve -q -l next "$1" | grow_tips | enrich-update -q --brief; }

is_on_pd_path() { [ "$growth" = pd ] && [ "$mode" != dynamic ]; }

# PD's cycles are the costly ones, so it runs only until a crack has grown or the load has fallen.
has_cracked() { # NAME
    nodes-cat -t summary "$1.state" >summary.csv
    [ "$(calc "($(column grown_length <summary.csv) > 0 || $(column last_load <summary.csv) < $(column peak_load <summary.csv))")" = 1 ]
}

# go_on NAME COUNT: so many more cycles at most. This is pumpd-grow's loop, with no folder and no pictures.
go_on() {
    left=$2
    while ask_next "$1.state" && [ "$outcome" = 0 ] && [ "$left" -gt 0 ]; do
        cycle "$1.state" >next 2>>"$1.log" || tell_error "$1" || return
        mv next "$1.state"
        nodes-cat -f text -x field,coefficients,start,nodes,weakened,forces "$1.state" >>"$1.text"
        left=$((left - 1))
        if is_on_pd_path && has_cracked "$1"; then break; fi
    done
}

# grow NAME RELATIONS [OPTION]...: a twin's first cycles. Only in fatigue can the load factors be flipped.
grow() {
    name=$1 relations=$2
    shift 2
    grep -q mode=fatigue drawn.case || relations=$(echo "$relations" | sed s/flip//)
    write_twin "$name" "$relations" || return
    : >"$name.text"
    nodes-cat -q -f binary "$@" "$name.case" >"$name.state" 2>"$name.log" || tell_error "$name" || return
    ask_next "$name.state"
    if is_on_pd_path; then
        go_on "$name" $MOST_PD_CYCLES
    elif [ "$mode" = fatigue ] && grep -q '^symmetry' drawn.case; then
        go_on "$name" $((CYCLES + 1)) # a half and its whole take different steps; see life_at in judge.awk
    else
        go_on "$name" $CYCLES
    fi
}

has_ended() { ask_next "$1.state" && [ "$outcome" != 0 ]; }

# Steps may differ, so where one twin's run has ended, the other gets some more to end in.
catch_up() {
    ! has_ended "$1" || go_on "$2" $CYCLES || return
    ! has_ended "$2" || go_on "$1" $CYCLES
}

# The first solves are compared too where both are at the same load: follow mode chooses its own,
# and fatigue solves at 1, however the loads are flipped.
judge_runs() {
    case $mode in
    static) judge solve one other && judge "$growth" one other ;;
    follow) judge "$growth" one other ;;
    dynamic) judge wave one other && judge dynamic one other ;;
    fatigue) judge fatigue one other ;;
    *) echo "nothing judges the mode '$mode'" && return 1 ;;
    esac
}

# twins_agree_in RELATIONS RELATIONS
twins_agree_in() {
    if ! grep -q '^load ' drawn.case; then
        solve one "$1" && solve other "$2" && judge solve one other
        return
    fi
    grow one "$1" && grow other "$2" && { [ "$growth" = pd ] || catch_up one other; } && judge_runs
}

# With no strength, every crack is long.
pd_agrees_with_k() {
    grep -q -e 'mode=static' -e 'mode=follow' drawn.case && grep -q by=pd drawn.case || return 0
    ! grep -q strength= drawn.case || return 0
    grow by-k "$MOVED" -s growth.by=k && judge onset one by-k
}

# refuses_twin RELATIONS WORDS: a cycle ends with status 2, and gives this reason.
refuses_twin() {
    write_twin refused "$1" || return
    pum-solve -q -l next refused.case >/dev/null 2>refused.log
    status=$?
    [ $status = 2 ] && grep -v ': warning: ' refused.log | grep -q -E -e "$2" && return
    echo "status $status, for a refusal with '$2': $(tail -n 1 refused.log)"
    return 1
}

is_right() {
    if [ -n "$(noted refused)" ]; then
        refuses_twin "$MOVED" "$(noted refused)"
    elif [ -n "$(noted limited)" ] && refuses_twin "$MOVED" "$(noted limited)" >/dev/null; then
        refuses_twin "$(echo "$RESTATED" | sed s/flip//)" "$(noted limited)"
    else
        twins_agree_in "$MOVED" "$RESTATED" && pd_agrees_with_k
    fi
}

# check_case ROW: one row of a plan.
check_case() {
    number=${1%% *}
    compose "$1" >drawn.case
    holds "case $1" is_right
}

check_cases() { # PLAN
    while read -r row; do check_case "$row" </dev/null; done <"$1"
}

# explain_case ROW: the same, and then each relation against the case as it is drawn.
explain_case() {
    check_case "$1"
    [ -z "$(noted refused)" ] || return 0
    for relation in $MOVED $RESTATED; do
        mkdir -p "$relation" && cp drawn.case "$relation" &&
            (cd "$relation" && holds "$relation alone" twins_agree_in '' "$relation")
    done
}
