#!/bin/sh
# pumpd-paper: every experiment of Birner, Diehl, Lipton and Schweitzer, "A fracture multiscale model
# for peridynamic enrichment within the partition of unity method", as one report.
set -u
# shellcheck source=pipelines/common.inc
. pipelines/common.inc

usage() {
    cat <<'END'
usage: pumpd-paper [--full] [-s KEYWORD.KEY=VALUE]... DIR
Repeat the paper's experiments, and write DIR/report.html, DIR/report.md and DIR/results.csv.

      --full                    add the two fine PD runs, which are long
      --only NAME               run only bar, mode1, local, inclined or plate
  -s, --set KEYWORD.KEY=VALUE   override every case; repeatable
  -h, --help                    print this help
      --version                 print the version
END
}

data=$bin/../share/pumpd

say() { printf '\n%s\n' "$*" >>report.part; }
columns() { say '| quantity | pumpd | the paper | converged |' && echo '|---|---|---|---|' >>report.part; }
section() {
    printf '%s: %s\n' "$program" "$1" >&2
    say "## $1" && say "$2" && columns
}

# row NAME LABEL VALUE: the value is a number, or `never`.
row() {
    [ -n "$3" ] || fail "no value for $2; see $dir/log.txt"
    known=$(awk -F, -v name="$1" '$1 == name { paper = $2; right = $3 } END { print paper "," right }' "$data/paper-values.csv")
    shown=$3
    [ "$3" = never ] || shown=$(printf %.5g "$3")
    printf '| %s | %s | %s | %s |\n' "$2" "$shown" "${known%,*}" "${known#*,}" >>report.part
    printf '%s,%s,%s\n' "$1" "$3" "$known" >>results.part
}

# figure NAME TITLE NODES-PLOT-ARGUMENTS...
figure() {
    picture=$1.png caption=$2
    shift 2
    nodes-plot -q -w 900 --title "$caption" -o "$picture" "$@" || exit 2
    say "![$caption]($picture)"
}

now() { date +%s.%N; } # whole seconds where date lacks %N
calculate() { awk -v a="$1" -v b="$3" -v op="$2" 'BEGIN { print op == "-" ? a - b : op == "/" ? a / b : a * b }'; }

# run OUTPUT TOOL ARGUMENTS...; sets `seconds`.
run() {
    output=$1 tool=$2 started=$(now)
    shift 2
    with_settings "$tool" "$@" >"$output" 2>>log.txt || fail "$(tail -n 1 log.txt)"
    seconds=$(calculate "$(now)" - "$started")
}

umax() { compare-umax "$@" | cell umax; }
largest() { nodes-cat -t nodes "$2" | awk -F, -v c="$1" 'NR > 1 && $c > top { top = $c } END { print top + 0 }'; }
count() { nodes-cat -l "$1" | awk '$1 == "nodes" { n = $2 } END { print n }'; }
cost() { printf '%s;%s;%s\n' "$1" "$2" "$seconds" >>costs.part; }
ramp='--set=load.mode=dynamic --set=load.time=1e-3 --set=load.steps=1'

# shellcheck disable=SC2086 # $ramp is a list of options
bar() {
    section 'The bar' 'PD is run as the authors ran it: twice as stiff as the stated material, under twice the load.'
    for pair in 1:1 4:4.009 8:8.018 12:12.027; do
        n=${pair%:*}
        run bar-static.nodes.gz pum-solve -l "$n" "$data/cases/bar.case"
        row "bar-static-$n" "Umax at $n F, PUM static" "$(umax bar-static.nodes.gz)"
        run bar-dynamic.nodes.gz pum-solve -l "$n" $ramp "$data/cases/bar.case"
        row "bar-dynamic-$n" "Umax at $n F, PUM dynamic" "$(umax bar-dynamic.nodes.gz)"
        run bar-pd.nodes.gz pd-run -l "${pair#*:}" "$data/cases/as-run/bar.case"
        row "bar-pd-$n" "Umax at $n F, PD" "$(umax bar-pd.nodes.gz)"
        row "bar-damage-$n" "damage at $n F, PD" "$(largest 6 bar-pd.nodes.gz)"
    done
    figure bar-static 'The bar at 12 F: PUM' bar-static.nodes.gz
    figure bar-pd 'The bar at 12 F: PD' bar-pd.nodes.gz
    figure bar-damage 'The bar at 12 F: damage' -c damage bar-pd.nodes.gz
}

# shellcheck disable=SC2086
mode1() {
    section 'The stationary mode I crack' 'The coarse PD plate of the paper carries about four times the load, at twice the stiffness. Calibrated, PD agrees with PUM.'
    run mode1-static.nodes.gz pum-solve "$data/cases/mode1.case"
    cost static "PUM static, $(nodes-cat -t response mode1-static.nodes.gz | cell unknowns) unknowns"
    row mode1-static 'Umax, PUM static' "$(umax mode1-static.nodes.gz)"
    run mode1-dynamic.nodes.gz pum-solve $ramp "$data/cases/mode1.case"
    cost dynamic "PUM dynamic, $(nodes-cat -t response mode1-dynamic.nodes.gz | cell unknowns) unknowns"
    row mode1-dynamic 'Umax, PUM dynamic' "$(umax mode1-dynamic.nodes.gz)"
    for size in $sizes; do
        run "mode1-$size.nodes.gz" pd-run "$data/cases/as-run/mode1-$size.case"
        cost "$size" "whole-body PD, $size, $(count "mode1-$size.nodes.gz") nodes"
        row "mode1-$size" "Umax, PD as run, $size" "$(umax "mode1-$size.nodes.gz")"
    done
    run mode1-calibrated.nodes.gz pd-run -s pd.horizon=0.002 "$data/cases/mode1.case"
    row mode1-calibrated 'Umax, PD calibrated, static' "$(umax mode1-calibrated.nodes.gz)"
    figure mode1-static 'Mode I: PUM' -d auto mode1-static.nodes.gz
    figure mode1-coarse 'Mode I: PD as run, coarse' -d auto mode1-coarse.nodes.gz
}

local_square() {
    section 'The local PD square, driven by PUM' 'The paper compares pictures here, and gives no figures.'
    { cat "$data/cases/mode1.case" && echo 'window 0.04 0.01 0.06 0.03'; } >local.case
    for pair in 0.00031:2 0.000311:4 0.00062:8; do
        run local-pum.nodes.gz pum-solve -s "pd.horizon=${pair%:*}" -s "pd.ratio=${pair#*:}" local.case
        bc-extract local-pum.nodes.gz >local-nodes.nodes.gz 2>>log.txt
        run local-pd.nodes.gz pd-run local-nodes.nodes.gz
        [ "${pair#*:}" != 4 ] || cost local "local PD, $(count local-pd.nodes.gz) nodes"
        row "local-${pair#*:}" "L2 difference from PUM, horizon ${pair%:*}, ratio ${pair#*:}" \
            "$(compare-umax local-pd.nodes.gz local-pum.nodes.gz | cell l2_difference)"
    done
    figure local-pum 'The local square: PUM' --view 0.04,0.01,0.06,0.03 local-pum.nodes.gz
    figure local-pd 'The local square: PD' local-pd.nodes.gz
    figure local-damage 'The local square: damage' -c damage local-pd.nodes.gz
}

costs() {
    section 'Cost of the mode I runs' 'Seconds on this machine. The paper ran PUM on one core and PD on 40.'
    while IFS=';' read -r name label taken; do
        row "cost-$name" "$label" "$taken"
    done <costs.part
}

# Runs PD frame by frame until Umax passes the paper's, which it does while the crack runs.
# Sets `frame` and `time`, and `passed` to yes unless the run ended first.
inclined_pd() {
    goal=$(awk -F, -v name="inclined-$1-umax" '$1 == name { print $2 }' "$data/paper-values.csv")
    frame=140
    run "$2" nodes-cat -f binary -s load.steps=200 "$data/cases/as-run/inclined-$1.case"
    while :; do
        time=$((5 * frame))e-6
        pd-run -q --until "$time" "$2" 2>>log.txt | nodes-cat --last -f binary -o "$2" || fail "$(tail -n 1 log.txt)"
        passed=$(umax "$2" | awk -v goal="$goal" '$1 >= goal + 0 { print "yes" }')
        [ -z "$passed" ] && [ $frame -lt 200 ] || return 0
        frame=$((frame + 1))
    done
}

inclined() {
    section 'The inclined crack' 'The crack runs unstably, so PD is stopped at the first frame past the Umax of the paper. PUM then gets the stiffness and the load that PD really had. The history for dynamic PUM is from a run with break=3, since bonds that are kept to ten times r_c show the tip late.'
    run inclined-initial.nodes.gz pum-solve "$data/cases/inclined.case"
    row inclined-initial 'Umax before growth, PUM static' "$(umax inclined-initial.nodes.gz)"
    for size in $sizes; do
        inclined_pd "$size" inclined-pd.nodes.gz
        if [ -n "$passed" ]; then
            row "inclined-$size-time" "time at which PD passes that Umax, $size" "$time"
        else
            printf "%s: warning: the %s inclined crack never reaches the paper's Umax\n" "$program" "$size" >&2
            row "inclined-$size-time" "time at which PD passes that Umax, $size" never
        fi
        row "inclined-$size-umax" "Umax then, PD, $size" "$(umax inclined-pd.nodes.gz)"
        crack-extract -q inclined-pd.nodes.gz | enrich-update -q >"inclined-$size.nodes.gz" || exit 2
        [ "$size" = coarse ] && layer=1.125 || layer=1.0625 # the loaded nodes' depth over the box's
        nodes-cat -f binary -x nodes "inclined-$size.nodes.gz" >inclined-path.nodes.gz || exit 2
        run inclined-static.nodes.gz pum-solve -s material.E=6.48e9 -s load.mode=static -l "$(calculate "$layer" '*' "${time%e*}e-3")" inclined-path.nodes.gz
        row "inclined-$size-static" "Umax with that path, PUM static, $size" "$(umax inclined-static.nodes.gz)"
        [ "$size" = coarse ] || continue
        run inclined-pd.nodes.gz nodes-cat -f binary -s pd.break=3 -s load.steps=200 "$data/cases/as-run/inclined-coarse.case"
        pd-run -q --until "$time" inclined-pd.nodes.gz | crack-extract -q | nodes-cat --last -f binary | enrich-update -q >inclined-history.nodes.gz &&
            nodes-cat -f binary -x nodes inclined-history.nodes.gz >inclined-path.nodes.gz || exit 2
        run inclined-dynamic.nodes.gz pum-solve --replay -s material.E=6.48e9 -s "load.time=$time" -s "load.steps=$frame" \
            -l "$(calculate "$layer" '*' "${time%e*}e-3")" inclined-path.nodes.gz
        row inclined-dynamic 'Umax along its history, PUM dynamic' "$(umax inclined-dynamic.nodes.gz)"
        row inclined-difference 'L2 difference, PD from PUM dynamic' \
            "$(compare-umax -o inclined-difference.nodes.gz inclined-history.nodes.gz inclined-dynamic.nodes.gz | cell l2_difference)"
        mv inclined-static.nodes.gz inclined-coarse-static.nodes.gz
    done
    figure inclined-pd 'Inclined crack: PD and the extracted path' inclined-coarse.nodes.gz
    figure inclined-damage 'Inclined crack: damage' -c damage inclined-coarse.nodes.gz
    figure inclined-tracks 'Inclined crack: advance of the tips' -t tracks -x time -c length -g end inclined-history.nodes.gz
    figure inclined-static 'Inclined crack: PUM static with that path' inclined-coarse-static.nodes.gz
    figure inclined-dynamic 'Inclined crack: PUM dynamic along its history' inclined-dynamic.nodes.gz
    figure inclined-difference 'Inclined crack: point-wise difference' -c difference inclined-difference.nodes.gz
}

# As in the paper: a fixed window, one cycle per load, and Algorithm 1. Leaves plate-HORIZON-STEP.nodes.gz.
plate_as_published() {
    { cat "$data/cases/square-plate.case" && echo 'window 4 3 10 7'; } >plate.case
    run plate.part nodes-cat -f binary -s "pd.horizon=$1" -s "pd.ratio=$2" plate.case
    for step in 84 85 86 87 88 89 90 91 92; do
        { pum-solve -l "0.$step" plate.part | bc-extract | pd-run | crack-extract -m damage --min-advance 0 | enrich-update --brief |
            pum-solve -l "0.$step" >"plate-$1-$step.nodes.gz"; } 2>>log.txt || fail "$(tail -n 1 log.txt)"
        cp "plate-$1-$step.nodes.gz" plate.part
    done
}

tip() { nodes-cat -t cracks "plate-$1-$2.nodes.gz" | cell x; }

plate() {
    section 'The square plate' 'Differences are relative to the finest run, with one cycle per load and the tip at the largest damage, as in the paper. The loads of onset come from pumpd-grow, which repeats the cycle until the tip rests.'
    { cat "$data/cases/square-plate.case" && echo 'stop 0 0 5.5 10'; } >onset.case
    for pair in 0.125:8 0.25:4 0.5:2; do
        horizon=${pair%:*}
        plate_as_published "$horizon" "${pair#*:}"
        rm -rf "onset-$horizon"
        run plate.part pumpd-grow -q -s "pd.horizon=$horizon" -s "pd.ratio=${pair#*:}" onset.case "onset-$horizon"
        row "onset-$horizon" "load at which the tip passes x = 5.5, horizon $horizon" "$(cell load <"onset-$horizon/history.csv")"
        for step in 86 88 90 92; do
            row "position-$horizon-$step" "tip x at load 0.$step, horizon $horizon" "$(tip "$horizon" $step)"
            [ "$horizon" != 0.125 ] || continue
            gap=$(calculate "$(tip "$horizon" $step)" - "$(tip 0.125 $step)")
            row "tip-$horizon-$step" "its difference" "$(calculate "${gap#-}" / "$(tip 0.125 $step)")"
            row "field-$horizon-$step" "difference of the displacements" \
                "$(compare-umax "plate-$horizon-$step.nodes.gz" "plate-0.125-$step.nodes.gz" | cell l2_difference)"
        done
    done
    for horizon in 0.5 0.25 0.125; do
        figure "plate-$horizon" "Square plate at load 0.88, horizon $horizon" -c uy "plate-$horizon-88.nodes.gz"
    done
}

to_html() {
    sed -e 's/&/\&amp;/g' -e 's/</\&lt;/g' report.md | awk '
        BEGIN { print "<!DOCTYPE html><meta charset=\"utf-8\"><title>pumpd and the paper</title>"
                print "<style>body{font-family:sans-serif;max-width:60em;margin:auto}td{padding:.1em 1em}img{max-width:100%}</style>" }
        !/^\|/ && in_table { print "</table>"; in_table = 0 }
        /^\|---/ || /^$/ { next }
        /^\|/ { if (!in_table++) print "<table>"; gsub(/\|/, in_table == 1 ? "<th>" : "<td>"); print "<tr>" $0; next }
        /^## / { print "<h2>" substr($0, 4) "</h2>"; next }
        /^# / { print "<h1>" substr($0, 3) "</h1>"; next }
        /^!/ { split($0, part, /[][()]/); print "<p><img alt=\"" part[2] "\" src=\"" part[4] "\">"; next }
        { print "<p>" $0 }'
}

sizes=coarse only='' operands=0
while [ $# -gt 0 ]; do
    case $#:$1 in
    1:-s | 1:--set | 1:--only) common_option "$1" ;;
    *:-s | *:--set) add_setting "$2" && shift ;;
    *:--only) only=$2 && shift ;;
    *:--full) sizes='coarse fine' ;;
    *:-?*) common_option "$1" ;;
    *) operands=$((operands + 1)) dir=$1 ;;
    esac
    shift
done
[ "$operands" = 1 ] || fail "give one folder; see $program --help"
case $only in '' | bar | mode1 | local | inclined | plate) ;; *) fail "no experiment is named '$only'" ;; esac
[ -f "$data/paper-values.csv" ] || fail "its data are not in $data; link to this script rather than copy it"
mkdir -p -- "$dir" || exit 2
enter "$dir"
[ -f .pumpd-paper ] || [ -z "$(ls -A)" ] || fail "$dir is not empty; choose another folder"
: >.pumpd-paper || exit 2
claim "$dir"
clean_up() { rm -f ./*.part; }
: >log.txt && : >costs.part || exit 2
echo 'name,pumpd,paper,converged' >results.part
echo '# pumpd and the paper' >report.part
say 'The experiments of Birner, Diehl, Lipton and Schweitzer, "A fracture multiscale model for peridynamic enrichment within the partition of unity method" (Advances in Engineering Software 176, 2023). SI units. The MANUAL, under THE PAPER, says why the figures differ.'
[ "$sizes" != coarse ] || say 'The two fine PD runs are left out; --full adds them.'
[ "${only:-bar}" != bar ] || bar
[ "${only:-mode1}" != mode1 ] || mode1
[ "${only:-local}" != local ] || local_square
[ ! -s costs.part ] || costs
[ "${only:-inclined}" != inclined ] || inclined
[ "${only:-plate}" != plate ] || plate
mv report.part report.md && mv results.part results.csv && to_html >report.html || exit 2
printf '%s: wrote %s/report.html\n' "$program" "$dir" >&2
