#!/bin/sh
# pumpd-sweep: one case, a table of settings, one CSV of results.
set -u
# shellcheck source=pipelines/common.inc
. pipelines/common.inc

usage() {
    cat <<'END'
usage: pumpd-sweep [OPTION]... CASE TABLE.csv DIR    prepare, run every row, and gather
       pumpd-sweep --row DIR N                       run one prepared row
       pumpd-sweep --gather DIR                      write and print DIR/sweep.csv
The header of TABLE.csv names settings, such as material.nu; each row gives their values.

  -r, --run grow|pum|pd         run pumpd-grow (default), pum-solve or pd-run
  -j, --jobs N                  run N rows at once (default 1)
  -p, --prepare                 only prepare, and print the job list: a row number per line
  -s, --set KEYWORD.KEY=VALUE   override the case for all rows; repeatable
  -h, --help                    print this help
      --version                 print the version
END
}

# DIR/plan.txt holds the tool, the cells as `table-cat --settings` lists them, and the case.
prepare() {
    table=$(table-cat --settings -- "$2") || exit 2
    base=$(with_settings nodes-cat -f text -- "$1") || exit 2
    plan=$(printf '%s\n%s\n' "$tool" "$table" && printf '%s\n' "$base" | nodes-cat --case) || exit 2
    mkdir -p -- "$3" && CDPATH='' cd -P -- "$3" || exit 2
    claim "$3"
    if [ -e plan.txt ] || [ -e sweep.csv ] || [ -e rows ]; then
        [ "$(cat plan.txt 2>/dev/null)" = "$plan" ] || fail "$3 holds another sweep; choose another folder"
    fi
    printf '%s\n' "$plan" >plan.txt && printf '%s\n' "$base" >case.nodes && mkdir -p rows || exit 2
}

list_rows() {
    awk '/^[0-9]+ / && !seen[$1]++ { print $1 }' plan.txt
}

# Leaves the row's result stream in its folder.
solve() {
    case $(sed 1q plan.txt) in
    grow) with_settings pumpd-grow -q case.nodes "$1" ;;
    pum) with_settings pum-solve -q case.nodes >"$1/final.nodes.gz" ;;
    *) with_settings pd-run -q case.nodes >"$1/final.nodes.gz" ;;
    esac
}

# The cells umax,load,displacement,force,KI,KII; those of the tip with the largest G.
summarize() {
    result=$1/final.nodes.gz
    [ "$(sed 1q plan.txt)" = pd ] && source=nodes || source=field
    compare-umax --table "$source" "$result" | cell umax || return
    for column in load displacement force; do
        nodes-cat -t response "$result" 2>/dev/null | cell $column || echo
    done
    nodes-cat -t tips "$result" 2>/dev/null | awk -F, 'NR > 1 && $7 >= g { g = $7; k = $5 "," $6 } END { print k ? k : "," }'
}

run_row() {
    list_rows | grep -qxF -e "$1" || fail "the sweep has no row $1"

    # Labels start with #, and an empty cell keeps the case's value.
    settings=$(awk -v row="$1" '$1 == row && $2 !~ /^#/ && !/^[^=]*=$/ { sub(/^[0-9]+ /, "--set="); print }' plan.txt)

    folder=rows/$1
    mkdir -p "$folder" || exit 2
    claim "row $1" "$folder/.row-lock"
    rm -f "$folder/result" || exit 2
    if solve "$folder" 2>"$folder/log" && cells=$(summarize "$folder" 2>>"$folder/log"); then
        printf '0,%s\n' "$(printf '%s\n' "$cells" | paste -sd, -)" >"$folder/result"
    else
        echo '2,,,,,,' >"$folder/result"
        return 2
    fi
}

# Prints the results of all rows. The status is 2 if a row has failed.
tabulate() {
    awk '# Text that a spreadsheet would take for a formula gets an apostrophe before it.
        function as_cell(text) {
            if (text ~ /^[-+=@]/ && text !~ /^[-+]([0-9]+[.]?[0-9]*|[.][0-9]+)([eEdD][-+]?[0-9]+)?$/)
                text = "\047" text
            if (text !~ /[,;"]/) return text
            gsub(/"/, "\"\"", text)
            return "\"" text "\""
        }

        # Columns are matched by name, since the rows need not all have the same.
        function read_summary(row,    file, head, line, names, values, count, i) {
            file = "rows/" row "/summary.csv"
            if ((getline head < file) > 0 && (getline line < file) > 0) count = split(head, names, ",")
            close(file)
            split(line, values, ",")
            for (i = 1; i <= count; i++) {
                if (!(names[i] in known)) summary_names[++summary_count] = names[i]
                known[names[i]] = 1
                summary[row, names[i]] = values[i]
            }
        }

        function print_row(row,    folder, result, message, line, i) {
            folder = "rows/" row
            result = "2,,,,,,"
            if ((getline result < (folder "/result")) <= 0) message = "not run"
            while ((getline line < (folder "/log")) > 0) message = message (message ? "; " : "") line
            close(folder "/result")
            close(folder "/log")

            line = row cells[row] "," result "," as_cell(message)
            for (i = 1; i <= summary_count; i++) line = line "," as_cell(summary[row, summary_names[i]])
            print line
            if (result !~ /^0/) {
                print "pumpd-sweep: row " row " failed: " message | "cat >&2"
                status = 2
            }
        }

        /^[0-9]+ / {
            rows = $1
            sub(/^[0-9]+ #?/, "")
            if (rows == 1) header = header "," as_cell(substr($0, 1, index($0, "=") - 1))
            cells[rows] = cells[rows] "," as_cell(substr($0, index($0, "=") + 1))
        }

        END {
            for (r = 1; r <= rows; r++) read_summary(r)
            header = "row" header ",status,umax,load,displacement,force,KI,KII,message"
            for (c = 1; c <= summary_count; c++) header = header "," as_cell(summary_names[c])
            print header
            for (r = 1; r <= rows; r++) print_row(r)
            exit status
        }' plan.txt
}

# sweep.csv arrives by a rename, so that it is always whole.
gather() {
    results=$(tabulate)
    status=$?
    part=sweep.csv.$$
    # shellcheck disable=SC2317 # the exit trap calls it
    clean_up() { rm -f "$part"; }
    printf '%s\n' "$results" >"$part" && mv -f "$part" sweep.csv && cat sweep.csv || exit 2
    return $status
}

tool=grow jobs=1 action=all
while [ $# -gt 0 ]; do
    case $#:$1 in
    1:-[srj] | 1:--set | 1:--run | 1:--jobs) common_option "$1" ;;
    *:-s | *:--set) add_setting "$2" && shift ;;
    *:-r | *:--run) tool=$2 && shift ;;
    *:-j | *:--jobs) jobs=$2 && shift ;;
    *:-p | *:--prepare) action=prepare ;;
    *:--row | *:--gather) action=${1#--} ;;
    *:-?*) common_option "$1" ;;
    *) break ;;
    esac
    shift
done
case $tool in grow | pum | pd) ;; *) fail "--run takes grow, pum or pd, not '$tool'" ;; esac
case $jobs in '' | 0* | *[!0-9]*) fail "--jobs takes a positive whole number, not '$jobs'" ;; esac

case $action:$# in
row:2 | gather:1)
    [ -f "$1/plan.txt" ] || fail "$1 holds no prepared sweep"
    CDPATH='' cd -P -- "$1" || exit 2
    if [ "$action" = row ]; then run_row "$2"; else gather; fi
    ;;
prepare:3)
    prepare "$@"
    list_rows
    ;;
all:3)
    prepare "$@"
    [ "$jobs" = 1 ] || export OMP_NUM_THREADS="${OMP_NUM_THREADS:-1}"
    list_rows | xargs -n 1 -P "$jobs" pumpd-sweep --row .
    gather
    ;;
*) fail "wrong number of operands; see $program --help" ;;
esac
