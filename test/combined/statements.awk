# A case in memory, for twin.awk: it is read from the second file, and written to standard output.
#
#   keyword[s]                     of statement s, from 1 to `statements`; empty once it is removed
#   number[s, 1..numbers[s]]
#   key[s, 1..keys[s]], value[s, key]
#   origin[s]                      the drawn statement that it stands for; 0 for a mirror's image
#   order[1..statements]           the statements as they will be written
#
# The value of a key such as crack= is here the statement that it names, so lines may move.

function fail(text) {
    print "twin.awk: " text >"/dev/stderr"
    exit failed = 2
}

function new_statement(name) {
    keyword[++statements] = name
    order[statements] = statements
    return statements
}

function has(s, name) { return (s, name) in value }
function quantity(s, name) { return quantity_of[keyword[s], name] }

function set(s, name, new) {
    if (!has(s, name)) key[s, ++keys[s]] = name
    value[s, name] = new
}

function unset(s, name,    k, kept) {
    for (k = 1; k <= keys[s]; k++)
        if (key[s, k] != name) key[s, ++kept] = key[s, k]
    keys[s] = kept
    delete value[s, name]
}

function set_numbers(s, list,    words, k) {
    numbers[s] = split(list, words, " ")
    for (k = 1; k <= numbers[s]; k++) number[s, k] = words[k] + 0
}

function copy(s,    twin, k) {
    twin = new_statement(keyword[s])
    numbers[twin] = numbers[s]
    for (k = 1; k <= numbers[s]; k++) number[twin, k] = number[s, k]
    for (k = 1; k <= keys[s]; k++) set(twin, key[s, k], value[s, key[s, k]])
    return twin
}

function points(s,    kind) {
    kind = numbers_of[keyword[s]]
    return kind ~ /points|outline|box|circle/ ? int(numbers[s] / 2) : 0
}
function coordinate(s, p, axis) { return number[s, 2 * p - 2 + axis] }
function point_text(s, p) { return " " text(coordinate(s, p, 1)) " " text(coordinate(s, p, 2)) }
function text(x) { return sprintf("%.12g", x == 0 ? 0 : x) }

# The statement that a key of s names, or 0.
function named_by(s,    k) {
    for (k = 1; k <= keys[s]; k++)
        if (quantity(s, key[s, k]) == "index") return value[s, key[s, k]]
    return 0
}

# Multiplies the values whose quantity, or the role of that, matches `pattern`. Returns their count.
function multiply(s, pattern, factor,    k, name, count) {
    for (k = 1; k <= keys[s]; k++) {
        name = key[s, k]
        if (quantity(s, name) !~ pattern && role[quantity(s, name)] !~ pattern) continue
        value[s, name] *= factor
        count++
    }
    return count
}
function has_values(s, pattern) { return multiply(s, pattern, 1) > 0 }
function is_constant(s) { return has(s, "constant") && value[s, "constant"] == "yes" }

function read_statement(    s, k, pair) {
    if (!($1 in numbers_of)) fail("keywords.txt has no row for " $1)
    s = new_statement($1)
    origin[s] = s
    nth[$1, of_keyword[$1]++ + 0] = s
    for (k = 2; k <= NF; k++) {
        if ($k == "circle") continue
        if (split($k, pair, "=") == 1) number[s, ++numbers[s]] = $k + 0
        else if (($1, pair[1]) in quantity_of) set(s, pair[1], pair[2])
        else fail("keywords.txt has no key " pair[1] " for " $1)
    }
}

function resolve_indices(    s, k, name) {
    for (s = 1; s <= statements; s++)
        for (k = 1; k <= keys[s]; k++) {
            name = key[s, k]
            if (quantity(s, name) == "index") value[s, name] = nth[name, value[s, name]]
        }
}

# The outline as a fan of triangles round the mean of its corners, in Gmsh's format 2.2.
function write_mesh(s, file,    count, p, x, y) {
    count = points(s)
    print "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" count + 1 >file
    for (p = 1; p <= count; p++) {
        print p point_text(s, p), 0 >file
        x += coordinate(s, p, 1) / count
        y += coordinate(s, p, 2) / count
    }
    print count + 1, text(x), text(y), "0\n$EndNodes\n$Elements\n" count >file
    for (p = 1; p <= count; p++) print p, "2 2 1 1", p, p % count + 1, count + 1 >file
    print "$EndElements" >file
}

function statement_text(s, position,    line, k, name, shown) {
    line = keyword[s] (keyword[s] == "hole" ? " circle" : "")
    for (k = 1; k <= numbers[s]; k++) line = line " " text(number[s, k])
    for (k = 1; k <= keys[s]; k++) {
        name = key[s, k]
        shown = value[s, name]
        if (quantity(s, name) == "index") shown = position[shown]
        line = line " " name "=" (quantity(s, name) == "" ? shown : text(shown))
    }
    return line
}

function write_case(mesh_file,    k, s, position, counted) {
    for (k = 1; k <= statements; k++) position[order[k]] = counted[keyword[order[k]]]++
    for (k = 1; k <= statements; k++) {
        s = order[k]
        if (keyword[s] == "mesh") {
            write_mesh(s, mesh_file)
            print "mesh file=" mesh_file
        } else if (keyword[s] != "") print statement_text(s, position)
    }
}

!/^#/ { read_statement() }
