# The results of a twin, as they would be for the drawn case: in its place, units and sign, and for
# the drawn part of a whole body.
#
#   awk -f keywords.awk -f readings.awk keywords.txt TWIN.case STREAMS
#
# STREAMS are in text: one solve, or the state after each cycle of a run. The rows written are
#
#   reading KIND NAME VALUE    of the first solve; the value is - where the whole body has none
#   tip X Y KI KII             of the first solve
#   cycle LENGTH LOAD          for each solve by K: its cracks' length and critical load
#   life ADVANCE CYCLES        in fatigue, for each solve: how far the fastest tip has come, and when
#   row ENERGY LOAD            for each row of the load curve: what the cracks have dissipated
#   edge X0 Y0 X1 Y1           of the last cracks
#   run NAME VALUE             of the run as a whole

BEGIN { CONVFMT = OFMT = "%.10g"; ON_MIRROR = 1e-3 }

# Both leave their result in X and Y.
function turn_back(x, y) {
    X = frame["hand"] * (frame["cos"] * x + frame["sin"] * y)
    Y = frame["cos"] * y - frame["sin"] * x
}
function point_back(x, y) { turn_back(x / unit("length") - frame["x"], y / unit("length") - frame["y"]) }

function copies() { return (1 + frame["unfolded1"]) * (1 + frame["unfolded2"]) }
function is_drawn(x, y) { return !(frame["unfolded1"] && x < -ON_MIRROR) && !(frame["unfolded2"] && y < -ON_MIRROR) }
function cell(name) { return $at[name] }
function magnitude(x) { return x < 0 ? -x : x }
function keep(line) { kept[table] = kept[table] line "\n" }

function read_support(k,    force) {
    force = unit("force") * support_copies[k]
    turn_back(cell("fx" k) / force, cell("fy" k) / force)
    keep("reading force reaction-x-of-line-" support_line[k] " " (undefined_axis[k] == 1 ? "-" : X))
    keep("reading force reaction-y-of-line-" support_line[k] " " (undefined_axis[k] == 2 ? "-" : Y))
}

function read_response(    force, k) {
    kept[table] = ""
    force = magnitude(cell("force")) / unit("force") / copies()
    keep("reading energy strain " cell("strain") / unit("energy") / copies())
    keep("reading energy force-times-displacement " cell("force") * cell("displacement") / unit("energy") / copies())
    keep("reading force force " (frame["other_force"] ? "-" : force))
    if ("kinetic" in at) keep("reading energy kinetic " cell("kinetic") / unit("energy") / copies())

    turn_back(cell("ux0") / unit("length"), cell("uy0") / unit("length"))
    keep("reading displacement probe-x " X)
    keep("reading displacement probe-y " Y)
    for (k = 0; k < gauges; k++) keep("reading displacement gauge-of-line-" gauge_line[k] " " cell("gauge" k) / unit("length"))
    for (k = 0; k < supports; k++)
        if (support_line[k]) read_support(k)
}

function read_tip() {
    point_back(cell("x"), cell("y"))
    if (is_drawn(X, Y)) keep("tip " X " " Y " " cell("KI") / unit("intensity") " " frame["hand"] * cell("KII") / unit("intensity"))
}

# Cuts the edge from a[1], a[2] to b[1], b[2] back to the drawn side of a mirror. False if nothing is left.
function clip(a, b, axis,    share, k) {
    if (!frame["unfolded" axis] || (a[axis] > -ON_MIRROR && b[axis] > -ON_MIRROR)) return 1
    if (a[axis] < ON_MIRROR && b[axis] < ON_MIRROR) return 0
    if (a[axis] > 0) return clip(b, a, axis)

    share = a[axis] / (a[axis] - b[axis])
    for (k = 1; k <= 2; k++) a[k] += share * (b[k] - a[k])
    return 1
}

function read_vertex(    a, b) {
    a[1] = last_x; a[2] = last_y
    point_back(cell("x"), cell("y"))
    b[1] = last_x = X; b[2] = last_y = Y
    if (rows > 1 && cell("crack") == last_crack && clip(a, b, 1) && clip(a, b, 2)) {
        crack_length[table] += sqrt((b[1] - a[1]) ^ 2 + (b[2] - a[2]) ^ 2)
        keep("edge " a[1] " " a[2] " " b[1] " " b[2])
    }
    last_crack = cell("crack")
}

function read_intensity(    tip, size) {
    tip = cell("crack") SUBSEP cell("end")
    size = cell("a") / unit("length")
    if (!(tip in first_size)) first_size[tip] = size
    if (size - first_size[tip] > advance) advance = size - first_size[tip]
}

function read_curve() {
    if ("life" in at) life = cell("life")
    if ("fracture" in at) keep("row " cell("fracture") / unit("energy") / copies() " " cell("load"))
}

function start_table(    k, pair) {
    table = $3
    kept[table] = ""
    crack_length[table] = 0
    rows = -1
    for (k = 4; k <= NF; k++)
        if (split($k, pair, "=") == 2) attribute[table, pair[1]] = pair[2]
}

function read_row(    k) {
    gsub(/,/, " ")
    if (++rows == 0) {
        split("", at)
        for (k = 1; k <= NF; k++) at[$k] = k
    } else if (table == "response") read_response()
    else if (table == "tips") read_tip()
    else if (table ~ /cracks$/) read_vertex()
    else if (table == "intensity") read_intensity()
    else if (table == "curve") read_curve()
    else if (table == "summary") keep("run outcome " cell("outcome") "\nrun first_load " cell("first_load"))
}

function end_stream() {
    if (!streams++) {
        first_length = crack_length["solved-cracks"]
        printf "%s%s", kept["response"], kept["tips"]
    }
    if ("levels" in kept) print "cycle", crack_length["solved-cracks"], attribute["levels", "critical"] + 0
    if (life != "") print "life", advance + 0, life
    if (attribute["response", "preload"] > preload) preload = attribute["response", "preload"]
    horizon = attribute["windows", "horizon"] / unit("length")
    delete attribute["levels", "critical"]
}

FILENAME == ARGV[2] {
    if ($2 == "frame") frame[$3] = $4 + 0
    if ($2 == "gauge") gauge_line[gauges++ + 0] = $3
    if ($2 == "support") {
        k = supports++
        support_line[k] = $3; support_copies[k] = $4; undefined_axis[k] = $5
    }
    next
}
/^# table / { start_table() }
/^# end/ { end_stream() }
!/^#/ && table ~ /^(response|tips|cracks|solved-cracks|intensity|curve|summary)$/ { read_row() }

END {
    if (!("summary" in kept)) exit
    printf "%s%s%s", kept["summary"], kept["curve"], kept["cracks"]
    print "run grown", crack_length["cracks"] - first_length
    print "run preload", preload + 0
    print "run horizon", horizon
}
