#!/bin/sh
# Files of cracks, meshes and labelled rows give every crack and every row, or say why not.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"
faults=$ROOT/test/faults

# lines KEYWORD FILE: the lines that the file gives a case, between bars. Remarks go to `said`.
lines() {
    printf '%s\n' 'material E=1 nu=0.3' 'rectangle -1 -1 200 200' 'body bx=1' "$1 file=$2" >file.case
    nodes-cat --case file.case 2>said | sed -n "s/^$1 //p" | paste -sd'|' -
}
cracks() { printf '%s\n' "$@" >cracks.csv && lines crack cracks.csv; } # ROW...
says() { holds "$1" grep -e "$2" said; }
is_silent() { holds "$1" test ! -s said; }

equal 'a column crack_id' "$(lines crack "$faults/cracks-id.csv")" '0 100 10 100|40 60 45 60'
says 'is named in a note' "column 'crack_id' names 2 cracks"
equal 'a column of words about faults' "$(cracks 'X [km];Y [km];Fault No' '1;2;F7' '3;4,5;F7' '5;6;F8' '7;8;F8' '9;9;F8')" '1 2 3 4.5|5 6 7 8 9 9'
equal 'a column id that groups the rows' "$(cracks id,x,y 7,1,2 7,3,4 9,5,6 9,7,8)" '1 2 3 4|5 6 7 8'
equal 'a column id that counts them' "$(cracks id,x,y 1,1,2 2,3,4 3,5,7 4,7,8)" '1 2 3 4 5 7 7 8'
equal 'a column of what was measured on one crack' "$(cracks x,y,crack_width 1,2,0.2 3,4,0.2 5,7,0.1 7,8,0)" '1 2 3 4 5 7 7 8'
equal 'another column that groups them' "$(cracks set,x,y a,1,2 a,3,4 b,5,7 b,7,8)" '1 2 3 4 5 7 7 8'
says 'gets a warning' "warning: cracks.csv:4: column 'set' changes here"

equal 'a blank row between two cracks' "$(lines crack "$faults/cracks-blank.csv")" '0 100 10 100|50 60 45 60'
says 'gets a warning' 'warning: .*cracks-blank.csv:5: the blank row above is taken to start another crack'
equal "a spreadsheet's empty rows" "$(cracks 'x;y' ';' '1;2' '3;4' ';' ';' '5;6' '7;8' ';' '9;1' '9;3' ';')" '1 2 3 4|5 6 7 8|9 1 9 3'
equal 'blank rows part no named crack' "$(cracks crack,x,y a,1,2 a,3,4 '' a,5,7 a,7,8)" '1 2 3 4 5 7 7 8'
is_silent 'and need no remark there'

equal 'the names 1.1 and 1.10' "$(cracks crack,x,y 1.1,1,2 1.1,3,4 1.10,5,6 1.10,7,8)" '1 2 3 4|5 6 7 8'
equal 'stay two through table-cat' "$(table-cat cracks.csv | cut -d, -f1 | paste -sd' ' -)" 'crack 0 0 1 1'
equal 'the names 2,5 and 2,50' "$(cracks 'trace;x;y' '2,5;1;2' '2,5;3;4' '2,50;5;6' '2,50;7;8')" '1 2 3 4|5 6 7 8'
equal 'the numbers 1 and 1.0 are one' "$(cracks crack,x,y 1,1,2 1,3,4 1.0,5,7 1.0,7,8)" '1 2 3 4 5 7 7 8'

cracks crack,x,y main,1,2 main,3,4 mian,5,7 main,7,8 main,9,8 >/dev/null
refuses 'a mistyped name' "file.case:4: cracks.csv:4: this point would be a crack by itself.*column 'crack'" pum-solve file.case
cracks 'Survey of May' x,y,FractureID 1,2,11 3,4,11 5,7,12 7,8,12 9,8,21 >/dev/null
refuses 'a mistyped number in the last row' "cracks.csv:7: this point .*'FractureID'" pum-solve file.case

equal 'a segment to a row' "$(cracks x0,y0,x1,y1 1,2,3,4 5,6,7,8)" '1 2 3 4|5 6 7 8'
is_silent 'needs no remark'
equal 'segments that go on from each other' "$(cracks 'X1 X2 Y1 Y2 aperture' '1 3 2 4 0.1' '3 5 4 7 0.2' '9 9 1 3 0.3')" '1 2 3 4 5 7|9 1 9 3'
says 'a column that is not used gets a note' "cracks.csv: the column 'aperture' is not used"
equal 'segments of two names' "$(cracks crack,x_start,y_start,x_end,y_end a,1,2,3,4 b,3,4,5,7)" '1 2 3 4|3 4 5 7'

printf '%s\n' hole,x,y 1,10,10 1,20,10 1,20,20 2,15,30 2,12,30 2,10,20 >holes.csv
lines 'hole polygon' holes.csv >/dev/null
says 'two holes in one file' "warning: holes.csv:5: column 'hole' changes here"

equal 'a row of a block labelled #1' "$(lines block "$faults/block-labels.csv")" '0.45 0.25 12000 1.25 -0.35 15'
equal 'a row of a sweep labelled #1' "$(table-cat --settings "$faults/sweep-labels.csv" | paste -sd'|' -)" \
    '1 #name=#1 soft|1 material.nu=0.1|2 #name=hard|2 material.nu=0.3'
equal 'every row labelled so, beside a comment' "$(cracks 'point;x;y' '#1;1;2' '#2 is the kink' '#2;3;4' '#3;5;7')" '1 2 3 4 5 7'
equal 'with a separator at its end, or no note' "$(cracks 'point,x,y,note,' '#1,1,2,mouth,' '#2,3,4' 'tip,5,7,,')" '1 2 3 4 5 7'
equal 'or with no number' "$(printf '%s\n' name,load.mode '#1 slow,follow' | table-cat --settings | tail -n 1)" '1 load.mode=follow'
equal 'a numbered row that is made a comment' "$(cracks no,x,y 1,1,2 '#2,3,4' 3,5,7)" '1 2 5 7'
says 'gets a warning' 'warning: cracks.csv:3: rows that start with # are comments, so 1 is left out'
equal 'a point that is made a comment' "$(cracks x,y 1,2 '#3,4' '# 4,4' 5,7)" '1 2 5 7'
says 'gets a note' 'cracks.csv:3: .* so 2 are left out'

refuses 'a mesh saved with -save_all' "saveall.msh: the physical line 'crack' is empty.*without -save_all" pum-solve "$faults/saveall.case"
if needs gmsh gmsh --version; then
    cat >joint.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 30, 20};
Rectangle(2) = {30, 0, 0, 30, 20};
BooleanFragments{ Surface{1, 2}; Delete; }{}
Point(50) = {10, 5, 0}; Point(51) = {12, 15, 0}; Line(50) = {50, 51}; Curve{50} In Surface{1};
Physical Surface("steel") = {1}; Physical Surface("weld") = {2}; Physical Curve("Crack_2") = {50};
END
    printf '%s\n' 'material E=1 nu=0.3' 'mesh file=joint.msh' 'body bx=1' >joint.case
    gmsh -2 -format msh22 -bin -save_all joint.geo >/dev/null
    refuses 'and a binary one' "'Crack_2' is empty" nodes-cat --case joint.case
    gmsh -2 -format msh41 -save_all joint.geo >/dev/null
    ends 'two physical surfaces get a note' 0 '2 physical surfaces are taken as one body' nodes-cat --case joint.case
    equal 'MSH 4.1 keeps the crack, as the refusal says' "$(grep -c '^crack' ends.out)" 1
    sed 's/("[a-z]*")/(7)/; s/("[a-z]*")/(8)/' joint.geo >unnamed.geo
    gmsh -2 -format msh22 unnamed.geo -o joint.msh >/dev/null
    ends 'so do two with no names' 0 '2 physical surfaces' nodes-cat --case joint.case
fi
