# A random part with a strength, as a case in follow mode.
#
#   awk -v seed=N [-v twin=1] -f random.awk -f random-part.awk
#
# The seed makes a plate, a beam or a bracket, 50 to 500 mm long, with up to three holes and two
# cracks, of a material between concrete and PMMA. Its twin is the same part mirrored, turned and
# in other units, and has the same load factors. So every fix holds both components: a roller
# cannot be turned, and a beam rests on forces that balance.
#
# Parts are drawn in metres and pascals, and only `point`, `vector` and the units know of the twin.

# The part draws these too, so that it and its twin go on with the same numbers.
function choose_frame(    angle, choice, metres, pascals) {
    angle = draw(0, 2 * PI)
    choice = int(draw(1, 4))
    split("1000 39.37007874 100", metres, " ") # mm and MPa; inches and psi; cm and kPa
    split("1e-6 1.450377377e-4 1e-3", pascals, " ")
    metre = twin ? metres[choice] : 1
    pascal = twin ? pascals[choice] : 1
    hand = twin ? -1 : 1
    cosine = twin ? cos(angle) : 1
    sine = twin ? sin(angle) : 0
    if (twin) printf "# The twin of part %d: mirrored, turned by %.1f degrees and in other units.\n", seed, angle * 180 / PI
}

function text(value) { return sprintf("%.10g", value == 0 ? 0 : value) }
function along_x(x, y) { return hand * x * cosine - y * sine }
function along_y(x, y) { return hand * x * sine + y * cosine }
function point(x, y) { return " " text(metre * along_x(x, y)) " " text(metre * along_y(x, y)) }
function vector(key, unit, x, y) { return " " key "x=" text(unit * along_x(x, y)) " " key "y=" text(unit * along_y(x, y)) }
function traction(stretch, x, y, when) { print "traction" stretch vector("t", pascal, x, y) when }
function fix(stretch, x, y) { print "fix" stretch vector("u", metre, x, y) }

# An upward force for each unit of thickness, on the level edge from x0 to x1.
function push(x0, x1, y, force, when) {
    print "force" point(x0, y) point(x1, y) vector("f", pascal * metre ^ 2, 0, force * thickness) when
}

function blend(from, to, share) { return from * (to / from) ^ share }

# A quarter are concrete, a quarter PMMA, and the rest between. Irwin's length is 300 to 0.3 mm.
function material(    share, toughness, plane) {
    share = draw(-0.5, 1.5)
    share = share < 0 ? 0 : share > 1 ? 1 : share
    young = blend(30e9, 3e9, share)
    toughness = blend(90, 360, share)
    strength = blend(3e6, 60e6, share)
    irwin = young * toughness / strength ^ 2
    plane = chance(0.5) ? "stress" : "strain"
    printf "# Irwin's length is %.3g mm, and the part's %.3g mm.\n", 1000 * irwin, 1000 * size
    printf "material E=%s nu=%.3f Gc=%s strength=%s plane=%s thickness=%s\n", text(pascal * young), blend(0.2, 0.35, share),
        text(pascal * metre * toughness), text(pascal * strength), plane, text(metre * thickness)
}

# Flaws lie in a bar from (0, 0) to (span, depth), whose lower edge is in tension.

# Takes a disc for a flaw, if it is inside the bar and clear of the others.
function claim(x, y, radius, is_at_edge,    gap, k) {
    gap = 0.06 * depth
    if (x - radius < gap || x + radius > span - gap || y + radius > depth - gap) return 0
    if (!is_at_edge && y - radius < gap) return 0
    for (k = 1; k <= claims; k++)
        if ((x - claim_x[k]) ^ 2 + (y - claim_y[k]) ^ 2 < (radius + claim_radius[k] + gap) ^ 2) return 0
    claims++
    claim_x[claims] = x; claim_y[claims] = y; claim_radius[claims] = radius
    return 1
}

function try_hole(from, to,    x, y, radius, is_round, angle, line, k) {
    x = span * draw(from, to)
    y = depth * draw(0.2, 0.8)
    radius = depth * draw(0.04, 0.11)
    is_round = chance(0.75)
    angle = draw(0, PI / 2)
    if (!claim(x, y, radius)) return 0

    for (k = 0; k < 4; k++) line = line point(x + radius * cos(angle + k * PI / 2), y + radius * sin(angle + k * PI / 2))
    print is_round ? "hole circle" point(x, y) " " text(metre * radius) : "hole polygon" line
    return 1
}

# `reach` is the share of the depth that is in tension.
function try_crack(from, to, reach,    x, y, half, angle, is_at_edge, dx, dy) {
    x = span * draw(from, to)
    y = depth * draw(0.15, reach - 0.15)
    half = depth * draw(0.04, 0.13)
    angle = draw(-0.8, 0.8)
    is_at_edge = chance(0.5)
    dx = half * sin(angle); dy = half * cos(angle)
    if (is_at_edge) y = dy
    if (!claim(x, y, half, is_at_edge)) return 0

    print "crack" point(x - dx, y - dy) point(x + dx, y + dy)
    return 1
}

# From one to five flaws, between those shares of the span.
function flaws(from, to, reach,    holes, cracks, tries) {
    holes = int(draw(0, 4))
    cracks = int(draw(holes == 0, 3))
    for (tries = 0; cracks > 0 && tries < 100; tries++) cracks -= try_crack(from, to, reach)
    for (tries = 0; holes > 0 && tries < 100; tries++) holes -= try_hole(from, to)
}

# A nominal stress that is near the one at which the worst of the flaws fails, or below it.
function safe_stress() { return strength / sqrt(9 + 3 * depth / irwin) }

# Pulled along x, by tractions or between grips. Its mirror is its upper edge.
function plate(    is_gripped, shear, left, right, stress) {
    span = size
    depth = size * draw(0.4, 0.8)
    is_gripped = chance(0.6)
    shear = draw(-0.4, 0.4)
    left = point(0, 0) point(0, depth); right = point(span, 0) point(span, depth)
    print "polygon" point(0, 0) right point(0, depth)
    flaws(0.3, 0.7, 1)

    stress = safe_stress()
    if (has_mirror) print "symmetry" point(0, depth) point(span, depth)
    if (is_gripped) {
        fix(left, 0, 0)
        fix(right, stress / young * span, has_mirror ? 0 : shear * stress / young * span)
    } else {
        traction(left, -stress, 0)
        traction(right, stress, 0)
    }
    if (!preload) return
    traction(point(0, 0) point(span, 0), 0, preload * stress, CONSTANT)
    if (!has_mirror) traction(point(0, depth) point(span, depth), 0, -preload * stress, CONSTANT)
}

# Three-point bending, with the load at x; or with a mirror at x = 0, four-point bending.
function bend(x, stress, when,    pad, near, far, moment) {
    pad = 0.08 * depth
    near = 3 * pad; far = span - near
    moment = stress * depth ^ 2 / 6
    push(far - pad, far + pad, 0, moment / (far - x), when)
    if (!has_mirror) push(near - pad, near + pad, 0, moment / (x - near), when)
    push(x - pad, x + pad, depth, -moment / (far - x) - (has_mirror ? 0 : moment / (x - near)), when)
}

function beam(    x) {
    span = has_mirror ? size / 2 : size
    depth = size * draw(0.18, 0.28)
    x = span * draw(0.35, 0.65) * (has_mirror ? 0.5 : 1)
    print "polygon" point(0, 0) point(span, 0) point(span, depth) point(0, depth)
    if (has_mirror) print "symmetry" point(0, 0) point(0, depth)
    flaws(has_mirror ? 0.05 : 0.25, has_mirror ? 0.55 : 0.75, 0.5)

    bend(x, safe_stress())
    if (preload) bend(x, preload * safe_stress(), CONSTANT)
}

# An arm on a wall plate, as an L or a T, that is lifted at its end. Its constant load is a body force.
function bracket(    wall, top, stress) {
    wall = size * draw(0.15, 0.3)
    span = size - wall
    depth = size * draw(0.25, 0.45)
    top = chance(0.5) ? depth + wall : depth
    print "polygon" point(-wall, -wall) point(0, -wall) point(0, 0) point(span, 0) point(span, depth) \
        (top > depth ? point(0, depth) point(0, top) : "") point(-wall, top)
    flaws(0.1, 0.7, 0.5)

    stress = safe_stress()
    fix(point(-wall, -wall) point(-wall, top), 0, 0)
    traction(point(span, 0) point(span, depth), 0, stress * depth / (6 * span))
    if (preload) print "body" vector("b", pascal / metre, 0, preload * stress * depth / (3 * span ^ 2)) CONSTANT
}

BEGIN {
    PI = atan2(0, -1); CONSTANT = " constant=yes"
    start_drawing(seed)
    choose_frame()
    size = 0.05 * 10 ^ draw(0, 1)
    thickness = size / 10
    has_mirror = chance(0.3)
    preload = draw(0.2, 0.5)
    if (chance(0.7)) preload = 0

    material()
    if (seed % 3 == 0) plate()
    else if (seed % 3 == 1) beam()
    else bracket()
    print "load mode=follow"
}
