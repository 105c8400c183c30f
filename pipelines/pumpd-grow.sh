#!/bin/sh
# pumpd-grow: the synchronization loop. Copy it and change `cycle` to make a loop of your own.
set -u
# shellcheck source=pipelines/common.inc
. pipelines/common.inc

usage() {
    cat <<'END'
usage: pumpd-grow [-q] [-s KEYWORD.KEY=VALUE]... CASE DIR
Grow the cracks of CASE, and leave the results in DIR. Run again, it continues.

  -s, --set KEYWORD.KEY=VALUE   override the case; repeatable
  -q, --quiet                   show no progress
  -h, --help                    print this help
      --version                 print the version
END
}

# One cycle, from the state on standard input to the next. `read_next` has set `growth` and `threshold`.
# PD waits for that share of the critical load. Static steps below it take no cycle: see `skip_steps`.
cycle() {
    if [ "$growth" = k ]; then
        pum-solve "$@" -l next | crack-advance "$@" | enrich-update -q --brief
        return
    fi
    pum-solve "$@" -l next | bc-extract "$@" --above "$threshold" | pd-run -q |
        crack-extract -q | enrich-update -q --brief
}

# The closing lines, from the state in the file $1.
tell_result() {
    enrich-update -q --verdict "$1" >"$part.log" || exit 2
    while IFS= read -r line; do printf '%s: %s\n' "$program" "$line"; done <"$part.log" >&2
}

# The folder. Every file arrives by a rename, so a run that is killed leaves whole files only.
# case.txt and .input-sum say what the run started from.

# A checksum of the tables of the text stream on standard input. A case has none.
sum_tables() { nodes-cat --sum; }

# The case of a file or of standard input, without blank lines.
case_of() { nodes-cat -q --case "$@" | sed '/^$/d'; }

has_table() { nodes-cat -l "$state" | grep -q "^$1 "; }

# Version 1.0 wrote no .input-sum.
is_run_folder() {
    [ -f .input-sum ] || { [ -f case.txt ] && { [ -d steps ] || [ -f final.nodes.gz ]; }; }
}

refuse_foreign_files() {
    for file in *.nodes.gz history.csv cracks.csv curve.csv summary.csv crack.png curve.png growth.png \
        crack-zoom.png damage.png intensity.csv intensity.png life.png case.txt steps paraview; do
        [ ! -e "$file" ] || is_run_folder ||
            fail "$dir already holds $file, which is not this case's; choose another folder"
    done
}

# Sets `state` to the file that holds the last finished cycle, or to nothing.
find_state() {
    for state in state.nodes.gz final.nodes.gz; do
        [ -f $state ] || continue
        nodes-cat -l $state >/dev/null || fail "$dir/$state is damaged; put the last file of $dir/steps in its place"
        has_table status && return
    done
    state=''
}

refuse_another_run() {
    [ "$(cat case.txt)" = "$wanted_case" ] || [ "$(case_of case.txt 2>/dev/null)" = "$wanted_case" ] ||
        fail "$dir holds the results of another case or other settings; choose another folder"

    [ "$(cat .input-sum 2>/dev/null)" != "$wanted_sum" ] || return 0
    [ -z "$state" ] || [ "$(nodes-cat "$state" | sum_tables)" != "$wanted_sum" ] || return 0
    [ ! -f .input-sum ] ||
        fail "$dir holds a run of this case that started from other cracks or tables than $input has; choose another folder"

    [ "$wanted_sum" = "$(sum_tables </dev/null)" ] ||
        printf '%s: warning: %s does not record the stream that it started from; its run goes on, and the tables of %s are not used\n' \
            "$program" "$dir" "$input" >&2
}

start_afresh() {
    rm -f state.nodes.gz &&
        printf '%s\n' "$wanted_sum" >"$part" && mv -f "$part" .input-sum &&
        printf '%s\n' "$wanted_case" >"$part" && mv -f "$part" case.txt &&
        printf '%s\n' "$first" | nodes-cat -q -f binary -o "$part.first" || exit 2
}

# The loop. It starts few processes of its own, as a run has hundreds of short cycles.

# Asks which cycle follows the file $1 and how it runs, or why the run is over. Fails unless a run has begun.
read_next() {
    { read -r _ && IFS=, read -r begun step cycles outcome step_file mode growth skips threshold _; } <<END && [ "$begun" = 1 ]
$(enrich-update -q --next "$1" 2>/dev/null)
END
}

clear_progress() { [ -z "$on_terminal" ] || printf '\r\033[K' >&2; }

# The time left is from the pace of this call, as the run may have begun in an earlier one.
show_progress() {
    now=$(date +%s)
    progress=$(nodes-cat -t summary -f text "$state" 2>/dev/null | sed -n 's/^# table .* progress=\([^ ]*\).*/\1/p')
    [ -n "$first_progress" ] || first_progress=$progress first_time=$now

    awk -v start="$program: step $step, cycle $cycles" -v progress="$progress" \
        -v before="$first_progress" -v seconds=$((now - first_time)) 'BEGIN {
        printf "\r\033[K%s", start
        if (progress != "") printf ", %d%%", 100 * progress
        if (seconds < 2 || progress + 0 <= before + 0) exit
        left = seconds * (1 - progress) / (progress - before)
        if (left < 100) printf ", about %.0f s left", left; else printf ", about %.0f min left", left / 60
    }' >&2
}

# Passes on the cycle's notes, and the first warning of each kind.
tell_messages() {
    clear_progress
    : >>warnings.txt
    awk -v quiet="$quiet" '{ kind = $0; sub(/ [(]and [0-9]+ more of this kind[)]$/, "", kind); gsub(/[-+0-9.e]/, "", kind) }
        FILENAME == "warnings.txt" { seen[kind] = 1; next }
        !/: warning: / { if (!quiet) print; next }
        !seen[kind]++ { print; print >>"warnings.txt" }' warnings.txt "$part.log" >&2
}

# share_file FILE NAME: gives the file a second name, or a copy where the file system has no links.
share_file() { ln -f "$1" "$2" 2>/dev/null || { cp "$1" "$part.copy" && mv -f "$part.copy" "$2"; }; }

# run_cycle FILE [OPTION]...: makes the state after FILE, and keeps it as its step's.
run_cycle() {
    from=$1
    shift
    cycle "$@" <"$from" >"$part" 2>"$part.log" 9>&- || {
        clear_progress
        grep -v 'cut short' "$part.log" >&2 # the tools after the one that failed say only that
        fail "step $step, cycle $cycles failed"
    }
    [ ! -s "$part.log" ] || tell_messages

    name=$step_file
    read_next "$part" || fail "the cycle wrote no table 'status'; it must end with enrich-update"
    share_file "$part" "steps/$name" && mv -f "$part" state.nodes.gz || exit 2
    state=state.nodes.gz
}

# Moves the state past the load steps at which PD would not run.
skip_steps() {
    last=$(enrich-update -q --skip steps --above "$threshold" "$state" 9>&-) || exit 2
    [ -n "$last" ] || return 0
    share_file "$last" "$part" && mv -f "$part" state.nodes.gz || exit 2
    state=state.nodes.gz
    read_next $state
}

# In fatigue the load stays, and what changes with the cycles is the crack.
draw_curves() {
    if [ "$mode" != fatigue ]; then
        nodes-plot -q --load-curve -o curve.png "$state"
        return
    fi
    nodes-plot -q -t intensity -x life -c a -g crack,end --title 'crack length against cycles' -o life.png "$state" &&
        nodes-plot -q -t intensity -x life -c Kmax -g crack,end --title 'K against cycles' -o intensity.png "$state"
}

# The cracks on the stress at the peak; and a close view too, if they are small.
draw_cracks() {
    { read -r _ && IFS=, read -r peak_file load view; } <<END || return
$(enrich-update -q --show steps "$state")
END
    field=${peak_file:+steps/$peak_file}
    if [ "$load" != 0 ]; then
        # The run has told its warnings. If this solve fails, the last field will do.
        pum-solve -q -l "$load" -o "$part.peak" "${field:-case.txt}" 2>/dev/null && field=$part.peak || field=''
    fi
    if [ -n "$field" ]; then set -- --peak "$state" "$field"; else set -- "$state"; fi
    nodes-plot -q -t field -c s1 -o crack.png "$@" || return
    case $view in
    ,*) rm -f crack-zoom.png ;;
    *) nodes-plot -q -t field -c s1 --view "$view" -o crack-zoom.png "$@" ;;
    esac
}

# The tables and pictures. One that fails does not keep the others back.
# The animation takes as long as the rest, and is drawn beside them.
save_results() {
    saved=0 animation=''
    set -- steps/*.nodes.gz
    if [ -f "$1" ]; then
        nodes-plot -q -t field -c s1 -w 720 --frames 24 -o growth.png "$@" &
        animation=$!
        mkdir -p paraview && nodes-cat -q -t field -f vtu --steps --frames 48 -o paraview/steps.pvd "$@" || saved=2
    fi

    for table in history cracks curve summary intensity; do
        case $table in summary | intensity) has_table $table || continue ;; esac
        nodes-cat -t $table -o $table.csv "$state" || saved=2
    done
    draw_curves || saved=2
    draw_cracks || saved=2
    ! has_table weakened || nodes-plot -q --damage -o damage.png "$state" || saved=2
    [ -z "$animation" ] || wait "$animation" || saved=2
    return $saved
} 9>&-

end_early() {
    clear_progress
    if [ -n "$state" ] && save_results; then
        printf '%s: the run is not finished; its results so far are in %s\n' "$program" "$dir" >&2
    fi
}

quiet='' operands=0
while [ $# -gt 0 ]; do
    case $#:$1 in
    1:-s | 1:--set) common_option "$1" ;;
    *:-s | *:--set) add_setting "$2" && shift ;;
    *:--set=*) add_setting "${1#--set=}" ;;
    *:-s?*) add_setting "${1#-s}" ;;
    *:-q | *:--quiet) quiet=yes ;;
    *:-?*) common_option "$1" ;;
    *) operands=$((operands + 1)) input=${dir-} dir=$1 ;;
    esac
    shift
done
[ "$operands" = 2 ] || fail "give a case and a folder; see $program --help"
on_terminal='' first_progress='' first_time=0 running=''
[ -n "$quiet" ] || [ ! -t 2 ] || on_terminal=yes

first=$(with_settings nodes-cat -f text -- "$input") || exit 2
wanted_case=$(printf '%s\n' "$first" | case_of 2>/dev/null)
wanted_sum=$(printf '%s\n' "$first" | sum_tables) || exit 2
[ -n "$wanted_case" ] || fail "$input is neither a case nor a stream that holds one"

mkdir -p -- "$dir" || exit 2
enter "$dir"
refuse_foreign_files
claim "$dir"
part=.part.$$
clean_up() {
    [ -z "$running" ] || end_early
    wait
    rm -f .part.* paraview/.part.*
}

# A folder in which no cycle was ever finished is free for any case.
find_state
set -- steps/*
if [ -n "$state" ] || [ -e "$1" ]; then refuse_another_run; fi
[ -n "$state" ] || start_afresh
mkdir -p steps || exit 2

# A new run makes a cycle even if its input is another run's end, as the case may now go further.
# That first cycle tells what the tools chose.
running=yes
read_next "${state:-$part.first}"
[ -n "$state" ] || run_cycle "$part.first"
while [ "$outcome" = 0 ]; do
    [ "$skips" = 0 ] || [ "$cycles" != 1 ] || skip_steps
    [ -z "$on_terminal" ] || show_progress
    run_cycle "$state" -q
done
running=''
clear_progress

save_results || {
    tell_result "$state"
    fail "not all the results are saved; the same command tries again"
}
[ "$state" = final.nodes.gz ] || mv -f "$state" final.nodes.gz || exit 2
tell_result final.nodes.gz
