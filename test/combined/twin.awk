# Writes the same problem as a drawn case in another way.
#
#   awk -v relations='NAME...' -v seed=N -v name=NAME -f ../random.awk -f keywords.awk \
#       -f statements.awk -f unfold.awk -f twin.awk keywords.txt DRAWN.case >NAME.case
#
#   whole     the whole body in place of a part on mirrors
#   overlap   a second crack along part of each crack, under the same pressure
#   split     each applied load as two lines that add up to it
#   flip      the scaled loads with the other sign, and the factors of fatigue too
#   mirror    the mirror image
#   turn      turned and shifted; by right angles if a line can only be written along the axes
#   units     other units of length, stress and time
#   order     the lines in another order, and cracks and stretches from their other end
#
# Comments at the head tell readings.awk the way back to the drawn case.

function wants(relation) { return index(" " relations " ", " " relation " ") }

function map_vector(s, x_key, xx, xy, yx, yy,    y_name, has_x, has_y, x, y) {
    y_name = y_key[keyword[s], x_key]
    has_x = has(s, x_key); has_y = has(s, y_name)
    x = has_x ? value[s, x_key] : 0
    y = has_y ? value[s, y_name] : 0

    unset(s, x_key); unset(s, y_name)
    if ((has_x && xx) || (has_y && xy)) set(s, x_key, xx * x + xy * y)
    if ((has_x && yx) || (has_y && yy)) set(s, y_name, yx * x + yy * y)
}

function swap_numbers(s, a, b,    kept) { kept = number[s, a]; number[s, a] = number[s, b]; number[s, b] = kept }

# Maps the points and vectors of a statement by the matrix (xx xy; yx yy).
function map_statement(s, xx, xy, yx, yy,    p, x, y, pair, names, axis) {
    for (p = 1; p <= points(s); p++) {
        x = coordinate(s, p, 1); y = coordinate(s, p, 2)
        number[s, 2 * p - 1] = xx * x + xy * y
        number[s, 2 * p] = yx * x + yy * y
    }
    for (pair in y_key) {
        split(pair, names, SUBSEP)
        if (names[1] == keyword[s]) map_vector(s, names[2], xx, xy, yx, yy)
    }
    if (numbers_of[keyword[s]] != "box" || !numbers[s]) return
    for (axis = 1; axis <= 2; axis++)
        if (number[s, axis] > number[s, axis + 2]) swap_numbers(s, axis, axis + 2)
}

# The second crack is the last quarter of the first one's last edge but for its tip, which no hole reaches.
function overlap(    drawn, s, twin, last, axis, from, to, second_of) {
    drawn = statements
    for (s = 1; s <= drawn; s++) {
        if (keyword[s] != "crack") continue
        twin = second_of[s] = new_statement("crack")
        numbers[twin] = 4
        last = points(s)
        for (axis = 1; axis <= 2; axis++) {
            from = coordinate(s, last - 1, axis); to = coordinate(s, last, axis)
            number[twin, axis] = from + 0.7 * (to - from)
            number[twin, axis + 2] = from + 0.9 * (to - from)
        }
    }
    for (s = 1; s <= drawn; s++)
        if (has_values(s, "applied") && named_by(s) in second_of) value[copy(s), "crack"] = second_of[named_by(s)]
}

# Each component has its own share, so the two lines point different ways, and often against each other.
function split_loads(    drawn, s, twin, k, name, share) {
    drawn = statements
    for (s = 1; s <= drawn; s++) {
        if (keyword[s] == "" || !has_values(s, "applied")) continue
        twin = copy(s)
        for (k = 1; k <= keys[s]; k++) {
            name = key[s, k]
            if (role[quantity(s, name)] != "applied") continue
            share = draw(-1, 2)
            value[twin, name] *= 1 - share
            value[s, name] *= share
        }
    }
}

function find(name,    s) {
    for (s = 1; s <= statements; s++)
        if (keyword[s] == name) return s
    return 0
}

# Only a block can have a cycle whose maximum is not 1.
function flip_cycles(    law, block, k) {
    law = find("fatigue"); block = find("block")
    if (!block) {
        block = new_statement("block")
        set_numbers(block, "1 " (has(law, "ratio") ? value[law, "ratio"] : 0) " 1")
        unset(law, "ratio")
    }
    for (k = 1; k < numbers[block]; k += 3) {
        number[block, k] *= -1; number[block, k + 1] *= -1
        swap_numbers(block, k, k + 1)
    }
}

function flip(    s) {
    for (s = 1; s <= statements; s++)
        if (!is_constant(s)) multiply(s, "applied|prescribed", -1)
    if (find("fatigue")) flip_cycles()
    frame["sign"] = -1
}

# Boxes, and supports that leave a component free, cannot be written askew.
function is_bound_to_axes(    s) {
    for (s = 1; s <= statements; s++) {
        if (numbers_of[keyword[s]] == "box" && numbers[s] && keyword[s] != "rectangle") return 1
        if (has(s, "ux") != has(s, "uy")) return 1
    }
    return 0
}

function rectangle_to_polygon(s) {
    keyword[s] = "polygon"
    set_numbers(s, point_text(s, 1) " " number[s, 3] " " number[s, 2] point_text(s, 2) " " number[s, 1] " " number[s, 4])
}

function choose_turn(    angle, quarters) {
    angle = draw(0, 2 * atan2(0, -1))
    quarters = int(draw(1, 4))
    frame["x"] = draw(-100, 100)
    frame["y"] = draw(-100, 100)
    if (is_bound_to_axes()) {
        frame["cos"] = quarters == 2 ? -1 : 0
        frame["sin"] = 2 - quarters
        return
    }
    frame["cos"] = cos(angle); frame["sin"] = sin(angle)
    if (find("rectangle")) rectangle_to_polygon(find("rectangle"))
}

# Metres and pascals; inches, psi and milliseconds; micrometres, gigapascals and microseconds.
function choose_units(    choice, lengths, stresses, times) {
    choice = int(draw(1, 4))
    split("1e-3 0.03937007874 1e3", lengths, " ")
    split("1e6 145.0377377 1e-3", stresses, " ")
    split("1 1e3 1e6", times, " ")
    frame["length"] = lengths[choice]; frame["stress"] = stresses[choice]; frame["time"] = times[choice]
}

function move_into_frame(s,    k, kind) {
    map_statement(s, frame["hand"] * frame["cos"], -frame["sin"], frame["hand"] * frame["sin"], frame["cos"])
    for (k = 1; k <= 2 * points(s); k++) number[s, k] += frame[k % 2 ? "x" : "y"]

    kind = numbers_of[keyword[s]]
    for (k = 1; k <= numbers[s]; k++)
        if (points(s) || (kind == "rates" && k % 2 == 0)) number[s, k] *= unit("length")
    for (k = 1; k <= keys[s]; k++)
        if (quantity(s, key[s, k]) != "") value[s, key[s, k]] *= unit(quantity(s, key[s, k]))
}

function reverse_points(s,    p, list) {
    for (p = points(s); p > 0; p--) list = list point_text(s, p)
    set_numbers(s, list)
}

function shuffle(    k, other, kept) {
    for (k = statements; k > 0; k--) {
        other = int(draw(1, k + 1))
        kept = order[k]; order[k] = order[other]; order[other] = kept
        if (numbers_of[keyword[k]] ~ /points|outline/ && chance(0.5)) reverse_points(k)
    }
}

# For each support and gauge as the results count them: the drawn line, how many times its force it
# has, and the axis along which that force is not defined.
function write_frame(    name, k, s) {
    for (name in frame) print "# frame", name, text(frame[name])
    for (k = 1; k <= statements; k++) {
        s = order[k]
        if (keyword[s] == "gauge") print "# gauge", origin[s]
        if (has_values(s, "prescribed")) print "# support", origin[s] + 0, 1 + is_doubled[s], touches_mirror[s] + 0
    }
}

END {
    if (failed) exit failed
    start_drawing(seed)
    resolve_indices()
    frame["hand"] = frame["cos"] = frame["sign"] = frame["length"] = frame["stress"] = frame["time"] = 1

    if (wants("whole")) unfold()
    if (wants("overlap")) overlap()
    if (wants("split")) split_loads()
    if (wants("flip")) flip()
    if (wants("mirror")) frame["hand"] = -1
    if (wants("turn")) choose_turn()
    if (wants("units")) choose_units()
    for (s = 1; s <= statements; s++) move_into_frame(s)
    if (wants("order")) shuffle()

    write_frame()
    write_case(name ".msh")
}
