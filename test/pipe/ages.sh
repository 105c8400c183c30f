#!/bin/sh
# Stamps tell the age of tables, whatever their order; without stamps, the order does.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# The stream on standard input with its tables in reverse order; and without its stamps.
reversed() {
    nodes-cat -f text | awk '/^# table/ { first[++tables] = NR } { line[NR] = $0 } !tables { print }
        END { first[tables + 1] = NR
              for (t = tables; t >= 1; t--) for (k = first[t]; k < first[t + 1]; k++) print line[k]
              if (tables) print "# end" }'
}
unstamped() { nodes-cat -f text | sed '/^# table/s/ cycle=[0-9]* serial=[0-9]*$//'; }
contents() { nodes-cat --last "$1" | unstamped | grep -v -e '^# command' | cksum; }

# by_pd FILTER, by_k FILTER: one cycle, in which that filter precedes each tool.
by_pd() { $1 | pum-solve -q -l next | $1 | bc-extract -q | $1 | pd-run -q | $1 | crack-extract -q | $1 | enrich-update -q; }
by_k() { $1 | pum-solve -q -l next | $1 | crack-advance -q | $1 | enrich-update -q; }

# compare NAME CYCLE [OVERRIDE]...: two cycles of the small case, three ways.
compare() {
    name=$1 cycle=$2
    shift 2
    { small_case && echo 'pum level=2 refine=2'; } | nodes-cat -q -f text -s pd.horizon=0.003 "$@" >start
    for way in cat reversed unstamped; do $cycle $way <start | $cycle $way >"$name.$way"; done 2>/dev/null
    between "$name: the crack grows" "$(value "$name.cat" summary grown_length)" 1e-4 0.1
    equal 'reversing the tables changes nothing' "$(contents "$name.reversed")" "$(contents "$name.cat")"
    equal 'nor does taking their stamps off' "$(contents "$name.unstamped")" "$(contents "$name.cat")"
}
compare follow by_pd -s load.mode=follow
compare dynamic by_pd -s load.mode=dynamic -s load.time=2e-5 -s load.steps=2 -s load.shape=step
compare k by_k -s load.mode=follow -s growth.by=k

equal 'the second cycle says so on each table' "$(nodes-cat follow.cat | sed -n 's/^# table .*cycle=\([0-9]*\) serial=[0-9]*$/\1/p' | sort -u)" 2
equal 'a table taken out alone has no stamp' "$(nodes-cat -t cracks -f text follow.cat | grep '^# table')" '# table cracks'
reversed <follow.cat >turned
refuses 'old nodes stay old behind the cracks' 'older than' pd-run turned

small_case | pum-solve -q -s load.mode=dynamic -s load.time=2e-6 -s load.steps=3 >frames.gz
equal 'the last frame is the last in any order' "$(reversed <frames.gz | attribute tips time)" "$(attribute tips time <frames.gz)"

nodes-cat follow.cat | awk '/^# end/ { print "# table cracks\ncrack,x,y\n0,0,0.024\n0,0.02,0.024" } 1' >added
equal 'cracks added by hand are newer than the growth' "$(enrich-update -q added | value - cracks x)" 0.02

equal 'a case tells the loop how to begin' "$(small_case | enrich-update --next | sed 1d)" 0,1,1,0,00001.nodes.gz,static,pd,1,0.9
equal 'and a state how to go on' "$(enrich-update --next k.cat | sed 1d)" 1,3,1,0,00003.nodes.gz,follow,k,0,0.9

# A run that a release without stamps left after three of its six steps. Its process zone is laid
# anew, and must then go on as one that was never anything else.
sample=$ROOT/test/samples/process-zone
cp -R "$sample/run" run
ends 'a released folder with a process zone goes on' 0 'broken through' pumpd-grow "$sample/run/case.txt" run
equal 'and keeps its rows' "$(sed 4q run/curve.csv | cut -d, -f1-13)" "$(sed 4q "$sample/curve.csv")"
is_sound run
grows fresh "$sample/run/case.txt"
near 'it breaks with the energy of a fresh run' "$(column fracture <run/curve.csv)" "$(column fracture <fresh/curve.csv)" 5
by_pd cat <"$sample/run/state.nodes.gz" >next.gz
equal 'its stream goes on through the pipe as in the folder' "$(value next.gz curve load)" "$(value run/steps/00004.nodes.gz curve load)"
