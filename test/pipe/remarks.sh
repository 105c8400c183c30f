#!/bin/sh
# What is read and not used gets a note, and many warnings of a kind become one.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# unused MATERIAL LINE...: what is told of a plate with those keys and lines, as LINE:NAME.
unused() {
    printf '%s\n' "material E=1e3 nu=0.3 Gc=1 $1" 'rectangle 0 0 9 9' 'crack 0 4 3 4' 'body bx=1' >plate.case
    shift
    printf '%s\n' "$@" >>plate.case
    nodes-cat plate.case 2>&1 >plate.nodes | sed "s/^nodes-cat: plate.case://; s/ the line//; s/ is not used; it is for .*//; s/[ '=]//g" |
        paste -sd' ' - | sed 's/^$/nothing/'
}

equal 'keys of dynamics in statics' "$(unused density=1 'load mode=follow time=1 shape=step' 'pd dt=1e-3')" '1:density 5:time 5:shape 6:dt'
equal 'and in dynamics' "$(unused density=1 'load mode=dynamic time=1 shape=step' 'pd dt=1e-3 break=4 room=9')" nothing
equal 'keys of statics in dynamics' "$(unused density=1 'load mode=dynamic time=1' 'pd extent=body' 'growth path=straight')" '6:extent 7:path'
equal 'lines of fatigue in statics' "$(unused '' 'fatigue C=1 m=3 gamma=0.5' 'block 1 0 5')" '5:fatigue 6:block'
equal 'lines of PD with growth by K' "$(unused '' 'growth by=k step=1' 'pd horizon=1' 'window 0 0 5 5')" '6:pd 7:window'
equal 'a step of K with PD' "$(unused strength=9 'growth step=1' 'pd break=4 room=9 extent=body')" '5:step 6:break 6:room'
equal "another law's constants" "$(unused '' 'load mode=fatigue' 'fatigue C=1 m=3 gamma=0.5 Kc=9')" '6:gamma 6:Kc'
equal "a law's own" "$(unused '' 'load mode=fatigue' 'fatigue law=walker C=1 m=3 gamma=0.5 ratio=0.1')" nothing
equal 'a formula beside a table, and a ratio beside a block' \
    "$(unused '' 'load mode=fatigue' 'fatigue 1 1e-9 2 1e-8 C=1 m=3 ratio=0.1' 'block 1 0 5')" '6:C 6:m 6:ratio'
holds 'a stream does not tell it again' sh -c 'nodes-cat plate.nodes 2>again >/dev/null && test ! -s again'
ends 'an override that is not used' 0 'warning: -s pd.horizon is not used; it is for PD' nodes-cat -q -s pd.horizon=1 plate.nodes

printf '%s\n' growth.step 1 2 >steps.csv
pumpd-sweep -r pum "$ROOT/test/faults/pull.case" steps.csv sweep >/dev/null
equal "a sweep's column that is not used" "$(grep -c 'growth.step is not used' sweep/sweep.csv)" 2

# squeezed COUNT: so many cracks, whose faces all overlap.
squeezed() {
    awk -v n="$1" 'BEGIN { print "material E=1e4 nu=0.3\nrectangle 0 -4", 4 * n, "4\npum degree=2 refine=0"
        for (i = 0; i < n; i++) print "crack", 4 * i + 1.5, -0.25 * i, 4 * i + 2.5, -0.25 * i
        print "traction 0 -4", 4 * n, "-4 ty=1\ntraction 0 4", 4 * n, "4 ty=-1" }' | pum-solve -q -o squeezed.gz 2>&1
}
equal 'fourteen warnings of a kind are one' "$(squeezed 7 | sed 's/.*warning: \(crack 0 has K_I < 0\).*(/\1 (/')" \
    'crack 0 has K_I < 0 (and 13 more of this kind)'
equal 'two are each told' "$(squeezed 1 | grep -c 'K_I < 0')" 2
