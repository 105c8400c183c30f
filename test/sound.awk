# Whether a run to failure is sound. It is if
#
#   - it ends as broken, as spent or at its stop box
#   - the energy that its cracks have taken never falls
#   - from the peak on, the work done is the stored energy plus that one, within 5% of the work
#   - its last force is under a fifth of the peak, unless it ends at its stop box
#
# The work is the run's own column. Without constant loads it is also the area under the curve,
# and both must balance. Prints one line, and has status 0 if the run is sound.
#
#   awk -f sound.awk DIR/case.txt DIR/summary.csv DIR/curve.csv

BEGIN {
    FS = ","
    AT_STOP_BOX = 2; BROKEN = 4; SPENT = 12 # the outcomes of enrich-update(1)
    BALANCE = 0.05; TAIL = 0.2
    ROUND_OFF = 1e-9
}

function fault(text) { if (!said[text]++) faults = faults (faults ? ", " : "") text }

function number(name) {
    if (!(name in at)) fault("no column " name)
    else if ($at[name] !~ /^[-+]?[.]?[0-9]/) fault(name " is not a number")
    else return $at[name] + 0
    return 0
}

# The largest share of the work that is neither stored nor taken, from the peak on.
function worst_gap(work,    r, gap, worst) {
    for (r = peak_row; r <= rows; r++) {
        gap = work[r] > 0 ? 1 - (strain[r] + fracture[r]) / work[r] : 1
        if (gap ^ 2 > worst ^ 2) worst = gap
    }
    return worst < 0 ? -worst : worst + 0
}

function judge_balance(name, work,    gap) {
    gap = worst_gap(work)
    if (gap > BALANCE) fault(name " is out of balance")
    return sprintf("%s off by %.2f%%", name, 100 * gap)
}

function judge_healing(    r, most, fall) {
    for (r = 1; r <= rows; r++) {
        if (fracture[r] > most) most = fracture[r]
        if (most - fracture[r] > fall) fall = most - fracture[r]
    }
    if (fall <= ROUND_OFF * most) return "fracture never falls"
    fault("it heals")
    return sprintf("fracture falls by %.3g of %.3g", fall, most)
}

function judge_tail(    share) {
    share = force[rows] / force[peak_row]
    if (share >= TAIL && outcome != AT_STOP_BOX) fault("no tail")
    return sprintf("last force %.3f of the peak %.5g", share, force[peak_row])
}

FILENAME == ARGV[1] { if (/^[^#]*constant=yes/) has_constant_loads = 1; next }
FNR == 1 { split("", at); for (i = 1; i <= NF; i++) at[$i] = i; next }
FILENAME == ARGV[2] { outcome = number("outcome"); next }
{
    rows++
    force[rows] = number("force"); moved[rows] = number("displacement")
    strain[rows] = number("strain"); fracture[rows] = number("fracture"); booked[rows] = number("work")
    area[rows] = area[rows - 1] + (force[rows - 1] + force[rows]) / 2 * (moved[rows] - moved[rows - 1])
    if (force[rows] > force[peak_row + 0]) peak_row = rows
}

END {
    if (outcome != AT_STOP_BOX && outcome != BROKEN && outcome != SPENT) fault("it ends otherwise")
    figures = "outcome " outcome "; " (rows + 0) " rows"
    if (peak_row) {
        figures = figures "; " judge_healing()
        figures = figures "; " judge_balance("work", booked)
        if (!has_constant_loads) figures = figures "; " judge_balance("area", area)
        figures = figures "; " judge_tail()
    } else {
        fault("it bears no force")
    }
    print (faults ? "unsound (" faults ")" : "sound") ": " figures
    exit faults != ""
}
