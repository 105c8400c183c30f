# Compares two outputs of readings.awk. Prints each relation that fails, and then has status 1.
#
#   awk -v stage=STAGE -f judge.awk ONE OTHER
#
# The stages are solve and wave, for the first static or dynamic solve; k, fatigue, pd and dynamic,
# for a run; and onset, for a run by PD against one by K.
#
# Each tolerance is twice the error that section 4 of the MANUAL states, as both twins may have it,
# or else the gap between two runs that it states, rounded up.

BEGIN {
    ELASTIC = 2 * 0.002           # displacements and K against converged finite elements
    WAVE = 2 * 0.008              # a dynamic solve against a static one
    LOAD_BY_K = ELASTIC + 2 * 0.0012 # K, and the load along a path
    LIFE = 3 * ELASTIC + 2 * 0.004 # K to the power m, and the life against quadrature
    PATH = 2 * 0.1 / 200          # 0.1 mm on a beam 200 mm deep
    PEAK_BY_PD = 0.03             # the peaks of twins are within 2.4%
    PD_AGAINST_K = 0.04           # 3.2%
    LATE = 2 * 0.033              # a running crack against PD on the whole body
    # Between 0.5% and 2% below the largest K, a tip goes from a full step to rest.
    SHARE_OF_STEP = ELASTIC / (0.02 - 0.005)

    # The part of features.txt, for the scales below which a reading counts as zero.
    YOUNG = 70000; SPAN = 60; DEPTH = 40; THICKNESS = 2; CRACK = 7; RAYLEIGH_SPEED = 3e6; TIME = 2e-5
    SAME_PLACE = 0.01
    PAST_PEAK = 0.98 # as for pd-run -l peak
}

function magnitude(x) { return x < 0 ? -x : x }
function larger(a, b) { return a > b ? a : b }
function lesser(a, b) { return a < b ? a : b }

function differ(text) {
    print text
    has_failed = 1
}

# The gap may be `share` of the larger value, or of `scale` if that is more.
function compare(name, a, b, share, scale,    gap) {
    scale = larger(scale, larger(magnitude(a), magnitude(b)))
    gap = magnitude(a - b)
    if (!(gap <= share * scale))
        differ(sprintf("%s: %.6g and %.6g, %.2f%% apart for %.2f%%", name, a, b, 100 * gap / scale, 100 * share))
}

# One solve.

function find_tip(side, x, y,    t) {
    for (t = 1; t <= count[side, "tip"]; t++)
        if (magnitude(cell[side, "tip", t, 1] - x) + magnitude(cell[side, "tip", t, 2] - y) < SAME_PLACE) return t
    return 0
}

function judge_tips(share, scale,    t, other, place) {
    if (count[1, "tip"] != count[2, "tip"]) differ("tips: " count[1, "tip"] + 0 " and " count[2, "tip"] + 0)
    for (t = 1; t <= count[1, "tip"]; t++) scale = larger(scale, sqrt(cell[1, "tip", t, 3] ^ 2 + cell[1, "tip", t, 4] ^ 2))

    for (t = 1; t <= count[1, "tip"]; t++) {
        place = sprintf("(%.4g, %.4g)", cell[1, "tip", t, 1], cell[1, "tip", t, 2])
        other = find_tip(2, cell[1, "tip", t, 1], cell[1, "tip", t, 2])
        if (!other) differ("only one has a tip at " place)
        else {
            compare("KI at " place, cell[1, "tip", t, 3], cell[2, "tip", other, 3], share, scale)
            compare("KII at " place, cell[1, "tip", t, 4], cell[2, "tip", other, 4], share, scale)
        }
    }
}

# The scales are those of an even stress with the same energy. A body that its loads leave
# unstrained, as when a striker lifts off, has those of a stress that is next to nothing.
function judge_solve(share,    stress, scale, name) {
    stress = larger(sqrt(2 * YOUNG * reading[1, "strain"] / (SPAN * DEPTH * THICKNESS)), 1e-9 * YOUNG)
    scale["energy"] = stress ^ 2 / (2 * YOUNG) * SPAN * DEPTH * THICKNESS
    scale["force"] = stress * DEPTH * THICKNESS
    scale["displacement"] = stress / YOUNG * SPAN

    for (name in kind_of) {
        if (!((1, name) in reading && (2, name) in reading)) differ("only one has " name)
        else if (reading[1, name] != "-" && reading[2, name] != "-")
            compare(name, reading[1, name], reading[2, name], share, scale[kind_of[name]])
    }
    judge_tips(share, stress * sqrt(atan2(0, -1) * CRACK))
}

# A run. Twins need not take the same steps, so they are compared as far as both have come.

function last_of(side, kind) { return cell[side, kind, count[side, kind], 1] }
function common_end(kind) { return lesser(last_of(1, kind), last_of(2, kind)) }

# A column where the first column, which never falls, first reaches x.
function interpolate(side, kind, column, x,    r, x0, x1) {
    for (r = 1; r < count[side, kind] && cell[side, kind, r, 1] < x; r++) continue
    if (r == 1) return cell[side, kind, 1, column]
    x0 = cell[side, kind, r - 1, 1]; x1 = cell[side, kind, r, 1]
    return cell[side, kind, r - 1, column] + (cell[side, kind, r, column] - cell[side, kind, r - 1, column]) * (x - x0) / (x1 - x0)
}

# The life at an advance of the fastest tip. Where steps differ, a line between two solves is too coarse.
function life_at(side, x,    r, other, term, life) {
    if (count[side, "life"] < 3) return interpolate(side, "life", 2, x)
    for (r = 1; r <= 3; r++) {
        term = cell[side, "life", r, 2]
        for (other = 1; other <= 3; other++)
            if (other != r) term *= (x - cell[side, "life", other, 1]) / (cell[side, "life", r, 1] - cell[side, "life", other, 1])
        life += term
    }
    return life
}

function judge_lives(    advance) {
    advance = common_end("life")
    if (run[1, "outcome"]) compare("life", cell[1, "life", count[1, "life"], 2], cell[2, "life", count[2, "life"], 2], LIFE)
    else compare("life so far", life_at(1, advance), life_at(2, advance), LIFE)
}

# An error in the stress of constant loads is one in the load factor too.
function compare_loads(name, a, b, share) { compare(name, a, b, share, larger(a, b) + run[1, "preload"]) }

# Sets ASIDE and AHEAD: where a point lies from the nearest edge of the other twin's cracks.
function locate(side, x, y,    e, dx, dy, px, py, span, along, across, beyond, nearest) {
    nearest = -1
    for (e = 1; e <= count[side, "edge"]; e++) {
        px = x - cell[side, "edge", e, 1]; dx = cell[side, "edge", e, 3] - cell[side, "edge", e, 1]
        py = y - cell[side, "edge", e, 2]; dy = cell[side, "edge", e, 4] - cell[side, "edge", e, 2]
        span = sqrt(dx ^ 2 + dy ^ 2)
        along = (px * dx + py * dy) / span
        across = magnitude(px * dy - py * dx) / span
        beyond = larger(0, larger(-along, along - span))
        if (nearest >= 0 && across ^ 2 + beyond ^ 2 >= nearest) continue
        nearest = across ^ 2 + beyond ^ 2; ASIDE = across; AHEAD = beyond
    }
}

# The cracks of the twin that has grown less must lie on the other's.
function judge_paths(    side, e, end, aside, ahead) {
    side = run[1, "grown"] < run[2, "grown"] ? 1 : 2
    for (e = 1; e <= count[side, "edge"]; e++)
        for (end = 1; end <= 3; end += 2) {
            locate(3 - side, cell[side, "edge", e, end], cell[side, "edge", e, end + 1])
            aside = larger(aside, ASIDE); ahead = larger(ahead, AHEAD)
        }
    compare("between the paths", 0, aside, PATH, DEPTH)
    compare("one tip ahead of its twin", 0, ahead, SHARE_OF_STEP, larger(run[side, "grown"], SAME_PLACE))
}

function judge_by_k(    end) {
    end = common_end("cycle")
    if (run[1, "outcome"] != run[2, "outcome"]) differ("outcomes: " run[1, "outcome"] " and " run[2, "outcome"])
    if (stage == "fatigue") judge_lives()
    else {
        compare_loads("first load", run[1, "first_load"], run[2, "first_load"], LOAD_BY_K)
        compare_loads("last critical load", interpolate(1, "cycle", 2, end), interpolate(2, "cycle", 2, end), LOAD_BY_K)
    }
    judge_paths()
}

# The first peak of the load, or the largest load until the cracks have dissipated so much. Under a
# prescribed displacement the load rises again later, on what is left of the body.
function peak_until(side, energy,    r, peak) {
    for (r = 1; r <= count[side, "row"] && cell[side, "row", r, 1] <= energy; r++) {
        if (cell[side, "row", r, 2] < PAST_PEAK * peak) return peak
        peak = larger(peak, cell[side, "row", r, 2])
    }
    return larger(peak, interpolate(side, "row", 2, energy))
}

function judge_peaks(    energy) {
    energy = common_end("row")
    if (count[1, "row"] && count[2, "row"]) compare_loads("peak", peak_until(1, energy), peak_until(2, energy), PEAK_BY_PD)
    else if (!run[1, "outcome"] || run[1, "outcome"] != run[2, "outcome"]) differ("a run has no load curve")
}

# A tip is known to a horizon, and to the way that it runs in the time by which it may be late.
function judge_dynamic(    gap, allowed) {
    gap = magnitude(run[1, "grown"] - run[2, "grown"])
    allowed = 2 * (larger(run[1, "horizon"], run[2, "horizon"]) + LATE * TIME * RAYLEIGH_SPEED)
    if (gap > allowed) differ(sprintf("grown: %.4g and %.4g, for a gap of %.3g at two tips", run[1, "grown"], run[2, "grown"], allowed))
}

{ side = FILENAME == ARGV[1] ? 1 : 2 }
/nan|inf/ { differ("not a number: " $0) }
$1 == "reading" { kind_of[$3] = $2; reading[side, $3] = $4; next }
$1 == "run" { run[side, $2] = $3; next }
{
    row = ++count[side, $1]
    for (k = 2; k <= NF; k++) cell[side, $1, row, k - 1] = $k
}

END {
    for (side = 1; side <= 2; side++)
        if (!((side, "strain") in reading) || (stage !~ /solve|wave/ && !((side, "outcome") in run))) differ(ARGV[side] " has no results")
    if (has_failed) exit 1

    if (stage == "solve") judge_solve(ELASTIC)
    else if (stage == "wave") judge_solve(WAVE)
    else if (stage == "k" || stage == "fatigue") judge_by_k()
    else if (stage == "pd") judge_peaks()
    else if (stage == "dynamic") judge_dynamic()
    else if (stage == "onset") compare_loads("first load", run[1, "first_load"], run[2, "first_load"], PD_AGAINST_K)
    else differ("no stage " stage)
    exit has_failed
}
