# Reads keywords.txt, the first file, for twin.awk and readings.awk.
#
#   numbers_of[keyword], whole_of[keyword]    the columns NUMBERS and WHOLE
#   quantity_of[keyword, key]                 empty for a key that has no unit
#   y_key[keyword, key]                       for the first key of a vector, the second
#   role[quantity]                            applied, prescribed or empty

function read_keyword(    k, parts, keys) {
    numbers_of[$1] = $2
    whole_of[$1] = $3
    for (k = 4; k <= NF; k++) {
        split($k, parts, ":")
        if (split(parts[1], keys, ",") == 2) {
            y_key[$1, keys[1]] = keys[2]
            quantity_of[$1, keys[2]] = parts[2]
        }
        quantity_of[$1, keys[1]] = parts[2]
    }
}

# The factor from the drawn units to those of `frame`.
function unit(quantity) {
    return frame["length"] ^ power[quantity, 1] * frame["stress"] ^ power[quantity, 2] * frame["time"] ^ power[quantity, 3]
}

FILENAME == ARGV[1] {
    if (/^#/ || !NF) next
    if ($1 != "quantity") read_keyword()
    else {
        for (k = 1; k <= 3; k++) power[$2, k] = $(k + 2)
        role[$2] = $6
    }
    next
}
