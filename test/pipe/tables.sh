#!/bin/sh
# Tables and compressed files that are easy to misread give the right values, or a refusal.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

cp "$ROOT"/test/faults/* .
line() { nodes-cat --case "$1" | grep "^$2"; } # CASE KEYWORD

equal 'a first corner labelled load' "$(line label-first-row.case polygon)" 'polygon 0 0 1 0 1 1 0 1'
equal 'a first vertex labelled Crack' "$(line label-crack.case crack)" 'crack 0 0.5 0.2 0.5 0.3 0.55'
equal 'a first point of a field labelled load' "$(umax label-umax.csv)" 5
equal 'two rows labelled as columns are' "$(printf 'a;b;X;Y;ux;uy\nx;y;0;0;0;7\ntime;load;1;0;1;0\n' | umax)" 7
printf 'name,x,y,ux,uy\na,0,0,1,0\n#2,1,0,5,0\n' >numbered.csv
equal 'a label that starts as a comment does' "$(umax numbered.csv)" 5

equal 'a word before the names' "$(nodes-cat -f csv cloud-header.txt | sed 2q | cut -d, -f1,2,4)" 'x,y,volume
0.2,0.7,0.01'
equal 'a comment sign and a word before them' "$(printf '# columns: id x y volume\n1 0.2 0.7 0.01\n' | table-cat | column volume)" 0.01
tr -d : <cloud-header.txt >unmarked.txt
refuses 'a word that nothing marks' 'unmarked.txt:2: 5 cells under a header of 6' pd-run -n unmarked.txt pull.case

ends 'a lost point is counted' 0 'warning: dic.csv: skipped 1 of 3 rows' compare-umax dic.csv
near 'and the others are read' "$(column umax <ends.out)" "$(calc 'sqrt(0.05)')" 1e-9
printf 'x,y,x_undf,y_undf,U [mm],V [mm],sigma\n9,9,1,1,0.1,0.1,0\n9,9,2,1,,,NaN\n9,9,#N/A,1,8,8,0\n9,9,3,1,0.1,0.2,0\n' >named.csv
names=x=x_undf,y=y_undf,ux=U,uy=V
refuses 'columns with other names' 'name others with -c' compare-umax named.csv
ends 'are mapped, and compared with a plain file' 0 'named.csv: skipped 2 of 4' compare-umax --l2 -t 0 -c $names named.csv dic.csv
equal 'at the mapped points' "$(column x <ends.out)" 3
equal 'table-cat maps them for any tool' "$(table-cat -c $names named.csv 2>/dev/null | cut -d, -f1-4)" "$(table-cat dic.csv 2>/dev/null)"
refuses 'a mistyped heading' "named.csv:1: no column is headed 'W'" table-cat -c ux=U,uy=W named.csv
printf 'x [mm],y [mm],ux [um],uy [um]\n1,1,2,2\n' >units.csv
ends 'lengths in two units get a warning' 0 'warning: .*units are not converted' compare-umax units.csv
printf 'x,y,ux,uy\n0,0.5,0,0\n0.1,nan,0,0\n0.3,0.5,0,0\n' >label-crack.csv
refuses 'a crack never loses a vertex' "label-crack.csv:3: 'nan'" nodes-cat label-crack.case
printf 'crack,x,y\n2a,0,0.5\n2a,0.2,0.5\n2b,1,0.5\n2b,0.8,0.5\n' >label-crack.csv
equal 'cracks may have names' "$(line label-crack.case crack)" 'crack 0 0.5 0.2 0.5
crack 1 0.5 0.8 0.5'

# dashed NAME-ON-DISK NAME-IN-CASE
dashed() {
    printf 'x,y\n0,0.5\n0.25,0.5\n' >"$(printf '%b' "$1")"
    { grep -v crack label-crack.case && printf 'crack file="%b"\n' "$2"; } >dashed.case
    line dashed.case crack
}
equal 'a file name with an en dash' "$(dashed 'a\0342\0200\0223b.csv' 'a\0342\0200\0223b.csv')" 'crack 0 0.5 0.25 0.5'
equal 'with a no-break space, in Windows-1252' "$(dashed 'c\0302\0240d\0342\0200\0224.csv' 'c\0240d\0227.csv')" 'crack 0 0.5 0.25 0.5'
equal 'a hyphen that an editor made a dash' "$(dashed 'e-f.csv' 'e\0342\0200\0223f.csv')" 'crack 0 0.5 0.25 0.5'

refuses 'text after a gzipped case' 'appended.case.gz: other data follow' nodes-cat appended.case.gz
{ gzip <label-umax.csv && printf 7; } >appended.csv.gz
refuses 'one byte after a gzipped table' 'other data follow' compare-umax appended.csv.gz
equal 'a second gzip member is read' "$({ gzip <label-umax.csv && echo end,2,0,9,0 | gzip; } | umax)" 9

equal 'headers are no formulas' "$(printf 'x,y,=1+1,@SUM,-a,-1\n1,2,3,4,5,6\n' | nodes-cat -f csv | sed 1q)" "x,y,'=1+1,'@SUM,'-a,-1"
printf '# pumpd stream 1 text\n# table t\n@SUM(A1),"=1",a;=1\n1,2,3\n# end\n' >names.nodes
equal 'nor those of a stream' "$(nodes-cat -t t names.nodes | sed 1q)" "'@SUM(A1),\"\"\"=1\"\"\",\"a;=1\""
equal 'which itself keeps its names' "$(nodes-cat -f binary names.nodes | nodes-cat)" "$(cat names.nodes)"
