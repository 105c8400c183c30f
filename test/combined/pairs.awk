# Prints each pair of features that no case of a plan tests, and then has status 1.
#
#   awk -f features.awk -f pairs.awk features.txt PLAN

{
    for (g = 1; g <= groups; g++) chosen[g] = $(g + 1)
    list_pairs(chosen, pairs)
    for (pair in pairs) tested[pair]
}

END {
    for (one in group_of)
        for (other in group_of)
            if (group_of[one] < group_of[other] && !((one, other) in tested)) {
                print one, other
                lacks = 1
            }
    exit lacks
}
