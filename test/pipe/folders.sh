#!/bin/sh
# No file is lost, and a run folder holds the run that was asked for.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# No crack grows in these. In dynamics a step is one cycle.
{ small_case | sed 's/steps=8/steps=2/; s/4e-6/1e-7/' && echo 'pum level=2 refine=1'; } >calm.case
sed 's/steps=2/mode=dynamic time=1e-6 steps=4/' calm.case >waves.case
mode_of() { find "$1" -perm "$2"; }

pum-solve -q calm.case >solved.gz
mkdir store && cp solved.gz store/first.gz && chmod 640 store/first.gz
ln -s first.gz store/newest.gz && ln -s store/newest.gz latest.gz
nodes-cat -o latest.gz latest.gz
equal '-o through two links replaces their target whole' "$(cksum <store/first.gz)" "$(nodes-cat solved.gz | cksum)"
equal 'and keeps the links and the mode' "$(find latest.gz -type l) $(mode_of store/first.gz 640)" 'latest.gz store/first.gz'
cp store/first.gz kept
refuses 'a tool that fails' 'unknown table' nodes-cat -t nothing -o latest.gz latest.gz
refuses 'or a write that fails' 'cannot write' sh -c 'ulimit -f 16 && exec pum-solve -o latest.gz latest.gz'
holds 'leaves the target as it was' cmp kept store/first.gz
equal 'and no other file' "$(find store -type f)" store/first.gz
ln -s store/unborn.csv dangling.csv && nodes-cat -t tips -o dangling.csv solved.gz
holds 'a link to no file makes that file' test -s store/unborn.csv
echo before >log && nodes-cat -t tips -o /dev/stdout solved.gz >>log
equal '-o /dev/stdout appends where the shell does' "$(sed 1q log)" before

cp solved.gz piped.gz && cp solved.gz named.gz && chmod 600 named.gz
for tool in pum-solve bc-extract pd-run crack-extract enrich-update; do
    "$tool" -q piped.gz >next.gz && mv next.gz piped.gz
    "$tool" -q -o named.gz named.gz >printed
    equal "$tool -o writes its stream in place" "$(tables named.gz)$(cat printed)" "$(tables piped.gz)"
done
equal 'and a plain file keeps its mode' "$(mode_of named.gz 600)" named.gz

pumpd-grow -q calm.case run 2>/dev/null
nodes-cat run/final.nodes.gz >end.nodes
holds 'a finished run goes on in a new folder' pumpd-grow -s load.steps=6 run/final.nodes.gz more
equal 'to its new last step' "$(column step <more/curve.csv)" 6
holds 'and may be called again' pumpd-grow -s load.steps=6 run/final.nodes.gz more
awk -F, -v OFS=, '/^# table/ { cracks = /^# table cracks/ } cracks && $2 == 0.03 { $2 = 0.035 } 1' end.nodes >edited.nodes
refuses 'an edited stream is refused there' 'other cracks or tables' pumpd-grow -s load.steps=6 edited.nodes more
refuses 'and in the folder of its case' 'other cracks or tables' pumpd-grow edited.nodes run
refuses "as is the bare case in a stream's folder" 'other cracks or tables' pumpd-grow -s load.steps=6 calm.case more
holds "a folder's own state is no other run" pumpd-grow run/final.nodes.gz run
mkdir mine && cp calm.case mine/case.txt
refuses "a user's case.txt is not overwritten" 'already holds case.txt' pumpd-grow mine/case.txt mine

mkdir -p real/work && ln -s real/work linked
(cd linked && pumpd-grow ../../calm.case ../beside) 2>/dev/null
holds '../beside is found from where a linked folder really is' test -s real/beside/curve.csv -a ! -e beside
mkdir real/report && echo mine >real/report/notes
refuses 'so is the folder of pumpd-paper' 'not empty' pumpd-paper --only local linked/../report

# A renamed copy of the loop, with a last tool that does what the file `orders` says in each cycle.
mkdir copy && cp "$BUILD/bin/pumpd-grow" copy/my-loop
cat >copy/enrich-update <<'END'
#!/bin/sh
case $* in *--brief*) ;; *) exec "$BUILD/bin/enrich-update" "$@" ;; esac
done=$(find steps -type f | wc -l)
. ../orders
"$BUILD/bin/enrich-update" "$@"
END
chmod +x copy/enrich-update
await() { until [ -e "$1" ] || ! kill -0 $! 2>/dev/null; do sleep 0.05; done; }
results() { (cd "$1" && ls history.csv cracks.csv curve.csv crack.png curve.png growth.png paraview/steps.pvd); }

pumpd-grow waves.case whole 2>/dev/null
# shellcheck disable=SC2016 # for the tool's shell
echo '[ $done != 2 ] || { : >../waiting && until [ -e ../go ]; do sleep 0.05; done; }' >orders
copy/my-loop waves.case shared 2>first.err &
await waiting
refuses 'a second run into a folder is refused' 'in use' pumpd-grow waves.case shared
kill -TERM $! && : >go
wait $!
equal 'an interrupted run has status 2' $? 2
holds 'and leaves its tables and pictures' results shared
equal 'as far as it came' "$(column step <shared/curve.csv)" 2
holds 'but no final state' test ! -e shared/final.nodes.gz

rm waiting go
copy/my-loop waves.case shared 2>/dev/null &
await waiting
kill -KILL $!
wait $! 2>/dev/null
holds 'a killed run leaves no lock, though its tools live on' pumpd-grow waves.case shared
: >go
holds 'and ends with the files of an unbroken one' diff -r -x '.part.*' shared whole

# shellcheck disable=SC2016
echo '[ $done != 2 ] || { echo "enrich-update: a fault" >&2; exit 2; }' >orders
refuses 'a failing run says where its results are' 'so far are in failed' copy/my-loop waves.case failed
holds 'and they are there' results failed
rm failed/.input-sum && echo $$ >failed/.lock
holds 'a folder of version 1.0 goes on' sh -c 'pumpd-grow waves.case failed && cmp failed/curve.csv whole/curve.csv'
echo 'exec nodes-cat -f binary' >orders
refuses 'a cycle that keeps no status does not repeat for ever' "no table 'status'" copy/my-loop calm.case endless

# Each cycle reports a quarter more, and the third takes two seconds.
cat >orders <<'END'
[ $done != 2 ] || sleep 2
"$BUILD/bin/enrich-update" "$@" | nodes-cat -x summary | sed '$d'
echo "# table summary progress=$(echo $done | awk '{ print ($1 + 1) / 4 }')"
printf 'outcome,first_load,peak_load,last_load,grown_length\n1,7,1,1,0\n# end\n'
exit
END
if needs script script -qec true /dev/null; then
    script -qec 'copy/my-loop waves.case shown' /dev/null >screen
    holds 'a terminal shows the progress and the time left' grep -q 'step 4, cycle 1, 75%, about [0-9]* s left' screen
    equal 'the summary is saved' "$(column first_load <shown/summary.csv)" 7
fi
