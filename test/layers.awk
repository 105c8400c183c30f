# The rules of the source's structure, on the facts that layers.sh gathers:
#
#   - includes and calls point down the layers, and neither solver uses the other
#   - no modules depend on each other in a circle
#   - each folder has a header of its own name, which opens with that folder's path
#   - no two types have one name
#
# A module is a .c file and the header of its name. A .c file that defines what another header
# declares depends on that header alone, and on its module only if it calls it.

BEGIN {
    # From the bottom up. Each program of tools/ is above them all.
    count = split("lib/base lib/linalg lib/geometry lib/outline lib/plot lib/model " \
        "lib/pd/law lib/pd/body lib/pd/contact lib/pd/kernel lib/pd/solve lib/pd/path lib/pd " \
        "lib/pum/space lib/pum/system lib/pum/field lib/pum/contact lib/pum/results lib/pum/exterior lib/pum " \
        "lib/fatigue lib/crack lib/couple " \
        "formats/io formats/csv formats/mesh formats/case formats/stream formats/tables formats/pictures " \
        "tools/common", layers, " ")
    for (k = 1; k <= count; k++) height[layers[k]] = k
    PROGRAMS = count + 1
}

function complain(text) {
    if (!said[text]++) print text
    failed = 1
}

function folder_of(path) { sub(/\/[^\/]*$/, "", path); return path }
function module_of(path) { sub(/\..*/, "", path); return path }
function height_of(folder) { return folder in height ? height[folder] : PROGRAMS }

function note_type(file, line,    words) {
    if (!match(line, /(struct|union|enum) [a-z_0-9]+ [{]/)) return
    split(substr(line, RSTART, RLENGTH), words, " ")
    if (words[2] in type_in) complain(file ": the type name '" words[2] "' is taken by " type_in[words[2]])
    else type_in[words[2]] = file
}

# What a header declares is named on lines that start in the first column.
function note_declared(file, line,    count, words, k) {
    if (file !~ /\.h$/ || line !~ /^[A-Za-z]/) return
    count = split(line, words, /[^A-Za-z0-9_]+/)
    for (k = 1; k <= count; k++) declares[file, words[k]] = 1
}

function read_source(file,    line, parts) {
    while ((getline line <file) > 0) {
        if (!(file in opening)) opening[file] = line
        if (line ~ /^#include "/ && split(line, parts, "\"")) includes[file] = includes[file] " " parts[2]
        note_type(file, line)
        note_declared(file, line)
    }
    close(file)
}

$1 == "file" { files[++file_count] = $2; read_source($2); next }
$1 == "symbols" { current = $2; next }
$1 == "unbuilt" { complain($2 ": has no object file; run make first"); next }
$2 == "U" { calls[current] = calls[current] " " $1; next }
$1 != "main" { defined_in[$1] = current; defines[current] = defines[current] " " $1 }

function check_folder(folder,    header) {
    if (folder ~ /^tools/ && folder != "tools/common") return
    header = folder
    sub(/.*\//, "", header)
    header = folder "/" header ".h"
    if (!(folder in height)) complain(folder ": has no place among the layers of test/layers.awk")
    if (!(header in opening) || index(opening[header], "/* " folder ": ") != 1)
        complain(folder ": needs " header ", opening with '/* " folder ": ' and what the folder is for")
}

function check_direction(file, how, target,    from, to) {
    from = folder_of(file)
    to = folder_of(target)
    if (from != to && height_of(to) >= height_of(from)) complain(file ": " how ", which is not in a lower layer")
    else if (from ~ /^lib\/pum/ && to ~ /^lib\/pd/) complain(file ": " how ", which is in the other solver")
}

function implements(file, header,    count, symbols, k) {
    count = split(defines[file], symbols, " ")
    for (k = 1; k <= count; k++) {
        sub(/_portable$/, "", symbols[k])
        if ((header, symbols[k]) in declares) return 1
    }
    return module_of(file) == module_of(header)
}

function depend(from, to) { if (from != to) needs[from] = needs[from] " " to }

# The graph has a node for each module, and one for each header.
function add_dependencies(file,    node, count, list, k, target) {
    node = file ~ /\.h$/ ? file : module_of(file)
    depend(module_of(file), node)

    count = split(includes[file], list, " ")
    for (k = 1; k <= count; k++) {
        check_direction(file, "includes " list[k], list[k])
        depend(node, implements(file, list[k]) ? list[k] : module_of(list[k]))
    }

    count = split(calls[file], list, " ")
    for (k = 1; k <= count; k++) {
        if (!(list[k] in defined_in)) continue
        target = defined_in[list[k]]
        check_direction(file, "uses " list[k] " of " target, target)
        depend(node, module_of(target))
    }
}

# Depth first. A node that is met again while it is on the path closes a circle.
function visit(node, depth,    count, list, k, circle) {
    if (node in depth_on_path) {
        for (k = depth_on_path[node]; k < depth; k++) circle = circle path[k] " -> "
        complain("a circle: " circle node)
    }
    if (visited[node]++) return

    path[depth] = node
    depth_on_path[node] = depth
    count = split(needs[node], list, " ")
    for (k = 1; k <= count; k++) visit(list[k], depth + 1)
    delete depth_on_path[node]
}

END {
    for (f = 1; f <= file_count; f++) {
        if (files[f] ~ /^test\//) continue
        check_folder(folder_of(files[f]))
        add_dependencies(files[f])
    }
    for (f = 1; f <= file_count; f++) visit(module_of(files[f]), 1)
    exit failed
}
