#!/bin/sh
# The check of the source's structure, on a small tree in which each rule is broken once.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# Each folder has its header, which declares one function for each of two files.
mkdir -p sound/test sound/tools
for folder in lib/base lib/model lib/pd/law lib/pd/body lib/pum lib/couple formats/io formats/csv; do
    name=${folder##*/}
    mkdir -p sound/$folder
    printf '/* %s: a sample. */\nint %s_top(void);\nint %s_low(void);\n' $folder "$name" "$name" >"sound/$folder/$name.h"
    printf '#include "%s"\nint %s_top(void) { return %s_low(); }\n' "$folder/$name.h" "$name" "$name" >"sound/$folder/$name.c"
    printf '#include "%s"\nint %s_low(void) { return 0; }\n' "$folder/$name.h" "$name" >sound/$folder/low.c
done
echo '#include "lib/base/base.h"' >>sound/lib/model/model.h
echo 'struct point { int x; };' >>sound/lib/base/low.c
(cd sound && for file in */*/*.c */*/*/*.c; do cc -I. -c -o "${file%.c}.o" "$file"; done)

# check_with FILE LINE: checks a copy of the tree in which that file has one more line.
check_with() (
    rm -rf tree && cp -R sound tree && cd tree && mkdir -p "${1%/*}" && echo "$2" >>"$1" || exit 2
    case $1 in *.c) cc -I. -c -o "${1%.c}.o" "$1" || exit 2 ;; esac
    sh "$ROOT/test/layers.sh" . >&2
)
fails() { ends "$1" 1 "$2" check_with "$3" "$4"; }

holds 'an include that points down passes' check_with lib/couple/low.c '#include "lib/pum/pum.h"'
fails 'one that points up fails' 'not in a lower layer' lib/model/low.c '#include "formats/io/io.h"'
fails 'also among the formats' 'not in a lower layer' formats/io/low.c '#include "formats/csv/csv.h"'
fails 'and within a solver' 'not in a lower layer' lib/pd/law/low.c '#include "lib/pd/body/body.h"'
fails 'a call that points up' 'uses model_top' lib/base/low.c 'int model_top(void); int up(void) { return model_top(); }'
fails 'a solver that includes the loop' 'not in a lower layer' lib/pum/low.c '#include "lib/couple/couple.h"'
fails 'the PUM including PD' 'the other solver' lib/pum/low.c '#include "lib/pd/law/law.h"'
fails 'PD including the PUM' 'not in a lower layer' lib/pd/law/low.c '#include "lib/pum/pum.h"'
fails 'a circle of calls behind one header' 'a circle: .*lib/pum/low' lib/pum/low.c 'int back(void) { return pum_top(); }'
fails 'two types of one name' "'point' is taken" lib/pum/low.c 'enum point { FIRST };'
fails 'a folder without its header' 'needs lib/plot/plot.h' lib/plot/axes.h '/* Axes. */'
fails 'a header that does not open with its folder' 'needs lib/plot/plot.h' lib/plot/plot.h '/* Figures. */'
fails 'a folder that is no layer' 'no place among the layers' lib/new/new.h '/* lib/new: a sample. */'

echo '#include "lib/pum/extra.h"' >>sound/lib/pum/pum.c
fails 'a circle of includes' 'a circle: .*lib/pum/extra' lib/pum/extra.h '#include "lib/pum/pum.h"'
