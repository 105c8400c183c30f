#!/bin/sh
# The five-tool pipe, both encodings, and streams that are cut, damaged or of another version.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

cp "$CASES/square-plate.case" plate.case
holds 'the pipe works as typed' sh -c 'pum-solve -l 0.9 plate.case | bc-extract | pd-run | crack-extract | enrich-update > next.nodes.gz'
between 'it grows the crack' "$(value next.nodes.gz cracks x)" 5.03 5.2
holds 'its output is an input of pum-solve' sh -c 'pum-solve -l 0.9 next.nodes.gz > again.gz'
equal 'which sees the new tip' "$(value again.gz tips x)" "$(value next.nodes.gz cracks x)"
equal 'zcat shows the commands' "$(gzip -dc next.nodes.gz | sed 20q | grep -a -c '^# command')" 5
equal 'enrich-update twice is enrich-update once' "$(enrich-update -q next.nodes.gz | tables)" "$(tables next.nodes.gz)"

text() { nodes-cat -f text; }
pum-solve -q -l 0.9 plate.case | text | bc-extract -q | text | pd-run -q | text | crack-extract -q | text | enrich-update -q >text.gz
equal 'text between the tools changes no bit' "$(tables text.gz)" "$(tables next.nodes.gz)"

for extent in windows:0 body:1; do
    equal "pd extent=${extent%:*} travels in the stream" "$(pum-solve -q -l next -s "pd.extent=${extent%:*}" \
        "$CASES/strength/concrete-50-half.case" | bc-extract -q | attribute windows whole)" "${extent#*:}"
done

small_case >small.case
pum-solve -q -l 0.2 small.case | bc-extract -q >nodes.gz
nodes-cat -f text nodes.gz | awk -F, -v OFS=, '/^# table/ { on = $0 ~ /^# table nodes/; if (on) sub(/0.2/, 0.1) } on && /^[-0-9]/ { $3 *= 0.5; $4 *= 0.5 } { print }' | pd-run -q >half.gz
near 'awk can edit nodes on their way to pd-run' "$(umax half.gz)" "$(pd-run -q -l 0.1 nodes.gz | umax)" 0.01
equal 'a table of the user passes through' "$(nodes-cat nodes.gz | awk '/^# end/ { print "# table mine\na\n42" } 1' | pd-run -q | value - mine a)" 42
equal 'overrides travel with the stream' "$(pum-solve -q -s pum.degree=2 small.case | nodes-cat --case | grep pum)" 'pum degree=2'

nodes-cat -f text nodes.gz >nodes.txt
for file in nodes.gz nodes.txt; do
    size=$(wc -c <$file)
    for length in 0 1 9 200 $((size / 2)) $((size - 9)) $((size - 1)); do
        refuses "$file cut to $length bytes" 'cut short\|empty\|neither\|unknown keyword' sh -c "head -c $length $file | pd-run | crack-extract | enrich-update"
    done
done
{ head -c 5000 nodes.gz && printf 'damage' && tail -c +5007 nodes.gz; } >damaged.gz
refuses 'damaged bytes' 'damaged\|cut short\|NaN' nodes-cat damaged.gz
{ head -c $(($(wc -c <nodes.gz) - 8)) nodes.gz && printf 'crc!' && tail -c 4 nodes.gz; } >damaged.gz
refuses 'a wrong checksum' 'checksum' nodes-cat damaged.gz
refuses 'two streams in one' 'follow the end record' sh -c 'cat nodes.txt nodes.txt | nodes-cat'
refuses 'text after a binary stream' 'follow the compressed data' sh -c '{ cat nodes.gz && echo more; } | nodes-cat'
refuses 'a newer version' 'needs a newer pumpd' sh -c 'sed "1s/ 1 / 2 /" nodes.txt | pd-run'
refuses 'a header that claims 2^60 rows' 'claims' sh -c 'printf "# pumpd stream 1 binary\n# table nodes rows=1152921504606846976\nx,y\n" | nodes-cat'
refuses 'a stage left out' 'pd-run first' crack-extract nodes.gz
refuses 'stale nodes' 'older than' pd-run next.nodes.gz

mkfifo fifo
pd-run -q -s load.mode=dynamic -s load.time=1 -s load.steps=100000 small.case >fifo &
victim=$!
refuses 'a tool killed in mid-pipe' 'cut short' sh -c "{ head -c 300000 && kill -KILL $victim && cat; } <fifo | crack-extract | enrich-update"
wait
equal 'closing a pipe early is quiet' "x$({ nodes-cat nodes.gz | head -n 1 >/dev/null; } 2>&1)" x
equal 'also where SIGPIPE is ignored' "x$(trap '' PIPE && { pum-solve -q small.case | head -c 1 >/dev/null; } 2>&1)" x
if needs /dev/full test -w /dev/full; then
    refuses 'a full disk' 'No space left' sh -c 'pum-solve small.case >/dev/full'
fi
if needs script script --version; then
    holds 'binary is not written to a terminal' sh -c 'script -qec "pum-solve small.case" /dev/null | grep "to a terminal"'
fi

{ small_case && echo 'hole circle 0.045 0.035 0.003'; } | pum-solve -q >holed.gz
between "patches carry a round hole's functions" "$(nodes-cat -t patches holed.gz | cut -d, -f9 | grep -c '^0$')" 4 100
between 'and their coefficients give the field' "$(field_error holed.gz compare-umax)" 0 1e-7

# Every released version must still open, whole.
for sample in "$ROOT"/test/samples/v*; do
    equal "${sample##*/} opens in both encodings" "$(tables "$sample/cycle.nodes.gz")" "$(tables "$sample/cycle.nodes")"
    pum-solve -q -l "$(value "$sample/cycle.nodes" response load)" "$sample/all.case" >now.gz
    near 'its case gives its K' "$(value now.gz tips KI)" "$(value "$sample/cycle.nodes" tips KI)" 1
    between 'its coefficients give its field' "$(field_error "$sample/cycle.nodes.gz" compare-umax)" 0 1e-7
    between 'also round a hole' "$(field_error "$sample/hole.nodes.gz" compare-umax)" 0 1e-7
    holds 'the loop goes on from it' sh -c "pum-solve -l next '$sample/cycle.nodes.gz' | bc-extract | pd-run | crack-extract | enrich-update"
done
