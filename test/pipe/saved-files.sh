#!/bin/sh
# Files as people save them give the result of the clean file; and other programs' formats.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

mkdir 'my cases'
cat >clean.case <<'END'
material E=3000 nu=0.3
rectangle -1 -1 1 1
crack file=crack.csv
traction -1 -1 1 -1 ty=-1000
traction -1 1 1 1 ty=1000
END
printf 'x,y\n-0.25,0\n0.125,0.5\n' >crack.csv
wanted=$(nodes-cat --case clean.case | grep .)

# form TEXT case|csv COMMAND...: the command rewrites that file.
form() {
    text=$1 file=clean.case
    [ "$2" = case ] || file=crack.csv
    shift 2
    cp clean.case crack.csv 'my cases' && "$@" <$file >"my cases/$file"
    equal "$file: $text" "$(LC_ALL=de_DE.UTF-8 nodes-cat --case 'my cases/clean.case' | grep .)" "$wanted"
}
prefixed() { printf '%b' "$1" && cat; }
marked() { prefixed '\0357\0273\0277' | iconv -f UTF-8 -t "$1"; }

for kind in case csv; do
    for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE; do
        form "$encoding with a byte-order mark" $kind marked $encoding
    done
    form 'UTF-16 without one' $kind iconv -t UTF-16LE
    form 'CRLF' $kind awk -v 'ORS=\r\n' 1
    form 'CR' $kind tr '\n' '\r'
    form 'tabs' $kind tr ' ,' '\t\t'
    form 'blank rows' $kind sed G
    form 'capitals' $kind sed 's/^crack/CRACK/; s/nu=/NU=/; s/x,y/X,Y/'
    form 'Fortran exponents' $kind sed 's/1000/1.0D+03/; s/0.125/1.25d-1/'
    form 'a typographic minus' $kind sed "s/-/$(printf '\342\210\222')/g"
    form 'accents in Latin-1' $kind prefixed '# \0351prouvette \0344\n'
    form 'gzip' $kind gzip
done
form 'spaces round =' case sed 's/=/ = /g'
form 'no-break spaces' case sed "s/ /$(printf '\302\240')/g"
form 'semicolons with decimal commas' csv tr ',.' ';,'
form 'a title' csv prefixed 'Crack of 3 May, 2026\n\n'
form 'quoted cells' csv sed 's/[^,]*/"&"/g'
# shellcheck disable=SC2016 # awk's fields
form 'columns in another order' csv awk -F, '{ print $2 ",note," $1 }'

# The other tables of a user. table_form TEXT COMMAND...: the command rewrites each of them.
printf 'x,y,volume\n-0.25,0,0.125\n0.5,0.5,1e-3\n' >cloud.csv
printf 'x,y,ux,uy\n-0.25,0,-2.5,1\n0.5,0.5,0.125,0\n' >field.csv
printf 'material.nu,traction.ty\n-0.25,1e3\n0.125,\n' >sweep.csv
table_form() {
    text=$1
    shift
    for table in cloud field; do
        equal "$table: $text" "$("$@" <$table.csv | nodes-cat -q -f csv)" "$(sed 's/1e-3/0.001/' $table.csv)"
    done
    equal "sweep: $text" "$("$@" <sweep.csv | table-cat -q --settings | grep -v '#' | paste -sd' ' -)" \
        '1 material.nu=-0.25 1 traction.ty=1e3 2 material.nu=0.125 2 traction.ty='
}
table_form 'UTF-16 with a byte-order mark' marked UTF-16BE
table_form 'CRLF' awk -v 'ORS=\r\n' 1
table_form 'tabs' tr ',' '\t'
table_form 'semicolons with decimal commas' sed 's/,/;/g; 1!s/[.]/,/g'
table_form 'quoted decimal commas' sed 's/[^,]*/"&"/g; 1!s/[.]/,/g'
table_form 'an en dash of Windows-1252' tr '-' '\226'
table_form 'a title' prefixed 'Sweep of hole.case; x and y in mm, 3 May\n\n'
table_form 'labels' sed '1s/^/name,/; 2s/^/load,/; 3s/^/2a,/'
table_form 'units in the header' sed '1s/[^,]*/& [mm]/g'
table_form 'a row of units' sed '1{p; s/[^,]*/mm/g;}'

printf 'crack,x,y\n0,0,0\n0,0.5,0\n1,0,0.5\n1,0.5,0.5\n' >crack.csv
equal 'a file may hold several cracks' "$(pum-solve -q clean.case | rows - tips)" 4

if needs gmsh gmsh --version; then
    cat >plate.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 1};
Rectangle(2) = {1.5, 0.7, 0, 1, 1};
Disk(3) = {1.2, 0.4, 0, 0.15};
BooleanDifference{ Surface{1}; Delete; }{ Surface{2, 3}; Delete; }
Mesh.MeshSizeMax = 0.03;
END
    rest='material E=1 nu=0.3
crack 0.6 0 0.7 0.4
fix 0 0 0 1 ux=0 uy=0
traction 2 0 2 0.7 tx=1'
    typed=$(printf '%s\npolygon 0 0 2 0 2 0.7 1.5 0.7 1.5 1 0 1\nhole circle 1.2 0.4 0.15\n' "$rest" | pum-solve -q | value - tips KI)
    printf '%s\nmesh file=plate.msh\n' "$rest" >mesh.case
    for options in '-format msh22' '-format msh41' '-format msh41 -order 2' '-bin'; do
        # shellcheck disable=SC2086 # a list of options
        gmsh -2 $options plate.geo -o plate.msh >/dev/null
        near "K from gmsh $options" "$(pum-solve -q mesh.case | value - tips KI)" "$typed" 0.1
    done
fi

if needs meshio /usr/bin/python3 -c 'import meshio'; then
    small_case | pd-run -q -s load.mode=dynamic -s load.time=2e-6 -s load.steps=3 >frames.gz
    nodes-cat -f vtu -o 'a&b.pvd' frames.gz
    nodes-cat -t nodes frames.gz >last.csv
    nodes-cat -t notches -f vtu frames.gz >crack.vtu
    printf 'x,y,"<a&b>"\n1,2,3\n' | nodes-cat -f vtu >odd.vtu
    holds 'meshio reads the time series, the values and the lines' /usr/bin/python3 -c '
import meshio, numpy, xml.etree.ElementTree as xml
sets = list(xml.parse("a&b.pvd").iter("DataSet"))
assert len(sets) == 3 and float(sets[2].get("timestep")) == 2e-6
mesh, table = meshio.read(sets[2].get("file")), numpy.genfromtxt("last.csv", delimiter=",", names=True)
assert (mesh.points[:, 1] == table["y"]).all() and (mesh.point_data["damage"] == table["damage"]).all()
assert (mesh.point_data["displacement"][:, 1] == table["uy"]).all() and table["uy"].max() > 0
assert meshio.read("crack.vtu").cells_dict["line"].tolist() == [[0, 1]]
assert meshio.read("odd.vtu").point_data["<a&b>"][0] == 3'
fi
if needs Pillow /usr/bin/python3 -c 'import PIL'; then
    pum-solve -q "$CASES/bar.case" | nodes-plot -c ux -w 720 >bar.png
    holds 'the picture of a stretched bar gets lighter from left to right' /usr/bin/python3 -c '
from PIL import Image
image = Image.open("bar.png").convert("L")
row = [image.getpixel((x, image.height // 2 - 8)) for x in range(120, 560, 40)]
assert image.width == 720 and row == sorted(set(row)) and row[-1] - row[0] > 100, row'
fi
