#!/bin/sh
# Contact and one-way supports in whole-body PD, at finer horizons than the quick tests have.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# PD's error is of first order in the horizon, so two horizons tell its limit.
printf 'material E=3000 nu=0.35 KIc=35\nrectangle 0 0 40 40\ncrack 12 14 28 26\ntraction 0 40 40 40 ty=-1\ntraction 0 0 40 0 ty=1\n' >shut.case
for friction in 0 0.4; do
    pum-solve -q -s contact.friction=$friction shut.case >pum.gz
    for horizon in 1 0.5; do
        pd-run -q -s contact.friction=$friction -s pd.horizon=$horizon shut.case >pd-$horizon.gz
        figure "friction $friction, horizon $horizon: slip over the PUM's" "$(slip_ratio pd-$horizon.gz pum.gz)"
    done
    near 'its limit' "$(calc "2 * $(slip_ratio pd-0.5.gz pum.gz) - $(slip_ratio pd-1.gz pum.gz)")" 1 2
    between 'the field, L2 difference' "$(l2_gap pd-0.5.gz pum.gz)" 0 0.025
done
grep -v '^crack' shut.case | pd-run -q -s pd.horizon=0.5 >uncracked.gz
between "a stuck crack against none, L2 difference" \
    "$(pd-run -q -s contact.friction=2 -s pd.horizon=0.5 shut.case | l2_gap - uncracked.gz)" 0 0.005

# The nodes of every frame, each under its header.
frames() { nodes-cat -f text "$@" | awk '/^[^-0-9]/ { on = /^x,y,ux,uy,volume/ } on'; }

# The deepest overlap of the nodes on the two faces of the upper notch in any frame, over their
# largest jump, in percent. The nodes are 0.5 mm apart, so it includes the strain between them.
notch_overlap() {
    frames "$1" | awk -F, '$1 ~ /^[0-9]/ && $1 < 0.05 && ($2 - 0.025) ^ 2 < 0.0004 ^ 2 {
            if ($2 < 0.025) { ux[$1] = $3; uy[$1] = $4; next }
            jump = sqrt(($3 - ux[$1]) ^ 2 + ($4 - uy[$1]) ^ 2)
            if (jump > widest) widest = jump
            if (uy[$1] - $4 > deepest) deepest = uy[$1] - $4
        } END { if (widest) print 100 * deepest / widest }'
}
pd-run -q "$CASES/kalthoff.case" >kalthoff.gz 2>/dev/null
between 'Kalthoff without contact: overlap, %' "$(notch_overlap kalthoff.gz)" 30 100
for friction in 0 0.5; do
    pd-run -q -s contact.friction=$friction "$CASES/kalthoff.case" >kalthoff.gz 2>kalthoff.err
    holds "Kalthoff, friction $friction: no warning" test ! -s kalthoff.err
    between 'overlap, %' "$(notch_overlap kalthoff.gz)" 0 1
    between 'energy imbalance, %' "$(imbalance kalthoff.gz)" -0.15 0.15
done

striker=$ROOT/test/faults/impact-striker.case
one_way() { sed '/uy=-/s/$/ oneway=yes/' "$striker"; }
between 'a two-way striker tears bonds' "$(pd-run -q -s pd.horizon=1 "$striker" | bonds_under_striker)" 10 1e4
one_way | pd-run -q -s pd.horizon=1 >one-way.gz
equal 'a one-way one tears none' "$(bonds_under_striker <one-way.gz)" 0
between 'while the notch runs, lost bonds' "$(rows one-way.gz bonds)" 2000 5000
between 'energy imbalance, %' "$(imbalance one-way.gz)" -0.2 0.2

# Without the rollers, only the striker changes the specimen's momentum. This is its largest fall
# from one frame to the next, over its largest value.
momentum_lost() {
    grep -v ' 0 uy=0' | pd-run -q -s pd.horizon=1.6 | frames | awk -F, '
        function end_frame() { if (before - now > fall) fall = before - now; if (now > top) top = now; before = now; now = 0 }
        $1 == "x" { end_frame(); next }
        { now -= $5 * $9 }
        END { end_frame(); if (top) print fall / top }'
}
between 'a two-way striker pulls a free specimen back' "$(momentum_lost <"$striker")" 0.02 1
between 'a one-way one never does' "$(one_way | momentum_lost)" 0 1e-5

needs 'Open MPI' mpicc --version || exit 0
build_mpi || exit 2
set -- -q -s pd.horizon=0.004 -s load.steps=3 -s contact.friction=0.5 "$CASES/kalthoff.case"
pd-run "$@" >one.gz
on_ranks 3 "$BUILD/mpi/bin/pd-run" "$@" >split.gz
equal 'three ranks give the same nodes, bit for bit' "$(nodes-cat -t nodes split.gz | cksum)" "$(nodes-cat -t nodes one.gz | cksum)"
equal 'and as many facets' "$(rows split.gz facets)" "$(rows one.gz facets)"
near "and the same energy of contact" "$(value split.gz energy contact)" "$(value one.gz energy contact)" 1e-7
