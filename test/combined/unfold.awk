# The whole body of a case that has mirrors, for twin.awk. A mirror is the line on which the
# coordinate `axis` is zero, 1 for x and 2 for y, and the drawn part lies on its positive side.

function is_on_mirror(s, p, axis) { return coordinate(s, p, axis) == 0 }

function lies_on_mirror(s, axis,    p) {
    for (p = 1; p <= points(s); p++)
        if (!is_on_mirror(s, p, axis)) return 0
    return points(s) > 0
}

function image_text(s, p, axis) {
    return " " text((axis == 1 ? -1 : 1) * coordinate(s, p, 1)) " " text((axis == 2 ? -1 : 1) * coordinate(s, p, 2))
}

function add_image(s, axis,    twin, k) {
    twin = image_of[s] = copy(s)
    map_statement(twin, axis == 1 ? -1 : 1, 0, 0, axis == 2 ? -1 : 1)
    for (k = 1; k <= keys[s]; k++)
        if (quantity(s, key[s, k]) == "index") value[twin, key[s, k]] = image_of[named_by(s)]
}

# Follows the outline from the mirror back to the mirror, and then its image.
function join_outline(s, axis,    count, p, there, back) {
    count = points(s)
    for (p = 1; !is_on_mirror(s, p, axis) || is_on_mirror(s, p % count + 1, axis); p++)
        if (p == count) fail("the outline has no corner on the mirror")

    there = point_text(s, p)
    for (p = p % count + 1; !is_on_mirror(s, p, axis); p = p % count + 1) {
        there = there point_text(s, p)
        back = image_text(s, p, axis) back
    }
    set_numbers(s, there point_text(s, p) back)
}

# A polyline that starts on the mirror.
function join_polyline(s, axis,    p, list) {
    list = point_text(s, 1)
    for (p = 2; p <= points(s); p++) list = image_text(s, p, axis) list point_text(s, p)
    set_numbers(s, list)
}

# Returns whether the statement reaches the mirror, and is now one with its image.
function join(s, axis,    kind) {
    kind = numbers_of[keyword[s]]
    if (kind == "outline") join_outline(s, axis)
    else if (coordinate(s, 1, axis) > 0) return 0
    else if (kind == "box") number[s, axis] = -coordinate(s, 2, axis)
    else join_polyline(s, axis)
    return 1
}

# A force across the mirror is not mirrored by itself, so a box may hold only the drawn side.
function clip_box(s, axis) {
    if (!numbers[s]) set_numbers(s, -FAR " " (-FAR) " " FAR " " FAR)
    if (number[s, axis] < 0) number[s, axis] = 0
}

# A support that touches the mirror shares its force across the line with it, in no defined way.
function note_support(s, axis) {
    if (is_on_mirror(s, 1, axis) || is_on_mirror(s, points(s), axis)) touches_mirror[s] = axis
    if (lies_on_mirror(s, axis)) is_doubled[s] = 1
}

function unfold_statement(s, axis,    rule) {
    rule = whole_of[keyword[s]]
    if (rule == "kept" || named_by(s)) return
    if (has_values(s, "prescribed")) note_support(s, axis)

    if (lies_on_mirror(s, axis)) multiply(s, "force", 2)
    else if (rule == "paired" || !join(s, axis)) {
        if (numbers_of[keyword[s]] == "box") clip_box(s, axis)
        add_image(s, axis)
    }
}

function unfold_about(axis,    drawn, s) {
    split("", image_of)
    drawn = statements
    for (s = 1; s <= drawn; s++)
        if (keyword[s] != "") unfold_statement(s, axis)
    for (s = 1; s <= drawn; s++)
        if (whole_of[keyword[s]] == "paired" && named_by(s) in image_of) add_image(s, axis)
    frame["unfolded" axis] = 1
}

# The test machine's force doubles only if all scaled loads lie along the mirror, as x does here.
function acts_across(axis,    s, k, name) {
    if (axis == 1) return 1
    for (s = 1; s <= statements; s++)
        for (k = 1; k <= keys[s]; k++) {
            name = key[s, k]
            if (name ~ /y$/ && role[quantity(s, name)] != "" && value[s, name] != 0 && !is_constant(s)) return 1
        }
    return 0
}

function unfold(    s, axis, is_mirror) {
    FAR = 100
    for (s = 1; s <= statements; s++) {
        if (whole_of[keyword[s]] != "dropped") continue
        is_mirror[lies_on_mirror(s, 1) ? 1 : 2]
        keyword[s] = ""
    }
    for (axis = 1; axis <= 2; axis++) {
        if (!(axis in is_mirror)) continue
        if (acts_across(axis)) frame["other_force"] = 1
        unfold_about(axis)
    }
}
