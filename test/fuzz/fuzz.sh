#!/bin/sh
# Each parser under libFuzzer, two at a time. Findings are kept in the build folder.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

mkdir case csv field settings gmsh stream
faults=$ROOT/test/faults
cp "$faults"/*.case "$faults"/*.case.gz case
cp "$faults"/label-*.csv "$faults"/cracks-*.csv "$faults"/cloud-header.txt csv
cp "$faults"/dic.csv "$faults"/label-umax.csv field
printf 'X;y_undf;x;U;uy;note\nmm;mm;px;mm;mm;\n1;2;3;nan;;"a\nb"\n1,5;2;3;4;5;6\n' >field/renamed
cp "$faults"/sweep-*.csv settings
cp "$faults"/*.msh gmsh
if needs gmsh gmsh --version; then
    for options in 'msh22 -bin -save_parametric' 'msh41 -bin -order 2' 'msh41 -part 2'; do
        # shellcheck disable=SC2086 # a list of options
        gmsh -2 -format $options "$faults/edge-crack.geo" -o "gmsh/$options.msh" >/dev/null
    done
fi
cp "$CASES"/*.case "$ROOT"/test/samples/*/*.case case
head -n 9 "$ROOT/data/paths/beam.csv" >csv/plain
printf 'Title\r\n"Y";name;X\r\n0,5;a;1,25\r\n' | iconv -t UTF-16 >csv/saved
tr ';' '\n' >gmsh/old <<'END'
$MeshFormat;2.2 0 8;$EndMeshFormat;$Nodes;4;1 0 0 0;2 1 0 0;3 1 1 0;4 0 1 0;$EndNodes;$Elements;2;1 2 2 0 1 1 2 3;2 2 2 0 1 1 3 4;$EndElements
END
tr ';' '\n' >gmsh/new <<'END'
$MeshFormat;4.1 0 8;$EndMeshFormat;$Nodes;1 4 1 4;2 1 0 4;1;2;3;4;0 0 0;1 0 0;1 1 0;0 1 0;$EndNodes;$Elements;1 1 1 1;2 1 3 1;1 1 2 3 4;$EndElements
END
small_case | pum-solve -q -s pum.level=0 -s pum.degree=1 -s pum.refine=0 -s pd.ratio=2 2>/dev/null | bc-extract -q | pd-run -q 2>/dev/null |
    crack-extract -q | enrich-update -q -b | nodes-cat -x field,enrichment | awk '/^# table/ { n = 0; cut = $3 == "bonds" } !cut || n++ < 5' >stream/text
nodes-cat -f binary stream/text >stream/packed
gzip -dc <stream/packed >stream/binary

fuzz() {
    PUMPD_FUZZ=$1 "$BUILD/fuzz/fuzzer" -max_total_time="$FUZZ_SECONDS" -timeout=20 -artifact_prefix="$BUILD/fuzz/$1-" "$1" >"$1.log" 2>&1
    status=$?
    equal "$1: $(tail -n 1 "$1.log")" $status 0
    [ $status = 0 ] || tail -n 60 "$1.log" | cut -c 1-200
}
fuzz case &
fuzz csv
wait
fuzz field &
fuzz settings
wait
fuzz gmsh &
fuzz stream
wait
