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

# One cycle, from the state on standard input to the next. PD waits for 0.9 of the critical load.
cycle() {
    pum-solve "$@" -l next | bc-extract "$@" --above 0.9 | pd-run -q | crack-extract -q |
        enrich-update -q --brief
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

# DIR/case.txt marks the folder as this case's. Every file arrives by a rename, so a run that is
# killed leaves whole files only.
first=$(with_settings nodes-cat -f text -- "$input") || exit 2
wanted=$(printf '%s\n' "$first" | nodes-cat --case) || exit 2
wanted=$(printf '%s\n' "$wanted" | sed '/^$/d')
mkdir -p -- "$dir" && CDPATH='' cd -- "$dir" || exit 2
if [ -f case.txt ]; then
    if [ "$(cat case.txt)" != "$wanted" ]; then
        for file in steps/* final.nodes.gz; do
            [ ! -e "$file" ] || fail "$dir holds the results of another case or other settings; choose another folder"
        done
        rm -f state.nodes.gz # that case never finished a cycle
    fi
else
    for file in *.nodes.gz history.csv cracks.csv curve.csv crack.png curve.png steps; do
        [ ! -e "$file" ] || fail "$dir already holds $file, which is not this case's; choose another folder"
    done
fi
[ ! -f .lock ] || ! kill -0 "$(cat .lock)" 2>/dev/null || ! grep -q pumpd-grow "/proc/$(cat .lock)/cmdline" 2>/dev/null ||
    fail "$dir is in use by process $(cat .lock)"
part=.part.$$
trap 'rm -f .lock .part.*' EXIT
echo $$ >.lock || exit 2
printf '%s\n' "$wanted" >"$part" && mv -f "$part" case.txt && mkdir -p steps || exit 2
state=state.nodes.gz
[ -f $state ] || [ ! -f final.nodes.gz ] || state=final.nodes.gz
[ -f $state ] || { printf '%s\n' "$first" | nodes-cat -f binary >"$part" && mv -f "$part" $state; } || exit 2

# The table `status` holds the next step and cycle, and why the run is over once it is.
read_status() {
    IFS=, read -r step cycles outcome _ <<END
$(nodes-cat -t status "$1" 2>/dev/null | sed 1d)
END
}

read_status $state
while [ "${outcome:=0}" = 0 ]; do
    [ -n "$quiet" ] || [ ! -t 2 ] || printf '\r%s: step %s, cycle %s \r' "$program" "${step:-1}" "${cycles:-1}" >&2
    if [ -n "$step" ]; then set -- -q; else set --; fi # the first cycle tells what it chose
    cycle "$@" <$state >"$part" 2>"$part.log" || {
        sed -e '/cut short/d' "$part.log" >&2
        fail "step ${step:-1}, cycle ${cycles:-1} failed; the cycles before it are in $dir"
    }
    if [ -s "$part.log" ]; then
        [ -n "$quiet" ] || grep -v ': warning: ' "$part.log" >&2
        : >>warnings.txt # each kind of warning is told once
        awk '{ kind = $0; gsub(/[-+0-9.e]/, "", kind) } FILENAME == "warnings.txt" { seen[kind] = 1 }
            /: warning: / && !seen[kind]++' warnings.txt "$part.log" | tee -a warnings.txt >&2
    fi
    done_step=$(printf 'steps/%05d.nodes.gz' "${step:-1}")
    { ln -f "$part" "$done_step" 2>/dev/null || cp "$part" "$done_step"; } && mv -f "$part" $state || exit 2
    read_status $state
done

save() {
    file=$1
    shift
    "$@" $state >"$part" && mv -f "$part" "$file" || exit 2
}
save history.csv nodes-cat -t history
save cracks.csv nodes-cat -t cracks
save curve.csv nodes-cat -t curve
save curve.png nodes-plot -t curve -x displacement -c force --title 'load curve'
save crack.png nodes-plot -t field
[ $state = final.nodes.gz ] || mv -f $state final.nodes.gz || exit 2

case $outcome in
1) reason='the last load step is done' ;;
2) reason='a tip has left the stop box' ;;
3) reason='no tip is left' ;;
4) reason='the body is broken through' ;;
5) reason='a crack has reached the collar of the fixed window' ;;
*) reason='the cracks have arrested: no tip can grow' ;;
esac
printf '%s: %s (step %s, load %.6g)\n' "$program" "$reason" "$(cell step <curve.csv)" "$(cell load <curve.csv)" >&2
