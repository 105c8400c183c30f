#!/bin/sh
# What a load cycle does to a tip: swings of K, blocks and tables of rates, each in one short step.
# test/validate/14-lives.sh runs such cases to their ends.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

faults=$ROOT/test/faults
step() { { pum-solve -l next "$@" | crack-advance -q >step.gz; } 2>step.log; }
rate() { step "$@" && calc "$(value step.gz advance due 1) / $(attribute advance cycles <step.gz)"; }
says() { holds "$1" grep -e "$2" step.log; } # TEXT PATTERN
says_nothing() { holds "$1" sh -c '! grep -v "pieces of patches" step.log'; }

pulled=$(rate "$faults/pin-pull.case")
near 'a cycle of a pin, written with either sign' "$(rate "$faults/pin-push.case")" "$pulled" 0.01
says_nothing 'gets no warning'
one_way=$(rate -s fatigue.ratio=0 "$faults/pin-both-ways.case")
near 'K rises twice where a pin reverses' "$(rate "$faults/pin-both-ways.case")" "$(calc "2 * $one_way")" 0.01
with "$faults/pin-both-ways.case" 'pin 0 0 fy=-0.004 constant=yes' >unequal.case
near 'by unequal swings beside a constant force' "$(rate -s fatigue.ratio=0 unequal.case)" "$(calc "(0.4 ^ 3 + 0.6 ^ 3) * $one_way")" 0.3

one_way=$(rate -s fatigue.ratio=0 "$faults/reversed-shear.case")
near 'reversed shear counts its whole range' "$(rate "$faults/reversed-shear.case")" "$(calc "8 * $one_way")" 0.01
with "$faults/reversed-shear.case" 'traction -0.1 0.1 0.1 0.1 ty=0.3' 'traction -0.1 -0.1 0.1 -0.1 ty=-0.3' >touched.case
near 'also with a trace of K_I' "$(rate touched.case)" "$(calc "8 * $one_way")" 1

sed 's/^crack.*/crack -4 -3 4 3/; /^block/d' "$faults/unused-load.case" >slanted.case
with slanted.case 'block -0.5 -1 1' | step
says_nothing 'a load that the block never reaches is not judged'
with slanted.case 'block 1 0.9 1' | step
says 'but one that it reaches is' 'pass through each other'
sed '/constant/d; s/^crack.*/crack -5 0 5 0/' slanted.case >shut.case
with shut.case 'block 0 0 1' 'pressure -100 100 100 100 p=10 constant=yes' 'pressure -100 -100 100 -100 p=10 constant=yes' | step
equal 'a crack that is only pressed shut arrests, though load 1 would slide it' "$(enrich-update -q step.gz | value - summary outcome)" 6

# The scaled loads first undo the constant ones, under which the crack is shut but sheared.
cat >pulled.case <<'END'
material E=3e9 nu=0.35 KIc=1e6
rectangle -0.2 -0.2 0.2 0.2
crack -0.01 -0.02 0.01 0.02
pressure -0.2 0.2 0.2 0.2 p=-1e6
pressure -0.2 -0.2 0.2 -0.2 p=-1e6
END
with pulled.case 'pressure -0.2 0.2 0.2 0.2 p=2e7 constant=yes' 'pressure -0.2 -0.2 0.2 -0.2 p=2e7 constant=yes' >squeezed.case
near 'a tip that is shut at load 0 is critical once it has opened' "$(pum-solve -l critical squeezed.case 2>step.log | value - response load)" \
    "$(calc "20 + $(pum-solve -q -l critical pulled.case | value - response load)")" 0.01
says 'but only friction could hold it until then' 'shut, and shear it past its toughness'

# A quarter of a panel in inches and ksi, whose K at load 1 is known from a solve.
cat >panel.case <<'END'
material E=10400 nu=0.33 plane=stress KIc=60
rectangle 0 0 3 6
symmetry 0 0 3 0
symmetry 0 0 0 6
crack 0 0 0.4 0
traction 0 6 3 6 ty=10
load mode=fatigue
END
k=$(with panel.case 'fatigue C=1 m=3' | pum-solve -q | value - tips KI)
by_law() { with panel.case "fatigue $*" | rate; }

# At R = 0 the rate is 1e-9 dK^3, and at R = 0.6 it is 1e-9 dK^4. Halfway, at the same rate, dK is their geometric mean.
halfway=$(calc "1e-9 * (0.7 * $k) ^ (24 / 7)")
printf '%s\n' 'dK,da/dN,R' '2,1.6e-8,0.6' '10,1e-5,0.6' '20,1.6e-4,0.6' '1,1e-9,0' '50,1.25e-4,0' >long.csv
printf '%s\n' 'Delta K [ksi in^0.5];da/dN [in] (R=0,6);da/dN [in] (R=0)' '2;1,6e-8;8e-9' '20;1,6e-4;' '50;;1,25e-4' >rates.csv
printf '%s\n' 'da/dN,dK_R0,dK_R0.6' '1e-9,1,1' '1e-5,21.5443469,10' >ranges.csv
printf '%s\n' 'rate,R=0,R=0.6' '1e-9,1,1' '1e-5,21.5443469,10' >bare.csv
for table in long rates ranges bare; do
    near "rates between two R, from $table.csv" "$(by_law file=$table.csv ratio=0.3)" "$halfway" 1e-4
    says_nothing 'with no remark'
done
near 'beyond the last R its curve holds' "$(by_law file=long.csv ratio=0.7)" "$(calc "1e-9 * (0.3 * $k) ^ 4")" 1e-4
says 'with a warning' 'R = 0.7 is outside the table'
near 'a curve for R < 0 goes by Kmax' "$(by_law 1 2e-9 -1 50 2.5e-4 -1 1 1e-9 0 50 1.25e-4 0 ratios=yes ratio=-1)" "$(calc "2e-9 * $k ^ 3")" 1e-4
says 'and says so' 'taken as Kmax'

printf '%s\n' 'dK,da/dN' '1,1e-9' '50,1.25e-4' >plain.csv
near "Walker's law shifts a table" "$(by_law file=plain.csv law=walker gamma=0.4 ratio=0.5)" \
    "$(by_law C=1e-9 m=3 law=walker gamma=0.4 ratio=0.5)" 1e-4
near 'from the R at which it was measured' "$(by_law 1 1e-9 0.5 50 1.25e-4 0.5 ratios=yes law=walker gamma=0.4 ratio=0.5)" \
    "$(calc "1e-9 * (0.5 * $k) ^ 3")" 1e-4
bad() { # TEXT PATTERN LINE...
    text=$1 pattern=$2
    shift 2
    with panel.case "$@" >bad.case
    refuses "$text" "$pattern" nodes-cat bad.case
}
bad "Forman's does not" 'bad.case:8: law=forman cannot' 'fatigue file=plain.csv law=forman Kc=60'
bad 'nor does any, one with several R' 'bad.case:8: long.csv .*nothing to shift' 'fatigue file=long.csv law=walker gamma=0.4'
printf '%s\n' 'dK,rate (dry),rate (wet)' '1,1e-9,1e-8' '50,1e-4,1e-3' >twins.csv
bad 'two columns of rates with no R' "twins.csv:1: nothing tells .*'rate (wet)'" 'fatigue file=twins.csv'

by_law C=1e-16 m=3 threshold=2 >/dev/null
holds 'a threshold that is given is not asked for' sh -c 'grep "less than an atom" step.log | grep -v threshold'

with panel.case 'fatigue C=1e-9 m=3' >paris.case
by_block() { printf '%s\n' "$@" >block.csv && with paris.case 'block file=block.csv' >block.case && rate block.case; }
mean=$(calc "1e-9 * $k ^ 3 * (3 * 0.5 ^ 3 + 1.25 ^ 3) / 4")
near 'a block as max,min,cycles' "$(by_block max,min,cycles 0.75,0.25,3 1.25,-0.25,1)" "$mean" 1e-4
says_nothing 'with no remark'
near 'as range,mean,count' "$(by_block Range,Mean,Count 0.5,0.5,1.5 1.5,0.5,0.5)" "$mean" 1e-4
near 'as amplitude,mean,n' "$(by_block n,amplitude,mean 3,0.25,0.5 1,0.75,0.5)" "$mean" 1e-4
near 'as from,to,cycles' "$(by_block from,to,cycles 0.25,0.75,3 1.25,-0.25,1)" "$mean" 1e-4
near 'with no count' "$(by_block maximum,minimum 0.75,0.25 1.25,-0.25 0.75,0.25 0.75,0.25)" "$mean" 1e-4
near 'with labels that start with #' "$(by_block 'event;max;min;count' 'gust;1.25;-0.25;1' '#2 roll;0.75;0.25;3')" "$mean" 1e-4
with paris.case "block file=\"$faults/block-labels.csv\"" >labels.case
near 'block-labels.csv likewise' "$(rate labels.case)" "$(calc "1e-9 * $k ^ 3 * (12000 * 0.2 ^ 3 + 15 * 1.25 ^ 3) / 12015")" 1e-4
by_block max,min,flights 1,0,7 >/dev/null
says 'a count under another name gets a warning' "warning: .*column 'flights'"
printf '%s\n' range,count 1,5 >no-mean.csv
bad 'ranges with no mean' 'no-mean.csv:1: .*range,mean' 'fatigue C=1 m=3' 'block file=no-mean.csv'

near 'a row with count 0 grows nothing' "$(by_block max,min,count 0.75,0.25,3 1.25,-0.25,1 2,0,0)" "$mean" 1e-4
near 'but must be borne' "$(value step.gz intensity Kmax)" "$(calc "2 * $k")" 1e-4

awk 'BEGIN { print "max,min"; for (n = 1; n <= 30000; n++) printf "%.5f,%.5f\n", 0.7 + 0.3 * sin(n), 0.2 + 0.2 * sin(1.7 * n) }' >many.csv
with paris.case 'block file=many.csv' >many.case
near 'a long block is gathered into classes' "$(rate -s fatigue.law=walker -s fatigue.gamma=0.5 many.case)" \
    "$(awk -F, -v k="$k" 'NR > 1 { sum += (k * sqrt(($1 - $2) * $1)) ^ 3 } END { print 1e-9 * sum / (NR - 1) }' many.csv)" 0.03
near 'which keep its peak' "$(value step.gz intensity Kmax)" "$k" 1e-3

cat >kinked.case <<'END'
material E=1e4 nu=0.25
rectangle -20 -20 20 20
crack -3 -2 0 0 3 0.5
pressure -20 -20 -20 20 p=20
pressure 20 -20 20 20 p=20
pressure -20 -20 20 -20 p=5
pressure -20 20 20 20 p=5
contact friction=0.2
END
near 'contact is as well resolved at a negative load' "$(sed 's/p=/p=-/' kinked.case | pum-solve -q -l -1 | value - tips KII)" \
    "$(pum-solve -q kinked.case | value - tips KII)" 0.02

# Constant loads shut the crack below load 0.3, so K bends there.
step "$faults/block-contact.case"
between '1,000 rows with contact take so many loads' "$(calc "$(rows step.gz knots) / 2")" 5 30
for row in 3 5; do
    load=$(value step.gz levels load $row)
    near "K at load $load is as if solved there" "$(value step.gz levels KII $row)" \
        "$(grep -v '^block\|^load' "$faults/block-contact.case" | pum-solve -q -l "$load" | value - tips KII 1)" 0.1 66
done
