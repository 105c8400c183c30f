#!/bin/sh
# The commands that the docs print run as printed, in a copy of the example cases.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

run_examples() {
    rm -rf cases paths && cp -R "$CASES" "$ROOT/data/paths" .
    holds "the examples of $1" sh -ec 'test -s examples.sh && cd cases && . ../examples.sh'
}

find "$ROOT/tools" "$ROOT/pipelines" "$ROOT/formats" -name '*.[15]' | sort >pages
while read -r page; do
    sed -e '/^\.EX/,/^\.EE/!d' -e '/^\.E[XE]/d' -e 's/\\-/-/g' -e "s/\\\\(aq/'/g" -e 's/\\e/\\/g' "$page" >examples.sh
    run_examples "${page##*/}" </dev/null
done <pages
for program in "$BUILD"/bin/*; do
    holds "${program##*/} has a page" grep -q "/${program##*/}\\.1$" pages
done

# A command starts with a prompt, and goes on over lines that start with '>'.
prompts() { sed -n 's/^    [$>] //p' "$ROOT/$1"; }
prompts README.md | grep -v -e '^export PATH' -e 'cd build' >examples.sh
run_examples README.md
skipped='^$'
needs gnuplot gnuplot --version || skipped=^gnuplot
prompts MANUAL | grep -v "$skipped" >examples.sh
run_examples MANUAL
near 'the K that the MANUAL prints' "$(value cases/plate.nodes.gz tips KI)" "$(sed -n 's/^    0,1,0.02,0.05,\([0-9]*\).*/\1/p' "$ROOT/MANUAL")" 0.1
